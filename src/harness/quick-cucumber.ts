/**
 * Cucumber's runtime without its command line, formatters and search for files, which would take a tenth of a run.
 * It relies on the inside of the release that package.json pins.
 */
import { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import type * as cucumber from '@cucumber/cucumber';
import type { ISupportCodeLibrary } from '@cucumber/cucumber/api';
import { PACKAGE_ROOT } from '../common/package.js';
import { newIds, type Pickle } from './gherkin.js';

export type Library = ISupportCodeLibrary;
export type Definers = typeof cucumber.supportCodeLibraryBuilder.methods;

interface Expression {
  match(text: string): unknown;
  treeRegexp?: {
    regexp: RegExp;
    groupBuilder: { build(match: RegExpExecArray, nextGroupIndex: () => number): unknown };
    match(text: string): unknown;
  };
}

/** Cucumber exports these files to `require` alone, and without their types. */
interface Insides {
  'support_code_library_builder/index': { default: typeof cucumber.supportCodeLibraryBuilder };
  'support_code_library_builder/get_definition_line_and_uri': { getDefinitionLineAndUri: () => object };
  'runtime/scope/test_case_scope': { runInTestCaseScope: (store: unknown, call: () => unknown) => unknown };
  'runtime/serial/adapter': { InProcessAdapter: new (...args: unknown[]) => object };
  'runtime/coordinator': { Coordinator: new (...args: unknown[]) => { run(): Promise<unknown> } };
}

const require = createRequire(import.meta.url);
const inside = <File extends keyof Insides>(file: File): Insides[File] =>
  require(`@cucumber/cucumber/lib/${file}`) as Insides[File];

const builder = inside('support_code_library_builder/index').default;
const locator = inside('support_code_library_builder/get_definition_line_and_uri');
const scope = inside('runtime/scope/test_case_scope');
const { InProcessAdapter } = inside('runtime/serial/adapter');
const { Coordinator } = inside('runtime/coordinator');
const { getDefinitionLineAndUri } = locator;
const { runInTestCaseScope } = scope;

const RUNTIME_OPTIONS = { dryRun: false, failFast: false, filterStacktraces: false, retry: 0 };
const NO_SNIPPETS = { buildMultiple: (): string[] => [] };

/** Cucumber finds the places of groups with a polyfill, which parses each expression anew. */
function useNativeIndices({ treeRegexp: tree }: Expression): void {
  if (tree) {
    const regexp = new RegExp(tree.regexp, `${tree.regexp.flags}d`);
    tree.match = (text) => {
      const match = regexp.exec(text);
      let groupIndex = 0;
      return match && tree.groupBuilder.build(match, () => groupIndex++);
    };
  }
}

/** Cucumber tries every step against every sentence, and outlines repeat the same steps hundreds of times. */
function quickenMatching(expression: Expression): void {
  const match = expression.match.bind(expression);
  const matches = new Map<string, unknown>();
  useNativeIndices(expression);
  expression.match = (text) => {
    if (!matches.has(text)) {
      matches.set(text, match(text));
    }
    return matches.get(text);
  };
}

export function buildLibrary(define: (definers: Definers) => void): Library {
  // It takes a stack trace for each definition, and all of ours are made in one place.
  locator.getDefinitionLineAndUri = () => ({ uri: 'railproof', line: 0 });
  try {
    builder.reset(PACKAGE_ROOT, newIds());
    define(builder.methods);
  } finally {
    locator.getDefinitionLineAndUri = getDefinitionLineAndUri;
  }
  const library = builder.finalize();
  for (const { expression } of library.stepDefinitions) {
    quickenMatching(expression);
  }
  return library;
}

/** Plays them in the order given. Nobody listens to Cucumber's messages. */
export async function runPickles(library: Library, pickles: readonly Pickle[]): Promise<void> {
  const [messages, newId] = [new EventEmitter(), newIds()];
  const runId = newId();
  const adapter = new InProcessAdapter(runId, messages, newId, RUNTIME_OPTIONS, library, NO_SNIPPETS);
  const sourced = pickles.map((pickle) => ({ pickle }));
  // Cucumber tracks every promise of the thread, so that a step can import its world. Ours are handed theirs.
  scope.runInTestCaseScope = (_store, call) => call();
  try {
    await new Coordinator(runId, messages, newId, sourced, library, adapter).run();
  } finally {
    scope.runInTestCaseScope = runInTestCaseScope;
  }
}
