/** The traffic keys of a TLS 1.3 connection, which are the same for both sides. */
import {
  digest,
  finishedMac,
  KeySchedule,
  nextTrafficSecret,
  trafficKeys,
} from '../../protocols/tls/key-schedule-13.js';
import { frameHandshake } from '../../protocols/tls/messages.js';
import { RecordProtection } from '../../protocols/tls/record-protection.js';
import { type CipherSuite, CONTENT, type Hash } from '../../protocols/tls/registry.js';
import { certificateVerifyContent } from '../../protocols/tls/signature.js';
import { receiveFinished } from './authentication.js';
import type { TlsConnection } from './connection.js';
import type { Session, Side } from './options.js';

const UPDATE_REQUESTED = 1;

export function protectionFor(
  connection: TlsConnection,
  suite: CipherSuite,
  secret: Buffer,
): RecordProtection {
  return new RecordProtection(suite, trafficKeys(suite, secret, { shortIv: connection.has('short-iv') }));
}

/** RFC 8446 4.2.11.2. `transcript` ends with the hello, cut off before its binders. */
export function binderFor({ suite: { hash }, secret }: Session, transcript: Buffer[]): Buffer {
  return finishedMac(hash, new KeySchedule(hash, secret).derive('res binder'), digest(hash, ...transcript));
}

/** To be called when the transcript holds just the ClientHello. */
export function earlyProtection(connection: TlsConnection, { suite, secret }: Session): RecordProtection {
  const earlySecret = new KeySchedule(suite.hash, secret).derive(
    'c e traffic',
    connection.transcriptHash(suite.hash),
  );
  connection.logSecret('CLIENT_EARLY_TRAFFIC_SECRET', earlySecret);
  return protectionFor(connection, suite, earlySecret);
}

/** RFC 8446 4.4.1: after a HelloRetryRequest, the first hello stands in the transcript as its hash. */
export function condenseFirstHello({ transcript }: TlsConnection, hash: Hash): void {
  transcript.splice(0, 1, frameHandshake('message_hash', digest(hash, ...transcript.slice(0, 1))));
}

export class Keys13 {
  private readonly schedule: KeySchedule;
  private readonly handshakeSecrets: Record<Side, Buffer>;
  private applicationSecrets: Record<Side, Buffer> | undefined;

  /** To be made directly after ServerHello. Zeros stand for an input that is absent (RFC 8446 7.1). */
  constructor(
    private readonly connection: TlsConnection,
    private readonly suite: CipherSuite,
    inputs: { psk: Buffer | undefined; sharedSecret: Buffer | undefined },
  ) {
    this.schedule = new KeySchedule(suite.hash, inputs.psk);
    this.schedule.advance(inputs.sharedSecret);
    this.handshakeSecrets = this.deriveBoth('hs traffic', 'HANDSHAKE_TRAFFIC_SECRET');
    connection.records.acceptsPlain = [CONTENT.change_cipher_spec, CONTENT.alert];
  }

  /** To be called directly after the server's Finished. */
  deriveApplicationSecrets(): void {
    this.schedule.advance();
    this.applicationSecrets = this.deriveBoth('ap traffic', 'TRAFFIC_SECRET_0');
  }

  /** Switches what that side sends to its keys of that phase. */
  use(sender: Side, phase: 'handshake' | 'application'): void {
    const { connection } = this;
    const secrets =
      phase === 'application' && this.applicationSecrets ? this.applicationSecrets : this.handshakeSecrets;
    const protection = protectionFor(connection, this.suite, secrets[sender]);
    if (sender === connection.side) {
      connection.setWriting(protection);
    } else {
      connection.records.reading = protection;
    }
  }

  /** What that side's CertificateVerify signs, at this point of the transcript. */
  signedContent(signer: Side): Buffer {
    return certificateVerifyContent(signer, this.transcriptHash);
  }

  sendFinished(): void {
    this.connection.send('Finished', this.finishedOf(this.connection.side));
  }

  async receiveFinished(): Promise<void> {
    await receiveFinished(this.connection, this.finishedOf(this.connection.peerSide));
  }

  /** To be called directly after the client's Finished. Returns the way to the resumption master secret, which few connections need. */
  conclude(): () => Buffer {
    const transcript = [...this.connection.transcript];
    this.connection.records.acceptsPlain = [];
    return () => this.schedule.derive('res master', digest(this.suite.hash, ...transcript));
  }

  /** RFC 8446 4.6.3 */
  onKeyUpdate(body: Buffer): void {
    const { connection } = this;
    this.update(connection.peerSide);
    if (body[0] === UPDATE_REQUESTED) {
      connection.send('KeyUpdate', Buffer.alloc(1));
      this.update(connection.side);
    }
  }

  private update(sender: Side): void {
    if (this.applicationSecrets) {
      this.applicationSecrets[sender] = nextTrafficSecret(this.suite.hash, this.applicationSecrets[sender]);
      this.use(sender, 'application');
    }
  }

  private get transcriptHash(): Buffer {
    return this.connection.transcriptHash(this.suite.hash);
  }

  private finishedOf(sender: Side): Buffer {
    return finishedMac(this.suite.hash, this.handshakeSecrets[sender], this.transcriptHash);
  }

  private deriveBoth(label: string, logLabel: string): Record<Side, Buffer> {
    const { transcriptHash } = this;
    const secrets = {
      client: this.schedule.derive(`c ${label}`, transcriptHash),
      server: this.schedule.derive(`s ${label}`, transcriptHash),
    };
    this.connection.logSecret(`CLIENT_${logLabel}`, secrets.client);
    this.connection.logSecret(`SERVER_${logLabel}`, secrets.server);
    return secrets;
  }
}
