import { type Day, dayOf, daysBetween, yearOf } from '#values/day';
import { refuse } from '#values/refusal';
import { at, defineRecord, type FixedField, type RecordLayout } from '../fixed-width.ts';
import type { ConstantField } from '../fixed-width-fields.ts';

// What the files of CommonLine Release 4 have in common.

/** Numbers and dates that Greenbar does not fill are zeros, not blanks. Each range is `[first, last]` column. */
export function zeros(...ranges: (readonly [number, number])[]): Record<`zeros${number}`, ConstantField> {
  return Object.fromEntries(
    ranges.map(([start, end]) => [`zeros${start}`, at.constant(start, '0'.repeat(end - start + 1))]),
  );
}

/** Up to five codes of three characters. */
export function errorCodes(start: number): FixedField<readonly string[]> {
  const field = at.code(start, start + 14);
  return {
    ...field,
    read: (columns) =>
      (columns.match(/.../g) ?? []).map((code) => code.trim()).filter((code) => !/^0*$/.test(code)),
    write: (codes) => field.write(codes.join('')),
  };
}

/** Who sends a file to whom, and when. */
export interface Sending {
  readonly createdDate: Day;
  /** `160000` */
  readonly createdTime: string;
  readonly schoolName: string;
  readonly schoolId: string;
  readonly lenderName: string;
  readonly lenderId: string;
}

export function sendHeader(length: number, name: string, code: string): RecordLayout<Sending> {
  return defineRecord('header', length, {
    recordCode: at.constant(1, '@H'),
    software: at.constant(3, 'GBAR'),
    createdDate: at.day(23, 30),
    createdTime: at.digits(31, 36),
    ...zeros([37, 50]),
    fileName: at.constant(51, name),
    fileCode: at.constant(70, code),
    schoolName: at.text(75, 106),
    schoolId: at.code(107, 114),
    sourceType: at.constant(121, 'S'),
    lenderName: at.text(122, 153),
    lenderId: at.code(154, 161),
    terminator: at.constant(length, '*'),
  });
}

export function sendTrailer(
  length: number,
  code: string,
  otherCounts: ReturnType<typeof zeros> = {},
): RecordLayout<Sending & { readonly count: number }> {
  return defineRecord('trailer', length, {
    recordCode: at.constant(1, '@T'),
    count: at.number(3, 8),
    ...zeros([9, 14]),
    createdDate: at.day(15, 22),
    createdTime: at.digits(23, 28),
    fileCode: at.constant(29, code),
    schoolName: at.text(34, 65),
    schoolId: at.code(66, 73),
    lenderName: at.text(80, 111),
    lenderId: at.code(112, 119),
    ...otherCounts,
    terminator: at.constant(length, '*'),
  });
}

const inBase36 = (value: number): string => value.toString(36).toUpperCase().padStart(3, '0');
const MOST_A_DAY = 36 ** 3 - 1;

/** The 17 characters by which all parties know a loan: school, branch, system, day, and the day's count. */
export function uniqueLoanId(opeId: string, day: Day, countThatDay: number): string {
  if (countThatDay > MOST_A_DAY) refuse(`At most ${MOST_A_DAY} loans can be certified in a day`);
  const dayOfYear = daysBetween(dayOf(yearOf(day), 1, 1), day) + 1;
  const dateCode = inBase36(dayOfYear * 100 + (yearOf(day) % 100));
  return `${opeId.slice(0, 6)}${opeId.slice(6).padStart(4, '0')}G${dateCode}${inBase36(countThatDay)}`;
}
