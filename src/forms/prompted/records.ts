import { Refusal, refuse } from '#values/refusal';
import { carry } from '../panel/carrying.ts';
import { askYesNo } from '../shapes/window.ts';
import { Draft } from './draft.ts';
import { chooseFromList } from './name-list.ts';
import { COMMAND_LINE, hasUnsaved, type Opened, type State } from './state.ts';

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
  const { choices, exact } = await spec.find(visit.context, name);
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
    for (const number of clashes) {
      refuse(
        `Not saved: someone else changed ${spec.lineLabel} ${number}. Check it and try again`,
        `${number}:n`,
      );
    }
    return spec.update(change, opened.subject, opened.draft.edits);
  });
  opened.subject = await spec.load(visit.context, opened.id, scope);
  opened.draft = new Draft(spec.lines(opened.subject));
  state.place = 'id';
  return said;
}
