import { createHash } from 'node:crypto';
import type { NotNull, SelectQueryBuilder } from 'kysely';
import type { Row } from '#db/rows';
import type { Tables } from '#db/tables';
import { groupBy } from '#values/groups';
import { atRate, type Cents, cents, hours, least, minus, points } from '#values/hundredths';
import { sumsOf } from '#values/sums';
import type { Period, Term } from '#values/term';
import type { Context } from '../../site/context.ts';
import { rostersOfBackPay } from '../adjustments/paying-period.ts';
import { figuresOfParts, HOURS_A_POINT, type LinePart } from './line-parts.ts';

/**
 * One employee and GL code on a roster. A pay-out from the bank has a line of its own for each banked rate, and so has
 * each adjustment.
 */
export interface RosterLine extends Readonly<Omit<Row<'rosterLines'>, 'id' | 'rosterId'>> {
  /** A signed line has none if it is all at one rate, and of its period's term. */
  readonly parts?: readonly LinePart[] | undefined;
  /** A recovery is credited to the qual and pay class that overpaid, whichever roster takes it. */
  readonly adjustment?: Pick<Row<'adjustments'>, 'id' | 'qual' | 'payClass' | 'term' | 'cause'>;
}

export interface LineKey extends Pick<RosterLine, 'employeeId' | 'glCode' | 'adjustment'> {
  /** Absent and substitute hours have no banked rate, so they always go on the line for work. */
  readonly bankRate?: Cents;
}

export const lineId = ({ employeeId, glCode, bankRate, adjustment }: LineKey): string =>
  `${employeeId} ${glCode} ${bankRate ?? 0}${adjustment ? ` ${adjustment.id}` : ''}`;

export const isOnLine = (entry: LineKey, line: LineKey): boolean => lineId(entry) === lineId(line);

export const isPayOut = ({ bankRate }: Pick<RosterLine, 'bankRate'>): boolean => bankRate > 0;

export type Worked = Omit<RosterLine, 'hours' | 'carriedHours' | 'gross'>;

/** Rounds once, on the line's whole hours. */
export function priceLine(worked: Worked): RosterLine {
  const scheduled = hours(worked.points * HOURS_A_POINT);
  const absentHours = least(worked.absentHours, scheduled);
  const paidHours = scheduled - absentHours + worked.substituteHours;
  return {
    ...worked,
    hours: scheduled,
    absentHours,
    carriedHours: minus(worked.absentHours, absentHours),
    gross: atRate(paidHours, worked.hourlyRate),
  };
}

/** Back pay or a recovery has hours and no points, since its points were counted when they were first paid. */
export function adjustmentLine(
  { id, employeeId, glCode, qual, payClass, term, cause }: Row<'adjustments'>,
  { name, hours: paid, hourlyRate, gross }: Pick<RosterLine, 'name' | 'hours' | 'hourlyRate' | 'gross'>,
): RosterLine {
  const none = {
    points: points(0),
    absentHours: hours(0),
    carriedHours: hours(0),
    substituteHours: hours(0),
    bankRate: cents(0),
  };
  return {
    ...none,
    employeeId,
    name,
    glCode,
    hours: paid,
    hourlyRate,
    gross,
    adjustment: { id, qual, payClass, term, cause },
  };
}

/** The line as files and printed rosters have it: once for each of its rates. */
export function atEachRate<Line extends RosterLine>(line: Line): Line[] {
  const rates = [...groupBy(line.parts ?? [], (part) => part.hourlyRate)];
  if (rates.length < 2) return [line];
  return rates.map(([hourlyRate, parts], index) => {
    const carriedHours = index === 0 ? line.carriedHours : hours(0);
    return { ...line, ...figuresOfParts(parts), hourlyRate, parts, carriedHours };
  });
}

/** The columns of a roster line that add up to a total. */
export const ROSTER_FIGURES = ['points', 'hours', 'absentHours', 'substituteHours', 'gross'] as const;

type RosterTotals = Pick<RosterLine, (typeof ROSTER_FIGURES)[number]> & { readonly employees: number };

export function totalsOf(lines: readonly RosterLine[]): RosterTotals {
  return {
    employees: new Set(lines.map((line) => line.employeeId)).size,
    ...sumsOf(lines, ...ROSTER_FIGURES),
  };
}

/** Changes with any figure that a signer answers for, and not with the spelling of a name. */
export function fingerprintOf(lines: readonly RosterLine[]): string {
  const figures = lines
    .flatMap(atEachRate)
    .map((line) =>
      [
        line.employeeId,
        line.glCode,
        line.points,
        line.absentHours,
        line.carriedHours,
        line.substituteHours,
        line.hourlyRate,
        ...(line.adjustment ? [line.adjustment.id, line.hours] : []),
      ].join(),
    );
  return createHash('sha256').update(figures.sort().join('\n')).digest('base64url');
}

export type RosterKey = Readonly<Pick<Row<'rosters'>, 'period' | 'qual' | 'payClass'>>;

interface RosterShare
  extends
    Pick<RosterLine, 'employeeId' | 'glCode' | 'bankRate'>,
    Pick<Row<'shares'>, 'portionId' | 'points' | 'rosterLineId'> {
  readonly term: Term;
  readonly reference: string | null;
  readonly taskCode: string | null;
}

export const rosterLabel = ({ period, qual, payClass }: RosterKey): string =>
  `roster ${period} ${qual} ${payClass}`;

/** Banked points are on no roster, nor are those paid before the move. */
export function sharesOnRoster(
  { db }: Context,
  { period, qual, payClass }: RosterKey,
): Promise<RosterShare[]> {
  return db
    .selectFrom('shares')
    .innerJoin('portions', 'portions.id', 'shares.portionId')
    .innerJoin('assignments', 'assignments.id', 'portions.assignmentId')
    .leftJoin('classes', 'classes.id', 'assignments.classId')
    .select(['portionId', 'shares.points', 'rosterLineId', 'employeeId', 'glCode', 'bankRate'])
    .select(['assignments.term', 'reference', 'taskCode'])
    .where((where) => where.and({ period, rosterQual: qual, rosterClass: payClass }))
    .orderBy('portionId')
    .execute();
}

/** The rosters that shares are on. */
export function rostersOfShares({ db }: Context): SelectQueryBuilder<Tables, 'shares', RosterKey> {
  return db
    .selectFrom('shares')
    .select(['period', 'rosterQual as qual', 'rosterClass as payClass'])
    .distinct()
    .where('rosterQual', 'is not', null)
    .$narrowType<{ qual: NotNull; payClass: NotNull }>();
}

/** The period's rosters that have substitute hours. */
export function rostersOfSubstitutes(
  { db }: Context,
  period: Period,
): SelectQueryBuilder<Tables, 'rosterHours', RosterKey> {
  return db
    .selectFrom('rosterHours')
    .select(['period', 'qual', 'payClass'])
    .where((where) => where.and({ period, kind: 'substitute' }));
}

/** Every roster of the period that has points, hours, back pay or a record, by qual. */
export function rosterKeysOf(context: Context, period: Period): Promise<RosterKey[]> {
  return rostersOfShares(context)
    .where('period', '=', period)
    .union(rostersOfSubstitutes(context, period))
    .union(rostersOfBackPay(context, period))
    .union(
      context.db.selectFrom('rosters').select(['period', 'qual', 'payClass']).where('period', '=', period),
    )
    .orderBy('qual')
    .orderBy('payClass')
    .execute();
}
