import type { Paper } from '#db/tables/site';
import { requireRole, type Role, worksInQual } from '#domain/access/actor';
import type { Change, Context } from '#domain/site/context';
import type { Part } from '#spool/pages';
import { type Layout, table } from '#spool/table';
import { blaming, refuse } from '#values/refusal';
import { flatMapped, type Rows } from '#values/rows';
import type { ValueType } from '#values/value-type';

// A declaration needs no other import from the engine.
export { centered, paragraph, sheet, sheets } from '#spool/pages';
export { column, records, table } from '#spool/table';

/** Something that a report asks for. Its name is its option: `term` is `--term`, and `payClass` `--pay-class`. */
export interface Parameter<T> {
  readonly label: string;
  readonly type: ValueType<T>;
  /** What blank means. Without one, the parameter is required. */
  readonly fallback?: (context: Context) => T | Promise<T>;
}

type Parameters<Values> = { readonly [Name in keyof Values]: Parameter<Values[Name]> };

/** Parameters as they were typed. */
export type Typed = Readonly<Record<string, string | undefined>>;

export function parameter<T>(
  label: string,
  type: ValueType<T>,
  fallback?: (context: Context) => NoInfer<T> | Promise<NoInfer<T>>,
): Parameter<T> {
  return { label, type, fallback };
}

/** Null when left blank. */
export function optionalParameter<T>(label: string, type: ValueType<T>): Parameter<T | null> {
  return { label, type: type as ValueType<T | null>, fallback: () => null };
}

async function valueOf(
  context: Context,
  { label, type, fallback }: Parameter<unknown>,
  text: string,
): Promise<unknown> {
  if (text !== '') return type.parse(text);
  return fallback ? fallback(context) : refuse(`Enter the ${label.toLowerCase()}`);
}

/** Gives the values, a line for the heading that says what they are, and the names of those that were typed but do not apply. */
async function readParameters<Values>(
  context: Context,
  parameters: Parameters<Values>,
  typed: Typed,
  unused: (values: Values) => readonly string[] = () => [],
): Promise<{ values: Values; summary: string; ignored: string[] }> {
  const values: Record<string, unknown> = {};
  for (const [name, declared] of Object.entries<Parameter<unknown>>(parameters))
    values[name] = await blaming(name, valueOf(context, declared, typed[name]?.trim() ?? ''));
  if (typeof values.from === 'string' && typeof values.to === 'string' && values.from > values.to) {
    refuse(`The range ends before it begins on ${values.from}`, 'to');
  }
  const inapplicable = unused(values as Values);
  const shown = Object.entries<Parameter<unknown>>(parameters)
    .filter(([name]) => values[name] !== null && !inapplicable.includes(name))
    .map(([name, { label, type }]) => `${label}: ${type.format(values[name])}`);
  return {
    values: values as Values,
    summary: shown.join('   '),
    ignored: inapplicable.filter((name) => typed[name]),
  };
}

interface Declaration<Values, Data> {
  /** The menu code that prints it, or several. */
  readonly code: string | readonly [string, ...string[]];
  readonly title: string;
  /** Who may ask for it, and see it in the spool. */
  readonly roles: readonly Role[];
  readonly parameters: Parameters<Values>;
  /** The parameters that have no bearing on what was asked for, and so stay out of the heading. */
  readonly unused?: (values: NoInfer<Values>) => readonly (keyof NoInfer<Values> & string)[];
  /** Runs outside the write lock. */
  readonly query: (context: Context, values: NoInfer<Values>) => Promise<Data>;
  /** The line under the title; the parameters when left out. */
  readonly subtitle?: (values: NoInfer<Values>, data: NoInfer<Data>) => string;
  /** Without an extension; the code when left out. */
  readonly fileName?: (values: NoInfer<Values>, context: Context, data: NoInfer<Data>) => string;
  /** `plain` is upright letter paper, for sheets of up to 80 columns. */
  readonly paper?: Paper;
  /** `csv` for a download: that is then the file in `spool/`. */
  readonly format?: 'text' | 'csv';
  /** Stores that it was printed, in the transaction that spools it. */
  readonly record?: (change: Change, data: NoInfer<Data>, values: NoInfer<Values>) => Promise<void>;
}

interface DocumentDeclaration<Values, Data> extends Declaration<Values, Data> {
  /** Any run of `table`, `paragraph` and `sheet`. */
  readonly parts: (data: NoInfer<Data>, values: NoInfer<Values>, context: Context) => readonly Part[];
  /** The quals that it covers, so that others who work in them see it in the spool. */
  readonly quals?: (data: NoInfer<Data>) => Iterable<string>;
}

interface TableDeclaration<Values, Row> extends Declaration<Values, Rows<Row>>, Layout<NoInfer<Row>> {
  /** Leaves out the rows of other people's quals, and lets those who work in all the rest see it in the spool. */
  readonly qualOf?: (row: NoInfer<Row>) => string;
}

/** A report's content, not yet cut into pages. */
export interface ReportContent {
  readonly subtitle: string;
  /** The parameters that were typed and are `unused`. */
  readonly ignored: readonly string[];
  readonly parts: readonly Part[];
  readonly fileName: string | undefined;
  readonly quals: readonly string[];
  readonly record: ((change: Change) => Promise<void>) | undefined;
}

export interface Report<Name extends string = string> {
  readonly codes: readonly [string, ...string[]];
  readonly title: string;
  readonly roles: readonly Role[];
  readonly parameters: Readonly<Record<Name, Parameter<unknown>>>;
  readonly paper: Paper;
  readonly format: 'text' | 'csv';
  draft(context: Context, typed: Typed): Promise<ReportContent>;
}

/** A report of several sections, or of notices and forms. */
export function defineDocument<Values, Data>(
  declared: DocumentDeclaration<Values, Data>,
): Report<keyof Values & string> {
  const { code, title, roles, parameters, record, paper = 'greenbar', format = 'text' } = declared;
  return {
    codes: typeof code === 'string' ? [code] : code,
    title,
    roles,
    parameters,
    paper,
    format,
    async draft(context, typed) {
      requireRole(context.actor, roles);
      const { values, summary, ignored } = await readParameters(context, parameters, typed, declared.unused);
      const data = await declared.query(context, values);
      return {
        subtitle: declared.subtitle?.(values, data) ?? summary,
        ignored,
        parts: declared.parts(data, values, context),
        fileName: declared.fileName?.(values, context, data),
        quals: [...new Set(declared.quals?.(data))],
        record: record && ((change) => record(change, data, values)),
      };
    },
  };
}

/** A report that is one table. docs/declarations.md has an example. */
export function defineReport<Values, Row>(
  declared: TableDeclaration<Values, Row>,
): Report<keyof Values & string> {
  const { query, qualOf, columns, breaks, totals, under, after } = declared;
  return defineDocument<Values, Rows<Row>>({
    ...declared,
    async query(context, values) {
      const rows = await query(context, values);
      return qualOf ? [...rows].filter((row) => worksInQual(context.actor, qualOf(row))) : rows;
    },
    parts: (rows) => [table(rows, { columns, breaks, totals, under, after })],
    quals: (rows) => (qualOf ? flatMapped(rows, (row) => [qualOf(row)]) : []),
  });
}
