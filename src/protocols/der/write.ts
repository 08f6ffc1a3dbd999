/** Values to DER. An absent field is passed as `undefined`. */
import { BITS_PER_OCTET } from '../../common/units.js';
import { uint } from '../bytes.js';
import { constructedTag, LONG_LENGTH, TAG } from './read.js';
import { ARC_BASE, ARCS_PER_ROOT, FIRST_UTC_YEAR, HIGH_BIT, TRUE_OCTET } from './values.js';

type Part = Buffer | undefined;

const YEARS_PER_CENTURY = 100;

function octetsOf(value: number): Buffer {
  return uint(value, Math.ceil(value.toString(16).length / 2));
}

export function node(tag: number, ...parts: Part[]): Buffer {
  const content = Buffer.concat(parts.filter((part) => part !== undefined));
  const length = octetsOf(content.length);
  const header = content.length < LONG_LENGTH ? [tag] : [tag, LONG_LENGTH + length.length];
  return Buffer.concat([Buffer.from(header), length, content]);
}

export const sequence = (...parts: Part[]): Buffer => node(TAG.sequence, ...parts);
export const explicit = (number: number, ...parts: Part[]): Buffer => node(constructedTag(number), ...parts);
export const octetString = (octets: Buffer): Buffer => node(TAG.octetString, octets);
export const bitString = (octets: Buffer): Buffer => node(TAG.bitString, Buffer.alloc(1), octets);
export const text = (tag: number, value: string): Buffer => node(tag, Buffer.from(value));
export const NULL: Buffer = node(TAG.null);
export const TRUE: Buffer = node(TAG.boolean, Buffer.of(TRUE_OCTET));

/** A number that is not negative, or its octets without leading zeros. */
export function integer(value: number | Buffer, tag: number = TAG.integer): Buffer {
  const octets = typeof value === 'number' ? octetsOf(value) : value;
  return node(tag, (octets[0] ?? 0) >= HIGH_BIT ? Buffer.alloc(1) : undefined, octets);
}

function arcOctets(arc: bigint): number[] {
  const octets = [Number(arc % ARC_BASE)];
  for (let rest = arc / ARC_BASE; rest > 0n; rest /= ARC_BASE) {
    octets.unshift(HIGH_BIT + Number(rest % ARC_BASE));
  }
  return octets;
}

export function oid(dotted: string): Buffer {
  const [root = 0n, second = 0n, ...rest] = dotted.split('.').map(BigInt);
  return node(TAG.oid, Buffer.from([root * ARCS_PER_ROOT + second, ...rest].flatMap(arcOctets)));
}

/** A BIT STRING of named bits from 0 to 7, without trailing zeros (X.690 11.2.2). */
export function flags(bits: readonly number[]): Buffer {
  const unusedBits = BITS_PER_OCTET - 1 - Math.max(...bits);
  return node(
    TAG.bitString,
    Buffer.of(
      unusedBits,
      bits.reduce((octet, bit) => octet | (HIGH_BIT >> bit), 0),
    ),
  );
}

export function generalizedTime(timeMs: number): Buffer {
  return text(TAG.generalizedTime, new Date(timeMs).toISOString().replace(/\.\d+|[-:T]/g, ''));
}

/** RFC 5280 4.1.2.5: UTCTime through 2049, and GeneralizedTime from then on. */
export function time(timeMs: number): Buffer {
  const isUtcTime = new Date(timeMs).getUTCFullYear() < FIRST_UTC_YEAR + YEARS_PER_CENTURY;
  return isUtcTime
    ? text(TAG.utcTime, new Date(timeMs).toISOString().replace(/^\d\d|\.\d+|[-:T]/g, ''))
    : generalizedTime(timeMs);
}
