import { addDays } from '#values/day';
import { formatHundredths } from '#values/hundredths';
import { counted } from '#values/text';
import { hasRole } from '../access/actor.ts';
import type { Context } from '../site/context.ts';
import type { Notice, NoticeSource } from '../site/notice.ts';
import { AID_OFFICERS } from '../students/types.ts';
import { recentWeeklyHours } from './earnings/weekly-hours.ts';
import { weeklyHoursLimit } from './settings.ts';

const DAYS_OF_WARNING = 28;

/** What must be there before a department can hire, in the order in which it is loaded. */
const SET_UP = [
  ['workStudyPackages', 'FAO.U.CWYR', "Work-study: enter the year's package dates and federal shares"],
  ['departments', 'FAO.U.CWDT', 'Work-study: load departments with "greenbar import departments"'],
  ['glAccounts', 'FAO.U.CWDT', 'Work-study: load GL accounts with "greenbar import gl-accounts"'],
  ['workStudyJobs', 'FAO.U.CWDT', "Work-study: approve the departments' job codes"],
  ['students', 'FAO.U.CWAW', 'Work-study: load students with "greenbar import students"'],
  ['workStudyAwards', 'FAO.U.CWAW', "Work-study: enter the students' awards"],
] as const;

async function nextToSetUp({ db }: Context): Promise<Notice[]> {
  for (const [table, code, text] of SET_UP) {
    const any = await db
      .selectFrom(table)
      .select((select) => select.lit(1).as('one'))
      .limit(1)
      .executeTakeFirst();
    if (!any) return [{ code, text }];
  }
  return [];
}

async function aboutPositions(context: Context): Promise<Notice[]> {
  const { db, actor, now } = context;
  const running = await db
    .selectFrom('workStudyPackages')
    .selectAll()
    .where('endDate', '>=', now.day)
    .execute();
  const open = [];
  for (const { year, package: pack, endDate } of running) {
    const positions = await db
      .selectFrom('workStudyPositions')
      .select(['studentId', 'runsOutOn', 'toPayroll'])
      .where((where) => where.and({ year, package: pack }))
      .where('closedOn', 'is', null)
      .$if(actor.departments.length > 0, (query) => query.where('department', 'in', actor.departments))
      .execute();
    open.push(...positions.map((position) => ({ ...position, endDate })));
  }
  if (open.length === 0) return [];

  const soon = addDays(now.day, DAYS_OF_WARNING);
  const short = open.filter(
    ({ runsOutOn, endDate }) => runsOutOn && runsOutOn < soon && runsOutOn <= endDate,
  ).length;
  const [weekly, limit] = [await recentWeeklyHours(context, open), context.setting(weeklyHoursLimit)];
  const busy = new Set(open.map(({ studentId }) => studentId).filter((id) => (weekly.get(id) ?? 0) > limit))
    .size;
  const held = open.filter(({ toPayroll }) => toPayroll === 0).length;
  const most = formatHundredths(limit).replace(/\.00$/, '');
  return [
    short &&
      `${counted(short, 'work-study allocation runs', 'work-study allocations run')} out in under four weeks`,
    busy && `${counted(busy, 'student works', 'students work')} over ${most} hours a week`,
    held && `${counted(held, 'position is', 'positions are')} not marked for transfer to payroll`,
  ].flatMap((text) => (text ? { code: 'FAO.D.CWBR', text } : []));
}

const notices: NoticeSource = async (context) => [
  ...(hasRole(context.actor, AID_OFFICERS) ? await nextToSetUp(context) : []),
  ...(hasRole(context.actor, ['cws-department']) ? await aboutPositions(context) : []),
];

export default notices;
