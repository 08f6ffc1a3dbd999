/** A run at a terminal: its progress, its witness and its summary. */
import { type Attendants, performRun, type RunOptions } from '../api/run.js';
import { Progress } from '../report/progress.js';
import { conclude, printRun } from './publish.js';
import { TerminalWitness } from './witness.js';

export interface Attendance extends Pick<Attendants, 'openWorkshop'> {
  /** A name, or true for a witness without one. */
  witness: string | true | undefined;
  /** Ends the run when the witness leaves. */
  leaving: AbortController;
}

export async function attendRun(
  options: RunOptions & { signal: AbortSignal },
  { witness: name, leaving, openWorkshop }: Attendance,
): Promise<number> {
  const witness =
    name === undefined
      ? undefined
      : new TerminalWitness(name === true ? 'the witness' : name, options.signal, leaving);
  let progress: Progress | undefined;
  try {
    const published = await performRun(options, {
      witness,
      openWorkshop,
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
    });
    return conclude(published);
  } finally {
    progress?.finish();
    witness?.close();
  }
}
