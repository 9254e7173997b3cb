// The timesheets that someone still has to act on.
import type { SelectQueryBuilder } from 'kysely';
import type { Tables } from '#db/tables';
import { addDays, type Day } from '#values/day';
import { groupBy } from '#values/groups';
import type { Hours } from '#values/hundredths';
import { ayrOfDay } from '#values/sis-term';
import type { Context, Slice } from '../../site/context.ts';
import { lastPeriodPast, type PayPeriod } from '../calendar/pay-periods.ts';
import { loadPositions, type Position, type PositionKey } from '../positions/position.ts';
import { departmentsInScope } from '../setup/departments.ts';
import type { Timesheet } from './timesheet.ts';

interface OpenKey {
  readonly positionId: number;
  readonly periodEnd: Day;
  readonly dueDate: Day;
  /** Null for a sheet that was never begun. */
  readonly state: Timesheet['state'] | null;
  readonly hours: Hours | null;
  readonly certifiedHours: Hours | null;
  readonly submittedBy: string | null;
}

type OpenSheets = SelectQueryBuilder<
  Tables & { open: OpenKey; held: Tables['workStudyPositions'] },
  'open' | 'held',
  object
>;

export interface Whose {
  readonly studentId?: string;
  /** None means all. */
  readonly departments: readonly string[];
}

/** Sheets that are not certified, and the open positions that have neither a sheet nor earnings for `lastDue`. */
export function openSheets(
  { db }: Context,
  { studentId, departments }: Whose,
  lastDue: PayPeriod | undefined,
): OpenSheets {
  const columns = [
    'period.periodEnd',
    'dueDate',
    'state',
    'sheet.hours',
    'certifiedHours',
    'submittedBy',
  ] as const;
  const begun = db
    .selectFrom('timesheets as sheet')
    .innerJoin('workStudyPayPeriods as period', 'period.periodEnd', 'sheet.periodEnd')
    .select(['positionId', ...columns])
    .where('state', 'in', ['draft', 'submitted', 'returned'])
    .$castTo<OpenKey>();
  const missing = ({ periodStart, periodEnd }: PayPeriod): SelectQueryBuilder<Tables, never, OpenKey> =>
    db
      .selectFrom('workStudyPositions as job')
      .innerJoin('workStudyPackages as pack', (join) =>
        join.onRef('pack.year', '=', 'job.year').onRef('pack.package', '=', 'job.package'),
      )
      .innerJoin('workStudyPayPeriods as period', (join) => join.on('period.periodEnd', '=', periodEnd))
      .leftJoin('timesheets as sheet', (join) =>
        join.onRef('sheet.positionId', '=', 'job.id').on('sheet.periodEnd', '=', periodEnd),
      )
      .select(['job.id as positionId', ...columns])
      .where('job.year', '>=', ayrOfDay(addDays(periodStart, -366)))
      .where((where) => where.and({ 'job.studentId': studentId }))
      .$if(departments.length > 0, (query) => query.where('job.department', 'in', departments))
      .where('pack.startDate', '<=', periodEnd)
      .where('pack.endDate', '>=', periodStart)
      .where('hiredOn', '<=', periodEnd)
      .where((where) => where.or([where('closedOn', 'is', null), where('lastDay', '>=', periodEnd)]))
      .where('state', 'is', null)
      .where(({ not, exists, selectFrom }) =>
        not(
          exists(
            selectFrom('workStudyPostings as posting')
              .select('posting.id')
              .whereRef('posting.positionId', '=', 'job.id')
              .where((where) => where.between('posting.periodEnd', periodStart, periodEnd)),
          ),
        ),
      )
      .$castTo<OpenKey>();
  return db
    .selectFrom((lastDue ? begun.unionAll(missing(lastDue)) : begun).as('open'))
    .innerJoin('workStudyPositions as held', 'held.id', 'open.positionId')
    .where((where) => where.and({ 'held.studentId': studentId }))
    .$if(departments.length > 0, (query) => query.where('held.department', 'in', departments));
}

export type OpenSheet = OpenKey & Pick<Position, keyof PositionKey | 'name' | 'supervisor'>;

/** In the actor's departments, those that wait for a supervisor, the actor's own first, and then those that are late. */
export async function listOpenSheets(context: Context, slice: Slice): Promise<OpenSheet[]> {
  const { actor, now } = context;
  const whose = { departments: departmentsInScope(actor, null) };
  const rows = await openSheets(context, whose, await lastPeriodPast(context, 'dueDate'))
    .innerJoin('students', 'students.studentId', 'held.studentId')
    .selectAll('open')
    .where((where) => where.or([where('open.state', '=', 'submitted'), where('dueDate', '<', now.day)]))
    .orderBy((order) => order.case().when('open.state', '=', 'submitted').then(0).else(1).end())
    .orderBy((order) =>
      order
        .case()
        .when('supervisorId', '=', actor.employeeId ?? '')
        .then(0)
        .else(1)
        .end(),
    )
    .orderBy('periodEnd')
    .orderBy('students.searchKey')
    .orderBy('held.id')
    .limit(slice.limit)
    .offset(slice.offset)
    .execute();
  const positions = await loadPositions(context, { ids: rows.map(({ positionId }) => positionId) });
  const byId = groupBy(positions, ({ id }) => id);
  return rows.flatMap((row) =>
    (byId.get(row.positionId) ?? []).map(({ year, studentId, position, name, supervisor }) => ({
      year,
      studentId,
      position,
      name,
      supervisor,
      ...row,
    })),
  );
}
