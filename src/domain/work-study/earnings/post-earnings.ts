import { type Day, longDay } from '#values/day';
import { groupBy } from '#values/groups';
import { atRate, cents, formatHundredths, type Hours, least, minus, plus, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { requireRole } from '../../access/actor.ts';
import { forOne } from '../../records/saving.ts';
import type { Change, Outcome } from '../../site/context.ts';
import { AID_OFFICERS } from '../../records/students.ts';
import {
  type Position,
  type PositionKey,
  positionRecord,
  requirePosition,
  requirePositions,
} from '../positions/position.ts';
import { requireOwnDepartment } from '../setup/departments.ts';
import { checkPeriodHours, earningsPeriods, requireEarningsPeriod } from './period-rules.ts';
import { paidOf, type EarningsPosting, postingsOf, postingsOfEach, withoutReversals } from './postings.ts';
import { drawOnRaise, returnToRaise } from './raise-money.ts';
import {
  appendToEach,
  type ChargeTerms,
  type Earnings,
  type NewPosting,
  postedAgain,
  postingOf,
  spreadOverPeriods,
} from './reposting.ts';
import { recordWeeklyHours } from './hours-worked.ts';

/**
 * The postings that record `earnings` for their period. The allocation pays the earliest periods first, in whatever order
 * they come: a late one takes its money from those after it, and what a correction frees goes to others' overage.
 */
function postingsFor(
  position: ChargeTerms & Pick<Position, 'left'>,
  periods: readonly EarningsPosting[],
  earnings: Earnings,
): NewPosting[] {
  const old = periods.find(({ periodEnd }) => periodEnd === earnings.periodEnd);
  const later = periods.filter(({ periodEnd }) => periodEnd > earnings.periodEnd);
  const held = old ? paidOf(old) : cents(0);
  const room = plus(held, position.left);
  const paid = least(earnings.amount, plus(room, sumOf(later, paidOf)));

  const own = old ? postedAgain(old, paid, earnings) : [postingOf(earnings, paid, position)];
  if (paid > room) return [...own, ...spreadOverPeriods(minus(room, paid), later.toReversed())];
  const others = periods.filter((period) => period !== old);
  return paid < held ? [...own, ...spreadOverPeriods(minus(held, paid), others)] : own;
}

interface Due {
  readonly position: Position;
  readonly periods: readonly EarningsPosting[];
  readonly earnings: Earnings;
}

const earlierPosting = ({ periods, earnings }: Due): EarningsPosting | undefined =>
  periods.find((posting) => posting.periodEnd === earnings.periodEnd);

function outcomeOf(due: Due): Outcome {
  const [old, { source, hours, amount }] = [earlierPosting(due), due.earnings];
  if (!old) return 'added';
  return old.source === source && old.amount === amount && old.hours === hours ? 'unchanged' : 'changed';
}

/** Each must be of another student, since a raise moves money between a student's positions. */
async function postEach(change: Change, all: readonly Due[]): Promise<void> {
  const fresh = all.filter((due) => outcomeOf(due) !== 'unchanged');
  if (fresh.length === 0) return;
  const appended = [];
  for (const due of fresh) {
    const [{ position, periods, earnings }, old] = [due, earlierPosting(due)];
    const wanted = plus(minus(position.paid, old ? paidOf(old) : cents(0)), earnings.amount);
    const funded = position.raisedTo ? await drawOnRaise(change, position, wanted) : position;
    appended.push({ position: funded, rows: postingsFor(funded, periods, earnings) });
  }
  await appendToEach(change, appended);
  for (const due of fresh) {
    const [{ position, earnings }, old] = [due, earlierPosting(due)];
    if (position.raisedTo) await returnToRaise(change, position);
    const was = old ? `${formatHundredths(old.amount)} -> ` : '';
    const detail = `${earnings.periodEnd} from ${earnings.source}: ${was}${formatHundredths(earnings.amount)}`;
    change.audit('post', positionRecord(position), detail);
  }
  await recordWeeklyHours(
    change,
    new Map(fresh.map(({ position, earnings }) => [position.studentId, earnings.periodEnd])),
  );
}

async function post(
  change: Change,
  position: Position,
  periods: readonly EarningsPosting[],
  earnings: Earnings,
): Promise<Outcome> {
  const due = { position, periods, earnings };
  await postEach(change, [due]);
  return outcomeOf(due);
}

export type PayrollEarnings = PositionKey &
  Pick<EarningsPosting, 'periodEnd' | 'amount'> & { readonly hours?: Hours | null };

/** Every student's first row, then every student's second, and so on. */
function inRounds<Row extends { readonly given: PositionKey }>(rows: readonly Row[]): Row[][] {
  const rounds: Row[][] = [];
  for (const own of groupBy(rows, ({ given }) => given.studentId).values())
    own.forEach((row, turn) => (rounds[turn] ??= []).push(row));
  return rounds;
}

/**
 * Payroll's amounts for some hundreds of pay periods, all checked before any is written. Each replaces typed hours, and
 * payroll's own earlier amount.
 */
export async function storeAllEarnings(change: Change, all: readonly PayrollEarnings[]): Promise<Outcome[]> {
  requireRole(change.actor, AID_OFFICERS);
  const rows = await requirePositions(change, all);
  const periodOf = await earningsPeriods(
    change,
    rows.map(({ position }) => position),
    all.map(({ periodEnd }) => periodEnd),
  );
  for (const { given, position } of rows) {
    const { sheetEnd } = periodOf(position, given.periodEnd);
    // Earnings under any other date would be added to the certified hours, instead of replacing them.
    if (sheetEnd && sheetEnd !== given.periodEnd && given.amount > 0)
      refuse(`The timesheet for that period ends on ${longDay(sheetEnd)}. Date the earnings so`, 'periodEnd');
  }
  const outcomes = new Map<PayrollEarnings, Outcome>();
  for (const [turn, round] of inRounds(rows).entries()) {
    const current =
      turn === 0
        ? round
        : await requirePositions(
            change,
            round.map(({ given }) => given),
          );
    const postings = await postingsOfEach(
      change,
      current.map(({ position }) => position),
    );
    const due = current.map(({ given, position }): Due => {
      const { periodEnd, amount } = given;
      const periods = withoutReversals(postings(position));
      const same = periods.find((posting) => posting.periodEnd === periodEnd && posting.amount === amount);
      const hours = given.hours === undefined ? (same?.hours ?? null) : given.hours;
      const each: Due = { position, periods, earnings: { periodEnd, source: 'payroll', hours, amount } };
      outcomes.set(given, outcomeOf(each));
      return each;
    });
    await postEach(change, due);
  }
  return all.map((given) => outcomes.get(given) ?? 'unchanged');
}

export const storeEarnings = forOne(storeAllEarnings);

/** A department's hours for a pay period, at the position's rate. They count until payroll's amount comes. */
export async function storeHours(
  change: Change,
  key: PositionKey,
  periodEnd: Day,
  hours: Hours,
): Promise<Outcome> {
  const position = await requirePosition(change, key);
  requireOwnDepartment(change.actor, position.department);
  const period = await requireEarningsPeriod(change, position, periodEnd);
  // Hours under a wrong date can always be taken back.
  if (period.sheetEnd === periodEnd || (period.sheetEnd && hours > 0))
    refuse('This period has a timesheet. Change its hours on FAO.U.CWTS', 'hours');
  if (hours > 0) await checkPeriodHours(change, position, period, hours);

  const periods = withoutReversals(await postingsOf(change, position.id));
  const old = periods.find((posting) => posting.periodEnd === periodEnd);
  if (old?.source === 'payroll') {
    refuse(
      `Payroll has paid ${formatHundredths(old.amount)} for this period. Ask payroll to correct it`,
      'hours',
    );
  }
  if (position.closedOn && !position.raisedTo && !old)
    refuse('This position is closed. Raise its allocation on FAO.U.CWJA first', 'hours');
  const amount = atRate(hours, position.hourlyRate);
  return post(change, position, periods, { periodEnd, source: 'hours', hours, amount });
}

/** A timesheet's hours, or those that a raise divides, replace those typed for its period. Once payroll's amount has come, that stays until payroll corrects it. */
export async function postHours(
  change: Change,
  position: Position,
  periodEnd: Day,
  hours: Hours,
): Promise<void> {
  const periods = withoutReversals(await postingsOf(change, position.id));
  const old = periods.find((posting) => posting.periodEnd === periodEnd);
  if (old?.source === 'payroll') return;
  await post(change, position, periods, {
    periodEnd,
    source: 'hours',
    hours,
    amount: atRate(hours, position.hourlyRate),
  });
}
