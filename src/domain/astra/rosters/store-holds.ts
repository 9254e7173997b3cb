import { deleteRows, findRow, insertRow } from '#db/rows';
import { formatHundredths } from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { Period } from '#values/term';
import { upperText } from '#values/value-type';
import { requirePerson, requireQual, requireRole, worksInQual } from '../../access/actor.ts';
import type { Change, Context } from '../../site/context.ts';
import { employeeName } from '../records/employees.ts';
import { ROSTER_KEEPERS, VIEWERS } from '../roles.ts';
import { type Hold, isSamePayee, type Payee, payeeOf } from './holds.ts';
import { type RosterKey, rosterLabel, totalsOf } from './lines.ts';
import { loadRoster } from './roster.ts';

export const holdReasonType = upperText(50);

type HeldFrom = Payee & Pick<Hold, 'qual' | 'payClass' | 'fromPeriod'>;

/** The first period, of those that the hold covers, in which level 1 has signed for the line. */
export async function periodSignedFor({ db }: Context, hold: HeldFrom): Promise<Period | undefined> {
  const signed = await db
    .selectFrom('rosterLines')
    .innerJoin('rosters', 'rosters.id', 'rosterLines.rosterId')
    .select('period')
    .where((where) => where.and({ ...payeeOf(hold), qual: hold.qual, payClass: hold.payClass }))
    .where('period', '>=', hold.fromPeriod)
    .orderBy('period')
    .limit(1)
    .executeTakeFirst();
  return signed?.period;
}

/** Refuses unless the user can hold this line back now. Gives the line's gross. */
export async function requireHoldable(context: Context, key: RosterKey, line: Payee): Promise<string> {
  requirePerson(context.actor, ROSTER_KEEPERS);
  const { period, qual, payClass, dates, lines, signatures } = await loadRoster(context, key);
  if (dates.releasedOn) refuse(`Period ${period} was released on ${dates.releasedOn} and takes no change`);
  const signed = signatures.level1
    ? period
    : await periodSignedFor(context, { ...line, qual, payClass, fromPeriod: period });
  if (signed) refuse(`Level 1 has signed for this line in ${signed}. Cancel that on CA first`);
  const own = lines.filter((each) => isSamePayee(each, line));
  if (own.length === 0) refuse('This line is no longer on the roster');
  return formatHundredths(totalsOf(own).gross);
}

/** Keeps the line off this roster and the qual's later ones, until it is let go. */
export async function holdLine(change: Change, key: RosterKey, line: Payee, typed: string): Promise<void> {
  const { db, actor, now } = change;
  const { period, qual, payClass } = key;
  const gross = await requireHoldable(change, key, line);
  const reason = holdReasonType.parse(typed) || refuse('Enter the reason', 'reason');
  const held = { ...payeeOf(line), qual, payClass };
  // It may be held from a later period already.
  await deleteRows(db, 'rosterHolds', held);
  const why = { reason, userId: actor.userId, heldOn: now.day };
  await insertRow(db, 'rosterHolds', { ...held, ...why, fromPeriod: period });
  // The preparer signed for a roster with this line on it.
  await deleteRows(db, 'rosters', { period, qual, payClass });
  change.audit('hold', rosterLabel(key), `${line.employeeId} GL ${line.glCode}, gross ${gross}: ${reason}`);
}

/** All that the line has gathered is then on the next roster that level 1 signs. */
export async function letGo(change: Change, holdId: number): Promise<void> {
  const { db, actor } = change;
  requirePerson(actor, ROSTER_KEEPERS);
  const hold = (await findRow(db, 'rosterHolds', { id: holdId })) ?? refuse('This line is no longer held');
  const { employeeId, glCode, fromPeriod: period } = hold;
  requireQual(actor, hold.qual);
  if (actor.employeeId === employeeId) refuse('This line pays you. Someone else must let it go');
  await deleteRows(db, 'rosterHolds', { id: holdId });
  change.audit('let go', rosterLabel({ ...hold, period }), `${employeeId} GL ${glCode}: ${hold.reason}`);
}

/** The holds in the user's quals, oldest first. */
export async function listHolds({ db, actor }: Context): Promise<(Hold & { readonly name: string })[]> {
  requireRole(actor, VIEWERS);
  const holds = await db
    .selectFrom('rosterHolds')
    .crossJoin('employees')
    .selectAll('rosterHolds')
    .select(['lastName', 'firstName'])
    .whereRef('employees.employeeId', '=', 'rosterHolds.employeeId')
    .orderBy('id')
    .execute();
  return holds
    .filter(({ qual }) => worksInQual(actor, qual))
    .map((hold) => ({ ...hold, name: employeeName(hold) }));
}
