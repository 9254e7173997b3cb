// The arithmetic of Form 941.
import type { Row } from '#db/rows';
import { federalBusinessDayOnOrAfter } from '#values/banking-day';
import { addDays, type Day, endOfMonth } from '#values/day';
import { type Cents, cents, divideHalfUp, minus, notBelowZero, plus } from '#values/hundredths';
import { daysOfQuarter, type Quarter } from '#values/quarter';
import { liabilityOf, type WagesAndTax } from '../wages/paid.ts';

/** In the form's order. Line 1 is a count, and Greenbar has no tips, sick pay or credits. */
export const LINES = [
  ['2', 'Wages, tips and other compensation'],
  ['3', 'Federal income tax withheld'],
  ['5a wages', 'Taxable Social Security wages'],
  ['5a', 'Tax on them, x 0.124'],
  ['5b', 'Tax on Social Security tips'],
  ['5c wages', 'Taxable Medicare wages and tips'],
  ['5c', 'Tax on them, x 0.029'],
  ['5d wages', 'Wages subject to Additional Medicare Tax'],
  ['5d', 'Tax on them, x 0.009'],
  ['5e', 'Total Social Security and Medicare taxes'],
  ['5f', 'Tax due on unreported tips'],
  ['6', 'Total taxes before adjustments'],
  ['7', 'Adjustment for fractions of cents'],
  ['8', 'Adjustment for sick pay'],
  ['9', 'Adjustment for tips and group-term life insurance'],
  ['10', 'Total taxes after adjustments'],
  ['11', 'Payroll tax credit for research'],
  ['12', 'Total taxes after adjustments and credits'],
  ['13', 'Total deposits for this quarter'],
  ['14', 'Balance due'],
  ['15a', 'Overpayment'],
] as const;

export type Line = (typeof LINES)[number][0];
export type Amounts = Readonly<Record<Line, Cents>>;

export const ADDITIONAL_MEDICARE_FROM = cents(200_000_00);

const times = (wages: Cents, thousandths: number): Cents => cents(divideHalfUp(wages * thousandths, 1000));

/** Line 7 takes the whole gap between the tax on total wages and the sum of each student's, the employer's half too. */
export function figure941(paid: WagesAndTax, additionalWages: Cents, deposited: Cents): Amounts {
  const { wages, socialWages, fit } = paid;
  const [social, medicare, additional] = [
    times(socialWages, 124),
    times(wages, 29),
    times(additionalWages, 9),
  ];
  const [fica, total, none] = [cents(social + medicare + additional), liabilityOf(paid), cents(0)];
  return {
    '2': wages,
    '3': fit,
    '5a wages': socialWages,
    '5a': social,
    '5b': none,
    '5c wages': wages,
    '5c': medicare,
    '5d wages': additionalWages,
    '5d': additional,
    '5e': fica,
    '5f': none,
    '6': plus(fit, fica),
    '7': cents(total - fit - fica),
    '8': none,
    '9': none,
    '10': total,
    '11': none,
    '12': total,
    '13': deposited,
    '14': notBelowZero(minus(total, deposited)),
    '15a': notBelowZero(minus(deposited, total)),
  };
}

/** Line 16 and Schedule B have no minus sign. What is below zero comes off what follows, or failing that what came before. */
export function withoutNegatives<Item extends { amount: Cents }>(items: readonly Item[]): Item[] {
  let carried = 0;
  const absorb = (item: Item): Item => {
    const amount = item.amount + carried;
    carried = Math.min(amount, 0);
    return { ...item, amount: cents(amount - carried) };
  };
  return items.map(absorb).toReversed().map(absorb).toReversed();
}

/** The last day of the month after the quarter, or the next business day. */
export const returnDue = (quarter: Quarter): Day =>
  federalBusinessDayOnOrAfter(endOfMonth(addDays(daysOfQuarter(quarter).to, 1)));

export const filedAmounts = ({ amounts }: Row<'quarterFilings'>): Amounts => JSON.parse(amounts) as Amounts;

export interface Difference {
  readonly line: Line;
  readonly title: string;
  readonly correct: Cents;
  readonly reported: Cents;
  readonly difference: Cents;
}

/** Form 941-X corrects wages and tax, and has nothing to say of deposits. */
export function differencesFrom(filed: Amounts, now: Amounts): Difference[] {
  const corrected = LINES.slice(
    0,
    LINES.findIndex(([line]) => line === '13'),
  );
  return corrected
    .map(([line, title]) => ({
      line,
      title,
      correct: now[line],
      reported: filed[line],
      difference: minus(now[line], filed[line]),
    }))
    .filter(({ difference }) => difference !== 0);
}
