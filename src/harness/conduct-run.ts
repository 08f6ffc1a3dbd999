/** A whole run: from a selection and a target, or the embedded devices, to its record. */

import { SetupError } from '../common/errors.js';
import { VERSION } from '../common/package.js';
import { countOf } from '../common/text.js';
import { assess } from './assess.js';
import { type Assignment, assign, type Lineup, withLineups } from './assignment.js';
import { featuresHashOf } from './features-hash.js';
import { cutIntoJobs } from './job.js';
import type { ScenarioResult } from './recorder.js';
import { type RunOptions, runAssignments } from './run.js';
import type { Omission, RunHeading, RunRecord, Shard, TargetSummary } from './run-record.js';
import type { Scenario } from './scenario.js';
import { isSelected, type Selection, scenariosOf, suitesToPlay } from './selection.js';
import type { Suite } from './suite.js';
import type { Target } from './target/schema.js';
import type { Workshop } from './workshop.js';

export interface Devices {
  /** Without one, the embedded reference devices are tested. */
  target: Target | undefined;
  defects: string[];
  variants: string[];
}

/** Results that come from elsewhere than the scenarios, with the suites that they belong to. */
export interface Supplement {
  played: readonly Suite[];
  results: ScenarioResult[];
  omissions: Omission[];
}

export interface RunRequest extends RunOptions, Devices {
  selection: Selection;
  /** Default: that of a whole run which begins now. */
  heading?: RunHeading;
  /** The results from before an interruption, whose scenarios are not played again. */
  earlier?: readonly ScenarioResult[];
  /** Called after the last scenario. */
  supplement?: () => Promise<Supplement>;
  /** For the embedded devices. Without it, one scenario is played at a time. */
  workshop?: Workshop;
  onStart?: (assignments: readonly Assignment[]) => void;
}

const REFERENCE: TargetSummary = { name: 'Embedded reference devices', role: 'reference' };
const REFERENCE_NOTES = [
  'No product was tested.',
  'Waits were up to 100 times shorter, and the timers of the devices were advanced.',
];

export function summaryOf({ name, role, etcsId, file }: Target): TargetSummary {
  return { name, role, etcsId: etcsId === '' ? undefined : etcsId, file };
}

function scenariosIn(lineups: readonly Lineup[]): Scenario[] {
  return lineups.flatMap(({ suite }) => scenariosOf(suite));
}

/** They are dealt out in turn, so that each shard gets its share of the slow ones. */
export function inShard(selected: readonly Assignment[], shard: Shard | undefined): Assignment[] {
  return selected.filter((_, place) => !shard || place % shard.count === shard.index - 1);
}

/** Every scenario of the suites with its device, and those among them that the selection asks for. */
export function assignSelection(
  lineups: readonly Lineup[],
  selection: Selection,
): { all: Assignment[]; selected: Assignment[] } {
  const scenarios = scenariosIn(lineups);

  const all = scenarios.map((scenario) => assign(scenario, lineups));
  const selected = all.filter(({ scenario }) => isSelected(scenario, selection));
  const [first] = selected;
  if (first?.excuse && selected.every(({ excuse }) => excuse?.verdict === 'not-applicable')) {
    const cause = `${first.scenario.id}: ${first.excuse.reason}`;
    throw new SetupError(
      'nothing-selected',
      `no selected scenario applies to ${first.subject.target.name} (${cause})`,
    );
  }
  return { all, selected };
}

/** The scenarios that apply and are not among `done`. */
export function omissionsOf(all: readonly Assignment[], done: readonly { id: string }[]): Omission[] {
  const doneIds = new Set(done.map(({ id }) => id));
  return all
    .filter(({ scenario, excuse }) => !doneIds.has(scenario.id) && excuse?.verdict !== 'not-applicable')
    .map(({ scenario: { id, clauses } }) => ({ id, clauses }));
}

/** The scenarios of the suites that apply, and are not among `done`. */
export function omissionsIn(lineups: readonly Lineup[], done: readonly { id: string }[]): Omission[] {
  const scenarios = scenariosIn(lineups);
  return omissionsOf(
    scenarios.map((scenario) => assign(scenario, lineups)),
    done,
  );
}

function notesOn(suites: readonly Suite[], results: readonly ScenarioResult[], target?: Target): Set<string> {
  const applies = ({ id }: Suite): boolean =>
    results.some(({ suite, verdict }) => suite === id && verdict !== 'not-applicable');
  return new Set(
    suites
      .filter(applies)
      .flatMap(({ note, notesOn }) => [note ?? [], (target && notesOn?.(target)) ?? []].flat()),
  );
}

async function shareOut(
  workshop: Workshop,
  suites: readonly Suite[],
  selected: readonly Assignment[],
  request: RunRequest,
): Promise<ScenarioResult[]> {
  const { seed, defects, variants, onResult } = request;
  const jobs = cutIntoJobs(selected).map((job) => ({
    ...job,
    family: suites.find(({ id }) => id === job.suite)?.family,
    seed,
    alterations: [...defects, ...variants],
    needsEvidence: true,
  }));
  const results = (await Promise.all(jobs.map((job) => workshop.play(job, onResult)))).flat();
  const byId = new Map(results.map((result) => [result.id, result]));
  return selected.flatMap(({ scenario }) => byId.get(scenario.id) ?? []);
}

export function headingOf(
  command: RunHeading['command'],
  played: readonly Suite[],
  { target, seed, selection, defects, variants }: Devices & Pick<RunRequest, 'seed' | 'selection'>,
): RunHeading {
  return {
    command,
    toolVersion: VERSION,
    target: target ? summaryOf(target) : REFERENCE,
    declared: target?.declared,
    seed,
    selection,
    defects,
    variants,
    featuresHash: featuresHashOf(played),
    startedAtMs: Date.now(),
  };
}

export function recordOf(
  suites: readonly Suite[],
  heading: RunHeading,
  { target, signal }: Pick<RunRequest, 'target' | 'signal'>,
  { played, results, omissions }: Supplement,
): RunRecord {
  const ids = played.map(({ id }) => id);
  return {
    ...heading,
    notes: [...(target ? [] : REFERENCE_NOTES), ...notesOn(played, results, target)],
    finishedAtMs: Date.now(),
    complete: !signal.aborted,
    played: ids,
    order: results.map(({ id }) => id),
    omissions,
    results,
    ...assess(suites, ids, { results, omissions, target: heading.target }),
  };
}

export async function conductRun(suites: readonly Suite[], request: RunRequest): Promise<RunRecord> {
  const { selection, defects, variants, signal, target, earlier } = request;
  const played = suitesToPlay(suites, selection, target);
  const heading = request.heading ?? headingOf('run', played, request);
  const byId = new Map(earlier?.map((result) => [result.id, result]));
  const devices = { target, alterations: [...defects, ...variants] };
  const { order, omissions } = await withLineups(played, devices, async (lineups) => {
    const { all, selected } = assignSelection(lineups, selection);
    const due = inShard(selected, heading.shard).filter(({ scenario }) => !byId.has(scenario.id));
    request.onStart?.(due);
    const playing = request.workshop
      ? shareOut(request.workshop, played, due, request)
      : runAssignments(due, request);
    for (const result of await playing) {
      byId.set(result.id, result);
    }
    return {
      order: selected.map(({ scenario }) => scenario.id),
      omissions: omissionsOf(all, [...byId.values()]),
    };
  });
  const more = signal.aborted ? undefined : await request.supplement?.();
  const isNew = (id: string): boolean => !played.some((suite) => id.startsWith(`${suite.id}/`));
  const finished = [...new Set([...order, ...byId.keys()])].flatMap((id) => byId.get(id) ?? []);
  const record = recordOf(suites, heading, request, {
    played: [...new Set([...played, ...(more?.played ?? [])])],
    results: [...finished, ...(more?.results ?? [])],
    omissions: [...omissions, ...(more?.omissions.filter(({ id }) => isNew(id)) ?? [])],
  });
  const resumed = earlier ? [`Interrupted, and resumed after ${countOf(earlier.length, 'result')}.`] : [];
  return { ...record, order, notes: [...record.notes, ...resumed] };
}
