import { counted } from '#values/text';
import type { Context } from '../../site/context.ts';
import { loadCalendar, periodIn } from './period-states.ts';
import { periodsOfWork } from './schedule.ts';

/** Until Greenbar has paid someone, work that began in a closed period was probably paid by the system before it. */
export async function catchUpWarning(context: Context): Promise<string | undefined> {
  const { db } = context;
  if (await db.selectFrom('payrollFiles').select('period').limit(1).executeTakeFirst()) return undefined;
  const calendar = await loadCalendar(context);
  const works = await db
    .selectFrom('portions')
    .innerJoin('assignments', 'assignments.id', 'portions.assignmentId')
    .leftJoin('classes', 'classes.id', 'assignments.classId')
    .select(['assignments.term', 'startDate', 'endDate'])
    .where('kind', '<>', 'bank')
    .where('portions.id', 'not in', db.selectFrom('shares').select('portionId').where('paidBefore', '=', 1))
    .execute();
  const late = works.filter((work) => {
    const [first] = periodsOfWork(work, calendar);
    if (!first) return false;
    const { open, beginDate } = periodIn(calendar, first);
    // A calendar that starts at the move lacks the closed periods.
    return !open || (first === calendar[0]?.period && (work.startDate ?? beginDate) < beginDate);
  });
  if (late.length === 0) return undefined;
  return `The next check catches up closed pay periods for ${counted(late.length, 'assignment')}. If an earlier system paid those, import points-paid`;
}
