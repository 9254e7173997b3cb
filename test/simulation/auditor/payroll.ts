import { centsOf, differences, noRows, plusDays, total } from './books.ts';

const FINAL_LINES = 'payLines join finalPayments payment on payment.id = payLines.paymentId';
const sumOf = (kinds) =>
  `(select total(amount) from payLines where paymentId = payment.id and kind in (${kinds}))`;
const taxOf = (code) =>
  `(select total(amount) from payLines where paymentId = payment.id and kind = 'tax' and code = '${code}')`;

/** What a stay earns from its first unpaid day through `lastDay`, in fourteenths of a cent. */
function earnedBy({ studentId, startDate, paidThrough, paidDays, lastDay }, rates, books) {
  // Of two that cover a day, the one that starts later applies.
  const statuses = books.rows(
    'select startDate, lastDay, status from dailyStatuses where studentId = ? order by startDate desc',
    studentId,
  );
  let [count, earned] = [paidDays ?? 0, 0];
  for (let day = paidThrough ? plusDays(paidThrough, 1) : startDate; day <= lastDay; day = plusDays(day, 1)) {
    const { status } = statuses.find((each) => each.startDate <= day && day <= each.lastDay) ?? {};
    if (status === 'UA' || status === 'ALWOP') continue;
    count += 1;
    earned += rates.find((rate) => rate.effectiveDate <= day && rate.fromPaidDay <= count).amount;
  }
  return earned;
}

/** Students with one stay, of whom nothing has been reported since the last run that should have paid them. */
const SETTLED_STAYS = `
  select studentId, startDate, paidThrough, studentOpenings.paidDays, min(periodEnd, coalesce(endDate, periodEnd)) lastDay,
    (select total(amount) from ${FINAL_LINES} where payment.studentId = stay.studentId and code = 'LA') paid,
    (select count(*) from ${FINAL_LINES} where payment.studentId = stay.studentId and code = 'LA') roundings
  from corpsEnrollments stay left join studentOpenings using (studentId)
  join payRuns run on run.sequence = (
    select max(sequence) from payRuns where type = iif(endDate is null, 'regular', 'termination'))
  where not cancelled and coalesce(endDate, startDate) <= periodEnd
    and not exists (select 1 from corpsEnrollments other where other.studentId = stay.studentId and other.id <> stay.id)
    and not exists (select 1 from pastChanges change
      where change.id > changesThrough and coalesce(change.studentId, stay.studentId) = stay.studentId)`;

const eftRecords = (books, name, type) =>
  String(books.bytes(name))
    .split(/\r?\n/)
    .filter((record) => record.startsWith(type));

export default {
  'Living allowance is what the days earn': (books) => {
    const rates = books.rows(
      `select * from payRates where code = 'LA' order by fromPaidDay desc, effectiveDate desc`,
    );
    return books
      .rows(SETTLED_STAYS)
      .map((stay) => ({ ...stay, earned: earnedBy(stay, rates, books) / 14 }))
      .filter(({ paid, earned, roundings }) => Math.abs(paid - earned) > roundings / 2);
  },

  'A payment is the sum of its lines': noRows(`
    select id from finalPayments payment where type <> 'allotment' and (
      gross <> ${sumOf("'earning'")} or deductions <> ${sumOf("'tax', 'deduction'")} or paydue <> ${sumOf("'paydue'")}
      or net <> gross - deductions + paydue or reversesId is null and paid <> max(net, 0))`),

  'Medicare and Social Security are their rates of the wages': noRows(`
    select id from finalPayments payment
    where not exists (select 1 from taxSettings where threshold < 10000000
      and (type = 'MED' and rate <> 145 or type = 'SOC' and rate <> 620))
      and (abs(${taxOf('MED')} - wages * 0.0145) > 0.501 or abs(${taxOf('SOC')} - socialWages * 0.062) > 0.501)`),

  'A negative net becomes a debt': noRows(`
    select id from finalPayments payment where reversesId is null and net < 0
      and -net <> (select total(reportedAmount) from payItems where paymentId = payment.id and code = 'NCVR')`),

  'A backout undoes its payment once': noRows(`
    select original.id from payments backout join payments original on original.id = backout.reversesId
    group by original.id having sum(backout.paid) <> -original.paid or sum(backout.gross) <> -original.gross`),

  'A closed debt was collected exactly': noRows(`
    select item.id from ${FINAL_LINES} join payItems item on item.id = itemId
    where kind = 'deduction' and not item.open group by item.id having sum(payLines.amount) <> iif(treatment = 'void', 0, item.amount)`),

  'One person verifies a run and another finalizes it': noRows(`
    select id from payRuns where status = 'finalized' and coalesce(verifiedBy = finalizedBy, true)`),

  'No two runs of a type cover the same day': noRows(`
    select one.id, other.id otherId from payRuns one join payRuns other using (type)
    where one.id < other.id and one.periodBegin <= other.periodEnd and other.periodBegin <= one.periodEnd`),

  'A center is sent its cash pay, and carries forward what it owes': noRows(`
    select * from (
      select transfers.*, lag(carriedOut) over (partition by center order by sequence) carriedBefore
      from transfers join payRuns on id = runId and status = 'finalized'
    ) transfer
    where sent + carriedOut <> cash + reimbursements - uncollected + carriedIn or sent < 0 or carriedOut > 0
      or carriedIn <> carriedBefore
      or cash <> (select total(paid) from payments
        where runId = transfer.runId and center = transfer.center and method = 'cash' and reversesId is null)`),

  'The EFT files credit each transfer once': (books) => {
    const credits = (sql) => books.rows(sql).map((row) => Object.values(row).join(' '));
    const due = credits(`
      select routingNumber, accountNumber, sent from transfers join payRuns on id = runId
        where status = 'finalized' and sent > 0
      union all select routingNumber, accountNumber, amount from deposits join payRuns on id = runId
        where status = 'finalized' and amount > 0
      union all select routingNumber, accountNumber, amount from achEntries where replacesId is not null`);
    const held = credits('select routingNumber, accountNumber, amount from achEntries where fileId is null');
    const sent = books
      .files(/^ALTH1ACH/)
      .flatMap((name) => eftRecords(books, name, '6'))
      .map((entry) => `${entry.slice(3, 12)} ${entry.slice(12, 29).trim()} ${Number(entry.slice(29, 39))}`);
    const isPrenote = (credit) => credit.endsWith(' 0');
    return differences(due, [...held, ...sent.filter((credit) => !isPrenote(credit))]);
  },

  "An EFT file's control total is the sum of its credits": (books) =>
    books.files(/^ALTH1ACH/).filter((name) => {
      const credits = total(eftRecords(books, name, '6'), (entry) => Number(entry.slice(29, 39)));
      return credits !== Number(eftRecords(books, name, '9')[0].slice(43, 55));
    }),

  'A journal sums to zero': (books) =>
    books
      .files(/^(reg|term|allot|bonus|reimb_|journal_)\d{6}/)
      .filter(
        (name) => total(books.csv({ test: (each) => each === name }), (row) => centsOf(row.amount)) !== 0,
      ),
};
