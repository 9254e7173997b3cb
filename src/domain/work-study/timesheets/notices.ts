import { longDay } from '#values/day';
import { counted } from '#values/text';
import { hasRole } from '../../access/actor.ts';
import { AID_OFFICERS, SIS_USERS } from '../../records/students.ts';
import type { Context } from '../../site/context.ts';
import { dueOn } from '../../site/notice-due.ts';
import type { Notice, NoticeSource } from '../../site/notice-list.ts';
import { lastPeriodPast, type PayPeriod } from '../calendar/pay-periods.ts';
import { countDifferences } from './differences.ts';
import { openSheets } from './open-sheets.ts';
import { ownStudentId, TIMESHEET_USERS } from './access.ts';

const STUDENTS_SHEETS_NAMED = 3;

async function forStudent(context: Context, lastDue: PayPeriod | undefined): Promise<Notice[]> {
  const studentId = await ownStudentId(context);
  if (!studentId) return [];
  const sheets = await openSheets(context, { studentId, departments: [] }, lastDue)
    .select(['periodEnd', 'dueDate', 'state', 'position'])
    .where((where) => where.or([where('state', 'is', null), where('state', '<>', 'submitted')]))
    .where((where) => where.or([where('state', '=', 'returned'), where('periodEnd', '<=', context.now.day)]))
    .orderBy('periodEnd')
    .orderBy('held.id')
    .limit(STUDENTS_SHEETS_NAMED)
    .execute();
  return sheets.map(({ periodEnd, dueDate, state, position }) => {
    const due = dueDate < context.now.day ? 'is late' : `is due ${longDay(dueDate)}`;
    const text = `Your timesheet to ${longDay(periodEnd)}, position ${position}, ${state === 'returned' ? 'was returned' : due}`;
    return {
      ...dueOn(context, dueDate),
      code: 'FAO.U.CWTS',
      keys: { studentId, periodEnd: longDay(periodEnd) },
      text,
    };
  });
}

async function forDepartment(context: Context, lastDue: PayPeriod | undefined): Promise<Notice[]> {
  const { actor, now } = context;
  const { waiting, late } = await openSheets(context, actor, lastDue)
    .select(({ fn }) => [
      fn
        .countAll<number>()
        .filterWhere('state', '=', 'submitted')
        .filterWhere('supervisorId', '=', actor.employeeId ?? '')
        .as('waiting'),
      fn.countAll<number>().filterWhere('dueDate', '<', now.day).as('late'),
    ])
    .executeTakeFirstOrThrow();
  return (
    [
      ['waiting', waiting && `${counted(waiting, 'timesheet waits', 'timesheets wait')} for you to certify`],
      ['overdue', late && `${counted(late, 'timesheet is', 'timesheets are')} past due and not certified`],
    ] as const
  ).flatMap(([urgency, text]) => (text ? { urgency, code: 'FAO.U.CWAP', text } : []));
}

async function forAidOffice(context: Context): Promise<Notice[]> {
  const paid = await lastPeriodPast(context, 'payDate');
  const count = paid ? await countDifferences(context, paid.periodEnd) : 0;
  if (!paid || count === 0) return [];
  const text = `Payroll differs from ${counted(count, 'timesheet')} to ${longDay(paid.periodEnd)}`;
  return [{ urgency: 'wrong', code: 'FAO.D.CWPD', text }];
}

const notices: NoticeSource = async (context) => {
  const { actor } = context;
  if (!hasRole(actor, TIMESHEET_USERS)) return [];
  const lastDue = await lastPeriodPast(context, 'dueDate');
  return [
    ...(hasRole(actor, ['cws-student']) ? await forStudent(context, lastDue) : []),
    ...(hasRole(actor, SIS_USERS) ? await forDepartment(context, lastDue) : []),
    ...(hasRole(actor, AID_OFFICERS) ? await forAidOffice(context) : []),
  ];
};

export default notices;
