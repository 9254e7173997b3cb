// Loaded into a command's process by `node --import`. A moment is just before or after anything that lasts: a commit,
// a rename or a flush. Each is reported as one byte on descriptor 3, and at the one that KILL_AT names the process dies.
// With KILL_AFTER, it dies at the first moment after a statement that matches it.
import fs from 'node:fs';
import { createRequire, syncBuiltinESMExports } from 'node:module';
import process from 'node:process';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

// A server commits on threads, which load this file too and must count together.
const passed = getEnvironmentData('moments') ?? new Int32Array(new SharedArrayBuffer(4));
setEnvironmentData('moments', passed);

const fatal = process.env.KILL_AFTER && new RegExp(process.env.KILL_AFTER);
let isDoomed = false;

function isCommit(statement) {
  isDoomed ||= fatal && fatal.test(statement);
  return statement.endsWith('commit');
}

function moment() {
  fs.writeSync(3, '.');
  if (isDoomed || Atomics.add(passed, 0, 1) + 1 === Number(process.env.KILL_AT))
    process.kill(process.pid, 'SIGKILL');
}

function watch(owner, name, applies = () => true) {
  const original = owner[name];
  owner[name] = function (...values) {
    if (!applies(this, ...values)) return original.apply(this, values);
    moment();
    const result = original.apply(this, values);
    if (result instanceof Promise) return result.finally(moment);
    moment();
    return result;
  };
}

const require = createRequire(process.argv[1]);
const Sqlite = require('better-sqlite3');
const statements = Object.getPrototypeOf(new Sqlite(':memory:').prepare('select 1'));
watch(statements, 'run', ({ source, database }) => isCommit(source) && !database.readonly);
if (process.env.GREENBAR_ENGINE === 'postgres')
  watch(require('pg').Client.prototype, 'query', (_client, { text }) => isCommit(text));

const file = await fs.promises.open(process.argv[1]);
watch(Object.getPrototypeOf(file), 'sync');
await file.close();

watch(fs, 'renameSync');
watch(fs.promises, 'rename');
syncBuiltinESMExports();
