import { findRow, findRows } from '#db/rows';
import { sortedBy } from '#values/groups';
import { refuse } from '#values/refusal';
import { hasRole, requireRole } from '../../access/actor.ts';
import { recordType, saveRecord } from '../../records/saving.ts';
import { AID_OFFICERS } from '../../records/students.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { changeSetting } from '../../site/setting-list.ts';
import { requireSetting } from '../../site/setting.ts';
import { siteName } from '../../site/settings.ts';
import { campusName, opeId, routingId, schoolCode } from '../settings.ts';
import { MAIN_CAMPUS } from './home.ts';
import { requireOwnCampus, worksAt } from './own-campuses.ts';

const CODE_SETTINGS = { schoolCode, routingId, opeId };
type Code = keyof typeof CODE_SETTINGS;

/** Only MAIN can lack a code. */
export type Campus = { readonly campus: string; readonly name: string } & Readonly<
  Record<Code, string | null>
>;
export type CompleteCampus = Campus & Readonly<Record<Code, string>>;

export const isComplete = (campus: Campus): campus is CompleteCampus =>
  campus.schoolCode !== null && campus.routingId !== null && campus.opeId !== null;

function mainCampus({ setting }: Context): Campus {
  return {
    campus: MAIN_CAMPUS,
    name: setting(campusName) ?? setting(siteName),
    schoolCode: setting(schoolCode),
    routingId: setting(routingId),
    opeId: setting(opeId),
  };
}

/** Never empty. MAIN is one of them until the site has others and no use for it. */
export async function allCampuses(context: Context): Promise<Campus[]> {
  const { db } = context;
  const added = await findRows(db, 'campuses', {});
  const main = mainCampus(context);
  const enrolled = db.selectFrom('enrollments').select('term').where('campus', '=', MAIN_CAMPUS).limit(1);
  const hasMain =
    added.length === 0 ||
    (main.schoolCode ?? main.routingId ?? main.opeId) !== null ||
    (await enrolled.executeTakeFirst()) !== undefined;
  return sortedBy([...added, ...(hasMain ? [main] : [])], ({ campus }) => [campus]);
}

export async function ownCampuses(context: Context): Promise<Campus[]> {
  requireRole(context.actor, AID_OFFICERS);
  return (await allCampuses(context)).filter(({ campus }) => worksAt(context.actor, campus));
}

export function campusAmong(campuses: readonly Campus[], campus: string): Campus {
  return (
    campuses.find((each) => each.campus === campus) ??
    refuse(`There is no campus ${campus}. Add it on FAO.U.CAMP, or import campuses`, 'campus')
  );
}

/** For an officer who works there. */
export async function requireCampus(context: Context, campus: string): Promise<Campus> {
  requireRole(context.actor, AID_OFFICERS);
  const found = campusAmong(await allCampuses(context), campus);
  requireOwnCampus(context.actor, campus);
  return found;
}

/** The campus under whose codes a file goes out. */
export async function sender(context: Context, campus: string): Promise<Campus> {
  return (await findRow(context.db, 'campuses', { campus })) ?? mainCampus(context);
}

export const requireCode = (context: Context, campus: Campus, code: Code): string =>
  campus[code] ?? requireSetting(context, CODE_SETTINGS[code]);

/** COD knows a school by its routing id, so two campuses that share one share their awards too. */
export function codSchools(campuses: readonly Campus[]): (campus: string) => string {
  return (campus) => campuses.find((each) => each.campus === campus)?.routingId ?? campus;
}

async function storeMain(change: Change, given: CompleteCampus): Promise<Outcome> {
  const stored = mainCampus(change);
  const settings = { name: campusName, ...CODE_SETTINGS };
  const differing = (Object.keys(settings) as (keyof typeof settings)[]).filter(
    (field) => given[field] !== stored[field],
  );
  for (const field of differing) {
    const { name } = settings[field];
    if (!hasRole(change.actor, ['admin'])) refuse(`For MAIN, an admin changes the setting ${name}`, field);
    await changeSetting(change, name, given[field]);
  }
  return differing.length > 0 ? 'changed' : 'unchanged';
}

const CAMPUS = recordType('campuses', {
  key: ['campus'],
  name: ({ campus }) => `aid campus ${campus}`,
  columns: {},
});

export async function storeCampus(change: Change, given: CompleteCampus): Promise<Outcome> {
  requireRole(change.actor, AID_OFFICERS);
  const { campus, name, schoolCode, routingId, opeId } = given;
  requireOwnCampus(change.actor, campus);
  if (campus === MAIN_CAMPUS) return storeMain(change, given);
  const stored = await findRow(change.db, 'campuses', { campus });
  return saveRecord(change, CAMPUS, { stored, row: { campus, name, schoolCode, routingId, opeId } });
}

export async function addCampus(change: Change, given: CompleteCampus): Promise<Outcome> {
  if ((await allCampuses(change)).some(({ campus }) => campus === given.campus))
    refuse(`There is already a campus ${given.campus}. Type over its line`, 'campus');
  return storeCampus(change, given);
}
