import type { Context } from '#domain/site/context';
import type { Attention } from '#terminal/conversation';
import { cleanText } from '#values/text';
import type { Canvas, Input } from '../drawing/canvas.ts';

/** A row that is full runs on into the next; one that stops short ends with a space. */
function typedText({ starts, width, text }: Input, fields: Attention['fields']): string {
  const rows = starts.map((at, row) => (fields.get(at) ?? text.slice(row * width)).slice(0, width).trimEnd());
  return cleanText(rows.map((row) => (row === '' || row.length === width ? row : `${row} `)).join(''));
}

/** Puts what the terminal sent into the page's inputs. Text for any other address, or past a field's end, is dropped. */
export function takeTyping({ inputs }: Canvas, { fields, cursor }: Attention): void {
  if (fields.size === 0) return;
  const before = inputs.map((input) => input.text);
  for (const input of inputs) {
    if (input.starts.some((at) => fields.has(at))) input.text = typedText(input, fields);
  }

  const overrun = new Set<Input>();
  inputs.forEach((input, index) => {
    const nextIndex = (index + 1) % inputs.length;
    const next = inputs[nextIndex];
    if (!next || !fields.has(input.at) || !fields.has(next.at) || input.text.length < input.width) return;
    const whole = input.field.runsOn?.exec(input.text + next.text)?.[0];
    if (whole === undefined) return;
    const spilled = whole.length - input.width;
    input.text = whole;
    next.text = (before[nextIndex] ?? '').slice(0, spilled) + next.text.slice(spilled);
    overrun.add(next);
  });

  const sent = inputs.map((input, index) => {
    const drawn = before[index] ?? '';
    return { input, before: drawn, now: (fields.get(input.at) ?? drawn).slice(0, input.width) };
  });
  for (const [index, each] of sent.entries()) {
    if (each.input.field.endsEarly && !overrun.has(each.input))
      moveOverflowToNextFields(each, sent.slice(index + 1), cursor);
    moveSkippedCharacter(each, sent[index + 1]);
  }
}

/** Replaces what must not be shown again, before any screen is drawn with it. */
export async function concealTyping({ inputs }: Canvas, context: Context): Promise<void> {
  for (const input of inputs) {
    if (input.field.conceal && input.text !== input.stored)
      input.text = await input.field.conceal(context, input.text);
  }
}

/** For when the database cannot say what to put in its place. */
export function forgetConcealed({ inputs }: Canvas): void {
  for (const input of inputs) if (input.field.conceal && /^[\d -]{7,}$/.test(input.text)) input.text = '';
}

// Year/Term has six cells, for `2026 2`, but on the mainframe it had five. Someone who types `20262` and goes straight
// on puts the next field's first character in the sixth cell, and every later one a cell too early. A 3270 reports
// only what the fields hold and where the cursor is, so the end of that run of typing is worked out from those.

/** An input as it was drawn, and as the terminal sent it back. */
interface Sent {
  readonly input: Input;
  readonly before: string;
  readonly now: string;
}

/** The run of typing may have stopped in input `index`, after `length` of its cells. */
interface Stop {
  readonly index: number;
  readonly length: number;
}

/** A run crosses full fields that skip. What follows it in its last field is as it was drawn, or erased. */
function possibleStops(following: readonly Sent[]): Stop[] {
  const stops: Stop[] = [];
  for (const [index, { input, before, now }] of following.entries()) {
    if (input.starts.length > 1 || input.field.hidden) break;
    for (let length = 0; length < input.width && length <= now.length; length++) {
      const rest = now.slice(length).trimEnd();
      if (rest === '' || rest === before.slice(length)) stops.push({ index, length });
    }
    if (now.length < input.width || input.field.skips === false) break;
  }
  return stops;
}

/** The texts of the following inputs with the run moved a cell on. */
function reading(spilled: string, following: readonly Sent[], { index, length }: Stop): string[] {
  let pushed = spilled;
  return following.map(({ now }, at) => {
    if (at > index) return now;
    const typed = at < index ? now.length - 1 : length;
    const text = pushed + now.slice(0, typed) + now.slice(typed + 1);
    pushed = now.slice(-1);
    return text;
  });
}

/** TAB after a field that the run filled passes a field on the mainframe, and none here. */
function isDoubtful(spilled: string, following: readonly Sent[], { index, length }: Stop): boolean {
  const [last, ...later] = following.slice(index);
  if (!last) return true;
  const filled = length === last.input.width - 1 && last.input.field.skips !== false;
  // `202612` is more likely a mistaken term than a term and a new first digit for the next field.
  const strayDigit = index === 0 && length === 0 && /\d/.test(spilled) && last.now.trim().length > 1;
  return strayDigit || (filled && later.some(({ before, now }) => now.trimEnd() !== before));
}

/** The stops that the cursor allows. If it is where a run would have just filled a field, that is the only one. */
function stopsUpTo(cursor: Attention['cursor'], following: readonly Sent[]): Stop[] {
  const stops = possibleStops(following);
  const index = following.findIndex(({ input }) => cursor >= input.at && cursor < input.at + input.width);
  const { input } = following[index] ?? {};
  if (!input) return stops;
  const length = cursor - input.at;
  const atCursor = stops.filter((stop) => stop.index === index && stop.length === length);
  if (atCursor.length > 0 && length === input.width - 1) return atCursor;
  return [...stops.filter((stop) => stop.index < index), ...atCursor];
}

/** A field that `endsEarly` does not skip, so a TAB meant to pass over the next one stops there instead. */
function moveSkippedCharacter({ input, before, now }: Sent, next: Sent | undefined): void {
  if (!next || now === before || !input.field.startsNext?.test(now) || next.before !== '') return;
  const moved = input.text !== now || next.input.text !== next.now.trimEnd();
  if (moved || next.input.text.length === next.input.width) return;
  next.input.text = now + next.input.text;
  input.text = '';
}

/**
 * Gives the last character of a field that `endsEarly` to the inputs that follow it. Unless there is exactly one way
 * to read what was typed, nothing moves, and the field refuses its text.
 */
function moveOverflowToNextFields(
  first: Sent,
  following: readonly Sent[],
  cursor: Attention['cursor'],
): void {
  const { input, before, now } = first;
  const spilled = now.slice(input.width - 1).trim();
  if (!spilled || !input.field.endsEarly?.test(now.slice(0, -1))) return;
  // The last character may be left over from the field's old text, and not typed.
  if (spilled === before.slice(input.width - 1)) return;

  const stops = stopsUpTo(cursor, following);
  if (stops.some((stop) => isDoubtful(spilled, following, stop))) return;
  const [texts, ...others] = stops.map((stop) => reading(spilled, following, stop).map(cleanText));
  if (!texts || others.some((other) => other.join('\n') !== texts.join('\n'))) return;

  input.text = now.slice(0, -1);
  for (const [index, { input: next }] of following.slice(0, (stops[0]?.index ?? 0) + 1).entries())
    next.text = texts[index] ?? '';
}
