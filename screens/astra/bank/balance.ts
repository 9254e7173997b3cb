import { type Activity, activityOfPoints, bankHistory } from '#domain/astra/bank/activity';
import { currentTerm } from '#domain/astra/records/calendar';
import { VIEWERS } from '#domain/astra/roles';
import { asMoney, editList, letter, tell } from '#forms/kit';
import { formatHundredths, formatMoney, type Points } from '#values/hundredths';
import { INSTRUCTOR_KEYS } from '../fields.ts';
import { BANK_HEAD, showTerm, showBank, unlessZero } from './bank-parts.ts';

const cell = (amount: Points): string => (amount ? formatHundredths(amount) : '').padStart(9);

const detailOf = (activity: readonly Activity[]): string[] => [
  'Term Description            In/Out Reserved  L1 Paid      Rate',
  ...activity.map(
    ({ term, description, points, reserved, l1Paid, rate }) =>
      `${showTerm(term)} ${description.padEnd(20)}${[points, reserved, l1Paid].map(cell).join('')}${formatMoney(rate).padStart(10)}`,
  ),
];

export default editList({
  code: 'AO.BK.BB',
  title: 'Display Bank Balance by Year/Term',
  heading: 'BANK BALANCE BY YEAR/TERM',
  roles: VIEWERS,
  help: `The top line is the employee's whole history: banked less used less reserved is available. Each line below is
    one term's points, which are worth that term's rate. OWED is what a leave has overdrawn.

    A past Year-Term starts the list there. Type S beside a term and press ENTER to see when its points were banked
    and used. PF1 on a total shows its arithmetic.`,
  picture: `${BANK_HEAD}
...
Employee Id: {employeeId}     Year-Term: {term}     TO VIEW DETAILS - ENTER 'S'`,
  keys: INSTRUCTOR_KEYS,
  load: async (context, { employeeId, term }) => ({
    ...(await bankHistory(context, employeeId)),
    from: term < (await currentTerm(context)) ? term : '',
  }),
  show: (view) => showBank(view),
  rows: ({ terms, from }) => terms.filter(({ term }) => term === null || term >= from),
  identify: (row) => showTerm(row.term),
  inputs: { select: letter('Sel', 'S') },
  columns: [
    ['Sel', 'select'],
    ['Year\nTerm', 4, (row) => showTerm(row.term)],
    ['Points\nBanked', 8, (row) => unlessZero(row.banked)],
    ['Points\nUsed', 8, (row) => unlessZero(row.used)],
    ['Points\nReserved', 9, (row) => unlessZero(row.reserved)],
    ['L1 Pnts\nPaid', 8, (row) => unlessZero(row.l1Paid)],
    ['Term\nBalance', 8, (row) => unlessZero(row.balance)],
    ['Rate', 9, (row) => asMoney(row.rate || null)],
    ['Term\nValue', 12, (row) => asMoney(row.value || null)],
  ],
  empty: 'No bank activity found',
  async save(visit, edits, { activity }) {
    for (const { row } of edits)
      await tell(visit, `Points of ${showTerm(row.term)}`, detailOf(activityOfPoints(activity, row.term)));
  },
});
