import { findRow, findRows, type Row } from '#db/rows';
import { refuse } from '#values/refusal';
import { pattern, type ValueType } from '#values/value-type';
import { requireRole } from '../../access/actor.ts';
import { forOne, recordType, saveRecords } from '../../records/saving.ts';
import { AID_OFFICERS } from '../../records/students.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { requireCampus } from './campuses.ts';
import { atOwnCampus } from './own-campuses.ts';

export type Program = Row<'programs'>;

export const programType = pattern(20, /^[A-Z\d][\w .&/-]{0,19}$/, 'a program of 1 to 20 letters and digits');

/** A spreadsheet takes `01.0100` for a number and saves it as `1.01`. */
export const cipCodeType: ValueType<string> = {
  width: 7,
  parse(typed) {
    const [, series, rest = ''] = /^(\d\d?)\.(\d{1,4})$/.exec(typed) ?? /^(\d\d?)(\d{4})$/.exec(typed) ?? [];
    return series
      ? `${series.padStart(2, '0')}.${rest.padEnd(4, '0')}`
      : refuse('Enter a CIP code such as 11.0101');
  },
  format: (code) => code,
};

export const credentialLevelType: ValueType<string> = {
  width: 2,
  parse: (typed) =>
    /^(0?[1-8]|99)$/.test(typed)
      ? typed.padStart(2, '0')
      : refuse("Enter 01 to 08, or 99. A bachelor's degree is 03"),
  format: (level) => level,
};

/** Years to three places, held in thousandths. */
export const programLengthType: ValueType<number> = {
  width: 6,
  numeric: true,
  parse(typed) {
    const [, years, decimals = ''] = /^(\d{0,2})(?:\.(\d{0,3}))?$/.exec(typed) ?? [];
    const thousandths = years === undefined ? 0 : Number(years + decimals.padEnd(3, '0'));
    return thousandths || refuse('Enter years, such as 4 or 1.5');
  },
  format: (thousandths) => String(thousandths / 1000),
};

const PROGRAM = recordType('programs', {
  key: ['campus', 'program'],
  name: ({ campus }) => `aid campus ${campus}`,
  label: ({ program }) => `program ${program}`,
  columns: { lengthYears: programLengthType },
});

export async function storePrograms(change: Change, programs: readonly Program[]): Promise<Outcome[]> {
  const campuses = [...new Set(programs.map(({ campus }) => campus))];
  for (const campus of campuses) await requireCampus(change, campus);
  const found = await findRows(change.db, 'programs', {
    campus: campuses,
    program: programs.map(({ program }) => program),
  });
  const onFile = new Map(found.map((each) => [`${each.campus} ${each.program}`, each]));
  const rows = programs.map(({ campus, program, cipCode, credentialLevel, lengthYears }) => ({
    stored: onFile.get(`${campus} ${program}`),
    row: { campus, program, cipCode, credentialLevel, lengthYears },
  }));
  return saveRecords(change, PROGRAM, rows);
}

export const storeProgram = forOne(storePrograms);

export async function addProgram(change: Change, given: Program): Promise<Outcome> {
  const { campus, program } = given;
  if (await findRow(change.db, 'programs', { campus, program }))
    refuse(`There is already a program ${program}. Type over its line`, 'program');
  return storeProgram(change, given);
}

/** Of one campus, or of all the officer's. */
export function listPrograms({ db, actor }: Context, campus?: string): Promise<Program[]> {
  requireRole(actor, AID_OFFICERS);
  const own = db.selectFrom('programs').selectAll().where(atOwnCampus(actor, 'campus'));
  return (campus ? own.where('campus', '=', campus) : own).orderBy('campus').orderBy('program').execute();
}
