import type { Day } from '#values/day';
import type { Period, Term } from '#values/term';
import type { Context } from '../../site/context.ts';
import {
  distributionOf,
  type DistributionRow,
  type PortionKind,
  type ShownShare,
} from '../distribution/views.ts';
import { type InstructorTerm, instructorTerm } from './instructor.ts';

export interface PeriodPoints extends ShownShare {
  readonly work: DistributionRow;
  readonly kind: PortionKind;
  readonly period: Period;
  readonly checkDate: Day;
  /** Whether it begins its assignment's lines. */
  readonly first: boolean;
}

/** Every share of the term's courses, or else of its other work, assignment by assignment. */
export async function periodPoints(
  context: Context,
  employeeId: string,
  term: Term,
  courses: boolean,
): Promise<InstructorTerm & { readonly shares: readonly PeriodPoints[] }> {
  const instructor = await instructorTerm(context, employeeId, term);
  const shares: PeriodPoints[] = [];
  for (const kind of ['pay', 'overload', 'bank'] as const) {
    const { rows, periods } = await distributionOf(context, employeeId, term, kind);
    for (const work of rows.filter((row) => (row.campus !== null) === courses)) {
      const own = periods.flatMap(({ period, checkDate }) => {
        const share = work.shares.get(period);
        return share ? [{ ...share, work, kind, period, checkDate }] : [];
      });
      shares.push(...own.map((share, index) => ({ ...share, first: index === 0 })));
    }
  }
  return { ...instructor, shares };
}
