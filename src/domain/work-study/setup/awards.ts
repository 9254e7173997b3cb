import { type Cents, cents, minus, moneyType } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { aidYearOfAyr, type Ayr } from '#values/sis-term';
import { requireRole } from '../../access/actor.ts';
import { type Awarded, storeWithOverawardCheck } from '../../aid/packages/overawards.ts';
import { type Given, merged, recordType, type RowToSave, saveRecords } from '../../records/saving.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { AID_OFFICERS, requireStudent, requireStudents, studentName } from '../../records/students.ts';
import { type Award, formatDollars, type Package } from '../types.ts';
import { requirePackage, requireYear } from './packages.ts';

const AWARD = recordType('workStudyAwards', {
  key: ['year', 'studentId', 'package'],
  name: (award) => `work-study award ${award.year} ${award.studentId} ${award.package}`,
  columns: { amount: moneyType },
});

export interface AwardUse extends Award {
  readonly name: string;
  readonly allocated: Cents;
  readonly available: Cents;
  readonly openPositions: number;
}

/** In order of name, each with what is allocated of it. It is for other rules, which check the role themselves. */
export async function loadAwards(
  { db }: Context,
  filter: Partial<Pick<Award, 'year' | 'studentId'>> & { readonly studentIds?: readonly string[] },
): Promise<AwardUse[]> {
  const rows = await db
    .selectFrom('workStudyAwards as award')
    .innerJoin('students', 'students.studentId', 'award.studentId')
    .leftJoin('workStudyPositions as held', (join) =>
      join
        .onRef('held.year', '=', 'award.year')
        .onRef('held.studentId', '=', 'award.studentId')
        .onRef('held.package', '=', 'award.package'),
    )
    .selectAll('award')
    .select(({ fn }) => [
      'lastName',
      'firstName',
      fn.sum<number | null>('allocation').as('allocated'),
      fn.count<number>('held.id').filterWhere('closedOn', 'is', null).as('openPositions'),
    ])
    .where((where) => where.and({ 'award.year': filter.year, 'award.studentId': filter.studentId }))
    .$if(filter.studentIds !== undefined, (query) =>
      query.where('award.studentId', 'in', filter.studentIds ?? []),
    )
    .groupBy(['award.year', 'award.studentId', 'award.package', 'students.studentId'])
    .orderBy('award.year')
    .orderBy('searchKey')
    .orderBy('award.studentId')
    .orderBy('award.package')
    .execute();
  return rows.map(({ lastName, firstName, allocated: sum, ...award }) => {
    const allocated = cents(sum ?? 0);
    return {
      ...award,
      name: studentName({ lastName, firstName }),
      allocated,
      available: minus(award.amount, allocated),
    };
  });
}

/** Of one year, or of all. */
export function listAwards(context: Context, year?: Ayr): Promise<AwardUse[]> {
  requireRole(context.actor, AID_OFFICERS);
  return loadAwards(context, { year });
}

interface StudentAwards {
  readonly year: Ayr;
  readonly studentId: string;
  readonly name: string;
  /** Each package that the year has, awarded or not. */
  readonly packages: readonly (Package & { readonly award: AwardUse | undefined })[];
}

export async function studentAwards(context: Context, year: Ayr, studentId: string): Promise<StudentAwards> {
  requireRole(context.actor, AID_OFFICERS);
  const name = studentName(await requireStudent(context, studentId));
  const awards = await loadAwards(context, { year, studentId });
  const packages = (await requireYear(context, year)).map((pack) => ({
    ...pack,
    award: awards.find((award) => award.package === pack.package),
  }));
  return { year, studentId, name, packages };
}

type GivenAward = Given<Award, Exclude<keyof Award, 'accepted'>>;

/** Adds or changes some hundreds of awards, and checks the students' packages with them. */
export function storeAwards(change: Change, given: readonly GivenAward[]): Promise<Awarded<Outcome[]>> {
  requireRole(change.actor, AID_OFFICERS);
  const years = given.map(({ studentId, year }) => ({ studentId, aidYear: aidYearOfAyr(year) }));
  return storeWithOverawardCheck(change, years, async () =>
    saveRecords(change, AWARD, await checkedAwards(change, given)),
  );
}

async function checkedAwards(
  change: Change,
  awards: readonly GivenAward[],
): Promise<RowToSave<'workStudyAwards'>[]> {
  const studentIds = awards.map(({ studentId }) => studentId);
  await requireStudents(change, studentIds);
  const packages = new Map<Ayr, Package[]>();
  const onFile = new Map<string, AwardUse>();
  for (const year of new Set(awards.map((each) => each.year))) {
    packages.set(year, await requireYear(change, year));
    for (const award of await loadAwards(change, { year, studentIds })) onFile.set(AWARD.name(award), award);
  }
  return awards.map((given) => {
    const { year, studentId, package: pack, amount } = given;
    requirePackage(packages.get(year) ?? [], year, pack);
    const stored = onFile.get(AWARD.name(given));
    const { accepted } = merged<Pick<Award, 'accepted'>>({ accepted: null }, stored, given);
    if (stored && amount < stored.allocated) {
      refuse(`The award cannot go below the ${formatDollars(stored.allocated)} already allocated`, 'amount');
    }
    if (stored?.openPositions && accepted !== 'Y') {
      refuse('The student holds a position under this award. Have it closed first', 'accepted');
    }
    return { stored, row: { year, studentId, package: pack, amount, accepted } };
  });
}
