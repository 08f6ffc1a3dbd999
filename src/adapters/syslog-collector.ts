/** A collector of syslog over TLS (RFC 5425). It takes plain TCP and other framing too, so that those can be reported. */
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { createSecureContext, TLSSocket } from 'node:tls';
import { causeOf } from '../common/errors.js';
import { type Frame, firstFrame } from '../protocols/syslog/message.js';
import { CONTENT } from '../protocols/tls/registry.js';
import { toPem } from '../protocols/x509/pem.js';
import { Inbox } from './inbox.js';
import { keyToPem } from './pki/keys.js';
import { type Address, type Listener, listen } from './tcp.js';
import type { Identity } from './tls/options.js';

export interface Delivery extends Frame {
  /** Such as `TLSv1.3`. Absent for plain TCP. */
  tlsVersion: string | undefined;
  receivedAtMs: number;
}

export class Collector {
  readonly inbox: Inbox<Delivery>;
  listener: Listener | undefined;
  hasBeenReached = false;
  /** Why the latest TLS connection failed. */
  trouble: string | undefined;

  private readonly secrets: Buffer[] = [];

  private constructor(signal: AbortSignal) {
    this.inbox = new Inbox(signal);
  }

  static async open(address: Address, { chain, key }: Identity, signal: AbortSignal): Promise<Collector> {
    const collector = new Collector(signal);
    const secureContext = createSecureContext({
      key: keyToPem(key),
      cert: chain.map((bytes) => toPem('CERTIFICATE', bytes)).join(''),
    });
    collector.listener = await listen(address, (socket) => {
      socket
        .on('end', () => socket.end())
        .once('data', (first: Buffer) => {
          socket.pause().unshift(first);
          collector.read(
            first[0] === CONTENT.handshake
              ? new TLSSocket(socket, {
                  isServer: true,
                  secureContext,
                  requestCert: true,
                  rejectUnauthorized: false,
                })
              : socket,
          );
        });
    });
    return collector;
  }

  /** A device may log what it should not. From now on, this text is starred out of all that comes. */
  hide(secret: string | undefined): void {
    const forms = secret ? [secret, secret.toUpperCase(), Buffer.from(secret).toString('hex')] : [];
    this.secrets.push(...forms.map((form) => Buffer.from(form)));
  }

  async close(): Promise<void> {
    await this.listener?.close();
  }

  private masked(bytes: Buffer): Buffer {
    // It is kept for long, and so must not pin a page of Node's pool.
    const copy = Buffer.alloc(bytes.length, bytes);
    for (const secret of this.secrets) {
      for (let at = copy.indexOf(secret); at >= 0; at = copy.indexOf(secret, at + secret.length)) {
        copy.fill('*', at, at + secret.length);
      }
    }
    return copy;
  }

  private read(source: (Socket & Duplex) | TLSSocket): void {
    let stream: Buffer = Buffer.alloc(0);
    source.on('error', (error) => (this.trouble = causeOf(error))).on('end', () => source.end());
    source.on('data', (chunk: Buffer) => {
      this.hasBeenReached = true;
      stream = Buffer.concat([stream, chunk]);
      for (let next = firstFrame(stream); next; next = firstFrame(stream)) {
        const tlsVersion = source instanceof TLSSocket ? (source.getProtocol() ?? '') : undefined;
        stream = stream.subarray(next.lengthBytes);
        this.inbox.add({
          ...next.frame,
          bytes: this.masked(next.frame.bytes),
          tlsVersion,
          receivedAtMs: Date.now(),
        });
      }
    });
    source.resume();
  }
}
