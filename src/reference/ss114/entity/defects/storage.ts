/** Defects in how a key is stored. */
import { HOUR_MS } from '../../../../common/units.js';
import { formatKeyId, type KeyEntry } from '../../../../protocols/ss114/keys.js';
import type { KeyStructure } from '../../../../protocols/ss114/messages.js';
import { decodeDate, encodeDate, INFINITE } from '../../../../protocols/ss114/validity-period.js';
import { decryptEcb, withOddParity } from '../../../../protocols/triple-des.js';
import type { Job, Rules } from '../types.js';
import type { EntityDefect } from './helpers.js';

const LOWER_16_BITS = 0xffff;
const STORED_PEERS = 16;
const LAST_DATE_OF_KDC = '00010130';

function storing(base: Rules, change: (job: Job, key: KeyStructure) => Partial<KeyEntry>): Partial<Rules> {
  return { entryFrom: (job, key) => ({ ...base.entryFrom(job, key), ...change(job, key) }) };
}

/** The parity is repaired, so that the entity does not notice. */
function decryptingWith(base: Rules, keyOf: (job: Job) => Buffer | undefined): Partial<Rules> {
  return storing(base, (job, key) => {
    const wrongKey = keyOf(job);
    return wrongKey ? { kmac: withOddParity(decryptEcb(wrongKey, key.encryptedKmac)) } : {};
  });
}

/** Of the keys that have the same trait, only the one that was stored last stays. */
function keepingNewest(traitOf: (entry: KeyEntry) => string): Partial<Rules> {
  return {
    afterRequest({ entity }) {
      const newest = new Map(
        [...entity.keys].map(([slot, entry]) => [traitOf(entry), [slot, entry] as const]),
      );
      entity.keys = new Map(newest.values());
    },
  };
}

function oneHourEarlier(date: string): string {
  return date === INFINITE ? date : encodeDate((decodeDate(date) ?? 0) - HOUR_MS);
}

export const STORAGE_DEFECTS: EntityDefect[] = [
  {
    id: 'ss114/ignores-issuer',
    summary: 'finds a key by its serial number alone',
    breaks: ['SS114-4.3.4.5'],
    alter: () => ({ slotOf: ({ serial }) => String(serial) }),
  },
  {
    id: 'ss114/same-serial-overwrites',
    summary: "lets a key take the place of another issuer's key with the same serial number",
    breaks: ['SS114-4.3.4.5'],
    alter: () => keepingNewest(({ id }) => String(id.serial)),
  },
  {
    id: 'ss114/short-serial',
    summary: 'keeps only the lower 16 bits of a serial number',
    breaks: ['SS114-4.3.4.5'],
    alter: () => ({ slotOf: (id) => formatKeyId({ ...id, serial: id.serial & LOWER_16_BITS }) }),
  },
  {
    id: 'ss114/deletes-first-match',
    summary: 'deletes the first key with the right serial number, whoever issued it',
    breaks: ['SS114-4.3.4.5'],
    alter: (base) => ({
      DELETE_KEY(job, body) {
        const first = [...job.entity.keys.values()].find(({ id }) => id.serial === body.id.serial);
        return base.DELETE_KEY(job, { ...body, id: first?.id ?? body.id });
      },
    }),
  },
  {
    id: 'ss114/decrypts-with-ktrans1',
    summary: 'decrypts keys with the wrong half of the transport key',
    breaks: ['SS114-4.2.4.1', 'SS114-4.2.4.2', 'SS114-4.3.3.8'],
    alter: (base) => decryptingWith(base, ({ entity }) => entity.transportKey?.ktrans1),
  },
  {
    id: 'ss114/stale-ktrans2',
    summary: 'goes on decrypting with the transport key that was replaced',
    breaks: ['SS114-4.3.3.8'],
    alter: (base) => decryptingWith(base, ({ entity }) => entity.formerTransportKey?.ktrans2),
  },
  {
    id: 'ss114/local-time',
    summary: 'takes the dates of a key as Central European Time',
    breaks: ['SS114-4.2.6.3'],
    alter: (base) =>
      storing(base, (_, { validity }) => ({
        validity: { begin: oneHourEarlier(validity.begin), end: oneHourEarlier(validity.end) },
      })),
  },
  {
    id: 'ss114/peers-cut-short',
    summary: 'stores the first 16 peers of a key and drops the rest',
    breaks: ['SS114-4.3.4.9'],
    alter: (base) => storing(base, (_, { peers }) => ({ peers: peers.slice(0, STORED_PEERS) })),
  },
  {
    id: 'ss114/kdc-caps-validity',
    summary: 'as a KDC, gives a key without end an end date',
    breaks: ['SS114-4.4.1.7'],
    alter: (base) =>
      storing(base, ({ entity }, { validity }) =>
        entity.behindKdc && validity.end === INFINITE
          ? { validity: { ...validity, end: LAST_DATE_OF_KDC } }
          : {},
      ),
  },
  {
    id: 'ss114/purges-expired-keys',
    summary: 'deletes keys that have expired',
    breaks: ['SS114-5.6.1.3'],
    alter: () => ({
      afterRequest({ entity }) {
        entity.keys = new Map(
          [...entity.keys].filter(([, { validity }]) => (decodeDate(validity.end) ?? 0) > Date.now()),
        );
      },
    }),
  },
  {
    id: 'ss114/successor-evicts-key',
    summary: 'drops a key when another one arrives for the same peers',
    breaks: ['SS114-4.3.4.8', 'SS114-5.6.1.3'],
    alter: () => keepingNewest(({ peers }) => peers.join()),
  },
  {
    id: 'ss114/keys-in-memory-only',
    summary: 'forgets its authentication keys when the medium is taken away',
    breaks: ['SS114-5.6.1.3'],
    alter: () => ({
      afterVisit(entity) {
        entity.keys.clear();
      },
    }),
  },
];
