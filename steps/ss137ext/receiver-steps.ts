/** A KMC that gets a key request. It is judged by the keys that it delivers, or by what it shows its operator. */

import { isDeepStrictEqual } from 'node:util';
import { KEY_REQUEST, type ShownRequest } from '../../src/harness/ss137/actions.js';
import { agrees, wishShownIn } from '../../src/harness/ss137/wishes.js';
import type { StepDefinition } from '../../src/harness/suite.js';
import { inconclusive, judged, type Outcome, ScenarioEnd } from '../../src/harness/verdict.js';
import type { EtcsId } from '../../src/protocols/etcs-id.js';
import { formatKeyId } from '../../src/protocols/ss114/keys.js';
import { formatPeriod, type ValidityPeriod } from '../../src/protocols/ss114/validity-period.js';
import { type KeyStruct, MAX_TEXT_BYTES, REASON } from '../../src/protocols/ss137/messages.js';
import { describeWish } from '../../src/protocols/ss137ext/check-text.js';
import { type KeyWish, parseText } from '../../src/protocols/ss137ext/text.js';
import { stepsFor } from '../define.js';
import { sendValid } from '../ss137/command-steps.js';
import { judgeAcknowledgement } from '../ss137/inter-kmc-steps.js';
import { presuppose } from '../ss137/session-steps.js';
import type { Stage } from '../ss137/stage.js';
import { isEarlier, wishIn } from './deliveries.js';
import { declaredTrackside, textFrom, wishFrom } from './wishes.js';

const step = stepsFor<Stage>();

/** For another train. Its keys show that the KMC has dealt with the requests before it. */
const CONTROL_TEXT = 'SS137EXT|TRK-HEX:[HEX 1]|START:00010135|END:00010136';

/** The train of a scenario, and the TEXT of each request for it. */
const trains = new WeakMap<Stage, { id: EtcsId; texts: Buffer[] }>();

async function request(
  stage: Stage,
  text: Buffer,
  details: { entity?: EtcsId; reason?: number; validity?: ValidityPeriod } = {},
): Promise<EtcsId> {
  const entity = details.entity ?? (await stage.orders.newForeignOnboard());
  await sendValid(stage, {
    type: 'CMD_REQUEST_KEY_OPERATION',
    reason: REASON.newTrain,
    ...details,
    entity,
    text,
  });
  const outcome = judgeAcknowledgement(stage);
  // Whatever its TEXT, the message is valid, and must be acknowledged.
  if (outcome.verdict !== 'pass') {
    throw new ScenarioEnd(outcome.verdict === 'fail' ? outcome : { ...outcome, verdict: 'inconclusive' });
  }
  await stage.endSession();
  return entity;
}

async function send(stage: Stage, text: Buffer, details: Parameters<typeof request>[2] = {}): Promise<void> {
  const train = trains.get(stage);
  const id = await request(stage, text, { entity: train?.id, ...details });
  trains.set(stage, { id, texts: [...(train?.texts ?? []), text] });
}

const trainOf = (stage: Stage): EtcsId => trains.get(stage)?.id ?? '';
const isAutomatic = ({ target }: Stage): boolean => target.ss137ext?.receives === 'automatic';
const keysFor = ({ orders }: Stage, train: EtcsId): KeyStruct[] =>
  orders.party.store.keys.filter(({ recipient }) => recipient === train);

/** Each key of the train, as its identifier and its period. */
const termsOf = (stage: Stage): { id: string; period: string }[] =>
  keysFor(stage, trainOf(stage)).map(({ id, validity }) => ({
    id: formatKeyId(id),
    period: formatPeriod(validity),
  }));

/** Asks that the key which is valid at that date ends there. Returns that key as it is wanted. */
async function askToShorten(
  stage: Stage,
  end: string,
  text: string,
): Promise<{ id: string; period: string }> {
  const keys = keysFor(stage, trainOf(stage));
  const key =
    keys.find(({ validity }) => isEarlier(validity.begin, end) && isEarlier(end, validity.end, true)) ??
    keys[0];
  const validity = { begin: (key?.validity ?? stage.keys.newPeriod).begin, end };
  await send(stage, Buffer.from(textFrom(stage, text)), { reason: REASON.shorterPermission, validity });
  return { id: key ? formatKeyId(key.id) : '', period: formatPeriod(validity) };
}

function deliveredWish(stage: Stage, wanted: Partial<KeyWish>): Partial<KeyWish> {
  const earlierStarts = (trains.get(stage)?.texts ?? [])
    .slice(0, -1)
    .flatMap((text) => parseText(text)?.start ?? []);
  return wishIn(
    { keys: keysFor(stage, trainOf(stage)), earlierStarts, allTrackside: declaredTrackside(stage) },
    wanted,
  );
}

async function shownRequest(stage: Stage): Promise<ShownRequest> {
  const shown = await stage.rig.session.control?.demand(KEY_REQUEST, { entity: trainOf(stage) });
  stage.recorder.attach({ title: KEY_REQUEST.name, render: () => JSON.stringify(shown, null, 2) });
  return shown ?? { text: '' };
}

async function shownWish(stage: Stage): Promise<Partial<KeyWish>> {
  return wishShownIn(await shownRequest(stage));
}

/** Lets the KMC catch up, and returns what it has made of the request. */
async function settledWish(stage: Stage, wanted: Partial<KeyWish> = {}): Promise<Partial<KeyWish>> {
  if (!isAutomatic(stage)) {
    return shownWish(stage);
  }
  const other = await request(stage, Buffer.from(textFrom(stage, CONTROL_TEXT)));
  const hasCome = await stage.domain.until('callee', () => keysFor(stage, other).length > 0, {
    prompts: true,
    callsHome: false,
  });
  presuppose(
    hasCome
      ? judged(true, '', '')
      : inconclusive(
          'keys for a later request that is valid',
          'none came; raise timeScale if the KMC needs longer',
        ),
  );
  await stage.domain.settle();
  return deliveredWish(stage, wanted);
}

async function judgeUnderstanding(stage: Stage, choices: Partial<KeyWish>[]): Promise<Outcome> {
  const match = async (): Promise<Partial<KeyWish>> => {
    const delivered = (): Partial<KeyWish> | undefined =>
      choices.find((wanted) => agrees(wanted, deliveredWish(stage, wanted)));
    await stage.domain.until('callee', () => delivered() !== undefined, { prompts: true, callsHome: false });
    await stage.domain.settle();
    return deliveredWish(stage, delivered() ?? choices[0] ?? {});
  };
  const judge = (verb: string, seen: Partial<KeyWish>): Outcome =>
    judged(
      choices.some((wanted) => agrees(wanted, seen)),
      choices.map(describeWish).join(', or '),
      `it ${verb} ${describeWish(seen)}`,
    );
  if (!isAutomatic(stage)) {
    return judge('shows', await shownWish(stage));
  }
  const delivered = await match();
  if (delivered.start !== undefined) {
    return judge('delivered keys for', delivered);
  }
  // 5.2.9.4 of SUBSET-137 gives it hours. So no key means a fault only if it shows one, or serves a later request.
  const shown =
    stage.rig.session.control?.offers(KEY_REQUEST) === true
      ? judge('shows', await shownWish(stage))
      : undefined;
  return shown?.verdict === 'fail'
    ? shown
    : judge('delivered keys for', await settledWish(stage, choices[0]));
}

export const RECEIVER_STEPS: StepDefinition<Stage>[] = [
  step('the harness requests keys with the TEXT {string}', (stage, text: string) =>
    send(stage, Buffer.from(textFrom(stage, text))),
  ),
  step(
    'the harness requests keys for REASON {int}, with the TEXT {string}',
    (stage, reason: number, text: string) => send(stage, Buffer.from(textFrom(stage, text)), { reason }),
  ),
  step(
    'the harness requests keys with the TEXT {string}, where … is {string} up to the limit of 1000 octets',
    (stage, text: string, filler: string) => {
      const [before = '', after = ''] = textFrom(stage, text).split('…');
      const roomBytes = MAX_TEXT_BYTES - Buffer.byteLength(before + after);
      const middle = filler.repeat(Math.floor(roomBytes / Buffer.byteLength(filler)));
      return send(
        stage,
        Buffer.from(before + middle + 'x'.repeat(roomBytes - Buffer.byteLength(middle)) + after),
      );
    },
  ),
  step(
    'the harness asks, for REASON 2, that they end at {date}, with the TEXT {string}',
    async (stage, end: string, text: string) => {
      await askToShorten(stage, end, text);
    },
  ),

  step('the KMC understands: {wish}', async (stage, words: string) => {
    stage.report(
      await judgeUnderstanding(
        stage,
        words.split(', or ').map((choice) => wishFrom(stage, choice)),
      ),
    );
  }),
  step('the KMC has understood: {wish}', async (stage, words: string) => {
    presuppose(await judgeUnderstanding(stage, [wishFrom(stage, words)]));
  }),
  step('the KMC shows: {wish}', async (stage, words: string) => {
    const [wanted, seen] = [wishFrom(stage, words), await shownWish(stage)];
    stage.report(judged(agrees(wanted, seen), describeWish(wanted), `it shows ${describeWish(seen)}`));
  }),
  step('the KMC shows the TEXT {string} to its operator', async (stage, written: string) => {
    const [wanted, { text }] = [textFrom(stage, written), await shownRequest(stage)];
    stage.report(judged(text === wanted, `"${wanted}"`, describeWish({ txt: text })));
  }),
  step('the KMC does not act on: {wish}', async (stage, words: string) => {
    const wanted = wishFrom(stage, words);
    const seen = await settledWish(stage, wanted);
    stage.report(judged(!agrees(wanted, seen), `anything but ${describeWish(wanted)}`, describeWish(seen)));
  }),
  step('the KMC should not act on: {wish}', async (stage, words: string) => {
    const wanted = wishFrom(stage, words);
    const seen = await settledWish(stage, wanted);
    stage.advise(!agrees(wanted, seen), `anything but ${describeWish(wanted)}`, describeWish(seen));
  }),
  step(
    'a request for REASON 2 with the TEXT {string} should make its key end at {date}, or go',
    async (stage, text: string, end: string) => {
      const before = termsOf(stage);
      const wanted = await askToShorten(stage, end, text);
      const others = before.filter(({ id }) => id !== wanted.id);
      // It may also replace the key by a new one.
      const strays = (): string[] =>
        termsOf(stage)
          .filter(
            (terms) =>
              terms.period !== wanted.period && !others.some((other) => isDeepStrictEqual(other, terms)),
          )
          .map(({ period }) => period);
      await stage.domain.until('callee', () => strays().length === 0, { prompts: true, callsHome: false });
      await settledWish(stage);
      const periods = termsOf(stage).map(({ period }) => period);
      stage.advise(
        strays().length === 0,
        `a key for ${wanted.period}, or none in its place`,
        periods.join('; ') || 'no key is left',
      );
    },
  ),
  step('the KMC should send the keys again', async (stage) => {
    const { orders, domain } = stage;
    const sent = (): number =>
      orders.party
        .requestsOf('CMD_ADD_KEYS')
        .flatMap(({ requests }) => requests)
        .filter(({ recipient }) => recipient === trainOf(stage)).length;
    const hasResent = await domain.until('callee', () => sent() > keysFor(stage, trainOf(stage)).length, {
      prompts: true,
      callsHome: false,
    });
    stage.advise(hasResent, 'CMD_ADD_KEYS with the same keys', hasResent ? 'it came' : 'none came');
  }),
];
