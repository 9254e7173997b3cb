import type { Term } from '#values/term';
import type { Change } from '../../site/context.ts';

const MOST_COMMENTS = 99;
const COMMENT_WIDTH = 66;

const CODES = { teamTeaching: '01', pointsChanged: '02', pointsOverridden: '05' } as const;

/** A full comment file takes no more and blocks nothing: the audit trail still has the change. */
export async function addAutomaticComment(
  { db, now }: Change,
  { employeeId, term }: { readonly employeeId: string; readonly term: Term },
  kind: keyof typeof CODES,
  text: string,
): Promise<void> {
  const last = await db
    .selectFrom('comments')
    .select('number')
    .where('employeeId', '=', employeeId)
    .where('term', '=', term)
    .orderBy('number', 'desc')
    .limit(1)
    .executeTakeFirst();
  const number = (last?.number ?? 0) + 1;
  if (number > MOST_COMMENTS) return;
  await db
    .insertInto('comments')
    .values({
      employeeId,
      term,
      number,
      code: CODES[kind],
      day: now.day,
      text: text.toUpperCase().slice(0, COMMENT_WIDTH),
    })
    .execute();
}
