/** Finds out in the first session whether an entity's checksum is right, and in which order it hashes peers (5.6.1.6). */
import { CHECKSUM_HABITS, fits, type Habit } from '../../src/harness/ss137/checksum-habit.js';
import type { Diagnosis } from '../../src/harness/suite.js';
import { makeEtcsId, typeOfEtcsId } from '../../src/protocols/etcs-id.js';
import { ask } from './follower.js';
import type { Stage } from './stage.js';

/**
 * The peers of three keys. In each, sorting by another octet gives another order, and none gives the one that is sent.
 * Only an order of its own that looks usual for all three is mistaken for it.
 */
const IDENTITIES = [
  [0x40_c011, 0xc0_2052, 0x20_50d3, 0x80_9094],
  [0x93_17a8, 0x15_6ee2, 0xd7_b125, 0x5a_e463],
  [0x6b_8cf1, 0x2e_d93c, 0xe1_4577, 0xa4_1ab6],
];

function permutationsOf<Item>(items: readonly Item[]): Item[][] {
  return items.length < 2
    ? [[...items]]
    : items.flatMap((item, index) =>
        permutationsOf(items.toSpliced(index, 1)).map((rest) => [item, ...rest]),
      );
}

/** Adds one key, and sees what that does to the checksum, which was `before`. */
async function probe(
  stage: Stage,
  identities: number[],
  before?: Buffer,
): Promise<{ habit: Habit; field: Buffer }> {
  const { keys } = stage;
  const usual = keys.newKey();
  const type = typeOfEtcsId(usual.peers[0] ?? '') ?? 'obu';
  const key = { ...usual, peers: identities.map((identity) => makeEtcsId(type, identity)) };
  await keys.command({ type: 'CMD_ADD_KEYS', requests: [key] });
  const { message } = await ask(stage, { type: 'INQ_REQUEST_KEY_DB_CHECKSUM' });
  const field = message?.body?.type === 'NOTIF_KEY_DB_CHECKSUM' ? message.body.checksum : Buffer.alloc(0);
  const [added, rest] = [keys.model.find(key.id) ? [key] : [], before ?? keys.leftovers];
  if (fits(field, added, rest)) {
    return { habit: 'usual', field };
  }
  const anyOrder = permutationsOf(key.peers).map((peers) => () => peers);
  return { habit: fits(field, added, rest, anyOrder) ? 'own-order' : 'wrong', field };
}

/** A checksum that goes wrong only with several keys is left to the scenarios. */
export async function learnChecksum(stage: Stage): Promise<Diagnosis> {
  const habits: Habit[] = [];
  let field: Buffer | undefined;
  for (const identities of IDENTITIES) {
    const probed = await probe(stage, identities, field);
    habits.push(probed.habit);
    ({ field } = probed);
  }
  const isRight = habits[0] !== 'wrong';
  const order = habits.includes('own-order') ? 'own-order' : 'usual';
  CHECKSUM_HABITS.set(stage.rig, isRight ? order : 'wrong');
  return {
    ok: isRight,
    text: `its checksum after one key is ${isRight ? 'right' : 'wrong; compare it with vectors/ss137/checksum.json'}`,
  };
}
