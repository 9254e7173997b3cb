import { addDays } from '#values/day';
import { type Cents, cents } from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { Change, Context } from '../../site/context.ts';
import { type CalendarPeriod, unreleasedPeriods } from '../distribution/period-states.ts';
import { type RosterKey, rosterKeysOf } from '../rosters/entries.ts';
import { authorizedRosters } from '../rosters/waiting.ts';
import { requirePayrollOffice } from './files.ts';

export interface NextRelease {
  /** Every period that is past due and not released; failing those, the next to fall due. */
  readonly periods: readonly CalendarPeriod[];
  /** Why nothing can be released today. */
  readonly notYet: string | null;
  readonly rosters: readonly RosterKey[];
  /** What the authorized ones come to. */
  readonly authorized: number;
  readonly gross: Cents;
}

function whyNotYet(next: CalendarPeriod | undefined): string {
  if (!next) return 'Every period on the pay calendar is released';
  return `Period ${next.period} can be signed through ${next.rosterDue} and released from ${addDays(next.rosterDue, 1)}`;
}

export async function nextRelease(context: Context): Promise<NextRelease> {
  requirePayrollOffice(context);
  const waiting = await unreleasedPeriods(context);
  const due = waiting.filter((each) => each.rosterDue < context.now.day);
  const periods = due.length > 0 ? due : waiting.slice(0, 1);
  const numbers = periods.map((each) => each.period);
  const totals = await authorizedRosters(context, numbers)
    .innerJoin('rosterLines', 'rosterLines.rosterId', 'rosters.id')
    .select(({ fn }) => [
      fn.count<number>('rosters.id').distinct().as('authorized'),
      fn.sum<number | null>('gross').as('gross'),
    ])
    .executeTakeFirstOrThrow();
  return {
    periods,
    notYet: due.length > 0 ? null : whyNotYet(waiting[0]),
    rosters: (await Promise.all(numbers.map((period) => rosterKeysOf(context, period)))).flat(),
    authorized: totals.authorized,
    gross: cents(totals.gross ?? 0),
  };
}

/** Checks and records that the user asks for a release. The job that does it acts as the system. */
export async function askForRelease(change: Change): Promise<void> {
  const { periods, notYet } = await nextRelease(change);
  if (notYet) refuse(notYet);
  for (const { period } of periods) change.audit('ask to release', `pay period ${period}`);
}
