/** A CRL, field by field (SUBSET-146 5.6.3.2.1, by RFC 5280 5.1 and 5.2). */
import { DAY_MS } from '../../common/units.js';
import { DerError, type DerNode, TAG } from '../der/read.js';
import { timeMsOf } from '../der/values.js';
import { CRL_V2, type Crl } from '../x509/crl.js';
import { authorityKeyIdOf, findExtension, subjectKeyIdOf } from '../x509/extensions.js';
import { sameName } from '../x509/name.js';
import { isSignedBy } from '../x509/signature.js';
import { CLOCK_TOLERANCE_MS, type StatusContext } from './check-ocsp.js';
import { type Row, tableOf } from './row.js';

const table = tableOf<Crl, StatusContext>('SS146-5.6.3.2.1/RFC5280');
const IN_EXTENSIONS = { fields: ['crlExtensions'] };

const ISSUING_DISTRIBUTION_POINT = ['issuingDistributionPoint', '2.5.29.28'];
const END_OF_UTC_TIME_MS = Date.UTC(2050, 0);

/** RFC 5280 5.1.2.4 to 5.1.2.6: UTCTime before 2050, and GeneralizedTime from then on. */
const hasDueType = (time: DerNode): boolean =>
  (time.tag === TAG.utcTime) === timeMsOf(time) < END_OF_UTC_TIME_MS;

/** For a field that may be one of many. Throws `DerError`, which names the place. */
function requireDueType(name: string, times: readonly DerNode[]): true {
  const odd = times.find((time) => !hasDueType(time));
  if (odd) {
    throw new DerError(`a ${name} before 2050 in GeneralizedTime`, odd.offset);
  }
  return true;
}

/** One that is older may only have had nothing to add (5.7.1.5). */
const judgeThisUpdate: Row<Crl, StatusContext>['judge'] = (
  { outline, thisUpdateMs },
  { receivedAtMs = thisUpdateMs },
) =>
  hasDueType(outline.get('thisUpdate')) &&
  thisUpdateMs < receivedAtMs + CLOCK_TOLERANCE_MS &&
  (thisUpdateMs > receivedAtMs - DAY_MS - CLOCK_TOLERANCE_MS || 'warn');

export const CRL_ROWS: readonly Row<Crl, StatusContext>[] = [
  table.row(
    'version',
    'version 1, which is X.509 v2',
    ({ outline }) => outline.meaningOf('version') === String(CRL_V2),
  ),
  table.row(
    'signature',
    'the same algorithm in signature and in signatureAlgorithm',
    ({ outline, signatureAlgorithm }) => outline.get('signature').bytes.equals(signatureAlgorithm.node.bytes),
    {
      fields: ['signature', 'signatureAlgorithm'],
    },
  ),
  table.row(
    'issuer',
    'its CA as its issuer',
    ({ issuer }, { issuers }) =>
      issuers?.some(({ subject }) => sameName(subject, issuer)) ?? issuer.attributes.length > 0,
  ),
  table.row('thisUpdate', 'a thisUpdate in UTCTime, within the last 24 hours', judgeThisUpdate, {
    reading: 'crl/publication',
  }),
  table.row(
    'nextUpdate',
    'a nextUpdate that has not passed, in UTCTime before 2050',
    ({ outline, thisUpdateMs, nextUpdateMs = 0 }, { receivedAtMs = thisUpdateMs }) =>
      nextUpdateMs >= receivedAtMs && requireDueType('nextUpdate', outline.all('nextUpdate')),
  ),
  table.row(
    'revokedCertificates',
    'no empty list of revokedCertificates',
    ({ outline }) => outline.has('entry') || !outline.has('revokedCertificates'),
  ),
  table.row('revocationDate', 'each revocationDate in UTCTime before 2050', ({ outline }) =>
    outline.has('entry') ? requireDueType('revocationDate', outline.all('revocationDate')) : undefined,
  ),
  table.row(
    'authorityKeyIdentifier',
    'the authorityKeyIdentifier of its signer',
    (crl, { issuers }) => {
      const [given, signer] = [
        authorityKeyIdOf(crl),
        issuers?.find(({ publicKey }) => isSignedBy(crl, publicKey.node)),
      ];
      return given !== undefined && (signer && subjectKeyIdOf(signer))?.equals(given) !== false;
    },
    IN_EXTENSIONS,
  ),
  table.row(
    'cRLNumber',
    'a cRLNumber that is not critical',
    (crl) => findExtension(crl, 'cRLNumber')?.critical === false,
    IN_EXTENSIONS,
  ),
  table.row('crlExtensions', 'no critical extension but issuingDistributionPoint', ({ extensions }) =>
    extensions.every(({ critical, name }) => !critical || ISSUING_DISTRIBUTION_POINT.includes(name)),
  ),
  table.row('signatureValue', 'the signature of its CA', (crl, { issuers }) =>
    issuers?.some(({ publicKey }) => isSignedBy(crl, publicKey.node)),
  ),
];
