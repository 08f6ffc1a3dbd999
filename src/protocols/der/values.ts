/** The values of primitive DER nodes, each held to its one permitted encoding. */

import { isUtf8 } from 'node:buffer';
import { BITS_PER_OCTET } from '../../common/units.js';
import { DerError, type DerNode, expectTag, TAG } from './read.js';

export const TRUE_OCTET = 0xff;
export const HIGH_BIT = 0x80;
export const ARC_BASE = 128n;
export const ARCS_PER_ROOT = 40n;
const LAST_ROOT = 2n;
const MAX_OID_BYTES = 128;
const MAX_SMALL_INTEGER_BYTES = 6;
/** RFC 5280 4.1.2.5.1: a UTCTime stands for a year from here to 2049. */
export const FIRST_UTC_YEAR = 1950;

export function booleanOf(node: DerNode): boolean {
  const { content, offset } = expectTag(node, TAG.boolean, 'a BOOLEAN');
  if (content.length !== 1 || (content[0] !== 0 && content[0] !== TRUE_OCTET)) {
    throw new DerError('a BOOLEAN that is neither 00 nor FF', offset);
  }
  return content[0] === TRUE_OCTET;
}

/** The two's complement octets (X.690 8.3.2). */
export function integerOctetsOf(node: DerNode, tag: number = TAG.integer): Buffer {
  const { content, offset } = expectTag(node, tag, 'an INTEGER');
  const [first, second] = content;
  const isPadded = second !== undefined && first === (second < HIGH_BIT ? 0 : TRUE_OCTET);
  if (first === undefined || isPadded) {
    throw new DerError('an INTEGER that is empty or padded', offset);
  }
  return content;
}

export function smallIntegerOf(node: DerNode, tag: number = TAG.integer): number {
  const octets = integerOctetsOf(node, tag);
  if (octets.length > MAX_SMALL_INTEGER_BYTES) {
    throw new DerError('an INTEGER that is too large for its field', node.offset);
  }
  return octets.readIntBE(0, octets.length);
}

/** In dotted form. */
export function oidOf(node: DerNode): string {
  const { content, offset } = expectTag(node, TAG.oid, 'an OBJECT IDENTIFIER');
  const arcs: bigint[] = [];
  let arc: bigint | undefined;
  for (const octet of content.subarray(0, MAX_OID_BYTES)) {
    if (arc === undefined && octet === HIGH_BIT) {
      throw new DerError('an OBJECT IDENTIFIER with a padded arc', offset);
    }
    arc = (arc ?? 0n) * ARC_BASE + (BigInt(octet) % ARC_BASE);
    if (octet < HIGH_BIT) {
      arcs.push(arc);
      arc = undefined;
    }
  }
  const [first, ...rest] = arcs;
  if (first === undefined || arc !== undefined || content.length > MAX_OID_BYTES) {
    throw new DerError('an OBJECT IDENTIFIER that is empty, unfinished or too long', offset);
  }
  const root = first / ARCS_PER_ROOT < LAST_ROOT ? first / ARCS_PER_ROOT : LAST_ROOT;
  return [root, first - root * ARCS_PER_ROOT, ...rest].join('.');
}

/** The octets after the count of unused bits, which must be zeros (X.690 11.2.1). */
export function bitStringOf(node: DerNode): Buffer {
  const { content, offset } = expectTag(node, TAG.bitString, 'a BIT STRING');
  const unusedBits = content[0] ?? BITS_PER_OCTET;
  const isSound =
    content.length > 1 ? ((content.at(-1) ?? 0) & ((1 << unusedBits) - 1)) === 0 : unusedBits === 0;
  if (unusedBits >= BITS_PER_OCTET || !isSound) {
    throw new DerError('a BIT STRING with wrong unused bits', offset);
  }
  return content.subarray(1);
}

/** The numbers of the bits that are set. */
export function flagsOf(node: DerNode): number[] {
  const octets = bitStringOf(node).subarray(0, Uint32Array.BYTES_PER_ELEMENT);
  const positions = Array.from({ length: octets.length * BITS_PER_OCTET }, (_, bit) => bit);
  return positions.filter(
    (bit) => (octets[Math.floor(bit / BITS_PER_OCTET)] ?? 0) & (HIGH_BIT >> (bit % BITS_PER_OCTET)),
  );
}

/** A UTCTime or GeneralizedTime with seconds and `Z`, as RFC 5280 4.1.2.5 has them. Fractions are allowed on request. */
export function timeMsOf({ tag, content, offset }: DerNode, { fractions = false } = {}): number {
  const written = content.toString('latin1');
  const century = written.slice(0, 2) < String(FIRST_UTC_YEAR).slice(2) ? '20' : '19';
  const text =
    tag === TAG.utcTime ? century + written : fractions ? written.replace(/\.\d*[1-9]Z$/, 'Z') : written;
  const iso = text.replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)Z$/, '$1-$2-$3T$4:$5:$6.000Z');
  const timeMs = iso === text ? Number.NaN : Date.parse(iso);
  if (
    (tag !== TAG.utcTime && tag !== TAG.generalizedTime) ||
    Number.isNaN(timeMs) ||
    new Date(timeMs).toISOString() !== iso
  ) {
    throw new DerError('a time that does not exist, or lacks seconds or Z', offset);
  }
  return timeMs;
}

export function textOf({ tag, content, offset }: DerNode): string {
  const latin1 = content.toString('latin1');
  if (tag === TAG.utf8String && isUtf8(content)) {
    return content.toString('utf8');
  }
  if (tag === TAG.bmpString && content.length % 2 === 0) {
    return Buffer.from(content).swap16().toString('utf16le');
  }
  const isPrintable = tag === TAG.printableString && /^[A-Za-z0-9 '()+,./:=?-]*$/.test(latin1);
  const isAscii = tag === TAG.ia5String && /^\p{ASCII}*$/u.test(latin1);
  if (isPrintable || isAscii || tag === TAG.teletexString) {
    return latin1;
  }
  throw new DerError('text that does not fit its string type', offset);
}
