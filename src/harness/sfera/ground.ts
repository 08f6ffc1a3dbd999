/** The broker and the token service that a DAS-OB under test connects to, for the length of a run. */

import { randomInt } from 'node:crypto';
import { createSecureContext, type SecureContext } from 'node:tls';
import { ControlError } from '../../adapters/control/channel.js';
import {
  answerWith,
  HTTP_STATUS,
  type HttpReply,
  refuseWith,
  serveHttp,
} from '../../adapters/http-server.js';
import { formatEndpoint } from '../../adapters/mqtt/endpoint.js';
import { MqttLink } from '../../adapters/mqtt/link.js';
import { pooledKey } from '../../adapters/pki/keys.js';
import { BROKER_HOSTS, readRoot, tlsIdentityOf } from '../../adapters/sfera/credentials.js';
import { SetupError } from '../../common/errors.js';
import { DAY_MS } from '../../common/units.js';
import { ROLE } from '../../protocols/sfera/claims.js';
import { caName, newRoot, serverDraft } from '../../protocols/ss146/drafts.js';
import { scaledMs } from '../session.js';
import type { Closable, Session } from '../suite.js';
import type { Sfera } from '../target/sfera-schema.js';
import { END_JOURNEY, START_JOURNEY } from './actions.js';
import { Issuer } from './issuer.js';
import { Journey, type Script } from './journey.js';
import { GRACE_SECONDS, PATIENCE_SECONDS, usualTrainOf } from './sfera-target.js';

const TRAIN_NUMBERS = [10_000, 100_000] as const;
const VALID_DAYS = 7;
const LONG_AGO_MS = 30 * DAY_MS;

export const CERTIFICATE_FAULTS = [
  'comes from an unknown root',
  'comes from a root that only has the right name',
  'has expired',
  'is not valid yet',
  'is for another host',
] as const;

export type CertificateFault = (typeof CERTIFICATE_FAULTS)[number];

export class Ground {
  readonly sfera: Sfera;
  readonly patienceMs: number;
  readonly graceMs: number;
  private readonly servers: Closable[] = [];
  private urls = { url: '', tokenUrl: '' };
  private journey: Journey | undefined;

  private constructor(
    readonly session: Session,
    private readonly issuer: Issuer,
  ) {
    this.sfera = issuer.sfera;
    this.patienceMs = scaledMs(session.target, PATIENCE_SECONDS);
    this.graceMs = scaledMs(session.target, GRACE_SECONDS);
  }

  static async open(session: Session): Promise<Ground> {
    const ground = await session.share('ground', async () => new Ground(session, await Issuer.open(session)));
    await session.once('ground listens', () => ground.listen());
    return ground;
  }

  async contextWith(fault?: CertificateFault): Promise<SecureContext> {
    const [key, strangerKey] = await Promise.all([pooledKey('ec', 'broker'), pooledKey('ec', 'stranger')]);
    const root = readRoot(this.sfera.credentials ?? '');
    const shiftMs = { 'has expired': -LONG_AGO_MS, 'is not valid yet': LONG_AGO_MS }[String(fault)] ?? 0;
    const issuing = { nowMs: Date.now() + shiftMs, validDays: VALID_DAYS };
    const strangerName = fault === 'comes from an unknown root' ? caName('Railproof stranger') : root.name;
    const issuer =
      fault?.startsWith('comes from') === true ? newRoot(strangerName, strangerKey, issuing) : root;
    const hosts =
      fault === 'is for another host'
        ? ['other.railproof.test']
        : [...new Set([...BROKER_HOSTS, ...this.sfera.listeners.map(({ address }) => address.host)])];
    return createSecureContext(tlsIdentityOf(serverDraft(hosts, key, { ...issuing, issuer }), key));
  }

  /** Ends the one before. */
  async begin(script: Partial<Script> = {}): Promise<Journey> {
    await this.end();
    const context = await this.session.once('certificate of the broker', () => this.contextWith());
    // A device may keep the token and the session of a train that it has had, even from an earlier run with the same seed.
    const train = { ...usualTrainOf(this.sfera), number: String(randomInt(...TRAIN_NUMBERS)) };
    const journey = new Journey(
      this.issuer,
      { train, role: ROLE.active, context, ...script },
      this.session.signal,
    );
    const { number: trainNumber, date: trainDate } = journey.script.train;
    this.journey = journey;
    await this.session.control?.demand(START_JOURNEY, {
      company: journey.scope.company,
      trainNumber,
      trainDate,
      ...this.urls,
    });
    return journey;
  }

  /** The device has a moment to disconnect by itself. */
  async end(): Promise<void> {
    const { journey } = this;
    try {
      await (journey && this.session.control?.demand(END_JOURNEY, {}));
      await Promise.all(journey?.links.map((link) => link.awaitPacket(0, this.graceMs, () => false)) ?? []);
    } finally {
      this.journey = undefined;
      for (const link of journey?.links ?? []) {
        link.cut();
      }
    }
  }

  /** For a journey that must get as far as CONNECT. */
  async awaitConnect(journey: Journey): Promise<void> {
    if (!(await journey.until(this.patienceMs, () => journey.all('connect').length > 0))) {
      const step =
        journey.tokens.length > 0
          ? 'it has fetched a token, but'
          : `it has not asked ${this.urls.tokenUrl} for a token, and`;
      throw new ControlError(`${step} no CONNECT came to ${this.urls.url}; check that it trusts root.pem`);
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.servers.map((server) => server.close()));
  }

  /** RFC 6749 5.1. Whoever asks gets the token of the present journey. */
  private issueToken(): HttpReply {
    const token = this.journey?.issueToken();
    const answer = token && { access_token: token.text, token_type: 'Bearer', expires_in: token.lifeSeconds };
    return answer
      ? answerWith('application/json', Buffer.from(JSON.stringify(answer)))
      : refuseWith(HTTP_STATUS.unavailable, 'there is no journey\n');
  }

  private async listen(): Promise<void> {
    const {
      listeners: [endpoint],
      tokenListen,
    } = this.sfera;
    if (!endpoint || !tokenListen) {
      throw new SetupError('bad-file', 'a DAS-OB needs sfera.listeners and sfera.tokenListen');
    }
    const { serveEndpoint } = await import('../../adapters/mqtt/transport.js');
    const tokenService = await serveHttp(tokenListen, () => this.issueToken());
    this.servers.push(tokenService);
    const broker = await serveEndpoint(endpoint, () => {
      // A connection belongs to the journey during which it was opened.
      const { journey } = this;
      return {
        context: journey?.script.context,
        takesPlaintext: journey !== undefined,
        onCarrier: (carrier) => journey?.take(new MqttLink(carrier, this.session.signal)),
        onClose: () => journey?.arrivals.add('close'),
      };
    });
    this.servers.push(broker);
    this.urls = {
      url: formatEndpoint({ ...endpoint, address: broker.address }),
      tokenUrl: `${tokenService.origin}/token`,
    };
  }
}
