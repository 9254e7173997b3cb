import { campusType, employeeIdType, qualType, referenceType } from '#domain/astra/records/types';
import type { ValueType } from '#values/value-type';
import { column } from '../../columns.ts';

export const employeeId = column.id(employeeIdType, 'T00000001', {
  aliases: ['MDID', 'employee', 'employee number', 'instructor id'],
});
export const qual = column.code(qualType, 'B1100A', { aliases: ['qual 1'] });
export const term = column.term('20252', { aliases: ['year term'] });
export const campus = column.id(campusType, '300', {
  aliases: ['cmp', 'cmps'],
  about: '3 digits or the letter',
});
export const reference = column.id(referenceType, '100001', { aliases: ['ref', 'ref number'] });

const NOTHING = /^(-+|0|n|no|none|n\/?a|unknown|tb[ad]|arr|arranged|online)$/i;

/** Reads the words that offices write in place of an empty cell as one. */
export function orNothing<T>(type: ValueType<T>): ValueType<T | null> {
  return {
    width: type.width,
    parse: (typed) => (NOTHING.test(typed) ? null : type.parse(typed)),
    format: (value) => (value === null ? '' : type.format(value)),
  };
}
