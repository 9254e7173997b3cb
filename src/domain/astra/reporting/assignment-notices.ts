import { deleteRows, findRows } from '#db/rows';
import { insertRows } from '#db/statements';
import type { AstraPayTables } from '#db/tables/astra-pay';
import { inBatchesOf } from '#values/batches';
import type { Day } from '#values/day';
import { groupBy, sortedBy } from '#values/groups';
import { formatHundredths, points } from '#values/hundredths';
import type { Rows } from '#values/rows';
import type { Term } from '#values/term';
import { counted } from '#values/text';
import { hasRole } from '../../access/actor.ts';
import type { Change, Context } from '../../site/context.ts';
import type { Scope } from '../records/report-scope.ts';
import type { Class } from '../records/types.ts';
import { CLERKS } from '../roles.ts';
import { meetingOf } from '../assignments/clashes.ts';
import {
  describePay,
  type PricedShare,
  pricedShares,
  type ScheduledCheck,
  scheduledChecks,
} from './scheduled-pay.ts';
import {
  byQual,
  employeesIn,
  inForce,
  type ListedEmployee,
  listedIn,
  loadWork,
  type ReportedAssignment,
  scopeOf,
  type TermAndScope,
} from './workloads.ts';

const CANCELLED = 'CLASS CANCELLED';

/** What a notice said of one assignment, or what a teacher accepted. */
export type StatedLine = Omit<AstraPayTables['noticeLines'], 'term' | 'employeeId' | 'givenOn'>;

export interface NoticeLine extends StatedLine {
  readonly pay: string;
  readonly shares: readonly PricedShare[];
  /** How it differs from what was last stated; empty when it does not, or nothing was. */
  readonly news: string;
  /** False for what was discontinued or deleted. */
  readonly stands: boolean;
}

/** One teacher's whole term, in every qual. */
export interface TermStatement extends ListedEmployee {
  readonly lines: readonly NoticeLine[];
}

export interface AssignmentNotice extends TermStatement {
  readonly payments: readonly ScheduledCheck[];
  readonly lastGivenOn: Day | undefined;
}

function newsOf(line: StatedLine, before: StatedLine | undefined): string {
  if (!before) return 'Added';
  if (before.points !== line.points) return `Changed from ${formatHundredths(before.points)} points`;
  if (before.schedule !== line.schedule) return line.schedule === CANCELLED ? 'Changed' : 'Schedule changed';
  return before.pay === null || before.pay === line.pay ? '' : `Pay changed from ${before.pay}`;
}

function scheduleOf(section: Class | undefined): string {
  if (!section) return '';
  if (section.status === 'cancelled') return CANCELLED;
  return `${section.startDate} to ${section.endDate} ${meetingOf(section)} ${section.room ?? ''}`.trimEnd();
}

function linesOf(
  held: readonly ReportedAssignment[],
  priced: ReadonlyMap<number, readonly PricedShare[]>,
  given: readonly StatedLine[] | undefined,
): NoticeLine[] {
  const current = held.map((work) => {
    const { item, qual, title, section } = work;
    const shares = priced.get(work.id) ?? [];
    const line = {
      item,
      qual,
      title,
      schedule: scheduleOf(section),
      points: work.points,
      pay: describePay(work, shares),
      shares,
      stands: inForce(work),
    };
    const before = given?.find((each) => each.item === item);
    if (!line.stands) return { ...line, news: before ? 'Discontinued' : '' };
    return { ...line, news: given ? newsOf(line, before) : '' };
  });
  const deleted = (given ?? [])
    .filter(({ item }) => !held.some((work) => work.item === item))
    .map((line) => ({
      ...line,
      points: points(0),
      pay: '',
      shares: [],
      stands: false,
      news: 'No longer assigned',
    }));
  return sortedBy([...current, ...deleted], (line) => [line.item]);
}

/** By name, everyone in the scope who has an assignment in the term, or had one when it was last `stated` to them. */
export async function termStatements(
  context: Context,
  term: Term,
  scope: Scope,
  stated: (employeeId: string) => readonly StatedLine[] | undefined,
): Promise<TermStatement[]> {
  const work = groupBy(await loadWork(context, [term], scope), (each) => each.employeeId);
  const priced = await pricedShares(context, term, scope);
  return (await employeesIn(context, scope)).flatMap((employee) => {
    const lines = linesOf(work.get(employee.employeeId) ?? [], priced, stated(employee.employeeId));
    const listed = listedIn(scope, employee, lines);
    return listed && lines.some((line) => line.stands || line.news) ? { ...listed, lines } : [];
  });
}

export const statedLines = (lines: readonly NoticeLine[]): StatedLine[] =>
  lines
    .filter((line) => line.stands)
    .map(({ item, qual, title, points, schedule, pay }) => ({ item, qual, title, points, schedule, pay }));

export async function assignmentNotices(context: Context, asked: TermAndScope): Promise<AssignmentNotice[]> {
  const { term } = asked;
  const scope = await scopeOf(context, asked);
  const sent = await findRows(
    context.db,
    'noticeLines',
    { term, ...(asked.among && { employeeId: asked.among }) },
    'employeeId',
    'item',
  );
  const given = groupBy(sent, (line) => line.employeeId);
  const statements = await termStatements(context, term, scope, (employeeId) => given.get(employeeId));
  return byQual(statements).map((statement) => ({
    ...statement,
    payments: scheduledChecks(statement.lines.flatMap((line) => line.shares)),
    lastGivenOn: given.get(statement.employeeId)?.[0].givenOn,
  }));
}

/** For those who have had no notice of the term, or whose assignments differ from their last. */
export async function lateNotices(context: Context, asked: TermAndScope): Promise<AssignmentNotice[]> {
  return (await assignmentNotices(context, asked)).filter(
    ({ lines, lastGivenOn }) => lastGivenOn === undefined || lines.some((line) => line.news !== ''),
  );
}

const NOTICES_AT_ONCE = 500;

/** What is recorded of a notice. */
export type GivenNotice = Pick<AssignmentNotice, 'employeeId'> & { readonly lines: readonly StatedLine[] };

/** Records that the notices were given. A user who may only view prints copies, which are not recorded. */
export async function recordNotices(change: Change, term: Term, notices: Rows<GivenNotice>): Promise<void> {
  if (!hasRole(change.actor, CLERKS) || notices.length === 0) return;
  const { db, now } = change;
  for (const some of inBatchesOf(NOTICES_AT_ONCE, notices)) {
    await deleteRows(db, 'noticeLines', { term, employeeId: some.map((notice) => notice.employeeId) });
    const given = some.flatMap(({ employeeId, lines }) =>
      lines.map((line) => ({ ...line, term, employeeId, givenOn: now.day })),
    );
    await insertRows(db, 'noticeLines', given);
  }
  change.audit('print', `notices of assignment ${term}`, counted(notices.length, 'employee'));
}
