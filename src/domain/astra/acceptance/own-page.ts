// All that a teacher may read and do. Nothing here takes an employee id: it is always the signed-on user's.
import { hash } from 'node:crypto';
import { findRows, insertRow } from '#db/rows';
import { refuse } from '#values/refusal';
import type { Term } from '#values/term';
import { counted } from '#values/text';
import { text } from '#values/value-type';
import { requirePerson, requireRole } from '../../access/actor.ts';
import type { Change, Context } from '../../site/context.ts';
import { type InstructorTerm, instructorTerm } from '../assignments/totals.ts';
import { type BankBalance, bankBalance } from '../bank/balance.ts';
import { currentTerm } from '../records/calendar.ts';
import { findEmployee } from '../records/employees.ts';
import { readScope } from '../records/report-scope.ts';
import { type StatedLine, statedLines } from '../reporting/assignment-notices.ts';
import { FACULTY } from '../roles.ts';
import { acceptanceRecord, type Standing, standingsIn, waitsForReply } from './standing.ts';
import { comingChecks, pastChecks, type TeacherCheck } from './teacher-checks.ts';

/** Three lines of a window. */
export const messageType = text(180);

/** The teacher's id, and a viewer's rights with which to read about that id. Those never leave this file. */
function asOwnViewer(context: Context): { viewer: Context; employeeId: string } {
  const { actor } = context;
  requireRole(actor, FACULTY);
  const employeeId = actor.employeeId ?? refuse('Your user has no employee id. Ask an administrator');
  return { viewer: { ...context, actor: { ...actor, roles: ['astra-viewer'], quals: [] } }, employeeId };
}

/** Undefined for a term in which the teacher has nothing. */
async function ownStanding(context: Context, term: Term): Promise<Standing | undefined> {
  const { viewer, employeeId } = asOwnViewer(context);
  return (await standingsIn(viewer, term, await readScope(viewer, employeeId)))[0];
}

export interface OwnTerm extends InstructorTerm {
  readonly standing: Standing | undefined;
  readonly bank: BankBalance;
}

export async function ownTerm(context: Context, term: Term): Promise<OwnTerm> {
  const { viewer, employeeId } = asOwnViewer(context);
  return {
    ...(await instructorTerm(viewer, employeeId, term)),
    standing: await ownStanding(context, term),
    bank: await bankBalance(viewer, employeeId),
  };
}

export function ownChecks(context: Context): Promise<TeacherCheck[]> {
  const { viewer, employeeId } = asOwnViewer(context);
  return comingChecks(viewer, employeeId);
}

export function ownPastChecks(context: Context, term: Term): Promise<TeacherCheck[]> {
  const { viewer, employeeId } = asOwnViewer(context);
  return pastChecks(viewer, employeeId, term);
}

/** The first term, from the current one on, that waits for the teacher's answer. */
export async function termToAnswer(
  context: Context,
): Promise<{ term: Term; standing: Standing } | undefined> {
  const { db, actor } = context;
  if (!actor.employeeId || !(await findEmployee(context, actor.employeeId))) return undefined;
  const { employeeId } = actor;
  const current = await currentTerm(context);
  const rows = [
    ...(await findRows(db, 'assignments', { employeeId })),
    ...(await findRows(db, 'acceptances', { employeeId })),
  ];
  for (const term of new Set(rows.flatMap(({ term }) => (term >= current ? term : [])).sort())) {
    const standing = await ownStanding(context, term);
    if (standing && standing.answer !== 'accepted' && !waitsForReply(standing)) return { term, standing };
  }
  return undefined;
}

async function standingToAnswer(change: Change, term: Term): Promise<Standing> {
  requirePerson(change.actor, FACULTY);
  return (await ownStanding(change, term)) ?? refuse(`You have no assignment in ${term}`);
}

/** The digest ties the trail's entry to every word that was accepted. */
export const describeAcceptance = (lines: string): string =>
  `${counted((JSON.parse(lines) as StatedLine[]).length, 'assignment')}; SHA-256 ${hash('sha256', lines)}`;

export async function acceptTerm(change: Change, term: Term): Promise<void> {
  const { employeeId, answer, acceptedOn, ...standing } = await standingToAnswer(change, term);
  if (answer === 'accepted') refuse(`You accepted these on ${acceptedOn}, and nothing has changed since`);
  const lines = JSON.stringify(statedLines(standing.lines));
  await insertRow(change.db, 'acceptances', { employeeId, term, day: change.now.day, lines });
  change.audit('accept', acceptanceRecord({ employeeId, term }), describeAcceptance(lines));
}

export async function askQuestion(change: Change, term: Term, question: string): Promise<void> {
  const standing = await standingToAnswer(change, term);
  if (waitsForReply(standing)) refuse('Your last question still waits for a reply');
  const { employeeId } = standing;
  await insertRow(change.db, 'teacherQuestions', {
    employeeId,
    term,
    day: change.now.day,
    question,
    reply: null,
  });
  change.audit('ask', acceptanceRecord({ employeeId, term }), question);
}
