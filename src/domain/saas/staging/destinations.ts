// Where a run's money goes: who is paid by direct deposit, and each change of that which the verifier must see.
import { findRows } from '#db/rows';
import type { Db } from '#db/store';
import type { BankAccount, SaasAchTables } from '#db/tables/saas-ach';
import { type Cents, cents, formatMoney } from '#values/hundredths';
import {
  accountOf,
  accountText,
  type AchPayee,
  asCenterPayee,
  type DepositRules,
  loadStops,
  NEEDS_PRENOTE,
  payeeId,
  payeeWords,
  whyUnusable,
} from '../ach/accounts.ts';
import { goesToPlacer } from '../payee.ts';
import { studentIdsOf } from '../records/corps-students.ts';
import type { Transfer } from './center-totals.ts';
import { inSpanOf, type RunInputs, type StagedPayment } from './inputs.ts';
import type { PayException } from './review.ts';

type Deposit = SaasAchTables['deposits'];

/** By `payeeId`: the account that the last run paid, of these students or with null of the centers. */
async function lastAccounts(db: Db, studentIds: readonly string[] | null): Promise<Map<string, string>> {
  const ofRuns = db
    .selectFrom('achEntries')
    .select(({ fn }) => fn.max('id').as('id'))
    .where('replacesId', 'is', null)
    .where('amount', '>', cents(0));
  const latest = studentIds
    ? ofRuns.where('studentId', 'in', studentIds).groupBy('studentId')
    : ofRuns.where('studentId', 'is', null).groupBy('center');
  const entries = await db.selectFrom('achEntries').selectAll().where('id', 'in', latest).execute();
  return new Map(entries.map((entry) => [payeeId(entry), accountText(entry)]));
}

/** The values come first, since the screen has the payee in columns of its own and cuts a long line. */
function accountChange(
  paid: AchPayee & BankAccount & { amount: Cents },
  last: ReadonlyMap<string, string>,
): PayException[] {
  const [was, now] = [last.get(payeeId(paid)), accountText(paid)];
  if (was === now) return [];
  const values = was ? `Account ${was} -> ${now}` : `New account ${now}`;
  const cause = `${values} gets ${formatMoney(paid.amount)}, for ${payeeWords(paid)}`;
  return [{ studentId: paid.studentId, center: paid.center, cause }];
}

/** Gathered as the run is figured. */
export class Destinations {
  /** Of accounts that cannot be used. */
  readonly exceptions: PayException[] = [];
  readonly #inputs: RunInputs;
  readonly #rules: DepositRules;
  readonly #changes: PayException[] = [];
  readonly #figured = new Set<string>();

  constructor(inputs: RunInputs, rules: DepositRules) {
    [this.#inputs, this.#rules] = [inputs, rules];
  }

  /** By enrollment: why pay after a separation must go by check. */
  async #forChecks(payments: readonly StagedPayment[]): Promise<Map<number, string>> {
    const { db, run } = this.#inputs;
    const causes = new Map<number, string>();
    if (run.type === 'regular') return causes;
    const ids = payments.map(({ enrollmentId }) => enrollmentId);
    const separations = await db
      .selectFrom('corpsEnrollments')
      .innerJoin('separations', 'separations.reference', 'separationReference')
      .select(['id', 'type', 'sendTo', 'placementAgency', 'placementAddress'])
      .where('id', 'in', ids)
      .execute();
    for (const { id, type, ...placement } of separations) {
      if (type === 'DEATH') causes.set(id, 'the student has died');
      else if (run.type === 'termination' && goesToPlacer(placement))
        causes.set(id, 'it goes to the placement agency');
    }
    return causes;
  }

  /** Takes one batch as the payroll figured it. A student whose account cannot be used keeps the payroll's own method. */
  async route(
    figured: readonly StagedPayment[],
  ): Promise<{ payments: StagedPayment[]; deposits: Deposit[] }> {
    const { db, run } = this.#inputs;
    const all = studentIdsOf(figured);
    if (run.type !== 'regular') for (const id of all) this.#figured.add(id);
    const choosing = db.selectFrom('corpsStudents').select('studentId').where('payMethod', '=', 'DEPOSIT');
    const nearby = new Set(
      run.type === 'allotment' ? [] : studentIdsOf(await choosing.where(inSpanOf(all)).execute()),
    );
    const ids = all.filter((id) => nearby.has(id));
    const deposits: Deposit[] = [];
    if (ids.length === 0) return { payments: [...figured], deposits };

    const onFile = await findRows(db, 'depositAccounts', { studentId: ids });
    const accounts = new Map(onFile.map((account) => [account.studentId, account]));
    const [stops, last] = [await loadStops(db, ids), await lastAccounts(db, ids)];
    const [chose, forChecks] = [new Set(ids), await this.#forChecks(figured)];
    const payments = figured.map((payment): StagedPayment => {
      const { studentId, center, enrollmentId, method, pay } = payment;
      if (!chose.has(studentId)) return payment;
      const account = accounts.get(studentId);
      let why =
        forChecks.get(enrollmentId) ??
        (account ? whyUnusable(account, stops, this.#rules) : 'there is no account');
      const entry = account && { runId: run.id, studentId, center, ...accountOf(account) };
      if (entry && why === NEEDS_PRENOTE && run.type === 'regular') {
        deposits.push({ ...entry, amount: cents(0) });
        why = `a prenote goes to ${accountText(entry)}`;
      }
      if (pay.net <= 0) return payment;
      if (why || !entry) {
        this.exceptions.push({ studentId, center, cause: `Paid by ${method}, not deposit: ${why}` });
        return payment;
      }
      deposits.push({ ...entry, amount: pay.net });
      this.#changes.push(...accountChange({ ...entry, amount: pay.net }, last));
      return { ...payment, method: 'deposit' };
    });
    return { payments, deposits };
  }

  /** A Regular run shows them all. Any other shows those of the students whom it pays. */
  async #openingChanges(): Promise<PayException[]> {
    const { db, run, last } = this.#inputs;
    const changes = await db
      .selectFrom('openingChanges')
      .selectAll()
      .where('id', '>', last?.openingsThrough ?? 0)
      .orderBy('id')
      .execute();
    return changes
      .filter((each) => run.type === 'regular' || this.#figured.has(payeeId(each)))
      .map(({ studentId, center, detail }) => ({
        studentId,
        center,
        cause: `Opening ${detail}, for ${payeeWords({ studentId, center })}`,
      }));
  }

  /** Once every student has been routed: what has changed about where money goes, the centers first. */
  async redirections(transfers: readonly Transfer[]): Promise<PayException[]> {
    const { db } = this.#inputs;
    const [stops, last] = [await loadStops(db, null), await lastAccounts(db, null)];
    const centers = transfers
      .filter(({ sent }) => sent > 0)
      .flatMap((transfer) => {
        const paid = { ...asCenterPayee(transfer), amount: transfer.sent };
        const stop = stops(paid);
        const cause = `${formatMoney(paid.amount)} will be held: ${stop} stopped the account of ${payeeWords(paid)}`;
        return [
          ...accountChange(paid, last),
          ...(stop ? [{ studentId: null, center: paid.center, cause }] : []),
        ];
      });
    return [...centers, ...(await this.#openingChanges()), ...this.#changes];
  }
}
