import { pinType } from '#domain/astra/records/types';
import { VIEWERS } from '#domain/astra/roles';
import { totalsOf } from '#domain/astra/rosters/lines';
import { loadRoster, type Place, type Roster, rosterStatus } from '#domain/astra/rosters/roster';
import { signRoster } from '#domain/astra/rosters/signing';
import { asDay, asHours, asPoints, bright, browseList, field, optional, tell } from '#forms/kit';
import { formatHundredths, formatMoney } from '#values/hundredths';
import { counted } from '#values/text';
import { rosterHeading, rosterKeys, why } from './roster-parts.ts';

const pinField = optional(field('PIN', pinType, { hidden: true, skips: false }));

function signed({ signatures, levelsNeeded }: Roster, place: Place): string {
  const signature = signatures[place];
  if (signature) return `yes  ${asDay(signature.day)}  ${signature.name}`;
  return place === 'level2' && levelsNeeded === 1 ? 'not needed' : '';
}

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

export default browseList({
  code: 'AO.TA.RE',
  title: 'Review & Authorization',
  heading: 'Roster Review/Authorization',
  roles: VIEWERS,
  help: `Nobody on a roster is paid until it is signed, between the final deadline and the roster due date.

    The preparer types a PIN and presses PF10; then level 1, then level 2 where the qual needs two. One person
    fills one place, and nobody authorizes a roster that pays them. Level 1's signature fixes what will be paid.
    Five wrong PINs in a row stop you from signing until an admin resets your user.

    PF4 gives the totals. PF1 on an amount says how it comes about.`,
  picture: `
PAYROLL: {payroll }      {department                                          }
Pay Period: {shownPeriod}  Check Date: {checkDate}  Roster Due Date: {due     }
Status: {status                                                               }
...
Prepared By...............: {preparer} {prepared                              }
1st Level of Authorization: {level1}   {first                                 }
2nd Level of Authorization: {level2}   {second                                }
Payroll Class: {payClass}   Qual-1: {qual}     Pay Period: {period}`,
  keys: rosterKeys,
  fields: { preparer: pinField, level1: pinField, level2: pinField },
  load: loadRoster,
  show: (roster, { now }) => ({
    ...rosterHeading(roster),
    due: asDay(roster.dates.rosterDue),
    status: bright(
      rosterStatus(roster, now.day) +
        (roster.unpaid.length > 0 ? `. ${counted(roster.unpaid.length, 'line')} left off: see SP` : ''),
    ),
    prepared: signed(roster, 'preparer'),
    first: signed(roster, 'level1'),
    second: signed(roster, 'level2'),
  }),
  rows: (roster) => roster.lines,
  columns: (roster) => [
    ['EMPLOYEE\nID', 9, (line) => line.employeeId],
    ['G.L.\nCODE', 5, (line) => line.glCode],
    ['EMPLOYEE\nNAME', 30, (line) => line.name],
    ['PAY PD\nPOINTS', 7, (line) => asPoints(line.points, why(roster, line))],
    ['PAY PD\nHOURS', 7, (line) => asHours(line.hours, why(roster, line))],
    ['ABSENT\nHOURS', 7, (line) => asHours(line.absentHours || null, why(roster, line))],
    ['SUBS.\nHOURS', 7, (line) => asHours(line.substituteHours || null, why(roster, line))],
  ],
  empty: 'Nobody is paid on this roster',
  actions: {
    PF4: {
      label: 'TOTAL',
      keepsInput: true,
      run: (visit, { subject }) => tell(visit, 'TOTALS FOR DEPARTMENT', totalLines(subject)),
    },
    PF10: {
      label: 'CONFM',
      async submit(visit, pins, roster) {
        const { authorized, signatures } = await visit.change((change) =>
          signRoster(change, { ...roster, pins }),
        );
        if (authorized) return 'Roster is authorized';
        return signatures.level1
          ? 'Level 1 has signed. Level 2 must sign next'
          : 'Roster is prepared. Level 1 must sign next';
      },
    },
  },
});
