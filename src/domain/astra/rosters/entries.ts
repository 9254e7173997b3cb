import { cents, type Hours, type Points, sumOf } from '#values/hundredths';
import type { Period, Term } from '#values/term';
import type { Context } from '../../site/context.ts';
import type { CalendarPeriod } from '../distribution/period-states.ts';
import { employeeName } from '../records/employees.ts';
import { chooseRpa, listRpas } from '../records/rpas.ts';
import type { RosterClass } from '../records/types.ts';
import { priceLine, type RosterLine } from './lines.ts';

export interface RosterKey {
  readonly period: Period;
  readonly qual: string;
  readonly payClass: RosterClass;
}

export interface RosterShare {
  readonly portionId: number;
  readonly employeeId: string;
  readonly glCode: string;
  readonly term: Term;
  readonly reference: string | null;
  readonly taskCode: string | null;
  readonly points: Points;
  readonly rosterLineId: number | null;
}

export const rosterLabel = ({ period, qual, payClass }: RosterKey): string =>
  `roster ${period} ${qual} ${payClass}`;

/** Banked points are on no roster, nor are those paid before the move. */
export function sharesOnRoster(
  { db }: Context,
  { period, qual, payClass }: RosterKey,
): Promise<RosterShare[]> {
  return (
    db
      .selectFrom('assignments')
      .crossJoin('portions')
      .crossJoin('shares')
      .leftJoin('classes', 'classes.id', 'assignments.classId')
      // Cross joins fix the order: one qual's assignments are far fewer than one period's shares.
      .whereRef('portions.assignmentId', '=', 'assignments.id')
      .whereRef('shares.portionId', '=', 'portions.id')
      .select([
        'portionId',
        'employeeId',
        'glCode',
        'assignments.term',
        'reference',
        'taskCode',
        'shares.points',
        'rosterLineId',
      ])
      .where('assignments.qual', '=', qual)
      .where('payClass', '=', payClass)
      .where('kind', '<>', 'bank')
      .where('paidBefore', '=', 0)
      .where('period', '=', period)
      .orderBy('portionId')
      .execute()
  );
}

export interface Entries {
  readonly lines: RosterLine[];
  /** Not paid in this period: these have no RPA, and so no rate. */
  readonly withoutRpa: RosterLine[];
}

/** Prices, by name, the shares and hours that no signature covers yet. */
export async function unsignedEntries(
  context: Context,
  key: RosterKey,
  dates: CalendarPeriod,
): Promise<Entries> {
  const { period, qual, payClass } = key;
  const shares = (await sharesOnRoster(context, key)).filter((share) => share.rosterLineId === null);
  const reported = await context.db
    .selectFrom('rosterHours')
    .selectAll()
    .where((where) => where.and({ period, qual, payClass }))
    .where('rosterLineId', 'is', null)
    .execute();
  // An absence alone makes no line; it waits for points to be taken from.
  const earning = [...shares, ...reported.filter((entry) => entry.kind === 'substitute')];
  const employees = await context.db
    .selectFrom('employees')
    .select(['employeeId', 'lastName', 'firstName'])
    .where('employeeId', 'in', [...new Set(earning.map((entry) => entry.employeeId))])
    .orderBy('searchKey')
    .orderBy('employeeId')
    .execute();
  const rpas = await listRpas(context, { qual });

  const lines = employees.flatMap(({ employeeId, ...names }) => {
    const glCodes = new Set(
      earning.filter((entry) => entry.employeeId === employeeId).map((entry) => entry.glCode),
    );
    return [...glCodes].sort().map((glCode) => {
      const onLine = (entry: { employeeId: string; glCode: string }): boolean =>
        entry.employeeId === employeeId && entry.glCode === glCode;
      const hoursOf = (kind: string): Hours =>
        sumOf(
          reported.filter((entry) => onLine(entry) && entry.kind === kind),
          (entry) => entry.hours,
        );
      return priceLine({
        employeeId,
        name: employeeName(names),
        glCode,
        points: sumOf(shares.filter(onLine), (share) => share.points),
        absentHours: hoursOf('absent'),
        substituteHours: hoursOf('substitute'),
        hourlyRate: chooseRpa(rpas, { ...dates, employeeId, qual, payClass, glCode })?.hourlyRate ?? cents(0),
      });
    });
  });
  return {
    lines: lines.filter((line) => line.hourlyRate > 0),
    withoutRpa: lines.filter((line) => line.hourlyRate === 0),
  };
}

/** Every roster of the period that has points, hours or a record, by qual. */
export function rosterKeysOf({ db }: Context, period: Period): Promise<RosterKey[]> {
  const columns = ['period', 'qual', 'payClass'] as const;
  return db
    .selectFrom('shares')
    .innerJoin('portions', 'portions.id', 'shares.portionId')
    .innerJoin('assignments', 'assignments.id', 'portions.assignmentId')
    .select(columns)
    .where('period', '=', period)
    .where('kind', '<>', 'bank')
    .where('paidBefore', '=', 0)
    .union(
      db
        .selectFrom('rosterHours')
        .select(columns)
        .where('period', '=', period)
        .where('kind', '=', 'substitute'),
    )
    .union(db.selectFrom('rosters').select(columns).where('period', '=', period))
    .orderBy('qual')
    .orderBy('payClass')
    .execute();
}
