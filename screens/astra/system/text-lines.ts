import { type Field, field, optional } from '#forms/kit';
import { refuse } from '#values/refusal';
import { text } from '#values/value-type';

type Lines<Name extends string> = Readonly<Record<Name, string | null>>;

export interface TextLines<Name extends string> {
  readonly fields: Readonly<Record<Name, Field<string | null>>>;
  split(whole: string): Lines<Name>;
  /** Gives `stored` itself when the lines are as they were shown. */
  join(typed: Lines<Name>, stored: string): string;
}

/** One long text typed over several fields. A line that is full runs on into the next without a space. */
export function textLines<const Name extends string>(
  label: string,
  width: number,
  names: readonly Name[],
): TextLines<Name> {
  const byName = <T>(valueAt: (index: number) => T): Record<Name, T> =>
    Object.fromEntries(names.map((name, index) => [name, valueAt(index)])) as Record<Name, T>;

  return {
    fields: byName(() => optional(field(label, text(width)))),
    split(whole) {
      const lines = breakUp(whole, width);
      return byName((index) => lines[index] || null);
    },
    join(typed, stored) {
      const shown = breakUp(stored, width);
      const lines = names.map((name) => typed[name] ?? '');
      if (lines.every((line, index) => line === (shown[index] ?? '').trim())) return stored;
      if (shown.length > names.length)
        refuse(`${label}: Too long for this screen. Use the greenbar command`, names[0]);
      return lines
        .map((line) => (line === '' || line.length === width ? line : `${line} `))
        .join('')
        .trim();
    },
  };
}

/** Fills a line to its end only in the middle of a word that no line could hold. */
function breakUp(whole: string, width: number): string[] {
  if (whole.length <= width) return [whole];
  const space = whole.lastIndexOf(' ', width - 1);
  if (space > 0) return [whole.slice(0, space), ...breakUp(whole.slice(space + 1), width)];
  return [whole.slice(0, width), ...breakUp(whole.slice(width), width)];
}
