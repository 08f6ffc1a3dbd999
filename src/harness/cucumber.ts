/**
 * Drives steps with Cucumber. Cucumber matches sentences and calls hooks; every verdict is our own.
 * The step library is built here, so nothing is loaded from the user's folder.
 */

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { supportCodeLibraryBuilder } from '@cucumber/cucumber';
import { type ISupportCodeLibrary, runCucumber } from '@cucumber/cucumber/api';
import { IdGenerator } from '@cucumber/messages';
import { groupBy } from '../common/group-by.js';
import { PACKAGE_ROOT } from '../common/package.js';
import { quickenMatching, withoutWorldTracking } from './quick-cucumber.js';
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

function buildLibrary(position: Position, turn: Turn): ISupportCodeLibrary {
  supportCodeLibraryBuilder.reset(PACKAGE_ROOT, IdGenerator.incrementing());
  const { After, Before, defineParameterType, defineStep, setDefaultTimeout } =
    supportCodeLibraryBuilder.methods;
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
    if (!scenario || (scenario.written ?? scenario).title !== pickle.name) {
      throw new Error(`Cucumber began "${pickle.name}" out of turn`);
    }
    return (await turn.player.begin(scenario)) ? undefined : 'skipped';
  });
  After(async ({ result }) => {
    const status = String(result?.status).toLowerCase();
    const called = status === 'passed' || status === 'skipped';
    await turn.player.end(called ? undefined : `${status} step ${result?.message ?? ''}`.trim());
  });
  const library = supportCodeLibraryBuilder.finalize();
  for (const { expression } of library.stepDefinitions) {
    quickenMatching(expression);
  }
  return library;
}

/** Building a library and matching its sentences takes longer than a few scenarios. */
const idleLibraries = new WeakMap<Position, { library: ISupportCodeLibrary; turn: Turn }>();

async function withLibrary(
  position: Position,
  turn: Turn,
  use: (library: ISupportCodeLibrary) => Promise<unknown>,
): Promise<void> {
  const taken = idleLibraries.get(position) ?? { library: buildLibrary(position, turn), turn };
  idleLibraries.delete(position);
  Object.assign(taken.turn, turn);
  await withoutWorldTracking(() => use(taken.library));
  idleLibraries.set(position, taken);
}

async function playFiles(
  cwd: string,
  position: Position,
  scenarios: readonly Scenario[],
  player: Player,
): Promise<void> {
  const paths = [...groupBy(scenarios, ({ file }) => file)].map(([file, inFile]) =>
    [file, ...inFile.map(({ line }) => line)].join(':'),
  );
  const queue = [...scenarios];
  const discard = new PassThrough().resume();
  await withLibrary(position, { player, queue }, (support) =>
    runCucumber(
      {
        sources: { defaultDialect: 'en', paths, names: [], tagExpression: '', order: 'defined' },
        support,
        runtime: {
          dryRun: false,
          failFast: false,
          filterStacktraces: false,
          parallel: 0,
          retry: 0,
          retryTagFilter: '',
          strict: true,
          worldParameters: {},
        },
        formats: { stdout: 'summary', files: {}, publish: false, options: {} },
      },
      // Paths are globs, so they stay relative. An empty environment keeps CUCUMBER_PUBLISH_* from uploading anything.
      { cwd, env: {}, stdout: discard, stderr: discard },
    ),
  );
  if (queue.length > 0) {
    throw new Error(`Cucumber left out ${queue.length} scenarios, from ${queue[0]?.id ?? ''}`);
  }
}

/** Plays scenarios that are in the order of their files and lines. */
export async function playWithCucumber(
  position: Position,
  scenarios: readonly Scenario[],
  player: Player,
): Promise<void> {
  if (!scenarios.some(({ written }) => written)) {
    return playFiles(PACKAGE_ROOT, position, scenarios, player);
  }
  // Cucumber reads only UTF-8 and takes a name for a glob, so it gets copies of a vendor's files.
  const folder = mkdtempSync(join(tmpdir(), 'railproof-features-'));
  try {
    const copies = [...groupBy(scenarios, ({ file }) => file).values()].flatMap((inFile, index) => {
      const file = `${index}.feature`;
      writeFileSync(join(folder, file), inFile[0]?.written?.source ?? '');
      return inFile.map((scenario) => ({ ...scenario, file }));
    });
    await playFiles(folder, position, copies, player);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
