// A raise divides one allocation between two positions. The old one holds just what it has earned, in whole dollars,
// so late hours at the old rate take their money from the new one, and a correction gives it back.
import { updateRows } from '#db/rows';
import { type Cents, cents, formatHundredths, least, minus, notBelowZero, plus } from '#values/hundredths';
import type { Change, Context } from '../../site/context.ts';
import {
  loadPositions,
  type Position,
  positionRecord,
  requirePosition,
  successorsOf,
} from '../positions/position.ts';
import { closingAllocation } from '../positions/rules.ts';
import { loadAwards } from '../setup/awards.ts';
import { CENTS_A_DOLLAR } from '../types.ts';
import { postingsOf, withoutReversals } from './postings.ts';
import { appendPostings, type NewPosting, spreadOverPeriods } from './reposting.ts';

async function loadSuccessors(context: Context, position: Position): Promise<Position[]> {
  const { year, studentId } = position;
  return successorsOf(position, await loadPositions(context, { year, studentId }));
}

async function reallocate(
  change: Change,
  position: Position,
  by: number,
  rows: readonly NewPosting[] = [],
): Promise<void> {
  if (by === 0) return;
  const allocation = cents(position.allocation + by);
  await appendPostings(change, { ...position, allocation }, rows);
  await updateRows(change.db, 'workStudyPositions', { id: position.id }, { unsent: position.toPayroll });
  const detail = `allocation ${formatHundredths(position.allocation)} -> ${formatHundredths(allocation)}, across a raise`;
  change.audit('change', positionRecord(position), detail);
}

/** What a closed position gave back to the award, as far as nobody has taken it since. */
async function unallocated(context: Context, { year, studentId, package: pack }: Position): Promise<Cents> {
  const available =
    (await loadAwards(context, { year, studentId })).find((each) => each.package === pack)?.available ?? 0;
  return cents(available - (available % CENTS_A_DOLLAR));
}

/** Finds the money for a raised position to have paid `wanted`. The latest earnings become overage if there is no other. */
export async function drawOnRaise(change: Change, position: Position, wanted: Cents): Promise<Position> {
  const needed = minus(closingAllocation(wanted), position.allocation);
  if (needed <= 0) return position;
  const latestFirst = (await loadSuccessors(change, position)).toReversed();
  let drawn = latestFirst[0]?.closedOn ? least(needed, await unallocated(change, position)) : cents(0);
  for (const next of latestFirst) {
    const taken = least(minus(needed, drawn), next.allocation);
    const periods = withoutReversals(await postingsOf(change, next.id)).toReversed();
    await reallocate(
      change,
      next,
      -taken,
      taken > next.left ? spreadOverPeriods(minus(next.left, taken), periods) : [],
    );
    drawn = plus(drawn, taken);
  }
  await reallocate(change, position, drawn);
  return requirePosition(change, position);
}

/** Hands on what a raised position no longer needs, to pay overage first. */
export async function returnToRaise(change: Change, key: Position): Promise<void> {
  const position = await requirePosition(change, key);
  let spare = minus(position.allocation, closingAllocation(position.paid));
  await reallocate(change, position, -spare);
  for (const next of await loadSuccessors(change, position)) {
    const lacking = notBelowZero(minus(closingAllocation(plus(next.paid, next.overage)), next.allocation));
    const given = next.closedOn ? least(spare, lacking) : spare;
    await reallocate(
      change,
      next,
      given,
      spreadOverPeriods(given, withoutReversals(await postingsOf(change, next.id))),
    );
    spare = minus(spare, given);
  }
}
