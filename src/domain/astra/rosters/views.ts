import { formatHundredths, formatMoney, type Points, points, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { type Period, termOfPeriod } from '#values/term';
import { wrap } from '#values/text';
import { pattern } from '#values/value-type';
import { requireQual, requireRole, worksInQual } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { EXPLANATION_WIDTH } from '../distribution/views.ts';
import { requirePayPeriod } from '../records/calendar.ts';
import { campusNumbers, requireKnownQual } from '../records/quals.ts';
import type { RosterClass } from '../records/types.ts';
import { VIEWERS } from '../roles.ts';
import { type RosterKey, rosterKeysOf, sharesOnRoster } from './entries.ts';
import { HOURS_A_POINT, type RosterLine } from './lines.ts';
import { loadRoster, type Roster } from './roster.ts';

export const PAYROLL_NAMES: Readonly<Record<RosterClass, string>> = { P1: 'Part-Time', L1: 'Overload' };

export interface ScheduledLine extends RosterLine {
  /** The employee's points on this payroll in the qual, for the whole term. */
  readonly qualPoints: Points;
  readonly unpaid: boolean;
}

/** The roster's lines, then those that will not be paid, each with the points that it is a share of. */
export async function scheduledLines(context: Context, roster: Roster): Promise<ScheduledLine[]> {
  const due = (await sharesOnRoster(context, roster)).map((share) => share.portionId);
  const portions = await context.db
    .selectFrom('assignments')
    .innerJoin('portions', 'portions.assignmentId', 'assignments.id')
    .select(['employeeId', 'glCode', 'portions.points'])
    .where('qual', '=', roster.qual)
    .where('payClass', '=', roster.payClass)
    .where('kind', '<>', 'bank')
    .where((where) =>
      where.or([where('term', '=', termOfPeriod(roster.period)), where('portions.id', 'in', due)]),
    )
    .execute();
  return [...roster.lines, ...roster.unpaid].map((line, index) => ({
    ...line,
    qualPoints: sumOf(portions, (each) =>
      each.employeeId === line.employeeId && each.glCode === line.glCode ? each.points : points(0),
    ),
    unpaid: index >= roster.lines.length,
  }));
}

function arithmeticOf(line: RosterLine): string[] {
  const show = formatHundredths;
  const absent = line.absentHours > 0 ? ` - ${show(line.absentHours)} absent` : '';
  const substitute = line.substituteHours > 0 ? ` + ${show(line.substituteHours)} substitute` : '';
  return [
    `${show(line.points)} points x ${HOURS_A_POINT} = ${show(line.hours)} hours.`,
    `${show(line.hours)}${absent}${substitute} hours at the RPA's rate of ${formatMoney(line.hourlyRate)} = ${formatMoney(line.gross)} gross.`,
    ...(line.carriedHours > 0
      ? [`${show(line.carriedHours)} more absent hours carry to the next period.`]
      : []),
  ];
}

/** What a line of the roster, or of its `unpaid` list, is made of. */
export async function explainLine(
  context: Context,
  key: RosterKey,
  line: RosterLine,
  unpaid = false,
): Promise<string[]> {
  requireRole(context.actor, VIEWERS);
  requireQual(context.actor, key.qual);
  const shares = (await sharesOnRoster(context, key)).filter(
    (share) => share.employeeId === line.employeeId && share.glCode === line.glCode,
  );
  const whyUnpaid =
    line.hourlyRate > 0
      ? 'Not paid in this period: this came after the roster was signed. It rolls forward.'
      : `Not paid: no ${key.payClass} RPA in ${key.qual} for GL ${line.glCode} covers the period. It rolls forward until one does.`;
  return [
    `${line.name}, period ${key.period}:`,
    ...shares.map(
      (share) =>
        `  ${formatHundredths(share.points)} points of ${share.reference ? `class ${share.reference}` : `task ${share.taskCode}`}, term ${share.term}`,
    ),
    '',
    ...(unpaid ? [whyUnpaid] : arithmeticOf(line)),
  ].flatMap((text) => wrap(text, EXPLANATION_WIDTH));
}

export const scopeType = pattern(
  6,
  /^([A-Z]|\d{3}|[A-Z\d]{5,6})$/,
  'a campus, a division, a qual or A for all',
);

async function qualsWithin(context: Context, scope: string): Promise<(qual: string) => boolean> {
  if (scope === 'A') return () => true;
  if (scope.length === 5) return (qual) => qual.startsWith(scope);
  if (scope.length === 6) {
    requireQual(context.actor, scope, 'scope');
    await requireKnownQual(context, scope, 'scope');
    return (qual) => qual === scope;
  }
  const rows = await context.db
    .selectFrom('quals')
    .select('qual')
    .where('campus', 'in', await campusNumbers(context, scope))
    .execute();
  if (rows.length === 0) refuse(`There is no campus ${scope}`, 'scope');
  return (qual) => rows.some((row) => row.qual === qual);
}

/** A period's rosters in the user's quals. `scope` is a qual, a division, a campus or `A` for all. */
export async function listRosters(
  context: Context,
  period: Period,
  scope: string,
  payClass?: RosterClass | null,
): Promise<Roster[]> {
  requireRole(context.actor, VIEWERS);
  await requirePayPeriod(context, period);
  const inScope = await qualsWithin(context, scope);
  const rosters: Roster[] = [];
  for (const key of await rosterKeysOf(context, period)) {
    if (
      inScope(key.qual) &&
      worksInQual(context.actor, key.qual) &&
      key.payClass === (payClass ?? key.payClass)
    ) {
      rosters.push(await loadRoster(context, key));
    }
  }
  return rosters;
}
