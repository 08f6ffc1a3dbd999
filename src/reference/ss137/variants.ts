/** Other lawful ways of speaking SUBSET-137. Each must pass every scenario. */
import { type EtcsId, etcsIdToBytes } from '../../protocols/etcs-id.js';
import { checksumOf, padded } from '../../protocols/ss137/checksum.js';
import { type Envelope, RESPONSE, SEQUENCE_RANGE } from '../../protocols/ss137/messages.js';
import { unless } from './checks.js';
import type { Rules, Ss137Variant } from './types.js';

const LAST_TRANSACTION_NUMBER = 0xffff_ffff;
const FIRST_RECORD_BYTES = 3;

export const SS137_VARIANTS: Ss137Variant[] = [
  {
    id: 'ss137/strict',
    summary:
      'releases the connection after every error, in silence before the session has started, and sees a range wherever it can',
    warnsUnder: [],
    alter: (base) => ({
      releasesAfter: () => true,
      refuse(session, message, response) {
        if (session.isEstablished) {
          base.refuse(session, message, response);
        } else {
          session.release();
        }
      },
      checkMessageLength: (message, session) =>
        base.checkMessageLength(message, session) && RESPONSE.formatError,
      checkVersion: (message, session) => base.checkVersion(message, session) && RESPONSE.formatError,
      checkType: (message, session) =>
        message.type ? base.checkType(message, session) : RESPONSE.formatError,
      checkCodes: (message, session) =>
        base.checkCodes(message, session) ??
        unless(
          message.body?.type !== 'NOTIF_SESSION_INIT' || message.body.versions.length === 1,
          RESPONSE.formatError,
        ),
    }),
  },
  {
    id: 'ss137/other-habits',
    summary:
      'cuts its messages in two, counts from 65535 and from the highest Transaction Number down, sorts peers, and sends one request a message',
    warnsUnder: [],
    alter: ({ encode }) => ({
      encode: (envelope, body, session) =>
        encode(envelope, body, session).flatMap((bytes) => [
          bytes.subarray(0, FIRST_RECORD_BYTES),
          bytes.subarray(FIRST_RECORD_BYTES),
        ]),
      firstSequenceNumber: () => SEQUENCE_RANGE - 1,
      transactionNumberAfter: (last) => (last === 0 ? LAST_TRANSACTION_NUMBER : last - 1),
      digestOf: (keys) =>
        checksumOf(keys.map((key) => ({ ...key, peers: key.peers.toSorted().toReversed() }))),
      checksumFieldOf: (digest) => padded(digest, 'before'),
      isConsistent: (field, digest) => field.equals(padded(digest, 'before')),
      joins: () => false,
    }),
  },
  {
    id: 'ss137/commits-late',
    summary:
      'passes new keys on only when their sender has finished adding, and asks for the checksum before each',
    position: 'called-kmc',
    warnsUnder: [],
    alter({ enqueue, follow, refuse }: Rules): Partial<Rules> {
      const held: (() => void)[] = [];
      let isAdding = false;
      const commit = (): void => {
        for (const act of held.splice(0)) {
          act();
        }
      };
      return {
        enqueue(kmc, errand) {
          if (isAdding) {
            const inquiry = {
              ...errand,
              body: { type: 'INQ_REQUEST_KEY_DB_CHECKSUM' },
              conclude: undefined,
            } as const;
            held.push(() => {
              enqueue(kmc, inquiry);
              enqueue(kmc, errand);
            });
          } else {
            enqueue(kmc, errand);
          }
        },
        follow(session, follower, message) {
          isAdding = message.type === 'CMD_ADD_KEYS';
          if (!isAdding) {
            commit();
          }
          follow(session, follower, message);
          isAdding = false;
        },
        refuse(session, message, response) {
          commit();
          refuse(session, message, response);
        },
      };
    },
  },
  {
    id: 'ss137/mirrors',
    summary: 'makes the header of an error report from that of the faulty message',
    position: 'entity',
    warnsUnder: [],
    alter({ refuse, encode }: Rules): Partial<Rules> {
      let mirror: Partial<Envelope> = {};
      return {
        refuse(session, message, response) {
          const { version, receiver, sender } = message.header;
          mirror = { version, receiver: sender, sender: receiver };
          refuse(session, message, response);
          mirror = {};
        },
        encode: (envelope, body, session) => encode({ ...envelope, ...mirror }, body, session),
      };
    },
  },
  {
    id: 'ss137/little-endian-order',
    summary: 'sorts peers by their last octet first',
    position: 'entity',
    warnsUnder: ['ss137/peer-order'],
    alter(): Partial<Rules> {
      const rank = (id: EtcsId): number => etcsIdToBytes(id).readUInt32LE();
      return {
        digestOf: (keys) =>
          checksumOf(keys.map((key) => ({ ...key, peers: key.peers.toSorted((a, b) => rank(a) - rank(b)) }))),
      };
    },
  },
  {
    id: 'ss137/waits-for-another-init',
    summary: 'drops a NOTIF_SESSION_INIT without a common version in silence, and lets its time run out',
    position: 'trackside',
    warnsUnder: ['ss137/before-init'],
    alter: ({ begin, chooseVersion }) => ({
      begin(session, init) {
        if (chooseVersion(init.versions) !== undefined) {
          begin(session, init);
        }
      },
    }),
  },
  {
    id: 'ss137/bare-digest',
    summary: 'sends a CHECKSUM of 16 octets',
    position: 'trackside',
    warnsUnder: ['ss137/checksum-field'],
    alter: () => ({ checksumFieldOf: (digest) => digest }),
  },
];
