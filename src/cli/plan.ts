/** `railproof plan` */

import { openTarget, suitesFor } from '../api/devices.js';
import { groupBy } from '../common/group-by.js';
import { countOf, printable } from '../common/text.js';
import { MINUTE_SECONDS } from '../common/units.js';
import { EXIT } from '../harness/exit-status.js';
import { type Preview, type PreviewedScenario, previewRun } from '../harness/preview.js';
import type { Shard } from '../harness/run-record.js';
import type { Target } from '../harness/target/schema.js';
import { loadResults } from '../report/stored-results.js';
import { isExcused } from '../report/wording.js';
import { type SelectionOptions, selectionOf } from './options.js';

interface Options extends SelectionOptions {
  target: string;
  long?: boolean;
  shard?: Shard;
  like?: string;
  all?: boolean;
  json?: boolean;
}

function formatDuration(seconds: number): string {
  return seconds < 2 * MINUTE_SECONDS
    ? `${Math.ceil(seconds)} s`
    : `${Math.round(seconds / MINUTE_SECONDS)} min`;
}

function section(
  heading: string,
  groups: ReadonlyMap<string, PreviewedScenario[]>,
  listsAll: boolean,
): string[] {
  const lines = [...groups].flatMap(([name, group]) => [
    `  ${String(group.length).padStart(4)}  ${name}`,
    ...(listsAll ? group.map(({ id, title }) => `          ${id}  ${title}`) : []),
  ]);
  return lines.length > 0 ? ['', heading, ...lines] : [];
}

function formatPreview(
  { scenarios, seconds, longWaits }: Preview,
  target: Target,
  { all = false, like }: Options,
): string {
  const withStatus = (status: PreviewedScenario['status']): PreviewedScenario[] =>
    scenarios.filter((scenario) => scenario.status === status);
  const byReason = (status: PreviewedScenario['status']): Map<string, PreviewedScenario[]> =>
    groupBy(withStatus(status), ({ suite, reason }) => `${suite}: ${reason ?? ''}`);
  const bySuite = [...groupBy(withStatus('run'), ({ suite }) => suite)].map(
    ([suite, group]): [string, PreviewedScenario[]] => [
      `${suite}, about ${formatDuration(group.reduce((sum, scenario) => sum + scenario.seconds, 0))}`,
      group,
    ],
  );
  const basis =
    like === undefined
      ? 'for a device that answers at once; --like takes the times of an earlier run'
      : `by the times of ${like}`;
  const lines = [
    `Target     ${target.name} (${target.role})`,
    ...section('Would run', new Map(bySuite), all),
    ...section('Would not run, although they apply', byReason('not-run'), all),
    ...section('Do not apply', byReason('not-applicable'), all),
    '',
    `Scenarios  ${withStatus('run').length} would run, ${withStatus('not-run').length} would not, and ${withStatus('not-applicable').length} do not apply`,
    `Time       about ${formatDuration(seconds)}, ${basis}`,
    ...(longWaits > 0
      ? [
          `           and ${countOf(longWaits, 'scenario')} that wait in real time, unless the clock can be advanced`,
        ]
      : []),
    ...(target.control?.manual === true ? ["           and the operator's own time"] : []),
    ...(target.disposable
      ? []
      : ['Note       Nothing would be sent, because the target file lacks "disposable: true".']),
  ];
  return lines.map(printable).join('\n');
}

export async function plan(options: Options): Promise<number> {
  const target = { ...openTarget(options.target), allowsLongWaits: options.long };
  const earlier =
    options.like === undefined
      ? []
      : loadResults(options.like).results.filter(({ verdict }) => !isExcused(verdict));
  const measuredSeconds = new Map(earlier.map(({ id, durationMs }) => [id, durationMs / 1000]));
  const preview = await previewRun(await suitesFor(target), {
    target,
    selection: selectionOf(options),
    shard: options.shard,
    measuredSeconds,
  });
  console.log(
    options.json === true ? JSON.stringify(preview, null, 2) : formatPreview(preview, target, options),
  );
  return EXIT.ok;
}
