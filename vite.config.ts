import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build, type Rolldown } from 'vite';
import { defineConfig, type Plugin } from 'vitest/config';

const LIBRARY = { index: 'src/library/index.ts', formats: 'src/library/formats.ts' };

/** Writes each of the library's entries a declaration file, made from that entry's source alone. */
const declarations: Plugin = {
  name: 'declarations',
  async generateBundle(_options, bundle) {
    for (const [name, path] of Object.entries(LIBRARY).filter(([name]) => `${name}.js` in bundle)) {
      const { default: typescript } = await import('typescript');
      const source = typescript.transpileDeclaration(readFileSync(path, 'utf8'), {}).outputText;
      if (/^import |\bimport\(/m.test(source)) this.error(`${path} exports a type of another file`);
      this.emitFile({ type: 'asset', fileName: `${name}.d.ts`, source });
    }
  },
};

/** Builds the browser's page into dist/page, along with the command that serves it. */
const page: Plugin = {
  name: 'page',
  async generateBundle({ dir = '' }) {
    if (basename(dir) !== 'dist') return;
    const { output } = (await build({
      configFile: false,
      root: 'src/frontends/web/page',
      logLevel: 'warn',
      // The content policy allows no inline script and no data: address.
      build: { write: false, assetsDir: '', assetsInlineLimit: 0, modulePreload: false },
    })) as Rolldown.RolldownOutput;
    for (const file of output) {
      const source = file.type === 'chunk' ? file.code : file.source;
      this.emitFile({ type: 'asset', fileName: `page/${file.fileName}`, source });
    }
  },
};

export default defineConfig(({ command }) => ({
  // A bundle starts several times faster than some hundred modules. Of the packages, only Kysely has that many.
  plugins: [declarations, page],
  build: {
    ssr: true,
    rolldownOptions: {
      input: { main: 'src/cli/main.ts', 'sqlite-thread': 'src/db/sqlite/thread.ts', ...LIBRARY },
    },
    target: 'node20',
    outDir: 'dist',
    license: { fileName: 'LICENSES.md' },
  },
  ssr: { noExternal: command === 'build' ? ['kysely'] : [] },
  logLevel: 'warn',
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/build-first.ts', 'test/support/postgres.ts'],
    setupFiles: 'test/support/setup.ts',
    // Tests share no state but their own databases, so each worker loads the product once.
    isolate: false,
    maxWorkers: 2,
    // These only end a test that hangs. None may come near them, even on a busy machine.
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
}));
