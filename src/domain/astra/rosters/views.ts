import { details, type Explanation } from '#values/explanation';
import { formatHundredths as show, formatMoney, type Points, points, sumOf } from '#values/hundredths';
import { termOfPeriod } from '#values/term';
import { requireQual, requireRole, worksInQual } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { explainAdjustment } from '../adjustments/views.ts';
import type { RosterClass } from '../records/types.ts';
import { VIEWERS } from '../roles.ts';
import { type MaybeHeld, whyHeld } from './holds.ts';
import { HOURS_A_POINT } from './line-parts.ts';
import { atEachRate, isOnLine, isPayOut, type RosterKey, type RosterLine, sharesOnRoster } from './lines.ts';
import { loadRoster, type Roster } from './roster.ts';

export const PAYROLL_NAMES: Readonly<Record<RosterClass, string>> = { P1: 'Part-Time', L1: 'Overload' };

export interface ScheduledLine extends MaybeHeld {
  /** The employee's points on this payroll in the qual, for the whole term. */
  readonly qualPoints: Points;
  readonly unpaid: boolean;
}

export interface Schedule {
  readonly roster: Roster;
  /** The roster's lines, then those that will not be paid. */
  readonly lines: readonly ScheduledLine[];
  /** Everyone's, also of those with nothing due in this period. */
  readonly qualPoints: Points;
}

const OF_A_LINE = ['employeeId', 'glCode', 'bankRate', 'portions.points'] as const;

/** Sets beside each line the points that it is a share of. */
export async function scheduleOf(context: Context, roster: Roster): Promise<Schedule> {
  const due = (await sharesOnRoster(context, roster)).map((share) => share.portionId);
  const term = termOfPeriod(roster.period);
  const earlier = await context.db
    .selectFrom('portions')
    .innerJoin('assignments', 'assignments.id', 'portions.assignmentId')
    .select(OF_A_LINE)
    .where('portions.id', 'in', due)
    .where('term', '<>', term)
    .execute();
  const ofTerm = await context.db
    .selectFrom('assignments')
    .innerJoin('portions', 'portions.assignmentId', 'assignments.id')
    .select(OF_A_LINE)
    .where((where) => where.and({ qual: roster.qual, term, payClass: roster.payClass }))
    .where('kind', '<>', 'bank')
    .execute();
  const portions = [...earlier, ...ofTerm];
  const lines = [...roster.lines, ...roster.unpaid].map((line, index) => ({
    ...line,
    qualPoints: sumOf(portions, (each) => (isOnLine(each, line) ? each.points : points(0))),
    unpaid: index >= roster.lines.length,
  }));
  return { roster, lines, qualPoints: sumOf(portions, (each) => each.points) };
}

export async function loadSchedule(context: Context, key: RosterKey): Promise<Schedule> {
  return scheduleOf(context, await loadRoster(context, key));
}

function arithmeticOf(line: RosterLine): string[] {
  const absent = line.absentHours > 0 ? ` - ${show(line.absentHours)} absent` : '';
  const substitute = line.substituteHours > 0 ? ` + ${show(line.substituteHours)} substitute` : '';
  return [
    `${show(line.points)} points x ${HOURS_A_POINT} = ${show(line.hours)} hours.`,
    `${show(line.hours)}${absent}${substitute} hours at the ${isPayOut(line) ? 'banked' : "RPA's"} rate of ${formatMoney(line.hourlyRate)} = ${formatMoney(line.gross)} gross.`,
    ...(line.carriedHours > 0
      ? [`${show(line.carriedHours)} more absent hours carry to the next period.`]
      : []),
  ];
}

/**
 * Explains a line of back pay or recovery. The signer of another qual's roster is shown the line, but not the work
 * behind it.
 */
async function explainAdjusting(
  context: Context,
  line: MaybeHeld,
  { id, qual }: NonNullable<RosterLine['adjustment']>,
): Promise<Explanation> {
  return [
    `${line.name}, adjustment ${id}:`,
    `${show(line.hours)} hours at ${formatMoney(line.hourlyRate)} = ${formatMoney(line.gross)} gross.`,
    ...(line.hold ? [whyHeld(line.hold)] : []),
    '',
    ...(worksInQual(context.actor, qual)
      ? await explainAdjustment(context, id)
      : [`It recovers an overpayment in ${qual}.`]),
  ];
}

/** What a line of the roster, or of its `unpaid` list, is made of. */
export async function explainLine(
  context: Context,
  key: RosterKey,
  line: MaybeHeld,
  unpaid = false,
): Promise<Explanation> {
  requireRole(context.actor, VIEWERS);
  requireQual(context.actor, key.qual);
  if (line.adjustment) return explainAdjusting(context, line, line.adjustment);
  const shares = (await sharesOnRoster(context, key)).filter((share) => isOnLine(share, line));
  const whyUnpaid =
    line.hourlyRate > 0
      ? 'Not paid in this period: this came after the roster was signed. It rolls forward.'
      : `Not paid: no ${key.payClass} RPA in ${key.qual} for GL ${line.glCode} covers the period. It rolls forward until one does.`;
  return [
    `${line.name}, period ${key.period}:`,
    details(
      shares.map(
        (share) =>
          `${show(share.points)} points of ${share.reference ? `class ${share.reference}` : share.taskCode ? `task ${share.taskCode}` : 'a pay-out from the bank'}, term ${share.term}`,
      ),
    ),
    '',
    ...(line.hold
      ? [whyHeld(line.hold), 'It rolls forward until it is let go.']
      : unpaid
        ? [whyUnpaid]
        : atEachRate(line).flatMap(arithmeticOf)),
  ];
}

/** Why a line of a roster's `unpaid` list is there, in a word. */
export const unpaidMark = (line: MaybeHeld): string =>
  line.hold ? 'HELD' : line.hourlyRate > 0 ? 'LATE' : 'NO RPA';
