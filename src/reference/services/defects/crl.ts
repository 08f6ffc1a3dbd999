/** Defects of a device that uses CRLs, and of a PKI that publishes one. */
import { DAY_MS } from '../../../common/units.js';
import * as der from '../../../protocols/der/write.js';
import { caName } from '../../../protocols/ss146/drafts.js';
import type { CrlDraft } from '../../../protocols/x509/crl.js';
import { ENCODE, encodeExtensions } from '../../../protocols/x509/extensions.js';
import { toPem } from '../../../protocols/x509/pem.js';
import { encodeAlgorithm, isSignedBy } from '../../../protocols/x509/signature.js';
import { inPosition } from '../../alteration.js';
import type { ServiceDefect } from '../types.js';
import { idOfRow } from './helpers.js';

const WEEK_SECONDS = 604_800;
const CHECKS = 'SS146-5.6.2.2.1';
const TIME_OUT = 'SS146-5.9.3.3/crl-time-out';

function publishing(
  row: string,
  summary: string,
  change: (draft: CrlDraft) => Partial<CrlDraft>,
): ServiceDefect {
  return {
    id: `crl/${idOfRow(row)}`,
    summary,
    breaks: [`SS146-5.6.3.2.1/RFC5280-${row}`],
    alter: () => ({ amendCrl: change }),
  };
}

const OF_CLIENT: ServiceDefect[] = [
  {
    id: 'crl/never-fetches',
    summary: 'looks at no CRL',
    breaks: [CHECKS, 'SS146-5.6.3.2.2'],
    alter: () => ({ asksStatusOf: () => [] }),
  },
  {
    id: 'crl/any-signature',
    summary: 'does not verify a CRL',
    breaks: [CHECKS],
    alter: () => ({ takesCrl: () => true }),
  },
  {
    id: 'crl/takes-older',
    summary: 'goes back to an older CRL',
    breaks: [CHECKS],
    doubtful: true,
    alter: () => ({ takesCrl: (crl, issuer) => isSignedBy(crl, issuer.publicKey.node) }),
  },
  {
    id: 'crl/weekly',
    summary: 'fetches a CRL once a week',
    breaks: ['SS146-5.6.2.2.4'],
    alter: () => ({ crlRefreshSeconds: WEEK_SECONDS }),
  },
  {
    id: 'crl/stale-means-none',
    summary: 'ignores a CRL that is out of date, and accepts everyone',
    breaks: [CHECKS],
    alter: () => ({ onStaleCrl: 'accepts-all' }),
  },
  {
    id: 'crl/stale-stops-all',
    summary: 'refuses everyone while its CRL is out of date',
    breaks: [TIME_OUT],
    doubtful: true,
    alter: () => ({ onStaleCrl: 'refuses-all' }),
  },
  {
    id: 'crl/no-alarm',
    summary: 'logs nothing about a CRL that is out of date',
    breaks: [TIME_OUT],
    doubtful: true,
    alter: ({ entryFor }) => ({
      entryFor: (event, usual) => (event.isAlarm === true ? undefined : entryFor(event, usual)),
    }),
  },
];

const OF_PUBLISHER: ServiceDefect[] = [
  publishing('version', 'publishes a CRL of X.509 v1', () => ({ changes: { version: undefined } })),
  publishing('signature', 'names another algorithm inside', () => ({
    changes: { signature: encodeAlgorithm('ecdsa-with-SHA512') },
  })),
  publishing('issuer', 'names another issuer', () => ({ issuer: caName('Another CA') })),
  publishing('thisUpdate', 'dates its CRL a day ahead', ({ thisUpdateMs }) => ({
    thisUpdateMs: thisUpdateMs + DAY_MS,
  })),
  publishing('nextUpdate', 'leaves nextUpdate out', () => ({ changes: { nextUpdate: undefined } })),
  {
    ...publishing('nextUpdate', 'writes nextUpdate in GeneralizedTime', ({ nextUpdateMs }) => ({
      changes: { nextUpdate: der.generalizedTime(nextUpdateMs) },
    })),
    id: 'crl/generalized-next-update',
  },
  publishing(
    'revocationDate',
    'writes each revocationDate in GeneralizedTime',
    ({ revokedSerials, thisUpdateMs }) => {
      const entries = revokedSerials.map((serial) =>
        der.sequence(der.integer(serial), der.generalizedTime(thisUpdateMs)),
      );
      return entries.length > 0 ? { changes: { revokedCertificates: der.sequence(...entries) } } : {};
    },
  ),
  publishing('revokedCertificates', 'sends an empty list', () => ({
    changes: { revokedCertificates: der.sequence() },
  })),
  publishing('authorityKeyIdentifier', 'leaves the authorityKeyIdentifier out', () => ({
    changes: { crlExtensions: der.sequence(...encodeExtensions({ cRLNumber: { value: der.integer(1) } })) },
  })),
  publishing('cRLNumber', 'leaves the cRLNumber out', ({ issuerKeyId }) => ({
    changes: {
      crlExtensions: der.sequence(
        ...encodeExtensions({ authorityKeyIdentifier: ENCODE.authorityKeyIdentifier(issuerKeyId) }),
      ),
    },
  })),
  publishing('crlExtensions', 'has a critical extension of its own', ({ issuerKeyId }) => ({
    changes: {
      crlExtensions: der.sequence(
        ...encodeExtensions({
          authorityKeyIdentifier: ENCODE.authorityKeyIdentifier(issuerKeyId),
          cRLNumber: { value: der.integer(1) },
          unassigned: { critical: true, value: der.NULL },
        }),
      ),
    },
  })),
  publishing('signatureValue', 'sends a signature that is none', () => ({
    changes: { signatureValue: der.bitString(Buffer.from('1234')) },
  })),
  {
    id: 'crl/in-pem',
    summary: 'publishes its CRL in PEM',
    breaks: ['SS146-5.6.2.2.2', 'SS146-5.6.3.1.1'],
    alter: ({ frameCrl }) => ({ frameCrl: (bytes) => frameCrl(Buffer.from(toPem('X509 CRL', bytes))) }),
  },
  {
    id: 'crl/as-text',
    summary: 'serves its CRL as text/plain',
    breaks: ['SS146-5.6.3.2.2'],
    doubtful: true,
    alter: () => ({ frameCrl: (body) => ({ type: 'text/plain', body }) }),
  },
  {
    id: 'crl/lists-everyone',
    summary: 'lists every certificate that it has issued',
    breaks: ['SS146-5.6.2.2.2'],
    alter: () => ({ amendCrl: (_draft, revokedSerials) => ({ revokedSerials }) }),
  },
  {
    id: 'crl/daily-only',
    summary: 'lists a revocation with its next daily CRL',
    breaks: ['SS146-5.6.2.2.3'],
    doubtful: true,
    alter: () => ({ publishes: 'daily' }),
  },
  {
    id: 'crl/never-updates',
    summary: 'goes on serving its first CRL',
    breaks: ['SS146-5.7.1.5'],
    alter: () => ({ publishes: 'never' }),
  },
];

export const CRL_DEFECTS: ServiceDefect[] = [
  ...inPosition('client', OF_CLIENT),
  ...inPosition('pki', OF_PUBLISHER),
];
