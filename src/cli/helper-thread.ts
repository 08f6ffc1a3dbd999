/** A thread that plays scenarios against embedded devices for `run` and `selfcheck`. */

import { parentPort, workerData } from 'node:worker_threads';
import { takeJobs } from '../harness/lane.js';
import { loadScenarios } from '../harness/scenario.js';
import { SUITES } from '../suites.js';
import { playOwnJob } from './play-job.js';

if (parentPort) {
  takeJobs(playOwnJob, parentPort);
  const first = SUITES.find(({ id }) => id === workerData);
  // A job loads them again, and reports what goes wrong.
  void Promise.allSettled([
    first?.loadPositions().then(() => loadScenarios(first.id)),
    first?.loadSimulator(),
    import('../harness/cucumber.js'),
  ]);
}
