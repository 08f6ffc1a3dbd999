/** What the reference PKI has issued and revoked, and how it tells that by OCSP and in its CRL (5.6). */
import { DAY_SECONDS } from '../../../common/units.js';
import { attempt, DerError } from '../../../protocols/der/read.js';
import type { Authority } from '../../../protocols/ss146/drafts.js';
import { crlDraftOf, issuerPartsOfAuthority } from '../../../protocols/ss146/status.js';
import { encodeCrl } from '../../../protocols/x509/crl.js';
import {
  type CertId,
  type CertStatus,
  decodeOcspRequest,
  encodeOcspError,
  encodeOcspResponse,
  namesIssuer,
  type OcspResponseDraft,
  RESPONSE_STATUS,
} from '../../../protocols/x509/ocsp.js';
import type { Timers } from '../../timers.js';
import type { CaRules } from './types.js';

export class Register {
  /** By serial number, in hexadecimal. */
  private readonly statuses = new Map<string, CertStatus>();
  private published: Buffer = Buffer.alloc(0);
  private crlNumber = Math.floor(Date.now() / 1000);

  constructor(
    private readonly rules: CaRules,
    private readonly authority: Authority,
    private readonly responder: OcspResponseDraft['responder'],
    private readonly timers: Timers,
  ) {
    this.publishDaily();
  }

  get crl(): Buffer {
    return this.published;
  }

  statusOf(serialNumber: Buffer): CertStatus {
    return this.statuses.get(serialNumber.toString('hex')) ?? 'unknown';
  }

  note(serialNumber: Buffer, status: CertStatus): void {
    this.statuses.set(serialNumber.toString('hex'), status);
    if (this.rules.publishes === 'at-once') {
      this.publish();
    }
  }

  answerOcsp(bytes: Buffer): Buffer {
    const { rules, authority, responder } = this;
    const request = attempt(() => decodeOcspRequest(bytes));
    if (request instanceof DerError || request.certIds.length === 0) {
      return encodeOcspError(RESPONSE_STATUS.malformedRequest);
    }
    const statusFor = (certId: CertId): CertStatus => {
      const isOwn = namesIssuer(certId, issuerPartsOfAuthority(authority));
      return rules.ocspStatusOf(isOwn ? this.statusOf(certId.serialNumber) : 'unknown', isOwn);
    };
    const draft = {
      responder,
      nowMs: Date.now(),
      extensions: [],
      statuses: request.certIds.map((certId) => ({ certId: certId.node.bytes, status: statusFor(certId) })),
    };
    return encodeOcspResponse({ ...draft, ...rules.amendOcsp(draft) });
  }

  /** 5.7.1.5 */
  private publishDaily(): void {
    this.publish();
    if (this.rules.publishes !== 'never') {
      this.timers.start(DAY_SECONDS, this.publishDaily.bind(this));
    }
  }

  private publish(): void {
    const serials = [...this.statuses.keys()].map((serial) => Buffer.from(serial, 'hex'));
    const draft = {
      ...crlDraftOf(this.authority, Date.now()),
      number: ++this.crlNumber,
      revokedSerials: serials.filter((serial) => this.statusOf(serial) === 'revoked'),
    };
    this.published = encodeCrl({ ...draft, ...this.rules.amendCrl(draft, serials) });
  }
}
