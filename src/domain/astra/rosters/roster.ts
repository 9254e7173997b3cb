import type { SelectQueryBuilder } from 'kysely';
import { findRow, type Row } from '#db/rows';
import type { Tables } from '#db/tables';
import { addDays, type Day } from '#values/day';
import type { Period } from '#values/term';
import { requireQual, requireRole, worksInQual } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { rostersOfBackPay } from '../adjustments/paying-period.ts';
import { adjustmentLines } from '../adjustments/roster-lines.ts';
import { type CalendarPeriod, loadPeriod } from '../distribution/period-states.ts';
import { employeeName } from '../records/employees.ts';
import { requireKnownQual } from '../records/quals.ts';
import { shareHasRpa } from '../records/rpas.ts';
import { VIEWERS } from '../roles.ts';
import { hoursAreNotHeld, type MaybeHeld, shareIsNotHeld, withHolds } from './holds.ts';
import {
  fingerprintOf,
  type RosterKey,
  type RosterLine,
  rostersOfShares,
  rostersOfSubstitutes,
} from './lines.ts';
import { unsignedEntries } from './pricing.ts';
import { signedLines } from './signed-lines.ts';

export const PLACES = ['preparer', 'level1', 'level2'] as const;
export type Place = (typeof PLACES)[number];

export const PLACE_NAMES: Readonly<Record<Place, string>> = {
  preparer: 'the preparer',
  level1: 'level 1',
  level2: 'level 2',
};

export interface Signature extends Pick<Row<'rosterSignatures'>, 'signerId' | 'userId' | 'day'> {
  readonly name: string;
}

export type Signatures = Readonly<Partial<Record<Place, Signature>>>;

export interface Roster extends RosterKey {
  readonly qualName: string;
  readonly dates: CalendarPeriod;
  readonly levelsNeeded: 1 | 2;
  readonly signatures: Signatures;
  readonly authorized: boolean;
  /** What is paid if the roster is authorized. From level 1's signature on, these never change. */
  readonly lines: readonly RosterLine[];
  /** What rolls forward instead: it is held back or has no RPA, or so it was when level 1 signed. */
  readonly unpaid: readonly MaybeHeld[];
  /** Signed lines whose RPA has changed since. They are paid as signed unless level 1 is revoked. */
  readonly outdated: readonly RosterLine[];
  /** Passed back with a PIN, so that a signature covers what its signer saw. */
  readonly fingerprint: string;
}

export function isAuthorized(signatures: Signatures, levelsNeeded: 1 | 2): boolean {
  return (levelsNeeded === 1 ? signatures.level1 : signatures.level2) !== undefined;
}

export async function signaturesOf({ db }: Context, rosterId: number): Promise<Signatures> {
  const rows = await db
    .selectFrom('rosterSignatures')
    .innerJoin('employees', 'employees.employeeId', 'rosterSignatures.signerId')
    .select(['place', 'signerId', 'userId', 'day', 'lastName', 'firstName'])
    .where('rosterId', '=', rosterId)
    .execute();
  return Object.fromEntries(
    rows.map(({ place, signerId, userId, day, ...names }) => [
      place,
      { signerId, userId, day, name: employeeName(names) },
    ]),
  );
}

export async function loadRoster(context: Context, { period, qual, payClass }: RosterKey): Promise<Roster> {
  requireRole(context.actor, VIEWERS);
  requireQual(context.actor, qual);
  const key = { period, qual, payClass };
  const department = await requireKnownQual(context, qual);
  const dates = await loadPeriod(context, period);
  const stored = await findRow(context.db, 'rosters', key);
  const given = stored ? await signaturesOf(context, stored.id) : {};
  const entries = await unsignedEntries(context, key, dates);
  const unsigned = await withHolds(context, key, [...entries.lines, ...entries.withoutRpa]);
  const heading = { ...key, qualName: department.name, dates };

  if (dates.releasedOn || given.level1) {
    const levelsNeeded = stored?.levelsNeeded ?? department.signatures;
    const lines = stored ? await signedLines(context, stored.id) : [];
    return {
      ...heading,
      levelsNeeded,
      signatures: given,
      authorized: isAuthorized(given, levelsNeeded),
      lines,
      outdated: dates.releasedOn ? [] : lines.filter((line) => entries.isOutdated(line)),
      unpaid: unsigned,
      fingerprint: stored?.fingerprint ?? '',
    };
  }
  const work = unsigned.slice(0, entries.lines.length).filter(({ hold }) => !hold);
  const adjusting = await adjustmentLines(context, key, work);
  const lines = [...work, ...adjusting.filter(({ hold }) => !hold)];
  const fingerprint = fingerprintOf(lines);
  return {
    ...heading,
    levelsNeeded: department.signatures,
    // The preparer's signature does not count if hours, points or a rate have changed since it was given.
    signatures: stored?.fingerprint === fingerprint ? given : {},
    authorized: false,
    lines,
    outdated: [],
    unpaid: [...unsigned, ...adjusting].filter((line) => !lines.includes(line)),
    fingerprint,
  };
}

/** Hours and signatures are taken only between the final deadline and the due date. Says why not, at other times. */
export function whyNotFrozen(dates: CalendarPeriod, today: Day): string | undefined {
  const { period, releasedOn, finalDeadline, rosterDue } = dates;
  if (releasedOn) return `Period ${period} was released on ${releasedOn} and takes no change`;
  if (dates.open)
    return `Period ${period} is still open. Come back from ${addDays(finalDeadline, 1)} to ${rosterDue}`;
  return today > rosterDue ? `This roster was due on ${rosterDue} and takes no more changes` : undefined;
}

/** Where the roster stands, in a few words. */
export function rosterStatus({ dates, authorized, signatures, lines, outdated }: Roster, today: Day): string {
  if (dates.releasedOn)
    return authorized ? (dates.state === 'paid' ? 'Paid' : 'Released') : 'Not paid in this period';
  if (authorized) return outdated.length > 0 ? 'Authorized at old rate' : 'Authorized';
  if (lines.length === 0) return 'Nobody to pay';
  if (today > dates.rosterDue) return 'Past due and unsigned';
  if (dates.open) return `Open through ${dates.finalDeadline}`;
  if (signatures.level1) return 'Awaits level 2';
  return signatures.preparer ? 'Awaits level 1' : 'Awaits the preparer';
}

// Menus run the next three functions after every change, so each is a single query and works out no pay.

/** Rosters that have their last needed signature. */
export function authorizedRosters(
  { db }: Context,
  periods: readonly Period[],
): SelectQueryBuilder<Tables, 'rosters' | 'rosterSignatures', object> {
  return db
    .selectFrom('rosters')
    .innerJoin('rosterSignatures', 'rosterSignatures.rosterId', 'rosters.id')
    .where('period', 'in', periods)
    .where((where) =>
      where.or([where('place', '=', 'level2'), where.and({ place: 'level1', levelsNeeded: 1 })]),
    );
}

/** The period's rosters in the user's quals that would pay someone and are not authorized. */
export async function rostersToSign(context: Context, period: Period): Promise<RosterKey[]> {
  const { db, actor } = context;
  const columns = ['period', 'qual', 'payClass'] as const;
  // Filtering in SQL by a secretary's few quals saves reading the whole college's. A range such as B1* is filtered
  // afterwards.
  const isNamed = actor.quals.length > 0 && !actor.quals.some((range) => range.endsWith('*'));
  const authorized = authorizedRosters(context, [period])
    .select(columns)
    .$if(isNamed, (all) => all.where('qual', 'in', actor.quals));
  const withShares = rostersOfShares(context)
    .where('period', '=', period)
    .$if(isNamed, (all) => all.where('rosterQual', 'in', actor.quals));
  const keys = await db
    .selectFrom(withShares.except(authorized).as('unsigned'))
    .select(columns)
    .where(({ exists, selectFrom }) =>
      exists(
        selectFrom('shares')
          .innerJoin('portions', 'portions.id', 'shares.portionId')
          .innerJoin('assignments', 'assignments.id', 'portions.assignmentId')
          .innerJoin('payPeriods', 'payPeriods.period', 'shares.period')
          .select('portionId')
          .where('shares.period', '=', period)
          .whereRef('rosterQual', '=', 'unsigned.qual')
          .whereRef('rosterClass', '=', 'unsigned.payClass')
          .where(shareHasRpa)
          .where(shareIsNotHeld),
      ),
    )
    .union(rostersOfSubstitutes(context, period).where(hoursAreNotHeld))
    .union(rostersOfBackPay(context, period))
    .union(
      db
        .selectFrom('rosters')
        .select(columns)
        .where('period', '=', period)
        .$if(isNamed, (all) => all.where('qual', 'in', actor.quals)),
    )
    .except(authorized)
    .orderBy('qual')
    .orderBy('payClass')
    .execute();
  return keys.filter(({ qual }) => worksInQual(actor, qual));
}

export async function hasPointsOrHours({ db }: Context, period: Period): Promise<boolean> {
  const shares = db
    .selectFrom('shares')
    .select('period')
    .where('period', '=', period)
    .where('paidBefore', '=', 0);
  const hours = db.selectFrom('rosterHours').select('period').where('period', '=', period);
  return (await shares.unionAll(hours).limit(1).executeTakeFirst()) !== undefined;
}
