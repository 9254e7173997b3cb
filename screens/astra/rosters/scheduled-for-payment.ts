import { VIEWERS } from '#domain/astra/roles';
import { totalsOf } from '#domain/astra/rosters/lines';
import { loadRoster } from '#domain/astra/rosters/roster';
import { scheduledLines } from '#domain/astra/rosters/views';
import { asDay, asPoints, bright, browseList, tell } from '#forms/kit';
import { formatHundredths, sumOf } from '#values/hundredths';
import { rosterHeading, rosterKeys, why } from './roster-parts.ts';

export default browseList({
  code: 'AO.TA.SP',
  title: 'Employees Scheduled For Payment',
  roles: VIEWERS,
  help: `Who is to be paid in the period, with their points in this qual for the term and for the period.
    Assignments entered after the final deadline are caught up in the next open period.

    A line marked NO RPA, or LATE because it came after the roster was signed, is not paid in this period: its
    points roll forward. PF4 gives the totals. PF1 on a period's points says what they are made of.`,
  picture: `
Payroll: {payroll }      Qual-1: {department                                  }
Pay Period: {shownPeriod}   Check Date: {checkDate}  Final Deadline: {deadline}
      Any Additions / Deletions / Changes to assignments must be entered
                       in ASTRA by FINAL DEADLINE DATE
...
Payroll Class: {payClass}   Qual-1: {qual}     Pay Period: {period}`,
  keys: rosterKeys,
  async load(context, keys) {
    const roster = await loadRoster(context, keys);
    return { roster, lines: await scheduledLines(context, roster) };
  },
  show: ({ roster }) => ({ ...rosterHeading(roster), deadline: asDay(roster.dates.finalDeadline) }),
  rows: ({ lines }) => lines,
  columns: ({ roster }) => [
    ['EMPLOYEE ID', 11, (line) => line.employeeId],
    ['NAME', 32, (line) => line.name],
    ['G.L.\nCODE', 5, (line) => line.glCode],
    ['QUAL-1\nPOINTS', 8, (line) => asPoints(line.qualPoints)],
    ['PAY PRD\nPOINTS', 8, (line) => asPoints(line.points, why(roster, line, line.unpaid))],
    ['', 8, (line) => (line.unpaid ? bright(line.hourlyRate > 0 ? 'LATE' : 'NO RPA') : '')],
  ],
  empty: 'Nobody is scheduled for payment on this roster',
  actions: {
    PF4: {
      label: 'Total',
      keepsInput: true,
      run: (visit, { subject: { roster, lines } }) =>
        tell(visit, 'TOTALS FOR DEPARTMENT', [
          `Qual-1 points for the term  ${formatHundredths(sumOf(lines, (line) => line.qualPoints)).padStart(9)}`,
          `Points paid this period     ${formatHundredths(totalsOf(roster.lines).points).padStart(9)}`,
          `Points rolling forward      ${formatHundredths(totalsOf(roster.unpaid).points).padStart(9)}`,
        ]),
    },
  },
});
