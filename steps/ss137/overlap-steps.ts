/** No two keys of one link may be valid at the same time (4.2.4.2). A KMC may decline an order, or make room for it. */
import type { Period } from '../../src/harness/ss114/actions.js';
import type { StepDefinition } from '../../src/harness/suite.js';
import { judged, type Outcome } from '../../src/harness/verdict.js';
import { type CodedDate, periodsOverlap } from '../../src/protocols/ss114/validity-period.js';
import type { KeyStruct } from '../../src/protocols/ss137/messages.js';
import { stepsFor } from '../define.js';
import { describeKeys, expectKeys, keyOf, otherTrackside } from './distribution-steps.js';
import { periodOf } from './orders.js';
import { presuppose } from './session-steps.js';
import type { Stage } from './stage.js';

const step = stepsFor<Stage>();

/** The delivery of a key for that period shows that all before it has been sent. */
async function judgeOverlap(stage: Stage, period: Period): Promise<Outcome> {
  const { orders, domain } = stage;
  const onboard = await orders.onboard();
  await orders.createKey(period);
  presuppose(
    await expectKeys(stage, 'the later key', (keys) =>
      keys.some(({ validity }) => periodOf(validity).validFrom === period.validFrom),
    ),
  );
  await domain.settle();
  const keys = orders.keysOf(onboard);
  const clashing = keys.filter((key) =>
    keys.some((other) => other !== key && periodsOverlap(key.validity, other.validity)),
  );
  return judged(
    clashing.length === 0,
    'periods that do not overlap',
    describeKeys(clashing.length > 0 ? clashing : keys),
  );
}

async function deliverForAnother(stage: Stage, begin: CodedDate, end: CodedDate): Promise<void> {
  const { orders, domain } = stage;
  const [onboard, trackside] = [await orders.onboard(), await otherTrackside(stage, 1)];
  const find = (): KeyStruct | undefined =>
    orders.party.store.keys.find(({ peers }) => peers.join() === trackside.join());
  await domain.order({ operation: 'create-key', onboard, trackside, ...periodOf({ begin, end }) });
  const hasCome = await domain.until(orders.role, () => find() !== undefined, { prompts: true });
  presuppose(judged(hasCome, `a key for ${trackside.join()}`, 'none came'));
  orders.key = find();
  await domain.settle();
}

export const OVERLAP_STEPS: StepDefinition<Stage>[] = [
  step(
    'the operator tries a key that is valid from {date} to {date}',
    async ({ orders }, begin: CodedDate, end: CodedDate) => {
      await orders.offerKey(periodOf({ begin, end }));
    },
  ),
  step(
    'the operator tries to make that key valid from {date} to {date}',
    async (stage, begin: CodedDate, end: CodedDate) => {
      await stage.domain.offerOrder({
        operation: 'update-validity',
        key: keyOf(stage).id,
        ...periodOf({ begin, end }),
      });
    },
  ),
  step(
    'the recipient has been sent a key for another trackside entity, valid from {date} to {date}',
    deliverForAnother,
  ),
  step('the operator tries to use that key for both trackside entities', async (stage) => {
    const { id, peers } = keyOf(stage);
    const { domain } = stage;
    await domain.offerOrder({
      operation: 'replace-peers',
      key: id,
      trackside: [...peers, domain.ids.trackside],
    });
  }),
  step('no two keys of the link overlap once a later order has been delivered', async (stage) => {
    stage.report(await judgeOverlap(stage, stage.orders.nextPeriod()));
  }),
  step(
    'no two keys of the link overlap once a later order, for {date} to {date}, has been delivered',
    async (stage, begin: CodedDate, end: CodedDate) => {
      stage.report(await judgeOverlap(stage, periodOf({ begin, end })));
    },
  ),
];
