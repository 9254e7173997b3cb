// A module may import from its own layer and those below it.
const layers = [
  ['src/library'],
  ['src/cli'],
  ['src/frontends', 'src/demo'],
  ['screens'],
  ['src/jobs', 'src/reports', 'src/intake', 'src/tasks'],
  ['src/forms', 'src/spool', 'src/site'],
  ['src/domain'],
  ['src/terminal', 'src/formats', 'src/db', 'migrations'],
  ['src/machine'],
  ['src/values'],
];

const anyOf = (folders) => `^(${folders.join('|')})/`;

export default {
  forbidden: [
    { name: 'no-circles', severity: 'error', from: {}, to: { circular: true } },
    { name: 'no-unresolved', severity: 'error', from: {}, to: { couldNotResolve: true } },
    ...layers.slice(1).map((layer, above) => ({
      name: `${layer[0]} imports only downwards`,
      severity: 'error',
      from: { path: anyOf(layer) },
      to: { path: anyOf(layers.slice(0, above + 1).flat()) },
    })),
    {
      name: 'the domain and screens reach files, programs and engines only through their context',
      severity: 'error',
      from: { path: '^(src/domain|screens)/' },
      to: {
        path: [
          '^(node:)?(fs|child_process)(/|$)',
          'node_modules/(@types/)?(better-sqlite3|pg)/',
          '^src/db/(sqlite|postgres)/',
        ],
      },
    },
    {
      name: 'the domain and screens take only types from src/machine',
      severity: 'error',
      from: { path: '^(src/domain|screens)/' },
      to: { path: '^src/machine/', dependencyTypesNot: ['type-only'] },
    },
    {
      name: "the browser's page takes only the keyboard model and the protocol from the rest",
      severity: 'error',
      from: { path: '^src/frontends/web/page/' },
      to: { pathNot: '^src/(frontends/web/(page/|protocol\\.ts)|terminal/|values/text\\.ts)' },
    },
    {
      name: "screens and front ends read users' files only through a task",
      severity: 'error',
      from: { path: '^(screens|src/forms|src/frontends)/' },
      to: {
        path: [
          '^src/intake/',
          '^src/formats/(text-encoding|blank-ssn|bank/(bai2|ofx))',
          '^src/jobs/unread-files',
        ],
        pathNot: '^src/intake/(registry|columns|rights|file-area)\\.ts',
        dependencyTypesNot: ['type-only'],
      },
    },
    {
      name: 'screens hold no queries',
      severity: 'error',
      from: { path: '^(screens|src/forms|src/frontends)/' },
      to: { path: 'node_modules/(kysely|better-sqlite3)/' },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
};
