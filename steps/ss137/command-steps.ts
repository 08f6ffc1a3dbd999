/** Commands to an entity or to a KMC, valid or with one fault, and their answers (5.2.2 to 5.2.7, 5.3). */

import { countOf } from '../../src/common/text.js';
import type { Arrival, Departure } from '../../src/harness/ss137/conversation.js';
import { maxKeysOf } from '../../src/harness/ss137/ss137-target.js';
import type { StepDefinition } from '../../src/harness/suite.js';
import { judged, type Outcome } from '../../src/harness/verdict.js';
import { isWhole } from '../../src/protocols/ss137/decode.js';
import { formatCode, formatResults } from '../../src/protocols/ss137/describe.js';
import {
  type Body,
  hasList,
  KEY_STATUS,
  type ListType,
  MAX_REQUESTS,
  type MessageType,
  REASON,
  RESPONSE,
  RESULT,
} from '../../src/protocols/ss137/messages.js';
import { stepsFor } from '../define.js';
import { judgeDatabase } from './database.js';
import type { Varier } from './departures.js';
import { ask, awaitReply, exchangeOn, isAccepted, sessionOf } from './follower.js';
import { responseIn } from './numbering-steps.js';
import { presuppose } from './session-steps.js';
import type { Stage } from './stage.js';

const step = stepsFor<Stage>();

/** The RESULTs of an addition which say that the key is installed. */
const SIGNS_OF_A_KEY: (number | undefined)[] = [RESULT.success, RESULT.alreadyInstalled];

export function resultsIn({ exchange }: Stage): number[] {
  const body = exchange.arrival.message?.body;
  return body?.type === 'NOTIF_RESPONSE' ? body.results : [];
}

/** An addition is of keys C and D, and any other list is about keys A and B. */
async function usualBody(stage: Stage, type: MessageType): Promise<Body> {
  const { keys, orders } = stage;
  if (type in MAX_REQUESTS) {
    return keys.listFor(
      type as ListType,
      (type === 'CMD_ADD_KEYS' ? ['C', 'D'] : ['A', 'B']).map((label) => keys.key(label)),
    );
  }
  if (type === 'CMD_REQUEST_KEY_OPERATION') {
    const entity = stage.role === 'home' ? keys.recipient : await orders.newForeignOnboard();
    return { type, entity, reason: REASON.nearExpiry, text: Buffer.from('A test') };
  }
  if (type === 'NOTIF_KEY_UPDATE_STATUS') {
    return { type, id: (orders.key ?? keys.key('A')).id, status: KEY_STATUS.installed };
  }
  // The remaining requests have no body.
  return { type } as Body;
}

export async function sendValid(stage: Stage, body: Body): Promise<void> {
  stage.exchange = { body, arrival: await stage.keys.command(body, stage.takeDeparture()) };
}

/** An answer of RESPONSE 0, with just these RESULTs. */
export function judgeResults(stage: Stage, expected: readonly number[]): Outcome {
  const { arrival, body } = stage.exchange;
  const results = resultsIn(stage);
  const differsAt = expected.findIndex((result, index) => result !== results[index]);
  const where = differsAt > 0 && expected.length > 3 ? `; request ${differsAt + 1} differs` : '';
  const wanted = hasList(body)
    ? `RESPONSE 0 with ${countOf(expected.length, 'RESULT')}: ${formatResults(expected)}`
    : `the reply to ${body.type}`;
  return judged(
    isAccepted(arrival, body) && differsAt < 0 && results.length === expected.length,
    wanted,
    arrival.text + where,
  );
}

function isRefused(stage: Stage): boolean {
  const { arrival, body } = stage.exchange;
  return (
    arrival.message !== undefined &&
    (!isAccepted(arrival, body) || resultsIn(stage).some((result) => result !== RESULT.success))
  );
}

async function sendFaulty(stage: Stage, type: MessageType, vary: Varier, isAwaited: boolean): Promise<void> {
  const twin = await usualBody(stage, type);
  const { body, departure } = vary(stage, twin);
  await stage.keys.prepare();
  const faulty = { ...departure, isFaulty: true };
  const arrival = await (isAwaited ? ask(stage, body, faulty) : askDoubtfully(stage, body, faulty));
  stage.exchange = { body, arrival, twin };
}

/** A device may be waiting for the rest of a message, and then only the grace time is waited for it. */
async function askDoubtfully(stage: Stage, body: Body, departure: Departure): Promise<Arrival> {
  const conversation = await sessionOf(stage);
  const arrival = await exchangeOn(stage, conversation, body, departure, stage.counterpart.tester.graceMs);
  return !arrival.message && isWhole(conversation.lastSent) ? awaitReply(conversation) : arrival;
}

export const COMMAND_STEPS: StepDefinition<Stage>[] = [
  step('the device holds {keys}', async (stage, labels: string[]) => {
    await sendValid(
      stage,
      stage.keys.listFor(
        'CMD_ADD_KEYS',
        labels.map((label) => stage.keys.key(label)),
      ),
    );
    presuppose(
      judgeResults(
        stage,
        labels.map(() => RESULT.success),
      ),
    );
  }),
  step('the device has carried that out', (stage) => {
    presuppose(judgeResults(stage, stage.keys.expectedResults));
  }),
  step('the harness sends {type}', async (stage, type: MessageType) =>
    sendValid(stage, await usualBody(stage, type)),
  ),
  step('the harness sends {type} for {keys}', (stage, type: ListType, labels: string[]) =>
    sendValid(
      stage,
      stage.keys.listFor(
        type,
        labels.map((label) => stage.keys.key(label)),
      ),
    ),
  ),
  step('the harness sends {type} with {variation}', async (stage, type: MessageType, vary: Varier) => {
    const { body, departure } = vary(stage, await usualBody(stage, type));
    stage.departure = departure;
    await sendValid(stage, body);
  }),
  step('the harness sends a faulty {type} with {variation}', (stage, type: MessageType, vary: Varier) =>
    sendFaulty(stage, type, vary, true),
  ),
  step('the harness sends a doubtful {type} with {variation}', (stage, type: MessageType, vary: Varier) =>
    sendFaulty(stage, type, vary, false),
  ),
  step('the harness sends {type}, which is not for this kind of device', (stage, type: MessageType) =>
    sendFaulty(stage, type, (_stage, body) => ({ body, departure: {} }), true),
  ),

  step('the device answers RESPONSE 0 with the RESULT(s) {numbers}', (stage, results: number[]) => {
    stage.report(judgeResults(stage, results));
  }),
  step('the device answers RESPONSE 0 with no RESULT', (stage) => {
    stage.report(judgeResults(stage, []));
  }),
  step('each request gets its own RESULT, in order', (stage) => {
    const { keys, exchange, target } = stage;
    const results = resultsIn(stage);
    // No least size of a key database, or of a key's list of peers, is set.
    const mayBeFull = (index: number): boolean =>
      results[index] === RESULT.databaseFull &&
      exchange.body.type === 'CMD_ADD_KEYS' &&
      index > 0 &&
      keys.model.keys.length >= (maxKeysOf(target) ?? 0);
    stage.report(
      judgeResults(
        stage,
        keys.expectedResults.map((result, index) => (mayBeFull(index) ? RESULT.databaseFull : result)),
      ),
    );
  }),
  step('the device answers RESPONSE 0, and should carry out every request', (stage) => {
    const { arrival, body } = stage.exchange;
    const results = resultsIn(stage);
    const isAnswered = isAccepted(arrival, body) && results.length === stage.keys.expectedResults.length;
    stage.report(judged(isAnswered, 'RESPONSE 0, with a RESULT for each request', arrival.text));
    stage.advise(
      results.every((result) => result === RESULT.success),
      'RESULT 0',
      arrival.text,
    );
  }),
  step('the device answers RESPONSE {numbers}', (stage, codes: number[]) => {
    const { arrival } = stage.exchange;
    const expected = `RESPONSE ${codes.map((code) => formatCode(RESPONSE, code)).join(' or ')}`;
    stage.report(judged(codes.includes(responseIn(arrival) ?? RESPONSE.success), expected, arrival.text));
  }),
  step('the device refuses it, by a RESPONSE or a RESULT other than 0', (stage) => {
    stage.report(judged(isRefused(stage), 'a refusal', stage.exchange.arrival.text));
  }),
  step('the device refuses request {int}, by a RESPONSE or a RESULT other than 0', (stage, place: number) => {
    const { arrival, body } = stage.exchange;
    const isGranted =
      isAccepted(arrival, body) && (resultsIn(stage)[place - 1] ?? RESULT.success) === RESULT.success;
    stage.report(
      judged(arrival.message !== undefined && !isGranted, `a refusal of request ${place}`, arrival.text),
    );
  }),
  step('the device should refuse it, by a RESPONSE or a RESULT other than 0', (stage) => {
    stage.advise(isRefused(stage), 'a refusal', stage.exchange.arrival.text);
  }),
  step(
    'a deletion of {keys} should find just those that its answer said were installed',
    async (stage, labels: string[]) => {
      const { keys } = stage;
      const { arrival, body } = stage.exchange;
      const claimed = resultsIn(stage);
      const isGranted = isAccepted(arrival, body);
      await sendValid(
        stage,
        keys.listFor(
          'CMD_DELETE_KEYS',
          labels.map((label) => keys.key(label)),
        ),
      );
      const found = resultsIn(stage);
      presuppose(
        judged(found.length === labels.length, 'a RESULT for each key', stage.exchange.arrival.text),
      );
      const isTrue =
        (!isGranted || claimed.length === labels.length) &&
        found.every(
          (result, index) => (result === RESULT.success) === SIGNS_OF_A_KEY.includes(claimed[index]),
        );
      // 5.4.3.3: a command without an answer may or may not have been carried out.
      stage.advise(
        !arrival.message || isTrue,
        'a RESULT for each key or a refusal, and a deletion that agrees with it',
        `${arrival.text}, and for the deletion ${stage.exchange.arrival.text}`,
      );
    },
  ),
  step('nothing has changed, so that the same message without the fault succeeds', async (stage) => {
    const { arrival, body, twin } = stage.exchange;
    // A message that was not discarded has had its verdict, and nobody can say what it has done.
    if (!twin || isAccepted(arrival, body)) {
      return;
    }
    // The twin of an addition or a deletion shows by its RESULT what a KMC has done. That of an update does not.
    if (stage.role === 'home' || twin.type.startsWith('CMD_UPDATE')) {
      stage.report(await judgeDatabase(stage));
    }
    await sendValid(stage, twin);
    const outcome = judgeResults(stage, stage.keys.expectedResults);
    const hasActed = resultsIn(stage).some(
      (result) => result === RESULT.alreadyInstalled || result === RESULT.unknownKey,
    );
    stage.report(outcome.verdict === 'pass' || hasActed ? outcome : { ...outcome, verdict: 'inconclusive' });
  }),
];
