import { centsOf, differences, noRows } from './books.ts';

const PAYABLE = `status not in ('Reissued', 'Void')`;
const printed = (books) =>
  books
    .rows(`select number, amount from checks where batchId is not null and status <> 'Printing'`)
    .map(({ number, amount }) => `${number} ${amount}`);

export default {
  'A payment has one check that stands, for its amount': noRows(`
    select paymentId from checks join payments on payments.id = paymentId
    group by paymentId having sum(${PAYABLE}) > 1 or sum(amount <> paid or method <> 'check') > 0`),

  'A check has one replacement that stands, for its amount': noRows(`
    select originalNumber from checks group by 1 having sum(${PAYABLE}) > 1 or min(amount) <> max(amount)`),

  'A printed run leaves nobody without a check': noRows(`
    select payment.id from finalPayments payment join checkBatches using (runId)
    where method = 'check' and reversesId is null
      and not exists (select 1 from checks where paymentId = payment.id)
      and not exists (select 1 from payments where reversesId = payment.id)`),

  'The check of a backed-out payment is void': noRows(`
    select number from checks join payments on reversesId = paymentId where ${PAYABLE}`),

  "A check's status is the last in its history": noRows(`
    select number from checks
    where status is not (select status from checkEvents where number = checks.number order by id desc limit 1)`),

  'Nobody approves their own request': noRows(`select id from checkRequests where approvedBy = submittedBy`),

  'A reconciled check is one that the bank paid': noRows(`
    select number from checks where batchId is not null and (status = 'Reconciled') <>
      exists (select 1 from bankItems where number = checks.number and state = 'cleared')`),

  'The printer is sent each check once': (books) =>
    differences(
      printed(books),
      books.csv(/^Checks_/).map((row) => `${Number(row.check_number)} ${centsOf(row.amount)}`),
    ),

  'The bank is told of each check once': (books) =>
    differences(
      printed(books),
      books
        .csv(/^PositivePay_/)
        .filter((row) => row.status === 'I')
        .map((row) => `${Number(row.number)} ${centsOf(row.amount)}`),
    ),

  'The bank is told of a void before its replacement is out': (books) => {
    const voids = new Set(
      books.csv(/^PositivePay_/).flatMap((row) => (row.status === 'V' ? [Number(row.number)] : [])),
    );
    return books
      .rows(`select number, replaces from checks where replaces is not null and status <> 'Printing'`)
      .filter(({ replaces }) => !voids.has(replaces));
  },
};
