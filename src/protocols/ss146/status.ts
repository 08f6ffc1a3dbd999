/** What the test PKI says about the certificates of a CA: its CRL, and its OCSP answers. */
import { DAY_MS } from '../../common/units.js';
import { readDer } from '../der/read.js';
import { decodePublicKey } from '../x509/certificate.js';
import { type CrlDraft, encodeCrl } from '../x509/crl.js';
import { publicKeyInfoOf } from '../x509/issue.js';
import type { CertId, CertStatus, IssuerParts, OcspResponseDraft } from '../x509/ocsp.js';
import { type Authority, REVOKED_SERIAL, UNKNOWN_SERIAL } from './drafts.js';

/** As 5.9.3.4 recommends. */
const CRL_VALID_DAYS = 30;
const CLOCK_ALLOWANCE_MS = 3_600_000;

/** RFC 2585 4.2 and RFC 6960 C */
export const CRL_CONTENT_TYPE = 'application/pkix-crl';
export const OCSP_CONTENT_TYPES = {
  request: 'application/ocsp-request',
  response: 'application/ocsp-response',
} as const;

export function crlDraftOf(
  { name, keyId, key }: Authority,
  nowMs: number,
  validDays = CRL_VALID_DAYS,
): CrlDraft {
  return {
    issuer: name,
    issuerKeyId: keyId,
    signer: key,
    thisUpdateMs: nowMs - CLOCK_ALLOWANCE_MS,
    nextUpdateMs: nowMs + validDays * DAY_MS,
    revokedSerials: [REVOKED_SERIAL],
  };
}

export function crlOf(authority: Authority, nowMs: number, validDays?: number): Buffer {
  return encodeCrl(crlDraftOf(authority, nowMs, validDays));
}

export function issuerPartsOfAuthority({ name, key }: Authority): IssuerParts {
  return { name, key: decodePublicKey(readDer(publicKeyInfoOf(key))).key };
}

function statusOf(serialNumber: Buffer): CertStatus {
  if (serialNumber.equals(REVOKED_SERIAL)) {
    return 'revoked';
  }
  return serialNumber.equals(UNKNOWN_SERIAL) ? 'unknown' : 'good';
}

/** The CA signs its responses itself. */
export function ocspDraftOf(
  authority: Authority,
  certIds: readonly CertId[],
  nowMs: number,
  extensions: Buffer[] = [],
): OcspResponseDraft {
  const statuses = certIds.map(({ node, serialNumber }) => ({
    certId: node.bytes,
    status: statusOf(serialNumber),
  }));
  return { responder: authority, nowMs, statuses, extensions };
}
