import { totalsOf } from '#domain/astra/rosters/lines';
import type { Roster } from '#domain/astra/rosters/roster';
import { tell, type Visit } from '#forms/kit';
import { formatHundredths, formatMoney } from '#values/hundredths';

function totalLines({ lines }: Roster): string[] {
  const { employees, hours, points, absentHours, substituteHours, gross } = totalsOf(lines);
  return [
    ['NUMBER OF', 'PAY PRD', 'PAY PRD', 'ABSENT', 'SUBSTITUTE', ''],
    ['EMPLOYEES', 'HOURS', 'POINTS', 'HOURS', 'HOURS', 'GROSS'],
    [
      String(employees),
      ...[hours, points, absentHours, substituteHours].map(formatHundredths),
      formatMoney(gross),
    ],
  ].map((cells) => cells.map((cell) => cell.padStart(10)).join(' '));
}

export const totalsKey = {
  label: 'TOTAL',
  keepsInput: true,
  run: (visit: Visit, { subject }: { readonly subject: Roster }): Promise<void> =>
    tell(visit, 'TOTALS FOR DEPARTMENT', totalLines(subject)),
};
