/** Makes Cucumber quick. It relies on the inside of the release that package.json pins. */
import { createRequire } from 'node:module';

type RunInScope = (store: unknown, callback: () => unknown) => unknown;

// Cucumber exports this file to `require` alone, and has no types for it.
const scope = createRequire(import.meta.url)('@cucumber/cucumber/lib/runtime/scope/test_case_scope') as {
  runInTestCaseScope: RunInScope;
};
const { runInTestCaseScope } = scope;

/** Cucumber tracks every promise of the thread, so that a step can import its world. Ours are handed theirs. */
export async function withoutWorldTracking<Value>(play: () => Promise<Value>): Promise<Value> {
  scope.runInTestCaseScope = (_store, callback) => callback();
  try {
    return await play();
  } finally {
    scope.runInTestCaseScope = runInTestCaseScope;
  }
}

interface Expression {
  match(text: string): unknown;
  treeRegexp?: {
    regexp: RegExp;
    groupBuilder: { build(match: RegExpExecArray, nextGroupIndex: () => number): unknown };
    match(text: string): unknown;
  };
}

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
export function quickenMatching(expression: Expression): void {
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
