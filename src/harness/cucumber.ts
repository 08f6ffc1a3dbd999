/**
 * Drives steps with Cucumber. Cucumber matches sentences and calls hooks; every verdict is our own.
 * The step library is built here, so nothing is loaded from the user's folder.
 */

import { buildLibrary, type Definers, type Library, runPickles } from './quick-cucumber.js';
import type { Scenario } from './scenario.js';
import type { Position, StepDefinition } from './suite.js';

export interface Player {
  /** Returns false to skip the scenario's steps. */
  begin(scenario: Scenario): Promise<boolean>;
  /** Returns false to skip the remaining steps. It must not throw. */
  step(definition: StepDefinition<unknown>, args: unknown[]): Promise<boolean>;
  /** `problem` is set when Cucumber could not call a step at all. */
  end(problem: string | undefined): Promise<void>;
}

const NO_TIME_LIMIT = -1;

/** Who plays now, and what is still to come. */
interface Turn {
  player: Player;
  queue: Scenario[];
}

function defineSteps(position: Position, turn: Turn, definers: Definers): void {
  const { After, Before, defineParameterType, defineStep, setDefaultTimeout } = definers;
  // Every wait has its own deadline in an adapter.
  setDefaultTimeout(NO_TIME_LIMIT);
  for (const { name, pattern, parse } of position.parameters) {
    defineParameterType({ name, regexp: pattern, transformer: parse, useForSnippets: false });
  }
  for (const definition of position.steps) {
    const code = async (...args: unknown[]): Promise<string | undefined> =>
      (await turn.player.step(definition, args)) ? undefined : 'skipped';
    // Cucumber checks a function's length against the sentence; ours take the world as well.
    defineStep(
      definition.sentence,
      Object.defineProperty(code, 'length', { value: definition.perform.length - 1 }),
    );
  }
  Before(async ({ pickle }) => {
    const scenario = turn.queue.shift();
    if (scenario?.pickle !== pickle) {
      throw new Error(`Cucumber began "${pickle.name}" out of turn`);
    }
    return (await turn.player.begin(scenario)) ? undefined : 'skipped';
  });
  After(async ({ result }) => {
    const status = String(result?.status).toLowerCase();
    const called = status === 'passed' || status === 'skipped';
    await turn.player.end(called ? undefined : `${status} step ${result?.message ?? ''}`.trim());
  });
}

/** Building a library and matching its sentences takes longer than a few scenarios. */
const idleLibraries = new WeakMap<Position, { library: Library; turn: Turn }>();

export async function playWithCucumber(
  position: Position,
  scenarios: readonly Scenario[],
  player: Player,
): Promise<void> {
  const turn = { player, queue: [...scenarios] };
  const taken = idleLibraries.get(position) ?? {
    library: buildLibrary((definers) => {
      defineSteps(position, turn, definers);
    }),
    turn,
  };
  idleLibraries.delete(position);
  Object.assign(taken.turn, turn);
  await runPickles(
    taken.library,
    scenarios.map(({ pickle }) => pickle),
  );
  idleLibraries.set(position, taken);
  if (turn.queue.length > 0) {
    throw new Error(`Cucumber left out ${turn.queue.length} scenarios, from ${turn.queue[0]?.id ?? ''}`);
  }
}
