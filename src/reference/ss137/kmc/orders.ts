/** The orders that an operator gives the reference on-line KMC. */
import { z } from 'zod';
import { formatKeyId, type KeyId } from '../../../protocols/ss114/keys.js';
import type { CodedDate, ValidityPeriod } from '../../../protocols/ss114/validity-period.js';

import { REASON } from '../../../protocols/ss137/messages.js';
import { Declined, etcsIdSchema, KEY_ORDERS, keyIdSchema, orDecline, periodShape } from '../../control.js';
import type { Request } from '../types.js';
import { issueKey, memberOf, replaceKey } from './domain.js';
import type { IssuedKey, KmcState, Member } from './types.js';

const MAX_REASON = 0xff;
const text = z.string().optional();

const requestKeySchema = z.object({
  operation: z.literal('request-key'),
  kmc: etcsIdSchema,
  entity: etcsIdSchema,
  reason: z.int().min(0).max(MAX_REASON),
  key: keyIdSchema.optional(),
  validUntil: text,
  details: z
    .object({
      trackside: z.array(etcsIdSchema).or(z.literal('all')).default([]),
      validFrom: text,
      validUntil: text.nullable(),
      name: text,
      evn: text,
      ru: text,
      contact: text,
      txt: text,
      resend: z.boolean().default(false),
    })
    .optional(),
});

export const orderSchema = z.discriminatedUnion('operation', [
  ...KEY_ORDERS,
  z.object({
    operation: z.literal('create-handover-key'),
    trackside: z.tuple([etcsIdSchema, etcsIdSchema]),
    ...periodShape,
  }),
  z.object({ operation: z.literal('check-database'), entity: etcsIdSchema }),
  requestKeySchema,
]);

function dateOf({ rules }: KmcState, time: string | null): CodedDate {
  return orDecline(rules.codeDate(time), 'a date must be a whole hour of this century');
}

function validityOf(
  kmc: KmcState,
  { validFrom, validUntil }: { validFrom: string; validUntil: string | null },
): ValidityPeriod {
  return { begin: dateOf(kmc, validFrom), end: dateOf(kmc, validUntil) };
}

function findKey({ issued }: KmcState, id: KeyId): IssuedKey | undefined {
  return issued.find((key) => formatKeyId(key.id) === formatKeyId(id));
}

/** `change` returns nothing for a deletion. */
function changeKey(kmc: KmcState, request: Request, change: (key: IssuedKey) => IssuedKey | undefined): void {
  const key = findKey(kmc, request.id);
  if (key) {
    replaceKey(kmc, key, change(key));
  } else if (!kmc.rules.onForeignOrder(kmc, request)) {
    throw new Declined('the KMC has issued no such key');
  }
}

/** 5.2.4.2 */
function deleteAllKeys(kmc: KmcState, { id, entries }: Member): void {
  kmc.errands = kmc.errands.filter(({ to }) => to !== id);
  kmc.rules.enqueue(kmc, {
    to: id,
    about: id,
    body: { type: 'CMD_DELETE_ALL_KEYS' },
    conclude(isDone) {
      if (isDone) {
        entries.clear();
      }
    },
  });
}

/** 5.2.7.3 */
function checkDatabase(kmc: KmcState, member: Member): void {
  kmc.rules.enqueue(kmc, {
    to: member.id,
    about: member.id,
    body: { type: 'INQ_REQUEST_KEY_DB_CHECKSUM' },
    conclude(_isDone, reply) {
      const digest = kmc.rules.expectedDigestOf([...member.entries.values()]);
      const isConsistent =
        reply.type === 'NOTIF_KEY_DB_CHECKSUM' &&
        kmc.rules.isConsistent(reply.checksum, digest, kmc.checksumPadding);
      member.database = isConsistent ? 'consistent' : 'inconsistent';
    },
  });
}

/** 5.2.9.3 */
function requestKey(
  kmc: KmcState,
  { kmc: to, entity, reason, key, validUntil, details }: z.infer<typeof requestKeySchema>,
): void {
  const { validFrom, validUntil: wantedEnd, ...rest } = details ?? { trackside: [], resend: false };
  const [start, end] = [validFrom, wantedEnd].map((time) =>
    time === undefined ? undefined : dateOf(kmc, time),
  );
  const written = details ? kmc.rules.writeWish({ ...rest, start, end }, reason) : Buffer.alloc(0);
  const text = orDecline(written, 'the details are too long, or hold the separator');
  const shortened = (): ValidityPeriod => ({
    begin: orDecline(key && kmc.relayed.get(formatKeyId(key)), 'there is no such key').validity.begin,
    end: dateOf(kmc, validUntil ?? ''),
  });
  const validity = reason === REASON.shorterPermission ? shortened() : undefined;
  kmc.rules.enqueue(kmc, {
    to,
    about: memberOf(kmc, entity).id,
    body: { type: 'CMD_REQUEST_KEY_OPERATION', entity, reason, validity, text },
  });
}

export function carryOutOrder(kmc: KmcState, order: z.infer<typeof orderSchema>): void {
  switch (order.operation) {
    case 'create-key':
      issueKey(kmc, order.onboard, order.trackside, validityOf(kmc, order));
      break;
    case 'create-handover-key':
      issueKey(kmc, order.trackside[0], [order.trackside[1]], validityOf(kmc, order));
      break;
    case 'update-validity': {
      const validity = validityOf(kmc, order);
      changeKey(kmc, { type: 'CMD_UPDATE_KEY_VALIDITIES', id: order.key, validity }, (key) => ({
        ...key,
        validity,
      }));
      break;
    }
    case 'replace-peers':
      changeKey(kmc, { type: 'CMD_UPDATE_KEY_ENTITIES', id: order.key, peers: order.trackside }, (key) => ({
        ...key,
        trackside: order.trackside,
      }));
      break;
    case 'delete-key':
      changeKey(kmc, { type: 'CMD_DELETE_KEYS', id: order.key }, () => undefined);
      break;
    case 'delete-all-keys':
      deleteAllKeys(kmc, memberOf(kmc, order.entity));
      break;
    case 'check-database':
      checkDatabase(kmc, memberOf(kmc, order.entity));
      break;
    case 'request-key':
      requestKey(kmc, order);
      break;
  }
}
