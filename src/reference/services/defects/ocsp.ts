/** Defects of an OCSP client, and of a responder. */
import { DAY_MS } from '../../../common/units.js';
import { invertBits } from '../../../protocols/bytes.js';
import { TAG } from '../../../protocols/der/read.js';
import type { Values } from '../../../protocols/der/shape.js';
import * as der from '../../../protocols/der/write.js';
import { caName } from '../../../protocols/ss146/drafts.js';
import { DNS_NAME, encodeExtensions } from '../../../protocols/x509/extensions.js';
import {
  encodeCertId,
  encodeOcspError,
  encodeOcspRequest,
  issuerPartsOf,
  type OcspResponseDraft,
  RESPONSE_STATUS,
} from '../../../protocols/x509/ocsp.js';
import { OID } from '../../../protocols/x509/oids.js';
import { encodeAlgorithm, isSignedBy } from '../../../protocols/x509/signature.js';
import { inPosition } from '../../alteration.js';
import type { ServiceDefect } from '../types.js';
import type { Link } from '../user/types.js';
import { idOfRow } from './helpers.js';

const NONCE = der.sequence(
  ...encodeExtensions({ 'id-pkix-ocsp-nonce': { value: der.octetString(Buffer.from('0123456789abcdef')) } }),
);
const SOME_BITS = der.bitString(Buffer.from('1234'));
const tomorrow = (): Buffer => der.generalizedTime(Date.now() + DAY_MS);
const certIdOf = ({ certificate, issuer }: Link, hash?: 'sha256'): Buffer =>
  encodeCertId(issuerPartsOf(issuer), certificate.serialNumber.content, hash);

function asking(row: string, summary: string, changes: (link: Link) => Values): ServiceDefect {
  return {
    id: `ocsp/${idOfRow(row)}`,
    summary,
    breaks: [`SS146-5.6.3.3.10.1/${row}`],
    alter: ({ ocspRequestFor }) => ({
      ocspRequestFor: (link) => ({
        ...ocspRequestFor(link),
        body: encodeOcspRequest(certIdOf(link), changes(link)),
      }),
      acceptsStatus: (status) => status !== 'revoked',
    }),
  };
}

function answering(
  row: string,
  summary: string,
  change: (draft: OcspResponseDraft) => Partial<OcspResponseDraft>,
): ServiceDefect {
  return {
    id: `ocsp/${idOfRow(row)}`,
    summary,
    breaks: [`SS146-5.6.3.3.11.1/${row}`],
    alter: () => ({ amendOcsp: change }),
  };
}

const failsOpen = { acceptsStatus: (status: string): boolean => status !== 'revoked' };

const OF_CLIENT: ServiceDefect[] = [
  asking('T20-optionalSignature', 'signs its requests', () => ({
    optionalSignature: der.sequence(encodeAlgorithm('sha384WithRSAEncryption'), SOME_BITS),
  })),
  asking('T21-version', 'writes the default version out', () => ({ version: der.integer(0) })),
  asking('T21-requestorName', 'names itself', () => ({ requestorName: der.text(DNS_NAME, 'unit.invalid') })),
  asking('T21-requestList', 'sends an empty list, and goes on without an answer', () => ({
    requestList: der.sequence(),
  })),
  asking('T21-requestExtensions', 'sends a nonce', () => ({ requestExtensions: NONCE })),
  asking('T22-singleRequestExtensions', 'sends a nonce with each certificate', () => ({
    singleRequestExtensions: NONCE,
  })),
  asking('T23-hashAlgorithm', 'hashes with SHA-256', (link) => ({ reqCert: certIdOf(link, 'sha256') })),
  asking(
    'T23-issuerHashes',
    "hashes the peer's name and key, and goes on without an answer",
    ({ certificate }) => ({ reqCert: certIdOf({ certificate, issuer: certificate }) }),
  ),
  {
    id: 'ocsp/request-as-octet-stream',
    summary: 'sends its requests as application/octet-stream',
    breaks: ['SS146-5.6.3.3.2'],
    alter: ({ ocspRequestFor }) => ({
      ocspRequestFor: (link) => ({ ...ocspRequestFor(link), type: 'application/octet-stream' }),
    }),
  },
  {
    id: 'ocsp/bare-cert-id',
    summary: 'sends a CertID without the request around it, and goes on without an answer',
    breaks: ['SS146-5.6.3.3.6'],
    alter: ({ ocspRequestFor }) => ({
      ...failsOpen,
      ocspRequestFor: (link) => ({ ...ocspRequestFor(link), body: certIdOf(link) }),
    }),
  },
  {
    id: 'ocsp/never-asks',
    summary: 'asks for no status',
    breaks: ['SS146-5.6.1.1', 'SS146-5.6.2.3.1', 'SS146-5.6.3.3.3'],
    alter: () => ({ asksStatusOf: () => [] }),
  },
  {
    id: 'ocsp/leaf-only',
    summary: "asks only about its peer's own certificate",
    breaks: ['SS146-5.6.3.3.8'],
    alter: () => ({ asksStatusOf: ({ links }) => links.slice(0, 1) }),
  },
  {
    id: 'ocsp/fails-open',
    summary: 'accepts a peer whose status it cannot learn',
    breaks: ['SS146-5.6.3.3.4'],
    alter: () => failsOpen,
  },
  {
    id: 'ocsp/responder-by-name-only',
    summary: 'cannot find a responder that is named by the hash of its key',
    breaks: ['SS146-5.6.3.3.3'],
    alter: ({ trustsResponse }) => ({
      trustsResponse: (response, issuer) =>
        response.outline.has('byName') && trustsResponse(response, issuer),
    }),
  },
  {
    id: 'ocsp/any-signature',
    summary: 'does not verify a response',
    breaks: ['SS146-5.6.3.3.6'],
    alter: () => ({ trustsResponse: () => true }),
  },
  {
    id: 'ocsp/first-response',
    summary: 'takes a response whichever certificate it is about',
    breaks: ['SS146-5.6.3.3.6'],
    alter: () => ({ findResponse: ({ responses }) => responses[0] }),
  },
  {
    id: 'ocsp/no-delegates',
    summary: 'takes only the signature of the CA itself',
    breaks: ['SS146-5.6.3.3.3'],
    alter: () => ({
      trustsResponse: ({ signed }, issuer) =>
        signed !== undefined && isSignedBy(signed, issuer.publicKey.node),
    }),
  },
  {
    id: 'ocsp/any-age',
    summary: 'takes a response of any age',
    breaks: ['SS146-5.6.3.3.6'],
    doubtful: true,
    alter: () => ({ maxResponseAgeMs: Number.POSITIVE_INFINITY }),
  },
  {
    id: 'ocsp/keeps-responses',
    summary: 'never asks again about a certificate that was good',
    breaks: ['SS146-5.6.3.3.8'],
    doubtful: true,
    alter: () => ({ keepsResponses: true }),
  },
  {
    id: 'ocsp/no-fallback',
    summary: 'does not turn to the CRL that it declares',
    breaks: ['SS146-5.6.3.3.5'],
    alter: () => ({ fallsBackToCrl: false }),
  },
];

const OF_RESPONDER: ServiceDefect[] = [
  {
    id: 'ocsp/t24-response-bytes',
    summary: 'says successful, and no more',
    breaks: ['SS146-5.6.3.3.11.1/T24-responseBytes'],
    alter: ({ frameOcsp }) => ({ frameOcsp: () => frameOcsp(encodeOcspError(RESPONSE_STATUS.successful)) }),
  },
  answering('T25-responseType', 'has a responseType of its own', () => ({
    changes: { responseType: der.oid(OID.unassigned) },
  })),
  answering('T26-signatureAlgorithm', 'signs with SHA-256', () => ({ algorithm: 'sha256WithRSAEncryption' })),
  answering('T26-signature', 'sends a signature that is none', () => ({ changes: { signature: SOME_BITS } })),
  answering('T26-certs', 'sends no certs', () => ({ changes: { certs: undefined } })),
  answering('T27-version', 'writes the default version out', () => ({
    changes: { version: der.integer(0) },
  })),
  answering('T27-responderID', 'names another responder', () => ({
    changes: { byName: caName('Another responder') },
  })),
  answering('T27-producedAt', 'has a clock that is a day ahead', () => ({
    changes: { producedAt: tomorrow() },
  })),
  answering('T27-responseExtensions', 'sends a nonce', () => ({ changes: { responseExtensions: NONCE } })),
  answering('T28-certID', 'answers about another serial number', ({ statuses }) => ({
    statuses: statuses.map(({ certId, status }) => ({
      certId: invertBits(certId, certId.length - 1, 1),
      status,
    })),
  })),
  answering('T28-thisUpdate', 'dates its statuses a day ahead', () => ({
    changes: { thisUpdate: tomorrow() },
  })),
  answering('T28-nextUpdate', 'sends a nextUpdate', () => ({ changes: { nextUpdate: tomorrow() } })),
  answering('T28-singleExtensions', 'sends an extension with each status', () => ({
    changes: { singleExtensions: NONCE },
  })),
  {
    id: 'ocsp/response-as-octet-stream',
    summary: 'answers as application/octet-stream',
    breaks: ['SS146-5.6.3.3.2'],
    alter: () => ({ frameOcsp: (body) => ({ type: 'application/octet-stream', body }) }),
  },
  {
    id: 'ocsp/answers-later',
    summary: 'only acknowledges a request, and means to answer in a session of its own',
    breaks: ['SS146-5.6.3.3.1'],
    alter: ({ frameOcsp }) => ({ frameOcsp: () => frameOcsp(Buffer.alloc(0)) }),
  },
  {
    id: 'ocsp/response-in-ber',
    summary: 'answers with an indefinite length',
    breaks: ['SS146-5.6.3.3.6'],
    alter: ({ frameOcsp }) => ({
      frameOcsp: (bytes) =>
        frameOcsp(Buffer.concat([Buffer.of(TAG.sequence, 0x80), bytes.subarray(4), Buffer.alloc(2)])),
    }),
  },
  {
    id: 'ocsp/knows-nothing',
    summary: 'answers unknown about its own certificates',
    breaks: ['SS146-5.6.2.3.2', 'SS146-5.6.3.3.9'],
    alter: () => ({ ocspStatusOf: () => 'unknown' }),
  },
  {
    id: 'ocsp/always-good',
    summary: 'answers good about any certificate',
    breaks: ['SS146-5.6.3.3.6'],
    alter: () => ({ ocspStatusOf: () => 'good' }),
  },
  {
    id: 'ocsp/post-only',
    summary: 'takes no request by GET',
    breaks: ['SS146-5.6.3.3.2'],
    doubtful: true,
    alter: () => ({ takesOcspByGet: false }),
  },
];

export const OCSP_DEFECTS: ServiceDefect[] = [
  ...inPosition('client', OF_CLIENT),
  ...inPosition('pki', OF_RESPONDER),
];
