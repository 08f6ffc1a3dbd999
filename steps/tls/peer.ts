/** The world of a TLS scenario: the harness as the device's peer, and the connections that it has made. */
import type { Negotiation } from '../../src/adapters/tls/options.js';
import type { Recorder } from '../../src/harness/recorder.js';
import { connectionEvidence } from '../../src/harness/tls/evidence.js';
import { describeEnd } from '../../src/harness/tls/habit.js';
import type { Attempt, Observer } from '../../src/harness/tls/observer.js';
import type { TestPki } from '../../src/harness/tls/test-pki.js';
import { type Contact, mergePlans, type Plan, type Tester } from '../../src/harness/tls/tester.js';
import { tlsOf } from '../../src/harness/tls/tls-target.js';
import { excused, inconclusive, notRun, type Outcome, ScenarioEnd } from '../../src/harness/verdict.js';
import { distinctFindings } from '../../src/protocols/finding.js';
import { nameIn, VERSION } from '../../src/protocols/tls/registry.js';
import { findingsOn } from './findings.js';

/** One departure from the usual handshake. */
export interface Twist {
  plan: Plan;
  /** The valid handshake that is closest to it. Default: the usual one. */
  twin?: Plan;
  /** Whether a handshake came as far as the fault. Default: it did if a version was agreed. */
  isInPlay?: (contact: Contact) => boolean;
}

/** A connection, and the version that it was meant to have. */
export type Trial = Attempt & { version: number };

export const negotiationOf = ({ connection }: Contact): Negotiation => connection.negotiation;

/** Puts the version in front of what was seen. */
export const within = (version: number, observed: string): string =>
  `${nameIn(VERSION, version)}: ${observed}`;

export class Peer {
  readonly tester: Tester;
  /** Each step that connects does so once in each of these. */
  versions: number[];
  /** What all connections of the scenario share, such as a cipher suite. */
  base: Plan = {};
  twist: Twist = { plan: {} };
  /** The connections of the latest step that made any. */
  trials: Trial[] = [];
  /** Puts back what the scenario has changed on the device. */
  undo: (() => Promise<void>) | undefined;
  /** With whether each is valid. */
  private readonly contacts = new Map<Contact, boolean>();

  constructor(
    readonly observer: Observer,
    readonly recorder: Recorder,
  ) {
    this.tester = observer.tester;
    this.versions = observer.versions;
  }

  get pki(): TestPki {
    if (!this.tester.pki) {
      throw new Error('the scenario lacks the tag @certificates');
    }
    return this.tester.pki;
  }

  /** For a scenario with one version. */
  get trial(): Trial {
    const [trial] = this.trials;
    if (!trial) {
      throw new Error('no step has connected yet');
    }
    return trial;
  }

  report(outcome: Outcome): void {
    this.recorder.report(outcome);
  }

  /** For what the standard does not clearly demand: a pass, or a warning. */
  advise(isMet: boolean, expected: string, observed: string): void {
    this.report({ verdict: isMet ? 'pass' : 'warn', expected, observed });
  }

  /** A suite of Table 1 that the target's configuration does not enable cannot be shown. */
  requireDeclared(suite: string): void {
    const declared: readonly string[] | undefined = tlsOf(this.tester.session.target).suites;
    if (declared && !declared.includes(suite)) {
      throw new ScenarioEnd(excused(notRun(`${suite} is not among tls.suites`)));
    }
  }

  planFor(version: number, changes: Plan = {}): Plan {
    return mergePlans(mergePlans(this.base, { versions: [version] }), changes);
  }

  /** Puts a connection into the evidence. A valid one is also checked for what the device did wrong on the way. */
  note<Made extends Contact>(title: string, contact: Made, isValid: boolean): Made {
    const { version } = negotiationOf(contact);
    this.contacts.set(contact, isValid);
    this.recorder.attach(
      connectionEvidence(version === undefined ? title : `${title}, ${nameIn(VERSION, version)}`, contact),
    );
    return contact;
  }

  /** A connection that the device should accept. */
  async connect(version: number, changes: Plan = {}, title = 'connection'): Promise<Trial> {
    const attempt = await this.observer.expectAcceptance(this.planFor(version, changes));
    return this.note(title, { ...attempt, version }, true);
  }

  /** A connection that the device should refuse. */
  async attempt(version: number, { plan, isInPlay }: Twist): Promise<Trial> {
    const contact = await this.tester.handshake(this.planFor(version, plan));
    const cameThatFar = isInPlay?.(contact) ?? negotiationOf(contact).version !== undefined;
    return this.note(
      'attempt',
      { ...(await this.observer.awaitRefusal(contact, cameThatFar)), version },
      false,
    );
  }

  /** A valid connection that stays open. Ends the scenario if there is none to be had. */
  async hold(version: number, title = 'connection'): Promise<Trial> {
    if (!this.observer.habit.holdsOpen) {
      throw new ScenarioEnd(
        excused(notRun('the device closes each connection at once; make it keep one open')),
      );
    }
    const contact = await this.observer.hold(this.planFor(version));
    const seen = {
      fate: contact.end ? 'refused' : 'accepted',
      observed: describeEnd(contact),
      version,
    } as const;
    return this.require(this.note(title, Object.assign(contact, seen), true));
  }

  /** What the device sends on this connection from now on answers a provocation, and is the scenario's to judge. */
  provoke(contact: Contact): void {
    this.contacts.set(contact, false);
  }

  async inEachVersion(make: (version: number) => Promise<Trial>): Promise<void> {
    const trials: Trial[] = [];
    for (const version of this.versions) {
      trials.push(await make(version));
    }
    this.trials = trials;
  }

  /** One acceptance settles the verdict, and a device that accepts in silence takes long to tell. */
  async attemptInEachVersion(twist: Twist): Promise<void> {
    this.twist = twist;
    this.trials = [];
    for (const version of this.versions) {
      if (this.trials.at(-1)?.fate !== 'accepted') {
        this.trials.push(await this.attempt(version, twist));
      }
    }
  }

  /** Ends the scenario unless this valid connection was accepted. */
  require(trial: Trial, expected = 'a valid connection that works'): Trial {
    if (trial.fate !== 'accepted') {
      throw new ScenarioEnd(inconclusive(expected, within(trial.version, trial.observed)));
    }
    return trial;
  }

  async conclude(): Promise<void> {
    for (const contact of this.contacts.keys()) {
      await this.tester.drop(contact);
    }
    const findings = [...this.contacts].flatMap(([{ connection }, isValid]) =>
      isValid ? findingsOn(connection) : [],
    );
    for (const finding of distinctFindings(findings)) {
      this.recorder.report(finding);
    }
    await this.undo?.();
  }
}
