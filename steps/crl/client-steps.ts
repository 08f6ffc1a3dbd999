/** A device that checks its peers against the harness's CRLs (5.6.2.2, 5.9.3.3). */

import { setTimeout as delay } from 'node:timers/promises';
import {
  answerWith,
  HTTP_STATUS,
  type HttpAnswer,
  type HttpCall,
  refuseWith,
} from '../../src/adapters/http-server.js';
import { Inbox } from '../../src/adapters/inbox.js';
import { pooledKey } from '../../src/adapters/pki/keys.js';
import type { Identity } from '../../src/adapters/tls/options.js';
import { DAY_MS, HOUR_MS } from '../../src/common/units.js';
import { derEvidence } from '../../src/harness/pki/evidence.js';
import { codeOf } from '../../src/harness/pki/journal.js';
import { DeviceClock } from '../../src/harness/ss137/device-clock.js';
import type { StepDefinition } from '../../src/harness/suite.js';
import { excused, judged, notRun, ScenarioEnd } from '../../src/harness/verdict.js';
import { type Authority, crlPathOf } from '../../src/protocols/ss146/drafts.js';
import { CRL_CONTENT_TYPE, crlDraftOf } from '../../src/protocols/ss146/status.js';
import { decodeCertificate } from '../../src/protocols/x509/certificate.js';
import { type CrlDraft, decodeCrl, encodeCrl } from '../../src/protocols/x509/crl.js';
import { CAN_WAIT_LONG } from '../conditions.js';
import { stepsFor } from '../define.js';
import { judgeFate, User } from '../pki/user.js';
import type { Trial } from '../tls/peer.js';

const TOLERANCE_MS = 60_000;

/** Each scenario has a CA of its own, so that no CRL which the device has cached applies. */
export class Subscriber extends User {
  readonly downloads = new Inbox<HttpCall>(this.session.signal);
  private ca: Authority | undefined;
  private served: HttpAnswer = refuseWith(HTTP_STATUS.notFound);
  private readonly peers = new Map<string, Identity>();

  async peerNamed(label: string): Promise<Identity> {
    const identity =
      this.peers.get(label) ??
      (await this.pki.identity((await this.tls()).tester.holder, { issuer: await this.ownCa() }));
    this.peers.set(label, identity);
    return identity;
  }

  async publish(state: CrlState, labels: readonly string[]): Promise<void> {
    const revokedSerials: Buffer[] = [];
    for (const label of labels) {
      revokedSerials.push(
        decodeCertificate((await this.peerNamed(label)).chain[0] ?? Buffer.alloc(0)).serialNumber.content,
      );
    }
    const usual = { ...crlDraftOf(await this.ownCa(), Date.now()), revokedSerials };
    const change = await state(usual);
    this.served = change
      ? answerWith(CRL_CONTENT_TYPE, encodeCrl({ ...usual, ...change }))
      : refuseWith(HTTP_STATUS.unavailable);
  }

  /** A device may fetch a CRL only after the first connection that needs it, and refuse that one. */
  async introduce(): Promise<void> {
    await this.attempt(await this.peerNamed('first'));
    if (!(await this.downloads.awaitItem(0, this.graceMs))) {
      // 5.6.2.2.4 lets it fetch by a daily schedule.
      const excuse = CAN_WAIT_LONG(this.target);
      if (excuse) {
        throw new ScenarioEnd(
          excused({ ...excuse, reason: `the device fetches no CRL at once, so ${excuse.reason}` }),
        );
      }
      await this.letDayPass();
    }
  }

  /** One that asks only at its next handshake shows that afterwards. */
  async letDayPass(): Promise<void> {
    const { session, downloads, graceMs } = this;
    const mark = downloads.count;
    const watch = async (timeoutMs: number): Promise<boolean> =>
      (await downloads.awaitItem(mark, timeoutMs)) !== undefined;
    await new DeviceClock(session).passUntil(DAY_MS + TOLERANCE_MS, graceMs, watch);
  }

  private async ownCa(): Promise<Authority> {
    if (!this.ca) {
      const ca = await this.pki.subordinate(this.pki.top);
      this.ca = ca;
      this.intercept((call) => (call.path === crlPathOf(ca) ? this.serve(call) : undefined));
    }
    return this.ca;
  }

  private serve(call: HttpCall): HttpAnswer {
    this.downloads.add(call);
    this.recorder.attach(
      derEvidence(
        `${call.method} ${call.path}: sent HTTP ${this.served.status}`,
        this.served.body,
        decodeCrl,
      ),
    );
    return this.served;
  }
}

/** Nothing for a CRL that cannot be had. */
type CrlState = (usual: CrlDraft) => Partial<CrlDraft> | undefined | Promise<Partial<CrlDraft>>;

const later = ({ thisUpdateMs }: CrlDraft): Partial<CrlDraft> => ({
  thisUpdateMs: thisUpdateMs + HOUR_MS / 2,
});

export const CRL_STATES: Record<string, CrlState> = {
  'a current CRL': () => ({}),
  'a newer CRL': later,
  'an older CRL': ({ thisUpdateMs }) => ({ thisUpdateMs: thisUpdateMs - DAY_MS }),
  'a CRL that has expired': ({ thisUpdateMs }) => ({
    thisUpdateMs: thisUpdateMs - 2 * DAY_MS,
    nextUpdateMs: thisUpdateMs - DAY_MS,
  }),
  'a CRL under another key': async (usual) => ({
    ...later(usual),
    signer: await pooledKey('ec', 'impostor'),
  }),
  'no CRL': () => undefined,
};

/** Whether the device accepts a peer under a CA that is new to it, when all is in order. */
async function takesNewCas(subscriber: Subscriber): Promise<boolean> {
  const { pki, graceMs } = subscriber;
  if (!pki.hasRoomFor(1)) {
    return false;
  }
  const identity = await pki.identity((await subscriber.tls()).tester.holder, {
    issuer: await pki.subordinate(pki.top),
  });
  const isAccepted = async (): Promise<boolean> => (await subscriber.connect(identity)).fate === 'accepted';
  return (
    (await isAccepted()) ||
    ((await subscriber.downloads.awaitItem(0, graceMs)) === undefined && (await isAccepted()))
  );
}

const step = stepsFor<Subscriber>();

const tryPeer = async (subscriber: Subscriber, label: string): Promise<Trial> =>
  subscriber.attempt(await subscriber.peerNamed(label));

export const CLIENT_STEPS: StepDefinition<Subscriber>[] = [
  step(
    'the device has met a new CA with {crl}, which lists {peers}',
    async (subscriber, state: CrlState, labels: string[]) => {
      if (!(await subscriber.session.once('takes new CAs', () => takesNewCas(subscriber)))) {
        throw new ScenarioEnd(
          excused(
            notRun('it needs a CA that is new to the device, and the device or the credentials allow none'),
          ),
        );
      }
      await subscriber.publish(state, labels);
      await subscriber.introduce();
    },
  ),
  step('the CA goes over to {crl}, which lists {peers}', (subscriber, state: CrlState, labels: string[]) =>
    subscriber.publish(state, labels),
  ),
  step('24 hours pass', (subscriber) => subscriber.letDayPass()),
  step('the device has fetched it by an HTTP GET', async (subscriber) => {
    const call = await subscriber.downloads.awaitItem(0, subscriber.patienceMs);
    subscriber.report(
      judged(
        call?.method === 'GET',
        'a GET of the URL in the certificate',
        call ? `${call.method} ${call.path}` : 'no request',
      ),
    );
  }),
  step('the device refuses peer {word}', async (subscriber, label: string) => {
    subscriber.report(judgeFate(await tryPeer(subscriber, label), 'refused'));
  }),
  step(
    'the device refuses peer {word}, once it has had a moment to read the CRL',
    async (subscriber, label: string) => {
      const first = await tryPeer(subscriber, label);
      const last =
        first.fate === 'refused'
          ? first
          : await delay(subscriber.graceMs).then(() => tryPeer(subscriber, label));
      subscriber.report(judgeFate(last, 'refused'));
    },
  ),
  step('the device should refuse peer {word}', async (subscriber, label: string) => {
    subscriber.advise(judgeFate(await tryPeer(subscriber, label), 'refused'));
  }),
  step('the device should accept peer {word}', async (subscriber, label: string) => {
    subscriber.advise(judgeFate(await subscriber.connect(await subscriber.peerNamed(label)), 'accepted'));
  }),
  step('the device has accepted peer {word}', async (subscriber, label: string) => {
    (await subscriber.tls()).require(await subscriber.connect(await subscriber.peerNamed(label)));
  }),
  step(
    'the device treats peer {word} as it does peer {word}',
    async (subscriber, first: string, second: string) => {
      const [listed, other] = [await tryPeer(subscriber, first), await tryPeer(subscriber, second)];
      subscriber.report(
        judged(
          listed.fate === other.fate,
          'no trust in what that CRL lists',
          `${first} was ${listed.fate}, and ${second} was ${other.fate}`,
        ),
      );
    },
  ),
  step('the device logs an alarm with the code {codes}', async (subscriber, codes: string[]) => {
    const found = await subscriber.awaitLog((delivery) =>
      codes.includes(codeOf(subscriber.target, delivery) ?? ''),
    );
    subscriber.advise(subscriber.judgeLog(found, `the code ${codes.join(' or ')}`));
  }),
];
