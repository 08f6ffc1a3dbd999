/**
 * Joins the files of an Allure report into one page that works offline and makes no request. Allure can make one page
 * too, but holds it in memory about ten times over.
 */
import { appendFileSync, closeSync, openSync, rmSync } from 'node:fs';

export const INDEX = 'index.html';
const DATA = /^(data|widgets)\//;
const APPLICATION = /(?<=<script\s+src=")app-\w+\.js(?=")/;
/** The plugin always adds Google's tag, and has no switch for it. The data takes its place. */
const ANALYTICS =
  /<script async src="https:\/\/www\.googletagmanager\.com[^>]*><\/script>\s*<script>[^<]*<\/script>/;
const CHARSET = '<meta charset="utf-8">';
const POLICY = `<meta http-equiv="Content-Security-Policy" content="default-src data: blob: 'unsafe-inline' 'unsafe-eval'">`;
/** The page sorts names with localeCompare, which would put 6.3.1.10 before 6.3.1.2. */
const NUMERIC_ORDER = `<script>{
  const { compare } = new Intl.Collator('en', { numeric: true });
  String.prototype.localeCompare = function (other) { return compare(this, other); };
}</script>`;
/** The application may start before its data has been parsed. Without this it would then try to fetch it. */
const NO_DATA_YET = '<script>window.allureReportData = {}</script>';

/** The files by their paths. Each is read when its turn comes. */
export type Files = ReadonlyMap<string, () => Buffer>;

function* piecesOf(files: Files): Generator<string> {
  const index = files.get(INDEX)?.().toString() ?? '';
  const [opening = '', closing] = index.split(ANALYTICS);
  const application = files.get(APPLICATION.exec(opening)?.[0] ?? '');
  if (closing === undefined || !application || !opening.includes(CHARSET)) {
    throw new Error("Allure's page has changed, so it cannot be made to work offline");
  }
  yield opening
    .replace(CHARSET, CHARSET + POLICY + NUMERIC_ORDER + NO_DATA_YET)
    .replace(APPLICATION, `data:text/javascript;base64,${application().toString('base64')}`);
  yield '<script>window.allureReportData = {\n';
  for (const [path, read] of files) {
    if (DATA.test(path)) {
      yield `${JSON.stringify(path)}:"${read().toString('base64')}",\n`;
    }
  }
  yield `}</script>${closing}`;
}

/** No part of a page is left behind. */
export function writePage(file: string, files: Files): void {
  const descriptor = openSync(file, 'w');
  try {
    for (const piece of piecesOf(files)) {
      appendFileSync(descriptor, piece);
    }
  } catch (error) {
    rmSync(file, { force: true });
    throw error;
  } finally {
    closeSync(descriptor);
  }
}
