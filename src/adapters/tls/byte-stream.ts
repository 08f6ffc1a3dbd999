/** A socket as a source of bytes, with a deadline for each wait. */

import type { Socket } from 'node:net';
import { Bell } from '../../common/bell.js';
import { EMPTY } from '../../protocols/tls/extensions.js';
import { TlsEnd } from './ending.js';

/** Reading pauses here until we have caught up, so that a peer cannot fill our memory. */
const MAX_BUFFERED_BYTES = 256 * 1024;

export class ByteStream {
  private buffered: Buffer = EMPTY;
  private end: string | undefined;
  private readonly news: Bell;

  constructor(
    readonly socket: Socket,
    private readonly signal: AbortSignal,
  ) {
    this.news = new Bell(signal);
    const ended = (how: string): void => {
      this.end ??= how;
      this.news.ring();
    };
    socket.setNoDelay(true);
    socket.on('data', (chunk: Buffer) => {
      this.buffered = this.buffered.length === 0 ? chunk : Buffer.concat([this.buffered, chunk]);
      if (this.buffered.length > MAX_BUFFERED_BYTES) {
        socket.pause();
      }
      this.news.ring();
    });
    socket.on('error', () => {
      ended('the connection was reset');
    });
    for (const event of ['end', 'close']) {
      socket.on(event, () => {
        ended('the connection was closed');
      });
    }
  }

  /** What has come and not been skipped. */
  get unread(): Buffer {
    return this.buffered;
  }

  /** Waits for news, after which there may be more to read. `deadlineMs` is on the clock of `performance.now`. */
  async awaitNews(deadlineMs: number): Promise<void> {
    this.signal.throwIfAborted();
    if (this.end !== undefined) {
      throw new TlsEnd('closed', this.end);
    }
    this.socket.resume();
    if (!(await this.news.wait(deadlineMs - performance.now()))) {
      throw new TlsEnd('timeout', 'nothing more came');
    }
  }

  skip(lengthBytes: number): void {
    this.buffered = lengthBytes < this.buffered.length ? this.buffered.subarray(lengthBytes) : EMPTY;
  }

  write(bytes: Buffer): void {
    if (this.socket.writable) {
      this.socket.write(bytes);
    }
  }
}
