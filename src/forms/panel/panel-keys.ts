import { spoolListing } from '#spool/listing';
import { PAGE_WIDTH } from '#spool/pages';
import { type PfKey, SIZE_KEY } from '#terminal/conversation';
import { refuse } from '#values/refusal';
import { mapInTurns } from '#values/turns';
import { BODY_TOP, type Canvas } from '../drawing/canvas.ts';
import { headingLines, lineOf, type TableColumn, tableWidth, uncutLinesOf } from '../drawing/table.ts';
import type { Fields } from '../field.ts';
import type { KeyUse, Reply, Visit } from '../screen.ts';
import { PAGING_KEYS } from '../shapes/window.ts';
import { figureOf } from '../shown.ts';
import { columnsOf, type ListArea, sourceOf } from './list-area.ts';
import { confirmTypedShort, type Loaded, type PanelState } from './panel-state.ts';
import type { Action, AnyPanel, HandlerMessage } from './spec.ts';

/** A printed list is held in memory, unlike a report. */
const MOST_ROWS = 10_000;

/** A column this wide holds text, and can give up room to the others. */
const NARROWEST_TEXT = 30;

/** Widens each column to its longest word and narrows the widest to make room, if the table then fits the paper. */
async function onPaper<Row>(
  columns: readonly TableColumn<Row>[],
  rows: readonly Row[],
): Promise<readonly TableColumn<Row>[]> {
  const roomy = columns.map((column) => ({ ...column }));
  await mapInTurns(rows, (row) => {
    for (const column of roomy)
      for (const { length } of figureOf(column.show?.(row)).text.split(' '))
        column.width = Math.max(column.width, Math.min(length, NARROWEST_TEXT));
  });
  const excess = Math.max(0, tableWidth(roomy) - PAGE_WIDTH);
  const [widest] = roomy.toSorted((first, second) => second.width - first.width);
  if (!widest || (excess > 0 && widest.width - excess < NARROWEST_TEXT)) return columns;
  return roomy.map((column) => (column === widest ? { ...column, width: column.width - excess } : column));
}

/** PF9: every row and column of the list, under the rest of the screen as it stands. */
async function printList(panel: Panel, list: ListArea, canvas: Canvas, subject: unknown): Promise<string> {
  const {
    visit,
    spec,
    state: { picture },
  } = panel;
  const rows = await visit.cancellable(async (context) =>
    (await sourceOf(spec, subject, context, list.order)).source({ offset: 0, limit: MOST_ROWS + 1 }),
  );
  if (rows.length > MOST_ROWS)
    refuse(`The list has more than ${MOST_ROWS} lines. Narrow it, or print a report`);

  const columns = await onPaper(columnsOf(spec, subject), rows);
  const lines = await mapInTurns(rows, (row) =>
    uncutLinesOf(
      columns,
      ({ show, input = '' }) => show?.(row) ?? list.storedText({ row, rowId: '' }, input),
    ).join('\n'),
  );
  if (rows.length > 0 && columns.some((column) => column.total))
    lines.push(lineOf(columns, ({ total }) => total?.()));

  const around = canvas.rows().slice(BODY_TOP, BODY_TOP + picture.lines.length);
  around.splice(picture.stretch.row, picture.stretch.height);
  const headings = [
    ...around.map((line) => line.slice(1).trimEnd()).filter(Boolean),
    '',
    ...headingLines(columns, rows[0]),
  ];
  const { code, title, heading = title } = visit.screen;
  return `Printed to the spool as number ${await spoolListing(visit.site, visit.context.actor, { code, title: heading, headings, lines })}`;
}

export interface Panel {
  readonly visit: Visit;
  readonly spec: AnyPanel;
  readonly state: PanelState;
}

export interface Result {
  readonly said?: string | undefined;
  /** Where the cursor goes; by default to the first input that is not a key field. */
  readonly cursor?: 'keys' | 'stays' | 'same input' | undefined;
}

const PRINT_KEY = { PF9: { label: 'print', keepsInput: true } };
const SIDEWAYS_KEYS = {
  PF10: { label: 'left', keepsInput: true },
  PF11: { label: 'right', keepsInput: true },
};

/** A key that has no page to turn to discards nothing, so it must not warn that it will. */
const pagingKeys = (list: ListArea): Record<keyof typeof PAGING_KEYS, KeyUse> => ({
  PF7: { ...PAGING_KEYS.PF7, keepsInput: list.isOnFirstPage },
  PF8: { ...PAGING_KEYS.PF8, keepsInput: list.isOnLastPage },
});

export function keysOf({ spec, state }: Panel): Partial<Record<PfKey, KeyUse>> {
  const actions = Object.entries(spec.actions ?? {}).map(([key, action]): [string, KeyUse] => [
    key,
    { label: action.label, keepsInput: 'submit' in action || action.keepsInput },
  ]);
  return {
    ...(state.list && { ...pagingKeys(state.list), ...PRINT_KEY }),
    ...(spec.sorts && { PF6: { label: 'sort' } }),
    ...(state.list?.isWide && SIDEWAYS_KEYS),
    ...Object.fromEntries(actions),
  };
}

async function wordsOf(said: HandlerMessage): Promise<string | undefined> {
  return (await said) ?? undefined;
}

/** Entries belong to the subject on the screen, never to one that the operator has not seen yet. */
function refuseIfKeysChanged({ state }: Panel): void {
  if (!state.keysChanged) return;
  state.restoreKeys();
  refuse('Not saved yet: the entries are for the record shown. Save, then change the keys');
}

async function afterSave({ spec, state }: Panel, saving: HandlerMessage): Promise<Result> {
  const said = await wordsOf(saving);
  if (!spec.keepsInput) state.discardEntries();
  await (state.keysChanged ? state.loadKeys() : state.reload());
  return { said, cursor: spec.afterSave === 'inputs' ? undefined : 'keys' };
}

type Submitting = Extract<Action<unknown, unknown, Fields>, { submit: unknown }>;

async function submit(panel: Panel, action: Submitting, loaded: Loaded): Promise<Result> {
  const { spec, state } = panel;
  refuseIfKeysChanged(panel);
  const edits = action.savesRows ? state.edits() : [];
  if (edits.length > 0) await spec.saveRows?.(state.guarded(loaded), edits, loaded.subject, {});
  // Rows that were just saved differ from what was shown, and are no change by someone else.
  const saving = action.submit(
    edits.length > 0 ? panel.visit : state.guarded(loaded),
    state.fieldValues(),
    loaded.subject,
  );
  const { said } = await afterSave(panel, saving);
  return { said, cursor: 'same input' };
}

async function enter(panel: Panel, { cursor }: Reply, { inputs }: Canvas): Promise<Result> {
  const { visit, spec, state } = panel;
  const { loaded } = state;
  const edits = state.edits();
  const withFields = spec.savesFields && state.fieldsChanged;
  if (loaded && spec.saveRows && (edits.length > 0 || withFields)) {
    if (withFields || edits.some((edit) => edit.row === undefined)) refuseIfKeysChanged(panel);
    const values = spec.savesFields ? state.fieldValues() : {};
    await confirmTypedShort(visit, inputs, cursor);
    const guarded = state.guarded(loaded, withFields ? undefined : edits);
    return afterSave(panel, spec.saveRows(guarded, edits, loaded.subject, values));
  }
  if (!loaded || (state.keysChanged && !(spec.saveFields && state.unsaved))) {
    await visit.cancellable((context) => state.loadKeys(context));
    return {};
  }
  if (spec.saveFields) {
    refuseIfKeysChanged(panel);
    const values = state.fieldValues();
    await confirmTypedShort(visit, inputs, cursor);
    return afterSave(panel, spec.saveFields(state.guarded(loaded), values, loaded.subject));
  }
  const [submitKey, action] = Object.entries(spec.actions ?? {}).find(([, each]) => 'submit' in each) ?? [];
  if (action && 'submit' in action && state.fieldsChanged) {
    const values = state.fieldValues();
    if (action.takesEnter?.(values, loaded.subject)) return submit(panel, action, loaded);
    return { said: `Press ${submitKey} to confirm`, cursor: 'stays' };
  }
  const row = state.list?.rowAt(cursor);
  const said = row === undefined ? undefined : await wordsOf(spec.select?.(visit, row, loaded.subject));
  await (row === undefined ? visit.cancellable((context) => state.reload(context)) : state.browse());
  return { said, cursor: spec.select && row !== undefined ? 'stays' : undefined };
}

/** Does what a key means on a form or list. */
export async function answer(panel: Panel, reply: Reply, canvas: Canvas): Promise<Result> {
  const { spec, state } = panel;
  const { key, cursor } = reply;
  if (key === SIZE_KEY) {
    if (state.unsaved) state.discardEntries();
    return {};
  }
  if (key === 'Enter') state.takeStrayKeys(canvas);
  if (state.unsaved) state.list?.settle();
  if (key === 'Enter') return enter(panel, reply, canvas);
  const { loaded, list } = state;
  if (!loaded) refuse('Fill in the key fields and press ENTER first', state.missingKey);
  const { subject } = loaded;

  const action = spec.actions?.[key as PfKey];
  if (action && 'submit' in action) return submit(panel, action, loaded);
  if (action) {
    const [guarded, row] = [state.guarded(loaded), list?.rowAt(cursor)];
    const said = await wordsOf(
      'onRow' in action
        ? action.onRow(guarded, row ?? refuse(`Put the cursor on a line, then press ${key}`))
        : action.run(guarded, { subject, row }),
    );
    if (action.keepsInput) return { said, cursor: 'stays' };
    state.discardEntries();
    await state.reload();
    return { said };
  }
  if (list && key === 'PF9') return { said: await printList(panel, list, canvas, subject), cursor: 'stays' };
  if (key === 'PF10' || key === 'PF11') return { said: list?.shift(key) };
  const said = key === 'PF6' ? list?.sort(cursor) : undefined;
  if (!said) list?.page(key);
  state.discardEntries();
  await panel.visit.cancellable((context) => state.browse(context));
  return said ? { said, cursor: 'stays' } : {};
}
