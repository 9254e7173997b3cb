// The limits that need and cost set on a student's aid.
import type { Explanation } from '#values/explanation';
import { table } from '#values/explanation';
import { type Cents, cents, formatMoney, least, minus, notBelowZero, plus, sumOf } from '#values/hundredths';
import type { FundType } from './funds.ts';

export type AidType = FundType | 'pell' | 'work-study' | 'private';

export interface Aid {
  readonly fund: string;
  readonly type: AidType;
  readonly amount: Cents;
  /** The aid counts against these limits but cannot be cut to meet them, because it belongs to a longer period. */
  readonly isFixed?: boolean;
}

export interface Budget {
  readonly cost: Cents;
  /** In whole dollars, and that of the whole year whatever the period. Null without one. */
  readonly sai: number | null;
  readonly aid: readonly Aid[];
}

export const CAMPUS_BASED: readonly AidType[] = ['fseog', 'work-study'];
const NEED_BASED: readonly AidType[] = [...CAMPUS_BASED, 'subsidized'];
const REPLACING_THE_SAI: readonly AidType[] = ['unsubsidized', 'plus', 'teach', 'loan', 'private'];
export const LOANS: readonly AidType[] = ['subsidized', 'unsubsidized', 'plus', 'loan', 'private'];
export const FEDERAL: readonly AidType[] = ['pell', ...NEED_BASED, 'unsubsidized', 'plus', 'teach'];

export const totalOf = (aid: readonly Aid[], types?: readonly AidType[]): Cents =>
  sumOf(
    aid.filter(({ type }) => types?.includes(type) ?? true),
    ({ amount }) => amount,
  );

export interface Limits {
  /** Null without an SAI, as are the figures that follow from it. */
  readonly need: Cents | null;
  readonly total: Cents;
  readonly replacesSai: Cents;
  readonly againstNeed: Cents;
  readonly unmetNeed: Cents | null;
  readonly unmetCost: Cents;
  readonly overNeed: Cents;
  readonly overCost: Cents;
  /** What must be cut. */
  readonly excess: Cents;
}

/** Pell and outside grants are never cut, so the excess is at most the aid that can be. */
export function limitsOf({ cost, sai, aid }: Budget): Limits {
  const contribution = cents(Math.max(sai ?? 0, 0) * 100);
  const need = sai === null ? null : notBelowZero(minus(cost, contribution));
  const total = totalOf(aid);
  const replacesSai = least(totalOf(aid, REPLACING_THE_SAI), contribution);
  const againstNeed = minus(total, replacesSai);
  const open = aid.filter(({ isFixed }) => !isFixed);
  const needBased = totalOf(open, NEED_BASED);
  const overNeed = need === null ? cents(0) : least(notBelowZero(minus(againstNeed, need)), needBased);
  const overCost = least(notBelowZero(minus(total, cost)), plus(needBased, totalOf(open, REPLACING_THE_SAI)));
  return {
    need,
    total,
    replacesSai,
    againstNeed,
    unmetNeed: need === null ? null : notBelowZero(minus(need, againstNeed)),
    unmetCost: notBelowZero(minus(cost, total)),
    overNeed,
    overCost,
    excess: overNeed > overCost ? overNeed : overCost,
  };
}

const row = (sign: string, amount: Cents, label: string): string[] => [sign, formatMoney(amount), label];

export function explainNeed(budget: Budget): Explanation {
  const { cost, sai } = budget;
  const { need } = limitsOf(budget);
  if (sai === null || need === null)
    return ['Need is unknown until an ISIR with an SAI is loaded. Only the cost limits the aid.'];
  return [
    table([
      row('', cost, 'Cost of attendance'),
      row(
        '-',
        cents(Math.max(sai, 0) * 100),
        sai < 0 ? `SAI of ${sai}, which counts as 0` : 'SAI, whole even for part of a year',
      ),
      row('=', need, sai * 100 > cost ? 'Need, which is never below 0' : 'Need'),
    ]),
  ];
}

export function explainAid(budget: Budget): Explanation {
  const { total, replacesSai, againstNeed } = limitsOf(budget);
  const replacing = [
    row('-', replacesSai, 'Loans and TEACH that take the place of the SAI'),
    row('=', againstNeed, 'Counts against need'),
  ];
  return [
    table([
      ...budget.aid.map(({ fund, amount }, index) => row(index === 0 ? '' : '+', amount, fund)),
      row('=', total, 'All aid'),
      ...(replacesSai > 0 ? replacing : []),
    ]),
  ];
}

function comparison(name: string, limit: Cents, aid: Cents): string {
  const left = minus(limit, aid);
  const outcome = left >= 0 ? `${formatMoney(left)} is unmet` : `${formatMoney(cents(-left))} over`;
  return `${name} ${formatMoney(limit)} - aid ${formatMoney(aid)}: ${outcome}`;
}

export function explainLimits(budget: Budget): Explanation {
  const { need, total, againstNeed, unmetNeed, overNeed, overCost, excess } = limitsOf(budget);
  return [
    ...explainNeed(budget),
    '',
    ...explainAid(budget),
    '',
    ...(need === null ? [] : [comparison('Need', need, againstNeed)]),
    comparison('Cost', budget.cost, total),
    ...(overNeed > 0 ? [`Cut FSEOG, work-study or the subsidized loan by ${formatMoney(overNeed)}.`] : []),
    ...(overCost > overNeed ? [`Cut those or the other loans by ${formatMoney(overCost)} in all.`] : []),
    ...(excess === 0 && ((unmetNeed === 0 && againstNeed !== need) || total > budget.cost)
      ? [
          'That is no overaward: Pell and outside grants are never cut, and need limits only FSEOG, work-study and subsidized loans.',
        ]
      : []),
  ];
}
