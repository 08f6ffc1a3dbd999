/** When an on-board unit calls its home KMC (4.2.6). */

import type { Socket } from 'node:net';
import type { ControlAction } from '../../src/adapters/control/channel.js';
import { formatAddress } from '../../src/adapters/tcp.js';
import { Bell } from '../../src/common/bell.js';
import { HOUR_MS, MINUTE_MS } from '../../src/common/units.js';
import { CORRUPT_KEY, RESTART } from '../../src/harness/ss137/actions.js';
import type { Arrival } from '../../src/harness/ss137/conversation.js';
import { DeviceClock } from '../../src/harness/ss137/device-clock.js';
import { ss137Of } from '../../src/harness/ss137/ss137-target.js';
import type { StepDefinition } from '../../src/harness/suite.js';
import { CONNECT } from '../../src/harness/tls/actions.js';
import { judged, type Outcome } from '../../src/harness/verdict.js';
import { stepsFor } from '../define.js';
import { awaitInit } from './follower.js';
import type { Stage } from './stage.js';
import { momentOf } from './time-steps.js';

const step = stepsFor<Stage>();

/** The standard gives no tolerance. This one is ours. */
const TOLERANCE_MS = MINUTE_MS;

/** Listens for a call that the harness has not asked for. */
class Vigil {
  private socket: Socket | undefined;
  private readonly bell: Bell;

  constructor(private readonly stage: Stage) {
    this.bell = new Bell(stage.rig.session.signal);
    stage.counterpart.switchboard?.divert((socket) => {
      this.socket?.destroy();
      this.socket = socket;
      this.bell.ring();
    });
    stage.cleanUps.push(() => stage.counterpart.switchboard?.divert(undefined));
  }

  async hasCall(timeoutMs: number): Promise<boolean> {
    if (!this.socket) {
      await this.bell.wait(timeoutMs);
    }
    return this.socket !== undefined;
  }

  /** Answers the call that has come, and listens on. */
  async answer({ startsSession = true } = {}): Promise<Arrival | undefined> {
    const { stage, socket } = this;
    this.socket = undefined;

    if (!socket) {
      return undefined;
    }
    const conversation = stage.adopt(await stage.counterpart.answer(socket, stage.newSequenceNumber()));
    if (startsSession) {
      conversation.send(conversation.init);
    }
    return awaitInit(conversation);
  }

  judge(arrival: Arrival | undefined, expected: string, when: string): Outcome {
    const observed = arrival ? `a call ${when}, with ${arrival.text}` : `no call ${when}`;
    this.stage.counterpart.switchboard?.divert(undefined);
    return judged(arrival?.message !== undefined, expected, observed);
  }
}

async function expectCallAfter<Arguments extends object>(
  stage: Stage,
  action: ControlAction<Arguments>,
  args: Arguments,
): Promise<void> {
  await stage.endSession();
  const { counterpart, rig } = stage;
  const { patienceMs } = counterpart.tester;
  // A call that is waiting already has another cause.
  counterpart.switchboard?.divert((socket) => socket.destroy());
  const vigil = new Vigil(stage);
  // The action may end only with the session, and an operator has no deadline.
  let deadlineMs = Number.POSITIVE_INFINITY;
  const acting = Promise.resolve(rig.session.control?.demand(action, args));
  void Promise.allSettled([acting]).then(() => (deadlineMs = performance.now() + patienceMs));
  let arrival: Arrival | undefined;
  // A restart may cut a call that was made just before it.
  while (!arrival?.message && performance.now() < deadlineMs && !rig.session.signal.aborted) {
    arrival = (await vigil.hasCall(momentOf(counterpart))) ? await vigil.answer() : arrival;
  }
  await stage.endSession();
  await acting;
  stage.report(vigil.judge(arrival, 'a call to the home KMC', `within ${patienceMs / 1000} s`));
}

async function judgeCallAt(
  stage: Stage,
  dueMs: number,
  expected: string,
  startsSession = true,
): Promise<{ outcome: Outcome; isEarly: boolean; elapsed: string }> {
  const { counterpart, rig } = stage;
  const [clock, vigil] = [new DeviceClock(rig.session), new Vigil(stage)];
  const watch = (timeoutMs: number): Promise<boolean> => vigil.hasCall(timeoutMs);
  const isEarly = await clock.passUntil(dueMs - TOLERANCE_MS, momentOf(counterpart), watch);
  if (!isEarly) {
    await clock.passUntil(dueMs + TOLERANCE_MS, counterpart.tester.patienceMs, watch);
  }
  const { elapsed } = clock;
  const outcome = vigil.judge(await vigil.answer({ startsSession }), expected, `within ${elapsed}`);
  return { outcome, isEarly, elapsed };
}

export const CALL_STEPS: StepDefinition<Stage>[] = [
  step('the unit calls its home KMC when it is switched on', (stage) => expectCallAfter(stage, RESTART, {})),
  step('the unit calls its home KMC when staff ask for a key update', (stage) => {
    const address = stage.counterpart.switchboard?.address ?? { host: '', port: 0 };
    return expectCallAfter(stage, CONNECT, { address: formatAddress(address) });
  }),
  step('the unit calls its home KMC when it finds key {word} corrupted', (stage, label: string) =>
    expectCallAfter(stage, CORRUPT_KEY, { key: stage.keys.key(label).id }),
  ),
  step('the harness ends the session', (stage) => stage.endSession()),
  step('the unit calls again when its configured period has elapsed', async (stage) => {
    const hours = ss137Of(stage.target).callPeriodHours;
    const { outcome } = await judgeCallAt(stage, hours * HOUR_MS, `a call after ${hours} h at the latest`);
    stage.report(outcome);
  }),
  step('the unit tries again after {int} minutes', async (stage, minutes: number) => {
    const expected = `a call after ${minutes} minutes`;
    const { outcome, isEarly, elapsed } = await judgeCallAt(stage, minutes * MINUTE_MS, expected, false);
    stage.report(outcome);
    if (isEarly) {
      stage.advise(false, expected, `a call within ${elapsed}`);
    }
  }),
  step('the unit should try again within {int} minutes', async (stage, minutes: number) => {
    const { outcome } = await judgeCallAt(stage, minutes * MINUTE_MS, `a call within ${minutes} minutes`);
    stage.advise(outcome.verdict === 'pass', outcome.expected, outcome.observed);
  }),
];
