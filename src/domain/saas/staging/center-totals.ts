// A run's totals by center, and the money that it sends each center.
import { sql } from 'kysely';
import type { SaasPayTables } from '#db/tables/saas-pay';
import { groupBy } from '#values/groups';
import { type Cents, cents, minus, notBelowZero, plus } from '#values/hundredths';
import { IS_OPEN, transferred } from '../items/outstanding.ts';
import type { PayItem } from '../items/reported.ts';
import { totalAmount } from '../types.ts';
import { isDue, type RunInputs, type StagedPayment } from './inputs.ts';

type CenterPay = SaasPayTables['centerPay'];
type PayTotal = SaasPayTables['payTotals'];

export const CENTER_AMOUNTS = [
  'gross',
  'wages',
  'socialWages',
  'deductions',
  'paydueCheck',
  'paydueCash',
  'negativeCheck',
  'negativeCash',
  'positiveCheck',
  'positiveCash',
] as const;

export type CenterAmount = (typeof CENTER_AMOUNTS)[number];

const ZEROS = Object.fromEntries(CENTER_AMOUNTS.map((name) => [name, 0])) as Record<CenterAmount, Cents>;

/** A run's sums by center, gathered as it is figured so that nothing has to read its payments again. */
export class Totals {
  readonly #runId: number;
  readonly #centers = new Map<string, CenterPay>();
  readonly #lines: PayTotal[] = [];
  /** A center has so few that looking through them is quicker than making a key. */
  readonly #linesOf = new Map<string, PayTotal[]>();

  constructor(runId: number) {
    this.#runId = runId;
  }

  add({ center, method, pay }: Pick<StagedPayment, 'center' | 'method' | 'pay'>): void {
    const sums = this.#centers.get(center) ?? { runId: this.#runId, center, students: 0, ...ZEROS };
    this.#centers.set(center, sums);
    const isCash = method === 'cash';
    const net =
      pay.net < 0 ? (isCash ? 'negativeCash' : 'negativeCheck') : isCash ? 'positiveCash' : 'positiveCheck';
    const paydue = isCash ? 'paydueCash' : 'paydueCheck';
    sums.students++;
    sums.gross = plus(sums.gross, pay.gross);
    sums.wages = plus(sums.wages, pay.wages);
    sums.socialWages = plus(sums.socialWages, pay.socialWages);
    sums.deductions = plus(sums.deductions, pay.deductions);
    sums[paydue] = plus(sums[paydue], pay.paydue);
    sums[net] = plus(sums[net], pay.net);
    const own = this.#linesOf.get(center) ?? [];
    this.#linesOf.set(center, own);
    for (const { kind, code, amount } of pay.lines) {
      const total = own.find((each) => each.code === code && each.kind === kind);
      if (total) total.amount = plus(total.amount, amount);
      else {
        const first = { runId: this.#runId, center, kind, code, amount };
        own.push(first);
        this.#lines.push(first);
      }
    }
  }

  get centerPay(): CenterPay[] {
    return [...this.#centers.values()];
  }

  get payTotals(): PayTotal[] {
    return [...this.#lines];
  }
}

export type Transfer = SaasPayTables['transfers'];
type Parts = Pick<Transfer, 'cash' | 'reimbursements' | 'uncollected' | 'carriedIn'>;

interface Funding {
  readonly transfers: readonly Transfer[];
  readonly items: readonly SaasPayTables['transferItems'][];
}

/** Of a center's items, what it is owed for advances and what it holds as uncollected pay. */
export function settlementOf(
  items: readonly Pick<PayItem, 'source' | 'amount'>[],
): Pick<Transfer, 'reimbursements' | 'uncollected'> {
  const uncollected = totalAmount(items.filter(({ source }) => source === 'uncollected'));
  return { reimbursements: minus(totalAmount(items), uncollected), uncollected };
}

/** If the total is below zero nothing is sent, and it is carried forward to the next run. */
function settle(parts: Parts): Parts & Pick<Transfer, 'sent' | 'carriedOut'> {
  const total = cents(parts.cash + parts.reimbursements - parts.uncollected + parts.carriedIn);
  return { ...parts, sent: notBelowZero(total), carriedOut: minus(total, notBelowZero(total)) };
}

/** What a Regular run sends each center that has anything to settle. */
export async function figureFunding(
  { db, run }: RunInputs,
  centerPay: readonly CenterPay[],
): Promise<Funding> {
  const open = await db
    .selectFrom('payItems')
    .select(['id', 'center', 'source', 'date', 'amount', (eb) => transferred(eb).as('transferred')])
    .where(IS_OPEN)
    .where('center', 'is not', null)
    .orderBy('studentId')
    .orderBy('id')
    .execute();
  const due = open
    .filter((item) => isDue(item, run) && item.amount !== item.transferred)
    .map((item) => ({ ...item, amount: minus(item.amount, item.transferred) }));
  const itemsOf = groupBy(due, (item) => item.center);
  const cashOf = new Map(centerPay.map((each) => [each.center, each.positiveCash]));

  // Adding up each run's change gives the last carry-forward, and lets a corrected opening balance post its difference.
  const steps = await db
    .selectFrom('transfers')
    .innerJoin('payRuns', 'payRuns.id', 'runId')
    .select(['center', sql<Cents>`sum("carriedOut" - "carriedIn")`.as('total')])
    .where('status', '=', 'finalized')
    .groupBy('center')
    .execute();
  const stepsOf = new Map(steps.map((each) => [each.center, each.total]));
  const centers = await db
    .selectFrom('centers')
    .leftJoin('centerOpenings', 'centerOpenings.center', 'centers.center')
    .select(['centers.center', 'routingNumber', 'accountNumber', 'carryForward'])
    .orderBy('centers.center')
    .execute();

  const transfers = centers.flatMap(({ center, routingNumber, accountNumber, carryForward }) => {
    const carriedIn = cents((carryForward ?? 0) + (stepsOf.get(center) ?? 0));
    if (!cashOf.has(center) && !itemsOf.has(center) && carriedIn === 0) return [];
    const cash = cashOf.get(center) ?? cents(0);
    const parts = { cash, ...settlementOf(itemsOf.get(center) ?? []), carriedIn };
    return [{ runId: run.id, center, routingNumber, accountNumber, ...settle(parts) }];
  });
  return { transfers, items: due.map(({ id, amount }) => ({ runId: run.id, itemId: id, amount })) };
}
