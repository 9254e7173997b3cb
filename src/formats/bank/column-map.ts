import { refuse } from '#values/refusal';
import type { ValueType } from '#values/value-type';

/** Where a bank's spreadsheet keeps each thing, counted from 0. */
export interface ColumnMap {
  /** The check's number, or a description that holds it. */
  readonly number: number;
  readonly amount: number;
  readonly date: number;
  /** Where money coming in has a column of its own. */
  readonly credit: number | null;
}

const PARTS = ['number', 'amount', 'date', 'credit'] as const;
const LETTERS = 26;
const letterAt = (index: number): string => String.fromCharCode(65 + index);

/** `A` to `ZZ`, in either case. */
export const columnType: ValueType<number> = {
  width: 2,
  parse(text) {
    if (!/^[a-z]{1,2}$/i.test(text)) refuse('Enter a column letter, such as D');
    const places = Array.from(text.toUpperCase(), (letter) => letter.charCodeAt(0) - 64);
    return places.reduce((position, place) => position * LETTERS + place) - 1;
  },
  format: (position) =>
    (position < LETTERS ? '' : letterAt(Math.floor(position / LETTERS) - 1)) + letterAt(position % LETTERS),
};

export function checkedMap(map: ColumnMap): ColumnMap {
  for (const part of PARTS) {
    const first = PARTS.find((other) => map[other] === map[part]);
    if (map[part] !== null && first !== part)
      refuse(`The ${first} and the ${part} cannot share a column`, part);
  }
  return map;
}

/** `number=D,amount=F,date=A` */
export const columnMapType: ValueType<ColumnMap> = {
  width: 40,
  parse(text) {
    const given = new Map<string, number>();
    for (const pair of text.split(',')) {
      const [, name = '', letters = ''] = /^(\w+) *= *(\S+)$/.exec(pair.trim().toLowerCase()) ?? [];
      if (!PARTS.some((part) => part === name) || given.has(name))
        refuse('Enter the columns as number=D,amount=F,date=A, and credit=G if deposits have their own');
      given.set(name, columnType.parse(letters));
    }
    const needed = (part: string): number => given.get(part) ?? refuse(`Give the ${part}'s column too`);
    const credit = given.get('credit') ?? null;
    return checkedMap({ number: needed('number'), amount: needed('amount'), date: needed('date'), credit });
  },
  format: (map) =>
    PARTS.flatMap((part) => (map[part] === null ? [] : `${part}=${columnType.format(map[part])}`)).join(','),
};
