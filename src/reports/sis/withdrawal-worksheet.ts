import { stepsOf } from '#domain/aid/withdrawals/explain';
import { type ListedWithdrawal, listWithdrawals } from '#domain/aid/withdrawals/views';
import { deadlinesOf, worksheetOf } from '#domain/aid/withdrawals/worksheet';
import { AID_OFFICERS, formatStudentId, studentIdType, studentName } from '#domain/records/students';
import type { Context } from '#domain/site/context';
import { siteName } from '#domain/site/settings';
import { formatMoney } from '#values/hundredths';
import { sisTermType } from '#values/sis-term';
import { fit } from '#values/text';
import { centered, defineDocument, optionalParameter, sheet } from '../report.ts';

const PAGE_WIDTH = 80;

const line = (box: string, label: string, figure: string): string =>
  `   ${fit(box, 2)} ${fit(label, 60)}${fit(figure, 14, true)}`;

function worksheetLines(context: Context, withdrawal: ListedWithdrawal): string[] {
  const { studentId, campus, term, date, determinedDate, notices } = withdrawal;
  const steps = stepsOf(worksheetOf(withdrawal));
  return [
    centered(context.setting(siteName), PAGE_WIDTH),
    centered('RETURN OF FEDERAL AID AFTER A WITHDRAWAL', PAGE_WIDTH),
    '',
    `Student  ${formatStudentId(studentId)}  ${fit(studentName(withdrawal), 56)}`,
    `Term     ${term} at ${fit(campus, 8)}   Withdrew ${date}   Determined ${determinedDate}`,
    '',
    ...steps.flatMap(({ title, lines }) => [title, ...lines.map((each) => line(...each))]),
    '',
    ...deadlinesOf(withdrawal).map(
      ({ task, amount, due, done }) =>
        `${fit(task, 13)}${fit(formatMoney(amount), 10, true)}  by ${due}   Done ${done ?? '__________'}`,
    ),
    ...notices,
    '',
    `Printed ${context.now.day} by ${context.actor.userId}. Checked by ________________________`,
  ];
}

export const withdrawalWorksheet = defineDocument({
  code: 'FAO.U.WDRW',
  title: 'Return of Federal Aid',
  roles: AID_OFFICERS,
  paper: 'plain',
  parameters: {
    student: optionalParameter('Student', studentIdType),
    term: optionalParameter('Term', sisTermType),
  },
  query: (context, { student, term }) => listWithdrawals(context, { studentId: student, term }),
  fileName: (_, { now }) => `Withdrawals_${now.day}`,
  parts: (withdrawals, _, context) => withdrawals.map((each) => sheet(worksheetLines(context, each))),
});
