import { groupBy } from '#values/groups';
import { formatHundredths as show, plus, type Points, points, sumOf } from '#values/hundredths';
import type { Findings } from '../../audit/books-check.ts';
import type { Context } from '../../site/context.ts';
import { type BankEntry, CODES, entriesOf, figuresOf, holdingsOf } from './ledger.ts';

type Fault = (message: string) => void;

/** What the ledger has banked from overload is what the released bank shares hold, period by period. */
async function matchShares(
  { db }: Context,
  employeeId: string,
  entries: readonly BankEntry[],
  fault: Fault,
): Promise<void> {
  const shares = await db
    .selectFrom('assignments')
    .innerJoin('portions', 'portions.assignmentId', 'assignments.id')
    .innerJoin('shares', 'shares.portionId', 'portions.id')
    .select(['period', 'shares.points'])
    .where((where) => where.and({ employeeId, kind: 'bank', released: 1 }))
    .execute();
  const due = groupBy(shares, (share): string => share.period);
  const posted = groupBy(
    entries.filter((entry) => entry.code === CODES.banked),
    (entry): string => entry.period ?? 'no period',
  );
  for (const period of new Set([...due.keys(), ...posted.keys()])) {
    const banked = sumOf(posted.get(period) ?? [], (entry) => entry.banked);
    const shared = sumOf(due.get(period) ?? [], (share) => share.points);
    if (banked !== shared)
      fault(`has ${show(banked)} banked in ${period}, but its shares hold ${show(shared)}`);
  }
}

/** A leave or pay-out holds as many points as its assignment has, and none once that is deleted. */
async function matchDraws(
  { db }: Context,
  employeeId: string,
  entries: readonly BankEntry[],
  fault: Fault,
): Promise<void> {
  const draws = await db
    .selectFrom('assignments')
    .innerJoin('bankLeaves', 'bankLeaves.assignmentId', 'assignments.id')
    .select(['bankLeaves.id', 'points'])
    .where('employeeId', '=', employeeId)
    .execute();
  const assigned = new Map<number | null, Points>(draws.map((draw) => [draw.id, draw.points]));
  const drawn = groupBy(entries, (entry) => entry.leaveId);
  for (const id of new Set([...assigned.keys(), ...drawn.keys()])) {
    const held = sumOf(drawn.get(id) ?? [], (entry) => plus(entry.used, entry.reserved));
    const wanted = assigned.get(id) ?? points(0);
    if (held !== wanted)
      fault(`has ${show(held)} used or reserved for a leave or pay-out of ${show(wanted)}`);
  }
}

/** Opening balances and adjustments follow from nothing else, so the chained audit trail is their witness. */
async function matchTrail(
  { db }: Context,
  employeeId: string,
  entries: readonly BankEntry[],
  fault: Fault,
): Promise<void> {
  const trail = await db
    .selectFrom('auditTrail')
    .select('detail')
    .where((where) => where.and({ record: `bank ${employeeId}`, action: 'post' }))
    .orderBy('id')
    .execute();
  const differing = entries.map(figuresOf).find((figures, index) => !trail[index]?.detail.includes(figures));
  if (entries.length !== trail.length)
    fault(`has ${entries.length} entries, but the audit trail has ${trail.length}`);
  else if (differing) fault(`has an entry that the audit trail does not: ${differing}`);
}

export async function recountBank(context: Context, findings: Findings): Promise<void> {
  const { db } = context;
  const accounts = await db
    .selectFrom('bankEntries')
    .select('employeeId')
    .union(
      db
        .selectFrom('portions')
        .innerJoin('assignments', 'assignments.id', 'portions.assignmentId')
        .select('employeeId')
        .where('kind', '=', 'bank'),
    )
    .union(
      db
        .selectFrom('bankLeaves')
        .innerJoin('assignments', 'assignments.id', 'bankLeaves.assignmentId')
        .select('employeeId'),
    )
    .execute();
  for (const { employeeId } of accounts) {
    const fault: Fault = (message) => findings.fault(`The bank of ${employeeId} ${message}`);
    const entries = await entriesOf(context, employeeId);
    await matchShares(context, employeeId, entries, fault);
    await matchDraws(context, employeeId, entries, fault);
    await matchTrail(context, employeeId, entries, fault);
    for (const { term, balance } of holdingsOf(entries))
      if (term !== null && balance < 0) fault(`has ${show(balance)} points of term ${term}`);
  }
}
