// What a signer should look at twice. A mark stops nothing: it is for a person to judge.
import { deleteRows, type Row } from '#db/rows';
import { insertRows } from '#db/statements';
import { groupBy } from '#values/groups';
import { formatHundredths as show, type Hours, hours, sumOf } from '#values/hundredths';
import type { Change, Context } from '../../site/context.ts';
import { paidTwice } from '../assignments/cross-lists.ts';
import { MOVED_BY } from '../distribution/move-points.ts';
import { ROLLED_FORWARD } from '../distribution/shares.ts';
import { substituteMargin } from '../settings.ts';
import { isSamePayee, type MaybeHeld, type Payee, payeeOf, whyHeld } from './holds.ts';
import type { Roster } from './roster.ts';

export type Mark = Omit<Row<'rosterMarks'>, 'id' | 'rosterId'>;

const mark = (line: Payee, word: Mark['word'], text: string): Mark => ({ ...payeeOf(line), word, text });

async function marksOfWork(context: Context, { period, qual, payClass }: Roster): Promise<Mark[]> {
  const shares = await context.db
    .selectFrom('shares')
    .innerJoin('portions', 'portions.id', 'shares.portionId')
    .innerJoin('assignments', 'assignments.id', 'portions.assignmentId')
    .leftJoin('classes', 'classes.id', 'assignments.classId')
    .select(['employeeId', 'glCode', 'bankRate', 'shares.points', 'reference', 'taskCode', 'status'])
    .select(['discontinuedOn', 'unearned', 'classId', 'classes.term', 'crossList'])
    // The history is read instead of the portion's flag, which does not say which periods were open at the time.
    .select(({ selectFrom }) =>
      selectFrom('shareHistory')
        .select('cause')
        .whereRef('shareHistory.portionId', '=', 'shares.portionId')
        .whereRef('shareHistory.period', '=', 'shares.period')
        .where('cause', '<>', ROLLED_FORWARD)
        .orderBy('shareHistory.id', 'desc')
        .limit(1)
        .as('cause'),
    )
    .where((where) => where.and({ period, rosterQual: qual, rosterClass: payClass }))
    .orderBy('shares.portionId')
    .execute();
  const twice = new Set<number | null>();
  for (const [{ term, crossList }] of groupBy(shares, (share) => `${share.term} ${share.crossList}`).values())
    if (term && crossList) for (const { id } of await paidTwice(context, term, crossList)) twice.add(id);
  return shares.flatMap((share) => {
    const { reference, taskCode, status, cause, discontinuedOn, unearned } = share;
    const notEarned = discontinuedOn
      ? `whose assignment was deleted on ${discontinuedOn}`
      : unearned > 0 && `which is overpaid by ${show(unearned)} points with these`;
    const work = `${show(share.points)} points of ${reference ? `class ${reference}` : `task ${taskCode}`}`;
    const mover = cause?.startsWith(MOVED_BY) && cause.slice(MOVED_BY.length);
    return [
      ...(status === 'cancelled' ? [mark(share, 'CANCELLED', `${work}, which is cancelled`)] : []),
      ...(notEarned ? [mark(share, 'UNEARNED', `${work}, ${notEarned}`)] : []),
      ...(twice.has(share.classId) && !discontinuedOn
        ? [mark(share, 'PAID TWICE', `${work}, which is also paid under another listing`)]
        : []),
      ...(mover ? [mark(share, 'MOVED', `${work}, whose periods ${mover} set by hand`)] : []),
    ];
  });
}

async function marksOfInactive({ db }: Context, lines: readonly Payee[]): Promise<Mark[]> {
  const inactive = await db
    .selectFrom('employees')
    .select('employeeId')
    .where('employeeId', 'in', [...new Set(lines.map((line) => line.employeeId))])
    .where('status', '=', 'inactive')
    .execute();
  return lines
    .filter((line) => inactive.some(({ employeeId }) => employeeId === line.employeeId))
    .map((line) => mark(line, 'INACTIVE', 'The employee is inactive'));
}

/** Both pay classes count, since a part-timer often stands in for a full-timer. */
async function marksOfSubstitutes(
  context: Context,
  { period, qual }: Roster,
  lines: readonly MaybeHeld[],
): Promise<Mark[]> {
  const substitutes = lines.filter((line) => line.substituteHours > 0);
  if (substitutes.length === 0) return [];
  const entries = await context.db
    .selectFrom('rosterHours')
    .select(['kind', 'hours'])
    .where((where) => where.and({ period, qual }))
    .execute();
  const total = (kind: string): Hours =>
    sumOf(entries, (each) => (each.kind === kind ? each.hours : hours(0)));
  const [covered, missed] = [total('substitute'), total('absent')];
  if (covered - missed <= context.setting(substituteMargin)) return [];
  const text = `${qual} has ${show(covered)} substitute hours and only ${show(missed)} absent`;
  return substitutes.map((line) => mark(line, 'SUBS HIGH', text));
}

/** The lines that a signer is shown: those that are paid, then those that are held back. */
const linesShown = ({ lines, unpaid }: Roster): MaybeHeld[] => [
  ...lines,
  ...unpaid.filter(({ hold }) => hold),
];

async function marksToday(context: Context, roster: Roster): Promise<Mark[]> {
  const lines = linesShown(roster);
  const marks = [
    ...lines.flatMap(({ hold }) => (hold ? [mark(hold, 'HELD', whyHeld(hold))] : [])),
    ...(await marksOfInactive(context, lines)),
    ...(await marksOfSubstitutes(context, roster, lines)),
    ...(await marksOfWork(context, roster)),
  ];
  // A payee can have several lines.
  return [...new Map(marks.map((each) => [JSON.stringify(each), each])).values()];
}

function marksSigned({ db }: Context, { period, qual, payClass }: Roster): Promise<Mark[]> {
  return db
    .selectFrom('rosters')
    .innerJoin('rosterMarks', 'rosterMarks.rosterId', 'rosters.id')
    .select(['employeeId', 'glCode', 'bankRate', 'word', 'text'])
    .where((where) => where.and({ period, qual, payClass }))
    .orderBy('rosterMarks.id')
    .execute();
}

/** Keeps what a signer saw, for the archive. */
export async function storeMarks(change: Change, roster: Roster, rosterId: number): Promise<void> {
  const marks = (await marksToday(change, roster)).map((each) => ({ ...each, rosterId }));
  await deleteRows(change.db, 'rosterMarks', { rosterId });
  await insertRows(change.db, 'rosterMarks', marks);
}

export type MarkedLine = MaybeHeld & { readonly marks: readonly Mark[] };

export interface MarkedRoster extends Roster {
  readonly marked: readonly MarkedLine[];
}

function marksOfLine(line: MaybeHeld, marks: readonly Mark[]): Mark[] {
  const own = marks.filter((each) => isSamePayee(each, line));
  if (!line.adjustment) return own;
  const { id, qual, term, cause } = line.adjustment;
  const text = `Adjustment ${id} of ${show(line.gross)}, for term ${term} in ${qual}: ${cause}`;
  return [
    ...own.filter(({ word }) => word === 'HELD'),
    mark(line, line.gross > 0 ? 'BACK PAY' : 'RECOVERY', text),
  ];
}

/** Marks follow today's facts until the period is released. After that they are the ones that were signed over. */
export async function withMarks(context: Context, roster: Roster): Promise<MarkedRoster> {
  const marks = await (roster.dates.releasedOn ? marksSigned : marksToday)(context, roster);
  const marked = linesShown(roster).map((line) => ({
    ...line,
    marks: marksOfLine(line, marks),
  }));
  return { ...roster, marked };
}
