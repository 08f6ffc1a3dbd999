/** The threads of a command that tests the embedded devices. */

import type { PlayJob } from '../harness/lane.js';
import { Workshop } from '../harness/workshop.js';

/** Each costs about 100 MB. */
const MAX_HELPERS = 3;

const playHere: PlayJob = async (job, options) => (await import('./play-job.js')).playOwnJob(job, options);

/** `firstSuite` is loaded by each helper while this thread is still choosing scenarios. */
export function openWorkshop(threadCount: number, signal: AbortSignal, firstSuite?: string): Workshop {
  const entry = new URL('./helper-thread.js', import.meta.url);
  return new Workshop(playHere, signal, { entry, firstSuite, count: Math.min(MAX_HELPERS, threadCount - 1) });
}
