/** Parses a feature, and compiles its scenarios and the rows of its outlines into Cucumber's pickles. */
import { AstBuilder, compile, GherkinClassicTokenMatcher, Parser } from '@cucumber/gherkin';

export type Pickle = ReturnType<typeof compile>[number];
export type Feature = NonNullable<Parameters<typeof compile>[0]['feature']>;
export type Outline = NonNullable<Feature['children'][number]['scenario']>;

export function newIds(): () => string {
  let count = 0;
  return () => String(count++);
}

export function parseGherkin(
  source: string,
  file: string,
): { feature: Feature | undefined; pickles: readonly Pickle[] } {
  const newId = newIds();
  const document = new Parser(new AstBuilder(newId), new GherkinClassicTokenMatcher()).parse(source);
  return { feature: document.feature, pickles: compile(document, file, newId) };
}
