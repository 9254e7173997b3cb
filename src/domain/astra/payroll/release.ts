import type { Period } from '#values/term';
import { requireRole } from '../../access/actor.ts';
import type { Change } from '../../site/context.ts';
import { loadCalendar } from '../distribution/period-states.ts';
import { PAYROLL_RUNNERS } from '../roles.ts';
import { type RosterKey, rosterKeysOf, rosterLabel } from '../rosters/entries.ts';
import { isAuthorized, signaturesOf, signedLines } from '../rosters/roster.ts';
import { recordCosts } from './costs.ts';
import { type PaidRoster, type PayrollFile, sendPayrollFile } from './payroll-file.ts';

export interface Release {
  readonly period: Period;
  readonly authorized: number;
  readonly unsigned: readonly RosterKey[];
  /** None when nobody is paid. */
  readonly file: PayrollFile | undefined;
}

async function markReleased(change: Change, roster: PaidRoster, rosterId: number): Promise<void> {
  const { db } = change;
  const { period, qual, payClass } = roster;
  await db.updateTable('rosters').set({ outcome: 'released' }).where('id', '=', rosterId).execute();
  await db
    .updateTable('shares')
    .set({ released: 1 })
    .where('rosterLineId', 'in', db.selectFrom('rosterLines').select('id').where('rosterId', '=', rosterId))
    .execute();
  // Left on no line, these roll forward like everything else that the period did not settle.
  for (const { employeeId, glCode, carriedHours: hours } of roster.lines.filter(
    (line) => line.carriedHours > 0,
  )) {
    await db
      .insertInto('rosterHours')
      .values({ period, qual, payClass, employeeId, glCode, kind: 'absent', hours })
      .execute();
  }
  change.audit('release', rosterLabel(roster));
}

/** Keeps the signatures that it did get. Removing its lines frees their shares and hours to roll forward. */
async function markUnsigned(change: Change, key: RosterKey): Promise<void> {
  const { db } = change;
  const { id } = await db
    .insertInto('rosters')
    .values({
      ...key,
      levelsNeeded: db.selectFrom('quals').select('signatures').where('qual', '=', key.qual),
      fingerprint: '',
      outcome: 'unsigned',
    })
    .onConflict((conflict) =>
      conflict.columns(['period', 'qual', 'payClass']).doUpdateSet({ outcome: 'unsigned' }),
    )
    .returning('id')
    .executeTakeFirstOrThrow();
  await db.deleteFrom('rosterLines').where('rosterId', '=', id).execute();
  change.audit('pass over', rosterLabel(key), 'not authorized by its due date');
}

/**
 * Releases the earliest period that is past due, if there is one. It is chosen under the write lock
 * and released in the same transaction, so no period is released twice however many runs overlap.
 */
export async function releaseNextPeriod(change: Change): Promise<Release | undefined> {
  const { db, now } = change;
  requireRole(change.actor, PAYROLL_RUNNERS);
  const dates = (await loadCalendar(change)).find((each) => !each.releasedOn && now.day > each.rosterDue);
  if (!dates) return undefined;
  const { period } = dates;
  await db.insertInto('periodReleases').values({ period, releasedOn: now.day }).execute();

  const paid: PaidRoster[] = [];
  const unsigned: RosterKey[] = [];
  for (const key of await rosterKeysOf(change, period)) {
    const stored = await db
      .selectFrom('rosters')
      .selectAll()
      .where((where) => where.and(key))
      .executeTakeFirst();
    if (stored && isAuthorized(await signaturesOf(change, stored.id), stored.levelsNeeded)) {
      const roster = { ...key, lines: await signedLines(change, stored.id) };
      await markReleased(change, roster, stored.id);
      paid.push(roster);
    } else {
      await markUnsigned(change, key);
      unsigned.push(key);
    }
  }
  await recordCosts(change, period);
  change.audit('release', `pay period ${period}`, `${paid.length} authorized, ${unsigned.length} not`);
  const file = paid.length > 0 ? await sendPayrollFile(change, dates, paid) : undefined;
  return { period, authorized: paid.length, unsigned, file };
}

/** Records the released periods whose check date has come. */
export async function markPeriodsPaid(change: Change): Promise<Period[]> {
  requireRole(change.actor, PAYROLL_RUNNERS);
  const due = (await loadCalendar(change)).filter((each) => each.state === 'paid' && !each.paidOn);
  for (const { period, checkDate } of due) {
    await change.db
      .updateTable('periodReleases')
      .set({ paidOn: checkDate })
      .where('period', '=', period)
      .execute();
    change.audit('mark paid', `pay period ${period}`);
  }
  return due.map((each) => each.period);
}
