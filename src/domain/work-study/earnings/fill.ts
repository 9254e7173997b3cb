import { type Cents, cents, least, minus, negated, plus, sumOf } from '#values/hundredths';
import type { Position } from '../positions/position.ts';
import type { Posting } from './postings.ts';
import { paidOf, splitEarnings } from './split.ts';

export type Earnings = Pick<Posting, 'periodEnd' | 'source' | 'hours' | 'amount'>;
export type NewPosting = Omit<Posting, 'id' | 'positionId' | 'postedOn' | 'postedBy'>;
type Charging = Pick<Position, 'glAccount' | 'federalPercent'>;

function reversalOf({ id, periodEnd, source, glAccount, federalPercent, ...old }: Posting): NewPosting {
  return {
    reverses: id,
    periodEnd,
    source,
    glAccount,
    federalPercent,
    hours: old.hours === null ? null : negated(old.hours),
    amount: negated(old.amount),
    federal: negated(old.federal),
    departmentShare: negated(old.departmentShare),
    overage: negated(old.overage),
  };
}

function postingOf(earnings: Earnings, paid: Cents, { glAccount, federalPercent }: Charging): NewPosting {
  const { periodEnd, source, hours, amount } = earnings;
  const split = splitEarnings(amount, paid, federalPercent);
  return { reverses: null, periodEnd, source, hours, amount, glAccount, federalPercent, ...split };
}

/** A period that is posted again keeps its account and its federal share. */
function postedAgain(old: Posting, paid: Cents, earnings: Earnings = old): NewPosting[] {
  return [reversalOf(old), postingOf(earnings, paid, old)];
}

/** Moves work-study money into these periods' overage or, below zero, out of what they were paid. */
function spread(amount: Cents, periods: readonly Posting[]): NewPosting[] {
  let rest = amount;
  return periods.flatMap((period) => {
    const paid = paidOf(period);
    const moved = cents(Math.max(least(rest, period.overage), negated(paid)));
    rest = minus(rest, moved);
    return moved === 0 ? [] : postedAgain(period, plus(paid, moved));
  });
}

/**
 * The rows that make `earnings` their period's. The allocation pays the earliest periods first, in whatever order
 * they come: a late one takes its money from those after it, and what a correction frees goes to others' overage.
 */
export function rowsFor(
  position: Charging & Pick<Position, 'left'>,
  periods: readonly Posting[],
  earnings: Earnings,
): NewPosting[] {
  const old = periods.find(({ periodEnd }) => periodEnd === earnings.periodEnd);
  const later = periods.filter(({ periodEnd }) => periodEnd > earnings.periodEnd);
  const held = old ? paidOf(old) : cents(0);
  const room = plus(held, position.left);
  const paid = least(earnings.amount, plus(room, sumOf(later, paidOf)));

  const own = old ? postedAgain(old, paid, earnings) : [postingOf(earnings, paid, position)];
  if (paid > room) return [...own, ...spread(minus(room, paid), later.toReversed())];
  const others = periods.filter((period) => period !== old);
  return paid < held ? [...own, ...spread(minus(held, paid), others)] : own;
}
