// The return of federal aid after a withdrawal (34 CFR 668.22), for one term in credit hours.
import { type Day, daysInclusive, earlier } from '#values/day';
import { type Cents, cents, divideHalfUp, least, minus, notBelowZero, plus, sumOf } from '#values/hundredths';

// Each in the order in which money goes back.
export const LOANS = ['unsubsidized', 'subsidized', 'plus'] as const;
export const GRANTS = ['pell', 'fseog', 'teach'] as const;
export const PROGRAMS = [...LOANS, ...GRANTS] as const;

export type Program = (typeof PROGRAMS)[number];
export type ByProgram = Readonly<Record<Program, Cents>>;

export const byProgram = (amountOf: (program: Program) => Cents): ByProgram =>
  Object.fromEntries(PROGRAMS.map((program) => [program, amountOf(program)])) as ByProgram;

export const totalOf = (amounts: ByProgram, programs: readonly Program[] = PROGRAMS): Cents =>
  sumOf(programs, (program) => amounts[program]);

interface TermDays {
  readonly periodStart: Day;
  readonly periodEnd: Day;
  readonly breakStart: Day | null;
  readonly breakEnd: Day | null;
}

export interface DaysCounted {
  readonly daysCompleted: number;
  readonly daysInTerm: number;
}

const SHORTEST_BREAK = 5;

export const isLongBreak = (first: Day, last: Day): boolean => daysInclusive(first, last) >= SHORTEST_BREAK;

/** Calendar days, both ends counted, without a break of five days or more. */
export function countDays(
  { periodStart, periodEnd, breakStart, breakEnd }: TermDays,
  left: Day,
): DaysCounted {
  const hasBreak = breakStart && breakEnd && isLongBreak(breakStart, breakEnd);
  const through = (day: Day): number =>
    daysInclusive(periodStart, day) - (hasBreak ? daysInclusive(breakStart, earlier(breakEnd, day)) : 0);
  return { daysCompleted: through(left), daysInTerm: through(periodEnd) };
}

export interface ReturnFacts extends DaysCounted {
  /** A student who began no class earns nothing, and the school returns it all. */
  readonly attended: boolean;
  readonly charges: Cents;
  /** Loans are net of fees. */
  readonly paid: ByProgram;
  /** What could have been paid, and was not. */
  readonly payable: ByProgram;
}

export interface ReturnOfFunds {
  /** This and `percent` are in tenths of a percent. */
  readonly percentCompleted: number;
  readonly percent: number;
  readonly earned: Cents;
  readonly postWithdrawal: ByProgram;
  readonly unearned: Cents;
  readonly unearnedCharges: Cents;
  readonly schoolReturns: ByProgram;
  readonly studentShare: Cents;
  /** The part of the student's share that is repaid on the loans' own terms. */
  readonly inLoans: Cents;
  readonly protection: Cents;
  /** Before the floor of $50. */
  readonly inGrants: Cents;
  readonly studentOwes: ByProgram;
}

export const ALL = 1000;
const NOT_OWED_UP_TO = 50_00;

const partOf = (amount: Cents, tenths: number): Cents => cents(divideHalfUp(amount * tenths, ALL));

/** Takes an amount from each program in turn, up to what it holds. */
function spread(amount: Cents, order: readonly Program[], held: ByProgram): ByProgram {
  return byProgram((program) => {
    if (!order.includes(program)) return cents(0);
    const before = totalOf(held, order.slice(0, order.indexOf(program)));
    return least(notBelowZero(minus(amount, before)), held[program]);
  });
}

export function returnOfFunds(facts: ReturnFacts): ReturnOfFunds {
  const { attended, daysCompleted, daysInTerm, charges, paid, payable } = facts;
  const percentCompleted = attended ? divideHalfUp(daysCompleted * ALL, daysInTerm) : 0;
  // The 60% point is tested before rounding.
  const percent = attended && daysCompleted * 10 > daysInTerm * 6 ? ALL : percentCompleted;
  const disbursed = totalOf(paid);
  const earned = partOf(plus(disbursed, totalOf(payable)), percent);

  // The subsidized loan is the cheapest for the student, so it is the first of the loans to be offered.
  const offered = [...GRANTS, 'subsidized', 'unsubsidized', 'plus'] as const;
  const due = spread(notBelowZero(minus(earned, disbursed)), offered, payable);
  const postWithdrawal = byProgram((program) =>
    LOANS.some((loan) => loan === program) ? cents(due[program] - (due[program] % 100)) : due[program],
  );

  const unearned = notBelowZero(minus(disbursed, earned));
  const unearnedCharges = partOf(charges, ALL - percent);
  const schoolReturns = spread(attended ? least(unearned, unearnedCharges) : unearned, PROGRAMS, paid);
  const left = byProgram((program) => minus(paid[program], schoolReturns[program]));

  const studentShare = minus(unearned, totalOf(schoolReturns));
  const inLoans = least(studentShare, totalOf(left, LOANS));
  const protection = partOf(plus(totalOf(paid, GRANTS), totalOf(payable, GRANTS)), ALL / 2);
  const inGrants = notBelowZero(cents(studentShare - inLoans - protection));
  const owed = spread(inGrants, GRANTS, left);
  const studentOwes = byProgram((program) => (owed[program] > NOT_OWED_UP_TO ? owed[program] : cents(0)));

  const school = { unearned, unearnedCharges, schoolReturns };
  const student = { studentShare, inLoans, protection, inGrants, studentOwes };
  return { percentCompleted, percent, earned, postWithdrawal, ...school, ...student };
}

/** `47.3` */
export const formatTenths = (tenths: number): string => (tenths / 10).toFixed(1);
