/** What a KMC delivers on its operator's orders (4.2.4, 5.2). The recipient is an entity of its own, or another KMC. */
import { countOf } from '../../src/common/text.js';
import type { OnlineOrder } from '../../src/harness/ss137/actions.js';
import type { StepDefinition } from '../../src/harness/suite.js';
import { inconclusive, judged, type Outcome, ScenarioEnd } from '../../src/harness/verdict.js';
import { type EtcsId, nextEtcsId } from '../../src/protocols/etcs-id.js';
import { formatKeyId } from '../../src/protocols/ss114/keys.js';
import { type CodedDate, formatPeriod } from '../../src/protocols/ss114/validity-period.js';
import { hasList, type KeyStruct, type MessageType } from '../../src/protocols/ss137/messages.js';
import { hasOddParity } from '../../src/protocols/triple-des.js';
import { stepsFor } from '../define.js';
import { periodOf } from './orders.js';
import { presuppose } from './session-steps.js';
import type { Stage } from './stage.js';

const step = stepsFor<Stage>();

const SHOWN_ITEMS = 3;

export const describeKeys = (keys: readonly KeyStruct[]): string =>
  keys.length > 0
    ? keys
        .slice(0, SHOWN_ITEMS)
        .map(({ id, validity }) => `key ${formatKeyId(id)}, valid ${formatPeriod(validity)}`)
        .join('; ')
    : 'no key for that link';

export function keyOf({ orders }: Stage): KeyStruct {
  if (!orders.key) {
    throw new Error('no step has had a key delivered');
  }
  return orders.key;
}

/** Waits until the recipient's keys for the link are as wanted. */
export async function expectKeys(
  stage: Stage,
  expected: string,
  isAsWanted: (keys: KeyStruct[]) => boolean,
): Promise<Outcome> {
  const { orders, domain } = stage;
  const onboard = await orders.onboard();
  const isDone = await domain.until(orders.role, () => isAsWanted(orders.keysOf(onboard)), { prompts: true });
  orders.key = orders.keysOf(onboard).at(-1) ?? orders.key;
  return judged(isDone, expected, describeKeys(orders.keysOf(onboard)));
}

function expectPeriod(stage: Stage, begin: CodedDate, end: CodedDate): Promise<Outcome> {
  const period = formatPeriod({ begin, end });
  return expectKeys(stage, `a key that is valid ${period}`, (keys) =>
    keys.some(({ validity }) => formatPeriod(validity) === period),
  );
}

export const expectCount = (stage: Stage, count: number): Promise<Outcome> =>
  expectKeys(stage, countOf(count, 'key'), (keys) => keys.length === count);

export async function deliverKey(stage: Stage, begin: CodedDate, end: CodedDate): Promise<void> {
  await stage.orders.createKey(periodOf({ begin, end }));
  presuppose(await expectPeriod(stage, begin, end));
  stage.orders.original = stage.orders.key;
  await stage.domain.settle();
}

/** Trackside entities of the KMC's domain that cannot be reached. */
export async function otherTrackside({ domain }: Stage, count: number): Promise<EtcsId[]> {
  const ids: EtcsId[] = [];
  for (let id = nextEtcsId(domain.ids.trackside); ids.length < count; id = nextEtcsId(id)) {
    await domain.register(id);
    ids.push(id);
  }
  return ids;
}

const onKey =
  (make: (stage: Stage) => Promise<OnlineOrder> | OnlineOrder) =>
  async (stage: Stage): Promise<void> =>
    stage.domain.order(await make(stage));

export const DISTRIBUTION_STEPS: StepDefinition<Stage>[] = [
  step('the recipient has been sent a key that is valid from {date} to {date}', deliverKey),
  step(
    'the operator orders a key that is valid from {word} to {word}',
    ({ orders }, validFrom: string, until: string) =>
      orders.createKey({ validFrom, validUntil: until === 'infinite' ? null : until }),
  ),
  step(
    'the operator orders {int} keys for periods that follow each other',
    async ({ orders }, count: number) => {
      for (let made = 0; made < count; made++) {
        await orders.createKey();
      }
    },
  ),
  step(
    'the KMC should accept an order for a key that is valid from {date} to {date}',
    async ({ orders }, begin: CodedDate, end: CodedDate) => {
      const reason = await orders.offerKey(periodOf({ begin, end }));
      if (reason !== undefined) {
        throw new ScenarioEnd({
          verdict: 'warn',
          expected: 'a KMC that accepts the order',
          observed: reason,
        });
      }
    },
  ),
  step(
    'the operator orders that key to be valid from {date} to {date}',
    (stage, begin: CodedDate, end: CodedDate) =>
      stage.domain.order({ operation: 'update-validity', key: keyOf(stage).id, ...periodOf({ begin, end }) }),
  ),
  step(
    'that key has been made valid from {date} to {date}',
    async (stage, begin: CodedDate, end: CodedDate) => {
      await stage.domain.order({
        operation: 'update-validity',
        key: keyOf(stage).id,
        ...periodOf({ begin, end }),
      });
      presuppose(await expectPeriod(stage, begin, end));
      await stage.domain.settle();
    },
  ),
  step(
    'the operator orders that key for two more trackside entities',
    onKey(async (stage) => ({
      operation: 'replace-peers',
      key: keyOf(stage).id,
      trackside: [stage.domain.ids.trackside, ...(await otherTrackside(stage, 2))],
    })),
  ),
  step(
    'the operator orders that key to be deleted',
    onKey((stage) => ({ operation: 'delete-key', key: keyOf(stage).id })),
  ),
  step(
    "the operator orders all of the recipient's keys to be deleted",
    onKey(({ orders }) => ({ operation: 'delete-all-keys', entity: orders.party.id, keyType: 'KMAC' })),
  ),

  step(
    'the recipient ends up with a key for the link that is valid from {date} to {date}',
    async (stage, begin: CodedDate, end: CodedDate) => {
      stage.report(await expectPeriod(stage, begin, end));
    },
  ),
  step('the recipient ends up with {int} key(s) for the link', async (stage, count: number) => {
    stage.report(await expectCount(stage, count));
  }),
  step('the recipient ends up with a key for each of the three trackside entities', async (stage) => {
    const { orders, domain } = stage;
    const [onboard, wanted] = [
      await orders.onboard(),
      [domain.ids.trackside, ...(await otherTrackside(stage, 2))].join(' '),
    ];
    const served = (): string =>
      [
        ...new Set(
          orders.party.store.keys
            .filter(({ recipient }) => recipient === onboard)
            .flatMap(({ peers }) => peers),
        ),
      ]
        .sort()
        .join(' ');
    stage.report(
      judged(
        await domain.until(orders.role, () => served() === wanted, { prompts: true }),
        `keys for ${wanted}`,
        `keys for ${served()}`,
      ),
    );
  }),
  step('the recipient is sent {type}', async (stage, type: MessageType) => {
    const { orders, domain } = stage;
    const hasCome = await domain.until(orders.role, () => orders.party.requestsOf(type).length > 0, {
      prompts: true,
    });
    stage.report(judged(hasCome, type, orders.party.inbox.map((body) => body.type).join(', ')));
  }),
  step('that key should have no peer but the other end of the link', (stage) => {
    // Where no key has come, the scenario has failed already.
    const peers = stage.orders.key?.peers;
    if (peers) {
      stage.advise(
        peers.length === 1,
        'one peer',
        `${countOf(peers.length, 'peer')}: ${peers.slice(0, SHOWN_ITEMS).join(' ')}`,
      );
    }
  }),
  step('its KMAC has odd parity, and its issuer is the KMC', (stage) => {
    const { kmac, id } = keyOf(stage);
    stage.report(
      judged(
        hasOddParity(kmac),
        'odd parity in each octet',
        hasOddParity(kmac) ? 'it has' : 'an octet with even parity',
      ),
    );
    stage.report(judged(id.issuer === stage.target.etcsId, `the issuer ${stage.target.etcsId}`, id.issuer));
  }),
  step('the trackside entity ends up with the same KMAC under the same identifier', async (stage) => {
    const { domain } = stage;
    const [{ id, kmac }, { store }] = [keyOf(stage), domain.party('trackside')];
    await domain.until('trackside', () => store.find(id) !== undefined, { prompts: true });
    const held = store.find(id);
    stage.report(
      judged(
        held?.kmac.equals(kmac) === true,
        `key ${formatKeyId(id)} at both ends`,
        held ? `${held.kmac.equals(kmac) ? 'the same' : 'another'} KMAC` : 'no such key',
      ),
    );
  }),
  step(
    'a second key for a later period comes with another SNUM, and should have another KMAC',
    async (stage) => {
      const { orders, domain } = stage;
      const first = keyOf(stage);
      // A KMC that has used the identifier again may take the second key for a change of the first.
      const sent = (): KeyStruct[] => [
        ...orders.party.requestsOf('CMD_ADD_KEYS').flatMap(({ requests }) => requests),
        ...orders.party.store.keys.filter(({ id }) => formatKeyId(id) === formatKeyId(first.id)),
      ];
      const second = (): KeyStruct | undefined =>
        sent().find(({ validity }) => validity.begin !== first.validity.begin);
      await orders.createKey();
      await domain.until(orders.role, () => second() !== undefined, { prompts: true });
      const key = second();
      if (!key) {
        throw new ScenarioEnd(inconclusive('a second key', 'none came'));
      }
      stage.report(
        judged(
          key.id.serial !== first.id.serial,
          `another SNUM than ${first.id.serial}`,
          String(key.id.serial),
        ),
      );
      stage.advise(
        !key.kmac.equals(first.kmac),
        'another KMAC',
        key.kmac.equals(first.kmac) ? 'the same' : 'another',
      );
    },
  ),
  step(
    'the keys that the trackside entity gets for two {word} have different identifiers',
    async (stage, kind: string) => {
      const { orders, domain } = stage;
      const period = orders.nextPeriod();
      const peers =
        kind === 'trains'
          ? [await orders.onboard(), await orders.newForeignOnboard()]
          : await otherTrackside(stage, 2);
      await domain.register(domain.ids.trackside);
      for (const peer of peers) {
        await (kind === 'trains'
          ? orders.createKey(period, peer)
          : domain.order({
              operation: 'create-handover-key',
              trackside: [domain.ids.trackside, peer],
              ...period,
            }));
      }
      const sent = (): { id: KeyStruct['id']; peers?: EtcsId[] }[] =>
        orders.party.inbox.flatMap((body) => (hasList(body) ? [...body.requests] : []));
      const ids = (): string[] =>
        peers.flatMap((peer) =>
          sent()
            .filter((request) => request.peers?.includes(peer))
            .slice(0, 1)
            .map(({ id }) => formatKeyId(id)),
        );
      if (!(await domain.until(orders.role, () => ids().length === peers.length, { prompts: true }))) {
        throw new ScenarioEnd(inconclusive('a key for each', `${ids().length} came`));
      }
      stage.report(judged(new Set(ids()).size === peers.length, 'two identifiers', ids().join(' and ')));
    },
  ),
];
