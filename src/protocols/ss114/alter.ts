/** Changes an encoded SUBSET-114 message on purpose. */
import { BITS_PER_OCTET } from '../../common/units.js';
import { invertBits, uint } from '../bytes.js';
import { MAC_BYTES } from '../cbc-mac.js';
import type { Field } from '../fields.js';
import { decodeMessage } from './decode.js';
import { appendMac } from './encode.js';
import type { FieldName } from './messages.js';

/** The last field of that name: a fault in the last of several keys is the one most easily missed. */
export function lastField(message: Buffer, name: FieldName): Field<FieldName> {
  const field = decodeMessage(message).fields.findLast((candidate) => candidate.name === name);
  if (!field) {
    throw new Error(`the message has no field ${name}`);
  }
  return field;
}

/** A copy with one field overwritten. The CBC-MAC is left as it was. */
export function withField(message: Buffer, name: FieldName, value: number | Buffer): Buffer {
  const { offset, bytes } = lastField(message, name);
  const replacement = typeof value === 'number' ? uint(value, bytes.length) : value;
  if (replacement.length !== bytes.length) {
    throw new Error(`${name} takes ${bytes.length} bytes, not ${replacement.length}`);
  }
  const copy = Buffer.from(message);
  replacement.copy(copy, offset);
  return copy;
}

/** A copy whose CBC-MAC is right for its present content. */
export function withMac(message: Buffer, macKey: Buffer): Buffer {
  return appendMac(message.subarray(0, -MAC_BYTES), macKey);
}

/** A copy with zeros added to the content, or its end cut off, and LENGTH to match. */
export function withContentResized(message: Buffer, changeBytes: number): Buffer {
  const covered = message.subarray(0, -MAC_BYTES);
  const resized = Buffer.concat([covered], covered.length + changeBytes);
  const whole = Buffer.concat([resized, message.subarray(-MAC_BYTES)]);
  return withField(whole, 'LENGTH', whole.length);
}

const FIRST_BIT = 0x80;

/** A copy with one bit of a field inverted. Bit 0 is the leftmost (4.2.2.2). */
export function withBitInverted(message: Buffer, name: FieldName, bit: number): Buffer {
  const offset = lastField(message, name).offset + Math.floor(bit / BITS_PER_OCTET);
  return invertBits(message, offset, FIRST_BIT >> (bit % BITS_PER_OCTET));
}
