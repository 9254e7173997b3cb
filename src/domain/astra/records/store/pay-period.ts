import { refuse } from '#values/refusal';
import { termOfPeriod } from '#values/term';
import { requireRole } from '../../../access/actor.ts';
import type { Change, Outcome } from '../../../site/context.ts';
import { RECORD_KEEPERS } from '../../roles.ts';
import { listPayPeriods } from '../calendar.ts';
import { auditSaving } from '../saving.ts';
import type { PayPeriod } from '../types.ts';

export type GivenPayPeriod = Omit<PayPeriod, 'term'>;

function checkDates({ beginDate, endDate, finalDeadline, rosterDue, checkDate }: PayPeriod): void {
  if (endDate < beginDate) refuse(`The end date is before the begin date, ${beginDate}`, 'endDate');
  if (rosterDue <= finalDeadline) {
    refuse(`Rosters must be due after the final deadline, ${finalDeadline}, to be signed`, 'rosterDue');
  }
  if (checkDate < rosterDue) refuse(`The check date is before rosters are due, ${rosterDue}`, 'checkDate');
}

/** Periods close one after another, which catching up and rolling forward rely on. */
function checkOrder(row: PayPeriod, calendar: readonly PayPeriod[]): void {
  const previous = calendar.findLast(({ period }) => period < row.period);
  const next = calendar.find(({ period }) => period > row.period);
  for (const field of ['beginDate', 'endDate', 'finalDeadline', 'rosterDue', 'checkDate'] as const) {
    if (previous && row[field] < previous[field]) {
      refuse(`This is before ${previous[field]}, the same date of earlier period ${previous.period}`, field);
    }
    if (next && row[field] > next[field]) {
      refuse(`This is after ${next[field]}, the same date of later period ${next.period}`, field);
    }
  }
}

export async function storePayPeriod(change: Change, given: GivenPayPeriod): Promise<Outcome> {
  requireRole(change.actor, RECORD_KEEPERS);
  const { period, beginDate, endDate, finalDeadline, rosterDue, checkDate } = given;
  const row = { period, term: termOfPeriod(period), beginDate, endDate, finalDeadline, rosterDue, checkDate };
  const calendar = await listPayPeriods(change);
  checkDates(row);
  checkOrder(row, calendar);

  const stored = calendar.find((other) => other.period === period);
  const outcome = auditSaving(change, `pay period ${period}`, stored, row);
  if (outcome === 'unchanged') return outcome;
  if (stored) await change.db.updateTable('payPeriods').set(row).where('period', '=', period).execute();
  else await change.db.insertInto('payPeriods').values(row).execute();
  return outcome;
}
