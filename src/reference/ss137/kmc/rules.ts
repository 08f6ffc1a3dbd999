/** The reference on-line KMC as it should be. */
import { randomBytes } from 'node:crypto';
import { formatKeyId } from '../../../protocols/ss114/keys.js';
import {
  formatPeriod,
  INFINITE,
  parseDate,
  periodsOverlap,
} from '../../../protocols/ss114/validity-period.js';
import { checksumOf, digestIn } from '../../../protocols/ss137/checksum.js';
import { encodeBody } from '../../../protocols/ss137/encode.js';
import {
  HEADER_BYTES,
  hasList,
  KEY_STATUS,
  type KeyStruct,
  MAX_MESSAGE_BYTES,
  MAX_REQUESTS,
  MAX_TEXT_BYTES,
} from '../../../protocols/ss137/messages.js';
import { formatText, parseText, SEPARATOR, TEXT_NAMES } from '../../../protocols/ss137ext/text.js';
import { TRIPLE_KEY_BYTES, withOddParity } from '../../../protocols/triple-des.js';
import type { Request } from '../types.js';
import { joinedBody } from './errands.js';
import type { KmcRules } from './types.js';

const PROMISED_HOURS = 48;

/** 5.3.11 */
export const STATUS_AFTER: Record<Request['type'], number> = {
  CMD_ADD_KEYS: KEY_STATUS.installed,
  CMD_DELETE_KEYS: KEY_STATUS.deleted,
  CMD_UPDATE_KEY_VALIDITIES: KEY_STATUS.updated,
  CMD_UPDATE_KEY_ENTITIES: KEY_STATUS.updated,
};

function updatesBetween(before: KeyStruct, { id, validity, peers }: KeyStruct): Request[] {
  return [
    ...(formatPeriod(before.validity) === formatPeriod(validity)
      ? []
      : [{ type: 'CMD_UPDATE_KEY_VALIDITIES', id, validity } as const]),
    ...(before.peers.join() === peers.join()
      ? []
      : [{ type: 'CMD_UPDATE_KEY_ENTITIES', id, peers } as const]),
  ];
}

export const HONEST_KMC: KmcRules = {
  // 4.2.4.4
  serialFor: (kmc) => ++kmc.lastSerial,
  newKmac: () => withOddParity(randomBytes(TRIPLE_KEY_BYTES)),
  codeDate: (time) => (time === null ? INFINITE : parseDate(time)),
  // 4.2.4.2
  admits: ({ issued }, changed, old) =>
    !issued.some(
      (key) =>
        key !== old &&
        key.holder === changed.holder &&
        key.trackside.some((id) => changed.trackside.includes(id)) &&
        periodsOverlap(key.validity, changed.validity),
    ),
  entriesOf: ({ id, kmac, holder, trackside, validity }) => [
    { id, kmac, validity, recipient: holder, peers: trackside },
    ...trackside.map((recipient) => ({ id, kmac, validity, recipient, peers: [holder] })),
  ],
  requestsFor(before, after) {
    if (before) {
      return after ? updatesBetween(before, after) : [{ type: 'CMD_DELETE_KEYS', id: before.id }];
    }
    return after ? [{ type: 'CMD_ADD_KEYS', ...after }] : [];
  },
  enqueue({ errands }, errand) {
    errands.push(errand);
  },
  // 5.3.1.6 and 5.3.2.4
  joins: (batch, next) =>
    hasList(next.body) &&
    batch.every(({ body }) => body.type === next.body.type) &&
    batch.length < MAX_REQUESTS[next.body.type] &&
    HEADER_BYTES + encodeBody(joinedBody(next, batch)).length <= MAX_MESSAGE_BYTES,
  // 4.2.4.14
  resends: true,
  // 5.4.1.4
  callsFor: (errands) => errands.length > 0,
  knocksFirst: false,
  // 5.2.7.5
  expectedDigestOf: checksumOf,
  isConsistent: (field, digest, padding) => digestIn(field, padding).equals(digest),
  // 4.3.1.6
  sharesPskWithKmcs: false,

  // 4.2.4.12 and 4.2.4.11
  mayChange: (sender, { id }) => id.issuer === sender,
  onForeignOrder: () => false,
  // 5.2.8.2 to 5.2.8.4, and 5.2.8.6
  statusAt: (stage, { type }) => (stage === 'done' || stage === 'dropped' ? STATUS_AFTER[type] : undefined),
  // 5.2.8.5
  takeReport({ statuses }, { id, status }) {
    statuses.set(formatKeyId(id), status);
    return { type: 'NOTIF_ACK_KEY_UPDATE_STATUS' };
  },
  // 5.2.9.4
  acknowledge: () => ({ type: 'NOTIF_KEY_OPERATION_REQ_RCVD', maxHours: PROMISED_HOURS }),

  handlesRequests: 'automatic',
  lengthensKeys: false,
  readWish: ({ text }) => parseText(text),
  showText: (text) => text.toString('utf8'),
  writeWish(wish) {
    const text = Buffer.from(formatText(wish));
    return text.length > MAX_TEXT_BYTES || TEXT_NAMES.some((name) => wish[name]?.includes(SEPARATOR))
      ? undefined
      : text;
  },
};
