import type { Context } from '#domain/site/context';
import { attempted, placing, refusalOf, refuse } from '#values/refusal';
import { oneOf, type ValueType } from '#values/value-type';
import type { TaskStarter } from './task-starter.ts';

export interface Choice {
  /** What choosing it types into the field. */
  readonly value: string;
  readonly label: string;
  /** Text for the fields beside it, by their names: a class's campus comes with its reference. */
  readonly also?: Readonly<Record<string, string>>;
}

/** The list that PF1 opens on a field. `carried` has the key fields as they stand, such as the term. */
export interface Search {
  readonly title: string;
  /** Labels the search text. A list short enough to need none leaves it out. */
  readonly prompt?: string;
  find(
    context: Context,
    text: string,
    carried: ReadonlyMap<string, string>,
    visit: TaskStarter,
  ): Promise<readonly Choice[]>;
}

interface Traits {
  readonly width: number;
  readonly hidden?: boolean;
  /** For a first key field: a pattern that recognises the next record's key when it is typed into the entry fields. */
  readonly knownBy?: RegExp;
  /** False where operators press TAB after filling the field. */
  readonly skips?: boolean;
  /** Fields with the same `carry` hand their value on from screen to screen. */
  readonly carry?: string;
  /** What the field holds when nothing was carried. */
  readonly initial?: (context: Context, visit: TaskStarter) => Promise<string> | string;
  readonly search?: Search;
  /** Shown by PF1 on a field that has no search list. */
  readonly help?: string;
  /** A spelling longer than the field. Its end lands in the next field, and is taken back from there. */
  readonly runsOn?: RegExp;
  /** A spelling one cell shorter than the field. What is typed straight after it belongs to the next field. */
  readonly endsEarly?: RegExp;
  /** For a one-cell field that operators mean to TAB over: a character that can only be the next field's first. */
  readonly startsNext?: RegExp;
  /** For a number that is replaced by typing over it: asks before saving one that may end in the old one's digits. */
  readonly asksIfTypedShort?: boolean;
  /** Gives the text to keep in place of what was typed, such as an employee's id for their SSN. */
  readonly conceal?: (context: Context, typed: string) => Promise<string>;
}

export interface Field<T> extends Traits {
  readonly label: string;
  readonly required: boolean;
  parse(text: string): T;
  format(value: T): string;
}

export type Fields = Readonly<Record<string, Field<unknown>>>;
export type Values<F> = { readonly [Name in keyof F]: F[Name] extends Field<infer T> ? T : never };

/** A field that must be filled in. */
export function field<T>(label: string, type: ValueType<T>, traits: Partial<Traits> = {}): Field<T> {
  return {
    label,
    width: type.width,
    required: true,
    parse(text) {
      if (text === '') refuse(`${label} is required`);
      const [early, last] = [text.slice(0, -1), text.slice(-1)];
      if (traits.endsEarly?.test(early))
        refuse(`${label}: Erase the ${last} after ${early}, and check the fields that follow`);
      return placing(label, () => type.parse(text));
    },
    format: (value) => type.format(value),
    ...traits,
  };
}

/** Left blank, it gives null. */
export function optional<T>(base: Field<T>): Field<T | null> {
  return {
    ...base,
    required: false,
    parse: (text) => (text === '' ? null : base.parse(text)),
    format: (value) => (value === null ? '' : base.format(value)),
  };
}

export function tabAfter<T>(base: Field<T>): Field<T> {
  return { ...base, skips: false };
}

/** One letter beside a row or a question, such as `D` to delete. */
export function letter<const Letter extends string>(label: string, ...letters: Letter[]): Field<Letter> {
  return field(label, oneOf(...letters));
}

/** A box ticked with `X`. */
export function tick(label: string): Field<boolean> {
  return {
    label,
    width: 1,
    required: false,
    parse: (text) =>
      /^[XY]$/i.test(text) || (/^N?$/i.test(text) ? false : refuse(`${label}: Enter X, or leave it blank`)),
    format: (value) => (value ? 'X' : ''),
  };
}

/** A search over a short, fixed list of codes and their meanings. */
export function choices(title: string, meanings: Readonly<Record<string, string>>): Search {
  const all = Object.entries(meanings).map(([value, label]) => ({ value, label }));
  return { title, find: () => Promise.resolve(all) };
}

export function accepts(each: Field<unknown>, text: string): boolean {
  // An optional field reads a blank as null, so its value is wrapped to tell that from a refusal.
  return attempted(() => [each.parse(text)]) !== null;
}

/** Reads every field. A refusal names the first one at fault, after `idPrefix`. */
export function parseFields(
  fields: Fields,
  textOf: (name: string) => string,
  idPrefix = '',
): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  for (const [name, each] of Object.entries(fields)) {
    try {
      values[name] = each.parse(textOf(name));
    } catch (error) {
      refuse(refusalOf(error).message, idPrefix + name);
    }
  }
  return values;
}
