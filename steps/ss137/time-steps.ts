/** The two time-outs of a session (5.4.1.11, 5.4.4.1, 5.4.4.2), which must expire neither early nor late. */
import type { Arrival } from '../../src/harness/ss137/conversation.js';
import type { Counterpart } from '../../src/harness/ss137/counterpart.js';
import { DeviceClock } from '../../src/harness/ss137/device-clock.js';
import type { StepDefinition } from '../../src/harness/suite.js';
import { inconclusive, judged, type Outcome, ScenarioEnd } from '../../src/harness/verdict.js';
import { APP_TIME_OUT } from '../../src/protocols/ss137/messages.js';
import { stepsFor } from '../define.js';
import { awaitInit } from './follower.js';
import type { Stage } from './stage.js';
import { replyToDevice, requestOfDevice } from './transaction.js';

const step = stepsFor<Stage>();

/** A timer that ticks once a second may be that much early, and ours starts a little after the device's. */
const EARLY_ALLOWANCE_MS = 1500;
/** Beside the grace time. */
const LATE_ALLOWANCE_MS = 1000;
const MOMENT_MS = 250;

/** Long enough for a device to send what it should hold back. */
export function momentOf({ tester }: Counterpart): number {
  const { momentScale, timeScale } = tester.session.target;
  return MOMENT_MS * (momentScale ?? timeScale);
}

async function judgeRelease(stage: Stage, limitSeconds: number): Promise<Outcome> {
  const { conversation, counterpart, clock } = stage;
  const { graceMs } = counterpart.tester;
  const limitMs = limitSeconds * 1000;
  const watch = (timeoutMs: number): Promise<boolean> => conversation.awaitClosure(timeoutMs);
  const expected = `a release after ${limitSeconds} s`;
  if (await clock.passUntil(limitMs - EARLY_ALLOWANCE_MS, momentOf(counterpart), watch)) {
    return judged(false, expected, `a release within ${clock.elapsed}`);
  }
  const isReleased = await clock.passUntil(limitMs + LATE_ALLOWANCE_MS + graceMs, graceMs, watch);
  return judged(
    isReleased,
    expected,
    isReleased ? `a release within ${clock.elapsed}` : `the connection was still open after ${clock.elapsed}`,
  );
}

async function ownTimeOutOf({ conversation }: Stage): Promise<number> {
  const { message } = await awaitInit(conversation);
  const seconds = message?.body?.type === 'NOTIF_SESSION_INIT' ? message.body.timeOutSeconds : 0;
  if (seconds < APP_TIME_OUT.leastSeconds || seconds > APP_TIME_OUT.mostSeconds) {
    throw new ScenarioEnd(inconclusive('an APP-TIME-OUT from 5 to 254', String(seconds)));
  }
  return seconds;
}

export const TIME_STEPS: StepDefinition<Stage>[] = [
  step(
    'the device releases the connection when the harness has been silent for {int} s',
    async (stage, seconds: number) => {
      await awaitInit(stage.conversation);
      stage.report(await judgeRelease(stage, seconds));
    },
  ),
  step(
    'the device releases the connection when its request has gone unanswered for its APP-TIME-OUT',
    async (stage) => {
      const seconds = await ownTimeOutOf(stage);
      stage.clock = new DeviceClock(stage.rig.session);
      await requestOfDevice(stage);
      stage.report(await judgeRelease(stage, seconds));
    },
  ),
  step(
    'the device goes on although two replies in a row each take {int} % of its APP-TIME-OUT',
    async (stage, percent: number) => {
      const delayMs = ((await ownTimeOutOf(stage)) * 1000 * percent) / 100;
      const replyLate = async (): Promise<Arrival> => {
        await requestOfDevice(stage);
        await new DeviceClock(stage.rig.session).passUntil(delayMs, 0);
        return replyToDevice(stage, {});
      };
      await replyLate();
      const { message, text } = await replyLate();
      stage.report(judged(message !== undefined, 'a further request, or NOTIF_END_OF_UPDATE', text));
    },
  ),
  step('the harness is silent for {int} s', async ({ clock }, seconds: number) => {
    await clock.passUntil(seconds * 1000, 0);
  }),
];
