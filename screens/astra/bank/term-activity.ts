import { type Activity, bankHistory } from '#domain/astra/bank/activity';
import { VIEWERS } from '#domain/astra/roles';
import { asDay, asMoney, asPoints, browseList, type Shown } from '#forms/kit';
import { formatHundredths } from '#values/hundredths';
import { INSTRUCTOR_KEYS } from '../fields.ts';
import { BANK_HEAD, showBank, showSource, unlessZero } from './bank-parts.ts';

/** A reserve moves nothing in or out, so its points stand in brackets. */
function showPoints({ points, reserved, note }: Activity): Shown {
  const figure = asPoints(points || null, () => [note]);
  return points === 0 && reserved !== 0 ? { ...figure, text: `(${formatHundredths(reserved)})` } : figure;
}

export default browseList({
  code: 'AO.BK.TO',
  title: 'Display Term Overld Activity Detail',
  heading: 'Term Overload Activity Details',
  roles: VIEWERS,
  help: `Every entry of one term, oldest first, with the overload that was paid instead of banked. A minus takes points
    out: a leave first reserves its points, shown in brackets, and then uses them period by period. From Term is
    the term whose points they are, and Value is the points at that term's Rate.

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
    ['L1 Pts\nPaid', 6, (row) => unlessZero(row.l1Paid)],
    ['Points', 8, (row) => showPoints(row)],
    ['Rate', 7, (row) => asMoney(row.rate || null)],
    ['Value', 10, (row) => asMoney(row.value || null)],
  ],
  empty: 'No bank activity found in this term',
});
