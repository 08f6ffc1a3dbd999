/** Puts records together into messages, and turns the alerts that end a connection into `TlsEnd`. */
import { EMPTY } from '../../protocols/tls/extensions.js';
import { VERIFY_DATA_BYTES } from '../../protocols/tls/key-schedule-12.js';
import { frameHandshake, HANDSHAKE_HEADER_BYTES } from '../../protocols/tls/messages.js';
import { ALERT, ALERT_LEVEL, CONTENT, HANDSHAKE, nameIn } from '../../protocols/tls/registry.js';
import { TlsEnd, type Violation } from './ending.js';
import type { ReceivedRecord, RecordLayer } from './record-layer.js';

export const MAX_HANDSHAKE_MESSAGE_BYTES = 128 * 1024;
/** For the length of a connection. Application data is counted by its records. */
export const MAX_CONTROL_MESSAGES = 200;
const LOGGED_DATA_RECORDS = 20;

export type Incoming =
  | { kind: 'handshake'; type: string; bytes: Buffer }
  | { kind: 'change-cipher-spec' }
  | { kind: 'warning'; alert: string }
  | { kind: 'data'; bytes: Buffer };

/** A message in the clear. */
export interface WireEvent {
  direction: 'sent' | 'received';
  atMs: number;
  /** The content type. */
  type: number;
  bytes: Buffer;
  /** Set for bytes as they went on the wire, and says what they are. */
  raw?: string;
}

export class MessageReader {
  private next: Incoming | undefined;
  private partial: Buffer = EMPTY;
  private end: TlsEnd | undefined;
  private controlMessages = 0;
  private dataRecords = 0;

  constructor(
    private readonly records: RecordLayer,
    private readonly log: WireEvent[],
    private readonly violate: (violation: Violation, detail: string) => void,
  ) {}

  async peek(deadlineMs: number): Promise<Incoming> {
    while (!this.next) {
      if (this.end) {
        throw this.end;
      }
      this.next = this.takeHandshake();
      const record = this.next ? undefined : this.records.take();
      if (record) {
        this.next = this.readRecord(record);
      } else if (!this.next) {
        await this.records.awaitNews(deadlineMs);
      }
    }
    return this.next;
  }

  skip(): void {
    this.next = undefined;
  }

  private takeHandshake(): Incoming | undefined {
    if (this.partial.length < HANDSHAKE_HEADER_BYTES) {
      return undefined;
    }
    const lengthBytes = HANDSHAKE_HEADER_BYTES + this.partial.readUIntBE(1, HANDSHAKE_HEADER_BYTES - 1);
    if (lengthBytes > MAX_HANDSHAKE_MESSAGE_BYTES) {
      this.violate('too-long', `a handshake message of ${lengthBytes} bytes`);
    }
    if (this.partial.length < lengthBytes) {
      return undefined;
    }
    const bytes = this.partial.subarray(0, lengthBytes);
    this.partial = this.partial.subarray(lengthBytes);
    this.note(CONTENT.handshake, bytes);
    return { kind: 'handshake', type: nameIn(HANDSHAKE, bytes.readUInt8(0)), bytes };
  }

  private readRecord({ type, payload, isOpaque }: ReceivedRecord): Incoming | undefined {
    if (isOpaque === true) {
      return this.guessAt(type, payload);
    }
    if (type === CONTENT.handshake) {
      this.partial = this.partial.length > 0 ? Buffer.concat([this.partial, payload]) : payload;
      return undefined;
    }
    if (type === CONTENT.application_data) {
      if (++this.dataRecords <= LOGGED_DATA_RECORDS) {
        this.log.push({ direction: 'received', atMs: Date.now(), type, bytes: payload });
      }
      return { kind: 'data', bytes: payload };
    }
    this.note(type, payload);
    return type === CONTENT.change_cipher_spec ? { kind: 'change-cipher-spec' } : this.readAlert(payload);
  }

  /** The one handshake message that TLS 1.2 protects is Finished. */
  private guessAt(type: number, bytes: Buffer): Incoming | undefined {
    this.note(type, bytes, `${nameIn(CONTENT, type)} that cannot be decrypted`);
    if (type === CONTENT.alert) {
      this.end = new TlsEnd('alert', 'an alert that cannot be decrypted');
      return undefined;
    }
    return type === CONTENT.handshake
      ? {
          kind: 'handshake',
          type: 'Finished',
          bytes: frameHandshake('Finished', Buffer.alloc(VERIFY_DATA_BYTES)),
        }
      : { kind: 'data', bytes };
  }

  private readAlert([level, description = ALERT.close_notify]: Buffer): Incoming | undefined {
    const alert = nameIn(ALERT, description);
    if (description === ALERT.close_notify) {
      this.end = new TlsEnd('closed', 'the connection was closed with close_notify');
    } else if (level !== ALERT_LEVEL.warning) {
      this.end = new TlsEnd('alert', `alert ${alert}`);
    }
    return this.end ? undefined : { kind: 'warning', alert };
  }

  private note(type: number, bytes: Buffer, raw?: string): void {
    if (++this.controlMessages > MAX_CONTROL_MESSAGES) {
      this.violate('too-long', `more than ${MAX_CONTROL_MESSAGES} messages that are not application data`);
    }
    this.log.push({ direction: 'received', atMs: Date.now(), type, bytes, raw });
  }
}
