/** Compares a device's key database with the model: an entity's by its checksum, and a KMC's by what it passes on. */

import { countOf } from '../../src/common/text.js';
import { CHECKSUM_HABITS, fits } from '../../src/harness/ss137/checksum-habit.js';
import type { Rig } from '../../src/harness/ss137/rig.js';
import { inconclusive, judged, type Outcome } from '../../src/harness/verdict.js';
import { toHex } from '../../src/protocols/bytes.js';
import { formatKeyId, type KeyEntry } from '../../src/protocols/ss114/keys.js';
import { formatPeriod } from '../../src/protocols/ss114/validity-period.js';
import { checksumOf } from '../../src/protocols/ss137/checksum.js';
import { quote } from '../../src/protocols/ss137/describe.js';
import { ask } from './follower.js';
import type { Stage } from './stage.js';

/** The KMCs that have passed nothing on in their first session. */
export const WITHHOLDERS = new WeakSet<Rig>();

export async function judgeChecksum(stage: Stage, leftovers = stage.keys.leftovers): Promise<Outcome> {
  const { keys } = stage.keys.model;
  const expected = `the checksum ${toHex(checksumOf(keys))} of ${countOf(keys.length, 'key')}`;
  const { message, text } = await ask(stage, { type: 'INQ_REQUEST_KEY_DB_CHECKSUM' });
  if (message?.body?.type !== 'NOTIF_KEY_DB_CHECKSUM') {
    return judged(false, expected, text);
  }
  const outcome = judged(fits(message.body.checksum, keys, leftovers), expected, quote(message, 'CHECKSUM'));
  const mayBeReordered =
    CHECKSUM_HABITS.get(stage.rig) === 'own-order' && keys.some(({ peers }) => peers.length > 1);
  return outcome.verdict === 'fail' && mayBeReordered
    ? { ...outcome, verdict: 'warn', reading: 'ss137/peer-order' }
    : outcome;
}

function describeKey(key: KeyEntry | undefined): string {
  return key
    ? `${countOf(key.peers.length, 'peer')} from ${key.peers.toSorted()[0] ?? ''}, valid ${formatPeriod(key.validity)}`
    : 'none';
}

export function isSameKey(a: KeyEntry | undefined, b: KeyEntry | undefined): boolean {
  if (!a || !b) {
    return a === b;
  }
  return (
    a.kmac.equals(b.kmac) &&
    a.peers.toSorted().join() === b.peers.toSorted().join() &&
    formatPeriod(a.validity) === formatPeriod(b.validity)
  );
}

/** The on-board unit calls until it holds what the harness has ordered for it (4.2.4.7). */
export async function judgeRelay(stage: Stage): Promise<Outcome> {
  const { domain, keys } = stage;
  // A KMC may act only once the update has ended, and may hold one session at a time.
  await stage.endSession();
  const { store } = domain.party('onboard');
  const stray = (): KeyEntry | undefined =>
    keys.sent.find(({ id }) => !isSameKey(store.find(id), keys.model.find(id)));
  const { endedSessions } = domain.party('onboard');
  // Where nothing is to come, one whole session shows that nothing does.
  const isSettled = stray() === undefined;
  await domain.until(
    'onboard',
    () => stray() === undefined && (!isSettled || domain.party('onboard').endedSessions > endedSessions),
  );
  const key = stray();
  if (!key) {
    return judged(
      true,
      'an on-board unit with the keys as ordered',
      `it holds ${countOf(keys.model.keys.length, 'key')} of this scenario`,
    );
  }
  const [wanted, held] = [keys.model.find(key.id), store.find(key.id)].map(describeKey);
  const observed = wanted === held ? 'another KMAC, or other peers' : (held ?? '');
  return judged(false, `key ${formatKeyId(key.id)} in the on-board unit: ${wanted ?? ''}`, observed);
}

/** A checksum that is of no use fails its own clauses, and shows nothing about the others. */
export async function judgeDatabase(stage: Stage): Promise<Outcome> {
  if (stage.role !== 'home') {
    return WITHHOLDERS.has(stage.rig)
      ? {
          ...inconclusive(
            'a KMC that passes keys on by itself',
            'it did not in the first session; have it do so without an operator, or raise timeScale',
          ),
          reading: 'ss137/time-of-a-delivery',
        }
      : judgeRelay(stage);
  }
  const outcome = await judgeChecksum(stage);
  return CHECKSUM_HABITS.get(stage.rig) === 'wrong'
    ? inconclusive('a checksum that follows 5.6', 'it did not in the first session')
    : outcome;
}
