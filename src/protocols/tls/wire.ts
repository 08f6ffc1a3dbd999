/** The presentation language of TLS (RFC 8446 3): numbers, and vectors with a length in front. */
import { uint } from '../bytes.js';
import type { DumpRow } from '../fields.js';
import { nameIn } from './registry.js';

export class TlsDecodeError extends Error {}

export function vector(lengthBytes: number, ...parts: Buffer[]): Buffer {
  const contentBytes = parts.reduce((sum, part) => sum + part.length, 0);
  return Buffer.concat([uint(contentBytes, lengthBytes), ...parts]);
}

export function numberList(lengthBytes: number, itemBytes: number, values: readonly number[]): Buffer {
  return vector(lengthBytes, ...values.map((value) => uint(value, itemBytes)));
}

type Names = Record<string, number>;

/** Given `rows`, it also notes each field there for a dump. */
export class TlsReader {
  private at = 0;

  constructor(
    private readonly source: Buffer,
    private readonly rows?: DumpRow[],
    private readonly base = 0,
  ) {}

  get isAtEnd(): boolean {
    return this.at === this.source.length;
  }

  bytes(name: string, lengthBytes: number): Buffer {
    const start = this.at;
    const bytes = this.take(name, lengthBytes);
    this.note(name, start, () => '');
    return bytes;
  }

  uint(name: string, lengthBytes: number, names?: Names): number {
    const start = this.at;
    const value = this.take(name, lengthBytes).readUIntBE(0, lengthBytes);
    this.note(name, start, () => (names ? nameIn(names, value) : String(value)));
    return value;
  }

  vector(
    name: string,
    lengthBytes: number,
    describe = (bytes: Buffer): string => `(${bytes.length} bytes)`,
  ): Buffer {
    const start = this.at;
    const bytes = this.takeVector(name, lengthBytes);
    this.note(name, start, () => describe(bytes));
    return bytes;
  }

  numberList(name: string, lengthBytes: number, itemBytes: number, names: Names = {}): number[] {
    const start = this.at;
    const bytes = this.takeVector(name, lengthBytes);
    if (bytes.length % itemBytes !== 0) {
      throw new TlsDecodeError(`${name} ends inside an item`);
    }
    const values = Array.from({ length: bytes.length / itemBytes }, (_, index) =>
      bytes.readUIntBE(index * itemBytes, itemBytes),
    );
    this.note(name, start, () => values.map((value) => nameIn(names, value)).join(' '));
    return values;
  }

  /** A vector of structures. */
  list<Item>(name: string, lengthBytes: number, readItem: (reader: TlsReader) => Item): Item[] {
    const content = this.take(name, this.uint(`${name} length`, lengthBytes));
    const reader = new TlsReader(content, this.rows, this.base + this.at - content.length);
    const items: Item[] = [];
    while (!reader.isAtEnd) {
      items.push(readItem(reader));
    }
    return items;
  }

  /** Everything that has been read so far. */
  get consumed(): Buffer {
    return this.source.subarray(0, this.at);
  }

  private takeVector(name: string, lengthBytes: number): Buffer {
    return this.take(name, this.take(name, lengthBytes).readUIntBE(0, lengthBytes));
  }

  private take(name: string, lengthBytes: number): Buffer {
    if (this.at + lengthBytes > this.source.length) {
      throw new TlsDecodeError(`the message ends inside ${name}, at byte ${this.base + this.at}`);
    }
    this.at += lengthBytes;
    return this.source.subarray(this.at - lengthBytes, this.at);
  }

  private note(name: string, start: number, meaning: () => string): void {
    this.rows?.push({
      name,
      offset: this.base + start,
      bytes: this.source.subarray(start, this.at),
      meaning: meaning(),
      masked: false,
    });
  }
}

export type Decoder<Value> = (reader: TlsReader) => Value;

/** Decodes all of `bytes`. Throws `TlsDecodeError`. */
export function decodeAll<Value>(bytes: Buffer, decoder: Decoder<Value>): Value {
  const reader = new TlsReader(bytes);
  const value = decoder(reader);
  if (!reader.isAtEnd) {
    throw new TlsDecodeError(`spare bytes from byte ${reader.consumed.length}`);
  }
  return value;
}
