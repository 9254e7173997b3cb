import { shortDay } from '#values/day';
import { academicYearOf } from '#values/term';
import { counted } from '#values/text';
import { hasRole } from '../access/actor.ts';
import { SIGNING_USERS } from './rosters/signing.ts';
import type { Context } from '../site/context.ts';
import { dueOn } from '../site/notice-due.ts';
import type { Notice, NoticeSource } from '../site/notice-list.ts';
import { type CalendarPeriod, loadCalendar } from './distribution/period-states.ts';
import { PAYROLL, RECORD_KEEPERS } from './roles.ts';
import { hasPointsOrHours, rostersToSign } from './rosters/roster.ts';

/** Summer B and the interim: time enough to set up the next year before anything has to roll into it. */
const FEWEST_OPEN_PERIODS = 4;

function calendarEnding(calendar: readonly CalendarPeriod[]): Notice[] {
  const last = calendar.at(-1);
  if (!last || calendar.filter((each) => each.open).length > FEWEST_OPEN_PERIODS) return [];
  const text = `The pay calendar ends on ${shortDay(last.endDate)}. Set up ${academicYearOf(last.period) + 1}`;
  return [{ urgency: 'waiting', code: 'AO.SY.PC', text }];
}

async function rostersDue(context: Context, { period, rosterDue }: CalendarPeriod): Promise<Notice[]> {
  const due = await rostersToSign(context, period);
  const when = rosterDue === context.now.day ? 'today' : `by ${shortDay(rosterDue)}`;
  const text = `${counted(due.length, 'roster')} of ${period} must be signed ${when}`;
  return due.length > 0 ? [{ ...dueOn(context, rosterDue), code: 'AO.TA.DR', text }] : [];
}

async function releaseDue(context: Context, pastDue: readonly CalendarPeriod[]): Promise<Notice[]> {
  for (const { period, rosterDue } of pastDue) {
    if (await hasPointsOrHours(context, period))
      return [
        {
          ...dueOn(context, rosterDue),
          code: 'AO.PR.RL',
          text: `Period ${period} is past due and waits to be released`,
        },
      ];
  }
  return [];
}

const notices: NoticeSource = async (context) => {
  const { actor, now } = context;
  if (!hasRole(actor, SIGNING_USERS)) return [];
  const calendar = await loadCalendar(context);
  const frozen = calendar.filter(({ state }) => state === 'frozen');
  const toSign = frozen.filter(({ rosterDue }) => rosterDue >= now.day);
  const pastDue = frozen.filter(({ rosterDue }) => rosterDue < now.day);
  return [
    ...(await Promise.all(toSign.map((dates) => rostersDue(context, dates)))).flat(),
    ...(hasRole(actor, PAYROLL) ? await releaseDue(context, pastDue) : []),
    ...(hasRole(actor, RECORD_KEEPERS) ? calendarEnding(calendar) : []),
  ];
};

export default notices;
