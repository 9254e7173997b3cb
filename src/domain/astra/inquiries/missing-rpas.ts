import type { SelectQueryBuilder } from 'kysely';
import type { Tables } from '#db/tables';
import { groupBy } from '#values/groups';
import { type Points, sumOf } from '#values/hundredths';
import type { Period } from '#values/term';
import type { Context } from '../../site/context.ts';
import { PAY_OUT } from '../distribution/views.ts';
import { employeeName } from '../records/employees.ts';
import type { Qual, RosterClass } from '../records/types.ts';
import { shareHasRpa } from '../records/rpas.ts';
import { openQual, type QualTerm } from './qual-term.ts';

export interface WithoutRpa {
  readonly employeeId: string;
  readonly name: string;
  readonly qual: string;
  readonly payClass: RosterClass;
  readonly glCode: string;
  /** A class's reference or a task's code. */
  readonly reference: string;
  /** In the periods that no RPA covers. */
  readonly points: Points;
  readonly firstPeriod: Period;
}

/** The shares still to be paid or banked in a period for which their job has no RPA, also those of earlier terms. */
function sharesWithoutRpa(
  { db }: Context,
  { qual, term }: QualTerm,
): SelectQueryBuilder<Tables, 'assignments' | 'portions' | 'shares' | 'payPeriods', object> {
  return (
    db
      .selectFrom('assignments')
      // Cross joins fix the order: one qual's assignments are far fewer than one period's shares.
      .crossJoin('portions')
      .crossJoin('shares')
      .innerJoin('payPeriods', 'payPeriods.period', 'shares.period')
      .whereRef('portions.assignmentId', '=', 'assignments.id')
      .whereRef('shares.portionId', '=', 'portions.id')
      .where('assignments.qual', '=', qual)
      .where('assignments.term', '<=', term)
      .where('released', '=', 0)
      .where('rosterLineId', 'is', null)
      .where((where) => where.not(shareHasRpa(where)))
  );
}

/** The qual's assignments whose points wait for an RPA, by name. */
export async function missingRpas(
  context: Context,
  keys: QualTerm,
): Promise<{ qual: Qual; rows: WithoutRpa[] }> {
  const qual = await openQual(context, keys);
  const shares = await sharesWithoutRpa(context, keys)
    .innerJoin('employees', 'employees.employeeId', 'assignments.employeeId')
    .leftJoin('classes', 'classes.id', 'assignments.classId')
    .select(['assignmentId', 'employees.employeeId', 'lastName', 'firstName', 'reference', 'taskCode'])
    .select(['portions.payClass', 'portions.glCode', 'shares.period', 'shares.points'])
    .orderBy('employees.searchKey')
    .orderBy('employees.employeeId')
    .orderBy('shares.period')
    .orderBy('assignmentId')
    .execute();
  const rows = [...groupBy(shares, (share) => share.assignmentId).values()].map((own) => {
    const [first] = own;
    return {
      employeeId: first.employeeId,
      name: employeeName(first),
      qual: keys.qual,
      payClass: first.payClass,
      glCode: first.glCode,
      reference: first.reference ?? first.taskCode ?? PAY_OUT,
      points: sumOf(own, (share) => share.points),
      firstPeriod: first.period,
    };
  });
  return { qual, rows };
}
