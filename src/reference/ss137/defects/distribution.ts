/** Defects in what a KMC makes and delivers. */
import { HOUR_MS } from '../../../common/units.js';
import { identityOf, nextEtcsId } from '../../../protocols/etcs-id.js';
import { decodeDate, encodeDate, INFINITE, parseDate } from '../../../protocols/ss114/validity-period.js';
import { withField } from '../../../protocols/ss137/alter.js';
import {
  HEADER_BYTES,
  hasList,
  type KeyStruct,
  type MessageType,
} from '../../../protocols/ss137/messages.js';
import { memberOf } from '../kmc/domain.js';
import { bodyOf } from '../kmc/errands.js';
import type { IssuedKey } from '../kmc/types.js';
import type { Ss137Defect } from '../types.js';
import { clauses, rewriting } from './helpers.js';

const LAST_HOUR_OF_THE_CENTURY = '23311299';
const REPLACEMENT_SERIAL_STEP = 0x1000;

export const neverSending =
  (type: MessageType): Ss137Defect['alter'] =>
  ({ enqueue }) => ({
    enqueue(kmc, errand) {
      if (errand.body.type !== type) {
        enqueue(kmc, errand);
      }
    },
  });

const entering =
  (change: (entry: KeyStruct, key: IssuedKey) => Partial<KeyStruct>): Ss137Defect['alter'] =>
  ({ entriesOf }) => ({
    entriesOf: (key) => entriesOf(key).map((entry) => ({ ...entry, ...change(entry, key) })),
  });

/** Deletes a key and adds one, where it should send an update. */
const replacing =
  (serialStep: number): Ss137Defect['alter'] =>
  ({ requestsFor }) => ({
    requestsFor: (before, after) =>
      before && after
        ? [
            ...requestsFor(before, undefined),
            ...requestsFor(undefined, {
              ...after,
              id: { ...after.id, serial: after.id.serial + serialStep },
            }),
          ]
        : requestsFor(before, after),
  });

const hourLater = (date: string): string =>
  date === INFINITE ? date : encodeDate((decodeDate(date) ?? 0) + HOUR_MS);

export const DISTRIBUTION_DEFECTS: Ss137Defect[] = [
  {
    id: 'ss137/period-turned-round',
    summary: 'sends the end of a period before its beginning',
    breaks: clauses('5.2.2.2', '5.2.2.3', '4.2.3.1'),
    alter: entering(({ validity: { begin, end } }) => ({ validity: { begin: end, end: begin } })),
  },
  {
    id: 'ss137/keys-without-header-length',
    summary: 'leaves the header out of the Message Length of CMD_ADD_KEYS',
    position: 'calling-kmc',
    breaks: clauses('5.2.2.2'),
    alter: rewriting('CMD_ADD_KEYS', () => ({
      alter: (bytes) => withField(bytes, 'Message Length', bytes.length - HEADER_BYTES),
    })),
  },
  {
    id: 'ss137/keys-of-others',
    summary: "sends a train the trackside entity's entry too",
    position: 'kmc-to-onboard',
    breaks: clauses('5.2.2.2'),
    alter: rewriting('CMD_ADD_KEYS', (body) => {
      const mirrored = body.requests.map((key) => ({
        ...key,
        recipient: key.peers[0] ?? '',
        peers: [key.recipient],
      }));
      return { body: { ...body, requests: [...body.requests, ...mirrored] } };
    }),
  },
  {
    id: 'ss137/further-peer',
    summary: 'gives each key a peer that nobody has ordered',
    breaks: clauses('5.2.2.2'),
    doubtful: true,
    alter: entering(({ peers }) => ({ peers: [...peers, nextEtcsId(peers.at(-1) ?? '')] })),
  },
  {
    id: 'ss137/local-time',
    summary: 'sends dates in the time zone of its operator',
    position: 'kmc-to-onboard',
    breaks: clauses('4.2.3.3'),
    alter: () => ({
      codeDate: (time) => (time === null ? INFINITE : parseDate(time.replace(/[+-]\d\d:\d\d$/, 'Z'))),
    }),
  },
  {
    id: 'ss137/finite-infinity',
    summary: 'sends the last hour of the century for a key without end',
    position: 'kmc-to-onboard',
    breaks: clauses('4.2.3.4'),
    alter: ({ codeDate }) => ({
      codeDate: (time) => (time === null ? LAST_HOUR_OF_THE_CENTURY : codeDate(time)),
    }),
  },
  {
    id: 'ss137/even-parity',
    summary: 'makes keys with even parity',
    breaks: clauses('4.2.2.1'),
    alter: ({ newKmac }) => ({ newKmac: () => Buffer.from(newKmac().map((octet) => octet ^ 1)) }),
  },
  {
    id: 'ss137/two-keys-for-a-link',
    summary: 'makes the KMAC anew for each recipient',
    position: 'kmc-to-onboard',
    breaks: clauses('4.2.4.1'),
    alter: (base) => entering(() => ({ kmac: base.newKmac() }))(base),
  },
  {
    id: 'ss137/serial-of-the-trackside',
    summary: 'numbers a key after the last trackside entity that it serves',
    breaks: clauses('4.2.4.4', '4.2.4.5'),
    alter: () => ({ serialFor: (_kmc, _holder, trackside) => identityOf(trackside.at(-1) ?? '') }),
  },
  {
    id: 'ss137/serial-of-the-holder',
    summary: 'gives all links of an RBC one identifier',
    position: 'kmc-to-trackside',
    breaks: clauses('4.2.4.6'),
    alter: () => ({ serialFor: (_kmc, holder) => identityOf(holder) }),
  },
  {
    id: 'ss137/keeps-new-period',
    summary: 'does not deliver a new period',
    breaks: clauses('5.2.5.2', '4.2.4.7'),
    alter: neverSending('CMD_UPDATE_KEY_VALIDITIES'),
  },
  {
    id: 'ss137/keeps-new-entities',
    summary: 'does not deliver a new list of entities',
    breaks: clauses('5.2.6.2'),
    alter: neverSending('CMD_UPDATE_KEY_ENTITIES'),
  },
  {
    id: 'ss137/keeps-deletion',
    summary: 'deletes a key only in its own database',
    breaks: clauses('5.2.3.2'),
    alter: neverSending('CMD_DELETE_KEYS'),
  },
  {
    id: 'ss137/adds-again-to-update',
    summary: 'changes a key by deleting it and adding it again',
    position: 'kmc-to-onboard',
    breaks: clauses('5.2.5.2', '5.2.6.2'),
    alter: replacing(0),
  },
  {
    id: 'ss137/new-key-to-update',
    summary: 'replaces a key by one with another identifier, and never sends an update',
    position: 'kmc-to-onboard',
    breaks: clauses('5.2.5.2', '5.2.6.2'),
    doubtful: true,
    alter: replacing(REPLACEMENT_SERIAL_STEP),
  },
  {
    id: 'ss137/wipes-to-delete',
    summary: 'deletes one key by emptying the entity and adding the others again',
    position: 'kmc-to-onboard',
    breaks: clauses('5.2.3.2'),
    alter: ({ enqueue, entriesOf }) => ({
      enqueue(kmc, errand) {
        if (errand.body.type !== 'CMD_DELETE_KEYS') {
          enqueue(kmc, errand);
          return;
        }
        const { to, about } = errand;
        enqueue(kmc, { ...errand, body: { type: 'CMD_DELETE_ALL_KEYS' } });
        for (const entry of kmc.issued.flatMap(entriesOf).filter(({ recipient }) => recipient === about)) {
          enqueue(kmc, { to, about, body: bodyOf({ type: 'CMD_ADD_KEYS', ...entry }) });
        }
      },
    }),
  },
  {
    id: 'ss137/deletes-too-many',
    summary: 'names every key of the entity in a CMD_DELETE_KEYS',
    position: 'kmc-to-onboard',
    breaks: clauses('5.2.3.2'),
    alter: ({ enqueue }) => ({
      enqueue(kmc, errand) {
        const { body, about } = errand;
        const all = (): { id: KeyStruct['id'] }[] =>
          [...memberOf(kmc, about).entries.values()].map(({ id }) => ({ id }));
        enqueue(
          kmc,
          body.type === 'CMD_DELETE_KEYS' ? { ...errand, body: { ...body, requests: all() } } : errand,
        );
      },
    }),
  },
  {
    id: 'ss137/keeps-delete-all',
    summary: 'empties an entity only in its own database',
    breaks: clauses('5.2.4.2'),
    alter: neverSending('CMD_DELETE_ALL_KEYS'),
  },
  {
    id: 'ss137/end-is-included',
    summary: 'refuses a key that begins at the hour at which another ends',
    breaks: clauses('4.2.3.2'),
    doubtful: true,
    alter: ({ admits }) => ({
      admits: (kmc, changed, old) =>
        admits(
          {
            ...kmc,
            issued: kmc.issued.map((key) => ({
              ...key,
              validity: { ...key.validity, end: hourLater(key.validity.end) },
            })),
          },
          changed,
          old,
        ),
    }),
  },
  {
    id: 'ss137/one-long-message',
    summary: 'puts any number of keys into one message',
    position: 'kmc-to-onboard',
    breaks: clauses('5.3.2.4'),
    alter: () => ({
      joins: (batch, { body }) => hasList(body) && batch.every((errand) => errand.body.type === body.type),
    }),
  },
  {
    id: 'ss137/never-resends',
    summary: 'takes a command for done when it has sent it',
    breaks: clauses('4.2.4.14'),
    doubtful: true,
    alter: () => ({ resends: false }),
  },
  {
    id: 'ss137/empty-calls',
    summary: 'tries each peer with an empty session first',
    breaks: clauses('5.4.1.4'),
    alter: () => ({ knocksFirst: true }),
  },
  {
    id: 'ss137/calls-only-to-add',
    summary: 'calls a peer only for a new key, and otherwise waits to be called',
    breaks: clauses('5.4.1.1', '5.4.1.3', '4.2.4.9'),
    alter: () => ({ callsFor: (errands) => errands.some(({ body }) => body.type === 'CMD_ADD_KEYS') }),
  },
];
