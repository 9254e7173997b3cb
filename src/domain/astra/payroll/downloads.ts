import type { Day } from '#values/day';
import { sortedBy } from '#values/groups';
import { Packed } from '#values/packed';
import type { Rows } from '#values/rows';
import type { Context } from '../../site/context.ts';
import type { Assignment } from '../assignments/assignment.ts';
import { type BankEntry, DESCRIPTIONS } from '../bank/ledger.ts';
import { listPayPeriods } from '../records/calendar.ts';
import { employeeName } from '../records/employees.ts';
import { readScope } from '../records/report-scope.ts';
import type { TermAndScope } from '../reporting/workloads.ts';
import { atEachRate, type RosterKey, rosterKeysOf, type RosterLine } from '../rosters/lines.ts';
import { loadRoster, rosterStatus } from '../rosters/roster.ts';

interface AssignmentRecord extends Pick<
  Assignment,
  'term' | 'qual' | 'employeeId' | 'taskCode' | 'points' | 'enteredOn' | 'discontinuedOn'
> {
  readonly name: string;
  readonly payClass: string;
  readonly campus: string | null;
  readonly reference: string | null;
  readonly course: string | null;
  readonly title: string;
  readonly toPay: number;
  readonly toBank: number;
}

type RosterRecord = RosterKey & RosterLine & { readonly checkDate: Day; readonly status: string };
type BankRecord = BankEntry & { readonly name: string; readonly description: string };

/** Classes and tasks, with how much of each is paid or banked. */
export async function assignmentsToDownload(
  context: Context,
  { term, scope }: TermAndScope,
): Promise<Rows<AssignmentRecord>> {
  const within = await readScope(context, scope);
  const query = context.db
    .selectFrom('assignments')
    .innerJoin('employees', 'employees.employeeId', 'assignments.employeeId')
    .leftJoin('classes', 'classes.id', 'assignments.classId')
    .select(['assignments.term', 'assignments.qual', 'assignments.employeeId'])
    .select(['lastName', 'firstName', 'payClass'])
    .select(['campus', 'reference', 'course', 'title', 'taskCode', 'description', 'assignments.points'])
    .select(['enteredOn', 'discontinuedOn'])
    .select(({ selectFrom }) => {
      const portions = selectFrom('portions')
        .select(({ eb, fn, ref }) => fn.sum<number>(eb('portions.points', '-', ref('unearned'))).as('points'))
        .whereRef('assignmentId', '=', 'assignments.id');
      return [
        portions.where('kind', '<>', 'bank').as('toPay'),
        portions.where('kind', '=', 'bank').as('toBank'),
      ];
    })
    .where('assignments.term', '=', term)
    .orderBy('assignments.qual')
    .orderBy('employees.searchKey')
    .orderBy('assignments.id');
  const rows = new Packed<AssignmentRecord>();
  for await (const row of query.stream()) {
    if (!within.covers(row.qual, row.employeeId)) continue;
    const title = row.title ?? row.description;
    rows.push({ ...row, name: employeeName(row), title, toPay: row.toPay ?? 0, toBank: row.toBank ?? 0 });
  }
  return rows;
}

/** Released periods as they were paid, and the others as they stand. */
export async function rosterLinesToDownload(
  context: Context,
  { term, scope }: TermAndScope,
): Promise<Rows<RosterRecord>> {
  const within = await readScope(context, scope);
  const rows = new Packed<RosterRecord>();
  for (const { period, checkDate } of await listPayPeriods(context, term)) {
    for (const key of await rosterKeysOf(context, period)) {
      if (!within.covers(key.qual, within.employeeId ?? undefined)) continue;
      const roster = await loadRoster(context, key);
      const status = rosterStatus(roster, context.now.day);
      const lines = roster.lines.filter((line) => within.covers(key.qual, line.employeeId));
      for (const line of lines.flatMap(atEachRate)) rows.push({ ...key, ...line, checkDate, status });
    }
  }
  return rows;
}

/** An account belongs to its holder's home qual. */
export async function bankEntriesToDownload(
  context: Context,
  { term, scope }: TermAndScope,
): Promise<BankRecord[]> {
  const within = await readScope(context, scope);
  const rows = await context.db
    .selectFrom('bankEntries')
    .innerJoin('employees', 'employees.employeeId', 'bankEntries.employeeId')
    .selectAll('bankEntries')
    .select(['lastName', 'firstName', 'searchKey', 'homeQual'])
    .where('term', '=', term)
    .orderBy('id')
    .execute();
  return sortedBy(rows, (row) => [row.searchKey, row.employeeId])
    .filter((row) => within.covers(row.homeQual, row.employeeId))
    .map((row) => ({ ...row, name: employeeName(row), description: DESCRIPTIONS[row.code] }));
}
