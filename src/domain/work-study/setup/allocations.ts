import { findRow, findRows, type Row } from '#db/rows';
import { type Cents, moneyType } from '#values/hundredths';
import type { Ayr } from '#values/sis-term';
import { requireRole } from '../../access/actor.ts';
import { type Campus, ownCampuses, requireCampus } from '../../aid/campuses/campuses.ts';
import { worksAt } from '../../aid/campuses/own-campuses.ts';
import { recordType, saveRecord } from '../../records/saving.ts';
import { AID_OFFICERS } from '../../records/students.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';

type FederalAllocation = Row<'workStudyAllocations'>;

const ALLOCATION = recordType('workStudyAllocations', {
  key: ['year', 'campus'],
  name: ({ year, campus }) => `work-study allocation ${year} ${campus}`,
  columns: { amount: moneyType },
});

export async function allocationsOnFile({ db, actor }: Context): Promise<FederalAllocation[]> {
  requireRole(actor, AID_OFFICERS);
  const all = await findRows(db, 'workStudyAllocations', {}, 'year', 'campus');
  return all.filter(({ campus }) => worksAt(actor, campus));
}

export interface CampusAllocation extends Campus {
  /** Null until it is entered. */
  readonly allocation: Cents | null;
}

/** Each of the actor's campuses. */
export async function campusAllocations(context: Context, year: Ayr): Promise<CampusAllocation[]> {
  const stored = await findRows(context.db, 'workStudyAllocations', { year });
  return (await ownCampuses(context)).map((each) => ({
    ...each,
    allocation: stored.find(({ campus }) => campus === each.campus)?.amount ?? null,
  }));
}

export async function storeAllocation(
  change: Change,
  { year, campus, amount }: FederalAllocation,
): Promise<Outcome> {
  await requireCampus(change, campus);
  const stored = await findRow(change.db, 'workStudyAllocations', { year, campus });
  return saveRecord(change, ALLOCATION, { stored, row: { year, campus, amount } });
}
