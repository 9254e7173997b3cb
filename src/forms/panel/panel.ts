import type { Address } from '#terminal/display';
import { Cancelled } from '../dispatch/cancelling.ts';
import { type Canvas, type Input, WIDTH } from '../drawing/canvas.ts';
import { parsePicture, type Picture, pictureProblems } from '../drawing/picture.ts';
import { headingLines, sideways, tableWidth } from '../drawing/table.ts';
import { identityOf, type Message, type Screen, type Visit } from '../screen.ts';
import { columnsOf } from './list-area.ts';
import { answer, keysOf, type Panel, type Result } from './panel-keys.ts';
import { ChangedMeanwhile, PanelState } from './panel-state.ts';
import type { AnyPanel } from './spec.ts';

const FEWEST_LIST_LINES = 3;

function hintOf({ spec, state }: Panel): Message | undefined {
  if (!state.loaded) {
    const field = state.missingKey;
    const key = spec.keys?.[field ?? ''];
    return key && { text: `Enter ${key.label}${key.search ? ', or press PF1 on it to search' : ''}`, field };
  }
  const empty = state.list?.isEmpty ? spec.empty : undefined;
  const text = empty ?? (typeof spec.hint === 'function' ? spec.hint(state.loaded.subject) : spec.hint);
  return text === undefined ? undefined : { text };
}

/** `field` is an input's id, a row's id with the name of something that it has no input for, or a bare name. */
function inputAtFault({ inputs }: Canvas, field: string): Input | undefined {
  const typedIn = inputs.filter((input) => input.text !== input.stored);
  const rowPrefix = field.slice(0, field.lastIndexOf(':') + 1);
  return (
    inputs.find(({ id }) => id === field) ??
    (rowPrefix
      ? [...typedIn, ...inputs].find(({ id }) => id.startsWith(rowPrefix))
      : typedIn.find(({ id }) => id.endsWith(`:${field}`)))
  );
}

function cursorFor(
  { spec }: Panel,
  canvas: Canvas,
  message: Message | undefined,
  wish: Result['cursor'],
  last?: Address,
): Address | undefined {
  const atFault = message?.field === undefined ? undefined : inputAtFault(canvas, message.field);
  if (atFault) return atFault.at;
  if (wish === 'stays') return last;
  // A full field that does not skip leaves the cursor on a protected cell, past the attribute that ends it.
  if (wish === 'same input')
    return canvas.inputs.find(({ at, width }) => last === at + width + 1)?.at ?? last;
  const isKey = ({ id }: Input): boolean => id in (spec.keys ?? {});
  if (message?.error) return canvas.inputs.find((input) => input.text !== input.stored)?.at ?? last;
  return canvas.inputs.find((input) => isKey(input) === (wish === 'keys'))?.at;
}

async function run(visit: Visit, spec: AnyPanel, picture: Picture): Promise<void> {
  const state = new PanelState(visit, spec, picture);
  const panel: Panel = { visit, spec, state };
  let result: Result = {};
  let failure: Message | undefined;
  let lastCursor: Address | undefined;

  async function attempt(work: () => Promise<Result>): Promise<void> {
    [result, failure] = [{}, undefined];
    try {
      result = await work();
    } catch (error) {
      failure = visit.explain(error);
      state.forgetSecrets();
      if (error instanceof Cancelled) return;
      if (spec.live || error instanceof ChangedMeanwhile)
        await state.reload().catch((again: unknown) => (failure = visit.explain(again)));
    }
  }

  await state.resize();
  await state.start();
  if (!state.missingKey)
    await attempt(() =>
      visit.cancellable((context) => state.loadKeys(context)).then(() => ({ cursor: spec.opensOn })),
    );
  for (;;) {
    if (await state.resize().catch((error: unknown) => (failure = visit.explain(error))))
      lastCursor = undefined;
    const canvas = state.draw();
    const message = failure ?? (result.said ? { text: result.said } : hintOf(panel));
    const cursor = cursorFor(panel, canvas, message, result.cursor, lastCursor);
    const unsaved = (): boolean => (state.take(canvas), state.unsaved);
    const resizes = state.list !== undefined;
    const reply = await visit.exchange({ canvas, keys: keysOf(panel), message, cursor, unsaved, resizes });
    if (reply.key === 'PF2') return;
    state.take(canvas);
    lastCursor = reply.cursor;
    await attempt(() => answer(panel, reply, canvas));
  }
}

function listProblems(spec: AnyPanel, { stretch }: Picture): string[] {
  if (!spec.columns || typeof spec.columns === 'function') return [];
  const columns = columnsOf(spec, undefined);
  const cramped = columns.filter(({ heading, width }) =>
    heading.split('\n').some((line) => line.length > width),
  );
  const tooWide = sideways(columns, spec.fixedColumns ?? 1).some((view) => tableWidth(view) > WIDTH);
  const tooShort = stretch.height - headingLines(columns, undefined).length - 1 < FEWEST_LIST_LINES;
  return [
    ...cramped.map(({ heading }) => `the heading "${heading}" is wider than its column`),
    ...(tooWide ? ['a column leaves the frame'] : []),
    ...(tooShort ? ['the picture leaves no room for the list'] : []),
  ];
}

export function panelScreen(spec: AnyPanel): Screen {
  const { keys } = spec;
  const picture = parsePicture(spec.picture);
  return {
    ...identityOf(spec),
    keys,
    problems: () => [
      ...pictureProblems(picture, { ...keys, ...spec.fields }),
      ...listProblems(spec, picture),
    ],
    run: (visit) => run(visit, spec, picture),
  };
}
