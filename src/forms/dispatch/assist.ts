import type { Address } from '#terminal/display';
import type { Canvas, Input } from '../drawing/canvas.ts';
import type { Search } from '../field.ts';
import type { Visit } from '../screen.ts';
import { paragraphs, pick, tell } from '../shapes/window.ts';
import { explanationLines } from '../shown.ts';

async function fillFromSearch(visit: Visit, canvas: Canvas, input: Input, search: Search): Promise<void> {
  const carried = new Map(visit.carried);
  for (const { field, text } of canvas.inputs) if (field.carry && text !== '') carried.set(field.carry, text);
  const chosen = await pick(visit, search, (text) =>
    visit.cancellable((context) => search.find(context, text, carried, visit)),
  );
  if (!chosen) return;
  input.text = chosen.value;
  const rowPrefix = input.id.slice(0, input.id.lastIndexOf(':') + 1);
  for (const [name, text] of Object.entries(chosen.also ?? {})) {
    const neighbour = canvas.inputNamed(rowPrefix + name);
    if (neighbour) neighbour.text = text;
  }
}

export function showHelp(visit: Visit): Promise<void> {
  return tell(visit, `Help: ${visit.screen.title}`, paragraphs(visit.screen.help));
}

/** PF1: a search list on a field that has one, the reason for a figure, and otherwise help. */
export async function assist(visit: Visit, canvas: Canvas, cursor: Address): Promise<void> {
  const input = canvas.inputAt(cursor);
  const why = canvas.whyAt(cursor);
  if (input?.field.search) await fillFromSearch(visit, canvas, input, input.field.search);
  else if (why)
    await tell(visit, 'Why', explanationLines(await visit.cancellable(async (context) => why(context))));
  else if (input?.field.help) await tell(visit, input.field.label, paragraphs(input.field.help));
  else await showHelp(visit);
}
