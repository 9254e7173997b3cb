import type { LineKind, SaasPayTables } from '#db/tables/saas-pay';
import { type Cents, cents, plus } from '#values/hundredths';
import type { Figured } from './figuring.ts';

export type CenterPay = SaasPayTables['centerPay'];
export type PayTotal = SaasPayTables['payTotals'];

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

const CASH_NETS = ['negativeCash', 'positiveCash'] as const;
const CHECK_NETS = ['negativeCheck', 'positiveCheck'] as const;

interface Sums {
  readonly pay: CenterPay;
  readonly lines: Record<LineKind, Map<string, Cents>>;
}

/** A run's sums by center, gathered as it is figured so that nothing has to read its payments again. */
export class Totals {
  readonly #runId: number;
  readonly #centers = new Map<string, Sums>();

  constructor(runId: number) {
    this.#runId = runId;
  }

  #sumsOf(center: string): Sums {
    const known = this.#centers.get(center);
    if (known) return known;
    const zeros = Object.fromEntries(CENTER_AMOUNTS.map((name) => [name, 0])) as Record<
      (typeof CENTER_AMOUNTS)[number],
      Cents
    >;
    const sums: Sums = {
      pay: { runId: this.#runId, center, students: 0, ...zeros },
      lines: {
        earning: new Map(),
        tax: new Map(),
        deduction: new Map(),
        employer: new Map(),
        paydue: new Map(),
      },
    };
    this.#centers.set(center, sums);
    return sums;
  }

  add({ center, method, pay }: Pick<Figured, 'center' | 'method' | 'pay'>): void {
    const { pay: sums, lines } = this.#sumsOf(center);
    const cash = method === 'cash';
    const [negative, positive] = cash ? CASH_NETS : CHECK_NETS;
    const net = pay.net < 0 ? negative : positive;
    const paydue = cash ? 'paydueCash' : 'paydueCheck';
    sums.students++;
    sums.gross = plus(sums.gross, pay.gross);
    sums.wages = plus(sums.wages, pay.wages);
    sums.socialWages = plus(sums.socialWages, pay.socialWages);
    sums.deductions = plus(sums.deductions, pay.deductions);
    sums[paydue] = plus(sums[paydue], pay.paydue);
    sums[net] = plus(sums[net], pay.net);
    for (const { kind, code, amount } of pay.lines)
      lines[kind].set(code, plus(lines[kind].get(code) ?? cents(0), amount));
  }

  get centerPay(): CenterPay[] {
    return [...this.#centers.values()].map((sums) => sums.pay);
  }

  get payTotals(): PayTotal[] {
    return [...this.#centers].flatMap(([center, { lines }]) =>
      (Object.keys(lines) as LineKind[]).flatMap((kind) =>
        [...lines[kind]].map(([code, amount]) => ({ runId: this.#runId, center, kind, code, amount })),
      ),
    );
  }
}
