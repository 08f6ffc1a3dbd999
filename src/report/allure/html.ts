/** Renders allure-results/ as one HTML file that works offline and makes no request. */

import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { AllureReport, type FullConfig, resolveConfig } from '@allurereport/core';
import type { RunRecord } from '../../harness/run-record.js';
import { HISTORY_RUNS } from '../history.js';
import { ALLURE_STATUS, CATEGORIES } from './model.js';
import { INDEX, writePage } from './page.js';
import { contentOf, resultFileAt } from './result-files.js';

type Plugin = NonNullable<FullConfig['plugins']>[number]['plugin'];
type PluginContext = Parameters<NonNullable<Plugin['done']>>[0];

/**
 * The plugin hands its files to us. It is told nothing of the job that it runs in, since it would put the address
 * of the git remote into the page, with any password in it.
 */
function confined(plugin: Plugin, files: Map<string, () => Buffer>): Plugin {
  const narrowed = (context: PluginContext): PluginContext => ({
    ...context,
    ci: undefined,
    reportFiles: {
      addFile(path, content) {
        files.set(path, () => contentOf(path, content));
        // Allure adds a run to its history only if it finds a file in its folder.
        return path === INDEX ? context.reportFiles.addFile(path, content) : Promise.resolve(path);
      },
    },
  });
  return {
    start: async (context, ...rest) => plugin.start?.(narrowed(context), ...rest),
    done: async (context, ...rest) => plugin.done?.(narrowed(context), ...rest),
  };
}

export async function writeHtml(
  resultsDirectory: string,
  file: string,
  record: RunRecord,
  history?: string,
): Promise<void> {
  const output = mkdtempSync(join(tmpdir(), 'railproof-html-'));
  const name = `Railproof: ${record.target.name}${record.complete ? '' : ' (incomplete run)'}`;
  try {
    const config = await resolveConfig({
      name,
      output,
      ...(history !== undefined && { historyPath: resolve(history), historyLimit: HISTORY_RUNS }),
      categories: {
        rules: CATEGORIES.map(({ name: category, verdict }) => ({
          name: category,
          matchers: {
            statuses: [ALLURE_STATUS[verdict]],
            message: new RegExp(`^${verdict.toUpperCase()}\n`),
          },
          groupBy: [{ label: 'subSuite' }],
          groupByMessage: false,
        })),
      },
      plugins: {
        awesome: {
          options: {
            reportName: name,

            groupBy: ['parentSuite', 'suite', 'subSuite'],
            defaultSortBy: 'name,asc',
            stepTreeExpansion: 'expanded',
            sections: ['charts'],
          },
        },
      },
    });
    const files = new Map<string, () => Buffer>();
    const report = new AllureReport({
      ...config,
      // Allure adds a plugin of its own to every configuration.
      plugins: config.plugins
        ?.filter(({ id }) => id === 'awesome')
        .map((instance) => ({ ...instance, plugin: confined(instance.plugin, files) })),
    });
    await report.start();
    for (const entry of readdirSync(resultsDirectory)) {
      await report.readResult(resultFileAt(join(resultsDirectory, entry)));
    }
    await report.done();
    writePage(file, files);
  } finally {
    rmSync(output, { recursive: true, force: true });
  }
}
