import type { Insertable } from 'kysely';
import type { Flag } from '#db/columns';
import { inBatches, insertRows } from '#db/statements';
import type { Db } from '#db/store';
import type { RunType, SaasPayTables } from '#db/tables/saas-pay';
import { type Cents, notBelowZero } from '#values/hundredths';
import type { Change } from '../../site/context.ts';
import type { DepositRules } from '../ach/accounts.ts';
import { highestId } from '../queries.ts';
import { byStudent } from '../records/corps-students.ts';
import { allotmentPayroll, bonusPayroll, terminationPayroll, regularPayroll } from './payrolls.ts';
import type { StagedPayment, RunInputs, LastPayment, Payroll } from './inputs.ts';
import { type PayException, Review, unspelledCenters, unspelledPayees } from './review.ts';
import { allotmentPeriodCautions, returnedPayCautions, separationCautions } from './cautions.ts';
import { Destinations } from './destinations.ts';
import { figureFunding, Totals } from './center-totals.ts';

/** Few enough that a terminal never waits long for the write lock. */
const STUDENTS_A_COMMIT = 500;
const ROWS_A_COMMIT = 4000;

const PAYROLLS: Readonly<Record<RunType, (inputs: RunInputs) => Payroll | Promise<Payroll>>> = {
  regular: regularPayroll,
  termination: terminationPayroll,
  allotment: allotmentPayroll,
  bonus: bonusPayroll,
};

export interface Staging {
  /** For a recalculation: the students who were staged before. */
  readonly population: readonly string[] | undefined;
  readonly netLimit: Cents | undefined;
  readonly depositRules: DepositRules;
  /** About the run as a whole. */
  readonly warnings: readonly string[];
  /** One short transaction, which also records how far the run has come. */
  commit(fraction: number, work: (change: Change) => Promise<void>): Promise<void>;
}

/** For ids after `after`, up to `through` or else to the end. */
async function lastPaymentsOf(
  { db, last }: RunInputs,
  after: string,
  through: string | undefined,
): Promise<Map<string, LastPayment[]>> {
  if (!last) return new Map();
  const payments = db
    .selectFrom('payments')
    .select(['studentId', 'enrollmentId', 'center', 'net', 'yearWages', 'paidDays'])
    .where('runId', '=', last.id)
    .where('reversesId', 'is', null)
    .where('studentId', '>', after);
  return byStudent(await (through ? payments.where('studentId', '<=', through) : payments).execute());
}

async function insertPayments(db: Db, runId: number, figured: readonly StagedPayment[]): Promise<void> {
  const firstId = (await highestId(db, 'payments')) + 1;
  // Most lines are taxes, and binding their six nulls would cost as much as the rest.
  const bare: Insertable<SaasPayTables['payLines']>[] = [];
  const detailed: typeof bare = [];
  // Each field is named, since spreading these objects took longer than figuring them.
  const payments = figured.map((staged, index): Insertable<SaasPayTables['payments']> => {
    const [id, { pay }] = [firstId + index, staged];
    let line = 0;
    for (const {
      kind,
      code,
      amount,
      itemId,
      enrollmentId,
      fromDay,
      throughDay,
      days,
      working,
    } of pay.lines) {
      line += 1;
      if (itemId === null && enrollmentId === null && working === null)
        bare.push({ paymentId: id, line, kind, code, amount });
      else
        detailed.push({
          paymentId: id,
          line,
          kind,
          code,
          amount,
          itemId,
          enrollmentId,
          fromDay,
          throughDay,
          days,
          working,
        });
    }
    return {
      id,
      runId,
      studentId: staged.studentId,
      enrollmentId: staged.enrollmentId,
      center: staged.center,
      method: staged.method,
      maritalStatus: staged.maritalStatus,
      yearWages: staged.yearWages,
      paidDays: staged.paidDays,
      allotmentId: staged.allotmentId,
      gross: pay.gross,
      deductions: pay.deductions,
      paydue: pay.paydue,
      net: pay.net,
      wages: pay.wages,
      socialWages: pay.socialWages,
      paid: notBelowZero(pay.net),
    };
  });
  await insertRows(db, 'payments', payments);
  await insertRows(db, 'payLines', bare);
  await insertRows(db, 'payLines', detailed);
}

const marked = (
  exceptions: readonly PayException[],
  redirects: Flag,
): (PayException & { redirects: Flag })[] => exceptions.map((each) => ({ ...each, redirects }));

/** Figures a run and writes its rows, none of which counts until the run's status says so. */
export async function stage(inputs: RunInputs, staging: Staging): Promise<void> {
  const { run } = inputs;
  const payroll = await PAYROLLS[run.type](inputs);
  const population = staging.population ?? (await payroll.population());
  const [totals, review] = [new Totals(run.id), new Review(run, staging.netLimit)];

  review.exceptions.push(...(await allotmentPeriodCautions(inputs)));
  const destinations = new Destinations(inputs, staging.depositRules);

  let [done, after] = [0, ''];
  for (const ids of population.length > 0 ? inBatches(population, STUDENTS_A_COMMIT) : [[]]) {
    done += ids.length;
    const through = done < population.length ? ids.at(-1) : undefined;
    const lastPayments = await lastPaymentsOf(inputs, after, through);
    const { payments: figured, deposits } = await destinations.route(await payroll.figure(ids, lastPayments));
    for (const each of figured) totals.add(each);
    review.add(figured, lastPayments);
    review.exceptions.push(...(await unspelledPayees(inputs.db, figured)));
    review.exceptions.push(...(await separationCautions(inputs, figured)));
    review.exceptions.push(...(await returnedPayCautions(inputs, figured)));
    await staging.commit(done / (population.length || 1), async ({ db }) => {
      await insertPayments(db, run.id, figured);
      await insertRows(db, 'deposits', deposits);
    });
    after = through ?? '';
  }

  const funding =
    run.type === 'regular' ? await figureFunding(inputs, totals.centerPay) : { transfers: [], items: [] };
  review.exceptions.push(...(await unspelledCenters(inputs.db, funding.transfers)));
  const numbered = <Row>(rows: readonly Row[]): (Row & { runId: number; line: number })[] =>
    rows.map((row, index) => ({ ...row, runId: run.id, line: index + 1 }));
  const warnings = staging.warnings.map((cause): PayException => ({ studentId: null, center: null, cause }));
  const exceptions = [
    ...marked(warnings, 0),
    ...marked(await destinations.redirections(funding.transfers), 1),
    ...marked([...review.exceptions, ...destinations.exceptions], 0),
  ];
  for (const rows of inBatches(funding.items, ROWS_A_COMMIT))
    await staging.commit(1, ({ db }) => insertRows(db, 'transferItems', rows));
  for (const rows of inBatches(numbered(exceptions), ROWS_A_COMMIT)) {
    await staging.commit(1, ({ db }) => insertRows(db, 'payExceptions', rows));
  }
  await staging.commit(1, async ({ db }) => {
    await insertRows(db, 'centerPay', totals.centerPay);
    await insertRows(db, 'payTotals', totals.payTotals);
    await insertRows(db, 'transfers', funding.transfers);
    await insertRows(db, 'spotChecks', numbered(review.spotChecks));
    await insertRows(db, 'netChanges', numbered(review.netChanges));
  });
}
