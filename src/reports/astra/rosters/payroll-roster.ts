import { VIEWERS } from '#domain/astra/roles';
import { PLACES, type Roster, rosterStatus } from '#domain/astra/rosters/roster';
import { listRosters } from '#domain/astra/rosters/review';
import { PAYROLL_NAMES } from '#domain/astra/rosters/views';
import { formatHundredths } from '#values/hundredths';
import { column, defineReport } from '../../report.ts';
import { ROSTER_PARAMETERS } from './parameters.ts';

const PLACE_LABELS = { preparer: 'Prepared by:  ', level1: '1st level:    ', level2: '2nd level:    ' };

function foot({ signatures, levelsNeeded, unpaid }: Roster): string[] {
  return [
    ...unpaid.map(
      (line) =>
        `Not paid, rolls forward: ${line.employeeId} ${line.name}, ${formatHundredths(line.points)} points, ${line.hourlyRate > 0 ? 'came after signing' : 'no RPA'}`,
    ),
    ...PLACES.slice(0, levelsNeeded + 1).map((place) => {
      const signature = signatures[place];
      return (
        PLACE_LABELS[place] +
        (signature ? `${signature.name} on ${signature.day}, signed on as ${signature.userId}` : 'not signed')
      );
    }),
  ];
}

export default defineReport({
  code: 'AO.TA.PR',
  title: 'Payroll Roster',
  roles: VIEWERS,
  parameters: ROSTER_PARAMETERS,
  async query(context, choice) {
    return (await listRosters(context, choice)).flatMap((whole) => {
      const roster = `${whole.period} ${whole.qual} ${whole.payClass}`;
      return whole.lines.map((line) => ({
        ...line,
        roster,
        whole,
        status: rosterStatus(whole, context.now.day),
      }));
    });
  },
  qualOf: (line) => line.whole.qual,
  columns: {
    employeeId: column.text('Employee', 9),
    name: column.text('Name', 36),
    glCode: column.text('G.L.\nCode', 5),
    points: column.amount('Pay Pd\nPoints'),
    hours: column.amount('Pay Pd\nHours'),
    absentHours: column.amount('Absent\nHours'),
    substituteHours: column.amount('Subs.\nHours'),
    hourlyRate: column.amount('Hourly\nRate'),
    gross: column.money('Gross'),
  },
  breaks: [
    {
      by: 'roster',
      heading: ({ whole: { qual, qualName, payClass, period, dates }, status }) => [
        `${qual} - ${qualName}   Payroll: ${PAYROLL_NAMES[payClass]}`,
        `Pay Period: ${period}   Check Date: ${dates.checkDate}   Roster Due Date: ${dates.rosterDue}   Status: ${status}`,
      ],
      total: ({ whole }) => `Total ${whole.qual} ${whole.payClass}`,
      newPage: true,
      after: ({ whole }) => foot(whole),
    },
  ],
  totals: ['points', 'hours', 'absentHours', 'substituteHours', 'gross'],
});
