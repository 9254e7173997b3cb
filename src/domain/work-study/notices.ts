import { addDays } from '#values/day';
import { counted } from '#values/text';
import { hasRole } from '../access/actor.ts';
import type { Context } from '../site/context.ts';
import type { Notice, NoticeSource, Urgency } from '../site/notice-list.ts';
import { recentPeriods, weeklyLimitText } from './earnings/hours-worked.ts';
import { positionsWhere } from './positions/position.ts';
import { countReturning } from './positions/rehire.ts';
import { minimumWageOn } from './positions/warnings.ts';
import { weeklyHoursLimit } from './settings.ts';

const DAYS_OF_WARNING = 28;

/** Among the actor's open positions, in packages that have not ended. */
async function countWaiting(context: Context): Promise<Record<'short' | 'busy' | 'held' | 'low', number>> {
  const { db, actor, now } = context;
  const { from, to } = recentPeriods(context);
  const overHours = db
    .selectFrom('workStudyWeeklyHours')
    .select('studentId')
    .where((where) => where.between('periodEnd', from, to))
    .where('weeklyHours', '>', context.setting(weeklyHoursLimit));
  const running = db.selectFrom('workStudyPackages').select('year').where('endDate', '>=', now.day);
  return positionsWhere(context, { departments: actor.departments })
    .innerJoin('workStudyPackages as pack', (join) =>
      join.onRef('pack.year', '=', 'held.year').onRef('pack.package', '=', 'held.package'),
    )
    .where('held.year', 'in', running)
    .where('endDate', '>=', now.day)
    .where('closedOn', 'is', null)
    .select(({ fn }) => [
      fn
        .countAll<number>()
        .filterWhere('runsOutOn', '<', addDays(now.day, DAYS_OF_WARNING))
        .filterWhereRef('runsOutOn', '<=', 'endDate')
        .as('short'),
      fn.count<number>('studentId').distinct().filterWhere('studentId', 'in', overHours).as('busy'),
      fn.countAll<number>().filterWhere('toPayroll', '=', 0).as('held'),
      fn.countAll<number>().filterWhere('hourlyRate', '<', minimumWageOn(context, now.day)).as('low'),
    ])
    .executeTakeFirstOrThrow();
}

async function aboutPositions(context: Context): Promise<Notice[]> {
  const { short, busy, held, low } = await countWaiting(context);
  const about = (urgency: Urgency, count: number, one: string, many: string, rest: string): Notice[] =>
    count > 0 ? [{ urgency, code: 'FAO.D.CWBR', text: `${counted(count, one, many)} ${rest}` }] : [];
  return [
    ...about(
      'waiting',
      short,
      'work-study allocation runs',
      'work-study allocations run',
      'out in under four weeks',
    ),
    ...about('news', busy, 'student works', 'students work', `over ${weeklyLimitText(context)} hours a week`),
    ...about('wrong', low, 'position pays', 'positions pay', 'under the minimum wage'),
    ...about('waiting', held, 'position is', 'positions are', 'not marked for transfer to payroll'),
  ];
}

async function aboutRehiring(context: Context): Promise<Notice[]> {
  const count = await countReturning(context);
  const text = `${counted(count, 'student')} of last year can be rehired`;
  return count > 0 ? [{ urgency: 'news', code: 'FAO.U.CWRO', text }] : [];
}

const notices: NoticeSource = async (context) => [
  ...(hasRole(context.actor, ['cws-department']) ? await aboutPositions(context) : []),
  ...(hasRole(context.actor, ['cws-department']) ? await aboutRehiring(context) : []),
];

export default notices;
