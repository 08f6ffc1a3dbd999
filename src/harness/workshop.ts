/**
 * Plays jobs side by side: one in this thread, and one in each helper thread. A vendor's device is never shared out.
 * It imports little, so that the helpers can start while this thread is still loading.
 */
import { Worker } from 'node:worker_threads';
import type { Job } from './job.js';
import { type Lane, laneOf, type OnResult, type PlayJob } from './lane.js';
import type { ScenarioResult } from './recorder.js';

export class Workshop {
  private readonly helpers: Worker[];
  private readonly free: Lane[];
  private readonly waiting: { family: string; start: (lane: Lane) => void }[] = [];
  /** What each lane plays, or has played last. */
  private readonly familyOfLane = new Map<Lane, string>();
  private readonly unfinished = new Set<Promise<unknown>>();
  private readonly closer = new AbortController();
  private readonly signal: AbortSignal;

  /** `entry` is a module that calls `takeJobs`. */
  constructor(
    playJob: PlayJob,
    signal: AbortSignal,
    helpers: { entry: URL; count: number; firstSuite?: string },
  ) {
    this.signal = AbortSignal.any([signal, this.closer.signal]);
    this.helpers = Array.from(
      { length: helpers.count },
      () => new Worker(helpers.entry, { workerData: helpers.firstSuite }),
    );
    this.free = [
      (job, onResult) => playJob(job, { signal: this.signal, onResult }),
      ...this.helpers.map(laneOf),
    ];
    this.signal.addEventListener('abort', () => {
      for (const helper of this.helpers) {
        helper.postMessage('stop');
      }
    });
  }

  /** The jobs of a family start in the order in which they are given. After the signal, the results are those finished so far. */
  play(job: Job, onResult?: OnResult): Promise<ScenarioResult[]> {
    const playing = this.playInTurn(job, onResult);
    const settled: Promise<unknown> = playing
      .catch(() => undefined)
      .finally(() => this.unfinished.delete(settled));
    this.unfinished.add(settled);
    return playing;
  }

  /** Jobs are given the time to stop their devices, and to remove their files. */
  async close(): Promise<void> {
    this.closer.abort();
    await Promise.all(this.unfinished);
    // A helper takes a while to free its heap, and this thread has a report to write.
    for (const helper of this.helpers) {
      void helper.terminate();
    }
  }

  private async playInTurn(job: Job, onResult: OnResult): Promise<ScenarioResult[]> {
    const lane = await new Promise<Lane>((start) => {
      this.waiting.push({ family: job.family ?? job.suite, start });
      // Jobs come in batches, and the lanes choose from all of them.
      queueMicrotask(() => {
        this.dispatch();
      });
    });
    try {
      return this.signal.aborted ? [] : await lane(job, onResult);
    } finally {
      this.free.push(lane);
      this.dispatch();
    }
  }

  /** A lane keeps to its family of suites, and then takes one that no other has: each thread must load and compile what it plays. */
  private dispatch(): void {
    const [lane] = this.free;
    const taken = [...this.familyOfLane.values()];
    const next =
      this.waiting.find(({ family }) => lane && family === this.familyOfLane.get(lane)) ??
      this.waiting.find(({ family }) => !taken.includes(family)) ??
      this.waiting[0];
    if (lane && next) {
      this.free.shift();
      this.waiting.splice(this.waiting.indexOf(next), 1);
      this.familyOfLane.set(lane, next.family);
      next.start(lane);
    }
  }
}
