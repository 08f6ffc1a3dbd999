/** `railproof run` */

import { availableParallelism } from 'node:os';
import { performRun, type RunOptions } from '../api/run.js';
import { SetupError } from '../common/errors.js';
import { Progress } from '../report/progress.js';
import { limitHeapGrowth } from './engine.js';
import { interruptionSignal } from './interruption.js';
import { openWorkshop } from './open-workshop.js';
import { type DeviceFlags, devicesOf, type SelectionOptions, selectionOf } from './options.js';
import { conclude, printRun } from './publish.js';
import { TerminalWitness } from './witness.js';

type Options = SelectionOptions & DeviceFlags & Omit<RunOptions, 'signal'> & { witness?: string | true };

const KEPT_ON_RESUME = [
  'suite',
  'clause',
  'scenario',
  'seed',
  'shard',
  'long',
  'findings',
  'defect',
  'variant',
  'out',
] as const;

export async function run(options: Options): Promise<number> {
  const superfluous = KEPT_ON_RESUME.find((name) => [options[name] ?? []].flat().length > 0);
  if (options.resume !== undefined && superfluous !== undefined) {
    throw new SetupError('bad-usage', `a run is resumed as it was begun; leave --${superfluous} out`);
  }

  const leaving = new AbortController();
  const signal = AbortSignal.any([interruptionSignal(), leaving.signal]);
  const witness =
    options.witness === undefined
      ? undefined
      : new TerminalWitness(options.witness === true ? 'the witness' : options.witness, signal, leaving);
  let progress: Progress | undefined;
  try {
    const published = await performRun(
      { ...options, ...selectionOf(options), ...devicesOf(options), signal },
      {
        witness,
        openWorkshop(firstSuite) {
          if (firstSuite === undefined) {
            limitHeapGrowth();
          }
          return openWorkshop(availableParallelism(), signal, firstSuite);
        },
        onDevices({ target }) {
          // A line that is redrawn would overwrite the questions to a person.
          progress = new Progress(
            process.stdout,
            process.stdout.isTTY && target?.control?.manual !== true && !witness,
          );
        },
        onStart: (assignments) => progress?.start(assignments),
        onResult: (result) => progress?.advance(result),
        onJudged(record) {
          progress?.finish();
          printRun(record);
        },
      },
    );
    return conclude(published);
  } finally {
    progress?.finish();
    witness?.close();
  }
}
