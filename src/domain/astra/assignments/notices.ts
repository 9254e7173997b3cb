import type { Term } from '#values/term';
import { counted } from '#values/text';
import { hasRole, worksInQual } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import type { Notice } from '../../site/notice.ts';
import { sharesWithoutRpa } from '../inquiries/missing-rpas.ts';
import { currentTerm } from '../records/calendar.ts';
import { searchQuals } from '../records/quals.ts';
import { CLERKS } from '../roles.ts';

const QUALS_NAMED = 3;

/** `quals` has one entry for each thing that waits. */
function notice(code: string, quals: readonly string[], what: (count: number) => string): Notice[] {
  const distinct = [...new Set(quals)].sort();
  const named = distinct.slice(0, QUALS_NAMED).join(' ') + (distinct.length > QUALS_NAMED ? ' ...' : '');
  return quals.length > 0 ? [{ code, text: `${what(quals.length)}: ${named}` }] : [];
}

async function cancelledAndAssigned({ db, actor }: Context, term: Term): Promise<string[]> {
  const classes = await db
    .selectFrom('classes')
    .crossJoin('assignments')
    .select(['classes.id', 'classes.qual'])
    .distinct()
    .whereRef('assignments.classId', '=', 'classes.id')
    .where('status', '=', 'cancelled')
    .where('endTerm', '>=', term)
    .where('discontinuedOn', 'is', null)
    .execute();
  return classes.map(({ qual }) => qual).filter((qual) => worksInQual(actor, qual));
}

/** Only for those with quals of their own: the whole college's shares are too many to read for a menu. */
async function waitingForRpas(context: Context, term: Term): Promise<string[]> {
  if (context.actor.quals.length === 0) return [];
  const waiting: string[] = [];
  for (const { qual } of await searchQuals(context)) {
    if (!worksInQual(context.actor, qual)) continue;
    const found = await sharesWithoutRpa(context, { qual, term }).select('assignmentId').distinct().execute();
    waiting.push(...found.map(() => qual));
  }
  return waiting;
}

export default async function notices(context: Context): Promise<Notice[]> {
  if (!hasRole(context.actor, CLERKS)) return [];
  const term = await currentTerm(context);
  return [
    ...notice('AO.DI.CC', await cancelledAndAssigned(context, term), (count) =>
      counted(count, 'cancelled class is still assigned', 'cancelled classes are still assigned'),
    ),
    ...notice('AO.DI.NR', await waitingForRpas(context, term), (count) =>
      counted(count, 'assignment waits for an RPA', 'assignments wait for an RPA'),
    ),
  ];
}
