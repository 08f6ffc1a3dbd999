/** `railproof run` */

import { availableParallelism } from 'node:os';
import type { RunOptions } from '../api/run.js';
import { SetupError } from '../common/errors.js';
import type { Workshop } from '../harness/workshop.js';
import { limitHeapGrowth } from './engine.js';
import { interruptionSignal } from './interruption.js';
import { openWorkshop } from './open-workshop.js';
import { type DeviceFlags, devicesOf, type SelectionOptions, selectionOf } from './options.js';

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

function isSharedOut({ target, resume, witness, clause, scenario }: Options): boolean {
  return (target ?? resume ?? witness) === undefined && clause.length + scenario.length === 0;
}

export async function run(options: Options): Promise<number> {
  const superfluous = KEPT_ON_RESUME.find((name) => [options[name] ?? []].flat().length > 0);
  if (options.resume !== undefined && superfluous !== undefined) {
    throw new SetupError('bad-usage', `a run is resumed as it was begun; leave --${superfluous} out`);
  }

  const leaving = new AbortController();
  const signal = AbortSignal.any([interruptionSignal(), leaving.signal]);
  const open = (firstSuite: string | undefined): Workshop => {
    if (firstSuite === undefined) {
      limitHeapGrowth();
    }
    return openWorkshop(availableParallelism(), signal, firstSuite);
  };
  // The helpers take as long to load as this thread, so they start first where it is plain that they will be needed.
  const early = isSharedOut(options) ? open(options.suite[0]) : undefined;
  try {
    const { attendRun } = await import('./attend-run.js');
    return await attendRun(
      { ...options, ...selectionOf(options), ...devicesOf(options), signal },
      { witness: options.witness, leaving, openWorkshop: (firstSuite) => early ?? open(firstSuite) },
    );
  } finally {
    await early?.close();
  }
}
