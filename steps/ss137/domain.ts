/** The world around a KMC under test. It may call anyone at any time, so its calls are answered in the background. */
import type { Socket } from 'node:net';
import { ControlError } from '../../src/adapters/control/channel.js';
import { formatAddress } from '../../src/adapters/tcp.js';
import { Bell } from '../../src/common/bell.js';
import {
  type OnlineOrder,
  ORDER_ONLINE,
  REGISTER_ONLINE,
  type Registration,
} from '../../src/harness/ss137/actions.js';
import type { Conversation } from '../../src/harness/ss137/conversation.js';
import type { Role } from '../../src/harness/ss137/rig.js';
import { ss137Of } from '../../src/harness/ss137/ss137-target.js';
import { CONNECT } from '../../src/harness/tls/actions.js';
import { peerIdOf } from '../../src/harness/tls/tls-target.js';
import { excused, inconclusive, notRun, ScenarioEnd } from '../../src/harness/verdict.js';
import type { EtcsId } from '../../src/protocols/etcs-id.js';
import { KeyStoreModel } from '../../src/protocols/ss137/key-store-model.js';
import { PlayedParty } from './played-party.js';
import type { Stage } from './stage.js';

/** After this share of the grace time without news, the on-board unit calls again, and the KMC is asked to call. */
const NUDGE_SHARE = 0.125;

/** Of the grace time, for what need not or must not come. */
const BRIEF_SHARE = 0.5;
/** A KMC that keeps sending is waited for up to this many times the patience. */
const MAX_PATIENCES = 12;

export type PlayedRole = Exclude<Role, 'home' | 'caller'>;

export class Domain {
  readonly ids: Record<PlayedRole, EtcsId>;
  private readonly parties = new Map<PlayedRole, PlayedParty>();
  private readonly registered = new Set<EtcsId>();
  private readonly work = new Set<Promise<unknown>>();
  private readonly serving = new Set<Conversation>();
  private failure: { error: unknown } | undefined;
  private readonly bell: Bell;

  constructor(private readonly stage: Stage) {
    const { rig } = stage;
    const { target, signal } = rig.session;
    this.bell = new Bell(signal);
    const { onboard, trackside, checksumPadding } = ss137Of(target);
    this.ids = { onboard, trackside, callee: peerIdOf(target, 'client') };
    for (const role of ['onboard', 'trackside', 'callee'] as const) {
      const counterpart = rig.find(role);
      if (counterpart) {
        const party = new PlayedParty(
          counterpart,
          role === 'callee' ? new KeyStoreModel() : rig.storeOf(this.ids[role]),
          checksumPadding,
        );
        this.parties.set(role, party);
        counterpart.switchboard?.divert((socket) => {
          this.takeCall(party, socket);
        });
      }
    }
  }

  has(role: PlayedRole): boolean {
    return this.parties.has(role);
  }

  party(role: PlayedRole): PlayedParty {
    const party = this.parties.get(role);
    if (!party) {
      throw new Error(`the scenario lacks the tag that asks for an address for ${role}`);
    }
    return party;
  }

  /** Once in a scenario, and only where the KMC offers it. */
  async register(entity: EtcsId, more: Partial<Registration> = {}): Promise<void> {
    if (!this.registered.has(entity)) {
      this.registered.add(entity);
      await this.clear(entity, more);
    }
  }

  /** Registering an entity anew clears all that the KMC has for it. False where the KMC does not offer that. */
  async clear(entity: EtcsId, more: Partial<Registration> = {}): Promise<boolean> {
    const { rig } = this.stage;
    const { control } = rig.session;
    if (control?.offers(REGISTER_ONLINE) !== true) {
      return false;
    }
    const listener = entity === this.ids.trackside ? rig.find('trackside')?.switchboard : undefined;
    const reply = await control.ask(REGISTER_ONLINE, {
      entity,
      keyHandling: 'online',
      address: listener && formatAddress(listener.address),
      ...more,
    });
    if (reply.ok) {
      rig.storeOf(entity).apply({ type: 'CMD_DELETE_ALL_KEYS' });
    } else if (!reply.unsupported) {
      throw new ControlError(`control action ${REGISTER_ONLINE.name} was declined: ${reply.reason}`);
    }
    return reply.ok;
  }

  /** Returns the reason if the KMC declines. */
  async offerOrder(order: OnlineOrder): Promise<string | undefined> {
    const reply = await this.stage.rig.session.control?.ask(ORDER_ONLINE, order);
    const answer = reply?.ok === false ? `declined: ${reply.reason}` : 'accepted';
    this.stage.recorder.attach({
      title: `order ${order.operation}`,
      render: () => `${JSON.stringify(order)}\n${answer}`,
    });
    if (reply?.ok === false && reply.unsupported) {
      throw new ScenarioEnd(excused(notRun(`the KMC has no order ${order.operation} for on-line entities`)));
    }
    return reply?.ok === false ? reply.reason : undefined;
  }

  async order(order: OnlineOrder): Promise<void> {
    const reason = await this.offerOrder(order);
    if (reason !== undefined) {
      throw new ScenarioEnd(inconclusive(`a KMC that accepts the order ${order.operation}`, reason));
    }
  }

  /**
   * Waits for something that a party is to be sent. The on-board unit calls meanwhile, since a KMC may want to key
   * it first. A delivery may come in stages, so each command or report to anyone starts the wait anew.
   */
  async until(
    role: PlayedRole,
    isDone: () => boolean,
    { prompts = false, callsHome = true, isBrief = false } = {},
  ): Promise<boolean> {
    const party = this.party(role);
    const { patienceMs, graceMs } = party.counterpart.tester;
    const [startMs, waitMs] = [performance.now(), isBrief ? graceMs * BRIEF_SHARE : patienceMs];
    let deadlineMs = startMs + waitMs;
    let nudgeAtMs = role === 'onboard' ? startMs : startMs + graceMs * NUDGE_SHARE;
    let { progress } = this;
    let hasPrompted = !prompts;
    while (!isDone() && performance.now() < deadlineMs) {
      if (performance.now() >= nudgeAtMs) {
        nudgeAtMs = performance.now() + graceMs * NUDGE_SHARE;
        this.nudge(party, callsHome, !hasPrompted);
        hasPrompted = true;
      }
      await this.news(Math.min(deadlineMs, nudgeAtMs) - performance.now());
      if (this.progress > progress) {
        ({ progress } = this);
        deadlineMs = Math.min(performance.now() + waitMs, startMs + waitMs * MAX_PATIENCES);
      }
    }
    return isDone();
  }

  /** Waits until no session is under way. */
  async settle(): Promise<void> {
    const parties = [...this.parties.values()];
    const deadlineMs = performance.now() + this.stage.counterpart.tester.graceMs;
    while (parties.some(({ activeSessions }) => activeSessions > 0) && performance.now() < deadlineMs) {
      await this.news(deadlineMs - performance.now());
    }
  }

  /** The next call to a party, for a step to answer. `cause` runs beside it, since it may wait for that very session. */
  async nextCall(role: PlayedRole, cause: () => Promise<void>): Promise<Socket | undefined> {
    const party = this.party(role);
    const call: { socket?: Socket; isCaused?: boolean } = {};
    party.claim = (socket) => {
      call.socket = socket;
    };
    this.inBackground(cause().then(() => (call.isCaused = true)));
    // An operator has no deadline.
    while (!call.socket && call.isCaused !== true) {
      await this.news(party.counterpart.tester.graceMs);
    }
    await this.until(role, () => call.socket !== undefined, { prompts: true });
    party.claim = undefined;
    return call.socket;
  }

  /** Hands a session that a step has begun over to the honest answering. */
  async follow(party: PlayedParty, conversation: Conversation): Promise<void> {
    this.serving.add(conversation);
    await party.follow(conversation, () => {
      this.bell.ring();
    });
    this.serving.delete(conversation);
  }

  async close(): Promise<void> {
    for (const { counterpart } of this.parties.values()) {
      counterpart.switchboard?.divert(undefined);
    }
    this.failure = undefined;
    await this.settle().catch(() => undefined);
    await Promise.all([...this.serving].map((conversation) => conversation.cut()));
    await Promise.all(this.work);
  }

  /** An inquiry may come in every session, and so is no sign of progress. */
  private get progress(): number {
    const requests = [...this.parties.values()].flatMap(({ inbox }) => inbox);
    return requests.filter(({ type }) => type !== 'INQ_REQUEST_KEY_DB_CHECKSUM').length;
  }

  private nudge(party: PlayedParty, callsHome: boolean, prompts: boolean): void {
    const onboard = this.parties.get('onboard');
    const { control } = this.stage.rig.session;
    const { switchboard } = party.counterpart;
    if (callsHome && onboard?.activeSessions === 0) {
      this.serve(onboard, () => this.stage.dialAside(onboard.counterpart));
    }
    if (prompts && switchboard && party.activeSessions === 0 && control?.offers(CONNECT) === true) {
      this.inBackground(control.ask(CONNECT, { address: formatAddress(switchboard.address) }));
    }
  }

  private takeCall(party: PlayedParty, socket: Socket): void {
    const { claim } = party;
    party.claim = undefined;
    if (claim) {
      claim(socket);
      this.bell.ring();
    } else {
      this.serve(party, () => party.counterpart.answer(socket, this.stage.newSequenceNumber()));
    }
  }

  private serve(party: PlayedParty, connect: () => Promise<Conversation | undefined>): void {
    party.activeSessions++;
    const session = async (): Promise<void> => {
      const conversation = await connect();
      if (conversation) {
        this.stage.note(conversation, `session as ${party.id}`).send(conversation.init);
        await this.follow(party, conversation);
      }
    };
    this.inBackground(
      session().finally(() => {
        party.activeSessions--;
        party.endedSessions++;
      }),
    );
  }

  private inBackground(work: Promise<unknown>): void {
    const tracked: Promise<unknown> = work
      .catch((error: unknown) => (this.failure ??= { error }))
      .finally(() => {
        this.work.delete(tracked);
        this.bell.ring();
      });
    this.work.add(tracked);
  }

  /** Throws what has gone wrong in the background. */
  private async news(timeoutMs: number): Promise<void> {
    if (!this.failure) {
      await this.bell.wait(timeoutMs);
    }
    this.stage.rig.session.signal.throwIfAborted();
    if (this.failure) {
      throw this.failure.error;
    }
  }
}
