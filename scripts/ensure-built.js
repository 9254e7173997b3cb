// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` need nothing first.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

/** @param {string} path @returns {number} */
function changedAt(path) {
  return statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/** @param {string} folder @returns {string[]} */
function everythingIn(folder) {
  const paths = readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' });
  return [folder, ...paths.map((path) => join(folder, path))];
}

/** @param {string[]} words @returns {void} */
function npm(words) {
  const { status } = spawnSync('npm', words, { cwd: root, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (changedAt('node_modules/.package-lock.json') === 0) {
  process.stderr.write('Installing. SQLite may compile for about two minutes, this once.\n');
  npm(['ci', '--include=dev', '--no-audit', '--no-fund']);
} else if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  npm(['install', '--include=dev', '--no-audit', '--no-fund']);
}

const sources = ['package.json', ...['src', 'screens', 'migrations'].flatMap(everythingIn)];
const builtAt = changedAt('dist/main.js');
if (sources.some((path) => changedAt(path) > builtAt)) npm(['run', '--silent', 'build']);
