/** Between two KMCs: whose keys may be changed, and key requests (4.2.4.11, 4.2.4.12, 5.2.9). */

import type { StepDefinition } from '../../src/harness/suite.js';
import { judged, type Outcome } from '../../src/harness/verdict.js';
import { formatKeyId } from '../../src/protocols/ss114/keys.js';
import { type CodedDate, formatDate, formatPeriod } from '../../src/protocols/ss114/validity-period.js';
import { type BodyOf, type ListType, REASON, RESPONSE } from '../../src/protocols/ss137/messages.js';
import { stepsFor } from '../define.js';
import { sendValid } from './command-steps.js';
import { strangerTo } from './departures.js';
import { keyOf } from './distribution-steps.js';
import { isAccepted } from './follower.js';
import { responseIn } from './numbering-steps.js';
import { isAbout } from './report-steps.js';
import { presuppose } from './session-steps.js';
import type { Stage } from './stage.js';

const step = stepsFor<Stage>();

export type KeyRequest = BodyOf<'CMD_REQUEST_KEY_OPERATION'>;

/** A later delivery shows that all before it has been sent. */
async function awaitLaterDelivery({ domain, orders }: Stage): Promise<void> {
  const onboard = await orders.onboard();
  const before = orders.keysOf(onboard).map(({ id }) => formatKeyId(id));
  await orders.createKey();
  const hasCome = (): boolean => orders.keysOf(onboard).some(({ id }) => !before.includes(formatKeyId(id)));
  presuppose(judged(await domain.until('callee', hasCome, { prompts: true }), 'a later key', 'none came'));
  await domain.settle();
}

export function judgeAcknowledgement(stage: Stage): Outcome {
  const { arrival, body } = stage.exchange;
  const outcome = judged(isAccepted(arrival, body), 'NOTIF_KEY_OPERATION_REQ_RCVD', arrival.text);
  return responseIn(arrival) === RESPONSE.processingFailure
    ? { ...outcome, verdict: 'warn', reading: 'ss137/unknown-train' }
    : outcome;
}

export async function awaitKeyRequest(
  { domain, orders }: Stage,
  entity: string,
): Promise<KeyRequest | undefined> {
  const find = (): KeyRequest | undefined =>
    orders.party.requestsOf('CMD_REQUEST_KEY_OPERATION').findLast((request) => request.entity === entity);
  await domain.until('callee', () => find() !== undefined, { prompts: true, callsHome: false });
  return find();
}

async function requestKeyOperation(stage: Stage, reason: number, text: Buffer): Promise<void> {
  const validity = reason === REASON.shorterPermission ? { validity: stage.keys.newPeriod } : {};
  await sendValid(stage, {
    type: 'CMD_REQUEST_KEY_OPERATION',
    entity: await stage.orders.newForeignOnboard(),
    reason,
    ...validity,
    text,
  });
}

export const INTER_KMC_STEPS: StepDefinition<Stage>[] = [
  step('key {word} was issued by a third KMC', ({ keys }, label: string) => {
    const { issuer, serial } = keys.key(label).id;
    keys.change(label, { id: { issuer: strangerTo(issuer), serial } });
  }),
  step('the harness sends {type} for that key', (stage, type: ListType) =>
    sendValid(stage, stage.keys.listFor(type, [keyOf(stage)])),
  ),
  step('the KMC sends nobody a change of that key', async (stage) => {
    const { domain } = stage;
    const { id } = keyOf(stage);
    await stage.endSession();
    await awaitLaterDelivery(stage);
    const change = (['callee', 'trackside'] as const)
      .flatMap((role) => (domain.has(role) ? domain.party(role).inbox : []))
      .find((body) => body.type !== 'CMD_ADD_KEYS' && isAbout(body, id));
    stage.report(judged(!change, `no change of key ${formatKeyId(id)}`, change?.type ?? 'none'));
  }),
  step(
    'the KMC sends no command about key {word} when its operator tries to {word} it',
    async (stage, label: string, action: string) => {
      const { domain, keys, orders } = stage;
      const { id } = keys.key(label);
      await stage.endSession();
      await domain.offerOrder(
        action === 'delete'
          ? { operation: 'delete-key', key: id }
          : { operation: 'update-validity', key: id, ...orders.nextPeriod() },
      );
      await awaitLaterDelivery(stage);
      const command = orders.party.inbox.find((body) => isAbout(body, id));
      stage.report(judged(!command, 'no command about a key of the harness', command?.type ?? 'none'));
    },
  ),

  step(
    'the harness requests a key operation for REASON {int}, with a TEXT of {int} octets',
    (stage, reason: number, lengthBytes: number) =>
      requestKeyOperation(stage, reason, Buffer.alloc(lengthBytes, 'é')),
  ),
  step('the device acknowledges the request with a MAXTIME', (stage) => {
    stage.report(judgeAcknowledgement(stage));
  }),
  step(
    'the KMC requests a key operation for its on-board unit when its operator gives REASON {int}',
    async (stage, reason: number) => {
      const { domain } = stage;
      await domain.register(domain.ids.onboard);
      await domain.order({
        operation: 'request-key',
        kmc: domain.ids.callee,
        entity: domain.ids.onboard,
        reason,
      });
      const request = await awaitKeyRequest(stage, domain.ids.onboard);
      const expected = `CMD_REQUEST_KEY_OPERATION for ${domain.ids.onboard}, with REASON ${reason}`;
      stage.report(
        judged(
          request?.reason === reason,
          expected,
          request ? `REASON ${request.reason}` : 'no such request that can be read',
        ),
      );
    },
  ),
  step(
    'the KMC asks for key {word} to end at {date}, under REASON 2 and with the beginning that the key has',
    async (stage, label: string, end: CodedDate) => {
      const { domain, keys } = stage;
      const { id, validity, recipient } = keys.key(label);
      await stage.endSession();
      const order = {
        operation: 'request-key',
        kmc: domain.ids.callee,
        entity: recipient,
        reason: REASON.shorterPermission,
      } as const;
      await domain.order({ ...order, key: id, validUntil: formatDate(end) });
      const request = await awaitKeyRequest(stage, recipient);
      const [expected, sent] = [
        formatPeriod({ begin: validity.begin, end }),
        request?.validity && formatPeriod(request.validity),
      ];
      stage.report(
        judged(sent === expected, `REASON 2 with the period ${expected}`, sent ?? 'no request with a period'),
      );
    },
  ),
];
