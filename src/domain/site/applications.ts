// Which applications a site uses. Nobody has to say: one is in use from its first record.
import { hasRows } from '#db/rows';
import type { Tables } from '#db/tables';
import type { Context } from './context.ts';

/** The tables that an application's work can begin with. Employees and students are shared, so they show nothing. */
const FIRST_TABLES = {
  astra: ['payPeriods', 'quals', 'rpas', 'classes'],
  'work-study': ['workStudyPackages', 'departments', 'glAccounts', 'workStudyPayPeriods', 'workStudyAwards'],
  aid: ['isirs', 'enrollments', 'campuses', 'programs', 'loans', 'aidAwards'],
  saas: ['centers', 'payRates', 'checks', 'bankFiles'],
} as const satisfies Record<string, readonly (keyof Tables)[]>;

export type Application = keyof typeof FIRST_TABLES;

const APPLICATIONS = Object.keys(FIRST_TABLES) as Application[];

export async function anyHasRows({ db }: Context, tables: readonly (keyof Tables)[]): Promise<boolean> {
  for (const table of tables) if (await hasRows(db, table)) return true;
  return false;
}

export async function begunApplications(
  context: Context,
  among: readonly Application[] = APPLICATIONS,
): Promise<Application[]> {
  const begun: Application[] = [];
  for (const each of among) if (await anyHasRows(context, FIRST_TABLES[each])) begun.push(each);
  return begun;
}

/** The applications that have records. On a site that has none yet, all of them. */
export async function applicationsInUse(
  context: Context,
  among: readonly Application[] = APPLICATIONS,
): Promise<readonly Application[]> {
  const begun = await begunApplications(context, among);
  return begun.length > 0 ? begun : among;
}
