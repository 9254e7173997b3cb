import type { Context } from '#domain/site/context';
import type { Fields } from '#forms/field';
import { type Field, field, optional } from '#forms/kit';
import type { Parameter, Typed } from '#reports/parameters';
import type { Report } from '#reports/report';
import { Refusal } from '#values/refusal';

const WIDEST_INPUT = 40;

export const PRINT_HINT = 'Press ENTER to print, or PF2 to go back';

function fieldFor({ label, type, fallback }: Parameter<unknown>): Field<unknown> {
  if (!fallback) return field(label, type);
  async function initial(context: Context): Promise<string> {
    try {
      const value = await fallback?.(context);
      return value === null ? '' : type.format(value);
    } catch (error) {
      // With no default to offer, such as before the pay calendar is loaded, the operator types one.
      if (error instanceof Refusal) return '';
      throw error;
    }
  }
  return optional(field(label, type, { initial }));
}

/** An input for each parameter: the one given, or else one made from its declaration. */
export function parameterFields(report: Report, given: Partial<Fields> = {}): Fields {
  return Object.fromEntries(
    Object.entries(report.parameters).map(([name, parameter]) => [name, given[name] ?? fieldFor(parameter)]),
  );
}

/** One labelled line for each input. */
export function parameterPicture(report: Report, fields: Fields, notes = ''): string {
  const labelWidth = Math.max(...Object.values(fields).map(({ label }) => label.length)) + 2;
  const lines = Object.entries(fields).map(([name, { label, width }]) => {
    const slot = `{${name.padEnd(Math.min(width, WIDEST_INPUT) - 2)}}`;
    return `  ${`${label} `.padEnd(labelWidth, '.')}: ${slot}`;
  });
  return ['', '', `Report Name: ${report.title}`, '', ...lines, '', notes].join('\n');
}

export function typedFrom(fields: Fields, values: Readonly<Record<string, unknown>>): Typed {
  return Object.fromEntries(Object.entries(fields).map(([name, each]) => [name, each.format(values[name])]));
}
