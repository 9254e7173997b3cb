import { accepts, type Field, type Fields } from '../field.ts';
import type { Visit } from '../screen.ts';

/** A value is not carried into a field that would refuse it, such as a report's campus into a qual field. */
function carriedTo(visit: Visit, field: Field<unknown>): string | undefined {
  const text = field.carry === undefined ? undefined : visit.carried.get(field.carry);
  return !text || accepts(field, text) ? text : undefined;
}

/** What each field holds before anything is typed: its value, else what was carried, else its initial text. */
export async function startingTexts(
  visit: Visit,
  fields: Fields,
  values: Readonly<Record<string, unknown>> = {},
): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  for (const [name, field] of Object.entries(fields)) {
    const value = values[name];
    if (value !== undefined) texts.set(name, value === null ? '' : field.format(value));
    else texts.set(name, carriedTo(visit, field) ?? (await field.initial?.(visit.context, visit)) ?? '');
  }
  return texts;
}

/** Hands the values on to later screens. A field left blank stops carrying its old value. */
export function carry(visit: Visit, fields: Fields, values: Readonly<Record<string, unknown>>): void {
  for (const [name, field] of Object.entries(fields)) {
    if (field.carry === undefined) continue;
    const text = field.format(values[name]);
    if (text === '') visit.carried.delete(field.carry);
    else visit.carried.set(field.carry, text);
  }
}
