import { hasRole } from '#domain/access/actor';
import { SIS_USERS } from '#domain/records/students';
import { formatPeriod } from '#domain/work-study/calendar/pay-periods';
import { moneyWarnings, storeDay, submitTimesheets } from '#domain/work-study/timesheets/enter';
import { ownStudentId, TIMESHEET_USERS } from '#domain/work-study/timesheets/access';
import {
  type JobSheet,
  loadStudentPeriod,
  type StudentPeriod,
} from '#domain/work-study/timesheets/timesheet';
import {
  asCount,
  asDay,
  asHours,
  asMoney,
  changeEach,
  editList,
  type Field,
  field,
  type Shown,
  tabAfter,
} from '#forms/kit';
import { type Day, weekdayOf } from '#values/day';
import { hours, hoursType, sumOf } from '#values/hundredths';
import { counted } from '#values/text';
import { studentField } from '../fields.ts';
import { calendarPeriodField } from './period-field.ts';

const WEEKDAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];
const dayName = (day: Day): string => `${WEEKDAYS[weekdayOf(day)]} ${asDay(day, 'MM/DD')}`;

/** For a student, the field is filled with their own id and offers no search. */
const ownerField: Field<string> = {
  ...studentField,
  initial: async (context) => (await ownStudentId(context)) ?? '',
  search: {
    title: 'Students',
    ...studentField.search,
    find: async (context, ...sought) =>
      (hasRole(context.actor, SIS_USERS) && (await studentField.search?.find(context, ...sought))) || [],
  },
};

type Line = JobSheet['days'][number] & { readonly job: JobSheet };

/** What concerns a job as a whole stands on its first line. */
const ofJob =
  (show: (job: JobSheet) => Shown) =>
  ({ job, day }: Line): Shown =>
    day === job.days[0]?.day ? show(job) : null;

function hintFor({ jobs }: StudentPeriod): string {
  const reason = jobs.find(({ sheet }) => sheet?.state === 'returned')?.sheet?.reason;
  return reason
    ? `Returned: ${reason}`
    : "Type each day's hours and press ENTER. PF10 submits them to the supervisor";
}

export default editList({
  code: 'FAO.U.CWTS',
  title: 'Work Study Timesheet',
  roles: TIMESHEET_USERS,
  help: `Type the hours of each day worked under New, such as 2.5, and press ENTER. 0 takes a day back. When the
    period is complete, PF10 submits it to the supervisor. Hours are paid only once the supervisor has certified them.

    Each job has its own lines, and PF8 shows more. After a raise, the days from the raise on belong to the new position.
    Hrs Left and $ Left are what remains after certified hours.

    To correct a period, even a paid one, change its days and submit it again. PF1 on Period End lists the periods.`,
  picture: `
{name                         } {period                } Due {due   } {total }
...
USCID: {studentId}     Period End: {periodEnd}`,
  keys: { studentId: ownerField, periodEnd: calendarPeriodField },
  load: (context, { studentId, periodEnd }) => loadStudentPeriod(context, studentId, periodEnd),
  show: ({ name, period, jobs }) => ({
    name,
    period: formatPeriod(period),
    due: asDay(period.dueDate),
    total: `${hoursType.format(sumOf(jobs, ({ sheet }) => sheet?.hours ?? hours(0)))} h`,
  }),
  rows: ({ jobs }): Line[] => jobs.flatMap((job) => job.days.map((day) => ({ ...day, job }))),
  identify: ({ job, day }) => `${job.position.id}-${day}`,
  // A full field, such as 10.25, must not skip: the TAB typed after it would put all later hours on the wrong day.
  inputs: { hours: tabAfter(field('Hours', hoursType, { width: 5 })) },
  columns: [
    ['Day', 9, ({ day }) => dayName(day)],
    ['Pos', 3, ({ job }) => asCount(job.position.position)],
    ['Department', 11, ({ job }) => job.position.departmentName],
    ['Hours', 5, ({ stored }) => asHours(stored?.hours ?? null)],
    ['New', 'hours'],
    ['Cert.', 5, ({ stored }) => asHours(stored?.certifiedHours || null)],
    ['Status', 9, ofJob(({ sheet }) => sheet?.state ?? '')],
    ['Rate', 6, ofJob(({ position }) => asMoney(position.hourlyRate))],
    ['Hrs Left', 8, ofJob(({ hoursLeft }) => asHours(hoursLeft))],
    ['$ Left', 9, ofJob(({ left }) => asMoney(left))],
  ],
  empty: 'There is no job to show in this pay period',
  hint: (subject) => hintFor(subject),
  afterSave: 'inputs',
  actions: {
    PF10: {
      label: 'submt',
      savesRows: true,
      async submit(visit, _, { studentId, period }) {
        const count = await visit.change((change) => submitTimesheets(change, studentId, period.periodEnd));
        const warnings = moneyWarnings(await loadStudentPeriod(visit.context, studentId, period.periodEnd));
        const sent = `${counted(count, 'timesheet')} submitted`;
        return warnings.length > 0 ? `${sent}. Warning: ${warnings.join('; ')}` : `${sent} to the supervisor`;
      },
    },
  },
  async save(visit, edits, { studentId, period }) {
    await changeEach(visit, edits, (change, edit) =>
      storeDay(change, edit.row.job.position, edit.row.day, edit.hours),
    );
    const warnings = moneyWarnings(await loadStudentPeriod(visit.context, studentId, period.periodEnd));
    return warnings.length > 0
      ? `Saved. Warning: ${warnings.join('; ')}`
      : `${counted(edits.length, 'day')} saved. PF10 submits the timesheet`;
  },
});
