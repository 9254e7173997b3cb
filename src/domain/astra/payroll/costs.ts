import type { AliasableExpression } from 'kysely';
import { insertRows } from '#db/statements';
import type { Tables } from '#db/tables';
import type { Day } from '#values/day';
import { groupBy, sortedBy } from '#values/groups';
import { cents, hours, negated, points } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { sumsOf } from '#values/sums';
import { academicYearOf, type Period, type Term, termOf, termOfPeriod } from '#values/term';
import { requireRole } from '../../access/actor.ts';
import type { Change, Context } from '../../site/context.ts';
import { termsOfYear } from '../assignments/totals.ts';
import { currentTerm, listPayPeriods, requirePayPeriod } from '../records/calendar.ts';
import { readScope } from '../records/report-scope.ts';
import { PAYROLL } from '../roles.ts';
import { figuresOfParts } from '../rosters/line-parts.ts';
import { ROSTER_FIGURES } from '../rosters/lines.ts';
import { releasedRosters } from './payroll-file.ts';

/** Each choice that is given narrows the checks, and a term the work. With none, the checks are this academic year's. */
interface CostChoice {
  readonly period: Period | null;
  readonly term: Term | null;
  /** Check dates. */
  readonly from: Day | null;
  readonly to: Day | null;
  readonly scope: string;
}

type Charge = Omit<Tables['periodCosts'], 'period'>;

export interface Cost extends Charge {
  readonly qualName: string;
}

interface Costs {
  /** Says which periods were added up. */
  readonly span: string;
  readonly rows: readonly Cost[];
}

async function periodsChosen(context: Context, { period, term, from, to }: CostChoice): Promise<Period[]> {
  if (period) await requirePayPeriod(context, period);
  if (from && to && to < from) refuse(`The range ends before it begins on ${from}`, 'to');
  const year = (period ?? term ?? from ?? to) ? null : academicYearOf(await currentTerm(context));
  return (await listPayPeriods(context))
    .filter(
      (each) =>
        each.period === (period ?? each.period) &&
        academicYearOf(each.period) === (year ?? academicYearOf(each.period)),
    )
    .filter(({ checkDate }) => checkDate >= (from ?? checkDate) && checkDate <= (to ?? checkDate))
    .map((each) => each.period);
}

export function spanOf(periods: readonly Period[]): string {
  const [first, last] = [periods[0], periods.at(-1)];
  if (!first) return 'No pay period';
  return first === last ? `Pay period ${first}` : `Pay periods ${first} to ${last}`;
}

const ACCOUNT = ['qual', 'glCode', 'payClass'] as const;

function addedByAccount({ db }: Context, charges: AliasableExpression<Charge>): Promise<Charge[]> {
  return db
    .selectFrom(charges.as('charges'))
    .select(ACCOUNT)
    .select(({ fn }) => (['lines', ...ROSTER_FIGURES] as const).map((name) => fn.sum<number>(name).as(name)))
    .groupBy(ACCOUNT)
    .orderBy('qual')
    .orderBy('glCode')
    .orderBy('payClass')
    .$castTo<Charge>()
    .execute();
}

/** One charge for each account, in order. */
function merged(charges: readonly Charge[]): Charge[] {
  const accounts = groupBy(
    sortedBy(charges, (charge) => ACCOUNT.map((name) => charge[name])),
    (charge) => ACCOUNT.map((name) => charge[name]).join(),
  );
  return [...accounts.values()].map((own) => {
    const { qual, glCode, payClass } = own[0];
    return {
      qual,
      glCode,
      payClass,
      lines: own.reduce((total, { lines }) => total + lines, 0),
      ...sumsOf(own, ...ROSTER_FIGURES),
    };
  });
}

/** A charge, with the term of its work and the period that paid it. */
type Dated = Charge & { readonly term: Term; readonly paidIn: Period };

const NOTHING = {
  lines: 0,
  points: points(0),
  hours: hours(0),
  absentHours: hours(0),
  substituteHours: hours(0),
  gross: cents(0),
};

/** An adjustment's hours were counted when they were first paid, so it charges only its gross. */
async function chargesOfAdjustments(
  context: Context,
  periods: readonly Period[],
  employeeId: string | null,
): Promise<Dated[]> {
  const lines = releasedRosters(context, periods)
    .innerJoin('adjustmentLines', 'adjustmentLines.rosterId', 'rosters.id')
    .innerJoin('adjustments', 'adjustments.id', 'adjustmentLines.adjustmentId')
    .select(['adjustments.qual', 'glCode', 'adjustments.payClass', 'term', 'period as paidIn', 'gross']);
  const rows = await (employeeId === null ? lines : lines.where('employeeId', '=', employeeId)).execute();
  return rows.map((row) => ({ ...NOTHING, ...row, lines: 1 }));
}

/** Added up from the released lines, of everyone or of one employee. */
export async function chargesOfLines(
  context: Context,
  periods: readonly Period[],
  employeeId: string | null = null,
): Promise<Charge[]> {
  const lines = releasedRosters(context, periods)
    .innerJoin('rosterLines', 'rosterLines.rosterId', 'rosters.id')
    .select([...ACCOUNT, ...ROSTER_FIGURES])
    .select(({ lit }) => lit<number>(1).as('lines'));
  return merged([
    ...(await addedByAccount(
      context,
      employeeId === null ? lines : lines.where('employeeId', '=', employeeId),
    )),
    ...(await chargesOfAdjustments(context, periods, employeeId)),
  ]);
}

/** Added up from what each release recorded. */
export async function recordedCharges(context: Context, periods: readonly Period[]): Promise<Charge[]> {
  const recorded = context.db.selectFrom('periodCosts').selectAll().where('period', 'in', periods);
  return merged(await addedByAccount(context, recorded));
}

/** Adds the terms' work that other terms' periods paid, and takes off other terms' work that their own periods paid. */
async function acrossTerms(
  context: Context,
  terms: readonly Term[],
  periods: readonly Period[],
  employeeId: string | null,
): Promise<Charge[]> {
  const own = periods.filter((period) => terms.includes(termOfPeriod(period)));
  const all = context.db
    .selectFrom('lineParts')
    .crossJoin('rosterLines')
    .crossJoin('rosters')
    .selectAll('lineParts')
    .select(ACCOUNT)
    .whereRef('rosterLines.id', '=', 'lineParts.rosterLineId')
    .whereRef('rosters.id', '=', 'rosterLines.rosterId')
    .where('paidIn', 'in', periods)
    .where((where) =>
      where.or([
        where('term', 'in', terms).and('paidIn', 'not in', own),
        where('term', 'not in', terms).and('paidIn', 'in', own),
      ]),
    )
    .where('outcome', '=', 'released');
  const parts = await (employeeId === null ? all : all.where('employeeId', '=', employeeId)).execute();
  const work = [...groupBy(parts, (part) => `${part.rosterLineId} ${part.term}`).values()].map((line) => ({
    ...line[0],
    ...figuresOfParts(line),
    lines: 1,
  }));
  return [...work, ...(await chargesOfAdjustments(context, periods, employeeId))].flatMap((charge) => {
    const paidInTerm = own.includes(charge.paidIn);
    if (paidInTerm === terms.includes(charge.term)) return [];
    const taken = Object.fromEntries(ROSTER_FIGURES.map((name) => [name, negated(charge[name])]));
    // A line that holds work of two terms is counted in both.
    return paidInTerm ? { ...charge, ...taken, lines: 0 } : charge;
  });
}

/** What released rosters charged to these quals for an academic year's work, whenever it was paid. */
export async function chargesOfYear(
  context: Context,
  year: number,
  quals: readonly string[],
): Promise<Charge[]> {
  const periods = (await listPayPeriods(context)).map(({ period }) => period);
  const own = periods.filter((period) => academicYearOf(period) === year);
  const recorded = context.db
    .selectFrom('periodCosts')
    .selectAll()
    .where('period', 'in', own)
    .where('qual', 'in', quals);
  const moved = await acrossTerms(context, termsOfYear(termOf(year, 1)), periods, null);
  return merged([
    ...(await addedByAccount(context, recorded)),
    ...moved.filter(({ qual }) => quals.includes(qual)),
  ]);
}

/** Once, as the period is released. */
export async function recordCosts(change: Change, period: Period): Promise<void> {
  const costs = (await chargesOfLines(change, [period])).map((charge) => ({ ...charge, period }));
  await insertRows(change.db, 'periodCosts', costs);
}

/** What released rosters charged to each qual and GL code. Work counts in its own term, whenever it was paid. */
export async function costsByQualAndGl(context: Context, choice: CostChoice): Promise<Costs> {
  requireRole(context.actor, PAYROLL);
  const scope = await readScope(context, choice.scope);
  const { term } = choice;
  const chosen = await periodsChosen(context, choice);
  const periods = chosen.filter((period) => !term || termOfPeriod(period) === term);
  const paid = await (scope.employeeId
    ? chargesOfLines(context, periods, scope.employeeId)
    : recordedCharges(context, periods));
  const moved = term ? await acrossTerms(context, [term], chosen, scope.employeeId) : [];
  return {
    span: moved.length > 0 ? `Work of term ${term}, whenever it was paid` : spanOf(periods),
    rows: merged([...paid, ...moved])
      .filter((charge) => ROSTER_FIGURES.some((name) => charge[name] !== 0))
      .filter(({ qual }) => scope.covers(qual, scope.employeeId ?? undefined))
      .map((charge) => ({ ...charge, qualName: scope.qualName(charge.qual) })),
  };
}
