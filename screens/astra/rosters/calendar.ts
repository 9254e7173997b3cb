import { calendarOfYear } from '#domain/astra/distribution/period-states';
import { VIEWERS } from '#domain/astra/roles';
import { asDay, bright, browseList } from '#forms/kit';
import { termOfPeriod } from '#values/term';
import { yearField } from '../fields.ts';

export default browseList({
  code: 'AO.TA.UC',
  title: 'View Payroll Roster Calendar',
  roles: VIEWERS,
  help: `The year's 25 pay periods. A period is open to assignments through its final deadline. From the next day it is
    frozen: hours are entered and rosters signed, through the roster due date. It is then released to payroll, and
    paid on the check date.`,
  picture: `
...
Academic Year: {year}`,
  keys: { year: yearField },
  rows: ({ year }, context) => calendarOfYear(context, year),
  columns: [
    ['Pay\nPeriod', 8, (each) => each.period],
    ['Term', 6, (each) => termOfPeriod(each.period)],
    ['Work\nBegins', 9, (each) => asDay(each.beginDate)],
    ['Work\nEnds', 9, (each) => asDay(each.endDate)],
    ['Final\nDeadline', 9, (each) => asDay(each.finalDeadline)],
    ['Roster\nDue', 9, (each) => asDay(each.rosterDue)],
    ['Check\nDate', 9, (each) => asDay(each.checkDate)],
    ['State', 8, ({ state }) => (state === 'frozen' ? bright(state) : state)],
  ],
  empty: 'This year has no pay calendar. A coordinator makes one on AO.SY.PC',
});
