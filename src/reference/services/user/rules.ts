/** The reference device as a user of the services around TLS, as it should be. */

import { pathToRoot } from '../../../adapters/pki/credentials.js';
import { HOUR_MS } from '../../../common/units.js';
import {
  CMP_CONTENT_TYPE,
  type CmpMessage,
  certificateOf,
  grants,
  otherCertificatesOf,
  requestedKeyOf,
  requestedNameOf,
} from '../../../protocols/cmp/message.js';
import { MIN_PASSPHRASE_CHARACTERS, signerOf, usualEncodingOf } from '../../../protocols/cmp/protection.js';
import { SUCCESS } from '../../../protocols/ss146/reason-codes.js';
import { OCSP_CONTENT_TYPES } from '../../../protocols/ss146/status.js';
import { encodeFrame, encodeSyslog, NIL, SEVERITY } from '../../../protocols/syslog/message.js';
import { basicConstraintsOf } from '../../../protocols/x509/extensions.js';
import { attributeOf, type Name, sameName } from '../../../protocols/x509/name.js';
import {
  encodeCertId,
  encodeOcspRequest,
  isSignedFor,
  issuerPartsOf,
  namesIssuer,
} from '../../../protocols/x509/ocsp.js';
import { isSignedBy } from '../../../protocols/x509/signature.js';
import type { CmpClientRules, LogEvent, UserRules } from './types.js';

/** Under the enterprise number that RFC 5612 sets aside for examples. */
const SD_ID = 'ss146@32473';
const CRL_REFRESH_SECONDS = 43_200;
const MAX_RESPONSE_AGE_HOURS = 10;
/** A larger correction is taken for a fault of the source. */
const MAX_STEP_MS = 60_000;

function agree(a: CmpMessage, name: string, b: CmpMessage, otherName = name): boolean {
  return (
    a.outline
      .find(name)
      ?.content.equals(b.outline.find(otherName)?.content ?? a.outline.get(name).content) === true
  );
}

/** A CA may complete a name that is not. */
const isWhole = (name: Name): boolean => attributeOf(name, 'serialNumber') !== undefined;

const ANSWER_CHECKS: CmpClientRules['answerChecks'] = {
  protection: ({ answer }) => signerOf(answer, otherCertificatesOf(answer)) !== undefined,
  signer({ answer, roots }) {
    const sent = otherCertificatesOf(answer);
    const signer = signerOf(answer, sent);
    return !signer || pathToRoot(signer, sent, roots) !== undefined;
  },
  transaction: ({ request, answer }) =>
    !request.outline.has('transactionID') || agree(answer, 'transactionID', request),
  nonce: ({ request, answer }) =>
    !request.outline.has('senderNonce') || agree(answer, 'recipNonce', request, 'senderNonce'),
  requestId: ({ request, answer }) => agree(answer, 'certReqId', request),
  status: ({ answer }) => grants(answer),
  key: ({ request, answer }) =>
    certificateOf(answer)?.publicKey.key.equals(requestedKeyOf(request)?.key ?? Buffer.alloc(0)) === true,
  certificate({ request, answer, roots }) {
    const [certificate, name] = [certificateOf(answer), requestedNameOf(request)];
    const sent = otherCertificatesOf(answer);
    const isNamed = !certificate || !name || !isWhole(name) || sameName(certificate.subject, name);
    return isNamed && (!certificate || pathToRoot(certificate, sent, roots) !== undefined);
  },
  authority({ answer }) {
    const signer = signerOf(answer, otherCertificatesOf(answer));
    return !signer || basicConstraintsOf(signer)?.isCa === true;
  },
};

/** 5.9.2.8 */
export function structuredDataOf({ code, address, session }: LogEvent): string {
  const [reason, subReason] = code?.split('/') ?? [];
  const items = Object.entries({ reason, 'sub-reason': subReason, address, session }).filter(
    ([, value]) => value !== undefined,
  );
  return items.length > 0
    ? `[${SD_ID} ${items.map(([name, value]) => `${name}="${String(value)}"`).join(' ')}]`
    : NIL;
}

export const HONEST_USER: UserRules = {
  diesOf: () => false,
  offers: () => true,
  // 5.5.2.3.11 and 5.5.2.3.12
  leastPassphraseCharacters: MIN_PASSPHRASE_CHARACTERS,
  passphraseOf: (given) => given,
  encodingFor: usualEncodingOf,
  // 5.5.2.3.5, 5.5.2.3.10 and 5.5.2.3.13
  makesNewKey: true,
  signsUnder: (way) => (way === 'rekey' ? 'current' : 'device-certificate'),
  amendCmp: (draft) => draft,
  frameCmp: (body) => ({ type: CMP_CONTENT_TYPE, body }),
  answerChecks: ANSWER_CHECKS,
  // 5.5.2.5.1, 5.5.3.1.3 and 5.5.2.4.2 b
  confirms: true,
  installsAfter: 'pkiconf',
  trustsCaPubs: false,
  // 5.5.2.3.2
  renewalLeadMs: (declaredMs) => declaredMs,

  ocspRequestFor: ({ certificate, issuer }) => ({
    type: OCSP_CONTENT_TYPES.request,
    body: encodeOcspRequest(encodeCertId(issuerPartsOf(issuer), certificate.serialNumber.content)),
  }),
  trustsResponse: isSignedFor,
  findResponse: ({ responses }, { certificate, issuer }) =>
    responses.find(
      ({ certId }) =>
        certId.serialNumber.equals(certificate.serialNumber.content) &&
        namesIssuer(certId, issuerPartsOf(issuer)),
    ),
  // 5.6.3.3.8
  keepsResponses: false,
  maxResponseAgeMs: MAX_RESPONSE_AGE_HOURS * HOUR_MS,
  // 5.6.3.3.5
  fallsBackToCrl: true,
  takesCrl: (crl, issuer, held) =>
    isSignedBy(crl, issuer.publicKey.node) && crl.thisUpdateMs >= (held?.thisUpdateMs ?? 0),
  // 5.6.2.2.4, and the note to 5.9.3.3
  crlRefreshSeconds: CRL_REFRESH_SECONDS,
  onStaleCrl: 'uses',

  entryFor: (event, usual) => ({
    ...usual,
    severity:
      event.isAlarm === true || (event.code ?? SUCCESS) !== SUCCESS
        ? SEVERITY.warning
        : SEVERITY.informational,
    structuredData: structuredDataOf(event),
    text: event.text,
  }),
  // 5.9.2.4 and 5.9.2.5
  frameLog: (entry) => encodeFrame(encodeSyslog(entry)),
  logsOverTls: true,

  amendNtp: (packet) => packet,
  // 5.3.1.2.1 and 5.3.1.2.2
  correct: (offsetMs, measuredMs = offsetMs) =>
    Math.abs(measuredMs - offsetMs) < MAX_STEP_MS ? measuredMs : offsetMs,
  hasSecondSource: true,
  asksSecondSource: true,
  needsSource: false,
};
