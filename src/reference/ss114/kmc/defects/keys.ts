/** Defects in the keys that the KMC makes, and in their dates. */

import { randomBytes } from 'node:crypto';
import { HOUR_MS } from '../../../../common/units.js';
import { invertBits } from '../../../../protocols/bytes.js';
import { identityOf, makeEtcsId } from '../../../../protocols/etcs-id.js';
import type { TransportKey } from '../../../../protocols/ss114/keys.js';
import { decodeDate, encodeDate, INFINITE } from '../../../../protocols/ss114/validity-period.js';
import {
  asTripleKey,
  DES_KEY_BYTES,
  TRIPLE_KEY_BYTES,
  withOddParity,
} from '../../../../protocols/triple-des.js';
import type { DefectOf } from '../../../alteration.js';
import type { DomainKey, KmcState, Rules } from '../types.js';

const LAST_DATE = '23311299';

function transportKeys(base: Rules, change: (key: TransportKey) => Partial<TransportKey>): Partial<Rules> {
  return {
    newTransportKey(kmc) {
      const key = base.newTransportKey(kmc);
      return { ...key, ...change(key) };
    },
  };
}

function authenticationKeys(
  base: Rules,
  change: (key: DomainKey, kmc: KmcState) => Partial<DomainKey>,
): Partial<Rules> {
  return {
    newKeys: (kmc, wanted) => base.newKeys(kmc, wanted).map((key) => ({ ...key, ...change(key, kmc) })),
  };
}

export const KEY_DEFECTS: DefectOf<Rules>[] = [
  {
    id: 'ss114/kmc-no-parity',
    summary: 'makes keys with a wrong parity bit',
    breaks: ['SS114-4.2.2.3'],
    alter: (base) => ({
      ...transportKeys(base, ({ ktrans2 }) => ({ ktrans2: invertBits(ktrans2, 0, 1) })),
      ...authenticationKeys(base, ({ kmac }) => ({ kmac: invertBits(kmac, 0, 1) })),
    }),
  },
  {
    id: 'ss114/kmc-single-des',
    summary: 'repeats one DES key three times in KTRANS2',
    breaks: ['SS114-4.2.4.2'],
    alter: (base) =>
      transportKeys(base, ({ ktrans2 }) => ({ ktrans2: asTripleKey(ktrans2.subarray(0, DES_KEY_BYTES)) })),
  },
  {
    id: 'ss114/kmc-one-transport-serial',
    summary: 'gives every transport key serial number 1',
    breaks: ['SS114-4.3.4.6'],
    alter: (base) => transportKeys(base, () => ({ serial: 1 })),
  },
  {
    id: 'ss114/kmc-ktrans1-only',
    summary: 'installs only the first half of a transport key',
    breaks: ['SS114-4.2.3.1'],
    alter: () => ({
      amend: (body) =>
        body.type === 'INSTALL_TRANSPORT_KEY'
          ? { ...body, ktrans: body.ktrans.subarray(0, TRIPLE_KEY_BYTES) }
          : body,
    }),
  },
  {
    id: 'ss114/kmc-two-des-keys',
    summary: 'makes authentication keys of 16 octets',
    breaks: ['SS114-4.2.3.2'],
    alter: (base) => authenticationKeys(base, ({ kmac }) => ({ kmac: kmac.subarray(DES_KEY_BYTES) })),
  },
  {
    id: 'ss114/kmc-serial-per-relation',
    summary: 'numbers the keys of each relation from 1',
    breaks: ['SS114-4.3.3.3', 'SS114-4.3.3.4', 'SS114-4.3.4.4'],
    alter: (base) =>
      authenticationKeys(base, ({ id, onboard, trackside }, { keys }) => {
        const earlier = keys.filter(
          (key) => key.onboard === onboard && key.trackside.join() === trackside.join(),
        );
        return { id: { ...id, serial: earlier.length + 1 } };
      }),
  },
  {
    id: 'ss114/kmc-serial-from-count',
    summary: 'numbers a key by how many it has, and so reuses the serial number of a withdrawn one',
    breaks: ['SS114-4.3.3.3'],
    alter: (base) =>
      authenticationKeys(base, ({ id }, { keys }) => ({ id: { ...id, serial: keys.length + 1 } })),
  },
  {
    id: 'ss114/kmc-issuer-without-type',
    summary: 'leaves the type octet of the issuer at 0',
    breaks: ['SS114-6.2.1.1'],
    alter: (base) =>
      authenticationKeys(base, ({ id }) => ({
        id: { ...id, issuer: makeEtcsId('riu', identityOf(id.issuer)) },
      })),
  },
  {
    id: 'ss114/kmc-keys-in-clear',
    summary: 'does not encrypt authentication keys',
    breaks: ['SS114-4.2.4.1'],
    alter: (base) => ({
      encrypt: (entry, key) => ({ ...base.encrypt(entry, key), encryptedKmac: entry.kmac }),
    }),
  },
  {
    id: 'ss114/kmc-encrypts-with-ktrans1',
    summary: 'encrypts with the wrong half of the transport key',
    breaks: ['SS114-4.3.3.8'],
    alter: (base) => ({ encrypt: (entry, key) => base.encrypt(entry, { ...key, ktrans2: key.ktrans1 }) }),
  },
  {
    id: 'ss114/kmc-new-triple-key-on-update',
    summary: 'changes the triple-key when it changes a period',
    breaks: ['SS114-5.8.1.2'],
    alter: (base) => ({
      admit: (others, key, isUpdate) =>
        base.admit(
          others,
          isUpdate ? { ...key, kmac: withOddParity(randomBytes(TRIPLE_KEY_BYTES)) } : key,
          isUpdate,
        ),
    }),
  },
  {
    id: 'ss114/kmc-binary-dates',
    summary: 'codes dates in binary and not in BCD',
    breaks: ['SS114-4.2.6.1'],
    alter: (base) => ({
      codeDate: (time, which) =>
        base.codeDate(time, which)?.replace(/\d\d/g, (pair) => Number(pair).toString(16).padStart(2, '0')),
    }),
  },
  {
    id: 'ss114/kmc-last-valid-hour',
    summary: 'codes the last valid hour as the end date',
    breaks: ['SS114-4.2.6.2'],
    alter: (base) => ({
      codeDate(time, which) {
        const date = base.codeDate(time, which);
        return which === 'end' && date !== undefined && date !== INFINITE
          ? encodeDate((decodeDate(date) ?? 0) - HOUR_MS)
          : date;
      },
    }),
  },
  {
    id: 'ss114/kmc-local-time',
    summary: "codes the operator's local time",
    breaks: ['SS114-4.2.6.3'],
    alter: (base) => ({
      codeDate: (time, which) => base.codeDate(time?.replace(/[+-]\d\d:\d\d$/, 'Z') ?? null, which),
    }),
  },
  {
    id: 'ss114/kmc-endless-as-2099',
    summary: 'codes a period without end as ending in 2099',
    breaks: ['SS114-4.2.6.4'],
    alter: (base) => ({
      codeDate: (time, which) => (time === null ? LAST_DATE : base.codeDate(time, which)),
    }),
  },
  {
    id: 'ss114/kmc-overlapping-keys',
    summary: 'does not compare a new key with the earlier ones',
    breaks: ['SS114-4.3.3.6'],
    alter: (base) => ({
      admit: (others, key, isUpdate) => (isUpdate ? base.admit(others, key, isUpdate) : [...others, key]),
    }),
  },
  {
    id: 'ss114/kmc-overlapping-update',
    summary: 'checks nothing when a key is changed',
    breaks: ['SS114-4.3.3.6', 'SS114-5.7.1.1', 'SS114-5.8.1.4'],
    alter: (base) => ({
      admit: (others, key, isUpdate) => (isUpdate ? [...others, key] : base.admit(others, key, isUpdate)),
    }),
  },
];
