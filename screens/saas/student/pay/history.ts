import { VIEWERS } from '#domain/saas/roles';
import { studentPay } from '#domain/saas/student/payments';
import { asDay, browseList } from '#forms/kit';
import { FOOT, HEAD, loadPage, showHead, STUDENT_KEYS, turnPages } from '../page-parts.ts';
import { asFigure, howPaid, payStatement } from './statement.ts';

const TYPES = { regular: 'Reg', termination: 'Term', allotment: 'Allot', bonus: 'Bonus' };

export default browseList({
  code: 'SA.SI.PH',
  title: 'Pay History',
  roles: VIEWERS,
  help: `Each of the student's payments, the most recent first. PF1 on an amount shows the days, rates and
    rules that gave it. ENTER on a line shows its earnings and deductions with the year to date.

    An Allot line was paid to the allottee. A backout is a line of its own, with the amounts reversed.
    Pending is pay of a run that is not finalized yet.`,
  picture: `${HEAD}
...
${FOOT}`,
  keys: STUDENT_KEYS,
  load: (context, { studentId }) => loadPage(context, studentId, studentPay),
  show: (page) => showHead(page),
  rows: (page) => page.content.payments,
  columns: [
    ['Period\nEnding', 8, (payment) => asDay(payment.periodEnd)],
    ['Type', 5, (payment) => TYPES[payment.type]],
    ['Center', 6, (payment) => payment.center],
    ['Total\nEarnings', 9, (payment) => asFigure(payment, 'gross')],
    ['Total\nDeductions', 10, (payment) => asFigure(payment, 'deductions')],
    ['Pay Due', 7, (payment) => asFigure(payment, 'paydue')],
    ['Net Pay', 9, (payment) => asFigure(payment, 'net')],
    ['Check', 9, (payment) => howPaid(payment)],
    ['Backout\nDate', 8, (payment) => asDay(payment.backoutDate)],
  ],
  empty: 'This student has not been paid yet',
  hint: 'PF1 on an amount says why. ENTER on a line shows the payment',
  select: (visit, payment) => visit.open(payStatement(payment)),
  actions: turnPages('FI', 'DS'),
});
