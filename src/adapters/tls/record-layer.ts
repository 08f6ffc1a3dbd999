/** Records on a byte stream, protected once keys are set. It knows nothing of what they carry. */
import {
  frameRecord,
  MAX_CIPHERTEXT_BYTES,
  MAX_PLAINTEXT_BYTES,
  RECORD_HEADER_BYTES,
  type RecordProtection,
  type TlsRecord,
} from '../../protocols/tls/record-protection.js';
import { CONTENT, TLS12 } from '../../protocols/tls/registry.js';
import type { ByteStream } from './byte-stream.js';
import type { Violation } from './ending.js';
import type { ConnectionSettings } from './options.js';

/** For the length of a connection, so that endless input is refused. */
export const MAX_RECORDS = 20_000;
const VERSION_MAJOR = TLS12 >> 8;
const LENGTH_OFFSET = 3;
const CONTENT_TYPES = Object.values<number>(CONTENT);

/** An opaque record is one that could not be decrypted, and is passed on as it came. */
export type ReceivedRecord = TlsRecord & { isOpaque?: boolean };

function isContentType(type: number): boolean {
  return CONTENT_TYPES.includes(type);
}

export class RecordLayer {
  reading: RecordProtection | undefined;
  writing: RecordProtection | undefined;
  /** In TLS 1.3, ChangeCipherSpec is never protected, nor is an alert from a peer that has no keys yet. */
  acceptsPlain: readonly number[] = [];
  /** RFC 8446 4.2.10: a server passes over early data that it has declined. */
  skipsEarlyData = false;
  private readonly outgoing: Buffer[] = [];
  private recordCount = 0;
  /** Of the record that is coming in, with its header, once that has been checked. */
  private dueBytes: number | undefined;

  /** `violate` throws, unless that violation is tolerated. */
  constructor(
    private readonly stream: ByteStream,
    private readonly violate: (violation: Violation, detail: string) => void,
    private readonly settings: Pick<ConnectionSettings, 'readsBlind' | 'screenRecord'>,
  ) {}

  /** The next record, if all of it has come. */
  take(): ReceivedRecord | undefined {
    for (let record = this.takeFrame(); record; record = this.takeFrame()) {
      const isPlain = !this.reading || this.acceptsPlain.includes(record.type);
      const opened = isPlain ? record : this.reading?.open(record);
      if (this.skipsEarlyData && (!opened || (isPlain && record.type === CONTENT.application_data))) {
        continue;
      }
      if (opened && opened.payload.length > MAX_PLAINTEXT_BYTES) {
        this.violate('too-long', `a record with ${opened.payload.length} bytes of content`);
      }
      if (opened && !(isContentType(opened.type) && (this.settings.screenRecord?.(opened) ?? true))) {
        this.violate('malformed', `a record of type ${opened.type} that cannot be processed`);
        continue;
      }
      if (opened) {
        this.skipsEarlyData &&= opened.type === CONTENT.change_cipher_spec;
        return opened;
      }
      if (this.settings.readsBlind === true) {
        return { ...record, isOpaque: true };
      }
      this.violate('bad-record', 'a record that is not authentic');
    }
    return undefined;
  }

  awaitNews(deadlineMs: number): Promise<void> {
    return this.stream.awaitNews(deadlineMs);
  }

  /** One whole record as it would go out, for those who want to spoil it first. */
  seal(record: TlsRecord, version?: number): Buffer {
    return frameRecord(this.writing?.seal(record) ?? record, version);
  }

  /** It leaves with the next `flush`, in records of at most `fragmentBytes`. */
  queue({ type, payload }: TlsRecord, fragmentBytes = MAX_PLAINTEXT_BYTES): void {
    let start = 0;
    do {
      this.outgoing.push(this.seal({ type, payload: payload.subarray(start, start + fragmentBytes) }));
      start += fragmentBytes;
    } while (start < payload.length);
  }

  queueRaw(bytes: Buffer): void {
    this.outgoing.push(bytes);
  }

  flush(): void {
    if (this.outgoing.length > 0) {
      this.stream.write(Buffer.concat(this.outgoing.splice(0)));
    }
  }

  private takeFrame(): TlsRecord | undefined {
    const { unread } = this.stream;
    if (unread.length < RECORD_HEADER_BYTES) {
      return undefined;
    }
    const wholeBytes = (this.dueBytes ??= RECORD_HEADER_BYTES + this.checkedLength(unread));
    if (unread.length < wholeBytes) {
      return undefined;
    }
    this.dueBytes = undefined;
    this.stream.skip(wholeBytes);
    if (++this.recordCount > MAX_RECORDS) {
      this.violate('too-long', `more than ${MAX_RECORDS} records`);
    }
    return { type: unread.readUInt8(0), payload: unread.subarray(RECORD_HEADER_BYTES, wholeBytes) };
  }

  private checkedLength(record: Buffer): number {
    const lengthBytes = record.readUInt16BE(LENGTH_OFFSET);
    if (!isContentType(record.readUInt8(0)) || record[1] !== VERSION_MAJOR) {
      this.violate(
        'malformed',
        `bytes that are no TLS record: ${record.toString('hex', 0, RECORD_HEADER_BYTES)}`,
      );
    }
    if (lengthBytes > MAX_CIPHERTEXT_BYTES) {
      this.violate('too-long', `a record of ${lengthBytes} bytes`);
    }
    return lengthBytes;
  }
}
