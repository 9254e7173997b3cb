import { VIEWERS } from '#domain/astra/roles';
import { listRosters } from '#domain/astra/rosters/review';
import { PAYROLL_NAMES, scheduleOf, unpaidMark } from '#domain/astra/rosters/views';
import { column, defineReport } from '../../report.ts';
import { ROSTER_PARAMETERS } from './parameters.ts';

export default defineReport({
  code: 'AO.TA.PS',
  title: 'Employees Scheduled for Payment',
  roles: VIEWERS,
  parameters: ROSTER_PARAMETERS,
  async query(context, choice) {
    const rosters = await listRosters(context, choice);
    const schedules = await Promise.all(rosters.map((roster) => scheduleOf(context, roster)));
    return schedules.flatMap(({ roster: whole, lines }) =>
      lines.map((line) => ({
        ...line,
        whole,
        roster: `${whole.period} ${whole.qual} ${whole.payClass}`,
        points: line.unpaid ? null : line.points,
        rollingPoints: line.unpaid ? line.points : null,
        cause: line.unpaid ? unpaidMark(line) : '',
      })),
    );
  },
  qualOf: (line) => line.whole.qual,
  columns: {
    employeeId: column.text('Employee', 9),
    name: column.text('Name', 40),
    glCode: column.text('G.L.\nCode', 5),
    qualPoints: column.amount('Qual-1\nPoints'),
    points: column.amount('Pay Prd\nPoints'),
    rollingPoints: column.amount('Rolling\nForward'),
    cause: column.text('Because', 7),
  },
  breaks: [
    {
      by: 'roster',
      heading: ({ whole: { qual, qualName, payClass, period, dates } }) => [
        `${qual} - ${qualName}   Payroll: ${PAYROLL_NAMES[payClass]}`,
        `Pay Period: ${period}   Check Date: ${dates.checkDate}   Final Deadline: ${dates.finalDeadline}`,
      ],
      total: ({ whole }) => `Total ${whole.qual} ${whole.payClass}`,
      newPage: true,
      after: ({ whole }) => [
        `Assignments entered after ${whole.dates.finalDeadline} are caught up in a later period.`,
      ],
    },
  ],
  totals: ['qualPoints', 'points', 'rollingPoints'],
});
