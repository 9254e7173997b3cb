import type { NotNull, SelectQueryBuilder } from 'kysely';
import type { Tables } from '#db/tables';
import { groupBy, sortedBy } from '#values/groups';
import { type Cents, cents, type Hours, type Points, sumOf } from '#values/hundredths';
import type { Period, Term } from '#values/term';
import type { Context } from '../../site/context.ts';
import type { CalendarPeriod } from '../distribution/period-states.ts';
import { employeeName } from '../records/employees.ts';
import { chooseRpa } from '../records/rpas.ts';
import type { RosterClass } from '../records/types.ts';
import { lineId, type LineKey, priceLine, type RosterLine } from './lines.ts';

export interface RosterKey {
  readonly period: Period;
  readonly qual: string;
  readonly payClass: RosterClass;
}

export interface RosterShare {
  readonly portionId: number;
  readonly employeeId: string;
  readonly glCode: string;
  readonly bankRate: Cents;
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
  return db
    .selectFrom('shares')
    .innerJoin('portions', 'portions.id', 'shares.portionId')
    .innerJoin('assignments', 'assignments.id', 'portions.assignmentId')
    .leftJoin('classes', 'classes.id', 'assignments.classId')
    .select(['portionId', 'shares.points', 'rosterLineId', 'employeeId', 'glCode', 'bankRate'])
    .select(['assignments.term', 'reference', 'taskCode'])
    .where((where) => where.and({ period, rosterQual: qual, rosterClass: payClass }))
    .orderBy('portionId')
    .execute();
}

export interface Entries {
  readonly lines: RosterLine[];
  /** Not paid in this period: these have no RPA, and so no rate. */
  readonly withoutRpa: RosterLine[];
  /** What a line would be paid an hour today. Zero without an RPA. */
  rateOf(line: LineKey): Cents;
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
  const earning: LineKey[] = [...shares, ...reported.filter((entry) => entry.kind === 'substitute')];
  const keys = new Map(earning.map((entry) => [lineId(entry), entry]));
  const keysOf = groupBy(
    sortedBy([...keys.values()], (each) => [lineId(each)]),
    (each) => each.employeeId,
  );
  const employees = await context.db
    .selectFrom('employees')
    .select(['employeeId', 'lastName', 'firstName'])
    .where('employeeId', 'in', [...keysOf.keys()])
    .orderBy('searchKey')
    .orderBy('employeeId')
    .execute();
  const rpas = await context.db
    .selectFrom('rpas')
    .selectAll()
    .where((where) => where.and({ qual, payClass }))
    .where('endDate', '>=', dates.beginDate)
    .execute();
  const rateOf = ({ employeeId, glCode, bankRate }: LineKey): Cents => {
    const rpa = chooseRpa(rpas, { ...dates, employeeId, qual, payClass, glCode });
    return rpa ? bankRate || rpa.hourlyRate : cents(0);
  };
  const [sharesOn, hoursOn] = [groupBy(shares, lineId), groupBy(reported, lineId)];

  const lines = employees.flatMap(({ employeeId, ...names }) =>
    (keysOf.get(employeeId) ?? []).map((line) => {
      const { glCode, bankRate = cents(0) } = line;
      const hoursOf = (kind: string): Hours =>
        sumOf(
          hoursOn.get(lineId(line))?.filter((entry) => entry.kind === kind) ?? [],
          (entry) => entry.hours,
        );
      return priceLine({
        employeeId,
        name: employeeName(names),
        glCode,
        points: sumOf(sharesOn.get(lineId(line)) ?? [], (share) => share.points),
        absentHours: hoursOf('absent'),
        substituteHours: hoursOf('substitute'),
        hourlyRate: rateOf(line),
        bankRate,
      });
    }),
  );
  return {
    lines: lines.filter((line) => line.hourlyRate > 0),
    withoutRpa: lines.filter((line) => line.hourlyRate === 0),
    rateOf,
  };
}

/** The rosters that shares are on. */
export function rostersOfShares({ db }: Context): SelectQueryBuilder<Tables, 'shares', RosterKey> {
  return db
    .selectFrom('shares')
    .select(['period', 'rosterQual as qual', 'rosterClass as payClass'])
    .distinct()
    .where('rosterQual', 'is not', null)
    .$narrowType<{ qual: NotNull; payClass: NotNull }>();
}

/** Every roster of the period that has points, hours or a record, by qual. */
export function rosterKeysOf(context: Context, period: Period): Promise<RosterKey[]> {
  const { db } = context;
  const columns = ['period', 'qual', 'payClass'] as const;
  return rostersOfShares(context)
    .where('period', '=', period)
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
