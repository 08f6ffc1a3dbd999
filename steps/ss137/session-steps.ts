/** The start of a session, and whom a device holds one with (5.4.1, 5.3.2.7 b). */
import { RESTART } from '../../src/harness/ss137/actions.js';
import type { StepDefinition } from '../../src/harness/suite.js';
import { judged, type Outcome, ScenarioEnd } from '../../src/harness/verdict.js';
import { messageTitle, quote } from '../../src/protocols/ss137/describe.js';
import {
  APP_TIME_OUT,
  type BodyOf,
  INIT_TIME_OUT_SECONDS,
  INTERFACE_VERSION,
  isRequest,
  NO_TRANSACTION,
  RESPONSE,
} from '../../src/protocols/ss137/messages.js';
import { TLS12 } from '../../src/protocols/tls/registry.js';
import { stepsFor } from '../define.js';
import { strangerTo, type Varier } from './departures.js';
import { awaitInit, newSession } from './follower.js';
import type { Stage } from './stage.js';
import { momentOf } from './time-steps.js';
import { goesOn, transact } from './transaction.js';

const step = stepsFor<Stage>();

/** A step that only leads up to the duty: anything but a pass leaves nothing to judge. */
export function presuppose(outcome: Outcome): void {
  if (outcome.verdict !== 'pass') {
    throw new ScenarioEnd({ ...outcome, verdict: 'inconclusive' });
  }
}

export async function initOf(stage: Stage): Promise<BodyOf<'NOTIF_SESSION_INIT'>> {
  const { message, text } = await awaitInit(stage.conversation);
  if (message?.body?.type !== 'NOTIF_SESSION_INIT') {
    throw new ScenarioEnd({
      verdict: 'inconclusive',
      expected: 'a NOTIF_SESSION_INIT that can be read',
      observed: text,
    });
  }
  return message.body;
}

async function begin(stage: Stage, vary: Varier, isFaulty: boolean): Promise<void> {
  const conversation = await stage.connect();
  const { body, departure } = vary(stage, conversation.init);
  conversation.send(body, NO_TRANSACTION, { ...departure, isFaulty });
  await awaitInit(conversation);
}

async function attemptAsStranger(stage: Stage, givesItsName: boolean): Promise<void> {
  const { tester } = stage.counterpart;
  const { pki, holder } = tester;
  const id = strangerTo(holder.id);
  const [usual] = await tester.usualIdentities();
  stage.plan = { identities: pki ? [await pki.identity({ ...holder, id }, { key: usual?.key })] : [] };
  const conversation = await stage.connect({ isValid: false });
  conversation.sender = givesItsName ? id : holder.id;
  conversation.send(conversation.init);
}

const NOT_SERVED = 'no transaction in that session';

export const SESSION_STEPS: StepDefinition<Stage>[] = [
  step('a TLS connection is established', async (stage) => {
    await stage.connect();
  }),
  step('a session is established', async (stage) => {
    await newSession(stage);
  }),
  step('the device is restarted', async (stage) => {
    await stage.endSession();
    await stage.rig.session.control?.demand(RESTART, {});
  }),
  step('the harness starts a session with {variation}', (stage, vary: Varier) => begin(stage, vary, false)),
  step('the harness attempts a session with {variation}', (stage, vary: Varier) => begin(stage, vary, true)),
  step('the harness sends its NOTIF_SESSION_INIT', ({ conversation }) => {
    conversation.send(conversation.init);
  }),
  step('the harness sends a second NOTIF_SESSION_INIT', async ({ conversation, counterpart }) => {
    conversation.send(conversation.init, NO_TRANSACTION, { isFaulty: true });
    await conversation.receive(momentOf(counterpart));
  }),
  step("the harness's next message has {variation}", (stage, vary: Varier) => {
    stage.departure = vary(stage, stage.conversation.init).departure;
  }),

  step("the device sends NOTIF_SESSION_INIT without waiting for the harness's", async (stage) => {
    const { message, text } = await awaitInit(stage.conversation);
    stage.report(judged(message?.type === 'NOTIF_SESSION_INIT', 'NOTIF_SESSION_INIT', text));
  }),
  step(
    'its NOTIF_SESSION_INIT has a header of version 2 with Transaction Number 0, and lists version 2',
    async (stage) => {
      const { message, text } = await awaitInit(stage.conversation);
      const { header, body } = message ?? {};
      const isSound =
        body?.type === 'NOTIF_SESSION_INIT' &&
        body.versions.includes(INTERFACE_VERSION) &&
        message?.surplusBytes === 0;
      const observed = message
        ? ['Interface Version', 'Transaction Number', 'INTERFACE-VERSION']
            .map((name) => quote(message, name))
            .join(', ')
        : text;
      stage.report(
        judged(
          isSound && header?.version === INTERFACE_VERSION && header.transactionNumber === NO_TRANSACTION,
          'version 2 and Transaction Number 0',
          observed,
        ),
      );
    },
  ),
  step('its APP-TIME-OUT is from {int} to {int}', async (stage, least: number, most: number) => {
    const { timeOutSeconds } = await initOf(stage);
    stage.report(
      judged(
        timeOutSeconds >= least && timeOutSeconds <= most,
        `an APP-TIME-OUT from ${least} to ${most}`,
        String(timeOutSeconds),
      ),
    );
  }),
  step('its APP-TIME-OUT is 255', async (stage) => {
    const { timeOutSeconds } = await initOf(stage);
    stage.report(judged(timeOutSeconds === APP_TIME_OUT.byPeer, 'APP-TIME-OUT 255', String(timeOutSeconds)));
  }),
  step(
    'the device sends nothing after its NOTIF_SESSION_INIT while the harness holds its own back',
    async (stage) => {
      await initOf(stage);
      const { message, text } = await stage.conversation.receive(momentOf(stage.counterpart));
      stage.report(judged(!message, 'nothing', text));
    },
  ),
  step('the device has sent one NOTIF_SESSION_INIT', (stage) => {
    const { received } = stage.conversation;
    const inits = received.filter(({ type }) => type === 'NOTIF_SESSION_INIT').length;
    stage.report(judged(inits === 1, 'one NOTIF_SESSION_INIT', String(inits)));
  }),
  step('the device sends no message with another Interface Version than 2', async (stage) => {
    await goesOn(stage);
    const other = stage.conversation.received.find(({ header }) => header?.version !== INTERFACE_VERSION);
    stage.report(
      judged(
        !other,
        'Interface Version 2, or a refusal',
        other ? `${messageTitle(other)} with ${quote(other, 'Interface Version')}` : 'no other',
      ),
    );
  }),

  step('a transaction succeeds', async (stage) => {
    stage.report(await transact(stage));
  }),
  step('a transaction has succeeded', async (stage) => {
    presuppose(await transact(stage));
  }),
  step('the device does not go on to a transaction', async (stage) => {
    const { isServed, observed } = await goesOn(stage);
    stage.report(judged(!isServed, NOT_SERVED, observed));
  }),
  step('the device releases the connection without a transaction', async (stage) => {
    const { conversation, counterpart, clock } = stage;
    const { graceMs } = counterpart.tester;
    const expected = 'a release, and no transaction';
    const watch = (timeoutMs: number): Promise<boolean> => conversation.awaitClosure(timeoutMs);
    const isPrompt = await watch(graceMs);
    // It may have discarded the message as out of range, and be waiting for another.
    const isReleased =
      isPrompt || (await clock.passUntil(INIT_TIME_OUT_SECONDS * 1000 + graceMs, graceMs, watch));
    if (conversation.received.some(({ type }) => isRequest(type))) {
      stage.report(judged(false, expected, 'it sent a request first'));
    } else if (isReleased) {
      stage.advise(
        isPrompt,
        expected,
        isPrompt ? (conversation.closure ?? '') : `a release only after ${clock.elapsed}`,
      );
    } else {
      stage.report(judged(false, expected, `the connection was still open after ${clock.elapsed}`));
    }
  }),
  step('the device takes NOTIF_END_OF_UPDATE without an error report', async (stage) => {
    const { conversation, counterpart } = stage;
    const before = conversation.received.length;
    conversation.send({ type: 'NOTIF_END_OF_UPDATE' });
    await conversation.receive(momentOf(counterpart));
    await conversation.release();
    const report = conversation.received
      .slice(before)
      .find(({ body }) => body?.type === 'NOTIF_RESPONSE' && body.response !== RESPONSE.success);
    stage.report(judged(!report, 'no error report', report ? messageTitle(report) : 'none came'));
  }),
  step('a valid session works afterwards', async (stage) => {
    stage.plan = {};
    await newSession(stage);
    presuppose(await transact(stage));
  }),
  step('a session still works afterwards', async (stage) => {
    stage.plan = {};
    await newSession(stage);
    stage.report(await transact(stage));
  }),

  step('the harness authenticates by its certificate, in TLS 1.2', (stage) => {
    stage.plan = { versions: [TLS12] };
  }),
  step('the harness authenticates by the pre-shared key', (stage) => {
    stage.plan = stage.counterpart.tester.pskPlan ?? {};
  }),
  step(
    'the harness attempts a session under its usual Sender ID, with the valid certificate of another ETCS ID',
    (stage) => attemptAsStranger(stage, false),
  ),
  step('another KMC attempts a session, with its own valid certificate and Sender ID', (stage) =>
    attemptAsStranger(stage, true),
  ),
  step('the harness attempts a session under the pre-shared key', async (stage) => {
    stage.plan = stage.counterpart.tester.pskPlan ?? {};
    const conversation = await stage.connect({ isValid: false });
    conversation.send(conversation.init);
  }),
  step('a TLS handshake fails on a wrong Finished', async (stage) => {
    stage.plan = { settings: { faults: ['wrong-finished'] } };
    await (await stage.connect({ isValid: false })).awaitClosure(stage.counterpart.tester.graceMs);
  }),
];
