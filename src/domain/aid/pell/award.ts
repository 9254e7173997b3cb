import type { Row } from '#db/rows';
import type { FinancialAidTables, StudentYear } from '#db/tables/financial-aid';
import { isSelectedForVerification, lifetimeUsed } from '#formats/federal-aid/isir-record';
import type { Day } from '#values/day';
import { storedExplanation } from '#values/explanation';
import { cents, sum } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { formatAidYear } from '#values/sis-term';
import { formatTransaction, type HeldIsir } from '../isirs/transactions.ts';
import type { PellAmounts } from '../setting-types.ts';
import { calculatePell, type CodFigures, formatPercent, type Pell, type PellTerm } from './calculate.ts';
import { sharesUsed } from './other-schools.ts';

export type StoredAward = Row<'pellAwards'>;
export type Award = Omit<StoredAward, keyof StudentYear | 'resend'>;
export type Review = Omit<FinancialAidTables['pellReviews'], keyof StudentYear>;

export const NO_REVIEW: Review = {
  held: 0,
  verification: null,
  cFlagResolved: 0,
  otherGrants: null,
  lifetimeUsed: null,
};
export const HELD_BY_OFFICER = 'An officer holds it';

export interface AwardInputs {
  /** The current one last. */
  readonly transactions: readonly HeldIsir[];
  readonly terms: readonly PellTerm[];
  readonly review: Review;
  readonly otherAid: readonly Row<'aidAwards'>[];
  readonly amounts: PellAmounts | undefined;
  readonly wholeDollars: boolean;
  /** When the year's first disbursement was released. */
  readonly firstPaid: Day | undefined;
  readonly hasReleased: boolean;
  readonly decisions: Row<'pellDecisions'> | undefined;
  readonly ownCodes: ReadonlySet<string>;
  readonly cod: CodFigures;
}

export interface BuiltAward extends Pick<Pell, 'disbursements' | 'calculated'> {
  readonly award: Award;
}

export function noAward(isirId: number, reason: string): BuiltAward {
  const zero = cents(0);
  const amounts = { scheduled: zero, amount: zero, total: zero, cost: null, usedElsewhere: 0 };
  return {
    award: { isirId, ...amounts, verification: null, waitsFor: null, reasons: reason },
    disbursements: [],
    calculated: [],
  };
}

/** A transaction processed after this year's first payment includes that payment, so the figure comes from an earlier one. */
function usedBeforeTheYear(
  { transactions, review, firstPaid, ownCodes, cod }: AwardInputs,
  current: HeldIsir,
  usedElsewhere: number,
): number | null {
  if (review.lifetimeUsed !== null || cod.lifetime) return review.lifetimeUsed ?? 0;
  const before = transactions.findLast(
    ({ processedDate }) => !firstPaid || (processedDate ?? '') <= firstPaid,
  );
  const source = before ?? transactions[0] ?? current;
  const used = lifetimeUsed(source);
  if (used === null) return null;
  const { here, elsewhere } = sharesUsed(source, ownCodes);
  return (
    Math.max(used - (firstPaid ? here : 0), 0) + Math.max(usedElsewhere - (elsewhere ?? usedElsewhere), 0)
  );
}

/** An officer's figure stands until an ISIR shows more than the officer saw. */
function otherSchools(
  { decisions, ownCodes }: AwardInputs,
  current: HeldIsir,
): { usedElsewhere: number; question: string | null } {
  const { elsewhere: shown } = sharesUsed(current, ownCodes);
  const { usedElsewhere = null, shownElsewhere: seen = null } = decisions ?? {};
  if (
    usedElsewhere !== null &&
    (shown === null ? seen === null : shown <= Math.max(seen ?? 0, usedElsewhere))
  )
    return { usedElsewhere: Math.max(usedElsewhere, shown === seen ? 0 : (shown ?? 0)), question: null };
  if (shown === null) return { usedElsewhere: 0, question: "Another school's share is unreadable" };
  return {
    usedElsewhere: shown,
    question: shown > 0 ? `${formatPercent(shown)} was used at another school` : null,
  };
}

function obstacle(
  isir: HeldIsir,
  review: Review,
  verification: string | null,
  used: number | null,
): string | null {
  if (review.held) return HELD_BY_OFFICER;
  if (isir.ssn === null || isir.birthDate === null) return 'The ISIR lacks an SSN or a birth date';
  if (isir.rejectCodes.length > 0) return 'The ISIR has reject codes';
  if (verification === 'W') return 'Verification is not complete';
  if (isir.cFlag === 'Y' && !review.cFlagResolved) return 'The C flag is not resolved';
  return used === null ? "The ISIR's lifetime eligibility used is unreadable" : null;
}

/** The award that the current transaction gives, and what keeps it from being paid. */
export function awardFrom(isir: HeldIsir, inputs: AwardInputs): BuiltAward {
  const { terms, review, amounts, wholeDollars, cod } = inputs;
  if (!amounts) refuse(`Add the maximum and minimum of ${isir.aidYear} to the setting aid.pell-amounts`);
  const { usedElsewhere, question } = otherSchools(inputs, isir);
  const used = usedBeforeTheYear(inputs, isir, usedElsewhere);
  const grants = inputs.otherAid.filter(({ type }) => type === 'grant');
  const otherGrants = review.otherGrants ?? sum(grants.map(({ amount }) => amount));
  const pell = calculatePell({
    isir,
    amounts,
    terms,
    lifetimeUsed: used ?? 0,
    usedElsewhere,
    cod,
    otherGrants,
    wholeDollars,
  });
  const { scheduled, amount, cost, disbursements, calculated } = pell;
  const verification = review.verification ?? (isSelectedForVerification(isir) ? 'W' : null);
  const source = `ISIR ${formatAidYear(isir.aidYear)}, transaction ${formatTransaction(isir.transactionNumber)}`;
  const award = {
    isirId: isir.id,
    scheduled,
    amount,
    total: sum(disbursements),
    cost,
    verification,
    usedElsewhere,
    waitsFor:
      amount === 0 && !inputs.hasReleased
        ? scheduled === 0
          ? null
          : question
        : (obstacle(isir, review, verification, used) ?? question),
    reasons: storedExplanation.write([source, ...pell.reasons]),
  };
  return { award, disbursements, calculated };
}
