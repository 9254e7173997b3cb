import type { Insertable, Selectable } from 'kysely';
import { type Flag, flag } from '#db/columns';
import { updateRows } from '#db/rows';
import { insertRows } from '#db/statements';
import type { Tables } from '#db/tables';
import type { Hundredths } from '#values/hundredths';
import type { ValueType } from '#values/value-type';
import type { Change, Outcome } from '../site/context.ts';

type Stored<Table extends keyof Tables> = Selectable<Tables[Table]>;
type Column<Table extends keyof Tables> = keyof Stored<Table> & string;

/**
 * How the audit trail shows a change to a column. A value type formats the old and the new value.
 * - `secret`: the entry says that it changed, and shows neither value.
 * - `unaudited`: the entry leaves it out.
 * - `derived`: it is written along with a change to another column, and is never a change by itself.
 */
type ColumnRule<Value> = Pick<ValueType<Value>, 'format'> | 'secret' | 'unaudited' | 'derived';

type AmountColumn<Row> = {
  [Name in keyof Row]: NonNullable<Row[Name]> extends Hundredths ? Name : never;
}[keyof Row];

/** A declaration does not compile without a rule for each amount and SSN. Other columns are shown as stored. */
type ColumnRules<Row> = { readonly [Name in keyof Row]?: ColumnRule<NonNullable<Row[Name]>> } & Record<
  AmountColumn<Row> | Extract<keyof Row, 'ssn'>,
  unknown
>;

/** A kind of record that people add and change, and how its audit entries read. */
interface RecordType<Table extends keyof Tables> {
  readonly table: Table;
  /** The columns that tell one stored row from another. */
  readonly key: readonly Column<Table>[];
  readonly columns: ColumnRules<Stored<Table>>;
  /** The record's name in the audit trail. */
  name(row: Insertable<Tables[Table]>): string;
  /** Starts the entry's detail, where several records share one name. */
  label?(row: Insertable<Tables[Table]>, stored: Stored<Table> | undefined): string;
  /** The entry's whole detail, in place of the list of changed columns. */
  detail?(row: Insertable<Tables[Table]>, stored: Stored<Table> | undefined): string;
}

export const recordType = <Table extends keyof Tables>(
  table: Table,
  declaration: Omit<RecordType<Table>, 'table'>,
): RecordType<Table> => ({ table, ...declaration });

/** A row to save, beside what is on file under its key. */
export interface RowToSave<Table extends keyof Tables> {
  readonly stored: Stored<Table> | undefined;
  readonly row: Insertable<Tables[Table]>;
}

type Value = string | number | null | undefined;
type Values = Readonly<Record<string, Value>>;
type Rules = Readonly<Record<string, ColumnRule<Value> | undefined>>;

function changedColumns(rules: Rules, stored: Values, row: Values): string[] {
  return Object.keys(row).filter((column) => row[column] !== stored[column] && rules[column] !== 'derived');
}

function describeChanges(rules: Rules, stored: Values, row: Values): string[] {
  return changedColumns(rules, stored, row).flatMap((column) => {
    const rule = rules[column];
    if (typeof rule === 'string') return rule === 'secret' ? `${column} changed` : [];
    const shown = (value: Value): string =>
      value === null || value === undefined ? '(none)' : (rule?.format(value) ?? String(value));
    return `${column} ${shown(stored[column])} -> ${shown(row[column])}`;
  });
}

function auditDetail<Table extends keyof Tables>(
  type: RecordType<Table>,
  { stored, row }: RowToSave<Table>,
): string {
  if (type.detail) return type.detail(row, stored);
  const label = type.label?.(row, stored) ?? '';
  if (!stored) return label;
  const changes = describeChanges(type.columns as Rules, stored as Values, row as Values);
  return [label, changes.join(', ')].filter(Boolean).join(': ');
}

/** Sets only what differs. Setting a key, even to itself, has the database search every table that refers to it. */
async function updateRow<Table extends keyof Tables>(
  { db }: Change,
  { table, key }: RecordType<Table>,
  stored: Values,
  row: Values,
): Promise<void> {
  const changed = Object.keys(row).filter((column) => row[column] !== stored[column]);
  const of = (values: Values, columns: readonly string[]): never =>
    Object.fromEntries(columns.map((column) => [column, values[column] ?? null])) as never;
  await updateRows(db, table, of(stored, key), of(row, changed));
}

/** What saving would do, for a rule that applies only to a real change. */
export function outcomeOf<Table extends keyof Tables>(
  type: RecordType<Table>,
  { stored, row }: NoInfer<RowToSave<Table>>,
): Outcome {
  if (!stored) return 'added';
  return changedColumns(type.columns as Rules, stored as Values, row as Values).length > 0
    ? 'changed'
    : 'unchanged';
}

/** Writes and audits each row that is new or differs from what is stored. The rows' keys must all differ. */
export async function saveRecords<Table extends keyof Tables>(
  change: Change,
  type: RecordType<Table>,
  rows: readonly NoInfer<RowToSave<Table>>[],
): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  const added: Insertable<Tables[Table]>[] = [];
  for (const each of rows) {
    const { stored, row } = each;
    const outcome = outcomeOf(type, each);
    outcomes.push(outcome);
    if (outcome === 'unchanged') continue;
    change.audit(stored ? 'change' : 'add', type.name(row), auditDetail(type, each));
    if (stored) await updateRow(change, type, stored as Values, row as Values);
    else added.push(row);
  }
  if (added.length > 0) await insertRows(change.db, type.table, added);
  return outcomes;
}

export async function saveRecord<Table extends keyof Tables>(
  change: Change,
  type: RecordType<Table>,
  row: NoInfer<RowToSave<Table>>,
): Promise<Outcome> {
  const [outcome = 'unchanged'] = await saveRecords(change, type, [row]);
  return outcome;
}

/** A function that stores a batch, as one that stores a single record. */
export function forOne<Given>(
  store: (change: Change, rows: readonly Given[]) => Promise<Outcome[]>,
): (change: Change, given: Given) => Promise<Outcome> {
  return async (change, given) => (await store(change, [given]))[0] ?? 'unchanged';
}

/** A record as given for storing. An optional field left undefined keeps its stored value; null clears it. */
export type Given<Row, Needed extends keyof Row, Derived extends keyof Row = never> = Pick<Row, Needed> & {
  [Field in Exclude<keyof Row, Needed | Derived>]?: Row[Field] | null | undefined;
};

/** The given fields over the stored ones. A field that was never given, or is cleared, takes its default. */
export function merged<Row extends object>(
  defaults: Row,
  stored: NoInfer<Row> | undefined,
  given: { [Field in keyof NoInfer<Row>]?: Row[Field] | null | undefined },
): Row {
  const row = { ...defaults };
  for (const field of Object.keys(defaults) as (keyof Row)[]) {
    const value = given[field] === undefined ? stored?.[field] : given[field];
    row[field] = value ?? defaults[field];
  }
  return row;
}

/** The Latin spelling of a name in another script. The stored one is kept only while the name itself is the same. */
export function latinSpelling<Name extends string, Latin extends string>(
  name: Name,
  latin: Latin,
  given: NoInfer<Partial<Record<Name | Latin, string | null | undefined>>>,
  stored: NoInfer<Record<Name | Latin, string | null>> | undefined,
): string | null {
  const keepsStored = given[latin] === undefined && given[name] === stored?.[name];
  return (keepsStored ? stored?.[latin] : given[latin]) ?? null;
}

/** Null for each of these fields, as the defaults of optional columns. */
export const blanks = <const Field extends string>(...fields: Field[]): Record<Field, null> =>
  Object.fromEntries(fields.map((field) => [field, null])) as Record<Field, null>;

/** A file without the column leaves the flag as it is stored. */
export const givenFlag = (given: boolean | null | undefined, stored: Flag | undefined): Flag =>
  given === undefined ? (stored ?? 0) : flag(given === true);
