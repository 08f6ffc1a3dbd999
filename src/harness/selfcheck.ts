/** Proves a suite in both directions: lawful devices pass, every defect is caught, and every scenario can fail. */
import { SetupError } from '../common/errors.js';
import { countOf } from '../common/text.js';
import type { ScenarioResult } from './recorder.js';
import { loadScenarios, type Scenario } from './scenario.js';
import type { Defect, Variant } from './simulator.js';
import type { Suite } from './suite.js';
import type { Workshop } from './workshop.js';

export interface Trial {
  kind: 'reference' | 'variant' | 'defect' | 'scenarios';
  name: string;
  /** What was seen, in a few words. */
  summary: string;
  /** Empty when the trial went as it must. */
  problems: string[];
  /** Its only problem is that a defect was not caught. */
  isMissed?: boolean;
}

export interface SelfcheckOptions {
  seed: number;
  signal: AbortSignal;
  workshop: Workshop;
  onTrial: (trial: Trial) => void;
}

type Play = (
  scenarios: readonly Scenario[],
  alterations: string[],
  seedStep?: number,
) => Promise<ScenarioResult[]>;

/** The short pass of a campaign may miss a defect by chance. */
const SEEDS_FOR_A_SHORT_PASS = 10;

const isShortPass = ({ id }: Scenario): boolean => id.includes('/fuzz/');

const describe = ({ id, verdict, observed }: ScenarioResult): string => `${id}: ${verdict}: ${observed}`;

export function judgeReference(results: readonly ScenarioResult[]): Trial {
  const problems = results.filter(({ verdict }) => verdict !== 'pass').map(describe);
  return {
    kind: 'reference',
    name: 'as built',
    summary: `${countOf(results.length, 'scenario')} played`,
    problems,
  };
}

export function judgeVariant({ id, warnsUnder }: Variant, results: readonly ScenarioResult[]): Trial {
  const isAllowed = ({ verdict, readings }: ScenarioResult): boolean =>
    verdict === 'pass' ||
    verdict === 'not-applicable' ||
    (verdict === 'warn' && readings.some((reading) => warnsUnder.includes(reading)));
  const warnings = results.filter(({ verdict }) => verdict === 'warn').length;
  return {
    kind: 'variant',
    name: id,
    summary: `${countOf(results.length, 'scenario')} played, ${countOf(warnings, 'warning')}`,
    problems: results.filter((result) => !isAllowed(result)).map(describe),
  };
}

export function judgeDefect(
  { id, breaks, idle, doubtful }: Defect,
  results: readonly ScenarioResult[],
  scenarios: readonly Scenario[],
): Trial {
  const [wanted, verb] = doubtful === true ? ['warn', 'warns'] : ['fail', 'fails'];
  const catches = (result: ScenarioResult, clause: string): boolean =>
    scenarios.some((scenario) => scenario.id === result.id && scenario.clauses.includes(clause)) &&
    result.checks.some((check) => check.clause === clause && check.verdict === wanted);
  const failures = results.filter(({ verdict }) => verdict === wanted).length;
  const misses = [
    ...breaks
      .filter((clause) => !results.some((result) => catches(result, clause)))
      .map((clause) => `no scenario of ${clause} ${verb}`),
    ...(failures === 0 && idle !== true ? [`no scenario ${verb}`] : []),
  ];
  const isWrong = ({ verdict }: ScenarioResult): boolean =>
    verdict === 'error' ||
    (idle === true && (verdict === 'pass' || verdict === 'warn')) ||
    (doubtful === true && verdict === 'fail');
  const wrongVerdicts = results.filter(isWrong).map(describe);
  const summary =
    idle === true
      ? 'passes nothing'
      : `${doubtful === true ? 'warns in' : 'fails'} ${countOf(failures, 'scenario')}`;
  return {
    kind: 'defect',
    name: id,
    summary,
    problems: [...misses, ...wrongVerdicts],
    isMissed: misses.length > 0 && wrongVerdicts.length === 0,
  };
}

/** A scenario is proved when a defect makes it fail or warn under a clause that both of them name. */
function provedBy(
  { breaks }: Defect,
  results: readonly ScenarioResult[],
  scenarios: readonly Scenario[],
): Scenario[] {
  const byId = new Map(results.map((result) => [result.id, result]));
  return scenarios.filter(({ id, clauses }) =>
    byId
      .get(id)
      ?.checks.some(
        ({ clause, verdict }) =>
          clauses.includes(clause) && breaks.includes(clause) && ['fail', 'warn'].includes(verdict),
      ),
  );
}

async function playDefect(
  defect: Defect,
  scenarios: readonly Scenario[],
  play: Play,
): Promise<ScenarioResult[]> {
  try {
    return await play(scenarios, [defect.id]);
  } catch (error) {
    // A device that answers nothing gets no verdicts at all.
    if (error instanceof SetupError && error.code === 'unreachable') {
      return [];
    }
    throw error;
  }
}

export async function selfcheck(
  suite: Suite,
  { seed, signal, workshop, onTrial }: SelfcheckOptions,
): Promise<void> {
  const scenarios = loadScenarios(suite.id);
  const { variants, defects } = await suite.loadSimulator();
  const inPosition = (position: string | undefined): Scenario[] =>
    scenarios.filter(({ tags }) => position === undefined || tags.includes(position));
  const play: Play = async (chosen, alterations, seedStep = 0) => {
    const scenarioIds = chosen.map(({ id }) => id);
    const results = await workshop.play({
      suite: suite.id,
      scenarioIds,
      alterations,
      seed: seed + seedStep,
      needsEvidence: false,
    });
    signal.throwIfAborted();
    return results;
  };
  const unproved = new Set(scenarios);
  const chosenFor = (defect: Defect): Scenario[] => {
    const { breaks, position } = defect;
    return inPosition(position)
      .filter(({ clauses }) => breaks.length === 0 || clauses.some((clause) => breaks.includes(clause)))
      .filter((scenario) => !isShortPass(scenario) || defect.idle === true || defect.doubtful === true);
  };
  const tryDefect = async (defect: Defect, chosen = chosenFor(defect)): Promise<Trial> => {
    const results = await playDefect(defect, chosen, play);
    for (const scenario of provedBy(defect, results, chosen)) {
      unproved.delete(scenario);
    }
    return judgeDefect(defect, results, chosen);
  };

  const proveShortPass = async (scenario: Scenario): Promise<void> => {
    const candidates = defects
      .filter(
        ({ breaks, position, doubtful }) =>
          doubtful !== true &&
          inPosition(position).includes(scenario) &&
          breaks.some((clause) => scenario.clauses.includes(clause)),
      )
      .sort((a, b) => Number(b.foundBy !== undefined) - Number(a.foundBy !== undefined));
    for (let seedStep = 0; seedStep < SEEDS_FOR_A_SHORT_PASS; seedStep++) {
      for (const defect of candidates) {
        const results = await playDefect(defect, [scenario], (...args) => play(args[0], args[1], seedStep));
        if (provedBy(defect, results, [scenario]).length > 0) {
          unproved.delete(scenario);
          return;
        }
      }
    }
  };

  // On a busy machine, what a faulty device must not send may come only after the wait for it.
  const tryTwice = async (defect: Defect): Promise<Trial> => {
    const trial = await tryDefect(defect);
    return trial.isMissed === true ? tryDefect(defect) : trial;
  };
  const planted = defects.filter(({ foundBy }) => foundBy === undefined);

  const trials = [
    play(scenarios, []).then(judgeReference),
    ...variants.map(async (variant) =>
      judgeVariant(variant, await play(inPosition(variant.position), [variant.id])),
    ),
    ...planted.map(tryTwice),
  ];
  // They run side by side, and are told in their order. The first error ends them all.
  const proofs = scenarios.filter(isShortPass).map(proveShortPass);
  void Promise.allSettled([...trials, ...proofs]);
  for (const trial of trials) {
    onTrial(await trial);
  }
  await Promise.all(proofs);
  for (const defect of planted.filter(({ breaks }) => breaks.length > 0)) {
    const left = chosenFor(defect).filter((scenario) => unproved.has(scenario));
    await (left.length > 0 ? tryDefect(defect, left) : undefined);
  }
  onTrial({
    kind: 'scenarios',
    name: suite.id,
    summary: `${scenarios.length - unproved.size} of ${scenarios.length} fail or warn under some defect`,
    problems: [...unproved].map(({ id }) => `${id} is not proved by any defect`),
  });
}
