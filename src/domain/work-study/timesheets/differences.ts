// Where what payroll has paid is not what the supervisors have certified.
import { sql } from 'kysely';
import { addDays, type Day } from '#values/day';
import { atRate, type Cents, cents, hours, type Hours, minus } from '#values/hundredths';
import { type Ayr, ayrOfDay } from '#values/sis-term';
import { studentName } from '../../records/students.ts';
import type { Context, Slice } from '../../site/context.ts';
import { type PositionKey, positionsWhere } from '../positions/position.ts';
import { departmentsInScope } from '../setup/departments.ts';

interface DifferenceScope {
  readonly year?: Ayr | undefined;
  /** Null for all the actor's. */
  readonly department: string | null;
}

/** True unless the amount is the hours at the rate, rounded as `atRate` rounds. */
const AMOUNT_DIFFERS = sql<boolean>`${sql.ref('sheet.certifiedHours')} * ${sql.ref('hourlyRate')} + 50
  - ${sql.ref('paid.amount')} * 100 not between 0 and 99`;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- Kysely infers the joined tables.
function differing(context: Context, { year, department }: DifferenceScope) {
  const { db, actor, now } = context;
  // Pay without a timesheet is a difference only once the department keeps timesheets.
  const firstSheets = db
    .selectFrom('workStudyPositions as job')
    .innerJoin('timesheets', 'positionId', 'job.id')
    .select(({ fn }) => ['job.year', 'job.department', fn.min('periodEnd').as('periodEnd')])
    .where((where) => where.and({ 'job.year': year }))
    .groupBy(['job.year', 'job.department']);
  return positionsWhere(context, { year, departments: departmentsInScope(actor, department) })
    .innerJoin(firstSheets.as('begun'), (join) =>
      join.onRef('begun.year', '=', 'held.year').onRef('begun.department', '=', 'held.department'),
    )
    .innerJoin('workStudyPayPeriods as period', (join) =>
      join.onRef('period.periodEnd', '>=', 'begun.periodEnd'),
    )
    .leftJoin('timesheets as sheet', (join) =>
      join.onRef('sheet.positionId', '=', 'held.id').onRef('sheet.periodEnd', '=', 'period.periodEnd'),
    )
    .leftJoin('workStudyPostings as paid', (join) =>
      join
        .onRef('paid.positionId', '=', 'held.id')
        .onRef('paid.periodEnd', '>=', 'period.periodStart')
        .onRef('paid.periodEnd', '<=', 'period.periodEnd')
        .on('paid.source', '=', 'payroll')
        .on('paid.amount', '>', cents(0))
        .on(({ not, exists, selectFrom }) =>
          not(
            exists(
              selectFrom('workStudyPostings as reversal')
                .select('reversal.id')
                .whereRef('reversal.reverses', '=', 'paid.id'),
            ),
          ),
        ),
    )
    .where(({ eb: where, and, or, ref }) =>
      or([
        and([where('paid.id', 'is not', null), where('sheet.state', 'is', null)]),
        AMOUNT_DIFFERS,
        where('paid.hours', '<>', ref('sheet.certifiedHours')),
        and([
          where('paid.id', 'is', null),
          where('sheet.certifiedHours', '>', hours(0)),
          or([where('payDate', '<', now.day), where('toPayroll', '=', 0)]),
        ]),
      ]),
    );
}

export interface Difference extends PositionKey {
  readonly name: string;
  readonly periodEnd: Day;
  readonly cause: 'held' | 'not sent' | 'not paid' | 'uncertified' | 'amount' | 'hours';
  readonly certifiedHours: Hours;
  readonly earned: Cents;
  /** Null where payroll has given none. */
  readonly paidHours: Hours | null;
  readonly paid: Cents;
  /** Paid less earned. */
  readonly difference: Cents;
}

/** The latest period first. */
export async function listDifferences(
  context: Context,
  scope: DifferenceScope,
  slice?: Slice,
): Promise<Difference[]> {
  const all = differing(context, scope)
    .innerJoin('students', 'students.studentId', 'held.studentId')
    .select(['held.year', 'held.studentId', 'position', 'lastName', 'firstName', 'hourlyRate', 'toPayroll'])
    .select(['period.periodEnd', 'certifiedBy', 'certifiedHours', 'sentHours', 'paid.hours', 'paid.amount'])
    .orderBy('period.periodEnd', 'desc')
    .orderBy('searchKey')
    .orderBy('held.id')
    .orderBy('paid.id');
  const rows = await (slice ? all.limit(slice.limit).offset(slice.offset) : all).execute();
  return rows.map((row) => {
    const certifiedHours = row.certifiedHours ?? hours(0);
    const [earned, paid] = [atRate(certifiedHours, row.hourlyRate), row.amount ?? cents(0)];
    const causeOf = (): Difference['cause'] => {
      if (row.certifiedBy === null) return 'uncertified';
      if (row.sentHours !== certifiedHours) return row.toPayroll ? 'not sent' : 'held';
      if (paid === 0) return 'not paid';
      return paid === earned ? 'hours' : 'amount';
    };
    const figures = { certifiedHours, earned, paidHours: row.hours, paid, difference: minus(paid, earned) };
    return { ...row, ...figures, name: studentName(row), cause: causeOf() };
  });
}

/** A summer's periods may belong to the year before. */
export async function countDifferences(context: Context, periodEnd: Day): Promise<number> {
  let total = 0;
  for (const year of new Set([periodEnd, addDays(periodEnd, -365)].map(ayrOfDay))) {
    const { count } = await differing(context, { year, department: null })
      .select(({ fn }) => fn.countAll<number>().as('count'))
      .where('period.periodEnd', '=', periodEnd)
      .executeTakeFirstOrThrow();
    total += count;
  }
  return total;
}
