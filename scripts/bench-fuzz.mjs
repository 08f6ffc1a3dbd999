// Measures the fuzzer against the embedded devices. Arguments: `defects [seeds]`, `rate`, `soak [minutes]` or `memory [minutes]`.

import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { getHeapCodeStatistics } from 'node:v8';
import { CAMPAIGNS, selectCampaigns } from '../dist/src/fuzz/campaigns.js';
import { conductFuzz } from '../dist/src/fuzz/conduct-fuzz.js';
import { conductRun } from '../dist/src/harness/conduct-run.js';
import { loadScenarios } from '../dist/src/harness/scenario.js';
import { SUITES } from '../dist/src/suites.js';

const LIMIT_MS = 30_000;
const MEGABYTE = 1e6;
const runFolder = mkdtempSync(join(tmpdir(), 'railproof-bench-'));
const { signal } = new AbortController();
const usual = { seed: 1, defects: [], variants: [], runFolder, signal };
const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
const casesIn = (campaigns) => campaigns.reduce((sum, { cases }) => sum + cases, 0);
const row = (...cells) => {
  console.log(`| ${cells.join(' | ')} |`);
};

/** The seconds until the first finding shows, and its steps once it is shrunk. Nothing if there is none in time. */
async function hunt(campaign, defects, seed, isNoise) {
  let elapsedMs = 0;
  const { results } = await conductFuzz(SUITES, {
    ...usual,
    campaigns: selectCampaigns([campaign]),
    defects,
    seed,
    isNoise,
    limits: { timeMs: LIMIT_MS, findings: 1 },
    onProgress(progress) {
      elapsedMs = progress.findings === 0 ? progress.elapsedMs : elapsedMs;
    },
  });
  const file = results.find(({ verdict }) => verdict === 'fail')?.rerun.words[0];
  return file && { seconds: elapsedMs / 1000, steps: JSON.parse(readFileSync(file, 'utf8')).steps.length };
}

/** With all the rare defects of a suite on, its fixed scenarios must still pass. */
async function missedByScenarios(suite, defects) {
  const scenarios = loadScenarios(suite.id).flatMap(({ id }) => (id.includes('/fuzz/') ? [] : id));
  const selection = { suites: [suite.id], clauses: [], scenarios };
  const { results } = await conductRun(SUITES, { ...usual, selection, defects: defects.map(({ id }) => id) });
  return results.every(({ verdict }) => verdict === 'pass');
}

async function benchDefects(seedCount = 10) {
  row('Defect', 'Fixed scenarios', 'Seeds', 'Median', 'Slowest', 'Steps', 'Random bytes');
  row(...Array(7).fill('---'));
  for (const suite of SUITES) {
    const rare = (await suite.loadSimulator()).defects.filter(
      ({ foundBy, breaks }) => foundBy && breaks.length === 0,
    );
    const isMissed = rare.length > 0 && (await missedByScenarios(suite, rare));
    for (const campaign of new Set(rare.map(({ foundBy }) => foundBy))) {
      const ids = rare.filter(({ foundBy }) => foundBy === campaign).map(({ id }) => id);
      // Random bytes that find none of these together find none of them alone.
      const findsAny = await hunt(campaign, ids, 1, true);
      for (const id of ids) {
        const found = [];
        for (let seed = 1; seed <= seedCount; seed++) {
          found.push(...[(await hunt(campaign, [id], seed, false)) ?? []].flat());
        }
        const noise = findsAny && (await hunt(campaign, [id], 1, true));
        const times = found.map(({ seconds }) => seconds);
        row(
          `\`${id}\``,
          isMissed ? 'pass' : 'CATCH ONE',
          `${found.length} of ${seedCount}`,
          ...[median(times), Math.max(...times)].map((seconds) => `${seconds?.toFixed(1)} s`),
          median(found.map(({ steps }) => steps)),
          noise ? `${noise.seconds.toFixed(1)} s` : 'not found',
        );
      }
    }
  }
}

async function benchRate() {
  row('Campaign', 'Device', 'Cases a second');
  row('---', '---', '---');
  for (const entry of CAMPAIGNS) {
    const timeMs = entry.id === 'ss137-messages' ? LIMIT_MS : LIMIT_MS / 10;
    const { campaigns } = await conductFuzz(SUITES, { ...usual, campaigns: [entry], limits: { timeMs } });
    for (const { id, device, cases, seconds } of campaigns) {
      row(`\`${id}\``, device, Math.round(cases / seconds));
    }
  }
}

/** Each round has the next lawful variant of every suite on. */
async function benchSoak(minutes = 10) {
  const variants = await Promise.all(SUITES.map(async (suite) => (await suite.loadSimulator()).variants));
  const rounds = Math.max(...variants.map(({ length }) => length));
  row('Round', 'Cases', 'Findings');
  row('---', '---', '---');
  for (let round = 0; round < rounds; round++) {
    const timeMs = (minutes * 60_000) / rounds;
    const { campaigns, results } = await conductFuzz(SUITES, {
      ...usual,
      seed: round,
      campaigns: CAMPAIGNS,
      variants: variants.flatMap((ofSuite) => ofSuite[round % ofSuite.length]?.id ?? []),
      limits: { timeMs },
    });
    const troubles = results.filter(({ verdict }) => verdict !== 'pass');
    row(round + 1, casesIn(campaigns), troubles.length);
    for (const { id, expected, observed } of troubles) {
      console.error(`${id}: expected ${expected}; observed ${observed}`);
    }
  }
}

/** One unbroken run, with the memory in use after each tenth of it. */
async function benchMemory(minutes = 10) {
  const [timeMs, samples] = [minutes * 60_000, []];
  const { campaigns, results } = await conductFuzz(SUITES, {
    ...usual,
    campaigns: CAMPAIGNS,
    limits: { timeMs },
    onProgress({ elapsedMs }) {
      if (elapsedMs > (timeMs * (samples.length + 0.9)) / 10) {
        // Buffers are counted as freed only by the next collection.
        globalThis.gc();
        globalThis.gc();
        const codeBytes = getHeapCodeStatistics().code_and_metadata_size;
        const { heapUsed, arrayBuffers, rss } = process.memoryUsage();
        samples.push({
          'Heap, without compiled code': heapUsed - codeBytes,
          'Compiled code': codeBytes,
          Buffers: arrayBuffers,
          Resident: rss,
        });
      }
    },
  });
  const findings = results.filter(({ verdict }) => verdict !== 'pass').length;
  console.log(`${casesIn(campaigns)} cases, ${findings} findings. In MB:`);
  for (const name of Object.keys(samples[0])) {
    row(name, ...samples.map((sample) => Math.round(sample[name] / MEGABYTE)));
  }
}

const [name = 'rate', amount] = process.argv.slice(2);
try {
  await { defects: benchDefects, rate: benchRate, soak: benchSoak, memory: benchMemory }[name](
    amount && Number(amount),
  );
} finally {
  rmSync(runFolder, { recursive: true });
}
