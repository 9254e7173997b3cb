// Whether the employer deposits monthly or semiweekly in each year, and so what falls due.
import { findRows, hasRows } from '#db/rows';
import { dayOf, yearOf } from '#values/day';
import { type Cents, cents, formatMoney, sumOf } from '#values/hundredths';
import { isSameQuarter, type Quarter, quarterOn } from '#values/quarter';
import type { Context } from '../../site/context.ts';
import { totalAmount } from '../types.ts';
import { ALL_DAYS, paidSinceMove } from '../wages/paid.ts';
import { type DepositDue, depositsDue, liabilitiesOf } from './deposit-dates.ts';
import { filedAmounts } from './form-941.ts';
import { depositSchedule } from './settings.ts';

const MOST_FOR_MONTHLY = cents(50_000_00);

interface Depositor {
  readonly startsSemiweekly: boolean;
  readonly why: string;
  /** The deposits due on what Greenbar paid. The old system made the deposits for its own payrolls. */
  readonly deposits: readonly DepositDue[];
}

const lookbackOf = (year: number): Quarter[] => [
  { year: year - 2, quarter: 3 },
  { year: year - 2, quarter: 4 },
  { year: year - 1, quarter: 1 },
  { year: year - 1, quarter: 2 },
];

/** Gives any year's schedule and deposits. */
export async function loadDepositor(context: Context): Promise<(year: number) => Depositor> {
  const { db } = context;
  const liabilities = liabilitiesOf(await paidSinceMove(db, ALL_DAYS));
  const filings = await findRows(db, 'quarterFilings', {}, 'id');
  const hasMovedIn = await hasRows(db, 'studentOpenings');
  const firstDay = liabilities[0]?.day ?? context.now.day;

  /** Line 12 as first filed. */
  function reported(quarter: Quarter): Cents {
    const filing = filings.find((each) => isSameQuarter(each, quarter));
    if (filing) return filedAmounts(filing)['12'];
    return totalAmount(liabilities.filter(({ day }) => isSameQuarter(quarterOn(day), quarter)));
  }

  function scheduleOf(year: number): [startsSemiweekly: boolean, why: string] {
    const lookback = sumOf(lookbackOf(year), reported);
    const tax = `The tax of July ${year - 2} to June ${year - 1} was ${formatMoney(lookback)}`;
    if (lookback > MOST_FOR_MONTHLY) return [true, `${tax}, above ${formatMoney(MOST_FOR_MONTHLY)}.`];
    if (year > yearOf(firstDay) && depositorIn(year - 1).deposits.some(({ rule }) => rule === 'next day'))
      return [true, `A next-day deposit fell due in ${year - 1}.`];
    const within = `${tax}, not above ${formatMoney(MOST_FOR_MONTHLY)}.`;
    if (firstDay < dayOf(year - 2, 7, 1)) return [false, within];
    const chosen = context.setting(depositSchedule);
    if (chosen) return [chosen === 'SEMIWEEKLY', `The setting ${depositSchedule.name} says ${chosen}.`];
    return hasMovedIn
      ? [
          true,
          `The lookback period began before the move, so the earlier dates hold until ${depositSchedule.name} is set.`,
        ]
      : [false, within];
  }

  const known = new Map<number, Depositor>();
  function depositorIn(year: number): Depositor {
    const depositor = known.get(year) ?? figureYear(year);
    known.set(year, depositor);
    return depositor;
  }

  function figureYear(year: number): Depositor {
    const [startsSemiweekly, why] = scheduleOf(year);
    const ofYear = liabilities.filter(({ day }) => yearOf(day) === year);
    return { startsSemiweekly, why, deposits: depositsDue(ofYear, startsSemiweekly) };
  }
  return depositorIn;
}
