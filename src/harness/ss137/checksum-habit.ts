/** The ways in which an entity may lawfully compute its checksum (5.6). */
import type { EtcsId } from '../../protocols/etcs-id.js';
import type { KeyEntry } from '../../protocols/ss114/keys.js';
import { checksumOf, digestIn, xorOf } from '../../protocols/ss137/checksum.js';
import { PADDINGS } from '../../protocols/ss137/messages.js';
import type { Rig } from './rig.js';

type Ordering = (peers: readonly EtcsId[]) => EtcsId[];

/** 5.6.1.6 gives the peers no order, so a device may have its own. */
const ORDERINGS: Ordering[] = [
  (peers) => [...peers],
  (peers) => peers.toSorted(),
  (peers) => peers.toSorted().toReversed(),
  (peers) => peers.toReversed(),
];

/** What the first session has shown of an entity's checksum: it is right, right in some order of its own, or of no use. */
export type Habit = 'usual' | 'own-order' | 'wrong';

export const CHECKSUM_HABITS = new WeakMap<Rig, Habit>();

/** Whether a CHECKSUM field is that of these keys, beside what was there before. */
export function fits(
  field: Buffer,
  keys: readonly KeyEntry[],
  leftovers: Buffer,
  orderings = ORDERINGS,
): boolean {
  return orderings.some((order) => {
    const digest = checksumOf(keys.map((key) => ({ ...key, peers: order(key.peers) })));
    return PADDINGS.some((padding) =>
      digestIn(field, padding).equals(xorOf([digest, digestIn(leftovers, padding)])),
    );
  });
}
