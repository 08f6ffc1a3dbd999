/** A socket as a source of exact numbers of bytes, each with a deadline. */

import type { Socket } from 'node:net';
import { Bell } from '../../common/bell.js';
import { TlsEnd } from './ending.js';

/** Reading pauses here until we have caught up, so that a peer cannot fill our memory. */
const MAX_BUFFERED_BYTES = 256 * 1024;

export class ByteStream {
  private buffered: Buffer = Buffer.alloc(0);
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

  /** The next bytes, which stay in the stream. `deadlineMs` is on the clock of `performance.now`. */
  async peek(lengthBytes: number, deadlineMs: number): Promise<Buffer> {
    while (this.buffered.length < lengthBytes) {
      this.signal.throwIfAborted();
      if (this.end !== undefined) {
        throw new TlsEnd('closed', this.end);
      }
      this.socket.resume();
      if (!(await this.news.wait(deadlineMs - performance.now()))) {
        throw new TlsEnd('timeout', 'nothing more came');
      }
    }
    return this.buffered.subarray(0, lengthBytes);
  }

  skip(lengthBytes: number): void {
    this.buffered = this.buffered.subarray(lengthBytes);
  }

  write(bytes: Buffer): void {
    if (this.socket.writable) {
      this.socket.write(bytes);
    }
  }
}
