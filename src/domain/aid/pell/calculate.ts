import { isIndicated, type Isir, isUnderSpecialRule } from '#formats/federal-aid/isir-record';
import { type Cents, cents, divideHalfUp, formatMoney, least, notBelowZero, sum } from '#values/hundredths';
import type { SisTerm } from '#values/sis-term';
import type { PellAmounts } from '../setting-types.ts';

type PellFacts = Pick<
  Isir,
  | 'aidYear'
  | 'sai'
  | 'pellEligibilityFlag'
  | 'maxPellIndicator'
  | 'minPellIndicator'
  | 'iasgIndicator'
  | 'fallenHeroesIndicator'
>;

interface Explained {
  readonly amount: Cents;
  readonly reasons: readonly string[];
}

/** The first year of two limits: on the SAI, and on students whose grants cover their cost. */
const FIRST_YEAR_OF_LIMITS = 2027;
const FIVE_DOLLARS = 500;

const none = (...reasons: string[]): Explained => ({ amount: cents(0), reasons });

function calculated(sai: number, { maximum, minimum }: PellAmounts): Explained {
  const counted = cents(Math.max(sai, 0) * 100);
  const difference = cents(maximum - counted);
  const reasons = [
    ...(sai < 0 ? [`SAI ${sai} counts as 0`] : []),
    `Maximum ${formatMoney(maximum)} - SAI ${formatMoney(counted)} = ${formatMoney(difference)}`,
  ];
  if (difference < minimum)
    return none(...reasons, `That is below the minimum of ${formatMoney(minimum)}: no award`);
  const amount = cents(Math.min(divideHalfUp(difference, FIVE_DOLLARS) * FIVE_DOLLARS, maximum));
  return { amount, reasons: [...reasons, `To the nearest $5: ${formatMoney(amount)}`] };
}

/** A full year's grant at full time, before the cost of attendance limits it. */
function scheduledAward(isir: PellFacts, amounts: PellAmounts): Explained {
  const { sai, aidYear } = isir;
  const { maximum, minimum } = amounts;
  const given = (amount: Cents, reason: string): Explained => ({
    amount,
    reasons: [`${reason}: ${formatMoney(amount)}`],
  });
  if (isir.pellEligibilityFlag !== 'Y')
    return none('The ISIR does not flag the student as eligible for Pell');
  if (isUnderSpecialRule(isir)) return given(maximum, 'The Special Rule gives the maximum');
  if (aidYear >= FIRST_YEAR_OF_LIMITS && sai !== null && sai * 100 >= 2 * maximum) {
    return none(`SAI ${sai} is twice the maximum or more: no award`);
  }
  if (isIndicated(isir.maxPellIndicator)) return given(maximum, 'The ISIR indicates the maximum');
  if (isIndicated(isir.minPellIndicator)) return given(minimum, 'The ISIR indicates the minimum');
  return sai === null ? none('The ISIR has no SAI, so no award can be calculated') : calculated(sai, amounts);
}

export interface PellTerm {
  readonly term: SisTerm;
  readonly career: 'UGRD' | 'GRAD';
  readonly intensity: number;
  /** Of a whole year at this term's load. */
  readonly cost: Cents | null;
  readonly campus: string;
  /** Why its credits are not those enrolled today. */
  readonly note?: string | undefined;
  /** What COD corrected its disbursement to. */
  readonly codKept?: Cents | undefined;
  /** An amount that is used instead of the calculated one. */
  readonly kept?: { readonly amount: Cents; readonly why: string } | undefined;
}

/** What COD's answers allow. */
export interface CodFigures {
  /** What COD lowered each disbursement to, by its number. */
  readonly disbursements: ReadonlyMap<number, Cents>;
  /** What it lowered each campus's award to. */
  readonly awards: ReadonlyMap<string, Cents>;
  /** Its latest figure, in thousandths of a percent, and this year's Pell that the figure includes. */
  readonly lifetime: { readonly used: number; readonly released: Cents } | null;
}

interface PellInputs {
  readonly isir: PellFacts;
  readonly amounts: PellAmounts;
  /** In the order of the year. */
  readonly terms: readonly PellTerm[];
  /** Before this year, in thousandths of a percent. */
  readonly lifetimeUsed: number;
  /** The share of this year's award that other schools have paid, in thousandths of a percent. */
  readonly usedElsewhere: number;
  readonly cod: Pick<CodFigures, 'awards' | 'lifetime'>;
  /** Non-federal grants and scholarships. */
  readonly otherGrants: Cents | null;
  readonly wholeDollars: boolean;
}

export interface Pell extends Explained {
  readonly scheduled: Cents;
  readonly cost: Cents | null;
  /** One for each term. */
  readonly disbursements: readonly Cents[];
  /** What each term would pay if no amount stood in its place. */
  readonly calculated: readonly Cents[];
}

// In thousandths of a percent.
export const ONE_AWARD = 100_000;
const MOST_IN_A_YEAR = 150_000;
export const MOST_IN_A_LIFETIME = 600_000;
const TERMS_IN_A_YEAR = 2;

export const formatPercent = (thousandths: number): string => `${thousandths / 1000}%`;

const cappedAt = (cost: Cents | null, amount: Cents): Cents => (cost === null ? amount : least(amount, cost));

function beforeCost({ isir, amounts, otherGrants }: PellInputs, cost: Cents | null): Explained {
  const award = scheduledAward(isir, amounts);
  const isCovered =
    isir.aidYear >= FIRST_YEAR_OF_LIMITS && otherGrants && cost !== null && otherGrants >= cost;
  if (award.amount === 0 || !isCovered) return award;
  return none(`Non-federal grants of ${formatMoney(otherGrants)} cover the whole cost: no award`);
}

function costReason(cost: Cents | null, award: Cents): string {
  if (cost === null) return 'No cost of attendance is on file, so none limits it';
  return `The cost of attendance, ${formatMoney(cost)}, ${cost < award ? 'limits it' : 'is no less'}`;
}

/** The most that the year may pay, and each ground that makes it less than 150%. */
function limitOf(
  { lifetimeUsed, usedElsewhere, cod: { lifetime } }: PellInputs,
  scheduled: Cents,
): Explained {
  const share = (thousandths: number): number => Math.floor((scheduled * thousandths) / ONE_AWARD);
  const limits = [
    [
      share(MOST_IN_A_YEAR - usedElsewhere),
      `${formatPercent(usedElsewhere)} of the year's 150% is used elsewhere`,
    ],
    [share(MOST_IN_A_LIFETIME - lifetimeUsed), `${formatPercent(lifetimeUsed)} of a lifetime's 600% is used`],
    ...(lifetime
      ? [
          [
            lifetime.released + share(MOST_IN_A_LIFETIME - lifetime.used),
            `COD counts ${formatPercent(lifetime.used)} of 600% used with ${formatMoney(lifetime.released)} paid`,
          ] as const,
        ]
      : []),
  ] as const;
  const most = share(MOST_IN_A_YEAR);
  return {
    amount: notBelowZero(cents(Math.min(...limits.map(([amount]) => amount)))),
    reasons: limits
      .filter(([amount]) => amount < most)
      .map(([amount, ground]) => `${ground}, which leaves ${formatMoney(notBelowZero(cents(amount)))}`),
  };
}

interface TermPell extends Explained {
  readonly calculated: Cents;
}

/** Rounds the running total and not each term, so that $7,005 in whole dollars pays 3,503 and then 3,502. */
function divide({ terms, wholeDollars, cod }: PellInputs, award: Cents, limit: Cents): TermPell[] {
  const unit = wholeDollars ? 100 : 1;
  const rounded = (exact: number): number => divideHalfUp(exact, 100 * TERMS_IN_A_YEAR * unit) * unit;
  const codLeft = new Map(cod.awards);
  let [exact, left]: [number, number] = [0, limit];
  return terms.map(({ term, career, intensity, cost, campus, note, codKept, kept }) => {
    if (career === 'GRAD')
      return { ...none(`${term}: a graduate student gets no Pell`), calculated: cents(0) };
    const scheduled = cappedAt(cost, award);
    const due = rounded(exact + scheduled * intensity) - rounded(exact);
    exact += scheduled * intensity;
    const own = cents(Math.min(due, left - (left % unit)));
    const awardLeft = codLeft.get(campus);
    const calculated = cents(Math.min(own, codKept ?? own, awardLeft ?? own));
    const amount = kept ? cents(Math.min(kept.amount, left)) : calculated;
    left -= amount;
    if (awardLeft !== undefined) codLeft.set(campus, notBelowZero(cents(awardLeft - amount)));
    const arithmetic = `${formatMoney(scheduled)} x ${intensity}% / ${TERMS_IN_A_YEAR} terms`;
    const steps = [
      note,
      `${arithmetic}${own < due ? ', cut to' : ' ='} ${formatMoney(own)}`,
      calculated < own && `COD's correction leaves ${formatMoney(calculated)}`,
      kept && `it is ${formatMoney(amount)} ${kept.why}`,
    ];
    return { amount, calculated, reasons: steps.flatMap((step) => (step ? `${term}: ${step}` : [])) };
  });
}

/** A student's Pell Grant for one year of standard terms, with the steps that gave it. */
export function calculatePell(inputs: PellInputs): Pell {
  const { terms, usedElsewhere, cod } = inputs;
  const costs = terms
    .filter(({ intensity, career }) => intensity > 0 && career === 'UGRD')
    .map(({ cost }) => cost);
  const cost = costs.length === 0 || costs.includes(null) ? null : cents(Math.max(...(costs as Cents[])));
  const award = beforeCost(inputs, cost);
  const nothing = terms.map(() => cents(0));
  if (award.amount === 0)
    return { ...award, scheduled: cents(0), cost, disbursements: nothing, calculated: nothing };

  const scheduled = cappedAt(cost, award.amount);
  const limit = limitOf(inputs, scheduled);
  const divided = divide(inputs, award.amount, limit.amount);
  const disbursements = divided.map(({ amount }) => amount);
  const total = sum(disbursements);
  const reasons = [
    ...award.reasons,
    costReason(cost, award.amount),
    `Scheduled award: ${formatMoney(scheduled)}`,
    ...limit.reasons,
    ...divided.flatMap((each) => each.reasons),
  ];
  const restOfAward = Math.floor((scheduled * (ONE_AWARD - usedElsewhere)) / ONE_AWARD);
  const usual = Math.min(restOfAward, limit.amount, ...cod.awards.values());
  const amount = cents(total === 0 ? 0 : Math.max(total, usual));
  return {
    scheduled,
    amount,
    cost,
    disbursements,
    calculated: divided.map((each) => each.calculated),
    reasons,
  };
}
