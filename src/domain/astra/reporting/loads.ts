import { minus, type Points, points, sumOf } from '#values/hundredths';
import { academicYearOf, type Term, termOf } from '#values/term';
import type { Context } from '../../site/context.ts';
import { type PointTotals, termsOfYear } from '../assignments/totals.ts';
import { undesignated } from '../overload/designate.ts';
import { byQual, inForce, type TermAndScope, type Workload, workloads } from './workloads.ts';
import { sortedBy } from '#values/groups';

const NONE = points(0);

// These figures are part of the reports' titles, so a site cannot change them.
const HIGH_OVERLOAD = points(30_00);
const HIGH_ADMINISTRATIVE = points(40_00);
const HIGH_PART_TIME = points(96_00);

/** Someone's points in one term. */
export interface TermLoad extends Workload, PointTotals {
  readonly term: Term;
  readonly short: Points;
  readonly forPay: Points;
  readonly forBank: Points;
  readonly undesignated: Points;
}

async function termLoads(context: Context, asked: TermAndScope): Promise<TermLoad[]> {
  return (await workloads(context, asked)).map((each) => ({
    ...each,
    ...each.totals.term,
    term: asked.term,
    short: minus(each.load, each.totals.term.inLoad),
    forPay: sumOf(each.work, (work) => work.forPay),
    forBank: sumOf(each.work, (work) => work.forBank),
    undesignated: undesignated(each.totals.term),
  }));
}

/** By name, those who have an assignment in the term, or keep the points of a discontinued one. */
export async function instructors(context: Context, asked: TermAndScope): Promise<TermLoad[]> {
  return (await termLoads(context, asked)).filter(({ work, total }) => total > 0 || work.some(inForce));
}

export async function instructorsByQual(context: Context, asked: TermAndScope): Promise<TermLoad[]> {
  return byQual(await instructors(context, asked));
}

/** Active full-timers below their contract load, those with nothing assigned too. */
export async function shortLoads(context: Context, asked: TermAndScope): Promise<TermLoad[]> {
  const all = byQual(await termLoads(context, asked));
  return all.filter(({ employee, short }) => employee.status === 'active' && short > 0);
}

export async function undesignatedOverloads(context: Context, asked: TermAndScope): Promise<TermLoad[]> {
  return (await instructorsByQual(context, asked)).filter((each) => each.undesignated > 0);
}

export async function highPartTimeLoads(context: Context, asked: TermAndScope): Promise<TermLoad[]> {
  const all = await instructorsByQual(context, asked);
  return all.filter(({ payClass, total }) => payClass === 'P1' && total >= HIGH_PART_TIME);
}

/** Each term with overload from last year's fall up to the term before the one asked for. */
export async function priorOverloads(context: Context, asked: TermAndScope): Promise<TermLoad[]> {
  const { term } = asked;
  const terms = [...termsOfYear(termOf(academicYearOf(term) - 1, 1)), ...termsOfYear(term)];
  const rows: TermLoad[] = [];
  for (const prior of terms.filter((each) => each < term)) {
    rows.push(
      ...(await termLoads(context, { ...asked, term: prior })).filter(({ overload }) => overload > 0),
    );
  }
  return sortedBy(rows, (row) => [row.qual, row.employee.searchKey, row.employeeId]);
}

/** One kind of someone's points, over an academic year. */
interface YearLoad
  extends Workload, Readonly<Record<'fall' | 'spring' | 'summerA' | 'summerB' | 'year', Points>> {}

async function yearLoadsAbove(
  context: Context,
  asked: TermAndScope,
  kind: keyof PointTotals,
  mark: Points,
): Promise<YearLoad[]> {
  const above = (await workloads(context, asked, 'year')).filter(({ totals }) => totals.year[kind] > mark);
  return byQual(above).map((each) => {
    const { seasons, year } = each.totals;
    const [fall = NONE, spring = NONE, summerA = NONE, summerB = NONE] = seasons.map(
      (season) => season[kind],
    );
    return { ...each, fall, spring, summerA, summerB, year: year[kind] };
  });
}

export function highOverloads(context: Context, asked: TermAndScope): Promise<YearLoad[]> {
  return yearLoadsAbove(context, asked, 'overload', HIGH_OVERLOAD);
}

export function highAdministrativeLoads(context: Context, asked: TermAndScope): Promise<YearLoad[]> {
  return yearLoadsAbove(context, asked, 'administrative', HIGH_ADMINISTRATIVE);
}
