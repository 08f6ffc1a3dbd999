/** A wait for news. A run makes tens of thousands, so none makes an error, a signal, a timer or a listener of its own. */

import { clearDeadline, setDeadline } from './deadlines.js';

type WakeUp = () => void;

const sleepersBySignal = new WeakMap<AbortSignal, Set<WakeUp>>();

function wakeAll(sleepers: ReadonlySet<WakeUp>): void {
  for (const wakeUp of sleepers) {
    wakeUp();
  }
}

function sleepersOn(signal: AbortSignal): Set<WakeUp> {
  const sleepers = sleepersBySignal.get(signal) ?? new Set();
  if (!sleepersBySignal.has(signal)) {
    sleepersBySignal.set(signal, sleepers);
    signal.addEventListener('abort', () => {
      wakeAll(sleepers);
    });
  }
  return sleepers;
}

export class Bell {
  private readonly sleepers = new Set<WakeUp>();

  constructor(private readonly signal: AbortSignal) {}

  ring(): void {
    wakeAll(this.sleepers);
  }

  /** False when the time is up. The signal ends the wait as the bell does, and it is for the caller to look at it. */
  wait(timeoutMs: number): Promise<boolean> {
    if (this.signal.aborted) {
      return Promise.resolve(true);
    }
    const abortable = sleepersOn(this.signal);
    return new Promise((resolve) => {
      const wakeUp = (hasRung = true): void => {
        clearDeadline(expire);
        this.sleepers.delete(wakeUp);
        abortable.delete(wakeUp);
        resolve(hasRung);
      };
      const expire = (): void => {
        wakeUp(false);
      };
      setDeadline(expire, timeoutMs);
      this.sleepers.add(wakeUp);
      abortable.add(wakeUp);
    });
  }
}
