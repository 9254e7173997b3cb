import type { Actor } from '#domain/access/actor';
import { certifyLoan } from '#domain/aid/loans/originate';
import { inSlots } from '#domain/aid/loans/terms';
import { viewLoans } from '#domain/aid/loans/views';
import type { Site } from '#domain/site/context';
import { type Day, dayOf } from '#values/day';
import { cents } from '#values/hundredths';
import { student } from './applicants.ts';

const LENDER = { lenderId: '999901', lenderName: 'Example Savings Bank' };

/** For the spring term, in two disbursements. */
export function certify(
  site: Site,
  officer: Actor,
  number: number,
  dollars: number,
  firstDay: Day,
): Promise<string> {
  const terms = {
    beginDate: dayOf(2026, 1, 12),
    endDate: dayOf(2026, 5, 15),
    gradeLevel: '2',
    enrollment: 'F',
    completionDate: dayOf(2028, 5, 15),
    cost: cents(12_000_00),
    otherAid: cents(5_000_00),
    amount: cents(dollars * 100),
    ...inSlots([]),
    date1: firstDay,
    date2: dayOf(2026, 4, 1),
  } as const;
  return site.change(officer, (change) =>
    certifyLoan(change, student(number).studentId, { ...LENDER, ...terms }),
  );
}

/** How a lender's file names the student's latest loan. */
export async function loanOf(
  site: Site,
  officer: Actor,
  number: number,
): Promise<{ uniqueId: string; ssn: string; lastName: string }> {
  const { studentId, ssn, lastName } = student(number);
  const { loans } = await viewLoans(await site.read(officer), studentId);
  return { uniqueId: loans[0]?.uniqueId ?? '', ssn, lastName };
}
