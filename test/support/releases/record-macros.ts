// Loaded before each transcript test while a release is recorded. It listens to every Operator.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { afterAll, afterEach, beforeEach, vi } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { databaseFileIn } from '#site/installation';
import { Operator } from '../operator.ts';
import { filesIn, Folders } from './archives.ts';
import { changesBetween } from './macros.ts';
import { rowsOf, tablesOf } from './tables.ts';

/** Logs and printed pages are wording, which a release may improve. */
const WORDING = ['auditTrail', 'jobLog', 'jobSteps', 'spoolPages', 'spoolContents'];
/** These differ from one run to the next, or with the wording. */
const UNSTEADY = [
  'users.passwordHash',
  'pinSalt.salt',
  'signers.pinHash',
  'spoolFiles.pageCount',
  'jobRuns.processId',
  'jobRuns.presence',
  'jobRuns.elapsedMilliseconds',
];

/** The part of a release's tables in which a macro must store the same every time. */
function steadyPart(tables) {
  const kept = Object.entries(tables).filter(([table]) => !WORDING.includes(table));
  return Object.fromEntries(
    kept.map(([table, columns]) => [table, columns.filter((name) => !UNSTEADY.includes(`${table}.${name}`))]),
  );
}

/** The recorder runs in one worker, whose test files add to one record. */
const record = (globalThis.macroRecord ??= { macros: [], sites: new Folders() });

function snapshot(site) {
  const connection = new Sqlite(databaseFileIn(site.directory), { readonly: true });
  try {
    const others = filesIn(site.directory, (path) => /^(inbox|outbox|spool)\//.test(path));
    return { 'greenbar.db': connection.serialize(), ...others };
  } finally {
    connection.close();
  }
}

/** One test's keys, in scenes. */
class Take {
  name;
  /** A test's own screens are no part of the release. */
  hasOwnScreens = false;
  operators = [];
  scenes = [];
  #left = [];

  /** Notes a step, which `work` takes. */
  async note(site, step, work) {
    const found = await this.#rowsAt(site);
    if (changesBetween(this.#left, found.all).length > 0)
      this.scenes.push({ files: snapshot(site), steps: [], before: found.steady });
    const result = await work();
    const left = await this.#rowsAt(site);
    const scene = this.scenes.at(-1);
    scene.steps.push(step);
    scene.stored = changesBetween(scene.before, left.steady);
    this.#left = left.all;
    return result;
  }

  async #rowsAt(site) {
    await site.read(SYSTEM);
    return site.cached('recorded rows', async (db) => {
      record.tables ??= await tablesOf(db);
      return { all: await rowsOf(db, record.tables), steady: await rowsOf(db, steadyPart(record.tables)) };
    });
  }
}

/** Whether the test's own lines, which end at its closing bracket, compare a transcript. */
function hasTranscript({ file, location }) {
  const lines = readFileSync(file.filepath, 'utf8').split('\n');
  const [body] = lines
    .slice(location.line - 1)
    .join('\n')
    .split(/^}?\);$/m);
  return body.includes('.matchesTranscript(');
}

let take;

beforeEach(({ task, skip }) => {
  take = new Take();
  if (!task.file.name.endsWith('.test.ts')) return;
  if (!hasTranscript(task)) skip();
  const { connect } = Operator;
  const { type } = Operator.prototype;
  vi.spyOn(Operator, 'connect').mockImplementation(async (site, caller = { origin: 'local' }, makeHost) => {
    take.hasOwnScreens ||= makeHost !== undefined;
    const operator = await take.note(site, [take.operators.length, caller], () =>
      connect(site, caller, makeHost),
    );
    take.operators.push({ operator, site });
    return operator;
  });
  vi.spyOn(Operator.prototype, 'type').mockImplementation(function (keys) {
    const number = take.operators.findIndex(({ operator }) => operator === this);
    return take.note(take.operators[number].site, [number, keys], () => type.call(this, keys));
  });
  vi.spyOn(Operator.prototype, 'matchesTranscript').mockImplementation(async (name) => {
    take.name = take.name ? `${take.name} and ${name}` : name;
  });
});

afterEach(() => {
  vi.restoreAllMocks();
  if (!take.name || take.hasOwnScreens) return;
  const scenes = take.scenes.map(({ files, steps, stored }) => ({
    start: record.sites.add(files),
    steps,
    stored,
  }));
  record.macros.push({ name: take.name, scenes });
});

afterAll(() => {
  const folder = process.env.GREENBAR_RECORD;
  const macros = record.macros.toSorted((first, second) => first.name.localeCompare(second.name));
  writeFileSync(
    join(folder, 'macros.json'),
    JSON.stringify({ tables: steadyPart(record.tables ?? {}), macros }),
  );
  record.sites.write(join(folder, 'macro-sites.br'));
});
