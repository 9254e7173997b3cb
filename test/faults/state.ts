import { hash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { openSite } from '#site/installation';
import { mirrorOf } from '#test/mirror';
import { groupBy } from '#values/groups';

/** What these hold of a kill is meant to differ. A condition gives the rows that must not. */
const ROWS_COMPARED = {
  jobRuns: 'false',
  jobSteps: 'false',
  jobLog: 'false',
  jobAlerts: 'false',
  auditTrail: "action not in ('run', 'withhold', 'begin backup')",
  inboxFiles: "status = 'taken'",
};
const COLUMNS_LEFT_OUT = {
  auditTrail: ['id', 'hash'],
  inboxFiles: ['id', 'presence'],
  outboxFiles: ['state', 'note'],
  // A PDF says when it was drawn. What it shows is listed in spoolPages.
  spoolContents: ['content'],
};

export async function using(directory, work) {
  const site = await openSite(directory);
  try {
    return await work(site);
  } finally {
    await site.close();
  }
}

function digestOf(database, table) {
  // A file that was posted but not yet moved is listed once more, as repeated, and later files' numbers move up.
  const fileNumbers = database
    .pragma(`foreign_key_list(${table})`)
    .filter((key) => key.table === 'inboxFiles');
  const leftOut = [...(COLUMNS_LEFT_OUT[table] ?? []), ...fileNumbers.map(({ from }) => from)];
  const columns = database
    .pragma(`table_info(${table})`)
    .flatMap(({ name }) => (leftOut.includes(name) ? [] : `quote("${name}")`));
  const rows = database
    .prepare(`select ${columns.join(' || ')} from ${table} where ${ROWS_COMPARED[table] ?? 'true'}`)
    .pluck()
    .all();
  return `${rows.length} rows, ${hash('md5', rows.sort().join('\n'))}`;
}

function filesIn(directory) {
  return readdirSync(directory, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(directory, join(entry.parentPath, entry.name)));
}

/** A digest of each table, and the files of each folder. */
export async function stateOf({ directory }) {
  const { database, close } = await mirrorOf(directory);
  try {
    const tables = database
      .prepare("select name from pragma_table_list where schema = 'main' and type = 'table'")
      .pluck()
      .all();
    const files = filesIn(directory).filter((name) => !/^(locks\/|greenbar\.db)/.test(name));
    const folders = groupBy(files.sort(), dirname);
    return Object.fromEntries([...tables.map((table) => [table, digestOf(database, table)]), ...folders]);
  } finally {
    await close();
  }
}

/** Empties `outbox/` as a transfer program does. Gives each file's name and digest. */
export function collect(site) {
  const outbox = site.folder('outbox').path;
  return readdirSync(outbox)
    .filter((name) => !name.startsWith('.'))
    .map((name) => {
      const digest = hash('md5', readFileSync(join(outbox, name)));
      rmSync(join(outbox, name));
      return { name, digest };
    });
}
