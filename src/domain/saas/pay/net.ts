import type { LineKind, Treatment } from '#db/tables/saas-pay';
import type { MaritalStatus } from '#db/tables/saas-records';
import type { Day } from '#values/day';
import { groupBy } from '#values/groups';
import { type Cents, cents, minus, sumOf } from '#values/hundredths';
import { payCode } from '../codes.ts';
import { type Line, plainLine } from './basis.ts';
import { figureTaxes, type TaxTables } from './taxes.ts';

/** A pay item, with what runs have posted of it. */
export interface Item {
  readonly id: number;
  readonly code: string;
  readonly treatment: Treatment;
  readonly date: Day;
  readonly amount: Cents;
  readonly earned: Cents;
  readonly deducted: Cents;
  readonly paidOut: Cents;
}

export interface Owed {
  readonly maritalStatus: MaritalStatus;
  readonly yearWagesBefore: Cents;
  /** Living allowance and transition pay. */
  readonly earnings: readonly Line[];
  readonly items: readonly Item[];
  /** Paydue has been through the debts once, so they take from it only when no later pay will come. */
  readonly last: boolean;
}

export interface Pay {
  readonly lines: readonly Line[];
  readonly gross: Cents;
  readonly deductions: Cents;
  readonly paydue: Cents;
  readonly net: Cents;
  readonly wages: Cents;
  readonly socialWages: Cents;
}

const FIRST_DEBTS = ['NCVR', 'ALLT'];
const rankOf = ({ code }: Item): number =>
  FIRST_DEBTS.includes(code) ? FIRST_DEBTS.indexOf(code) : FIRST_DEBTS.length;
const inOrderOfCollection = (first: Item, second: Item): number =>
  rankOf(first) - rankOf(second) || first.date.localeCompare(second.date) || first.id - second.id;

/** A debt below zero first cancels debts of its own code, and the rest of it is refunded. */
function collect(debts: readonly Item[], available: number): Line[] {
  const ordered = debts.toSorted(inOrderOfCollection);
  const outstanding = new Map(ordered.map((debt) => [debt, debt.amount - debt.deducted]));
  const takeUpTo = (most: number, from: readonly Item[]): number =>
    from.reduce((left, debt) => {
      const owed = outstanding.get(debt) ?? 0;
      const taken = Math.max(0, Math.min(left, owed));
      outstanding.set(debt, owed - taken);
      return left - taken;
    }, most);

  let left = available;
  for (const ofCode of groupBy(ordered, (debt) => debt.code).values()) {
    const credits = ofCode.filter((debt) => debt.amount < debt.deducted);
    for (const credit of credits) outstanding.set(credit, 0);
    left += takeUpTo(
      sumOf(credits, (credit) => minus(credit.deducted, credit.amount)),
      ofCode,
    );
  }
  takeUpTo(left, ordered);
  return ordered
    .map((debt) =>
      plainLine(
        'deduction',
        debt.code,
        cents(debt.amount - debt.deducted - (outstanding.get(debt) ?? 0)),
        debt.id,
      ),
    )
    .filter((line) => line.amount !== 0);
}

function totalOf(lines: readonly Line[], kind: LineKind): Cents {
  return sumOf(lines, (line) => (line.kind === kind ? line.amount : cents(0)));
}

/** Taxes and equal deductions are taken in full, and may make the net negative. Debts take what is left. */
export function figureNet(
  tables: TaxTables,
  { maritalStatus, yearWagesBefore, earnings, items, last }: Owed,
): Pay {
  const lines = [...earnings];
  const post = (kind: LineKind, code: string, amount: Cents, itemId?: number): void => {
    if (amount !== 0) lines.push(plainLine(kind, code, amount, itemId));
  };

  for (const { id, code, treatment, amount, earned } of items) {
    post(
      'earning',
      code,
      minus(treatment === 'equal' || treatment === 'bonus' ? amount : cents(0), earned),
      id,
    );
  }
  const gross = totalOf(lines, 'earning');
  const wages = sumOf(lines, (line) => (payCode(line.code).taxed ? line.amount : cents(0)));

  const { fit, soc, med, employerMed, socialWages } = figureTaxes(
    tables,
    maritalStatus,
    wages,
    yearWagesBefore,
  );
  post('tax', 'FIT', fit);
  post('tax', 'SOC', soc);
  post('tax', 'MED', med);
  for (const { id, code, treatment, amount, deducted, paidOut } of items) {
    if (treatment === 'equal') post('deduction', code, minus(amount, deducted), id);
    if (treatment === 'paydue') post('paydue', code, minus(amount, paidOut), id);
  }

  const paydue = totalOf(lines, 'paydue');
  const left = gross - fit - soc - med - totalOf(lines, 'deduction') + (last ? paydue : Math.min(paydue, 0));
  const debts = items.filter((item) => item.treatment === 'debt');
  if (debts.length > 0) lines.push(...collect(debts, left));
  post('employer', 'SOC', soc);
  post('employer', 'MED', employerMed);

  const deductions = cents(fit + soc + med + totalOf(lines, 'deduction'));
  return { lines, gross, deductions, paydue, net: cents(gross - deductions + paydue), wages, socialWages };
}
