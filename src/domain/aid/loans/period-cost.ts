// Holds a loan against the cost of its own period.
import type { StudentYear } from '#db/tables/financial-aid';
import { type Cents, cents, formatMoney, sumOf } from '#values/hundredths';
import { type AidYear, aidYearOfAyr, aidYearOfTerm, ayrOfDay, type SisTerm } from '#values/sis-term';
import type { Change, Context } from '../../site/context.ts';
import { homeCampus } from '../campuses/home.ts';
import type { Aid } from '../packages/need.ts';
import { type Awarded, storeWithOverawardCheck } from '../packages/overawards.ts';
import { aidIn, budgetOf, loadPackages, termsWithin } from '../packages/package.ts';
import { paymentPeriods } from '../years.ts';
import type { LoanTerms } from './terms.ts';

type Period = Pick<LoanTerms, 'beginDate' | 'endDate'>;

function termsOfLoan(context: Context, { beginDate, endDate }: Period): SisTerm[] {
  const first = aidYearOfAyr(ayrOfDay(beginDate));
  const terms = [-1, 0, 1].flatMap((step) => paymentPeriods(context, (first + step) as AidYear));
  return termsWithin(terms, beginDate, endDate).map(({ term }) => term);
}

/** The aid years that have a term in the loan's period. */
export const yearsOfLoan = (context: Context, period: Period): AidYear[] => [
  ...new Set(termsOfLoan(context, period).map(aidYearOfTerm)),
];

/** The student's home campus when the loan begins, under whose OPE id it goes to the lender. */
export function campusOfLoan(context: Context, studentId: string, period: Period): Promise<string> {
  const [term] = termsOfLoan(context, period);
  return homeCampus(
    context,
    term ? { studentId, term } : { studentId, aidYear: aidYearOfAyr(ayrOfDay(period.beginDate)) },
  );
}

const wholeDollars = (amount: Cents): Cents => cents(amount - (amount % 100));

function otherAidIn(aid: readonly Aid[]): Cents {
  const others = aid.filter(({ type }) => type !== 'private');
  return cents(Math.ceil(sumOf(others, ({ amount }) => amount) / 100) * 100);
}

/**
 * If a loan for part of the year still has the whole year's cost, that is replaced by the period's cost. Any other cost
 * is the officer's own judgement, and stays.
 */
async function atPeriodsCost(
  context: Context,
  years: readonly StudentYear[],
  terms: LoanTerms,
): Promise<{ terms: LoanTerms; remark?: string }> {
  const [year, another] = years;
  const [pack] = year && !another ? await loadPackages(context, year.aidYear, [year.studentId]) : [];
  if (!pack) return { terms };
  const period = termsWithin(pack.terms, terms.beginDate, terms.endDate);
  const budget = budgetOf(pack, period);
  if (!budget || terms.cost <= budget.cost) return { terms };
  const cost = wholeDollars(budget.cost);
  const ofYears = [budgetOf(pack)?.cost, ...period.map(({ yearCost }) => yearCost)];
  if (
    !period.every(({ isAttended }) => isAttended) ||
    !ofYears.some((each) => each && wholeDollars(each) === terms.cost)
  )
    return { terms, remark: `The period costs ${formatMoney(cost)}` };
  const otherAid = terms.otherAid === otherAidIn(aidIn(pack)) ? otherAidIn(budget.aid) : terms.otherAid;
  return { terms: { ...terms, cost, otherAid }, remark: `Cost cut to ${formatMoney(cost)}` };
}

/** Has `store` keep the loan's terms, and checks the student's package with them. */
export async function storeWithPackageCheck<Result>(
  change: Change,
  studentId: string,
  typed: LoanTerms,
  store: (terms: LoanTerms) => Promise<Result>,
): Promise<Awarded<Result>> {
  const years = yearsOfLoan(change, typed).map((aidYear) => ({ studentId, aidYear }));
  const { terms, remark } = await atPeriodsCost(change, years, typed);
  const { result, warnings } = await storeWithOverawardCheck(change, years, () => store(terms));
  if (!remark) return { result, warnings };
  // The officer may have typed more other aid than the package holds. The package then shows no overaward, so warn
  // here.
  const room = cents(Math.max(terms.cost - terms.otherAid, 0));
  const short = warnings.length === 0 && terms.amount > room ? `, which leaves ${formatMoney(room)}` : '';
  return { result, warnings: [...warnings, { studentId, text: remark + short }] };
}
