/** What the harness's responder does with a request, by the words that a scenario uses for it. */

import { hash } from 'node:crypto';
import { answerWith, HTTP_STATUS, type HttpReply, refuseWith } from '../../src/adapters/http-server.js';
import { pooledKey } from '../../src/adapters/pki/keys.js';
import { HOUR_MS } from '../../src/common/units.js';
import type { Target } from '../../src/harness/target/schema.js';
import type { TestPki } from '../../src/harness/tls/test-pki.js';
import { invertBits } from '../../src/protocols/bytes.js';
import { TAG } from '../../src/protocols/der/read.js';
import * as der from '../../src/protocols/der/write.js';
import { type Authority, caName, responderDraft } from '../../src/protocols/ss146/drafts.js';
import { OCSP_CONTENT_TYPES } from '../../src/protocols/ss146/status.js';
import { decodeCertificate } from '../../src/protocols/x509/certificate.js';
import { type CertificateDraft, encodeCertificate } from '../../src/protocols/x509/issue.js';
import {
  type CertStatus,
  encodeCertId,
  encodeOcspError,
  encodeOcspResponse,
  type OcspResponseDraft,
  RESPONSE_STATUS,
} from '../../src/protocols/x509/ocsp.js';
import { newImpostor } from '../cmp/hostile-answers.js';

/** The longest period of 5.4.2.6.2.2. */
const USUAL_MAX_AGE_HOURS = 100;
const EXPIRED_MS = 7 * 24 * HOUR_MS;
const SOME_SIGNATURE_BYTES = 384;

export type Answer = (honest: OcspResponseDraft) => HttpReply;
export type Behaviour = (setting: {
  pki: TestPki;
  ca: Authority;
  target: Target;
  /** Of the certificate that the scenario is about. */
  serialNumber: Buffer;
}) => Answer | Promise<Answer>;

const respond = (bytes: Buffer): HttpReply => answerWith(OCSP_CONTENT_TYPES.response, bytes);
const changing =
  (change: (honest: OcspResponseDraft) => Partial<OcspResponseDraft>): Answer =>
  (honest) =>
    respond(encodeOcspResponse({ ...honest, ...change(honest) }));
const saying =
  (status: CertStatus): Behaviour =>
  ({ serialNumber }) =>
    changing(({ statuses }) => ({
      statuses: statuses.map((one) => (one.certId.includes(serialNumber) ? { ...one, status } : one)),
    }));

function signedBy(
  change: (draft: CertificateDraft, key: CertificateDraft['signer']) => Partial<CertificateDraft>,
): Behaviour {
  return async ({ pki, ca }) => {
    const [name, key] = [caName('Railproof test responder'), await pooledKey(pki.keyType, 'impostor')];
    const draft = responderDraft(name, key, pki.issuing(ca));
    const responder = { name, key, certificate: encodeCertificate({ ...draft, ...change(draft, key) }) };
    return changing(() => ({ responder }));
  };
}

export const BEHAVIOURS: Record<string, Behaviour> = {
  'says good, and names the CA by the hash of its key': ({ ca }) =>
    changing(() => ({
      changes: {
        byName: undefined,
        byKey: der.octetString(hash('sha1', decodeCertificate(ca.certificate).publicKey.key, 'buffer')),
      },
    })),
  'says good, under a certificate that the CA has issued for OCSP': signedBy(() => ({})),
  'says revoked': saying('revoked'),
  'says unknown': saying('unknown'),
  'closes the connection': () => () => 'cut',
  'answers HTTP 503': () => () => refuseWith(HTTP_STATUS.unavailable),
  'answers tryLater': () => () => respond(encodeOcspError(RESPONSE_STATUS.tryLater)),
  'sends half of a response': () => (honest) => {
    const whole = encodeOcspResponse(honest);
    return respond(whole.subarray(0, whole.length / 2));
  },
  'says good, with a wrong signature': () =>
    changing(() => ({
      changes: { signature: der.bitString(Buffer.alloc(SOME_SIGNATURE_BYTES, TAG.boolean)) },
    })),
  'says good, under a certificate that it has signed itself': signedBy((_draft, signer) => ({ signer })),
  'says good, under a certificate of the CA that is not for OCSP': signedBy(({ extensions }) => ({
    extensions: { ...extensions, extKeyUsage: undefined },
  })),
  'says good, under a certificate for OCSP that has expired': signedBy(() => ({
    notBefore: der.time(Date.now() - 2 * EXPIRED_MS),
    notAfter: der.time(Date.now() - EXPIRED_MS),
  })),
  async 'says good, under a certificate that another CA has issued for OCSP'(setting) {
    const { pki } = setting;
    const other = pki.hasRoomFor(1)
      ? await pki.subordinate(pki.top)
      : await newImpostor(pki, pki.newCaName());
    return signedBy(() => ({}))({ ...setting, ca: other });
  },
  'says good, about that serial number of another CA': ({ serialNumber }) =>
    changing(() => ({
      statuses: [
        {
          certId: encodeCertId({ name: caName('Another CA'), key: serialNumber }, serialNumber),
          status: 'good',
        },
      ],
    })),
  'says good, about another serial number': () =>
    changing(({ statuses }) => ({
      statuses: statuses.map(({ certId, status }) => ({
        certId: invertBits(certId, certId.length - 1, 1),
        status,
      })),
    })),
  'says good, in a response of twice the greatest age': ({ target }) =>
    changing(({ nowMs }) => ({
      nowMs: nowMs - 2 * (target.pki?.maxResponseAgeHours ?? USUAL_MAX_AGE_HOURS) * HOUR_MS,
    })),
};
