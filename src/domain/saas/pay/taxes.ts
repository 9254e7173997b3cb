import type { TaxCode } from '#db/tables/saas-pay';
import type { MaritalStatus } from '#db/tables/saas-records';
import { type Cents, cents, divideHalfUp } from '#values/hundredths';
import type { TaxSetting } from './basis.ts';

export const PERIODS_A_YEAR = 26;
/** Rates are in hundredths of a percent. */
const WHOLE = 10_000;

/** Rising by threshold. */
export type Brackets = readonly Pick<TaxSetting, 'threshold' | 'rate'>[];
export type TaxTables = Readonly<Record<'SOC' | 'MED' | MaritalStatus, Brackets>>;

export function taxTables(settings: readonly TaxSetting[]): TaxTables {
  const of = (type: TaxCode, maritalStatus = ''): Brackets =>
    settings
      .filter((each) => each.type === type && each.maritalStatus === maritalStatus)
      .sort((first, second) => first.threshold - second.threshold);
  return {
    SOC: of('SOC'),
    MED: of('MED'),
    SINGLE: of('FIT', 'SINGLE'),
    MARRIED: of('FIT', 'MARRIED'),
    HEAD: of('FIT', 'HEAD'),
  };
}

export interface Slice {
  readonly wages: Cents;
  readonly rate: number;
}

/** The wages from `from` to `to` by bracket; below zero when wages are taken back. A first bracket at zero has no floor. */
export function slicesOf(brackets: Brackets, from: number, to: number): Slice[] {
  const slices: Slice[] = [];
  brackets.forEach(({ threshold, rate }, index) => {
    const [floor, ceiling] = [
      threshold === 0 ? -Infinity : threshold,
      brackets[index + 1]?.threshold ?? Infinity,
    ];
    const wages = Math.min(Math.max(to, floor), ceiling) - Math.min(Math.max(from, floor), ceiling);
    if (wages !== 0) slices.push({ wages: wages as Cents, rate });
  });
  return slices;
}

const taxOn = (slices: readonly Slice[], periods = 1): Cents =>
  cents(
    divideHalfUp(
      slices.reduce((total, { wages, rate }) => total + wages * rate, 0),
      WHOLE * periods,
    ),
  );

export interface Taxes {
  readonly fit: Cents;
  readonly soc: Cents;
  readonly med: Cents;
  /** The employer matches Social Security, and Medicare at its first rate only. */
  readonly employerMed: Cents;
  readonly socialWages: Cents;
}

/** Wages below zero refund Social Security and Medicare, but never income tax. */
export function figureTaxes(
  tables: TaxTables,
  maritalStatus: MaritalStatus,
  wages: Cents,
  yearWagesBefore: Cents,
): Taxes {
  const social = slicesOf(tables.SOC, yearWagesBefore, yearWagesBefore + wages);
  return {
    fit: taxOn(slicesOf(tables[maritalStatus], 0, Math.max(wages, 0) * PERIODS_A_YEAR), PERIODS_A_YEAR),
    soc: taxOn(social),
    med: taxOn(slicesOf(tables.MED, yearWagesBefore, yearWagesBefore + wages)),
    employerMed: taxOn([{ wages, rate: tables.MED[0]?.rate ?? 0 }]),
    socialWages: cents(social.reduce((total, slice) => total + (slice.rate > 0 ? slice.wages : 0), 0)),
  };
}
