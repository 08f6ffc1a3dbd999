/** The harness as the CA of a device. It grants whatever it can read, so that one fault of a request hides no other. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { answerWith, type HttpCall, type HttpReply } from '../../adapters/http-server.js';
import { Inbox } from '../../adapters/inbox.js';
import { readCertificates } from '../../adapters/pki/credentials.js';
import {
  acknowledgementDraft,
  type CmpDraft,
  encodeCmp,
  FAILURES,
  grantDraft,
  refusalDraft,
  senderOf,
} from '../../protocols/cmp/drafts.js';
import {
  CMP_CONTENT_TYPE,
  type CmpMessage,
  certificateOf,
  confirms,
  isCertRequest,
  requestedKeyOf,
  requestedNameOf,
} from '../../protocols/cmp/message.js';
import { DerError } from '../../protocols/der/read.js';
import { repeats } from '../../protocols/ss146/check-cmp-header.js';
import { NAME_ORDER } from '../../protocols/ss146/check-name.js';
import { CMP_PATH, userDraft } from '../../protocols/ss146/drafts.js';
import type { Certificate } from '../../protocols/x509/certificate.js';
import { encodeCertificate } from '../../protocols/x509/issue.js';
import type { Session } from '../suite.js';
import { type Change, openTestPki, type TestPki } from '../tls/test-pki.js';
import { tlsOf } from '../tls/tls-target.js';
import { CmpRecord } from './cmp-record.js';

/** As 5.5.2.3.3 recommends, beyond the time at which the device renews. */
const VALID_DAYS = 183;
/** The first and the latest certificates of a device. */
const KEPT_AT_EACH_END = 4;
const MAX_MESSAGES = 20;

/** One departure from an honest CA. */
export interface Twist {
  certificate?: Change;
  answer?: (draft: CmpDraft, request: CmpMessage) => CmpDraft;
  /** The last word on the answer to the request. */
  encode?: (draft: CmpDraft) => Buffer;
  /** The connection is closed in the place of pkiconf. */
  cutsConfirmation?: boolean;
}

/** What the harness has asked the device for. */
export interface Occasion {
  title: string;
  isRekey?: boolean;
  passphrase?: string;
  twist?: Twist;
}

export interface Application {
  record: CmpRecord;
  request: CmpMessage | undefined;
  twist: Twist;
  /** The certificate that the device had confirmed last, and the one that it was sent now. */
  previous: Certificate | undefined;
  certificate: Certificate | undefined;
  /** The certificates and the public keys that it was known to have had before. */
  held: readonly Certificate[];
  oldKeys: readonly Buffer[];
  /** Set once it has said what it makes of the answer. */
  isConfirmed: boolean | undefined;
}

export class Desk {
  readonly inbox: Inbox<Application>;
  /** The device's certificates that are known: those of `init`, and those that were issued here. */
  readonly certificates: Certificate[];
  occasion: Occasion = { title: 'request of its own accord' };
  private current: Certificate | undefined;

  private constructor(
    private readonly session: Session,
    readonly pki: TestPki,
  ) {
    const files = ['ec', 'rsa'].map((type) =>
      join(tlsOf(session.target).credentials ?? '', `device-${type}.pem`),
    );
    this.inbox = new Inbox(session.signal);
    this.certificates = files
      .filter((file) => existsSync(file))
      .flatMap((file) => readCertificates(file).slice(0, 1));
    pki.interceptors.add((call) =>
      call.contentType === CMP_CONTENT_TYPE || call.path.startsWith(CMP_PATH) ? this.take(call) : undefined,
    );
  }

  static open(session: Session): Promise<Desk> {
    return session.once('CMP desk', async () => {
      const pki = await openTestPki(session);
      if (!pki) {
        throw new Error('cmp needs credentials');
      }
      return new Desk(session, pki);
    });
  }

  /** For applications that no later one is compared with. Of their certificates, the device may still use the latest. */
  forget(): void {
    this.inbox.clear();
    this.certificates.splice(KEPT_AT_EACH_END, this.certificates.length - 2 * KEPT_AT_EACH_END);
  }

  get url(): string {
    return `${this.pki.server?.origin ?? ''}${CMP_PATH}`;
  }

  private take({ method, contentType, body }: HttpCall): HttpReply {
    const transport = {
      text: `${method} of ${contentType || 'no content type'}`,
      isSound: method === 'POST' && contentType === CMP_CONTENT_TYPE,
    };
    const fresh = this.newApplication();
    const message = fresh.record.note(false, body, transport);
    const [latest] = this.inbox.since(this.inbox.count - 1);
    const isWaiting = latest?.certificate !== undefined && latest.isConfirmed === undefined;
    const goesOn = message ? !isCertRequest(message) : isWaiting;
    const earlier = (message && this.applicationOf(message)) ?? latest;
    const application = earlier && goesOn && earlier.record.notes.length < MAX_MESSAGES ? earlier : fresh;
    if (application === fresh) {
      this.inbox.add(fresh);
    } else {
      application.record.note(false, body, transport);
    }
    const draft = this.answer(application, message);
    const encode = application === fresh ? application.twist.encode : undefined;
    const bytes = draft && (encode ?? encodeCmp)(draft);
    const answer = bytes && application.record.note(true, bytes);
    application.certificate ??= answer && certificateOf(answer);
    this.inbox.wake();
    return bytes ? answerWith(CMP_CONTENT_TYPE, bytes) : 'cut';
  }

  /** A slow device may confirm one certificate when it has been asked for the next. */
  private applicationOf(message: CmpMessage): Application | undefined {
    const ties = ({ record }: Application, name: string, ownName: string): boolean =>
      record.notes.some(
        ({ message: sent }) =>
          !(sent instanceof DerError) && sent.outline.has(ownName) && repeats(message, name, sent, ownName),
      );
    const all = this.inbox.since(0);
    return (
      all.findLast((application) => ties(application, 'recipNonce', 'senderNonce')) ??
      all.findLast((application) => ties(application, 'transactionID', 'transactionID'))
    );
  }

  private newApplication(): Application {
    const { target } = this.session;
    const { title, isRekey, passphrase, twist = {} } = this.occasion;
    const context = {
      application: this.pki.application,
      holder: target.etcsId,
      certificates: [...this.certificates],
      isRekey,
      passphrase,
    };
    return {
      record: new CmpRecord(title, context),
      request: undefined,
      twist,
      previous: this.current,
      held: context.certificates,
      oldKeys: [
        ...this.certificates.map(({ publicKey }) => publicKey.key),
        ...this.inbox.since(0).flatMap(({ certificate }) => certificate?.publicKey.key ?? []),
      ],
      certificate: undefined,
      isConfirmed: undefined,
    };
  }

  private answer(application: Application, message: CmpMessage | undefined): CmpDraft | undefined {
    const { twist, certificate } = application;
    const { authority } = this.pki.credentials;
    const [sender, nowMs] = [senderOf(authority), Date.now()];
    if (message?.type === 'certConf' || message?.type === 'error') {
      application.isConfirmed = message.type === 'certConf' && confirms(message);
      if (certificate && application.isConfirmed && twist.cutsConfirmation !== true) {
        this.current = certificate;
        this.certificates.push(certificate);
      }
      return twist.cutsConfirmation === true ? undefined : acknowledgementDraft(sender, nowMs, message);
    }
    application.request ??= message;
    const issued = message && isCertRequest(message) ? this.issue(message, twist) : undefined;
    if (!message || !issued) {
      return refusalDraft(sender, nowMs, message, {
        code: FAILURES.badRequest,
        reason: 'no request for a certificate with a public key',
      });
    }
    const draft = grantDraft(sender, nowMs, message, issued, authority.chain);
    return twist.answer?.(draft, message) ?? draft;
  }

  private issue(request: CmpMessage, { certificate: change }: Twist): Buffer | undefined {
    const { pki, session } = this;
    const [key, name] = [requestedKeyOf(request), requestedNameOf(request)];
    const validDays = VALID_DAYS + (session.target.cmp?.renewBeforeDays ?? 0);
    const usual =
      key &&
      userDraft(
        session.target.etcsId,
        key,
        { ...pki.issuing(pki.credentials.authority), validDays },
        session.target.online?.listen && 'client',
      );
    // Its own country and organisation are kept.
    const isWhole = name?.attributes.map(({ type }) => type).join(' ') === NAME_ORDER;
    const draft = usual && { ...usual, subject: isWhole ? name.node.bytes : usual.subject };
    return draft && encodeCertificate({ ...draft, ...change?.(draft) });
  }
}
