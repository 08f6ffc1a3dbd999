/** A job of one of our suites, in whichever thread. */
import { playJob } from '../harness/job.js';
import type { PlayJob } from '../harness/lane.js';
import { SUITES } from '../suites.js';

export const playOwnJob: PlayJob = (job, options) => playJob(SUITES, job, options);
