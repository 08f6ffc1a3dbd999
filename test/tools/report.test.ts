// The report in Chromium, and the same results in Allure 2.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { decodeMessage } from '../../src/protocols/ss114/decode.js';
import { encodeMessage } from '../../src/protocols/ss114/encode.js';
import { PREDEFINED_KEY } from '../../src/protocols/ss114/keys.js';
import { ROOT, railproof, scratch, writeTarget } from '../support/cli.js';
import { leaksIn } from '../support/secrets.js';

const MARKUP = `</script><img src=x onerror="window.hacked=1"><b>]]>&amp;`;
const cwd = mkdtempSync(join(tmpdir(), 'railproof-report-'));

/** Turns the result of the medium's first request into a refusal whose text is markup. */
function refuseWithMarkup(directory) {
  const file = join(
    directory,
    readdirSync(directory)
      .sort()
      .find((name) => name.endsWith('.rsp')) ?? '',
  );
  const { header } = decodeMessage(readFileSync(file));
  const body = {
    type: 'RESPONSE_NOTIF',
    result: 127,
    text: `${MARKUP}\u001b[2J`,
    expectedSequenceNumber: 1,
  } as const;
  writeFileSync(file, encodeMessage(header as never, body, PREDEFINED_KEY));
}

beforeAll(async () => {
  writeTarget(cwd, { name: MARKUP });
  await railproof(cwd, [
    'media',
    'export',
    '--target',
    'target.yaml',
    '--clause',
    'SS114-5.2',
    '--clause',
    'SS114-4.2.2',
  ]);
  await railproof(cwd, ['serve', '--target', 'target.yaml', '--once', '--variant', 'ss114/trusts-its-kmc']);
  refuseWithMarkup(join(cwd, 'usb/010000A9'));
  const { status, stdout } = await railproof(cwd, ['media', 'judge', 'usb', '--out', 'out']);
  expect(status).toBe(1);
  expect(stdout).toContain(`${MARKUP}\\u{1b}[2J`);
});

afterAll(() => {
  rmSync(cwd, { recursive: true });
});

async function openReport() {
  const executablePath = execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({ executablePath });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ offline: true });
  page.setDefaultTimeout(120_000);
  const troubles: string[] = [];
  page.on(
    'request',
    (request) => /^(data|blob):|report\.html/.test(request.url()) || troubles.push(request.url()),
  );
  page.on('pageerror', (error) => troubles.push(error.message));
  page.on('console', (message) => message.type() === 'error' && troubles.push(message.text()));
  await page.goto(pathToFileURL(join(cwd, 'out/report.html')).href);
  await page.getByText('6.3 Notifications').waitFor();
  return { page, troubles };
}

test('the report opens offline, makes no request, and shows markup from a device as text', async () => {
  const { page, troubles } = await openReport();
  expect(await page.innerText('body')).toContain(`Railproof: ${MARKUP}`);

  await page.getByText('A transport key that arrives under the predefined key').first().click();
  await page.getByText('Bytes and decoded fields').first().click();
  await page.getByText('MESSAGE-TYPE 65').first().waitFor();
  const text = await page.innerText('body');
  expect(text).toMatch(/expected {2}0 \(success\)\nobserved {2}.*RESULT 127/);
  expect(text).toContain(`3c 2f 73 63 72 69 70 74  ADDTEXT "${MARKUP}`);
  expect(await page.evaluate('[window.hacked, document.querySelector("img[src=x]")]')).toEqual([
    undefined,
    null,
  ]);
  expect(troubles).toEqual([]);
  expect(readFileSync(join(cwd, 'out/report.html'), 'utf8')).not.toContain('googletagmanager');

  const junit = JSON.stringify(readFileSync(join(cwd, 'out/junit.xml'), 'utf8'));
  const message = await page.evaluate(
    `new DOMParser().parseFromString(${junit}, 'text/xml').querySelector('failure').getAttribute('message')`,
  );
  expect(message).toContain(MARKUP);
});

test('clauses are in numeric order, and those without a result are there too', async () => {
  const { page } = await openReport();
  await page.getByText('6.3 Notifications').click();
  await page.getByText('6.3.1.12 ').waitFor();
  const numbers = (await page.innerText('body')).match(/(?<=^6\.3\.1\.)\d+/gm)?.map(Number);
  expect(numbers).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
  await page.getByText('6.3.1.7 ').click();
  await page.getByText('Not demonstrated').first().waitFor();
});

test('Allure 2 renders the same results with the same totals', async () => {
  execFileSync(
    join(ROOT, 'node_modules/allure-commandline/bin/allure'),
    ['generate', 'out/allure-results', '-o', 'allure2'],
    {
      cwd,
      env: { ...process.env, ALLURE_NO_ANALYTICS: 'true' },
    },
  );
  const widget = (name) => JSON.parse(readFileSync(join(cwd, `allure2/widgets/${name}.json`), 'utf8'));
  const { statistic } = widget('summary');
  expect(Math.min(statistic.passed, statistic.failed, statistic.skipped)).toBeGreaterThan(0);
  expect(widget('categories').items.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['Failures', 'Warnings', 'Not run']),
  );

  const { page } = await openReport();
  const text = await page.innerText('body');
  for (const status of ['Total', 'Passed', 'Failed', 'Skipped']) {
    expect(text).toMatch(new RegExp(`${status}\\s+${statistic[status.toLowerCase()]}\\b`));
  }
});

test('the report does not give away the password of a git remote', async () => {
  const project = scratch();
  const remote = 'https://ci:remote-password@gitlab.invalid/a/b.git';
  execFileSync('git', ['init', '--quiet'], { cwd: project });
  execFileSync('git', ['remote', 'add', 'origin', remote], { cwd: project });
  const { status, stdout } = await railproof(project, ['run', '--suite', 'vectors', '--out', 'out']);
  expect(status).toBe(0);
  expect(leaksIn(join(project, 'out'), stdout, ['remote-password'])).toEqual([]);
});
