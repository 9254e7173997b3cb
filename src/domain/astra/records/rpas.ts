import type { Expression, ExpressionBuilder, SqlBool } from 'kysely';
import type { Tables } from '#db/tables';
import type { Day } from '#values/day';
import { requireRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { VIEWERS } from '../roles.ts';
import type { Rpa, RosterClass } from './types.ts';

export interface Work {
  readonly employeeId: string;
  readonly qual: string;
  readonly payClass: RosterClass;
  readonly glCode: string;
  readonly beginDate: Day;
  readonly endDate: Day;
}

/** The RPA that pays for the work: the latest to start, and of two that start together, the one naming its GL. */
export function chooseRpa(rpas: readonly Rpa[], work: Work): Rpa | undefined {
  const rank = (rpa: Rpa): string => rpa.startDate + (rpa.glCode ?? '');
  return rpas
    .filter(
      (rpa) =>
        rpa.employeeId === work.employeeId &&
        rpa.qual === work.qual &&
        rpa.payClass === work.payClass &&
        (rpa.glCode ?? work.glCode) === work.glCode &&
        rpa.startDate <= work.endDate &&
        rpa.endDate >= work.beginDate,
    )
    .sort((first, second) => (rank(first) < rank(second) ? 1 : -1))[0];
}

/** `chooseRpa`'s rule as a condition on a share, joined to its portion, assignment and pay period. */
export function shareHasRpa({
  exists,
  selectFrom,
}: ExpressionBuilder<Tables, 'assignments' | 'portions' | 'payPeriods'>): Expression<SqlBool> {
  return exists(
    selectFrom('rpas')
      .select('rpas.id')
      .whereRef('rpas.employeeId', '=', 'assignments.employeeId')
      .whereRef('rpas.qual', '=', 'assignments.qual')
      .whereRef('rpas.payClass', '=', 'portions.payClass')
      .whereRef(({ fn }) => fn.coalesce('rpas.glCode', 'portions.glCode'), '=', 'portions.glCode')
      .whereRef('rpas.startDate', '<=', 'payPeriods.endDate')
      .whereRef('rpas.endDate', '>=', 'payPeriods.beginDate'),
  );
}

export function listRpas(
  { db, actor }: Context,
  filter: { readonly employeeId?: string; readonly qual?: string } = {},
): Promise<Rpa[]> {
  requireRole(actor, VIEWERS);
  let query = db.selectFrom('rpas').selectAll();
  if (filter.employeeId) query = query.where('employeeId', '=', filter.employeeId);
  if (filter.qual) query = query.where('qual', '=', filter.qual);
  return query.orderBy('employeeId').orderBy('qual').orderBy('startDate').orderBy('id').execute();
}
