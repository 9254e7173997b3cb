import Sqlite from 'better-sqlite3';

const lists = Object.values(import.meta.glob('./allowed/*.ts', { eager: true }));
const BOUNDED = new Set(['sqlite_schema', ...lists.flatMap((list) => Object.keys(list.boundedTables ?? {}))]);
const ALLOWED = lists.flatMap((list) => list.allowedScans ?? []);

const statement = Object.getPrototypeOf(new Sqlite(':memory:').prepare('select 1'));
const { all } = statement;
const explained = new Set();
let findings;

/** The tables that SQLite would read from end to end in order to answer `sql`. */
function scannedTables(database, sql, parameters = []) {
  const ask = (text, ...values) => all.call(database.prepare(text), ...values);
  const plan = ask(`explain query plan ${sql}`, ...parameters).map((step) => step.detail);
  const schema = ask('select type, name, sql from sqlite_schema');
  const isPartial = (index) => schema.some((each) => each.name === index && /\bwhere\b/i.test(each.sql));
  // SQLite plans a scan for an empty list, and then skips it.
  if (/ where \(?(?:[^()]|\([?, ]+\))* in \(\)/.test(sql)) return [];
  // The first rows in an index's own order are read without the rest.
  if (/ limit /.test(sql) && !/ where /.test(sql) && !plan.some((step) => step.includes('TEMP B-TREE')))
    return [];

  return plan.flatMap((step) => {
    const [, name, index] =
      /^SCAN (\w+)(?: USING (?:COVERING )?INDEX (\w+))?/.exec(step) ??
      /^SEARCH (\w+) USING AUTOMATIC/.exec(step) ??
      [];
    if (!name || isPartial(index)) return [];
    const table = new RegExp(`"(\\w+)" as "${name}"`).exec(sql)?.[1] ?? name;
    return schema.some((each) => each.type === 'table' && each.name === table) ? [table] : [];
  });
}

function inspect({ database, source }, parameters) {
  if (explained.has(source) || !/^(select|with|update|delete|insert.* select )/s.test(source)) return;
  const scans = scannedTables(database, source, parameters).filter(
    (table) =>
      !BOUNDED.has(table) && !ALLOWED.some((scan) => scan.table === table && scan.query.test(source)),
  );
  if (scans.length === 0) explained.add(source);
  for (const table of scans) findings.add(`${table} grows, and is scanned by: ${source}`);
}

for (const method of ['all', 'run', 'iterate']) {
  const original = statement[method];
  statement[method] = function (...parameters) {
    if (findings) inspect(this, parameters);
    return original.apply(this, parameters);
  };
}

let watchers = 0;

/** Explains every query that `work` makes, and names each scan that the lists in `allowed/` give no reason for. */
export async function scansDuring(work) {
  const found = (findings ??= new Set());
  watchers += 1;
  try {
    await work();
    return [...found];
  } finally {
    if (--watchers === 0) findings = undefined;
  }
}
