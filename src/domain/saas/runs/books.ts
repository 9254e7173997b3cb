import { sql } from 'kysely';
import type { LineKind } from '#db/tables/saas-pay';
import { creditsIn } from '#formats/nacha';
import { inBatchesOf } from '#values/batches';
import { dayNumber } from '#values/day';
import { type Cents, cents, formatMoney } from '#values/hundredths';
import { Packed } from '#values/packed';
import type { BooksCheck, Findings } from '../../audit/verify.ts';
import type { Context } from '../../site/context.ts';
import { storedEftFile } from '../eft.ts';
import { journalOfRun } from '../ledger/journal.ts';
import { paidDaysThrough } from '../pay/history.ts';
import { unpaidDaysOf } from '../pay/allowance.ts';
import { studentIdsOf } from '../records/corps-students.ts';
import { loadHistories, loadPastChanges, wagesBefore } from '../staging/inputs.ts';
import { CENTER_AMOUNTS, settlementOf, Totals } from '../staging/center-totals.ts';
import { totalAmount } from '../types.ts';
import { transfersOfRun } from './results.ts';
import { basisOf, finalizedRuns, lastFinalized, type Run } from './runs.ts';

const STUDENTS_AT_ONCE = 500;

type Compare = (what: string, stored: number, recomputed: number) => void;

const comparing =
  (findings: Findings, run: Run): Compare =>
  (what, stored, recomputed) => {
    if (stored === recomputed) return;
    findings.fault(
      `run ${run.id}: ${what} is ${formatMoney(cents(stored))}, but its rows give ${formatMoney(cents(recomputed))}`,
    );
  };

/** Each payment against its lines, backouts included. */
async function checkPayments({ db }: Context, run: Run, compare: Compare): Promise<void> {
  const total = (...kinds: LineKind[]): ReturnType<typeof sql<Cents>> =>
    sql<Cents>`coalesce(sum(case when "kind" in (${sql.join(kinds)}) then "amount" end), 0)`;
  const sums = { gross: total('earning'), deductions: total('tax', 'deduction'), paydue: total('paydue') };
  const wrong = await db
    .selectFrom('payments')
    .leftJoin('payLines', 'paymentId', 'payments.id')
    .select(['studentId', 'gross', 'deductions', 'paydue'])
    .select([sums.gross.as('earned'), sums.deductions.as('taken'), sums.paydue.as('added')])
    .where('runId', '=', run.id)
    .groupBy('payments.id')
    .having(
      sql<boolean>`"gross" <> ${sums.gross} or "deductions" <> ${sums.deductions} or "paydue" <> ${sums.paydue}`,
    )
    .execute();
  for (const { studentId, ...payment } of wrong) {
    compare(`the gross of student ${studentId}`, payment.gross, payment.earned);
    compare(`the deductions of student ${studentId}`, payment.deductions, payment.taken);
    compare(`the paydue of student ${studentId}`, payment.paydue, payment.added);
  }
}

async function checkTotals({ db }: Context, run: Run, compare: Compare): Promise<void> {
  const own = db.selectFrom('payments').where('runId', '=', run.id).where('reversesId', 'is', null);
  const totals = new Totals(run.id);
  const payments = own
    .select(['center', 'method', 'gross', 'wages', 'socialWages', 'deductions', 'paydue', 'net'])
    .stream();
  for await (const payment of payments) totals.add({ ...payment, pay: { ...payment, lines: [] } });
  const centers = await db.selectFrom('centerPay').selectAll().where('runId', '=', run.id).execute();
  const lines = await own
    .innerJoin('payLines', 'paymentId', 'payments.id')
    .select(['center', 'kind', 'code', ({ fn }) => fn.sum<Cents>('amount').as('amount')])
    .groupBy(['center', 'kind', 'code'])
    .execute();
  const lineTotals = await db.selectFrom('payTotals').selectAll().where('runId', '=', run.id).execute();

  const named = (pay: typeof centers, sums: typeof lines): Map<string, Cents> =>
    new Map([
      ...pay.flatMap((each) =>
        CENTER_AMOUNTS.map((name) => [`${name} of center ${each.center}`, each[name]] as const),
      ),
      ...sums.map(
        ({ center, kind, code, amount }) => [`${kind} ${code} of center ${center}`, amount] as const,
      ),
    ]);
  const [stored, recomputed] = [named(centers, lineTotals), named(totals.centerPay, lines)];
  for (const name of new Set([...stored.keys(), ...recomputed.keys()]))
    compare(name, stored.get(name) ?? 0, recomputed.get(name) ?? 0);
}

async function checkTransfers(context: Context, run: Run, compare: Compare): Promise<void> {
  const { db } = context;
  const centers = await db.selectFrom('centerPay').selectAll().where('runId', '=', run.id).execute();
  const items = await db
    .selectFrom('transferItems')
    .innerJoin('payItems', 'payItems.id', 'itemId')
    .select(['center', 'source', ({ fn }) => fn.sum<Cents>('transferItems.amount').as('amount')])
    .where('runId', '=', run.id)
    .groupBy(['center', 'source'])
    .execute();
  const file = await storedEftFile(context, run);
  const held = await db
    .selectFrom('achEntries')
    .select(['center as id', 'amount'])
    .where((where) => where.and({ runId: run.id, studentId: null, fileId: null }))
    .execute();
  const credits = [...creditsIn(String(file?.content ?? '')), ...held];
  for (const { center, cash, reimbursements, uncollected, sent } of await transfersOfRun(context, run)) {
    const settled = settlementOf(items.filter((item) => item.center === center));
    const credited = totalAmount(credits.filter(({ id }) => id === center));
    compare(
      `the cash of center ${center}`,
      cash,
      centers.find((each) => each.center === center)?.positiveCash ?? 0,
    );
    compare(`the reimbursement of center ${center}`, reimbursements, settled.reimbursements);
    compare(`the uncollected pay of center ${center}`, uncollected, settled.uncollected);
    compare(`the EFT credit of center ${center}`, credited, sent);
  }
}

/** Compares the running totals that the next Regular run starts from with each student's whole history. */
async function checkRunningTotals({ db }: Context, run: Run, findings: Findings): Promise<void> {
  const [basis, compare] = [basisOf(run), comparing(findings, run)];
  const pastChanged = await loadPastChanges(db, run);
  const payments = db
    .selectFrom('payments')
    .select(['studentId', 'enrollmentId', 'paidDays', 'yearWages'])
    .where('runId', '=', run.id)
    .where('paidDays', 'is not', null)
    .stream();
  for (const some of inBatchesOf(STUDENTS_AT_ONCE, await Packed.from(payments))) {
    const batch = some.filter(({ studentId }) => !pastChanged(studentId));
    const historyOf = await loadHistories(db, studentIdsOf(batch));
    for (const { studentId, enrollmentId, paidDays, yearWages } of batch) {
      const history = historyOf(studentId);
      const enrollment = history.enrollments.find(({ id }) => id === enrollmentId);
      const days =
        basis &&
        enrollment &&
        paidDaysThrough(history, enrollment, unpaidDaysOf(history, basis, run), dayNumber(run.periodEnd));
      if (days !== paidDays)
        findings.fault(
          `run ${run.id}: student ${studentId} has ${paidDays ?? 0} paid days, but the statuses give ${days ?? 0}`,
        );
      compare(`the year's wages of student ${studentId}`, yearWages, wagesBefore(history, run));
    }
  }
}

const payrollRuns: BooksCheck = {
  title: 'SAAS payroll runs',
  async check(context, findings) {
    for (const run of await finalizedRuns(context.db).orderBy('id').execute()) {
      const compare = comparing(findings, run);
      for (const check of [checkPayments, checkTotals, checkTransfers]) await check(context, run, compare);
      const balance = totalAmount(await journalOfRun(context, run));
      if (balance !== 0)
        findings.fault(`run ${run.id}: the journal is out of balance by ${formatMoney(balance)}`);
    }
    const last = await lastFinalized(context.db, 'regular');
    if (last) await checkRunningTotals(context, last, findings);
  },
};

export default payrollRuns;
