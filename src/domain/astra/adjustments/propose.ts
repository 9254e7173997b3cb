import { deleteRows, insertNumbered, updateRows } from '#db/rows';
import { inBatches } from '#db/statements';
import { storedExplanation } from '#values/explanation';
import { groupBy } from '#values/groups';
import { atRate, cents, formatHundredths as show, formatMoney, minus, sumOf } from '#values/hundredths';
import type { Change } from '../../site/context.ts';
import { accountKey, type Adjustment, type Difference, dueLessPaid, type PayFacts } from './due-less-paid.ts';
import { loadPayFacts } from './pay-facts.ts';

/** Pricing this many employees takes a few milliseconds, which is as long as other terminals should wait. */
const EMPLOYEES_A_TURN = 40;

export const adjustmentLabel = (id: number): string => `adjustment ${id}`;

export const describeAdjustment = ({
  employeeId,
  qual,
  term,
  cause,
  amount,
}: Adjustment | Difference): string => `${employeeId} ${qual} ${term}, ${cause}: ${show(amount)}`;

const keyOf = (each: Adjustment | Difference): string =>
  `${accountKey(each)} ${each.paidRate} ${each.dueRate}`;

// A dismissal is not counted as paid, or correcting a mistyped rate would ask for money back that never went out.
const standingDismissals = ({ adjustments }: PayFacts): Adjustment[] =>
  adjustments.filter(({ state, lapsed }) => (state === 'dismissed' || state === 'inherited') && !lapsed);

/** The differences, less the hours of each that have been dismissed. */
export function undismissed(facts: PayFacts, differences = dueLessPaid(facts)): Difference[] {
  const dismissals = groupBy(standingDismissals(facts), keyOf);
  return differences.flatMap((difference) => {
    const dismissed = sumOf(dismissals.get(keyOf(difference)) ?? [], (each) => each.hours);
    if (dismissed === 0) return difference;
    const hours = minus(difference.hours, dismissed);
    const amount = atRate(hours, difference.dueRate - difference.paidRate);
    const steps = [
      ...difference.steps,
      `${show(dismissed)} of these hours were dismissed, or date from before an upgrade.`,
    ];
    return hours > 0 && amount !== 0 ? { ...difference, hours, amount, steps } : [];
  });
}

function rowOf(
  { now }: Change,
  { steps, ...difference }: Difference,
): Omit<Difference, 'steps'> & Pick<Adjustment, 'explanation' | 'proposedOn'> {
  const { hours, paidRate, dueRate, amount } = difference;
  const result = `${show(hours)} hours x (${formatMoney(dueRate)} due - ${formatMoney(paidRate)} paid) = ${formatMoney(amount)}`;
  return { ...difference, explanation: storedExplanation.write([...steps, result]), proposedOn: now.day };
}

/** A proposal whose figures change gives way to one with a new number, so that nobody approves what they have not seen. */
async function proposeFor(change: Change, facts: PayFacts, changers: readonly string[]): Promise<void> {
  const { db } = change;
  const differences = dueLessPaid(facts);
  const present = new Set(differences.map(keyOf));
  for (const { id } of standingDismissals(facts).filter((each) => !present.has(keyOf(each))))
    await updateRows(db, 'adjustments', { id }, { lapsed: 1 });

  const figuresOf = (each: Adjustment | Difference): string => `${keyOf(each)} ${each.hours}`;
  const wanted = new Map(undismissed(facts, differences).map((each) => [figuresOf(each), each]));
  const outdated: Adjustment[] = [];
  for (const proposal of facts.adjustments.filter(({ state }) => state === 'proposed')) {
    if (wanted.delete(figuresOf(proposal))) continue;
    outdated.push(proposal);
    await deleteRows(db, 'adjustments', { id: proposal.id });
    change.audit('withdraw', adjustmentLabel(proposal.id), describeAdjustment(proposal));
  }
  const replaced = groupBy(outdated, accountKey);
  for (const difference of wanted.values()) {
    const earlier = (replaced.get(accountKey(difference)) ?? []).flatMap((each) => each.changedBy.split(' '));
    const changedBy = [...new Set([...earlier, ...changers])].join(' ').trim();
    const proposal = { outstanding: difference.amount, changedBy, state: 'proposed' } as const;
    const id = await insertNumbered(db, 'adjustments', { ...rowOf(change, difference), ...proposal });
    change.audit('propose', adjustmentLabel(id), describeAdjustment(difference));
  }
}

/** Brings the employees' proposals in line with today's facts. `changers` may not answer those that it adds. */
export async function proposeAdjustments(
  change: Change,
  employeeIds: readonly string[],
  changers: readonly string[],
): Promise<void> {
  for (const batch of inBatches([...new Set(employeeIds)].sort(), EMPLOYEES_A_TURN))
    await proposeFor(change, await loadPayFacts(change, batch), changers);
}

/**
 * Once, before the first change to a site that has paid people under an earlier release. Its office has dealt with
 * the differences of that time in its own way, so they are set aside and not proposed.
 */
export async function inheritDifferences(change: Change): Promise<void> {
  const { db } = change;
  const employees = await db.selectFrom('employees').select('employeeId').orderBy('employeeId').execute();
  for (const batch of inBatches(
    employees.map(({ employeeId }) => employeeId),
    EMPLOYEES_A_TURN,
  )) {
    for (const difference of undismissed(await loadPayFacts(change, batch))) {
      const inherited = { outstanding: cents(0), changedBy: '', state: 'inherited' } as const;
      await insertNumbered(db, 'adjustments', { ...rowOf(change, difference), ...inherited });
    }
  }
  await updateRows(db, 'installation', { id: 1 }, { inheritsPay: 0 });
}
