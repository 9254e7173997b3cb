import type { Db } from '#db/store';
import { BOXES, type Boxes, type Earner, totalOf } from '#formats/efw2';
import { yearOf } from '#values/day';
import { groupBy } from '#values/groups';
import { hasLatinName, hasOtherLetters, isLatin, spelled, withLatinName } from '#values/latin';
import { wholeNumber } from '#values/value-type';
import type { Context } from '../../site/context.ts';
import { ADDRESS_PARTS } from '../checks/types.ts';
import { daysOfYear, type WagesAndTax, wagesPaid } from '../wages/paid.ts';
import { forwardingAddresses } from './address.ts';

export const taxYearType = wholeNumber(2000, 2199);

export interface W2 extends Earner {
  readonly studentId: string;
}

const boxesOf = ({ wages, socialWages, fit, soc, med }: WagesAndTax): Boxes => ({
  wages,
  incomeTax: fit,
  socialWages,
  socialTax: soc,
  medicareWages: wages,
  medicareTax: med,
});

export const STUDENTS_A_BATCH = 500;

export const hasAmounts = (boxes: Boxes): boolean => BOXES.some((box) => boxes[box] !== 0);

export const fullName = ({ firstName, middleName, lastName }: Earner): string =>
  [firstName, middleName, lastName].filter(Boolean).join(' ');

/** For each of one batch of students, by id: finalized pay less backouts, plus manual wages and opening balances. */
export async function figureW2s(db: Db, year: number, ids: readonly string[]): Promise<W2[]> {
  if (ids.length === 0) return [];
  const paid = groupBy(await wagesPaid(db, daysOfYear(year), 'studentId', ids), ({ key }) => key);
  const forwarding = await forwardingAddresses(db, ids);
  const students = await db
    .selectFrom('corpsStudents')
    .select(['studentId', 'ssn', 'firstName', 'middleName', 'lastName', ...ADDRESS_PARTS])
    .select(['latinFirstName', 'latinMiddleName', 'latinLastName'])
    .where('studentId', 'in', ids)
    .orderBy('studentId')
    .execute();
  return students.map(withLatinName).map((student): W2 => {
    const { studentId, ssn, firstName, lastName } = student;
    const { address1, address2, city, state, zip } = forwarding.get(studentId) ?? student;
    const middle = student.middleName && spelled(student.middleName, student.latinMiddleName);
    // A middle name with no Latin spelling is left out, since Social Security can match the name without it.
    const middleName = middle && isLatin(middle) ? middle : null;
    const boxes = totalOf(paid.get(studentId)?.map(boxesOf) ?? []);
    return {
      studentId,
      ssn,
      firstName,
      middleName,
      lastName,
      address1,
      address2,
      city,
      state,
      zip,
      ...boxes,
    };
  });
}

/** Every student's id, in order. */
export async function* studentBatches(db: Db): AsyncGenerator<string[]> {
  const students = db.selectFrom('corpsStudents').select('studentId').orderBy('studentId');
  for (let after: string | undefined = ''; after !== undefined;) {
    const batch = await students.where('studentId', '>', after).limit(STUDENTS_A_BATCH).execute();
    const ids: string[] = batch.map(({ studentId }) => studentId);
    if (ids.length > 0) yield ids;
    after = ids[STUDENTS_A_BATCH - 1];
  }
}

/** By student id. Whoever comes to nothing has no W-2. */
export async function* eachW2(db: Db, year: number, studentId: string | null = null): AsyncGenerator<W2> {
  for await (const ids of studentId ? [[studentId]] : studentBatches(db))
    yield* (await figureW2s(db, year, ids)).filter(hasAmounts);
}

/** A W-2 has no minus sign. A year comes to less than nothing when it only took back pay of the year before. */
export const isBelowZero = (w2: W2): boolean => BOXES.some((box) => w2[box] < 0);

export const isUnspelled = (w2: W2): boolean =>
  !hasLatinName(w2) || hasOtherLetters([w2.address1, w2.address2, w2.city, w2.state].join());

export const canBeFiled = (w2: W2): boolean => !isBelowZero(w2) && !isUnspelled(w2);

/** Last year, unless nothing was paid in it. */
export async function usualTaxYear({ db, now }: Context): Promise<number> {
  const lastYear = yearOf(now.day) - 1;
  const run = await db
    .selectFrom('payRuns')
    .select('id')
    .where('status', '=', 'finalized')
    .where('taxYear', '=', lastYear)
    .limit(1)
    .executeTakeFirst();
  return run ? lastYear : lastYear + 1;
}
