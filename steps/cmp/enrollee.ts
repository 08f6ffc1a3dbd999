/** The world of a scenario about a device that gets its certificates from the harness. */
import { randomBytes } from 'node:crypto';
import { ControlError } from '../../src/adapters/control/channel.js';
import { MAX_REQUEST_BYTES } from '../../src/adapters/http-server.js';
import { ENROL, REKEY } from '../../src/harness/pki/actions.js';
import type { Application, Desk, Occasion, Twist } from '../../src/harness/pki/desk.js';
import type { Recorder } from '../../src/harness/recorder.js';
import { revealSecret } from '../../src/harness/target/secret.js';
import { inconclusive, ScenarioEnd } from '../../src/harness/verdict.js';
import { MIN_PASSPHRASE_CHARACTERS } from '../../src/protocols/cmp/protection.js';
import { type Services, User } from '../pki/user.js';

export const WAYS = {
  passphrase: 'first request by passphrase',
  certificate: 'first request by device certificate',
  rekey: 'rekey',
} as const;

export type Way = keyof typeof WAYS;

/** One character is beyond ASCII, so that UTF-8 can be told from a code page. */
export function newPassphrase(characters = MIN_PASSPHRASE_CHARACTERS): string {
  return `ü${randomBytes(characters).toString('hex')}`.slice(0, characters);
}

/** A device that has finished when its control action answers is watched for this share of the grace time. */
const MOMENT_SHARE = 0.125;

/** For a device that has once been slower than its control action: the longest that it took to confirm. */
const slowestMs = new WeakMap<Desk, number>();

export class Enrollee extends User {
  /** Those that the steps speak of. */
  applications: Application[] = [];
  twist: Twist | undefined;
  private readonly shown: Application[] = [];

  constructor(
    services: Services,
    readonly desk: Desk,
    recorder: Recorder,
  ) {
    super(services, recorder);
  }

  /** The ways in which the device can be made to ask. One that cannot be driven has to come by itself. */
  get ways(): Way[] {
    const { control, target } = this.session;
    const [enrols, rekeys] = [control?.offers(ENROL) === true, control?.offers(REKEY) === true];
    const first = target.cmp?.firstBy ?? [];
    return enrols || rekeys
      ? [...(enrols ? first : []), ...(rekeys ? (['rekey'] as const) : [])]
      : first.slice(0, 1);
  }

  get usualWay(): Way {
    return this.ways[0] ?? 'rekey';
  }

  get application(): Application {
    const last = this.applications.at(-1);
    if (!last) {
      throw new ScenarioEnd(inconclusive('a request for a certificate', 'none came'));
    }
    return last;
  }

  /** Puts applications into the evidence, and makes them those that the steps speak of. */
  adopt(applications: Application[]): void {
    this.applications = applications;
    this.shown.push(...applications);
  }

  /** Has the device ask, and waits until it has done with the answer. */
  async prompt(way: Way, changes: Partial<Occasion> = {}): Promise<Application | undefined> {
    const { desk, session, patienceMs, graceMs } = this;
    const declared = session.target.cmp?.passphrase;
    const passphrase =
      way === 'passphrase'
        ? (changes.passphrase ?? (declared ? revealSecret(declared, session.target) : newPassphrase()))
        : undefined;
    const [mark, usual] = [desk.inbox.count, desk.occasion];
    const oversizeCount = this.pki.server?.oversizeCount();
    const isHonest = !changes.twist && changes.passphrase === undefined;
    desk.occasion = { title: WAYS[way], isRekey: way === 'rekey', passphrase, ...changes };
    try {
      this.collector?.hide(passphrase);
      // A device has the one that the target file declares.
      await this.ask(way, declared ? undefined : passphrase);
      const hasEnded = ({ isConfirmed }: Application): boolean => isConfirmed !== undefined;
      const wasQuick = desk.inbox.since(mark).some(hasEnded);
      const first = await desk.inbox.awaitItem(mark, changes.passphrase === undefined ? patienceMs : graceMs);
      const [startMs, knownMs] = [performance.now(), slowestMs.get(desk)];
      const momentMs = knownMs === undefined ? graceMs * MOMENT_SHARE : graceMs + knownMs;
      const ended = first && (await desk.inbox.awaitItem(mark, isHonest ? patienceMs : momentMs, hasEnded));
      if (ended && !wasQuick) {
        slowestMs.set(desk, Math.max(knownMs ?? 0, performance.now() - startMs));
      }
    } finally {
      desk.occasion = usual;
    }
    if (this.pki.server?.oversizeCount() !== oversizeCount) {
      throw new ControlError(
        `a request was refused with HTTP 413, since it had more than ${MAX_REQUEST_BYTES} bytes`,
      );
    }
    this.adopt(desk.inbox.since(mark));
    return this.applications.at(-1);
  }

  override async conclude(): Promise<void> {
    for (const evidence of this.shown.flatMap(({ record }) => record.evidence)) {
      this.recorder.attach(evidence);
    }
    await super.conclude();
  }

  private async ask(way: Way, passphrase: string | undefined): Promise<void> {
    const { control } = this.session;
    const { url } = this.desk;
    if (way === 'rekey') {
      await control?.demand(REKEY, { url }, this.patienceMs);
    } else if (control?.offers(ENROL) === true) {
      // A device may decline a passphrase. That shows as a request which does not come.
      await control.ask(ENROL, { url, by: way, passphrase }, this.patienceMs);
    }
  }
}

/** One valid transaction of each way. Most scenarios judge these, since a new RSA key takes a device long. */
export function recordedBy(
  services: Services,
  desk: Desk,
  recorder: Recorder,
): Promise<Map<Way, Application | undefined>> {
  return services.session.once('recorded enrolments', async () => {
    const enrollee = new Enrollee(services, desk, recorder);
    const recorded = new Map<Way, Application | undefined>();
    // Only a second rekey shows whether it is signed under the certificate of the first.
    for (const way of enrollee.usualWay === 'rekey' ? (['rekey', 'rekey'] as const) : enrollee.ways) {
      recorded.set(way, await enrollee.prompt(way));
    }
    return recorded;
  });
}
