/** Reading a binary message field by field, and showing it as hex beside the decoded values. */

import { StacklessError } from './stackless-error.js';

export interface Field<Name extends string = string> {
  name: Name;
  offset: number;
  bytes: Buffer;
}

/** Thrown by {@link FieldReader} when the message ends inside a field. */
export class Truncated extends StacklessError {}

/** Most fields are never looked at, so their bytes are cut out only on demand. */
class LazyField<Name extends string> implements Field<Name> {
  constructor(
    readonly name: Name,
    readonly offset: number,
    private readonly lengthBytes: number,
    private readonly source: Buffer,
  ) {}

  get bytes(): Buffer {
    return this.source.subarray(this.offset, this.offset + this.lengthBytes);
  }
}

export class FieldReader<Name extends string> {
  readonly fields: Field<Name>[] = [];
  offset = 0;
  /** Reading stops here, which may be before the end of the bytes. */
  end: number;

  constructor(private readonly source: Buffer) {
    this.end = source.length;
  }

  bytes(name: Name, lengthBytes: number): Buffer {
    return this.take(name, lengthBytes).bytes;
  }

  uint(name: Name, lengthBytes: number): number {
    return this.source.readUIntBE(this.take(name, lengthBytes).offset, lengthBytes);
  }

  hex(name: Name, lengthBytes: number): string {
    return this.source.toString('hex', this.take(name, lengthBytes).offset, this.offset);
  }

  private take(name: Name, lengthBytes: number): Field<Name> {
    if (this.offset + lengthBytes > this.end) {
      throw new Truncated(`no room for ${name} at byte ${this.offset}`);
    }
    const field = new LazyField(name, this.offset, lengthBytes, this.source);
    this.fields.push(field);
    this.offset += lengthBytes;
    return field;
  }
}

/** `bytes 20-23` or `byte 4`. Offsets count from 0, as in a hex editor. */
export function byteRange({ offset, bytes }: Field): string {
  return bytes.length > 1 ? `bytes ${offset}-${offset + bytes.length - 1}` : `byte ${offset}`;
}

export interface DumpRow extends Field {
  meaning: string;
  masked: boolean;
}

const BYTES_PER_LINE = 8;
const COLUMNS_PER_BYTE = 3;
const OFFSET_COLUMNS = 5;
const SPACED_HEX = Array.from({ length: 256 }, (_, octet) => `${octet.toString(16).padStart(2, '0')} `);

function hexLine({ bytes, masked }: DumpRow, start: number, bytesPerLine: number): string {
  let hex = '';
  for (let index = start; index < Math.min(bytes.length, start + bytesPerLine); index++) {
    hex += masked ? '** ' : (SPACED_HEX[bytes[index] ?? 0] ?? '');
  }
  return hex;
}

/** One line a field: its offset, its bytes, its name and what it means. */
export function formatDump(rows: readonly DumpRow[], bytesPerLine = BYTES_PER_LINE): string {
  const lines: string[] = [];
  for (const row of rows) {
    for (let start = 0; start < row.bytes.length; start += bytesPerLine) {
      const offset = String(row.offset + start).padStart(OFFSET_COLUMNS);
      const hex = hexLine(row, start, bytesPerLine);
      lines.push(
        start === 0
          ? `${offset}  ${hex.padEnd(bytesPerLine * COLUMNS_PER_BYTE)} ${row.name} ${row.meaning}`
          : `${offset}  ${hex.trimEnd()}`,
      );
    }
  }
  return lines.length > 0 ? lines.join('\n') : '(no bytes)';
}
