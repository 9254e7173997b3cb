import { bankHistory, summarized } from '#domain/astra/bank/activity';
import { VIEWERS } from '#domain/astra/roles';
import { asMoney, browseList } from '#forms/kit';
import { employeeField, termField } from '../fields.ts';
import { BANK_HEAD, showTerm, showBank, showSource, unlessZero } from './bank-parts.ts';

export default browseList({
  code: 'AO.BK.PY',
  title: 'Display Prior Yr/Term Overld Points',
  heading: 'Prior Yr/Trm Overload Points',
  roles: VIEWERS,
  help: `What went into and out of the bank in one term, added up by kind. FROM TERM is the term whose points they are.
    L1 POINTS PAID is overload that was paid instead of banked, and RATE is what one point is worth.

    AO.BK.TO shows the same term entry by entry.`,
  picture: `${BANK_HEAD}
...
Employee Id: {employeeId}     Year/Term: {term}`,
  // The id has one cell more than it needs, so that the cursor does not skip. The term can then follow with or without
  // a TAB.
  keys: {
    employeeId: { ...employeeField, width: employeeField.width + 1, endsEarly: /^\w{9}$/ },
    term: termField,
  },
  load: async (context, { employeeId, term }) => ({ ...(await bankHistory(context, employeeId)), term }),
  show: (view) => showBank(view),
  rows: ({ activity, term }) => summarized(activity.filter((each) => each.term === term)),
  columns: [
    ['YEAR\nTERM', 4, (row) => showTerm(row.term)],
    ['DESCRIPTION', 22, (row) => row.description],
    ['FROM\nTERM', 4, (row) => showSource(row)],
    ['BANKED POINTS\nIN/OUT', 13, (row) => unlessZero(row.points)],
    ['POINTS\nRESERVED', 9, (row) => unlessZero(row.reserved)],
    ['L1 POINTS\nPAID', 10, (row) => unlessZero(row.l1Paid)],
    ['RATE', 9, (row) => asMoney(row.rate || null)],
  ],
  empty: 'No bank activity found in this term',
});
