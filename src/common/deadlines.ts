/** One timer for all the deadlines of a thread. Hardly any is reached, and a timer for each would cost more than the wait. */

/** Node cannot wait for longer than about 24 days at once. */
export const LONGEST_WAIT_MS = 2 ** 31 - 1;

/**
 * After a busy spell a deadline is due before the sockets have been read, and an embedded device has not even had its
 * turn. So the event loop first goes round often enough for a call and its answer.
 */
const SPARE_TURNS = 8;

type Expire = () => void;

/** On the clock of `performance.now`. */
const deadlinesMs = new Map<Expire, number>();
let alarm: { timer: NodeJS.Timeout; atMs: number } | undefined;

/** The alarm is only ever brought forward. When it goes off for nothing, it is set anew. */
function alarmBy(atMs: number): void {
  if (alarm && alarm.atMs <= atMs) {
    alarm.timer.ref();
    return;
  }
  // Node keeps an empty list for a cleared timer that was not referenced, until it would have been due.
  clearTimeout(alarm?.timer.ref());
  const waitMs = Math.max(0, Math.min(LONGEST_WAIT_MS, atMs - performance.now()));
  alarm = { timer: setTimeout(expireDue, waitMs), atMs };
}

function afterTurns(count: number, expire: Expire): void {
  setImmediate(count > 1 ? afterTurns.bind(undefined, count - 1, expire) : expire);
}

function expireDue(): void {
  const nowMs = performance.now();
  alarm = undefined;
  for (const [expire, atMs] of deadlinesMs) {
    if (atMs <= nowMs) {
      deadlinesMs.delete(expire);
      afterTurns(SPARE_TURNS, expire);
    } else {
      alarmBy(atMs);
    }
  }
}

export function setDeadline(expire: Expire, timeoutMs: number): void {
  const atMs = performance.now() + timeoutMs;
  deadlinesMs.set(expire, atMs);
  alarmBy(atMs);
}

/** Without any deadline, the timer does not keep the process alive. */
export function clearDeadline(expire: Expire): void {
  deadlinesMs.delete(expire);
  if (deadlinesMs.size === 0) {
    alarm?.timer.unref();
  }
}
