import { bankHistory } from '#domain/astra/bank/activity';
import { VIEWERS } from '#domain/astra/roles';
import { asDay, asMoney, asPoints, browseList } from '#forms/kit';
import { negated } from '#values/hundredths';
import { INSTRUCTOR_KEYS } from '../fields.ts';
import { BANK_HEAD, showBank, showSource, unlessZero } from './bank-parts.ts';

export default browseList({
  code: 'AO.BK.TO',
  title: 'Display Term Overld Activity Detail',
  heading: 'Term Overload Activity Details',
  roles: VIEWERS,
  help: `Every entry of one term, oldest first, with the overload that was paid instead of banked. A minus takes points
    out: a leave first reserves its points, and then uses them period by period. From Term is the term whose points
    they are, and Value is the points at that term's Rate.

    PF1 on an entry's points says who posted it and why.`,
  picture: `${BANK_HEAD}
...
Employee Id: {employeeId}     Year Term: {term}`,
  keys: INSTRUCTOR_KEYS,
  load: async (context, { employeeId, term }) => ({ ...(await bankHistory(context, employeeId)), term }),
  show: (view) => showBank(view),
  rows: ({ activity, term }) => activity.filter((each) => each.term === term),
  columns: [
    ['Trn\nCd.', 3, (row) => row.code],
    ['Description', 18, (row) => row.description],
    ['From\nTerm', 4, (row) => showSource(row)],
    ['Transctn\nDate', 8, (row) => asDay(row.day)],
    ['Qual-1\nCharged', 7, (row) => row.qual],
    ['L1 Pnts\nPaid', 7, (row) => unlessZero(row.l1Paid)],
    ['Points', 7, (row) => asPoints(row.points || negated(row.reserved) || null, () => [row.note])],
    ['Rate', 7, (row) => asMoney(row.rate || null)],
    ['Value', 10, (row) => asMoney(row.value || null)],
  ],
  empty: 'No bank activity found in this term',
});
