// One employee's part of the rosters, check by check, exactly as those rosters stand.
import type { Day } from '#values/day';
import { type Explanation, table } from '#values/explanation';
import { sortedBy } from '#values/groups';
import { type Cents, formatHundredths as show, formatMoney, type Points, sumOf } from '#values/hundredths';
import { sumsOf } from '#values/sums';
import { type Period, type Term, termOfPeriod } from '#values/term';
import type { Context } from '../../site/context.ts';
import { type CalendarPeriod, loadCalendar } from '../distribution/period-states.ts';
import { atEachRate, type RosterKey, rosterLabel, type RosterLine } from '../rosters/lines.ts';
import { isAuthorized, loadRoster, type Roster, signaturesOf } from '../rosters/roster.ts';
import { signedLines } from '../rosters/signed-lines.ts';

export interface TeacherCheck {
  readonly period: Period;
  readonly checkDate: Day;
  readonly points: Points;
  readonly gross: Cents;
  readonly status: 'Scheduled' | 'Signed' | 'Released' | 'Late' | 'Part waits' | 'Paid';
  readonly why: Explanation;
}

/** Later periods hold only shares. The near ones may also hold substitute hours or back pay, under any RPA. */
async function rostersOf(
  { db }: Context,
  employeeId: string,
  coming: readonly CalendarPeriod[],
): Promise<RosterKey[]> {
  const shares = await db
    .selectFrom('assignments')
    .innerJoin('portions', 'portions.assignmentId', 'assignments.id')
    .innerJoin('shares', 'shares.portionId', 'portions.id')
    .select(['period', 'qual', 'payClass'])
    .where('employeeId', '=', employeeId)
    .where('kind', '<>', 'bank')
    .execute();
  const jobs = await db
    .selectFrom('rpas')
    .select(['qual', 'payClass'])
    .where('employeeId', '=', employeeId)
    .execute();
  const firstOpen = coming.find((dates) => dates.open);
  const near = coming.filter((dates) => !dates.open || dates === firstOpen);
  const keys = [...shares, ...near.flatMap(({ period }) => jobs.map((job) => ({ ...job, period })))];
  const distinct = new Map(keys.map((key) => [rosterLabel(key), key]));
  return sortedBy(distinct.values(), (key) => [rosterLabel(key)]);
}

function arithmeticOf({
  adjustment,
  points,
  hours,
  absentHours,
  substituteHours,
  hourlyRate,
}: RosterLine): string {
  const worked = [
    adjustment ? `Adjustment, ${show(hours)} hours` : `${show(points)} points = ${show(hours)} hours`,
    ...(absentHours > 0 ? [`- ${show(absentHours)} absent`] : []),
    ...(substituteHours > 0 ? [`+ ${show(substituteHours)} substitute`] : []),
  ];
  return `${worked.join(' ')} at ${show(hourlyRate)}`;
}

function statusOf(
  today: Day,
  { releasedOn, rosterDue }: CalendarPeriod,
  paying: readonly Roster[],
): TeacherCheck['status'] {
  if (releasedOn) return 'Released';
  if (paying.every((roster) => roster.authorized)) return 'Signed';
  return today > rosterDue ? 'Late' : 'Scheduled';
}

type QualLine = RosterLine & Pick<Roster, 'qual'>;

const linesOf = (employeeId: string, { qual, lines }: Pick<Roster, 'qual' | 'lines'>): QualLine[] =>
  lines
    .filter((line) => line.employeeId === employeeId)
    .flatMap(atEachRate)
    .map((line) => ({ ...line, qual }));

function summaryOf(
  { period, checkDate, beginDate, endDate }: CalendarPeriod,
  lines: readonly QualLine[],
): Omit<TeacherCheck, 'status'> {
  const { points, gross } = sumsOf(lines, 'points', 'gross');
  const why = [
    `Check of ${checkDate}, for work from ${beginDate} to ${endDate}: ${formatMoney(gross)} before tax. A point is four hours.`,
    table(lines.map((line) => [line.qual, arithmeticOf(line), formatMoney(line.gross)])),
    ...lines.flatMap(({ adjustment, gross: amount }) =>
      adjustment
        ? `${formatMoney(amount)} ${amount > 0 ? 'is back pay for' : 'recovers an overpayment of'} term ${adjustment.term}: ${adjustment.cause}.`
        : [],
    ),
  ];
  return { period, checkDate, points, gross, why };
}

function checkOf(
  today: Day,
  employeeId: string,
  dates: CalendarPeriod,
  rosters: readonly Roster[],
): TeacherCheck[] {
  const { releasedOn } = dates;
  const isOwn = (line: RosterLine): boolean => line.employeeId === employeeId;
  const paying = rosters.filter((roster) => roster.lines.some(isOwn) && (roster.authorized || !releasedOn));
  const lines = paying.flatMap((roster) => linesOf(employeeId, roster));
  const waiting = rosters.flatMap(({ unpaid }) => unpaid.filter(isOwn));
  if (lines.length + waiting.length === 0) return [];
  const summary = summaryOf(dates, lines);
  const status = statusOf(today, dates, paying);
  const why = [
    ...summary.why,
    ...(status === 'Late' ? ['A roster was not signed in time. What is on it moves to a later check.'] : []),
    ...(waiting.length > 0
      ? [
          `${show(sumOf(waiting, (line) => line.points))} more points wait: the job is not on record with Human Resources, or the department holds them back.`,
        ]
      : []),
  ];
  return [{ ...summary, status: waiting.length > 0 ? 'Part waits' : status, why }];
}

/** From today's check on, whatever term the work belongs to. */
export async function comingChecks(context: Context, employeeId: string): Promise<TeacherCheck[]> {
  const today = context.now.day;
  const coming = (await loadCalendar(context)).filter(({ checkDate }) => checkDate >= today);
  const keys = await rostersOf(context, employeeId, coming);
  const checks: TeacherCheck[] = [];
  for (const dates of coming) {
    const rosters: Roster[] = [];
    for (const key of keys.filter(({ period }) => period === dates.period))
      rosters.push(await loadRoster(context, key));
    checks.push(...checkOf(today, employeeId, dates, rosters));
  }
  return checks;
}

/** Those of the term's periods, and the latest whatever its term. The newest comes first. */
export async function pastChecks(context: Context, employeeId: string, term: Term): Promise<TeacherCheck[]> {
  const today = context.now.day;
  const past = (await loadCalendar(context))
    .filter(({ checkDate, releasedOn }) => checkDate < today && releasedOn)
    .reverse()
    .filter(({ period }, index) => index === 0 || termOfPeriod(period) === term);
  const rosters = await context.db
    .selectFrom('rosterLines')
    .crossJoin('rosters')
    .select(['rosters.id', 'period', 'qual', 'levelsNeeded'])
    .distinct()
    .whereRef('rosters.id', '=', 'rosterLines.rosterId')
    .where('employeeId', '=', employeeId)
    .orderBy('qual')
    .orderBy('rosters.id')
    .execute();
  const lines: (QualLine & { period: Period })[] = [];
  for (const { id, period, qual, levelsNeeded } of rosters) {
    if (!past.some((dates) => dates.period === period)) continue;
    if (!isAuthorized(await signaturesOf(context, id), levelsNeeded)) continue;
    const own = linesOf(employeeId, { qual, lines: await signedLines(context, id) });
    lines.push(...own.map((line) => ({ ...line, period })));
  }
  return past.flatMap((dates) => {
    const paid = lines.filter(({ period }) => period === dates.period);
    return paid.length > 0 ? { ...summaryOf(dates, paid), status: 'Paid' } : [];
  });
}
