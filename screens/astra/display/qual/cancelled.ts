import { isCancelled, linesOf, qualClasses } from '#domain/astra/qual-lists';
import { cancelledAndAssigned } from '#domain/astra/assignments/notices';
import { VIEWERS } from '#domain/astra/roles';
import { asDay, asPoints, bright, browseList } from '#forms/kit';
import { refuse } from '#values/refusal';
import {
  classColumns,
  nothingHere,
  openClass,
  QUAL_HEAD,
  qualKeysFrom,
  showQual,
} from '../../class-parts.ts';

export default browseList({
  code: 'AO.DI.CC',
  title: 'Canceled Courses Display',
  roles: VIEWERS,
  help: `The qual's cancelled classes, with anyone who is still assigned. Cancelling a class does not stop its pay.
    If it never met, delete the assignment on AO.AS.DC. If it met for a while, enter its last day on AO.AS.LD instead,
    so that the work done stays paid.

    Put the cursor on a line and press ENTER to see the class, or PF5 to go to that instructor on AO.AS.DC.`,
  picture: `${QUAL_HEAD}
Qual 1: {qual}     Year/Term: {term}`,
  keys: qualKeysFrom(cancelledAndAssigned),
  async load(context, keys) {
    const { qual, classes } = await qualClasses(context, keys);
    return { qual, rows: linesOf(classes.filter(isCancelled)), waiting: await cancelledAndAssigned(context) };
  },
  show: (view) => showQual(view),
  rows: (view) => view.rows,
  columns: [
    ...classColumns(18),
    ['EMPID', 9, ({ instructor }) => instructor?.employeeId ?? ''],
    [
      'STILL ASSIGNED',
      22,
      ({ instructor }) =>
        instructor?.lastDay ? `Ended ${asDay(instructor.lastDay)}` : bright(instructor?.name ?? ''),
    ],
    ['POINTS', 6, ({ instructor }) => asPoints(instructor?.points ?? null)],
  ],
  select: (visit, section) => openClass(visit, section),
  hint: ({ rows, waiting }) =>
    rows.length > 0
      ? 'Position cursor on an instructor & press PF5 to delete the assignment'
      : nothingHere('No canceled courses in this qual and term', waiting),
  actions: {
    PF5: {
      label: 'Del',
      onRow: (visit, { instructor }) =>
        visit.open('AO.AS.DC', {
          employee: instructor?.employeeId ?? refuse('Nobody is assigned to this class'),
        }),
    },
  },
});
