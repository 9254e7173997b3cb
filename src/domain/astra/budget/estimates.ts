// What work will cost where nobody's RPA says so yet.
import { dayOf } from '#values/day';
import { groupBy } from '#values/groups';
import {
  atRate,
  type Cents,
  cents,
  divideHalfUp,
  minus,
  points,
  type Points,
  sumOf,
} from '#values/hundredths';
import { type Term, termOf } from '#values/term';
import type { Context } from '../../site/context.ts';
import { crossListingsOf } from '../assignments/cross-lists.ts';
import { termsOfYear } from '../assignments/totals.ts';
import type { Job } from '../distribution/earning.ts';
import { PART_TIME_PAY, type Rpa } from '../records/types.ts';
import { HOURS_A_POINT } from '../rosters/line-parts.ts';

export interface QualsInYear {
  readonly year: number;
  readonly quals: readonly string[];
}

export const termsIn = (year: number): Term[] => termsOfYear(termOf(year, 1));

/**
 * The hourly rate to assume for a job that has no RPA. Zero only if the whole site has had no such RPA for two years.
 */
export type UsualRate = (job: Omit<Job, 'employeeId'>) => Cents;

interface RateTotal extends Pick<Rpa, 'qual' | 'payClass' | 'glCode'> {
  readonly total: Cents;
  readonly count: number;
}

/** September to June, since the RPAs of two years meet in the summer, and a coming year has no calendar yet. */
function rateTotals({ db }: Context, year: number): Promise<RateTotal[]> {
  return db
    .selectFrom('quals')
    .crossJoin('rpas')
    .select(['rpas.qual', 'payClass', 'glCode'])
    .select(({ fn }) => [fn.sum<Cents>('hourlyRate').as('total'), fn.countAll<number>().as('count')])
    .whereRef('rpas.qual', '=', 'quals.qual')
    .where('endDate', '>=', dayOf(year, 9, 1))
    .where('startDate', '<=', dayOf(year + 1, 6, 30))
    .groupBy(['rpas.qual', 'payClass', 'glCode'])
    .execute();
}

/** The average of the qual's RPAs for such work in the year, or else the year before; failing both, of every qual's. */
export async function usualRates(context: Context, year: number): Promise<UsualRate> {
  const years = [await rateTotals(context, year), await rateTotals(context, year - 1)];
  const byQual = years.map((totals) => groupBy(totals, ({ qual }) => qual));
  return ({ qual, payClass, glCode }) => {
    for (const totals of [...byQual.map((each) => each.get(qual) ?? []), ...years]) {
      const fitting = totals.filter(
        (each) => each.payClass === payClass && (each.glCode ?? glCode) === glCode,
      );
      const count = fitting.reduce((all, each) => all + each.count, 0);
      if (count > 0)
        return cents(
          divideHalfUp(
            sumOf(fitting, (each) => each.total),
            count,
          ),
        );
    }
    return cents(0);
  };
}

export interface UnstaffedClass {
  readonly qual: string;
  readonly glCode: string;
  readonly term: Term;
  readonly reference: string;
  readonly course: string;
  /** What the class can still give. */
  readonly points: Points;
  readonly hourlyRate: Cents;
  readonly gross: Cents;
}

/** Classes that are not over and have nobody to teach them to the end, as if part-timers took them. */
export async function unstaffedClasses(
  context: Context,
  { year, quals }: QualsInYear,
  usualRate: UsualRate,
): Promise<UnstaffedClass[]> {
  const { db, now } = context;
  const classes = await db
    .selectFrom('classes')
    .select(['id', 'qual', 'term', 'reference', 'course', 'points', 'crossList'])
    .select(({ selectFrom }) =>
      selectFrom('assignments')
        .select(({ fn }) => fn.sum<Points | null>('assignments.points').as('points'))
        .whereRef('classId', '=', 'classes.id')
        .as('assigned'),
    )
    .where('qual', 'in', quals)
    .where('term', 'in', termsIn(year))
    .where('status', '<>', 'cancelled')
    .where('endDate', '>=', now.day)
    .where(({ not, exists, selectFrom }) =>
      not(
        exists(
          selectFrom('assignments')
            .select('assignments.id')
            .whereRef('classId', '=', 'classes.id')
            .where('discontinuedOn', 'is', null)
            .whereRef(({ fn }) => fn.coalesce('lastDay', 'classes.endDate'), '>=', 'classes.endDate'),
        ),
      ),
    )
    .orderBy('term')
    .orderBy('campus')
    .orderBy('reference')
    .execute();
  const crossListing = await crossListingsOf(context, classes);
  return classes.flatMap(({ assigned, ...section }) => {
    const { leads, taughtElsewhere, assignedElsewhere } = crossListing(section);
    if (!leads || taughtElsewhere) return [];
    const left = minus(minus(section.points, assignedElsewhere), assigned ?? points(0));
    const hourlyRate = usualRate({ qual: section.qual, ...PART_TIME_PAY });
    const gross = atRate(left * HOURS_A_POINT, hourlyRate);
    return left > 0 ? { ...section, glCode: PART_TIME_PAY.glCode, points: left, hourlyRate, gross } : [];
  });
}
