/** Reads a suite's feature files into scenarios with stable ids. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../common/package.js';
import { type Feature, type Outline, type Pickle, parseGherkin } from './gherkin.js';

export interface StepText {
  keyword: string;
  text: string;
}

/** What a result says about its scenario. A medium plan stores this much. */
export interface ScenarioHeading {
  /** `suite/feature/scenario`, and `/row` in an outline. */
  id: string;
  suite: string;
  feature: string;
  title: string;
  clauses: string[];
  readings: string[];
  steps: StepText[];
}

export interface Scenario extends ScenarioHeading {
  /** The other tags, without `@`: the position and the conditions. */
  tags: string[];
  /** Relative to the package, with `/`. */
  file: string;
  line: number;
  /** What Cucumber plays. */
  pickle: Pickle;
}

const ID_TAG = 'id:';
/** A feature with `@each:server @each:client` is played once in each of these positions. */
const EACH_TAG = '@each:';
const READING_TAG = 'reading:';
const CLAUSE_TAG = /^[A-Z][A-Z0-9]*-/;
const ID_COLUMN = 'id';

/** Gives the id of a part of a feature that has none written, or throws. */
export type DeriveId = (name: string, complaint: string) => string;

const refuseToDerive: DeriveId = (_, complaint) => {
  throw new Error(complaint);
};

function idOf({ tags, name }: Pick<Outline, 'tags' | 'name'>, where: string, derive: DeriveId): string {
  const tag = tags.find((candidate) => candidate.name.startsWith(`@${ID_TAG}`));
  return tag?.name.slice(1 + ID_TAG.length) ?? derive(name, `${where} has no @${ID_TAG} tag`);
}

function locateRow(
  outline: Outline,
  rowId: string | undefined,
  file: string,
  derive: DeriveId,
): { ids: string[]; line: number } {
  for (const { tableHeader, tableBody } of outline.examples) {
    const row = tableBody.find(({ id }) => id === rowId);
    if (row) {
      const { cells, location } = row;
      const cell = cells[tableHeader?.cells.findIndex(({ value }) => value === ID_COLUMN) ?? -1];
      const complaint = `${file}:${location.line} has no "${ID_COLUMN}" column`;
      return {
        ids: [cell?.value ?? derive(cells.map(({ value }) => value).join(' '), complaint)],
        line: location.line,
      };
    }
  }
  return { ids: [], line: outline.location.line };
}

function toScenario(pickle: Pickle, feature: Feature, suite: string, derive: DeriveId): Scenario {
  const [outlineId, rowId] = pickle.astNodeIds;
  const outline = feature.children.find(({ scenario }) => scenario?.id === outlineId)?.scenario;
  if (!outline) {
    throw new Error(`${pickle.uri}: "${pickle.name}" is inside a Rule, which is not supported`);
  }
  const row = locateRow(outline, rowId, pickle.uri, derive);
  const written = feature.children.flatMap(
    ({ background, scenario }) => background?.steps ?? scenario?.steps ?? [],
  );
  const tags = [...new Set(pickle.tags.map(({ name }) => name.slice(1)))];
  const path = [
    idOf(feature, pickle.uri, derive),
    idOf(outline, `${pickle.uri}:${row.line}`, derive),
    ...row.ids,
  ];
  return {
    id: [suite, ...path].join('/'),
    suite,
    feature: feature.name,
    title: pickle.name,
    clauses: tags.filter((tag) => CLAUSE_TAG.test(tag)),
    readings: tags
      .filter((tag) => tag.startsWith(READING_TAG))
      .map((tag) => `${suite}/${tag.slice(READING_TAG.length)}`),
    steps: pickle.steps.map(({ text, astNodeIds }) => ({
      keyword: written.find(({ id }) => id === astNodeIds[0])?.keyword.trim() ?? '*',
      text,
    })),
    tags: tags.filter((tag) => tag !== suite && !tag.includes(':') && !CLAUSE_TAG.test(tag)),
    file: pickle.uri,
    line: row.line,
    pickle,
  };
}

/** A scenario that is tagged with one of the feature's positions is for that one alone. */
function inPosition(scenario: Scenario, position: string, positions: readonly string[]): Scenario[] {
  const { id, suite, feature, tags } = scenario;
  if (tags.some((tag) => tag !== position && positions.includes(tag))) {
    return [];
  }
  return [
    {
      ...scenario,
      id: id.replace(suite, `${suite}/${position}`),
      feature: `${feature}, device as ${position}`,
      tags: [...new Set([position, ...tags])],
    },
  ];
}

export function parseFeature(
  source: string,
  file: string,
  suite: string,
  derive = refuseToDerive,
): Scenario[] {
  const { feature, pickles } = parseGherkin(source, file);
  const scenarios = feature ? pickles.map((pickle) => toScenario(pickle, feature, suite, derive)) : [];
  const positions =
    feature?.tags
      .filter(({ name }) => name.startsWith(EACH_TAG))
      .map(({ name }) => name.slice(EACH_TAG.length)) ?? [];
  return positions.length > 0
    ? positions.flatMap((position) =>
        scenarios.flatMap((scenario) => inPosition(scenario, position, positions)),
      )
    : scenarios;
}

function readScenarios(suite: string): Scenario[] {
  const folder = `features/${suite}`;
  return readdirSync(join(PACKAGE_ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.feature'))
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
    .sort()
    .flatMap((file) => parseFeature(readFileSync(join(PACKAGE_ROOT, file), 'utf8'), file, suite));
}

const loaded = new Map<string, Scenario[]>();

export function loadScenarios(suite: string): readonly Scenario[] {
  const scenarios = loaded.get(suite) ?? readScenarios(suite);
  loaded.set(suite, scenarios);
  return scenarios;
}
