/** Reports on the status of a key, from the KMC that passes it on to the one that has issued it (4.2.4.10, 5.2.8). */
import { KEY_STATUS_ACTION } from '../../src/harness/ss137/actions.js';
import type { StepDefinition } from '../../src/harness/suite.js';
import { CONNECT } from '../../src/harness/tls/actions.js';
import { inconclusive, judged, type Outcome } from '../../src/harness/verdict.js';
import { formatKeyId, type KeyId } from '../../src/protocols/ss114/keys.js';
import { type Body, hasList, KEY_STATUS, RESPONSE, responseOf } from '../../src/protocols/ss137/messages.js';
import { stepsFor } from '../define.js';
import { sendValid } from './command-steps.js';
import { isSameKey } from './database.js';
import { keyOf } from './distribution-steps.js';
import type { PlayedParty } from './played-party.js';
import { presuppose } from './session-steps.js';
import type { Stage } from './stage.js';

const step = stepsFor<Stage>();

type Status = keyof typeof KEY_STATUS;

const sameId = (a: KeyId, b: KeyId): boolean => formatKeyId(a) === formatKeyId(b);

export const isAbout = (body: Body, id: KeyId): boolean =>
  hasList(body) && body.requests.some((request) => sameId(request.id, id));

function reportsOn({ domain }: Stage, id: KeyId): number[] {
  return domain
    .party('callee')
    .requestsOf('NOTIF_KEY_UPDATE_STATUS')
    .flatMap((report) => (sameId(report.id, id) ? report.status : []));
}

/** The standard sets no time for a report, so one is missing only once the KMC has been asked to call. */
async function judgeReport(
  stage: Stage,
  label: string,
  status: Status,
  callsHome: boolean,
): Promise<Outcome> {
  const { id } = stage.keys.key(label);
  await stage.endSession();
  const hasCome = await stage.domain.until(
    'callee',
    () => reportsOn(stage, id).includes(KEY_STATUS[status]),
    { prompts: true, callsHome },
  );
  await stage.domain.settle();
  const expected = `NOTIF_KEY_UPDATE_STATUS for key ${formatKeyId(id)}, with K-STATUS ${KEY_STATUS[status]}`;
  const observed = `K-STATUS ${reportsOn(stage, id).join(', ') || 'was never reported'}`;
  // That of the installation comes before any other.
  const isMisreported = reportsOn(stage, id).some((code) => code !== KEY_STATUS.installed);
  if (!hasCome && !isMisreported && stage.rig.session.control?.offers(CONNECT) !== true) {
    return inconclusive(expected, `${observed}; raise timeScale, or add connect to control.actions`);
  }
  return judged(hasCome, expected, observed);
}

async function judgeSilence(stage: Stage, id: KeyId, status: Status): Promise<Outcome> {
  const hasCome = (): boolean => reportsOn(stage, id).includes(KEY_STATUS[status]);
  await stage.endSession();
  await stage.domain.until('callee', hasCome, { prompts: true, callsHome: false, isBrief: true });
  const observed = `K-STATUS ${reportsOn(stage, id).join(', ') || 'was not reported'}`;
  return judged(!hasCome(), `no K-STATUS ${KEY_STATUS[status]}`, observed);
}

/** From now on the party refuses each request about that key, and carries out the others. */
function refuseKey(party: PlayedParty, id: KeyId, result: number): void {
  party.misanswer = (body) => {
    if (!hasList(body)) {
      return undefined;
    }
    const isRefused = (index: number): boolean => sameId(body.requests[index]?.id ?? id, id);
    return responseOf(
      RESPONSE.success,
      party.store.apply(body, isRefused).map((honest, index) => (isRefused(index) ? result : honest)),
    );
  };
}

export const REPORT_STEPS: StepDefinition<Stage>[] = [
  step(
    'the on-board unit will refuse key {word} with RESULT {int}',
    ({ domain, keys }, label: string, result: number) => {
      refuseKey(domain.party('onboard'), keys.key(label).id, result);
    },
  ),
  step(
    'the on-board unit calls, and refuses every change of key {word} with RESULT {int}',
    async (stage, label: string, result: number) => {
      const { domain, keys } = stage;
      const [party, { id }] = [domain.party('onboard'), keys.key(label)];
      const before = party.inbox.length;
      refuseKey(party, id, result);
      await stage.endSession();
      const hasCome = await domain.until('onboard', () =>
        party.inbox.slice(before).some((body) => isAbout(body, id)),
      );
      presuppose(judged(hasCome, `a command about key ${formatKeyId(id)}`, 'none came'));
      await domain.settle();
    },
  ),
  step(
    'the KMC reports key {word} as {word} once the on-board unit has called',
    async (stage, label: string, status: Status) => {
      stage.report(await judgeReport(stage, label, status, true));
    },
  ),
  step('the KMC has reported key {word} as {word}', async (stage, label: string, status: Status) => {
    presuppose(await judgeReport(stage, label, status, true));
  }),
  step(
    'the KMC reports key {word} as {word} although the on-board unit never calls',
    async (stage, label: string, status: Status) => {
      stage.report(await judgeReport(stage, label, status, false));
    },
  ),
  step('the KMC does not report key {word} as {word}', async (stage, label: string, status: Status) => {
    stage.report(await judgeSilence(stage, stage.keys.key(label).id, status));
  }),
  step(
    'the KMC does not report key {word} as {word} while the unit holds it unchanged',
    async (stage, label: string, status: Status) => {
      const key = stage.keys.key(label);
      const outcome = await judgeSilence(stage, key.id, status);
      const isUnchanged = isSameKey(stage.domain.party('onboard').store.find(key.id), key);
      stage.report(
        isUnchanged
          ? outcome
          : judged(
              true,
              `${outcome.expected} while the key is unchanged`,
              'the KMC removed the key by other means',
            ),
      );
    },
  ),
  step('the harness reports that key as {word}', (stage, status: Status) =>
    sendValid(stage, { type: 'NOTIF_KEY_UPDATE_STATUS', id: keyOf(stage).id, status: KEY_STATUS[status] }),
  ),
  step('the KMC shows that key as {word}', async (stage, wanted: string) => {
    const { id, recipient } = keyOf(stage);
    const shown = await stage.rig.session.control?.demand(KEY_STATUS_ACTION, { key: id, entity: recipient });
    stage.report(judged(shown?.status === wanted, wanted, shown?.status ?? ''));
  }),
];
