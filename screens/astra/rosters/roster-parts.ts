import type { RosterLine } from '#domain/astra/rosters/lines';
import type { Roster } from '#domain/astra/rosters/roster';
import { explainLine, PAYROLL_NAMES } from '#domain/astra/rosters/views';
import type { Context } from '#domain/site/context';
import { asDay } from '#forms/kit';
import { payClassField, periodField, qualField } from '../fields.ts';

// What the roster screens have in common.

export const rosterKeys = { payClass: payClassField, qual: qualField, period: periodField };

export function rosterHeading(
  roster: Roster,
): Record<'payroll' | 'department' | 'shownPeriod' | 'checkDate', string> {
  return {
    payroll: PAYROLL_NAMES[roster.payClass],
    department: `${roster.qual} - ${roster.qualName}`,
    shownPeriod: roster.period,
    checkDate: asDay(roster.dates.checkDate),
  };
}

/** For PF1 on a line's amounts. */
export function why(
  roster: Roster,
  line: RosterLine,
  unpaid = false,
): (context: Context) => Promise<string[]> {
  return (context) => explainLine(context, roster, line, unpaid);
}
