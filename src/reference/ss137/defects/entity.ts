/** Defects in an entity's key database, its checksum, and the calls of an on-board unit. */

import { createHash } from 'node:crypto';
import { HOUR_SECONDS } from '../../../common/units.js';
import { formatKeyId, type KeyEntry } from '../../../protocols/ss114/keys.js';
import { decodeDate } from '../../../protocols/ss114/validity-period.js';
import { EMPTY_CHECKSUM, hashInputOf, md4Of, xorOf } from '../../../protocols/ss137/checksum.js';
import { RESPONSE, responseOf } from '../../../protocols/ss137/messages.js';
import { withOddParity } from '../../../protocols/triple-des.js';
import { inPosition } from '../../alteration.js';
import { requestsIn } from '../checks.js';
import type { KeyDatabase, Occasion } from '../entity/types.js';
import type { Ss137Defect } from '../types.js';
import { clauses, handling } from './helpers.js';

const hashing =
  (digestOfKey: (key: KeyEntry) => Buffer): Ss137Defect['alter'] =>
  () => ({ digestOf: (keys) => xorOf(keys.map(digestOfKey)) });
const neverOn =
  (missed: Occasion): Ss137Defect['alter'] =>
  () => ({ callsOn: (occasion) => occasion !== missed });

function erase({ keys }: KeyDatabase): void {
  keys.clear();
}

/** At that event, each key is again as it was first added. */
const forgettingUpdates =
  (event: 'afterSession' | 'atPowerUp'): Ss137Defect['alter'] =>
  (base) => {
    const added = new Map<string, KeyEntry>();
    const revert = (database: KeyDatabase): void => {
      database.keys = new Map([...database.keys].map(([slot, key]) => [slot, added.get(slot) ?? key]));
    };
    const noting = handling((request) => {
      if ('kmac' in request) {
        added.set(formatKeyId(request.id), request);
      }
      return undefined;
    });
    return { ...noting(base), [event]: revert };
  };

function spoil(key: KeyEntry): void {
  key.kmac = withOddParity(Buffer.alloc(key.kmac.length));
}

const DATABASE_DEFECTS: Ss137Defect[] = [
  {
    id: 'ss137/constant-checksum',
    summary: 'has a checksum that never changes',
    breaks: clauses('5.6.1.3', '5.2.7.2', '5.4.3.4'),
    alter: () => ({ digestOf: () => EMPTY_CHECKSUM }),
  },
  {
    id: 'ss137/hashes-kmac',
    summary: 'hashes the KMAC too',
    breaks: clauses('5.6.1.6'),
    alter: hashing((key) => md4Of(Buffer.concat([hashInputOf(key), key.kmac]))),
  },
  {
    id: 'ss137/md5',
    summary: 'hashes with MD5',
    breaks: clauses('5.6.1.5'),
    alter: hashing((key) => createHash('md5').update(hashInputOf(key)).digest()),
  },
  {
    id: 'ss137/hashes-all-at-once',
    summary: 'hashes all keys in a row, even when there is none',
    breaks: clauses('5.6.1.4', '5.6.1.8'),
    alter: () => ({ digestOf: (keys) => md4Of(Buffer.concat(keys.map(hashInputOf))) }),
  },
  {
    id: 'ss137/delete-all-spares-foreign-keys',
    summary: 'deletes only the keys of its home KMC, and reports a failure when there is none',
    breaks: clauses('5.2.4.3', '5.3.6'),
    alter: ({ follow }) => {
      let deletedCount = 0;
      return {
        deleteAll({ keys }) {
          const own = [...keys].filter(([, { id }]) => id.issuer === '05000001');
          deletedCount = own.filter(([slot]) => keys.delete(slot)).length;
        },
        follow(session, follower, message) {
          const answer: typeof follower.answer = (body) => {
            const reply = follower.answer(body);
            return body.type === 'CMD_DELETE_ALL_KEYS' && deletedCount === 0
              ? responseOf(RESPONSE.processingFailure)
              : reply;
          };
          follow(session, { ...follower, answer }, message);
        },
      };
    },
  },
  {
    id: 'ss137/delete-all-only-in-memory',
    summary: 'has its keys back after a restart',
    breaks: clauses('5.2.4.4'),
    alter() {
      let stored: KeyDatabase['keys'] = new Map();
      return {
        deleteAll({ keys }) {
          stored = new Map(keys);
          keys.clear();
        },
        atPowerUp(database) {
          database.keys = new Map([...stored, ...database.keys]);
        },
      };
    },
  },
  {
    id: 'ss137/forgets-after-session',
    summary: 'keeps keys only for their session',
    breaks: clauses('4.2.5.3'),
    alter: () => ({ afterSession: erase }),
  },
  {
    id: 'ss137/forgets-at-power-up',
    summary: 'loses its keys in a restart',
    breaks: clauses('4.2.5.3'),
    alter: () => ({ atPowerUp: erase }),
  },
  {
    id: 'ss137/updates-last-a-session',
    summary: 'keeps a new period or list only for its session',
    breaks: clauses('4.2.5.3'),
    alter: forgettingUpdates('afterSession'),
  },
  {
    id: 'ss137/updates-only-in-memory',
    summary: 'loses a new period or list in a restart',
    breaks: clauses('4.2.5.3'),
    alter: forgettingUpdates('atPowerUp'),
  },
  {
    id: 'ss137/update-wipes-kmac',
    summary: 'writes an updated entry without its KMAC',
    breaks: clauses('4.2.5.3'),
    alter: handling((request, follower) => {
      const held = request.type.startsWith('CMD_UPDATE') ? follower.find(request) : undefined;
      if (held) {
        spoil(held);
      }
      return undefined;
    }),
  },
  {
    id: 'ss137/restart-wipes-kmac',
    summary: 'has its entries back after a restart, but not their KMACs',
    breaks: clauses('4.2.5.3'),
    alter: () => ({
      atPowerUp({ keys }) {
        keys.forEach(spoil);
      },
    }),
  },
  {
    id: 'ss137/purges-expired-keys',
    summary: 'deletes a key that has expired',
    breaks: clauses('4.2.5.3'),
    alter: () => ({
      afterSession(database) {
        database.keys = new Map(
          [...database.keys].filter(([, { validity }]) => (decodeDate(validity.end) ?? 0) > Date.now()),
        );
      },
    }),
  },
  {
    id: 'ss137/commits-at-the-end',
    summary: 'takes back the keys of a session that was cut',
    breaks: clauses('5.4.3.3'),
    alter({ answerList, follow, greet }) {
      let undo: (() => void)[] = [];
      return {
        answerList(session, follower, body) {
          undo.push(
            ...requestsIn(body).map(
              ({ id }) =>
                () =>
                  follower.carryOut({ type: 'CMD_DELETE_KEYS', id }),
            ),
          );
          return answerList(session, follower, body);
        },
        follow(session, follower, message) {
          undo = message.type === 'NOTIF_END_OF_UPDATE' ? [] : undo;
          follow(session, follower, message);
        },
        greet(session) {
          for (const step of undo.splice(0)) {
            step();
          }
          greet(session);
        },
      };
    },
  },
  {
    id: 'ss137/two-databases',
    summary: 'keeps the keys of its two interfaces apart',
    breaks: clauses('5.2.7.4', '5.2.3.3'),
    alter: () => ({ databaseOf: () => ({ keys: new Map() }) }),
  },
];

const CALL_DEFECTS: Ss137Defect[] = [
  {
    id: 'ss137/no-call-at-power-up',
    summary: 'does not call when it is switched on',
    breaks: clauses('4.2.6.2', '5.4.1.2'),
    alter: neverOn('power-up'),
  },
  {
    id: 'ss137/no-call-for-bad-key',
    summary: 'does not call when it finds a key corrupted',
    breaks: clauses('4.2.6.2'),
    alter: neverOn('corrupted-key'),
  },
  {
    id: 'ss137/no-periodic-call',
    summary: 'never calls by itself after a session',
    breaks: clauses('4.2.6.1'),
    alter: neverOn('period'),
  },
  {
    id: 'ss137/one-call-for-staff',
    summary: 'heeds its staff only once',
    breaks: clauses('4.2.6.2'),
    alter() {
      let staffCalls = 0;
      return { callsOn: (occasion) => occasion !== 'staff' || ++staffCalls === 1 };
    },
  },
  {
    id: 'ss137/hourly-retry',
    summary: 'tries a failed call again after an hour',
    breaks: clauses('4.2.6.3'),
    alter: () => ({ retrySeconds: HOUR_SECONDS }),
  },
  {
    id: 'ss137/content-with-init',
    summary: 'takes a call for a success as soon as its session has started',
    breaks: clauses('4.2.6.3'),
    doubtful: true,
    alter: ({ begin }) => ({
      begin(session, init) {
        begin(session, init);
        if (!session.duty.leads) {
          session.duty.complete?.();
        }
      },
    }),
  },
];

export const ENTITY_DEFECTS: Ss137Defect[] = [
  ...inPosition('entity', DATABASE_DEFECTS),
  ...inPosition('onboard', CALL_DEFECTS),
];
