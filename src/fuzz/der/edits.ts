/** Generated edits of a signed DER message, with each of its signatures made anew or left as it was. */

import fc, { type Arbitrary } from 'fast-check';
import { z } from 'zod';
import { BITS_PER_OCTET } from '../../common/units.js';
import { invertBits, toHex } from '../../protocols/bytes.js';
import { constructedTag, primitiveTag, TAG } from '../../protocols/der/read.js';
import { DOUBTFUL, invalid, type Standing, VALID } from '../../protocols/symptom.js';
import { noneOrMore, numbers, octets, PLACES, weighted } from '../arbitraries.js';
import {
  encodeTree,
  isBelow,
  LENGTH_FORMS,
  nodeAt,
  type Path,
  pathsIn,
  type TreeNode,
  treeOf,
} from './tree.js';

const MAX_REPEATS = 64;
const MAX_NESTING = 1024;
const MAX_FILL_BYTES = 8192;
/** GeneralName. A device fetches what a certificate names, so no edit may turn a URL into another. */
const URI_TAG = primitiveTag(6);

const path = z.array(z.int().nonnegative());
const octet = z.int().min(0).max(0xff);
const hex = z.string().regex(/^([0-9a-f]{2})*$/);

const editSchema = z.discriminatedUnion('edit', [
  z.strictObject({ edit: z.literal('flip'), path, bit: z.int().nonnegative() }),
  z.strictObject({ edit: z.literal('content'), path, hex }),
  z.strictObject({ edit: z.literal('fill'), path, octet, count: z.int().min(0).max(MAX_FILL_BYTES) }),
  z.strictObject({ edit: z.literal('tag'), path, tag: octet }),
  z.strictObject({ edit: z.literal('length'), path, form: z.enum(LENGTH_FORMS) }),
  z.strictObject({ edit: z.literal('repeat'), path, count: z.int().min(0).max(MAX_REPEATS) }),
  z.strictObject({ edit: z.literal('nest'), path, count: z.int().min(0).max(MAX_NESTING) }),
  z.strictObject({ edit: z.literal('move-last'), path }),
]);

/** Edits of a valid message, which is made anew each time, since it holds times, nonces and keys. */
export const derCaseSchema = z.strictObject({
  edits: z.array(editSchema),
  /** The name of a signature or a MAC that is not made anew. */
  stale: z.string().optional(),
  /** Stands for the whole message. */
  hex: hex.optional(),
});

export type DerCase = z.infer<typeof derCaseSchema>;
export type Edit = DerCase['edits'][number];

/** A signature or a MAC. Inner ones are listed first. */
export interface Seal {
  name: string;
  /** Several nodes are covered as a SEQUENCE. */
  covers: Path[];
  /** The BIT STRING. */
  at: Path;
  sign(covered: Buffer): Buffer;
}

const TAGS = [
  ...Object.values(TAG),
  primitiveTag(0),
  constructedTag(0),
  constructedTag(1),
  0,
  0x1f,
  0x24,
  0xff,
];
const TIMES = [
  '500101000000Z',
  '491231235959Z',
  '99991231235959Z',
  '20310229000000Z',
  '3101010000Z',
  '20310101000000+0100',
  '20310101000000.5Z',
];
const CONTENTS = [
  '',
  '00',
  'ff',
  '80',
  '0000',
  '08',
  '7fffffff',
  'ffffffffffffffff',
  '8001',
  'c3',
  ...[...TIMES, '%n%s', 'a\0b'].map((text) => toHex(Buffer.from(text))),
];

function editsOf(template: TreeNode, isSpared: (path: Path) => boolean): Arbitrary<Edit> {
  const all = pathsIn(template).filter(
    (candidate) => nodeAt(template, candidate)?.tag !== URI_TAG && !isSpared(candidate),
  );
  const [paths, leaves] = [
    fc.constantFrom(...all),
    fc.constantFrom(...all.filter((candidate) => !nodeAt(template, candidate)?.children)),
  ];
  const kind = <Name extends Edit['edit']>(name: Name): Arbitrary<Name> => fc.constant(name);
  return weighted<Edit>(
    [5, fc.record({ edit: kind('flip'), path: leaves, bit: PLACES })],
    [
      3,
      fc.record({
        edit: kind('content'),
        path: leaves,
        hex: weighted([3, fc.constantFrom(...CONTENTS)], [1, octets(1, BITS_PER_OCTET).map(toHex)]),
      }),
    ],
    [1, fc.record({ edit: kind('content'), path: paths, hex: fc.constant('') })],
    [
      2,
      fc.record({
        edit: kind('fill'),
        path: leaves,
        octet: fc.constantFrom(0x41, 0, 0x80, 0xff),
        count: numbers(0, MAX_FILL_BYTES),
      }),
    ],
    [2, fc.record({ edit: kind('tag'), path: paths, tag: fc.constantFrom(...TAGS) })],
    [2, fc.record({ edit: kind('length'), path: paths, form: fc.constantFrom(...LENGTH_FORMS) })],
    [
      3,
      fc.record({
        edit: kind('repeat'),
        path: paths,
        count: weighted([3, fc.constantFrom(0, 2)], [1, numbers(0, MAX_REPEATS)]),
      }),
    ],
    [1, fc.record({ edit: kind('nest'), path: paths, count: numbers(1, MAX_NESTING) })],
    [1, fc.record({ edit: kind('move-last'), path: paths })],
  );
}

export function derCases(
  sample: Buffer,
  seals: readonly string[],
  isSpared: (path: Path) => boolean = () => false,
): Arbitrary<DerCase> {
  const edits = editsOf(treeOf(sample), isSpared);
  const sealed = fc.record({ edits: noneOrMore(20, edits) });
  if (seals.length === 0) {
    return sealed;
  }
  const flips = edits.filter(({ edit }) => edit === 'flip').map((edit) => [edit]);
  const stale = fc.record({
    edits: weighted([3, flips], [1, noneOrMore(20, edits)]),
    stale: fc.constantFrom(...seals),
  });
  return weighted<DerCase>([3, sealed], [1, stale]);
}

function apply(edit: Edit, node: TreeNode, parent: TreeNode | undefined): void {
  const siblings = parent?.children ?? [];
  const index = siblings.indexOf(node);
  const replaceContent = (content: Buffer): unknown => Object.assign(node, { content, children: undefined });
  const { content } = node;
  switch (edit.edit) {
    case 'flip':
      if (content.length > 0) {
        node.content = invertBits(
          content,
          Math.floor(edit.bit / BITS_PER_OCTET) % content.length,
          1 << (edit.bit % BITS_PER_OCTET),
        );
      }
      break;
    case 'content':
      replaceContent(Buffer.from(edit.hex, 'hex'));
      break;
    case 'fill':
      replaceContent(Buffer.alloc(edit.count, edit.octet));
      break;
    case 'tag':
      node.tag = edit.tag;
      break;
    case 'length':
      node.lengthForm = edit.form;
      break;
    case 'nest':
      for (let level = 0; level < edit.count; level++) {
        Object.assign(node, {
          tag: TAG.sequence,
          content: encodeTree(node),
          children: undefined,
          lengthForm: undefined,
        });
      }
      break;
    case 'repeat':
      siblings.splice(index, index < 0 ? 0 : 1, ...Array<TreeNode>(index < 0 ? 0 : edit.count).fill(node));
      break;
    case 'move-last':
      siblings.push(...siblings.splice(index, index < 0 ? 0 : 1));
  }
}

/** A verifier may encode what it has read once more, so only a change of a value is sure to break a signature. */
const VALUE_TAGS: number[] = [TAG.octetString, TAG.oid, TAG.utf8String, TAG.printableString];

function standingOf({ edits, stale }: DerCase, root: TreeNode, seals: readonly Seal[]): Standing {
  const [edit, second] = edits;
  if (!edit) {
    return VALID;
  }
  const node = nodeAt(root, edit.path);
  const isValue =
    node !== undefined && !node.children && node.content.length > 0 && VALUE_TAGS.includes(node.tag);
  const seal = seals.find(
    ({ name, covers }) => name === stale && covers.some((top) => isBelow(edit.path, top)),
  );
  return seal && isValue && edit.edit === 'flip' && !second
    ? invalid(`a change after its ${seal.name} was made`)
    : DOUBTFUL;
}

export interface Edited {
  bytes: Buffer;
  standing: Standing;
}

export function edited(valid: Buffer, input: DerCase, seals: readonly Seal[] = []): Edited {
  if (input.hex !== undefined) {
    return { bytes: Buffer.from(input.hex, 'hex'), standing: DOUBTFUL };
  }
  const root = treeOf(valid);
  const standing = standingOf(input, root, seals);
  // Every place is found before the first edit, which may move the others.
  const places = input.edits.map((edit) => ({
    edit,
    node: nodeAt(root, edit.path),
    parent: edit.path.length > 0 ? nodeAt(root, edit.path.slice(0, -1)) : undefined,
  }));
  const due = seals.flatMap((seal) =>
    seal.name === input.stale
      ? []
      : { seal, node: nodeAt(root, seal.at), covered: seal.covers.flatMap((top) => nodeAt(root, top) ?? []) },
  );
  for (const { edit, node, parent } of places) {
    if (node && node.tag !== URI_TAG) {
      apply(edit, node, parent);
    }
  }
  for (const { seal, node, covered } of due) {
    const [only, second] = covered;
    if (node && only && !places.some((place) => place.node === node)) {
      const whole = second ? { tag: TAG.sequence, content: Buffer.alloc(0), children: covered } : only;
      node.content = Buffer.concat([Buffer.alloc(1), seal.sign(encodeTree(whole))]);
    }
  }

  return { bytes: encodeTree(root), standing };
}
