/** Generators that all campaigns share. Each covers its whole range, and leans to where code breaks. */

import fc, { type Arbitrary } from 'fast-check';
import { BITS_PER_OCTET } from '../common/units.js';
import type { Field } from '../protocols/fields.js';

const WIDEST_NUMBER_BYTES = 4;
const FEW = 3;
const MAX_INSERTED_BYTES = 16;

/** Shrinks towards the first. */
export function weighted<Value>(
  ...choices: [weight: number, arbitrary: Arbitrary<Value>][]
): Arbitrary<Value> {
  return fc.oneof(
    { withCrossShrink: true },
    ...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })),
  );
}

/** Nothing, but for one time in `oneIn`. */
export function seldom<Value>(oneIn: number, arbitrary: Arbitrary<Value>): Arbitrary<Value | undefined> {
  return weighted<Value | undefined>([oneIn - 1, fc.constant(undefined)], [1, arbitrary]);
}

function powersUpTo(most: number): number[] {
  return Array.from({ length: Math.floor(Math.log2(most)) + 1 }, (_, exponent) => 2 ** exponent);
}

/** The powers of two up to a limit, and the limit, each with its neighbours. */
function edgesUpTo(most: number): number[] {
  const edges = [...powersUpTo(most), most].flatMap((edge) => [edge - 1, edge, edge + 1]);
  return [...new Set(edges)].filter((edge) => edge <= most);
}

export function numbers(least: number, most: number): Arbitrary<number> {
  const among = (values: number[]): Arbitrary<number> =>
    fc.constantFrom(least, ...values.filter((value) => value > least));
  return fc.oneof(among(edgesUpTo(most)), among(powersUpTo(most)), fc.integer({ min: least, max: most }));
}

export const FEW_ITEMS: Arbitrary<number> = fc.integer({ min: 1, max: FEW });

/** The size of a list: any that is allowed, and now and then none or one too many. */
export function counts(most: number): Arbitrary<number> {
  return weighted([7, numbers(1, most)], [1, fc.constantFrom(0, most, most + 1)]);
}

export function octets(least: number, most = least): Arbitrary<Buffer> {
  return fc.uint8Array({ minLength: least, maxLength: most, size: 'max' }).map((bytes) => Buffer.from(bytes));
}

/** A place in something whose size is not known yet. It is taken modulo that size. */
export const PLACES: Arbitrary<number> = fc.nat(0xffff);

export function pick<Item>(items: readonly Item[], place: number): Item | undefined {
  return items[place % items.length];
}

/** One change to a binary message whose fields are known. */
export type Mutation = (bytes: Buffer, fields: readonly Field[]) => Buffer;

/** Each name is as likely as the next, however often its field is repeated. */
function changingField(
  name: number,
  occurrence: number,
  change: (value: number, range: number) => number,
): Mutation {
  return (bytes, fields) => {
    const chosen = pick([...new Set(fields.map((field) => field.name))], name);
    const field = pick(fields.filter((candidate) => candidate.name === chosen).reverse(), occurrence);
    const widthBytes = Math.min(field?.bytes.length ?? 0, WIDEST_NUMBER_BYTES);
    if (!field || widthBytes === 0) {
      return bytes;
    }
    const [copy, range] = [Buffer.from(bytes), 2 ** (BITS_PER_OCTET * widthBytes)];
    const offset = field.offset + field.bytes.length - widthBytes;
    const value = change(bytes.readUIntBE(offset, widthBytes), range);
    copy.writeUIntBE(((value % range) + range) % range, offset, widthBytes);
    return copy;
  };
}

const FIELD_CHANGES = fc.oneof(
  fc.constantFrom(1, -1, 2, -2).map((step) => (value: number) => value + step),
  PLACES.map((bit) => (value: number, range: number) => value ^ (2 ** (bit % Math.log2(range)))),
  PLACES.map((edge) => (_value: number, range: number) => pick(edgesUpTo(range - 1), edge) ?? 0),
  fc.constantFrom(0, -1).map((end) => () => end),
  fc.nat().map((any) => () => any),
);

function splicing(place: number, removedBytes: number, inserted: Buffer): Mutation {
  return (bytes) => {
    const start = bytes.length - (place % (bytes.length + 1));
    return Buffer.concat([bytes.subarray(0, start), inserted, bytes.subarray(start + removedBytes)]);
  };
}

export const MUTATIONS: Arbitrary<Mutation> = weighted<Mutation>(
  [12, fc.tuple(PLACES, PLACES, FIELD_CHANGES).map((parts) => changingField(...parts))],
  [2, numbers(1, MAX_INSERTED_BYTES).map((count) => splicing(0, 0, Buffer.alloc(count)))],
  [2, numbers(1, MAX_INSERTED_BYTES).map((count) => splicing(count, count, Buffer.alloc(0)))],
  [
    2,
    fc
      .tuple(PLACES, fc.nat(MAX_INSERTED_BYTES), octets(0, MAX_INSERTED_BYTES))
      .map((parts) => splicing(...parts)),
  ],
);

/** Mostly one, since the first fault that a device meets hides the others. */
export function oneOrMore<Value>(arbitrary: Arbitrary<Value>): Arbitrary<Value[]> {
  return weighted(
    [5, arbitrary.map((value) => [value])],
    [1, fc.array(arbitrary, { minLength: 2, maxLength: FEW })],
  );
}

export function noneOrMore<Value>(oneWithoutIn: number, arbitrary: Arbitrary<Value>): Arbitrary<Value[]> {
  return weighted([1, fc.constant<Value[]>([])], [oneWithoutIn - 1, oneOrMore(arbitrary)]);
}
