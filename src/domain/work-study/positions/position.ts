import type { SelectQueryBuilder } from 'kysely';
import { findRow, type Row, updateRows } from '#db/rows';
import { inBatches } from '#db/statements';
import type { Tables } from '#db/tables';
import { type Day, earlier, later } from '#values/day';
import { groupBy } from '#values/groups';
import { type Cents, minus } from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { Ayr } from '#values/sis-term';
import { mapInTurns } from '#values/turns';
import { employeeName } from '../../astra/records/employees.ts';
import type { Change, Context, Slice } from '../../site/context.ts';
import { formatStudentId, studentName } from '../../records/students.ts';
import { federalPercentOf, paidOf } from '../earnings/postings.ts';
import { departmentsInScope } from '../setup/departments.ts';
import type { GlAccount, WorkStudyJob } from '../types.ts';

type PositionRow = Row<'workStudyPositions'>;
export type PositionKey = Pick<PositionRow, 'year' | 'studentId' | 'position'>;

/** A position with what it refers to. */
export interface Position extends PositionRow {
  readonly lastName: string;
  readonly firstName: string;
  readonly name: string;
  readonly departmentName: string;
  readonly job: Pick<
    WorkStudyJob,
    'jobCode' | 'title' | 'level' | 'minRate' | 'maxRate' | 'offCampus' | 'federalPercent'
  >;
  readonly account: Omit<GlAccount, 'searchKey'>;
  readonly supervisor: string;
  readonly workStart: Day;
  readonly workEnd: Day;
  readonly federalPercent: number;
  readonly paid: Cents;
  /** Of the allocation. */
  readonly left: Cents;
}

interface PositionFilter extends Partial<PositionKey> {
  /** None means all. */
  readonly departments?: readonly string[];
  readonly ids?: readonly number[];
  readonly studentIds?: readonly string[];
  readonly unsent?: true;
}

export type Positions = SelectQueryBuilder<Tables & { held: Tables['workStudyPositions'] }, 'held', object>;

export function positionsWhere({ db }: Context, filter: PositionFilter): Positions {
  const { year, studentId, position, departments = [], ids, studentIds, unsent } = filter;
  return db
    .selectFrom('workStudyPositions as held')
    .where((where) => where.and({ 'held.year': year, 'held.studentId': studentId, position }))
    .$if(departments.length > 0, (query) => query.where('held.department', 'in', departments))
    .$if(ids !== undefined, (query) => query.where('held.id', 'in', ids ?? []))
    .$if(studentIds !== undefined, (query) => query.where('held.studentId', 'in', studentIds ?? []))
    .$if(unsent === true, (query) => query.where((where) => where('unsent', '=', where.lit(1))));
}

/** In order of department and name. It is for other rules, which check role and department themselves. */
export async function loadPositions(
  context: Context,
  filter: PositionFilter,
  slice?: Slice,
): Promise<Position[]> {
  const ordered = positionsWhere(context, filter)
    .innerJoin('students', 'students.studentId', 'held.studentId')
    .orderBy('held.year')
    .orderBy('held.department')
    .orderBy('students.searchKey')
    .orderBy('held.studentId')
    .orderBy('position');
  // A page is chosen before the other tables are joined, which would be done for every position above it.
  const chosen = slice
    ? ordered
        .clearWhere()
        .where('held.id', 'in', ordered.select('held.id').limit(slice.limit).offset(slice.offset))
    : ordered;
  const rows = await chosen
    .innerJoin('departments', 'departments.department', 'held.department')
    .innerJoin('glAccounts', 'account', 'glAccount')
    .leftJoin('employees', 'employees.employeeId', 'supervisorId')
    .leftJoin('workStudySupervisors as listed', 'listed.employeeId', 'supervisorId')
    .innerJoin('workStudyPackages as pack', (join) =>
      join.onRef('pack.year', '=', 'held.year').onRef('pack.package', '=', 'held.package'),
    )
    .innerJoin('workStudyJobs as job', (join) =>
      join
        .onRef('job.year', '=', 'held.year')
        .onRef('job.department', '=', 'held.department')
        .onRef('job.jobCode', '=', 'held.jobCode'),
    )
    .selectAll('held')
    .select(['students.lastName', 'students.firstName', 'departments.name as departmentName'])
    .select(({ fn }) => [
      fn.coalesce('employees.lastName', 'listed.lastName').as('supervisorLast'),
      fn.coalesce('employees.firstName', 'listed.firstName').as('supervisorFirst'),
    ])
    .select([
      'glAccounts.name as accountName',
      'glAccounts.status as accountStatus',
      'glAccounts.department as accountOwner',
    ])
    .select(['startDate', 'endDate', 'pack.federalPercent', 'offCampusFederalPercent'])
    .select(['title', 'level', 'minRate', 'maxRate', 'offCampus', 'job.federalPercent as jobPercent'])
    .execute();

  return mapInTurns(rows, (row) => {
    const { jobCode, title, level, minRate, maxRate, offCampus } = row;
    const job = { jobCode, title, level, minRate, maxRate, offCampus, federalPercent: row.jobPercent };
    // Ten times as fast as spreading a row of this many columns.
    return Object.assign(row, {
      name: studentName(row),
      job,
      account: {
        account: row.glAccount,
        name: row.accountName,
        status: row.accountStatus,
        department: row.accountOwner,
      },
      supervisor: employeeName({ lastName: row.supervisorLast ?? '', firstName: row.supervisorFirst ?? '' }),
      workStart: later(row.hiredOn, row.startDate),
      workEnd: earlier(row.lastDay ?? row.endDate, row.endDate),
      federalPercent: federalPercentOf(row, job),
      paid: paidOf(row),
      left: minus(row.allocation, paidOf(row)),
    });
  });
}

export async function phoneOnFile(
  { db }: Context,
  { year, studentId, position }: PositionKey,
): Promise<string | null> {
  return (await findRow(db, 'workStudyPositions', { year, studentId, position }))?.phone ?? null;
}

function refuseNoPosition({ year, studentId, position }: PositionKey): never {
  return refuse(
    `Student ${formatStudentId(studentId)} has no position ${position} in AYR ${year}`,
    'position',
  );
}

export async function requirePosition(context: Context, key: PositionKey): Promise<Position> {
  const { year, studentId, position } = key;
  return (await loadPositions(context, { year, studentId, position }))[0] ?? refuseNoPosition(key);
}

/** The same for some hundreds of keys at once: each beside its position. */
export async function requirePositions<Key extends PositionKey>(
  context: Context,
  keys: readonly Key[],
): Promise<{ given: Key; position: Position }[]> {
  const found = new Map<string, Position>();
  for (const [year, own] of groupBy(keys, (key) => key.year)) {
    const studentIds = [...new Set(own.map(({ studentId }) => studentId))];
    for (const each of await loadPositions(context, { year, studentIds }))
      found.set(positionRecord(each), each);
  }
  return keys.map((given) => ({
    given,
    position: found.get(positionRecord(given)) ?? refuseNoPosition(given),
  }));
}

/** Those of one department, or of all the actor's; of one year, or of all. */
export function listPositions(
  context: Context,
  year?: Ayr,
  department: string | null = null,
): Promise<Position[]> {
  return loadPositions(context, { year, departments: departmentsInScope(context.actor, department) });
}

/** The positions that followed this one by raises, in order. `held` has the student's positions. */
export function successorsOf(position: Position, held: readonly Position[]): Position[] {
  const next = held.find((each) => each.year === position.year && each.position === position.raisedTo);
  return next ? [next, ...successorsOf(next, held)] : [];
}

/** As the audit trail names it. */
export const positionRecord = ({ year, studentId, position }: PositionKey): string =>
  `work-study position ${year} ${studentId} ${position}`;

const inheritedTerms = ({ workStart, workEnd, federalPercent }: Position): string =>
  [workStart, workEnd, federalPercent].join();

/** Runs a change of a package or job. Positions whose dates or share it alters go to payroll again. */
export async function resendChanged<Result>(
  change: Change,
  filter: PositionFilter,
  work: () => Promise<Result>,
): Promise<Result> {
  const before = new Map(
    (await loadPositions(change, filter)).map((each) => [each.id, inheritedTerms(each)]),
  );
  const outcome = await work();
  const altered = (await loadPositions(change, filter)).filter(
    (each) => each.sentOn !== null && before.get(each.id) !== inheritedTerms(each),
  );
  for (const ids of inBatches(altered.map(({ id }) => id))) {
    await updateRows(change.db, 'workStudyPositions', { id: ids }, { unsent: 1 });
  }
  return outcome;
}
