/** Some scenarios of one suite, played against embedded devices that are started for them alone. */
import { groupBy } from '../common/group-by.js';
import { type Assignment, assign, withLineups } from './assignment.js';
import type { ScenarioResult } from './recorder.js';
import { type RunOptions, runAssignments } from './run.js';
import { loadScenarios, type Scenario } from './scenario.js';
import type { Suite } from './suite.js';

/** Small enough to share a suite out among threads, and large enough to be worth starting its devices. */
const SCENARIOS_PER_JOB = 140;

export interface Job {
  suite: string;
  /** See {@link Suite.family}. */
  family?: string;
  scenarioIds: string[];
  alterations: readonly string[];
  seed: number;
  /** Whether a result that crosses to another thread takes its evidence along. */
  needsEvidence: boolean;
}

export type JobOptions = Omit<RunOptions, 'seed'>;

export function playJob(suites: readonly Suite[], job: Job, options: JobOptions): Promise<ScenarioResult[]> {
  const { suite, alterations, seed } = job;
  const scenarios = loadScenarios(suite);
  const wanted = new Set(job.scenarioIds);

  return withLineups(
    suites.filter(({ id }) => id === suite),
    { alterations },
    (lineups) =>
      runAssignments(
        scenarios.filter(({ id }) => wanted.has(id)).map((scenario) => assign(scenario, lineups)),
        { ...options, seed },
      ),
  );
}

/** The scenarios of a feature stay together, since they may share a wait. */
function inPortions(scenarios: readonly Scenario[], most: number): Scenario[][] {
  const portions: Scenario[][] = [];
  for (const feature of groupBy(scenarios, ({ file }) => file).values()) {
    const last = portions.at(-1);
    if (last && last.length + feature.length <= most) {
      last.push(...feature);
    } else {
      portions.push(feature);
    }
  }
  return portions;
}

/**
 * The scenarios of a job have one position, since each costs a first contact. The slow positions and the long jobs come
 * first, so that the threads end at about the same time.
 */
export function cutIntoJobs(assignments: readonly Assignment[]): Pick<Job, 'suite' | 'scenarioIds'>[] {
  return [...groupBy(assignments, ({ position }) => position)]
    .flatMap(([{ scenariosPerJob: most = SCENARIOS_PER_JOB }, group]) =>
      inPortions(
        group.map(({ scenario }) => scenario),
        most,
      ).map((scenarios) => ({ most, scenarios })),
    )
    .sort((a, b) => a.most - b.most || b.scenarios.length - a.scenarios.length)
    .map(({ scenarios }) => ({
      suite: scenarios[0]?.suite ?? '',
      scenarioIds: scenarios.map(({ id }) => id),
    }));
}
