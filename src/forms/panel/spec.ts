import type { Context, Order, Slice } from '#domain/site/context';
import type { PfKey } from '#terminal/conversation';
import type { ShownIn } from '../drawing/picture.ts';
import type { Fields, Values } from '../field.ts';
import type { Identity, Visit } from '../screen.ts';
import type { Shown } from '../shown.ts';

/** What a handler ends with: the message to show, if any. */
export type HandlerMessage = string | undefined | Promise<string | undefined> | Promise<void>;

export interface Position<Subject, Row> {
  readonly subject: Subject;
  /** The row under the cursor. */
  readonly row: Row | undefined;
}

/** A PF key of the screen's own. The screen is loaded again after it. */
export type Action<Subject, Row, F> =
  | {
      readonly label: string;
      run(visit: Visit, at: Position<Subject, Row>): HandlerMessage;
      readonly keepsInput?: boolean;
    }
  | { readonly label: string; onRow(visit: Visit, row: Row): HandlerMessage; readonly keepsInput?: boolean }
  | {
      readonly label: string;
      submit(visit: Visit, values: Values<F>, subject: Subject): HandlerMessage;
      /** The rows that were typed on are saved first, as by ENTER. */
      readonly savesRows?: boolean;
      /** Whether ENTER submits these values too. Otherwise it asks for this key. */
      takesEnter?(values: Values<F>, subject: Subject): boolean;
    };

/** What forms and lists have in common: key fields choose a subject, which the picture shows. */
export interface PanelSpec<P, K, F, Subject, Row> extends Identity {
  readonly picture: P;
  readonly keys?: K;
  /** Inputs about the subject as a whole. */
  readonly fields?: F;
  /** Gives plain data: it is loaded again before a save, to see whether someone else changed it. `visit` is for starting a task. */
  load?(context: Context, keys: Values<K>, visit: Visit): Subject | Promise<Subject>;
  show?(subject: NoInfer<Subject>, context: Context): ShownIn<P, K & F>;
  /** What the fields start with. */
  values?(subject: NoInfer<Subject>): Partial<Values<F>>;
  /** Fields that show their value but cannot be changed for this subject. */
  fixed?(subject: NoInfer<Subject>, field: keyof F & string): boolean;
  /** For a request that stores no record, such as a report: what was typed stays, and leaving does not warn. */
  readonly keepsInput?: boolean;
  /** For a screen that shows work going on elsewhere: it is loaded again after a refusal too. */
  readonly live?: boolean;
  /** For a list whose `load` is slow: paging and `select` keep the subject, and only a bare ENTER loads it again. */
  readonly keepsSubject?: boolean;
  /** The message when there is no other. */
  readonly hint?: string | ((subject: NoInfer<Subject>) => string | undefined);
  readonly actions?: Partial<Record<PfKey, Action<NoInfer<Subject>, Row, NoInfer<F>>>>;
  /** For a list that shows everything until it is filtered: the cursor starts on the first key field. */
  readonly opensOn?: 'keys';
  /** After a save the cursor goes to the first key field, unless this says otherwise. */
  readonly afterSave?: 'inputs';
}

/** Typed as a method, so that columns shared between screens can be spread into a list before its row type is inferred. */
type Cell<Row> = { show(row: Row): Shown }['show'];

/** Heading, then a width or the name of an input, then what a row shows there, then the column's total. */
export type Column<Row, I = unknown> =
  | readonly [heading: string, width: number, show: Cell<Row>, total?: () => Shown]
  | readonly [heading: string, input: keyof I & string, showWhenFixed?: Cell<Row>, total?: () => Shown];

/** For lists too long to load whole. */
export type RowSource<Row> = (slice: Slice) => Promise<readonly Row[]>;

export interface ListSpec<I, Subject, Row> {
  rows(
    subject: Subject,
    context: Context,
    order?: Order,
  ): readonly Row[] | Promise<readonly Row[]> | RowSource<Row>;
  readonly columns:
    | readonly Column<NoInfer<Row>, NoInfer<I>>[]
    | ((subject: Subject) => readonly Column<NoInfer<Row>, NoInfer<I>>[]);
  /** Fills slots from the first row of the next page, if there is one. */
  showNext?(row: NoInfer<Row>): Readonly<Record<string, Shown>>;
  /** ENTER with the cursor on a row, and nothing typed. */
  select?(visit: Visit, row: NoInfer<Row>, subject: Subject): HandlerMessage;
  /** By heading: the columns on which PF6 sorts, each with the `by` that `rows` is then given. */
  readonly sorts?: Readonly<Record<string, string>>;
  /** How many columns stay while PF10 and PF11 move a wide list. One by default. */
  readonly fixedColumns?: number;
  /** The message when there are no rows. */
  readonly empty?: string;
}

export interface RowInputSpec<I, Subject, Row> {
  /** The inputs of each row. */
  readonly inputs: I;
  /** Tells a row from the others, so that what was typed stays with it when the list changes. */
  identify(row: Row): string | number;
  /** What a row's inputs start with. */
  rowValues?(row: Row): Partial<Values<I>>;
  /** Which inputs can be typed in. By default, every input of every row. */
  editable?(row: Row, input: keyof I & string, subject: Subject): boolean;
  /** A wide list opens on the first columns in which something can be typed. */
  readonly opensAtInputs?: boolean;
  /** Whether an entry list's blank lines have inputs for this subject. By default they do. */
  takesEntries?(subject: Subject): boolean;
  /** ENTER saves the `fields` along with the rows, also when no row was typed on. */
  readonly savesFields?: boolean;
}

/** A row on which something was typed, with the values of its inputs. */
export type Edit<I, Row> = Values<I> & { readonly row: Row; readonly rowId: string };

type Loose = Readonly<Record<string, unknown>>;

/** Every kind of form and list is turned into this one declaration, which the engine runs. */
export interface AnyPanel
  extends
    Omit<PanelSpec<string, Fields, Fields, unknown, unknown>, 'show'>,
    Partial<ListSpec<Fields, unknown, unknown>>,
    Partial<RowInputSpec<Fields, unknown, unknown>> {
  show?(subject: unknown, context: Context): Readonly<Record<string, Shown>>;
  lines?(subject: unknown): readonly Shown[];
  readonly blankRows?: boolean;
  saveFields?(visit: Visit, values: Loose, subject: unknown): HandlerMessage;
  saveRows?(
    visit: Visit,
    edits: readonly Edit<Fields, unknown>[],
    subject: unknown,
    values: Loose,
  ): HandlerMessage;
}
