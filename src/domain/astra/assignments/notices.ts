import { counted } from '#values/text';
import { hasRole, worksInQual } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import type { Notice } from '../../site/notice-list.ts';
import { currentPeriod, currentTerm } from '../records/calendar.ts';
import { shareHasRpa } from '../records/rpas.ts';
import { CLERKS } from '../roles.ts';
import { paidTwice } from './cross-lists.ts';

// These find what will be paid wrongly unless a secretary acts. Menus run them after every change, so they
// work out no pay.

/** Beyond this many quals, a period's shares are too many to read for a menu. */
const MOST_QUALS = 100;

/** The qual of each of the user's cancelled classes that someone is still assigned to with no last day, in order. */
export async function cancelledAndAssigned(context: Context): Promise<string[]> {
  const classes = await context.db
    .selectFrom('classes')
    .crossJoin('assignments')
    .select(['classes.id', 'classes.qual'])
    .distinct()
    .whereRef('assignments.classId', '=', 'classes.id')
    .where('status', '=', 'cancelled')
    .where('endTerm', '>=', await currentTerm(context))
    .where('discontinuedOn', 'is', null)
    .where('lastDay', 'is', null)
    .execute();
  return classes
    .map(({ qual }) => qual)
    .filter((qual) => worksInQual(context.actor, qual))
    .sort();
}

/** The qual of each of the user's assignments, of whatever term, that the next roster leaves off for want of an RPA. */
export async function waitingForRpas(context: Context): Promise<string[]> {
  const { db, actor } = context;
  const all = await db.selectFrom('quals').select('qual').execute();
  const quals = all.map(({ qual }) => qual).filter((qual) => worksInQual(actor, qual));
  const period = await currentPeriod(context);
  if (!period || quals.length > MOST_QUALS) return [];
  const waiting = await db
    .selectFrom('shares')
    .crossJoin('portions')
    .crossJoin('assignments')
    .innerJoin('payPeriods', 'payPeriods.period', 'shares.period')
    .select('qual')
    .whereRef('portions.id', '=', 'shares.portionId')
    .whereRef('assignments.id', '=', 'portions.assignmentId')
    .where('shares.period', '=', period)
    .where('rosterQual', 'in', quals)
    .where((where) => where.not(shareHasRpa(where)))
    .execute();
  return waiting.map(({ qual }) => qual).sort();
}

/** Inactive employees with points in open periods of the user's quals. Leaving stops no pay by itself. */
export async function inactiveAndScheduled(context: Context): Promise<string[]> {
  const { db, actor, now } = context;
  const open = db.selectFrom('payPeriods').select('period').where('finalDeadline', '>=', now.day);
  const found = await db
    .selectFrom('employees')
    .crossJoin('assignments')
    .crossJoin('portions')
    .crossJoin('shares')
    .select(['employees.employeeId', 'qual'])
    .distinct()
    .whereRef('assignments.employeeId', '=', 'employees.employeeId')
    .whereRef('portions.assignmentId', '=', 'assignments.id')
    .whereRef('shares.portionId', '=', 'portions.id')
    .where('status', '=', 'inactive')
    .where('term', '>=', await currentTerm(context))
    .where('taskType', 'is not', 'B')
    .where('period', 'in', open)
    .execute();
  return [
    ...new Set(found.filter(({ qual }) => worksInQual(actor, qual)).map((each) => each.employeeId)),
  ].sort();
}

/** The room for names in a notice, beside the longest of its texts. */
const NAMES_WIDTH = 20;

/** `names` has one entry for each thing that waits. */
function notice(code: string, names: readonly string[], one: string, many: string): Notice[] {
  const [first] = names;
  if (!first) return [];
  const distinct = [...new Set(names)];
  const room = Math.floor((NAMES_WIDTH + 1) / (first.length + 1));
  const named = distinct.slice(0, room).join(' ') + (distinct.length > room ? ' ...' : '');
  return [{ urgency: 'wrong', code, text: `${counted(names.length, one, many)}: ${named}` }];
}

export default async function notices(context: Context): Promise<Notice[]> {
  if (!hasRole(context.actor, CLERKS)) return [];
  const cancelled = await cancelledAndAssigned(context);
  const inactive = await inactiveAndScheduled(context);
  const waiting = await waitingForRpas(context);
  const twice = (await paidTwice(context)).filter(({ qual }) => worksInQual(context.actor, qual));
  return [
    ...notice(
      'AO.DI.CA',
      twice.map(({ reference }) => reference),
      'cross-listing is paid twice',
      'cross-listings are paid twice',
    ),
    ...notice(
      'AO.DI.CC',
      cancelled,
      'cancelled class is still assigned',
      'cancelled classes are still assigned',
    ),
    ...notice('AO.AS.LD', inactive, 'inactive employee is still paid', 'inactive employees are still paid'),
    ...notice('AO.DI.NR', waiting, 'assignment waits for an RPA', 'assignments wait for an RPA'),
  ];
}
