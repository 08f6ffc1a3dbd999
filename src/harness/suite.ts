/** What a suite gives the harness. `src/suites.ts` lists the suites. */
import type { ControlChannel } from '../adapters/control/channel.js';
import type { SeededRandom } from '../common/seeded-random.js';
import type { Recorder } from './recorder.js';
import type { Scenario } from './scenario.js';
import type { Simulator, Subject } from './simulator.js';
import type { Target } from './target/schema.js';
import type { Excuse } from './verdict.js';

export interface StepDefinition<World> {
  /** A Cucumber expression. */
  sentence: string;
  perform: (world: World, ...args: never[]) => void | Promise<void>;
}

export interface ParameterType {
  name: string;
  /** Without capturing groups. */
  pattern: RegExp;
  parse: (text: string) => unknown;
}

export interface Closable {
  close(): Promise<void>;
}

/** One device for the length of a run. */
export interface Session extends Subject {
  control: ControlChannel | undefined;
  signal: AbortSignal;
  /** Opens something once for all positions, such as a listener, and closes it with the session. */
  share<Resource extends Closable>(name: string, open: () => Promise<Resource>): Promise<Resource>;
  /** Finds something out once for all positions. */
  once<Value>(name: string, find: () => Promise<Value>): Promise<Value>;
  close(): Promise<void>;
}

export interface ScenarioContext {
  recorder: Recorder;
  /** Depends on the seed and the scenario's id alone. */
  random: SeededRandom;
}

/** A device that has shown itself reachable, ready for scenarios. */
export interface Bench<World> {
  createWorld(context: ScenarioContext): World;
  /** Runs after the last step. `completed` is false when a step ended the scenario early. */
  conclude(world: World, completed: boolean): void | Promise<void>;
  /** Says why no further scenario can be played, once that is so. */
  lost?(): string | undefined;
}

export interface Diagnosis {
  ok: boolean;
  text: string;
}

export type Condition = (target: Target) => Excuse | undefined;

/** The side that a device takes in a suite's scenarios, such as the entity or the KMC. */
export interface Position<World = unknown> {
  /** The tag, without `@`, of the features that test this position. */
  tag: string;
  /** Whether the position applies to a target at all. */
  condition: Condition;
  /** What each further tag demands of the target. */
  conditions: Record<string, Condition>;
  parameters: ParameterType[];
  steps: StepDefinition<World>[];
  /** Throws a `SetupError` when the device cannot be reached. */
  open(session: Session): Bench<World> | Promise<Bench<World>>;
  /** A bench without a device, on which a scenario only finds out whether it is excused. For `railproof plan`. */
  rehearse?(target: Target): Bench<World>;
  /** One valid exchange, for `railproof doctor`. */
  examine?(session: Session): Promise<Diagnosis[]>;
  /** For embedded devices whose scenarios are slower than most, so that the threads still end together. */
  scenariosPerJob?: number;
}

/** Hides the type of the world, which only the position's own bench and steps handle. */
export function definePosition<World>(position: Position<World>): Position {
  return position as unknown as Position;
}

/** {@link definePosition}, for positions whose worlds differ. */
export function positionsIn<Worlds>(
  positions: { [Name in keyof Worlds]: Position<Worlds[Name]> },
): Position[] {
  return Object.values(positions as Record<string, Position>);
}

export interface Suite {
  id: string;
  /** True for a suite that checks Railproof itself, and so never runs against a vendor's device. */
  internal?: boolean;
  /** Suites of one family share most of their code, so that a thread which has loaded one is ready for all. Default: its id. */
  family?: string;
  /** For a suite that is played only when it is selected, or a target opts in. */
  isOptedIn?: (target: Target) => boolean;
  /** What every report says in which one of its scenarios was played. */
  note?: string;
  /** What it says beside that about this target. */
  notesOn?: (target: Target) => string[];
  /** For a vendor's own suite, whose features are not in the package. */
  own?: { folder: string; modules: string[]; scenarios: Scenario[] };
  /** For `railproof plan`: the mean `durationMs` against `railproof serve` with the file from `init`. Default: 1. */
  secondsPerScenario?: number;
  /** The names of the control actions that its scenarios may use. */
  actions: string[];
  loadPositions(): Promise<Position[]>;
  loadSimulator(): Promise<Simulator>;
}

export function loadSimulators(suites: readonly Suite[]): Promise<Simulator[]> {
  return Promise.all(suites.map((suite) => suite.loadSimulator()));
}
