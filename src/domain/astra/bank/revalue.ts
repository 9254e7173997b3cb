import type { Row } from '#db/rows';
import {
  atRate,
  type Cents,
  cents,
  divideHalfUp,
  least,
  negated,
  notBelowZero,
  type Points,
  points,
  sumOf,
} from '#values/hundredths';
import type { Change } from '../../site/context.ts';
import { HOURS_A_POINT } from '../rosters/line-parts.ts';
import { repayDeficit } from './leaves.ts';
import { CODES, entriesOf, holdingOf, post } from './ledger.ts';

/**
 * Posts an approved adjustment of banked points, of which `owed` is still to be settled. Gives how much of that the
 * ledger took. The rest concerns points that have left the bank, and is paid or recovered in money.
 */
export async function revalueBank(
  change: Change,
  adjustment: Row<'adjustments'>,
  owed: Cents,
): Promise<Cents> {
  const { id, employeeId, term, qual, hours, paidRate, dueRate, amount, cause } = adjustment;
  const entries = await entriesOf(change, employeeId);
  const held = holdingOf(entries, term);
  const entry = {
    employeeId,
    term,
    fromTerm: term,
    qual,
    code: CODES.adjusted,
    reason: `Adjustment ${id}, ${cause}`,
  };
  const bank = async (banked: Points, hourlyRate: Cents): Promise<Cents> => {
    const rate = cents(hourlyRate * HOURS_A_POINT);
    if (banked !== 0) await post(change, { ...entry, banked, rate });
    return atRate(banked, rate);
  };
  const pointsWorth = (hourlyRate: Cents): Points =>
    points(Math.floor((Math.abs(owed) * 100) / (hourlyRate * HOURS_A_POINT)));
  const all = points(hours / HOURS_A_POINT);

  if (dueRate === 0) {
    const taken = least(owed === amount ? all : pointsWorth(paidRate), notBelowZero(held.balance));
    return bank(negated(taken), paidRate);
  }
  if (paidRate === 0) {
    const value = await bank(owed === amount ? all : pointsWorth(dueRate), dueRate);
    await repayDeficit(change, employeeId);
    return value;
  }
  await bank(negated(all), paidRate);
  await bank(all, dueRate);
  // A term's points are worth their average, so those that were paid out take their share of the difference.
  const paidOut = sumOf(
    entries.filter((each) => each.code === CODES.paidOut && each.fromTerm === term),
    (each) => each.used,
  );
  const inBank = held.banked > 0 ? divideHalfUp(amount * (held.banked - paidOut), held.banked) : 0;
  return cents(Math.sign(amount) * Math.min(Math.abs(inBank), Math.abs(owed)));
}
