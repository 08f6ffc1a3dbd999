/** Devices whose own certificate departs from Tables 16, 17 and 19, as the usual tools would issue it. */

import { newEcKey, pooledKey } from '../../../adapters/pki/keys.js';
import { DAY_MS } from '../../../common/units.js';
import { readDer, TAG } from '../../../protocols/der/read.js';
import * as der from '../../../protocols/der/write.js';
import { caName } from '../../../protocols/ss146/drafts.js';
import { DNS_NAME, ENCODE, type ExtensionDrafts } from '../../../protocols/x509/extensions.js';
import { encodeName } from '../../../protocols/x509/name.js';
import { OID } from '../../../protocols/x509/oids.js';
import { encodeAlgorithm, keyTypeOf } from '../../../protocols/x509/signature.js';
import type { Reissue, TlsDefect } from '../types.js';

const T17 = 'SS146-5.5.3.4.1/T17-';
const T19 = 'SS146-5.5.4.4/T19-';
const SHORT_RSA_BITS = 1024;
const LONG_SERIAL_BYTES = 32;

const SOME_OID = der.oid(OID.unassigned);
const SOME_NAME = der.text(DNS_NAME, 'pki.invalid');

/** Each with a value that is well formed. */
const FORBIDDEN: ExtensionDrafts = {
  certificatePolicies: { value: der.sequence(der.sequence(SOME_OID)) },
  policyMappings: { value: der.sequence(der.sequence(SOME_OID, SOME_OID)) },
  issuerAltName: { value: der.sequence(SOME_NAME) },
  subjectDirectoryAttributes: { value: der.sequence(der.sequence(SOME_OID, der.node(TAG.set, der.NULL))) },
  nameConstraints: { value: der.sequence(der.explicit(0, der.sequence(SOME_NAME))) },
  policyConstraints: { value: der.sequence() },
  inhibitAnyPolicy: { value: der.integer(0) },
  freshestCRL: ENCODE.cRLDistributionPoints('http://pki.invalid/delta.crl'),
  subjectInfoAccess: { value: der.sequence(der.sequence(SOME_OID, SOME_NAME)) },
};

function issued(
  id: string,
  summary: string,
  breaks: string[],
  reissue: Reissue,
  doubtful?: boolean,
): TlsDefect {
  return {
    id: `tls/${id}`,
    summary: `has a certificate ${summary}`,
    breaks,
    doubtful,
    alter: () => ({ reissue }),
  };
}

function extended(extensions: ExtensionDrafts): Reissue {
  return { change: (draft) => ({ extensions: { ...draft.extensions, ...extensions } }) };
}

export const CERTIFICATE_DEFECTS: TlsDefect[] = [
  issued(
    'own-version-1',
    'of X.509 v1, with no extensions',
    [
      'SS146-5.4.2.2',
      ...['version', 'authorityKeyIdentifier', 'subjectKeyIdentifier', 'keyUsage', 'basicConstraints'].map(
        (row) => T17 + row,
      ),
    ],
    { change: () => ({ version: 0, extensions: {} }) },
  ),
  issued(
    'own-stranger',
    'from a CA that no peer knows',
    ['SS146-5.4.2.2'],
    { change: () => ({ issuer: caName('Factory CA') }) },
    true,
  ),
  issued('own-leaf-only', 'that it sends without its CA', ['SS146-5.4.2.2'], { omitsCas: true }, true),
  issued('own-sha512', 'that is signed with SHA-512', ['SS146-5.5.3.4.1/T16-signatureAlgorithm'], {
    change: ({ signer }) => ({
      algorithm: keyTypeOf(signer) === 'ec' ? 'ecdsa-with-SHA512' : 'sha512WithRSAEncryption',
    }),
  }),
  issued('own-two-algorithms', 'that names two signature algorithms', [`${T17}signature`], {
    change: () => ({ claimedInside: encodeAlgorithm('ecdsa-with-SHA384') }),
  }),
  issued('own-long-serial', 'with a whole hash as its serial number', [`${T17}serialNumber`], {
    change: () => ({ serialNumber: Buffer.alloc(LONG_SERIAL_BYTES, 1) }),
  }),
  issued('own-no-issuer', 'with an empty issuer', [`${T17}issuer`], {
    change: () => ({ issuer: der.sequence() }),
  }),
  issued('own-generalized-time', 'that has its dates as GeneralizedTime', [`${T17}validity`], {
    change: () => ({ notAfter: der.generalizedTime(Date.now() + DAY_MS) }),
  }),
  issued('own-secp384r1', 'with a key on secp384r1', [`${T17}subjectPublicKeyInfo`], {
    key: () => newEcKey('secp384r1'),
  }),
  issued('own-short-rsa', 'with an RSA key of 1024 bits', ['SS146-5.5.2.3.7'], {
    key: () => pooledKey('rsa', 'weak', SHORT_RSA_BITS),
  }),
  issued('own-unique-id', 'with a subjectUniqueID', [`${T17}uniqueIds`], {
    change: () => ({ subjectUniqueId: Buffer.of(1) }),
  }),
  issued('own-encipherment', 'whose keyUsage does not fit its key', [`${T17}keyUsage`], {
    change: ({ extensions, signer }) => {
      const keyUsage =
        keyTypeOf(signer) === 'ec'
          ? ENCODE.keyUsage('digitalSignature', 'keyEncipherment')
          : ENCODE.keyUsage('digitalSignature');
      return { extensions: { ...extensions, keyUsage } };
    },
  }),
  issued(
    'own-other-dns-name',
    'for another DNS name',
    [`${T17}subjectAltName`],
    extended({ subjectAltName: ENCODE.subjectAltName('localhost') }),
  ),
  issued(
    'own-other-purpose',
    'for code signing',
    [`${T17}extKeyUsage`],
    extended({ extKeyUsage: ENCODE.extKeyUsage('codeSigning') }),
    true,
  ),
  issued(
    'own-no-crl',
    'that names no CRL',
    [`${T17}cRLDistributionPoints`],
    extended({ cRLDistributionPoints: undefined }),
  ),
  issued(
    'own-both-pointers',
    'that names an OCSP responder although its application uses CRLs',
    [`${T17}authorityInfoAccess`],
    extended({ authorityInfoAccess: ENCODE.authorityInfoAccess('http://pki.invalid/ocsp') }),
    true,
  ),
  issued(
    'own-forbidden-extensions',
    'with the extensions that the profile rules out',
    Object.keys(FORBIDDEN).map((name) => T17 + name),
    extended(FORBIDDEN),
  ),
  issued('own-name-reversed', 'whose name has the attributes in reverse', [`${T19}order`], {
    change: ({ subject }) => ({
      subject: der.sequence(
        ...readDer(subject)
          .children.map(({ bytes }) => bytes)
          .toReversed(),
      ),
    }),
  }),
  issued(
    'own-office-name',
    'whose name is that of an office computer',
    ['C', 'O', 'OU', 'CN', 'serialNumber'].map((row) => T19 + row),
    {
      change: () => ({
        subject: encodeName({
          C: 'de',
          O: 'Example Rail',
          OU: 'IT',
          CN: 'host.invalid',
          serialNumber: 'A-17',
        }),
      }),
    },
  ),
];
