/** The ways in which the harness varies a message, by the words that a scenario uses for them. */
import type { Departure } from '../../src/harness/ss137/conversation.js';
import { type EtcsId, nextEtcsId } from '../../src/protocols/etcs-id.js';
import { resized, withField } from '../../src/protocols/ss137/alter.js';
import { type Body, HEADER_BYTES, hasList, MAX_TEXT_BYTES } from '../../src/protocols/ss137/messages.js';
import type { Stage } from './stage.js';

export interface Variation {
  body: Body;
  departure: Departure;
}

type Vary = (stage: Stage, body: Body, ...values: string[]) => Partial<Variation>;

const FIELDS =
  'Message Length|Interface Version|Message type|Transaction Number|REQ-NUM|PEER-NUM|K-LENGTH|REASON|TEXT-LENGTH|K-STATUS|N-VERSION|RESPONSE';
const INTERLOCKING_TYPE = '06';

const altered = (alter: (bytes: Buffer) => Buffer): Partial<Variation> => ({ departure: { alter } });
export const strangerTo = (id: EtcsId): EtcsId => nextEtcsId(nextEtcsId(id));

/** Changes the last request of a list, so that a device which works as it reads has carried out the others. */
function inLastRequest(body: Body, change: object): Partial<Variation> {
  if (!hasList(body)) {
    throw new Error(`${body.type} has no list`);
  }
  // The change holds fields that this type of request has.
  return {
    body: {
      ...body,
      requests: body.requests.map((request, index) =>
        index === body.requests.length - 1 ? { ...request, ...change } : request,
      ),
    } as Body,
  };
}

function withRequests({ keys }: Stage, body: Body, count: number): Partial<Variation> {
  if (!hasList(body)) {
    throw new Error(`${body.type} has no list`);
  }
  keys.newPeerCount = 1;
  const more = keys.listFor(
    body.type,
    Array.from({ length: Math.max(0, count - body.requests.length) }, () => keys.newKey()),
  );
  // Both lists are of the same type.
  return { body: { ...body, requests: [...body.requests, ...more.requests].slice(0, count) } as Body };
}

const VARIATIONS: [string, Vary][] = [
  [
    `(${FIELDS}) (\\d+)`,
    (_stage, _body, name = '', value) => altered((bytes) => withField(bytes, name, Number(value))),
  ],
  [
    'another Sender ID',
    ({ counterpart }) => ({ departure: { envelope: { sender: strangerTo(counterpart.parties.harness) } } }),
  ],
  [
    'another Receiver ID',
    ({ target }) => ({ departure: { envelope: { receiver: strangerTo(target.etcsId) } } }),
  ],
  [
    'a Sender ID of another type',
    ({ counterpart }) => ({
      departure: { envelope: { sender: INTERLOCKING_TYPE + counterpart.parties.harness.slice(2) } },
    }),
  ],
  [
    'a Receiver ID of another type',
    ({ target }) => ({ departure: { envelope: { receiver: INTERLOCKING_TYPE + target.etcsId.slice(2) } } }),
  ],
  [
    '(\\d+) surplus octets?',
    (_stage, _body, count) => altered((bytes) => resized(bytes, bytes.length + Number(count))),
  ],
  [
    '(\\d+) octets? missing',
    (_stage, _body, count) => altered((bytes) => resized(bytes, bytes.length - Number(count))),
  ],
  ['a length of (\\d+) octets', (_stage, _body, count) => altered((bytes) => resized(bytes, Number(count)))],
  ['no body', () => altered((bytes) => resized(bytes, HEADER_BYTES))],
  ['nothing after its REQ-NUM', () => altered((bytes) => resized(bytes, HEADER_BYTES + 2))],
  ['(\\d+) requests', (stage, body, count) => withRequests(stage, body, Number(count))],
  [
    '(\\d+) peers',
    ({ keys }, body, count) => inLastRequest(body, { peers: keys.data.newPeers(Number(count)) }),
  ],
  [
    'a KMAC of (\\d+) octets',
    ({ keys }, body, count) =>
      inLastRequest(body, { kmac: Buffer.alloc(Number(count), keys.data.newTripleKey()) }),
  ],
  [
    'a KMAC of even parity',
    ({ keys }, body) =>
      inLastRequest(body, { kmac: Buffer.from(keys.data.newTripleKey().map((octet) => octet ^ 1)) }),
  ],
  [
    'the period (\\w{8}) to (\\w{8})',
    (_stage, body, begin = '', end = '') =>
      inLastRequest(body, { validity: { begin: begin.toLowerCase(), end: end.toLowerCase() } }),
  ],
  [
    'a TEXT of 1001 octets',
    (_stage, body) => ({ body: { ...body, text: Buffer.alloc(MAX_TEXT_BYTES + 1, 'x') } as Body }),
  ],
  [
    'a TEXT that is not UTF-8',
    (_stage, body) => ({ body: { ...body, text: Buffer.from('Z\xfcrich', 'latin1') } as Body }),
  ],
  [
    'a VALID-PERIOD although its REASON is 0',
    ({ keys }, body) => ({ body: { ...body, validity: keys.newPeriod } as Body }),
  ],
  [
    'a TEXT-LENGTH of four octets',
    (_stage, body) =>
      altered((bytes) => {
        const start = bytes.length - ('text' in body ? body.text.length : 0) - 2;
        return resized(
          Buffer.concat([bytes.subarray(0, start), Buffer.alloc(2), bytes.subarray(start)]),
          bytes.length + 2,
        );
      }),
  ],
  [
    'the versions? ([\\d, and]+)',
    (_stage, body, list = '') => ({ body: { ...body, versions: list.split(/\D+/).map(Number) } as Body }),
  ],
  ['no version', (_stage, body) => ({ body: { ...body, versions: [] } as Body })],
  [
    'APP-TIME-OUT (\\d+)',
    (_stage, body, seconds) => ({ body: { ...body, timeOutSeconds: Number(seconds) } as Body }),
  ],
  [
    'Sequence Number (\\d+)',
    (_stage, _body, number) => ({ departure: { envelope: { sequenceNumber: Number(number) } } }),
  ],
  [
    'a Sequence Number that is off by (-?\\d+)',
    (_stage, _body, step) => ({ departure: { sequenceStep: Number(step) } }),
  ],
  [
    'the Transaction Number of the last request',
    ({ conversation }) => ({
      departure: { envelope: { transactionNumber: conversation.lastSent?.header?.transactionNumber } },
    }),
  ],
  [
    'its octets in TLS records of (\\d+)',
    (_stage, _body, count) => ({ departure: { recordBytes: Number(count) } }),
  ],
];

export type Varier = (stage: Stage, body: Body) => Variation;

/** The words of a scenario, as a function that makes that one change. */
export function varierFor(words: string): Varier {
  for (const [pattern, vary] of VARIATIONS) {
    const match = new RegExp(`^${pattern}$`).exec(words);
    if (match) {
      return (stage, body) => ({ body, departure: {}, ...vary(stage, body, ...match.slice(1)) });
    }
  }
  throw new Error(`"${words}" is not a variation of a message`);
}
