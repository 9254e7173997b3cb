// Where each teacher stands with a term. "Changed" is found by comparing with what was accepted, so nothing that
// changes an assignment, a class or a rate needs to know of acceptance.
import { findRows, type Row } from '#db/rows';
import type { Day } from '#values/day';
import { groupBy } from '#values/groups';
import type { Term } from '#values/term';
import { nextTurn } from '#values/turns';
import { requireRole } from '../../access/actor.ts';
import type { Context, Slice } from '../../site/context.ts';
import { readScope, type Scope } from '../records/report-scope.ts';
import { type StatedLine, type TermStatement, termStatements } from '../reporting/assignment-notices.ts';
import { assignmentsIn, idsIn, type TermAndScope } from '../reporting/workloads.ts';
import { COORDINATORS } from '../roles.ts';

export type Question = Row<'teacherQuestions'>;

export interface Standing extends TermStatement {
  readonly answer: 'none' | 'changed' | 'accepted';
  readonly acceptedOn: Day | null;
  /** The latest. Only that one can lack a reply. */
  readonly question: Question | null;
}

export const acceptanceRecord = ({ employeeId, term }: Pick<Question, 'employeeId' | 'term'>): string =>
  `acceptance ${employeeId} ${term}`;

export const waitsForReply = ({ question }: Pick<Standing, 'question'>): boolean => question?.reply === null;

/** For a scope that names its employees. */
export async function standingsIn(context: Context, term: Term, scope: Scope): Promise<Standing[]> {
  const whose = { employeeId: idsIn(scope) ?? [], term };
  const accepted = groupBy(await findRows(context.db, 'acceptances', whose, 'id'), (each) => each.employeeId);
  const asked = groupBy(
    await findRows(context.db, 'teacherQuestions', whose, 'id'),
    (each) => each.employeeId,
  );
  const statements = await termStatements(context, term, scope, (employeeId) => {
    const last = accepted.get(employeeId)?.at(-1);
    return last && (JSON.parse(last.lines) as StatedLine[]);
  });
  return statements.map((statement) => {
    const acceptedOn = accepted.get(statement.employeeId)?.at(-1)?.day ?? null;
    const hasChanged = statement.lines.some((line) => line.news !== '');
    return {
      ...statement,
      answer: acceptedOn ? (hasChanged ? 'changed' : 'accepted') : 'none',
      acceptedOn,
      question: asked.get(statement.employeeId)?.at(-1) ?? null,
    };
  });
}

/** By name: all who work in the scope or whose home it is, and all who have accepted, since their work may be gone. */
async function teachersToCheck(context: Context, term: Term, scope: Scope): Promise<string[]> {
  const working = assignmentsIn(context, [term], idsIn(scope)).select(['employeeId', 'qual']);
  const accepting = context.db
    .selectFrom('acceptances')
    .select(({ val, cast }) => ['employeeId', cast<string>(val(''), 'text').as('qual')])
    .where('term', '=', term);
  const found = await context.db
    .selectFrom(working.union(accepting).as('teachers'))
    .innerJoin('employees', 'employees.employeeId', 'teachers.employeeId')
    .select(['teachers.employeeId', 'qual', 'homeQual'])
    .orderBy('searchKey')
    .orderBy('teachers.employeeId')
    .execute();
  const covered = found.filter(
    ({ employeeId, qual, homeQual }) =>
      qual === '' || scope.covers(qual, employeeId) || scope.covers(homeQual, employeeId),
  );
  return [...new Set(covered.map((each) => each.employeeId))];
}

/** So that a whole college never stalls the other terminals. */
const TEACHERS_A_BATCH = 50;

/** Without each line's pay check by check, which for a whole college would take over 100 MB. */
export interface ListedStanding extends Omit<Standing, 'lines'> {
  readonly lines: readonly Pick<Standing['lines'][number], 'qual' | 'item' | 'title' | 'points' | 'news'>[];
}

const listed = (standing: Standing): ListedStanding => ({
  ...standing,
  lines: standing.lines.map(({ qual, item, title, points, news }) => ({ qual, item, title, points, news })),
});

/** By name. Unless `all` are wanted, only those who owe an answer or wait for one. */
export async function listStandings(
  context: Context,
  { term, all, ...asked }: TermAndScope & { readonly all: boolean },
  { offset, limit }: Slice,
): Promise<ListedStanding[]> {
  requireRole(context.actor, COORDINATORS);
  const scope = await readScope(context, asked.scope);
  const teachers = scope.employeeId ? [scope.employeeId] : await teachersToCheck(context, term, scope);
  const found: ListedStanding[] = [];
  while (teachers.length > 0 && found.length < offset + limit) {
    const standings = await standingsIn(context, term, {
      ...scope,
      among: teachers.splice(0, TEACHERS_A_BATCH),
    });
    found.push(
      ...standings.filter((each) => all || each.answer !== 'accepted' || waitsForReply(each)).map(listed),
    );
    await nextTurn();
  }
  return found.slice(offset, offset + limit);
}
