/** The CA of the reference PKI: it answers CMP (5.5.2). */

import { type Credentials, pathToRoot } from '../../../adapters/pki/credentials.js';
import type { Target } from '../../../harness/target/schema.js';
import { toHex } from '../../../protocols/bytes.js';
import {
  acknowledgementDraft,
  type CmpDraft,
  FAILURES,
  grantDraft,
  refusalDraft,
  senderOf,
} from '../../../protocols/cmp/drafts.js';
import {
  type CmpMessage,
  certHashOf,
  confirms,
  isCertRequest,
  otherCertificatesOf,
  requestedKeyOf,
  requestedNameOf,
} from '../../../protocols/cmp/message.js';
import { encodingOf, signerOf } from '../../../protocols/cmp/protection.js';
import { attempt } from '../../../protocols/der/read.js';
import type { Application } from '../../../protocols/ss146/application.js';
import { type Issuing, userDraft } from '../../../protocols/ss146/drafts.js';
import { etcsIdInFqdn, fqdnOf } from '../../../protocols/ss146/names.js';
import { decodeCertificate } from '../../../protocols/x509/certificate.js';
import { encodeCertificate } from '../../../protocols/x509/issue.js';
import type { Timers } from '../../timers.js';
import type { Register } from './register.js';
import { commonNameIn } from './rules.js';
import type { CaRules, Petition } from './types.js';

/** 5.5.2.3.3 */
const VALID_DAYS = 183;
const USUAL_CONFIRM_SECONDS = 300;

export interface IssuerParts {
  target: Target;
  application: Application;
  rules: CaRules;
  credentials: Credentials;
  passphrase: string | undefined;
  register: Register;
  timers: Timers;
  status: () => Issuing['status'];
}

const transactionOf = ({ outline }: CmpMessage): string =>
  outline.find('transactionID')?.content.toString('hex') ?? '';

export class Issuer {
  /** Every transaction that has been granted, by its id. */
  private readonly grants = new Map<string, { certHash: string; isConfirmed: boolean }>();

  constructor(private readonly parts: IssuerParts) {}

  /** Nothing where no answer is sent. */
  answer(message: CmpMessage | undefined): CmpDraft | undefined {
    const { rules } = this.parts;
    if (message?.type === 'certConf') {
      return this.confirm(message);
    }
    if (!message || !isCertRequest(message)) {
      return this.refuse(message, 'it is no request for a certificate');
    }
    const petition = this.examine(message);
    const [objection] =
      Object.entries(rules.petitionChecks).find(([, check]) => attempt(() => check(petition)) !== true) ?? [];
    return objection === undefined
      ? this.grant(message)
      : this.refuse(message, `it fails the check of ${objection}`);
  }

  private examine(request: CmpMessage): Petition {
    const { application, credentials, passphrase, register, rules, target } = this.parts;
    const sent = otherCertificatesOf(request);
    const signer = signerOf(request, sent);
    const encoding = passphrase === undefined ? undefined : attempt(() => encodingOf(request, passphrase));
    return {
      request,
      signer,
      isReplay: this.grants.has(transactionOf(request)),
      knowsPassphrase: typeof encoding === 'string' && rules.takesEncoding(encoding, application),
      isSignerTrusted:
        signer !== undefined &&
        signer.notAfter.timeMs > Date.now() &&
        pathToRoot(signer, [...sent, ...credentials.path], credentials.roots) !== undefined,
      isSignerRevoked: signer !== undefined && register.statusOf(signer.serialNumber.content) === 'revoked',
      user: fqdnOf(target.etcsId),
    };
  }

  private grant(request: CmpMessage): CmpDraft | undefined {
    const { rules, credentials, register, timers, target, status } = this.parts;
    const { authority } = credentials;
    const [key, name] = [requestedKeyOf(request), requestedNameOf(request)];
    if (!key || !name) {
      return this.refuse(request, 'its template lacks a key or a subject');
    }
    const issuing = { issuer: authority, nowMs: Date.now(), validDays: VALID_DAYS, status: status() };
    const draft = {
      ...userDraft(etcsIdInFqdn(commonNameIn(name)) ?? target.etcsId, key, issuing),
      subject: name.node.bytes,
    };
    const certificate = decodeCertificate(encodeCertificate({ ...draft, ...rules.amendCertificate(draft) }));
    const grant = { certHash: toHex(certHashOf(certificate)), isConfirmed: false };
    // As text, since the bytes would keep the whole certificate until the deadline.
    const serialNumber = toHex(certificate.serialNumber.content);
    this.grants.set(transactionOf(request), grant);
    register.note(Buffer.from(serialNumber, 'hex'), 'good');
    timers.start(target.ca?.confirmSeconds ?? USUAL_CONFIRM_SECONDS, () => {
      if (rules.revokesAtDeadline(grant.isConfirmed)) {
        register.note(Buffer.from(serialNumber, 'hex'), 'revoked');
      }
    });
    return grantDraft(senderOf(authority), Date.now(), request, certificate.bytes, authority.chain);
  }

  private confirm(message: CmpMessage): CmpDraft | undefined {
    const { rules, credentials } = this.parts;
    const grant = this.grants.get(transactionOf(message));
    if (!grant || rules.petitionChecks.protection?.(this.examine(message)) === false) {
      return this.refuse(message, 'it belongs to no transaction');
    }
    grant.isConfirmed =
      confirms(message) && toHex(message.outline.get('certHash').content) === grant.certHash;
    return rules.acknowledges
      ? acknowledgementDraft(senderOf(credentials.authority), Date.now(), message)
      : undefined;
  }

  private refuse(message: CmpMessage | undefined, reason: string): CmpDraft | undefined {
    const { rules, credentials } = this.parts;
    const draft = refusalDraft(senderOf(credentials.authority), Date.now(), message, {
      code: FAILURES.badRequest,
      reason,
    });
    return { rejection: draft, error: { ...draft, type: 'error' as const }, silence: undefined }[
      rules.onRefusal
    ];
  }
}
