import { Refusal } from '#values/refusal';
import type { ConstantField, FixedField } from './fixed-width-fields.ts';

export { at, type FixedField } from './fixed-width-fields.ts';

export type FixedFields = Readonly<Record<string, FixedField<unknown>>>;

/** What a record of these fields holds: all but its constants. */
export type FieldValues<Fields extends FixedFields> = {
  readonly [Name in keyof Fields as Fields[Name] extends ConstantField ? never : Name]: ReturnType<
    Fields[Name]['read']
  >;
};

export interface RecordLayout<Values> {
  readonly name: string;
  readonly length: number;
  readonly fields: FixedFields;
  /** Whether the text has this layout's constants, which tells the kinds of record in a file apart. */
  matches(text: string): boolean;
  /** Trailing blanks may be missing or extra. `line` is for the message of a `RecordError`. */
  read(text: string, line: number): Values;
  /** One record without a line end. Columns that no field names are blank. */
  write(values: Values): string;
  /** The record with some fields changed and every other column as it was. */
  rewrite(text: string, changes: Partial<Values>): string;
}

export type RecordOf<Layout> = Layout extends RecordLayout<infer Values> ? Values : never;

/** A fault at one place in a file: `Line 3, column 30, amount: Expected 10 digits`. */
export class RecordError extends Refusal {
  readonly line: number;
  readonly column: number;

  constructor(cause: string, line: number, column: number, field?: string) {
    super(`Line ${line}, column ${column}${field ? `, ${inWords(field)}` : ''}: ${cause}`, field);
    this.line = line;
    this.column = column;
  }
}

function inWords(fieldName: string): string {
  return fieldName.replace(/[A-Z]|\d+/g, (start) => ` ${start.toLowerCase()}`);
}

type NamedField = readonly [name: string, field: FixedField<unknown>];

const isConstant = (field: FixedField<unknown>): field is ConstantField => 'constant' in field;

function inColumnOrder(name: string, length: number, fields: FixedFields): NamedField[] {
  const ordered = Object.entries(fields).sort(([, first], [, second]) => first.start - second.start);
  let taken = 0;
  for (const [fieldName, { start, end }] of ordered) {
    if (start <= taken || end < start || end > length) {
      throw new RangeError(`${fieldName} overlaps another field of the ${name} record, or lies outside it`);
    }
    taken = end;
  }
  return ordered;
}

function columnsOf(text: string, { start, end }: FixedField<unknown>): string {
  return text.slice(start - 1, end).padEnd(end - start + 1);
}

function readField([name, field]: NamedField, text: string, line: number): unknown {
  try {
    return field.read(columnsOf(text, field));
  } catch (error) {
    throw error instanceof Refusal ? new RecordError(error.message, line, field.start, name) : error;
  }
}

function writeField(record: string, [name, field]: NamedField, value: unknown): string {
  try {
    const columns = field.write(value);
    if (columns.length === field.end - field.start + 1) return columns;
    throw new RangeError(`${name} of the ${record} record does not fill its columns`);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal(`Cannot write ${inWords(name)} of the ${record} record: ${error.message}`, name);
  }
}

/** One layout for both reading and writing. It names only the fields that Greenbar uses. */
export function defineRecord<const Fields extends FixedFields>(
  name: string,
  length: number,
  fields: Fields,
): RecordLayout<FieldValues<Fields>> {
  const ordered = inColumnOrder(name, length, fields);
  const constants = Object.values(fields).filter(isConstant);

  function overlay(text: string, written: NamedField[], values: Readonly<Record<string, unknown>>): string {
    const under = text.padEnd(length);
    let record = '';
    for (const each of written) {
      record += under.slice(record.length, each[1].start - 1) + writeField(name, each, values[each[0]]);
    }
    return record + under.slice(record.length, length);
  }

  return {
    name,
    length,
    fields,
    matches: (text) => constants.every((field) => columnsOf(text, field) === field.constant),
    read(text, line) {
      if (text.slice(length).trim() !== '') {
        throw new RecordError(`The ${name} record is longer than ${length} characters`, line, length + 1);
      }
      const values: Record<string, unknown> = {};
      for (const each of ordered) {
        const value = readField(each, text, line);
        if (value !== undefined) values[each[0]] = value;
      }
      return values as FieldValues<Fields>;
    },
    write: (values) => overlay('', ordered, values),
    rewrite(text, changes: Readonly<Record<string, unknown>>) {
      const changed = ordered.filter(([fieldName]) => changes[fieldName] !== undefined);
      return overlay(text, changed, changes);
    },
  };
}

/** Records as a file, each with its line end. */
export function recordFile(records: readonly string[], lineEnd = '\r\n'): string {
  return records.map((record) => record + lineEnd).join('');
}
