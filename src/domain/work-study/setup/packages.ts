import { findRows } from '#db/rows';
import { LAST_DAY, longDay, yearOf } from '#values/day';
import { refuse } from '#values/refusal';
import type { Ayr } from '#values/sis-term';
import { requireRole } from '../../access/actor.ts';
import { type Given, merged, outcomeOf, recordType, saveRecord } from '../../records/saving.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { AID_OFFICERS, SIS_USERS } from '../../records/students.ts';
import { resendChanged } from '../positions/position.ts';
import { type PackageCode, type Package, packName } from '../types.ts';

type GivenPackage = Given<Package, Exclude<keyof Package, 'offCampusFederalPercent'>>;

const PACKAGE = recordType('workStudyPackages', {
  key: ['year', 'package'],
  name: (row) => `work-study year ${row.year} ${row.package}`,
  columns: {},
});

/** Of one year, or of all. */
export function listPackages({ db, actor }: Context, year?: Ayr): Promise<Package[]> {
  requireRole(actor, SIS_USERS);
  return findRows(db, 'workStudyPackages', year === undefined ? {} : { year }, 'year', 'package');
}

export function requirePackage<P extends Package>(packages: readonly P[], year: Ayr, pack: PackageCode): P {
  return (
    packages.find((each) => each.package === pack) ??
    refuse(
      `AYR ${year} has no dates for ${packName(pack)}. The aid office sets them on FAO.U.CWYR`,
      'package',
    )
  );
}

export async function requireYear(context: Context, year: Ayr): Promise<Package[]> {
  const packages = await listPackages(context, year);
  if (packages.length === 0)
    refuse(`AYR ${year} is not set up. The aid office does that on FAO.U.CWYR`, 'year');
  return packages;
}

async function checkDates({ db }: Context, row: Package, stored: Package | undefined): Promise<void> {
  for (const field of ['startDate', 'endDate'] as const) {
    if ([row.year, row.year + 1].includes(yearOf(row[field]))) continue;
    refuse(`The dates of AYR ${row.year} lie in ${row.year} and ${row.year + 1}`, field);
  }
  if (row.endDate < row.startDate) refuse('The package ends before it starts', 'endDate');

  // A last pay period may end after the package, so only an earlier end can leave earnings out.
  const latest = stored && row.endDate < stored.endDate ? row.endDate : LAST_DAY;
  const outside = await db
    .selectFrom('workStudyPositions')
    .innerJoin('workStudyPostings', 'positionId', 'workStudyPositions.id')
    .select('periodEnd')
    .where('year', '=', row.year)
    .where('package', '=', row.package)
    .where((where) => where.or([where('periodEnd', '<', row.startDate), where('periodEnd', '>', latest)]))
    .groupBy('periodEnd')
    .having(({ fn }) => fn.sum('amount'), '>', 0)
    .orderBy('periodEnd')
    .executeTakeFirst();
  if (!outside) return;
  refuse(
    `Earnings of ${longDay(outside.periodEnd)} are posted, so the dates must hold that day`,
    outside.periodEnd < row.startDate ? 'startDate' : 'endDate',
  );
}

/** A new share holds for earnings posted from now on. */
export async function storePackage(change: Change, given: GivenPackage): Promise<Outcome> {
  requireRole(change.actor, AID_OFFICERS);
  const { year, package: pack, startDate, endDate, federalPercent } = given;
  const stored = (await listPackages(change, year)).find((each) => each.package === pack);
  const offCampus = merged<Pick<Package, 'offCampusFederalPercent'>>(
    { offCampusFederalPercent: null },
    stored,
    given,
  );
  const row = { year, package: pack, startDate, endDate, federalPercent, ...offCampus };
  await checkDates(change, row, stored);

  if (outcomeOf(PACKAGE, { stored, row }) === 'unchanged') return 'unchanged';
  return resendChanged(change, { year }, () => saveRecord(change, PACKAGE, { stored, row }));
}
