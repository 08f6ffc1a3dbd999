/** The reference device's CMP client: it enrols, renews, and puts a new certificate to use (5.5). */

import type { KeyObject } from 'node:crypto';
import type { HttpClient } from '../../../adapters/http-client.js';
import { keySupply } from '../../../adapters/pki/keys.js';
import type { Identity } from '../../../adapters/tls/options.js';
import { DAY_MS } from '../../../common/units.js';
import { tlsOf } from '../../../harness/tls/tls-target.js';
import {
  type CmpDraft,
  type CmpSender,
  confirmationDraft,
  encodeCmp,
  requestDraft,
} from '../../../protocols/cmp/drafts.js';
import { type CmpMessage, certificateOf, decodeCmp } from '../../../protocols/cmp/message.js';
import { encodePassphrase } from '../../../protocols/cmp/protection.js';
import { attempt, DerError } from '../../../protocols/der/read.js';
import { keyTypeOfApplication } from '../../../protocols/ss146/application.js';
import { distinguishedNameOf, fqdnOf } from '../../../protocols/ss146/names.js';
import { type Certificate, decodeCertificate } from '../../../protocols/x509/certificate.js';
import { subjectKeyIdOf } from '../../../protocols/x509/extensions.js';
import { encodeName, sameName } from '../../../protocols/x509/name.js';
import { certificatesAt } from '../../../protocols/x509/parts.js';
import type { Platform } from './types.js';

export type Way = { by: 'passphrase'; passphrase: string } | { by: 'certificate' } | { by: 'rekey' };

export class CmpClient {
  /** The one that it was delivered with. */
  private readonly deviceIdentity: Identity;
  private current: Identity;
  private readonly newKey: () => Promise<KeyObject>;
  private cancelRenewal: (() => void) | undefined;

  constructor(
    private readonly platform: Platform,
    private readonly http: HttpClient,
    installed: Identity,
  ) {
    const { target } = platform;
    this.deviceIdentity = installed;
    this.current = installed;
    this.newKey = keySupply(keyTypeOfApplication(tlsOf(target).application), {
      isPooled: target.file === undefined,
    });
  }

  async apply(url: URL, way: Way): Promise<void> {
    const { platform } = this;
    const trouble = platform.rules.offers(way.by) ? await this.transact(url, way) : undefined;
    // 5.5.2.3.4
    if (trouble !== undefined) {
      platform.log({ text: `No new certificate: ${trouble}`, isAlarm: true });
    }
  }

  /** Returns what went wrong. */
  private async transact(url: URL, way: Way): Promise<string | undefined> {
    const { platform } = this;
    const { rules, target, keyring } = platform;
    const key = rules.makesNewKey ? await this.unusedKey() : this.current.key;
    const sender = this.senderFor(way, key);
    const wish = {
      ca: decodeCertificate(this.deviceIdentity.chain[0] ?? Buffer.alloc(0)).issuer.node.bytes,
      subject: encodeName(distinguishedNameOf(target.etcsId)),
      key,
    };
    const first = await this.exchange(
      url,
      requestDraft(sender, platform.nowMs(), { type: way.by === 'rekey' ? 'kur' : 'ir', ...wish }),
    );
    const [objection] =
      Object.entries(rules.answerChecks).find(
        ([, check]) => first && !check({ ...first, roots: keyring.roots }),
      ) ?? [];
    const certificate = first && certificateOf(first.answer);
    if (!first || objection !== undefined || (!certificate && 'status' in rules.answerChecks)) {
      return objection === undefined ? 'no answer' : `the answer fails its check of ${objection}`;
    }
    const draft = confirmationDraft(
      sender,
      platform.nowMs(),
      first.answer,
      certificate ?? decodeCertificate(this.current.chain[0] ?? Buffer.alloc(0)),
    );
    const isAcknowledged = rules.confirms && (await this.exchange(url, draft))?.answer.type === 'pkiconf';
    if (
      certificate &&
      (rules.installsAfter === 'response' || (rules.installsAfter === 'pkiconf' && isAcknowledged))
    ) {
      this.install(url, certificate, key, first.answer);
    }
    return isAcknowledged ? undefined : 'no pkiconf';
  }

  private async unusedKey(): Promise<KeyObject> {
    const key = await this.newKey();
    return key === this.current.key ? this.newKey() : key;
  }

  private senderFor(way: Way, newKey: KeyObject): CmpSender {
    const { rules, target } = this.platform;
    if (way.by === 'passphrase') {
      const secret = encodePassphrase(
        rules.passphraseOf(way.passphrase),
        rules.encodingFor(tlsOf(target).application),
      );
      return {
        name: encodeName(distinguishedNameOf(target.etcsId)),
        protector: { secret },
        keyId: Buffer.from(fqdnOf(target.etcsId)),
        chain: [],
      };
    }
    const { key, chain } = {
      'device-certificate': this.deviceIdentity,
      current: this.current,
      'new-key': { ...this.current, key: newKey },
    }[rules.signsUnder(way.by)];
    const own = decodeCertificate(chain[0] ?? Buffer.alloc(0));
    return { name: own.subject.node.bytes, protector: { key }, keyId: subjectKeyIdOf(own), chain };
  }

  private async exchange(
    url: URL,
    draft: CmpDraft,
  ): Promise<{ request: CmpMessage; answer: CmpMessage } | undefined> {
    const { rules } = this.platform;
    const bytes = encodeCmp(rules.amendCmp(draft));
    const outcome = await this.http.request(url, rules.frameCmp(bytes));
    if ('body' in outcome) {
      this.platform.read('CMP response', outcome.body);
    }
    const exchanged = attempt(() =>
      'body' in outcome ? { request: decodeCmp(bytes), answer: decodeCmp(outcome.body) } : undefined,
    );
    return exchanged instanceof DerError ? undefined : exchanged;
  }

  private install(url: URL, certificate: Certificate, key: KeyObject, { outline }: CmpMessage): void {
    const { rules, keyring, target, timers } = this.platform;
    const sent = certificatesAt(outline, 'caPubs');
    const isRoot = ({ subject, issuer }: Certificate): boolean => sameName(subject, issuer);
    keyring.roots.push(...sent.filter((ca) => isRoot(ca) && rules.trustsCaPubs));
    this.current = {
      key,
      chain: [certificate, ...sent.filter((ca) => !isRoot(ca))].map(({ bytes }) => bytes),
    };
    keyring.identities[0] = this.current;
    const dueMs =
      certificate.notAfter.timeMs - rules.renewalLeadMs((target.cmp?.renewBeforeDays ?? 0) * DAY_MS);
    this.cancelRenewal?.();
    this.cancelRenewal = timers.start(Math.max(0, dueMs - Date.now()) / 1000, () => {
      void this.apply(url, { by: 'rekey' });
    });
  }
}
