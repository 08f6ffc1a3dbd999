// Imports point one way: cli → api → report, fuzz → harness → adapters → protocols → common.
const only = (name, from, allowed) => ({
  name,
  severity: 'error',
  from: { path: from },
  to: { path: '^(src|steps)/', pathNot: [from, ...allowed] },
});

const BASE = ['^src/common/', '^src/protocols/'];

export default {
  forbidden: [
    {
      name: 'no-cycles',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
    { name: 'resolvable', severity: 'error', from: {}, to: { couldNotResolve: true } },
    {
      name: 'no-dev-dependencies',
      severity: 'error',
      from: {},
      to: { dependencyTypes: ['npm-dev', 'npm-no-pkg'] },
    },
    only('common-stands-alone', '^src/common/', []),
    only('protocols-are-pure', '^src/protocols/', ['^src/common/(group-by|remember|text|units)']),
    {
      name: 'protocols-do-no-io',
      severity: 'error',
      from: { path: '^src/protocols/' },
      to: {
        pathNot: ['^src/', '^(node:)?(buffer|crypto)$', 'node_modules/(js-md4|mqtt-packet|libxml2-wasm)/'],
      },
    },
    only('adapters', '^src/adapters/', BASE),
    only('harness', '^src/harness/', [...BASE, '^src/adapters/']),
    only('api', '^src/api/', [...BASE, '^src/(harness|report|fuzz)/', '^src/suites']),
    only('report', '^src/report/', [...BASE, '^src/harness/']),
    only('fuzz', '^src/fuzz/', [...BASE, '^src/adapters/', '^src/harness/']),
    only('steps', '^steps/', [...BASE, '^src/adapters/', '^src/harness/', '^src/fuzz/']),
    only('reference', '^src/reference/', [
      ...BASE,
      '^src/adapters/',
      '^src/harness/(simulator|target/(roles|schema|pki-schema|sfera-schema|traks-schema|secret)|sfera/sfera-target|tls/tls-target|ss137/ss137-target)',
    ]),
    {
      name: 'reference-never-judges',
      severity: 'error',
      from: { path: '^src/reference/' },
      to: { path: '^src/protocols/.*/(check-|inspect-|key-store-model)' },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
};
