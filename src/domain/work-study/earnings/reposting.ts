// The rows that post a period's earnings, or post them again with another split.
import { insertRows, updateEach } from '#db/statements';
import { type Cents, cents, least, minus, negated, plus } from '#values/hundredths';
import { sumsOf } from '#values/sums';
import type { Change } from '../../site/context.ts';
import type { Position } from '../positions/position.ts';
import { runOutDate } from './paid-to-date.ts';
import { type EarningsPosting, paidOf, postingsOfEach, splitEarnings } from './postings.ts';

export type Earnings = Pick<EarningsPosting, 'periodEnd' | 'source' | 'hours' | 'amount'>;
export type NewPosting = Omit<EarningsPosting, 'id' | 'positionId' | 'postedOn' | 'postedBy'>;
export type ChargeTerms = Pick<Position, 'glAccount' | 'federalPercent'>;

function reversalOf(old: EarningsPosting): NewPosting {
  const { id: reverses, periodEnd, source, glAccount, federalPercent } = old;
  const amounts = {
    hours: old.hours === null ? null : negated(old.hours),
    amount: negated(old.amount),
    federal: negated(old.federal),
    departmentShare: negated(old.departmentShare),
    overage: negated(old.overage),
  };
  return { reverses, periodEnd, source, glAccount, federalPercent, ...amounts };
}

export function postingOf(
  earnings: Earnings,
  paid: Cents,
  { glAccount, federalPercent }: ChargeTerms,
): NewPosting {
  const { periodEnd, source, hours, amount } = earnings;
  const split = splitEarnings(amount, paid, federalPercent);
  return { reverses: null, periodEnd, source, hours, amount, glAccount, federalPercent, ...split };
}

/** A period that is posted again keeps its account and its federal share. */
export function postedAgain(old: EarningsPosting, paid: Cents, earnings: Earnings = old): NewPosting[] {
  return [reversalOf(old), postingOf(earnings, paid, old)];
}

/** A positive amount pays these periods' overage. A negative one turns what they were paid into overage. */
export function spreadOverPeriods(amount: Cents, periods: readonly EarningsPosting[]): NewPosting[] {
  let rest = amount;
  return periods.flatMap((period) => {
    const paid = paidOf(period);
    const moved = cents(Math.max(least(rest, period.overage), negated(paid)));
    rest = minus(rest, moved);
    return moved === 0 ? [] : postedAgain(period, plus(paid, moved));
  });
}

interface Appended {
  readonly position: Position;
  readonly rows: readonly NewPosting[];
}

/** For some hundreds of different positions. Stores each one's allocation with its new totals, since the schema holds one against the other. */
export async function appendToEach(change: Change, all: readonly Appended[]): Promise<void> {
  const { db, actor, now } = change;
  const stamped = all.flatMap(({ position, rows }) =>
    rows.map((row) =>
      Object.assign({ positionId: position.id, postedOn: now.day, postedBy: actor.userId }, row),
    ),
  );
  await insertRows(db, 'workStudyPostings', stamped);
  const postingsOf = await postingsOfEach(
    change,
    all.map(({ position }) => position),
  );
  const changes = all.map(({ position, rows }) => {
    const { id, allocation, workStart } = position;
    const totals = sumsOf([position, ...rows], 'federal', 'departmentShare', 'overage');
    const runsOutOn = runOutDate(
      change,
      { workStart, left: minus(allocation, paidOf(totals)) },
      postingsOf(position),
    );
    return Object.assign({ id, allocation, runsOutOn }, totals);
  });
  await updateEach(db, 'workStudyPositions', changes);
}

export const appendPostings = (
  change: Change,
  position: Position,
  rows: readonly NewPosting[],
): Promise<void> => appendToEach(change, [{ position, rows }]);
