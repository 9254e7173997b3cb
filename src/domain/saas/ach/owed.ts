// The money of an entry that came back, or was held, is owed until it is sent again, paid by check, backed out or given up.
import { deleteRows, findRow, findRows, type Row, updateRows } from '#db/rows';
import type { EntryState } from '#db/tables/saas-ach';
import { type Day, later } from '#values/day';
import { formatMoney } from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { Change, Context } from '../../site/context.ts';
import { type Posting, postJournal } from '../ledger/events.ts';
import { loadInBatches } from '../queries.ts';
import { payeeWords } from './accounts.ts';

export type AchEntry = Row<'achEntries'>;

export const OWED: readonly EntryState[] = ['returned', 'held'];

const isOwed = ({ state, amount }: AchEntry): boolean => OWED.includes(state) && amount > 0;

/** Trace numbers repeat in early files, so the audit trail and the journal name an entry by its id. */
export const entryRecord = ({ id }: AchEntry): string => `ACH entry ${id}`;

/** `32.32 to student 9000001, trace 999999990000003` */
export const describeEntry = (entry: AchEntry): string =>
  `${entry.amount > 0 ? formatMoney(entry.amount) : 'Prenote'} to ${payeeWords(entry)}${entry.trace ? `, trace ${entry.trace}` : ''}`;

function posting(entry: AchEntry, what: string): Omit<Posting, 'kind' | 'day' | 'debit' | 'credit'> {
  const { id, amount, center, studentId } = entry;
  return { reference: String(id), amount, center, studentId, memo: `${what}: ${describeEntry(entry)}` };
}

/** The run's journal has credited the bank with every entry, so one that is held is journalled as if it came back. */
export function journalOwed(change: Change, entries: readonly AchEntry[]): Promise<void> {
  return postJournal(
    change,
    entries.map((entry) => ({
      ...posting(entry, `ACH ${entry.state} ${entry.reason}`),
      kind: 'ach-return',
      day: entry.owedFrom ?? entry.effectiveDate,
      debit: 'bank',
      credit: 'returnedPay',
    })),
  );
}

/** A bank gives no money back before the day on which it took it. */
export async function markReturned(change: Change, entry: AchEntry, reason: string, day: Day): Promise<void> {
  const owedFrom = later(day, entry.effectiveDate);
  const returned = { state: 'returned', reason, owedFrom, stopsAccount: 1 } as const;
  await updateRows(change.db, 'achEntries', { id: entry.id }, returned);
  await deleteRows(change.db, 'achRequests', { entryId: entry.id });
  await journalOwed(change, [{ ...entry, ...returned }]);
  change.audit('return', entryRecord(entry), `${reason}: ${describeEntry(entry)}`);
}

type Settlement = Extract<
  EntryState,
  'sent again' | 'paid by check' | 'backed out' | 'escheated' | 'cancelled'
>;

/**
 * A check, an escheat and a cancellation have journals of their own. A backout's journal debits the bank, which the
 * return has done already.
 */
export async function settleOwed(
  change: Change,
  entry: AchEntry,
  state: Settlement,
  day: Day,
): Promise<void> {
  await updateRows(change.db, 'achEntries', { id: entry.id }, { state, settledDate: day });
  const sides = { kind: 'ach-resend', day, debit: 'returnedPay', credit: 'bank' } as const;
  if (state === 'sent again' || state === 'backed out')
    await postJournal(change, [{ ...posting(entry, `ACH ${state}`), ...sides }]);
  change.audit('change', entryRecord(entry), `${entry.state} -> ${state}`);
}

/** For the manual checks of a batch that is being printed. */
export async function settleByChecks(change: Change, requestIds: readonly number[], day: Day): Promise<void> {
  const paid = await loadInBatches(requestIds, (checkRequestId) =>
    findRows(change.db, 'achEntries', { checkRequestId }, 'id'),
  );
  for (const entry of paid) await settleOwed(change, entry, 'paid by check', day);
}

/** Refuses unless the entry is owed and no check is on its way for it. */
export async function requireOwed({ db }: Context, entry: AchEntry): Promise<void> {
  if (entry.amount === 0) refuse('A prenote has no money to pay');
  if (!isOwed(entry)) refuse(`Nothing is owed for this entry: it was ${entry.state}`);
  const id = entry.checkRequestId ?? 0;
  if (await findRow(db, 'checkRequests', { id, stage: ['pending', 'approved'] }))
    refuse('A check for this entry waits on SA.CP.MC');
}

export async function requireNoRequest({ db }: Context, { id }: AchEntry): Promise<void> {
  if (await findRow(db, 'achRequests', { entryId: id }))
    refuse('A request about this entry waits on SA.RC.AC. It must be answered first');
}

/** The entry of a deposit that is to be backed out. Refuses unless the money is back with the payer. */
export async function depositToCancel(
  context: Context,
  { id, studentId }: { id: number; studentId: string },
): Promise<AchEntry> {
  const entry = (await findRows(context.db, 'achEntries', { studentId, paymentId: id }, 'id')).at(-1);
  if (!entry || !isOwed(entry)) refuse('Pay by direct deposit can be backed out only while it is returned');
  await requireOwed(context, entry);
  await requireNoRequest(context, entry);
  return entry;
}
