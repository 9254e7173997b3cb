import type { Change, Context, Outcome } from '#domain/site/context';
import type { Term } from '#values/term';
import type { Columns, Row } from './columns.ts';

export interface ExportOptions {
  readonly run?: number;
  readonly term?: Term;
  readonly year?: number;
  readonly quarter?: number;
}

export interface Export<C extends Columns = Columns, R = Row<C>> {
  readonly name: string;
  /** One line for `--list` and the manual. */
  readonly about: string;
  readonly columns: C;
  /** The options that `rows` heeds. Any other is refused. */
  readonly options?: readonly (keyof ExportOptions)[];
  /** A kind with more rows than memory holds gives them one at a time. */
  rows(context: Context, options: ExportOptions): Promise<readonly R[]> | AsyncIterable<R>;
  /** What whoever uses the rows should know of them. */
  warnings?(context: Context, options: ExportOptions): Promise<readonly string[]>;
}

/** What a row says of something that other rows share. */
export interface Claim {
  /** Completes "Line 2 gives another ...". */
  readonly subject: string;
  /** Never shown. */
  readonly value: string;
  readonly field: string;
}

/** Passes a warning to whoever brought the file. */
export type Remark = (text: string) => void;

interface Importable<C extends Columns, R> extends Export<C, R> {
  /** Kinds whose records this one refers to, and which are therefore loaded first. */
  readonly after?: readonly string[];
  /** No two rows of a file may agree in all of these. */
  readonly key: readonly (keyof C & string)[];
  /** Names the row's record, where unlike keys can mean the same one: a campus's letter and its number. */
  recordOf?(context: Context, row: R): Promise<string | number> | string;
  /** No two rows of a file may differ on one subject. */
  claims?(context: Context, row: R): Promise<readonly Claim[]> | readonly Claim[];
  /** A refused row is tried again after the others, one of which may make room for it. */
  readonly retried?: boolean;
  /** No row bears on another, so a dry run tries each batch in a short transaction of its own. It asks for no `warning`. */
  readonly independent?: boolean;
  /** Stores in place of the usual for `NIGHTLY-FEED`, where a row that needs a person should not hold up the file. */
  storeUnattended?(change: Change, rows: readonly R[], remark: Remark): Promise<readonly Outcome[]>;
  /** Is handed the storing of the whole file, so that it can keep in memory what every row reads and none changes. */
  around?<T>(change: Change, store: () => Promise<T>): Promise<T>;
  /** Asked once rows have been added, for what breaks no rule but is probably not meant. */
  warning?(context: Context): Promise<string | undefined>;
  /** Asked after every file, for a kind whose rows may wait for approval and so count as unchanged. */
  held?(context: Context): Promise<string | undefined>;
}

interface StoresOne<R> {
  /** A Refusal's `field` names the column at fault. */
  store(change: Change, row: R): Promise<Outcome>;
}

interface StoresMany<R> {
  /**
   * For large files: takes some hundreds of rows and gives an outcome for each. After a Refusal it is given
   * the same rows in smaller batches, to find those at fault, so it checks every row before it writes any.
   */
  storeMany(change: Change, rows: readonly R[], remark: Remark): Promise<readonly Outcome[]>;
}

/** A row as the engine sees it, whatever its kind. */
export type AnyRow = Readonly<Record<string, unknown>>;
export type AnyExport = Export<Columns, AnyRow>;
export type Kind = Importable<Columns, AnyRow> & StoresMany<AnyRow> & { readonly oneByOne: boolean };

/** Enough of a kind to read its file. */
export type TableKind = Pick<Kind, 'name' | 'columns' | 'key'>;

/** A kind of file that is imported and exported: one of the list that a file under `kinds/` exports by default. */
export function defineKind<const C extends Columns>(
  declared: Importable<C, Row<C>> & (StoresOne<Row<C>> | StoresMany<Row<C>>),
): Kind {
  if ('storeMany' in declared) return { ...declared, oneByOne: false };
  return {
    ...declared,
    oneByOne: true,
    async storeMany(change, rows) {
      const outcomes: Outcome[] = [];
      for (const row of rows) outcomes.push(await declared.store(change, row as Row<C>));
      return outcomes;
    },
  };
}

/** A result that is only exported. */
export function defineExport<const C extends Columns>(declared: Export<C>): AnyExport {
  return declared;
}
