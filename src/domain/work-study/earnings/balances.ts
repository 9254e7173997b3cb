import { type Day, earlier } from '#values/day';
import { type Cents, type Hours, hours } from '#values/hundredths';
import type { Ayr } from '#values/sis-term';
import { mapInTurns } from '#values/turns';
import { requireRole } from '../../access/actor.ts';
import type { Context, Slice } from '../../site/context.ts';
import { AID_OFFICERS } from '../../records/students.ts';
import { loadPositions, type Position, positionsWhere } from '../positions/position.ts';
import { minimumWageOn } from '../positions/warnings.ts';
import { weeklyHoursLimit } from '../settings.ts';
import { departmentsInScope, requireDepartment } from '../setup/departments.ts';
import type { PackageCode } from '../types.ts';
import { busiestWeeks, recentPeriods } from './hours-worked.ts';
import type { PayrollEarnings } from './post-earnings.ts';
import { type EarningsSplit, withoutReversals } from './postings.ts';

export interface PositionBalance extends Position {
  readonly hoursLeft: Hours;
  /** The highest recent weekly average, in all the student's positions together. */
  readonly weeklyHours: Hours | null;
  readonly overHours: boolean;
  /** It is open, at a rate under today's minimum wage. */
  readonly underpaid: boolean;
}

interface BalanceScope {
  readonly year: Ayr;
  /** Null for all the actor's. */
  readonly department: string | null;
}

interface BalanceTotals extends BalanceScope, EarningsSplit {
  readonly departmentName: string | null;
  readonly allocation: Cents;
}

/** Rounded down, so that working them all never passes the allocation. */
export const hoursLeftOf = ({ left, hourlyRate, closedOn }: Position): Hours =>
  hours(closedOn ? 0 : Math.floor((left * 100) / hourlyRate));

export async function balanceTotals(context: Context, scope: BalanceScope): Promise<BalanceTotals> {
  const { year, department } = scope;
  const departmentName = department && (await requireDepartment(context, department)).name;
  const departments = departmentsInScope(context.actor, department);
  const totals = await positionsWhere(context, { year, departments })
    .select(({ fn, lit }) =>
      (['allocation', 'federal', 'departmentShare', 'overage'] as const).map((part) =>
        fn.coalesce(fn.sum<Cents>(part), lit(0)).$castTo<Cents>().as(part),
      ),
    )
    .executeTakeFirstOrThrow();
  return { year, department, departmentName, ...totals };
}

export async function listBalances(
  context: Context,
  scope: BalanceScope,
  slice: Slice,
): Promise<PositionBalance[]> {
  const departments = departmentsInScope(context.actor, scope.department);
  const positions = await loadPositions(context, { year: scope.year, departments }, slice);
  const weekly = await busiestWeeks(context, positions, recentPeriods(context));
  return mapInTurns(positions, (position) => {
    const weeklyHours = weekly.get(position.studentId) ?? null;
    const overHours = (weeklyHours ?? 0) > context.setting(weeklyHoursLimit);
    const underpaid =
      !position.closedOn &&
      position.hourlyRate < minimumWageOn(context, earlier(context.now.day, position.workEnd));
    return { ...position, hoursLeft: hoursLeftOf(position), weeklyHours, overHours, underpaid };
  });
}

interface AccountCharge extends EarningsSplit {
  readonly glAccount: string;
  readonly accountName: string;
  readonly department: string;
  readonly earned: Cents;
  /** The part of it that comes from typed hours, which payroll has yet to confirm. */
  readonly unposted: Cents | null;
}

export interface ChargeScope extends BalanceScope {
  /** Limits the end dates of the pay periods. */
  readonly from: Day | null;
  readonly to: Day | null;
}

/** Earnings by the account that they were charged to when they were posted. */
export function listCharges(
  { db, actor }: Context,
  { year, department, from, to }: ChargeScope,
  pack?: PackageCode,
): Promise<AccountCharge[]> {
  const departments = departmentsInScope(actor, department);
  let postings = db
    .selectFrom('workStudyPositions as held')
    .innerJoin('workStudyPostings as posting', 'positionId', 'held.id')
    .innerJoin('glAccounts', 'account', 'posting.glAccount')
    .where('year', '=', year);
  if (departments.length > 0) postings = postings.where('held.department', 'in', departments);
  if (pack) postings = postings.where('held.package', '=', pack);
  if (from) postings = postings.where('periodEnd', '>=', from);
  if (to) postings = postings.where('periodEnd', '<=', to);
  return postings
    .select(({ fn }) => [
      'posting.glAccount',
      'name as accountName',
      'held.department',
      fn.sum<Cents>('amount').as('earned'),
      fn.sum<Cents>('posting.federal').as('federal'),
      fn.sum<Cents>('posting.departmentShare').as('departmentShare'),
      fn.sum<Cents>('posting.overage').as('overage'),
      fn.sum<Cents | null>('amount').filterWhere('source', '=', 'hours').as('unposted'),
    ])
    .groupBy(['posting.glAccount', 'name', 'held.department'])
    .orderBy('posting.glAccount')
    .orderBy('held.department')
    .execute();
}

/** What payroll has sent, as it now stands. */
export async function payrollEarningsOnFile({ db, actor }: Context): Promise<PayrollEarnings[]> {
  requireRole(actor, AID_OFFICERS);
  const postings = await db
    .selectFrom('workStudyPostings')
    .innerJoin('workStudyPositions', 'workStudyPositions.id', 'positionId')
    .selectAll('workStudyPostings')
    .select(['year', 'studentId', 'position'])
    .where('source', '=', 'payroll')
    .orderBy('studentId')
    .orderBy('position')
    .orderBy('workStudyPostings.id')
    .execute();
  return withoutReversals(postings);
}
