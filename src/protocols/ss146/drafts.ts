/** Drafts of certificates that follow the profile. A test changes one thing in a draft before it is signed. */

import { createHash, type KeyObject, randomBytes } from 'node:crypto';
import { DAY_MS } from '../../common/units.js';
import * as der from '../der/write.js';
import { type EtcsId, typeOfEtcsId } from '../etcs-id.js';
import { type PublicKeyInfo, X509_V3 } from '../x509/certificate.js';
import { ENCODE, type ExtensionDrafts } from '../x509/extensions.js';
import { type CertificateDraft, encodeCertificate, keyIdOf, publicKeyInfoOf } from '../x509/issue.js';
import { encodeName } from '../x509/name.js';
import { keyTypeOf, PROFILE_ALGORITHMS } from '../x509/signature.js';
import { distinguishedNameOf, fqdnOf, isOnboard, TEST_ORGANISATION } from './names.js';

const SERIAL_BYTES = 12;
/** Makes a serial number positive and of full length. */
const SERIAL_PREFIX = Buffer.of(0x11);

/** Every CRL lists this serial number from the start, so that a device's cached copy is never behind. */
export const REVOKED_SERIAL: Buffer = Buffer.from('7e0ced', 'hex');
/** The responder answers "unknown" for this one. */
export const UNKNOWN_SERIAL: Buffer = Buffer.from('7e0404', 'hex');

/** A CA that can sign. */
export interface Authority {
  name: Buffer;
  keyId: Buffer;
  key: KeyObject;
  certificate: Buffer;
  /** What is sent after a certificate that it has issued: its own and those above, but no root. */
  chain: Buffer[];
}

export interface Issuing {
  issuer: Pick<Authority, 'name' | 'keyId' | 'key'>;
  nowMs: number;
  validDays: number;
  /** Where the status of the certificate can be had. */
  status?: { source: 'ocsp' | 'crl'; origin: string };
}

/** Differs for every name and key. */
export function crlPathOf({ name, keyId }: Pick<Authority, 'name' | 'keyId'>): string {
  return `/crl/${createHash('sha1').update(name).update(keyId).digest('hex')}.crl`;
}

export const OCSP_PATH = '/ocsp';
export const CMP_PATH = '/cmp';

function statusPointer({ issuer, status }: Issuing): ExtensionDrafts {
  if (!status) {
    return {};
  }
  return status.source === 'ocsp'
    ? { authorityInfoAccess: ENCODE.authorityInfoAccess(status.origin + OCSP_PATH) }
    : { cRLDistributionPoints: ENCODE.cRLDistributionPoints(status.origin + crlPathOf(issuer)) };
}

function draftOf(
  subject: Buffer,
  publicKey: Buffer,
  issuing: Issuing,
  extensions: ExtensionDrafts,
): CertificateDraft {
  const { issuer, nowMs, validDays } = issuing;
  return {
    version: X509_V3,
    serialNumber: Buffer.concat([SERIAL_PREFIX, randomBytes(SERIAL_BYTES)]),
    issuer: issuer.name,
    // A device whose clock is a little behind must not refuse it.
    notBefore: der.time(nowMs - DAY_MS),
    notAfter: der.time(nowMs + validDays * DAY_MS),
    subject,
    publicKey,
    extensions: {
      authorityKeyIdentifier: ENCODE.authorityKeyIdentifier(issuer.keyId),
      subjectKeyIdentifier: ENCODE.subjectKeyIdentifier(keyIdOf(publicKey)),
      ...extensions,
      ...statusPointer(issuing),
    },
    signer: issuer.key,
    algorithm: PROFILE_ALGORITHMS[keyTypeOf(issuer.key)],
  };
}

/** `key` is the user's private key, or what it has sent. `alsoAs` is for one that takes the other side of TLS than is usual for its type. */
export function userDraft(
  id: EtcsId,
  key: KeyObject | PublicKeyInfo,
  issuing: Issuing,
  alsoAs?: 'client' | 'server',
): CertificateDraft {
  const isClient = isOnboard(id) || typeOfEtcsId(id) === 'kmc' || alsoAs === 'client';
  const isServer = !isOnboard(id) || alsoAs === 'server';
  const [publicKey, isRsa] =
    'node' in key
      ? [key.node.bytes, key.algorithm.name === 'rsaEncryption']
      : [publicKeyInfoOf(key), keyTypeOf(key) === 'rsa'];
  return draftOf(encodeName(distinguishedNameOf(id)), publicKey, issuing, {
    keyUsage: isRsa
      ? ENCODE.keyUsage('digitalSignature', 'keyEncipherment')
      : ENCODE.keyUsage('digitalSignature'),
    subjectAltName: ENCODE.subjectAltName(fqdnOf(id)),
    basicConstraints: ENCODE.basicConstraints({ isCa: false }),
    extKeyUsage: ENCODE.extKeyUsage(
      ...(isServer ? (['serverAuth'] as const) : []),
      ...(isClient ? (['clientAuth'] as const) : []),
    ),
  });
}

/** Several CAs share a pooled key, and some stacks know a CA by this identifier alone. So the name goes into it too. */
function caKeyIdOf(name: Buffer, key: KeyObject): Buffer {
  return createHash('sha1').update(name).update(publicKeyInfoOf(key)).digest();
}

export function caName(commonName: string): Buffer {
  return encodeName({ ...TEST_ORGANISATION, CN: commonName });
}

/** It may also sign OCSP responses. */
export function caDraft(name: Buffer, key: KeyObject, issuing: Issuing): CertificateDraft {
  return draftOf(name, publicKeyInfoOf(key), issuing, {
    subjectKeyIdentifier: ENCODE.subjectKeyIdentifier(caKeyIdOf(name, key)),
    keyUsage: ENCODE.keyUsage('digitalSignature', 'keyCertSign', 'cRLSign'),
    basicConstraints: ENCODE.basicConstraints({ isCa: true }),
  });
}

/** RFC 6960 4.2.2.2: a responder that signs for the CA which issues it. */
export function responderDraft(name: Buffer, key: KeyObject, issuing: Issuing): CertificateDraft {
  return draftOf(
    name,
    publicKeyInfoOf(key),
    { ...issuing, status: undefined },
    {
      keyUsage: ENCODE.keyUsage('digitalSignature'),
      basicConstraints: ENCODE.basicConstraints({ isCa: false }),
      extKeyUsage: ENCODE.extKeyUsage('OCSPSigning'),
      'id-pkix-ocsp-nocheck': { value: der.NULL },
    },
  );
}

/** For a key that signs something else than certificates. */
export function signerDraft(name: Buffer, key: KeyObject, issuing: Issuing): CertificateDraft {
  return draftOf(name, publicKeyInfoOf(key), issuing, {
    keyUsage: ENCODE.keyUsage('digitalSignature'),
    basicConstraints: ENCODE.basicConstraints({ isCa: false }),
  });
}

/** For a TLS server outside ETCS, which is known by host names and IPv4 addresses. */
export function serverDraft(hosts: readonly string[], key: KeyObject, issuing: Issuing): CertificateDraft {
  const draft = signerDraft(caName(hosts[0] ?? ''), key, issuing);
  const extensions = { extKeyUsage: ENCODE.extKeyUsage('serverAuth'), subjectAltName: ENCODE.hosts(hosts) };
  return { ...draft, extensions: { ...draft.extensions, ...extensions } };
}

/** Signs the draft of a CA. Without `above`, it is a root. */
export function authorityFrom(
  draft: CertificateDraft,
  key: KeyObject,
  above?: Pick<Authority, 'chain'>,
): Authority {
  const certificate = encodeCertificate(draft);
  return {
    name: draft.subject,
    keyId: caKeyIdOf(draft.subject, key),
    key,
    certificate,
    chain: above ? [certificate, ...above.chain] : [],
  };
}

export function newRoot(name: Buffer, key: KeyObject, issuing: Omit<Issuing, 'issuer'>): Authority {
  const issuer = { name, key, keyId: caKeyIdOf(name, key) };
  return authorityFrom(caDraft(name, key, { ...issuing, issuer }), key);
}
