/** The world of a scenario about a device that asks the harness's responder. */
import type { HttpCall } from '../../src/adapters/http-server.js';
import { ocspRequestIn } from '../../src/adapters/pki/status-registry.js';
import type { Identity } from '../../src/adapters/tls/options.js';
import { derEvidence } from '../../src/harness/pki/evidence.js';
import { attempt, DerError } from '../../src/protocols/der/read.js';
import { OCSP_PATH } from '../../src/protocols/ss146/drafts.js';
import { decodeCertificate } from '../../src/protocols/x509/certificate.js';
import {
  decodeOcspRequest,
  decodeOcspResponse,
  type OcspRequest,
  type OcspResponseDraft,
} from '../../src/protocols/x509/ocsp.js';
import { User } from '../pki/user.js';
import type { Answer, Behaviour } from './behaviours.js';

export function serialOf({ chain }: Identity, level: number): Buffer {
  return decodeCertificate(chain[level] ?? Buffer.alloc(0)).serialNumber.content;
}

const MAX_NOTED_CALLS = 100;

const allGood = (draft: OcspResponseDraft): OcspResponseDraft => ({
  ...draft,
  statuses: draft.statuses.map(({ certId }) => ({ certId, status: 'good' })),
});

/** A peer has a new certificate each time, so that nothing which the device has cached applies. */
export class Inquirer extends User {
  readonly calls: { call: HttpCall; request: OcspRequest | DerError }[] = [];
  identity: Identity | undefined;
  /** For the requests about one serial number. */
  private spoilt: { serialNumber: Buffer; answer: Answer } | undefined;

  listen(): this {
    this.intercept((call) => {
      const bytes = ocspRequestIn(call, OCSP_PATH);
      if (!bytes) {
        return undefined;
      }
      const [request, honest] = [attempt(() => decodeOcspRequest(bytes)), this.pki.registry.draftFor(bytes)];
      const { spoilt } = this;
      const isMeant =
        spoilt &&
        !(request instanceof DerError) &&
        request.certIds.some(({ serialNumber }) => serialNumber.equals(spoilt.serialNumber));
      const reply =
        isMeant && typeof honest === 'object'
          ? spoilt.answer(allGood(honest))
          : this.pki.registry.answerOcsp(bytes);
      if (this.calls.length >= MAX_NOTED_CALLS) {
        return reply;
      }
      this.calls.push({ call, request });
      this.recorder.attach(
        derEvidence(`received an OCSP request by ${call.method}`, bytes, decodeOcspRequest),
      );
      this.recorder.attach(
        reply === 'cut'
          ? { title: 'closed the connection', render: () => '' }
          : derEvidence(`sent HTTP ${reply.status}`, reply.body, decodeOcspResponse),
      );
      return reply;
    });
    return this;
  }

  async newPeer(
    behaviour: Behaviour | undefined,
    from: Parameters<User['pki']['identity']>[1] = {},
    level = 0,
  ): Promise<Identity> {
    this.identity = await this.pki.identity((await this.tls()).tester.holder, from);
    await this.spoil(behaviour, serialOf(this.identity, level), from.issuer);
    return this.identity;
  }

  async spoil(
    behaviour: Behaviour | undefined,
    serialNumber: Buffer,
    ca = this.pki.credentials.authority,
  ): Promise<void> {
    const answer = await behaviour?.({ pki: this.pki, target: this.target, ca, serialNumber });
    this.spoilt = answer && { serialNumber, answer };
  }

  hasAskedAbout(serialNumber: Buffer): boolean {
    return this.calls.some(
      ({ request }) =>
        !(request instanceof DerError) &&
        request.certIds.some((certId) => certId.serialNumber.equals(serialNumber)),
    );
  }
}
