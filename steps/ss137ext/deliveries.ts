/** What the keys that a KMC has delivered say of how it has read a key request. */
import { agrees } from '../../src/harness/ss137/wishes.js';
import type { EtcsId } from '../../src/protocols/etcs-id.js';
import type { CodedDate } from '../../src/protocols/ss114/validity-period.js';
import type { KeyStruct } from '../../src/protocols/ss137/messages.js';
import type { KeyWish } from '../../src/protocols/ss137ext/text.js';

export interface Delivery {
  /** All that the train holds. */
  keys: readonly KeyStruct[];
  /** The STARTs of the requests before the last. */
  earlierStarts: readonly CodedDate[];
  /** What TRK:ALL stands for. */
  allTrackside: readonly EtcsId[];
}

/** HHDDMMYY, read from the year down. */
export function isEarlier(a: string, b: string, orEqual = false): boolean {
  const [first, second] = [a, b].map((date) => date.match(/../g)?.toReversed().join('') ?? '') as [
    string,
    string,
  ];
  return first < second || (orEqual && first === second);
}

/** From the first beginning to the first gap. */
function spanOf(keys: readonly KeyStruct[]): Pick<KeyWish, 'start' | 'end'> {
  const periods = keys.map(({ validity }) => validity).sort((a, b) => (isEarlier(a.begin, b.begin) ? -1 : 1));
  let end = periods[0]?.end;
  for (const period of periods) {
    if (end !== undefined && isEarlier(period.begin, end, true) && isEarlier(end, period.end)) {
      ({ end } = period);
    }
  }
  return { start: periods[0]?.begin, end };
}

/** 5.2.9.5 of SUBSET-137: a KMC may make one key or many, cut the period into several, or lengthen an earlier key. */
export function wishIn(
  { keys: held, earlierStarts, allTrackside }: Delivery,
  wanted: Partial<KeyWish>,
): Partial<KeyWish> {
  const { start } = wanted;
  const fromStart = (key: KeyStruct): KeyStruct => {
    const { begin, end } = key.validity;
    const isLengthened = start !== undefined && earlierStarts.includes(begin) && isEarlier(begin, start);
    return isLengthened ? { ...key, validity: { begin: start, end } } : key;
  };
  const keys = held
    .filter(({ validity }) => start === undefined || !isEarlier(validity.end, start, true))
    .map(fromStart);
  const peers = [...new Set(keys.flatMap((key) => key.peers))];
  const spans = peers.map((peer) => spanOf(keys.filter((key) => key.peers.includes(peer))));
  const span = spans.find((candidate) => !agrees(wanted, { ...wanted, ...candidate })) ?? spans[0];
  const isAll = wanted.trackside === 'all' && allTrackside.every((id) => peers.includes(id));
  return { trackside: isAll ? 'all' : peers, ...span };
}
