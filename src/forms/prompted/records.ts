import { Refusal, refuse } from '#values/refusal';
import { fit } from '#values/text';
import { upperText } from '#values/value-type';
import { drawBox, WIDEST_WINDOW } from '../drawing/frame.ts';
import { type Choice, field } from '../field.ts';
import { carry } from '../panel/carrying.ts';
import type { Message, Page, Visit } from '../screen.ts';
import { askYesNo, pagedTo, PAGING_KEYS } from '../shapes/window.ts';
import type { AnyLine, LineAction } from './spec.ts';
import { COMMAND_LINE, Draft, hasUnsaved, lineAt, type Opened, type State } from './state.ts';

const NAMES_A_PAGE = 12;
const ANSWER = field('Choice', upperText(5), { skips: false });

function drawList(title: string, choices: readonly Choice[], first: number, options: string): Page['canvas'] {
  const shown = choices.slice(first, first + NAMES_A_PAGE);
  const { canvas, top, left } = drawBox(title, WIDEST_WINDOW, shown.length + 2);
  shown.forEach(({ value, label }, row) => {
    const number = String(first + row + 1).padStart(3);
    canvas.write(top + row, left, fit(`${number}  ${fit(label, 48)}  ${value}`, WIDEST_WINDOW));
  });
  const [row, question] = [top + shown.length + 1, `${options}:`];
  canvas.write(row, left, question);
  canvas.input({ row, column: left + question.length + 1, width: ANSWER.width }, 'answer', ANSWER, '');
  return canvas;
}

/** A numbered list in a window. Gives the one chosen, every one after `A`, or none after `E`. */
export async function chooseFromList(
  visit: Visit,
  title: string,
  choices: readonly Choice[],
  offersAll = false,
): Promise<{ chosen: string[]; all: boolean }> {
  const options = `A number, ENTER for the next page, ${offersAll ? 'A for all, ' : ''}E to exit`;
  let failure: Message | undefined;
  for (let first = 0; ;) {
    const canvas = drawList(title, choices, first, options);
    const last = Math.min(first + NAMES_A_PAGE, choices.length);
    const message = failure ?? { text: `Names ${first + 1} to ${last} of ${choices.length}` };
    const keys = { PF1: undefined, ...PAGING_KEYS };
    const { key } = await visit.exchange({ canvas, message, keys, window: true });
    const answer = canvas.inputs[0]?.text.toUpperCase() ?? '';
    failure = undefined;

    if (key === 'PF2' || answer === 'E') return { chosen: [], all: false };
    if (key !== 'Enter') first = pagedTo(key, first, NAMES_A_PAGE, choices.length);
    else if (answer === '') first = last % choices.length;
    else if (answer === 'A' && offersAll) return { chosen: choices.map(({ value }) => value), all: true };
    else {
      const choice = /^\d+$/.test(answer) ? choices[Number(answer) - 1] : undefined;
      if (choice) return { chosen: [choice.value], all: false };
      failure = { text: `Enter a number from 1 to ${choices.length}, or E to exit`, error: true };
    }
  }
}

export function requireOpened({ opened, spec }: State): Opened {
  return opened ?? refuse(`Enter a ${spec.keys.id.label} or a name first`, 'id');
}

/** False when the operator would rather keep what they typed. */
async function mayLeave(state: State): Promise<boolean> {
  if (!hasUnsaved(state)) return true;
  const lines = [`Your entries for ${state.spec.nameOf(state.opened?.subject)} are not saved.`];
  const discards = await askYesNo(state.visit, 'Not saved', lines, 'Discard them?');
  if (!discards) state.place = COMMAND_LINE;
  return discards;
}

/** Shows a record at its first line, and then waits at `place`. */
export async function openRecord(
  state: State,
  id: string,
  place: string,
  scope = state.scope,
): Promise<boolean> {
  const { visit, spec } = state;
  const subject = await spec.load(visit.context, id, scope);
  if (!(await mayLeave(state))) return false;
  const draft = new Draft(spec.lines(subject));
  state.opened = { id, subject, draft, number: draft.after(0) };
  [state.scope, state.place, state.finished] = [scope, place, undefined];
  carry(visit, spec.keys, { scope, id, name: '' });
  return true;
}

export async function openByName(state: State, name: string): Promise<void> {
  const { visit, spec } = state;
  const { choices, exact } = await visit.cancellable((context) => spec.find(context, name));
  const { chosen, all } = exact
    ? { chosen: [exact], all: false }
    : await chooseFromList(visit, `Names like ${name}`, choices, true);
  const [first, ...rest] = chosen;
  if (first === undefined) state.place = 'id';
  else if ((await openRecord(state, first, all ? COMMAND_LINE : 'n')) && all) state.selected = rest;
}

export async function openNextSelected(state: State): Promise<string | undefined> {
  const [next, ...rest] = state.selected ?? refuse('No names are selected. Search by name and answer A');
  if (next !== undefined) {
    if (await openRecord(state, next, COMMAND_LINE)) state.selected = rest;
    return undefined;
  }
  [state.selected, state.place] = [undefined, 'id'];
  return 'That was the last of the selected names';
}

function checkComplete({ spec }: State, { draft }: Opened): void {
  for (const { number, line } of draft.edits) {
    const [name, missing] =
      Object.entries(spec.prompts).find(
        ([, each]) => line && each.field.required && each.value(line) === null,
      ) ?? [];
    if (missing) throw new Refusal(`${missing.field.label} is required`, `${number}:${name}`);
  }
}

/** `U`: stores every line or none, and waits for the next record with this one still shown. */
export async function update(state: State): Promise<string> {
  const { visit, spec, scope } = state;
  const opened = requireOpened(state);
  checkComplete(state, opened);
  const said = await visit.change(async (change) => {
    opened.subject = await spec.load(change, opened.id, scope);
    const { clashes, moved } = opened.draft.rebase(spec.lines(opened.subject));
    opened.number = moved.get(opened.number) ?? opened.number;
    const [clash] = clashes;
    if (clash !== undefined)
      refuse(
        `Not saved: someone else changed ${spec.lineLabel} ${clash}. Check it and try again`,
        `${clash}:n`,
      );
    return spec.update(change, opened.subject, opened.draft.edits);
  });
  opened.subject = await spec.load(visit.context, opened.id, scope);
  opened.draft = new Draft(spec.lines(opened.subject));
  state.place = 'id';
  return said;
}

export async function act(state: State, action: LineAction<unknown, AnyLine>): Promise<string | undefined> {
  const { visit, spec, scope } = state;
  const opened = requireOpened(state);
  if (hasUnsaved(state)) refuse('Your entries are not saved yet. Update with . and U first');
  const said = await action.run(visit, lineAt(spec, opened));
  opened.subject = await spec.load(visit.context, opened.id, scope);
  opened.draft = new Draft(spec.lines(opened.subject));
  [state.place, state.finished] = ['n', undefined];
  return said;
}
