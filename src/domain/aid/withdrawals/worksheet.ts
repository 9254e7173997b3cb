// A withdrawal's facts as they are kept with it, and what follows from them.
import type { Row } from '#db/rows';
import { addDays, type Day, earlier } from '#values/day';
import { type Cents, cents, divideHalfUp, least, minus, notBelowZero, plus, sumOf } from '#values/hundredths';
import type { CampusTerm } from '../campuses/calendar.ts';
import {
  byProgram,
  countDays,
  GRANTS,
  LOANS,
  type Program,
  type ReturnFacts,
  type ReturnOfFunds,
  returnOfFunds,
  totalOf,
} from './return-of-funds.ts';

export type Withdrawal = Row<'withdrawals'>;

export interface Facts
  extends ReturnFacts, Pick<CampusTerm, 'periodStart' | 'periodEnd' | 'breakStart' | 'breakEnd'> {
  /** It is more than the Pell paid where classes were never begun, or it was paid after the student left. */
  readonly pellReleased: Cents;
}

interface TermAid {
  readonly pellReleased: Cents;
  /** For the credits that the student began. Null where there is nothing to work it out from. */
  readonly pellDue: Cents | null;
  /** An ISIR with an SAI was processed by the day on which the student left. */
  readonly hadIsir: boolean;
  readonly others: readonly Row<'aidAwards'>[];
}

/** The facts as they stand today. */
export function factsOf(
  withdrawal: Withdrawal,
  term: CampusTerm,
  { pellReleased, pellDue, hadIsir, others }: TermAid,
): Facts {
  const { periodStart, periodEnd, breakStart, breakEnd } = term;
  const attended = withdrawal.attended === 1;
  // Pell may be paid after leaving only on an ISIR from before.
  const isBarred = !hadIsir && (pellReleased === 0 || withdrawal.paidLate === 1);
  const pell = !attended ? pellReleased : isBarred ? cents(0) : (pellDue ?? pellReleased);
  const pellPaid = attended && withdrawal.paidLate ? cents(0) : least(pellReleased, pell);
  const ofOthers = (program: Program, amountOf: (award: Row<'aidAwards'>) => Cents): Cents =>
    sumOf(
      others.filter(({ type }) => type === program),
      amountOf,
    );
  const paid = byProgram((program) =>
    program === 'pell'
      ? pellPaid
      : ofOthers(program, (award) =>
          cents(award.paid && award.paid - divideHalfUp(award.fees * award.paid, award.amount)),
        ),
  );
  const payable = byProgram((program) =>
    minus(
      program === 'pell' ? pell : ofOthers(program, ({ amount, fees }) => minus(amount, fees)),
      paid[program],
    ),
  );
  const days = { periodStart, periodEnd, breakStart, breakEnd, ...countDays(term, withdrawal.date) };
  return { ...days, attended, charges: withdrawal.charges, paid, payable, pellReleased };
}

export interface Worksheet extends Facts, ReturnOfFunds {
  /** What the term's Pell comes to, as COD is told. */
  readonly pellKept: Cents;
  /** Released Pell that the steps leave out, and that the school returns as well. */
  readonly pellExcess: Cents;
}

export function worksheetOf({ worksheet, repaid }: Pick<Withdrawal, 'worksheet' | 'repaid'>): Worksheet {
  const facts = JSON.parse(worksheet) as Facts;
  const result = returnOfFunds(facts);
  const { postWithdrawal, schoolReturns, studentOwes } = result;
  const allowed = plus(facts.paid.pell, postWithdrawal.pell);
  return {
    ...facts,
    ...result,
    // The student's debt stays on COD's books until the school has the money.
    pellKept: cents(allowed - schoolReturns.pell - least(repaid, studentOwes.pell)),
    pellExcess: notBelowZero(minus(facts.pellReleased, allowed)),
  };
}

export interface Deadline {
  readonly task: string;
  readonly amount: Cents;
  readonly due: Day;
  readonly done: Day | null;
}

interface Task extends Omit<Deadline, 'done'> {
  readonly typedIn: 'noticeDate' | 'fundsDate' | 'settledDate';
}

/** Every task at today's amount, which may be nothing. */
function tasksOf(withdrawal: Withdrawal): Task[] {
  const { determinedDate, noticeDate } = withdrawal;
  const sheet = worksheetOf(withdrawal);
  const after = (days: number): Day => addDays(determinedDate, days);
  const returned = plus(totalOf(sheet.schoolReturns), sheet.pellExcess);
  const [owed, loan] = [totalOf(sheet.studentOwes), totalOf(sheet.postWithdrawal, LOANS)];
  const pellOnHand = least(sheet.postWithdrawal.pell, minus(sheet.pellReleased, sheet.paid.pell));
  const grant = minus(totalOf(sheet.postWithdrawal, GRANTS), pellOnHand);
  const told = earlier(noticeDate ?? after(30), after(30));
  return [
    { task: 'Tell of debt', amount: owed, due: after(30), typedIn: 'noticeDate' },
    { task: 'Offer loan', amount: loan, due: after(30), typedIn: 'noticeDate' },
    { task: 'Return', amount: returned, due: after(sheet.attended ? 45 : 30), typedIn: 'fundsDate' },
    { task: 'Pay grant', amount: grant, due: after(45), typedIn: 'fundsDate' },
    { task: 'Collect', amount: owed, due: addDays(told, 45), typedIn: 'settledDate' },
    { task: 'Pay loan', amount: loan, due: after(180), typedIn: 'settledDate' },
  ];
}

const amountDone = ({ doneFor }: Withdrawal, { task }: Task): Cents =>
  (JSON.parse(doneFor) as Partial<Record<string, Cents>>)[task] ?? cents(0);

/**
 * The amount for which each task was done. A task whose date has just been typed was done for today's amount. One whose
 * date is unchanged keeps the amount that was stored.
 */
export function amountsDoneAfter(withdrawal: Withdrawal, stored: Withdrawal | undefined): string {
  const amounts = tasksOf(withdrawal)
    .filter(({ typedIn }) => withdrawal[typedIn] !== null)
    .map((each) => {
      const stands = stored?.[each.typedIn] === withdrawal[each.typedIn];
      return [each.task, stands ? amountDone(stored, each) : each.amount];
    });
  return JSON.stringify(Object.fromEntries(amounts));
}

/** What was done about a withdrawal, and what must still be done, by when. A task that has grown since is both. */
export function deadlinesOf(withdrawal: Withdrawal): Deadline[] {
  return tasksOf(withdrawal)
    .flatMap((each): Deadline[] => {
      const { task, amount, due, typedIn } = each;
      const done = amountDone(withdrawal, each);
      // A notice to the student gives the whole new amount. For any other task, only the difference is still to be
      // done.
      const open = typedIn === 'noticeDate' && amount > done ? amount : minus(amount, done);
      return [
        { task, amount: done, due, done: withdrawal[typedIn] },
        { task, amount: open, due, done: null },
      ];
    })
    .filter(({ amount }) => amount > 0);
}

/** The tasks that were done for more than they now come to, each with its excess. */
export function tasksDoneInExcess(withdrawal: Withdrawal): Pick<Deadline, 'task' | 'amount'>[] {
  return tasksOf(withdrawal)
    .map((each) => ({ task: each.task, amount: minus(amountDone(withdrawal, each), each.amount) }))
    .filter(({ amount }) => amount > 0);
}
