// A package as an officer and a student are shown it.
import { findRows } from '#db/rows';
import { inBatches } from '#db/statements';
import type { StudentYear } from '#db/tables/financial-aid';
import type { Explanation } from '#values/explanation';
import { formatMoney, sum } from '#values/hundredths';
import { Packed } from '#values/packed';
import { refuse } from '#values/refusal';
import type { Rows } from '#values/rows';
import type { AidYear } from '#values/sis-term';
import { requireRole } from '../../access/actor.ts';
import { AID_OFFICERS, type Student } from '../../records/students.ts';
import type { Context } from '../../site/context.ts';
import { ofOwnStudents } from '../campuses/own-campuses.ts';
import { type NamedYear, namedYear } from '../isirs/transactions.ts';
import { type Budget, explainLimits } from './need.ts';
import { PACKAGES_AT_ONCE } from './nightly.ts';
import { type CheckedPackage, checkPackages, describeExcess, overawardOf } from './overawards.ts';
import { type AidPackage, budgetOf, type PackageLine } from './package.ts';

export type PackageView = NamedYear & CheckedPackage;

export async function viewPackage(context: Context, key: StudentYear): Promise<PackageView> {
  const head = await namedYear(context, key);
  const [pack] = (await checkPackages(context, key.aidYear, [key.studentId])) as [CheckedPackage];
  return { ...head, ...pack };
}

export function whyNoCost({ terms }: AidPackage): string {
  const lacking = terms.find(({ isAttended, yearCost }) => isAttended && yearCost === null);
  return lacking ? `Term ${lacking.term} has no cost of attendance` : 'There is no enrollment in this year';
}

export function explainCost(pack: AidPackage): Explanation {
  const budget = budgetOf(pack);
  if (!budget) return [`${whyNoCost(pack)}. FAO.U.ENRL takes credits and cost.`];
  return [
    ...pack.terms.map(({ term, isAttended, yearCost }) =>
      isAttended && yearCost !== null
        ? `${term}: half of a year's ${formatMoney(yearCost)}`
        : `${term}: not attended`,
    ),
    `Cost of attendance: ${formatMoney(budget.cost)}`,
  ];
}

/** The period that is exceeded, or else the year. */
export function explainPackage(pack: CheckedPackage): Explanation {
  const { excess } = pack;
  const budget = excess?.budget ?? budgetOf(pack);
  if (!budget) return explainCost(pack);
  return [
    ...(excess?.period
      ? [`A loan must fit its own terms: ${excess.period.map(({ term }) => term).join(', ')}.`]
      : []),
    ...explainLimits(budget),
    ...(excess && overawardOf(pack) === 0
      ? ['It may stand: unforeseen aid took FSEOG or work-study no more than 300.00 over.']
      : []),
  ];
}

const SOURCES: Partial<Record<PackageLine['type'], string>> = {
  pell: 'Pell as it is expected today, paid or not. FAO.U.PELL shows its steps.',
  'work-study':
    'The award on FAO.U.CWAW, in equal parts over the terms attended. A summer without classes does not count.',
  private: 'The loan on FAO.U.LOAN, in equal parts over the terms of its period.',
  uncounted: 'This kind of aid is no part of the package.',
};

export function explainLine({ type, amounts, counted }: PackageLine): Explanation {
  return [
    SOURCES[type] ?? 'Awarded outside Greenbar. A coming term counts once the student is enrolled in it.',
    `${formatMoney(sum(counted))} of ${formatMoney(sum(amounts))} counts.`,
  ];
}

export interface Offer {
  readonly student: Student;
  readonly pack: AidPackage;
  readonly budget: Budget;
}

export interface Offers {
  readonly offers: Rows<Offer>;
  /** Students with aid whose letter would promise something wrong. */
  readonly withheld: readonly { readonly student: Student; readonly cause: string }[];
}

async function enrolledStudents({ db, actor }: Context, aidYear: AidYear): Promise<string[]> {
  requireRole(actor, AID_OFFICERS);
  const rows = await db
    .selectFrom('enrollments')
    .innerJoin('students', 'students.studentId', 'enrollments.studentId')
    .select(['enrollments.studentId', 'searchKey'])
    .distinct()
    .where('aidYear', '=', aidYear)
    .where(ofOwnStudents(actor, 'enrollments'))
    .orderBy('searchKey')
    .orderBy('enrollments.studentId')
    .execute();
  return rows.map(({ studentId }) => studentId);
}

/** For one student, or in order of name for all who are enrolled and have aid. */
export async function offersOf(
  context: Context,
  aidYear: AidYear,
  studentId: string | null,
): Promise<Offers> {
  if (studentId !== null) await namedYear(context, { studentId, aidYear });
  const offers = new Packed<Offer>();
  const withheld: Offers['withheld'][number][] = [];
  for (const some of inBatches(
    studentId === null ? await enrolledStudents(context, aidYear) : [studentId],
    PACKAGES_AT_ONCE,
  )) {
    const students = await findRows(context.db, 'students', { studentId: some });
    for (const pack of await checkPackages(context, aidYear, some)) {
      const student = students.find((each) => each.studentId === pack.studentId) as Student;
      const budget = budgetOf(pack);
      if (pack.lines.length === 0) continue;
      if (!budget) withheld.push({ student, cause: whyNoCost(pack) });
      else if (pack.excess && overawardOf(pack) > 0)
        withheld.push({ student, cause: `The aid is ${describeExcess(pack.excess)}` });
      else offers.push({ student, pack, budget });
    }
  }
  if (studentId !== null && offers.length === 0)
    refuse(`No letter: ${withheld[0]?.cause ?? 'The student has no aid in this year'}`, 'student');
  return { offers, withheld };
}
