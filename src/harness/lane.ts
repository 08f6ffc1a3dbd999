/** A place where one job is played at a time, and both ends of the way to a helper thread. */
import type { MessagePort, Worker } from 'node:worker_threads';
import { explainFileError, SetupError, type SetupErrorCode } from '../common/errors.js';
import type { Job, JobOptions } from './job.js';
import type { ScenarioResult, StepRecord } from './recorder.js';

export type OnResult = JobOptions['onResult'];
export type Lane = (job: Job, onResult: OnResult) => Promise<ScenarioResult[]>;
export type PlayJob = (job: Job, options: JobOptions) => Promise<ScenarioResult[]>;

/** A function cannot cross to another thread, so evidence goes as text. */
type PortableResult = Omit<ScenarioResult, 'steps'> & {
  steps: (Omit<StepRecord, 'evidence'> & { evidence: { title: string; atMs?: number; text: string }[] })[];
};

type News = { result: PortableResult } | { isDone: true } | { error: unknown; code?: SetupErrorCode };

function pack(result: ScenarioResult, needsEvidence: boolean): PortableResult {
  const steps = result.steps.map((step) => ({
    ...step,
    evidence: needsEvidence
      ? step.evidence.map((evidence) => ({
          title: evidence.title,
          atMs: evidence.atMs,
          text: evidence.render(),
        }))
      : [],
  }));
  return { ...result, steps };
}

function unpack(result: PortableResult): ScenarioResult {
  const steps = result.steps.map((step) => ({
    ...step,
    evidence: step.evidence.map(({ title, atMs, text }) => ({ title, atMs, render: () => text })),
  }));
  return { ...result, steps };
}

/** The work of a helper thread. */
export function takeJobs(playJob: PlayJob, port: MessagePort): void {
  const stopper = new AbortController();
  const tell = (news: News): void => {
    port.postMessage(news);
  };
  const work = async (job: Job): Promise<void> => {
    try {
      const onResult: OnResult = (result) => {
        tell({ result: pack(result, job.needsEvidence) });
      };
      await playJob(job, { signal: stopper.signal, onResult });
      tell({ isDone: true });
    } catch (thrown) {
      const error = explainFileError(thrown);
      tell(error instanceof SetupError ? { error: error.message, code: error.code } : { error });
    }
  };
  port.on('message', (job: Job | 'stop') => {
    if (job === 'stop') {
      stopper.abort();
    } else {
      void work(job);
    }
  });
}

export function laneOf(helper: Worker): Lane {
  let breakdown: Error | undefined;
  let fail: ((error: unknown) => void) | undefined;
  helper.on('error', (error) => {
    breakdown = error;
    fail?.(error);
  });
  return (job, onResult) =>
    new Promise((resolve, reject) => {
      const results: ScenarioResult[] = [];
      fail = reject;
      if (breakdown) {
        reject(breakdown);
      }
      helper.removeAllListeners('message').on('message', (news: News) => {
        if ('result' in news) {
          const result = unpack(news.result);
          results.push(result);
          try {
            onResult?.(result);
          } catch (error) {
            fail?.(error);
          }
        } else if ('error' in news) {
          fail?.(news.code ? new SetupError(news.code, String(news.error)) : news.error);
        } else {
          resolve(results);
        }
      });
      helper.postMessage(job);
    });
}
