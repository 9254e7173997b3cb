// Entries leave in one kind of file, whether a run pays them or they are sent again.
import { findRows, insertRow, updateRows } from '#db/rows';
import { inBatches, insertRows } from '#db/statements';
import type { BankAccount } from '#db/tables/saas-ach';
import { achFile, type Credit, FILE_MODIFIERS } from '#formats/nacha';
import { bankingDayAfter } from '#values/banking-day';
import { type Day, formatDay } from '#values/day';
import { cents } from '#values/hundredths';
import { hasLatinName, isLatin, spelled, withLatinName } from '#values/latin';
import { refuse } from '#values/refusal';
import type { Change } from '../../site/context.ts';
import { nextName, sendFile } from '../../site/outbox.ts';
import { requireSetting } from '../../site/setting.ts';
import { loadInBatches } from '../queries.ts';
import type { Run } from '../runs/runs.ts';
import * as settings from '../settings.ts';
import { accountOf, accountText, asCenterPayee, loadStops, payeeId } from './accounts.ts';
import { takeTraceNumbers } from './lost-files.ts';
import { type AchEntry, journalOwed } from './owed.ts';

export type Draft = BankAccount &
  Pick<AchEntry, 'runId' | 'center' | 'studentId' | 'paymentId' | 'amount' | 'replacesId'>;

/** Live entries may start on this banking day after a prenote settles. */
const PRENOTE_DAYS = 3;
/** A day has a limited number of file IDs. This many are reserved for payrolls. */
const FILES_KEPT = 6;

function rowOf(draft: Draft, effectiveDate: Day): Draft & { effectiveDate: Day } {
  const { runId, center, studentId, paymentId, amount, replacesId } = draft;
  return { runId, center, studentId, paymentId, amount, replacesId, ...accountOf(draft), effectiveDate };
}

/** By `payeeId`. A name with no Latin spelling is left out. */
async function namesOf({ db }: Change, drafts: readonly Draft[]): Promise<Map<string, string>> {
  const names = new Map<string, string>();
  for (const { center, name, latinName } of await findRows(db, 'centers', {}))
    if (isLatin(spelled(name, latinName))) names.set(center, spelled(name, latinName));
  const students = db
    .selectFrom('corpsStudents')
    .select(['studentId', 'lastName', 'firstName', 'latinLastName', 'latinFirstName']);
  const ids = drafts.flatMap(({ studentId }) => studentId ?? []);
  const found = await loadInBatches(ids, (batch) => students.where('studentId', 'in', batch).execute());
  for (const each of found.map(withLatinName))
    if (hasLatinName(each)) names.set(each.studentId, `${each.lastName} ${each.firstName}`);
  return names;
}

/** Sends one file, of a run or else of entries that are sent again, and gives its id and name. */
export async function sendEntries(
  change: Change,
  drafts: readonly Draft[],
  effective: Day,
  run?: Run,
): Promise<{ id: number; name: string }> {
  const { db, now } = change;
  const modifiers = run ? FILE_MODIFIERS : FILE_MODIFIERS.slice(0, -FILES_KEPT);
  const modifierOf = (number: number): string =>
    modifiers[number - 1] ??
    refuse(`The bank takes ${FILE_MODIFIERS.length} files a day. ${run ? 'Finalize' : 'Approve'} tomorrow`);
  // The day's first file is `ALTH1ACH.011626` with file ID A, and its second `ALTH1ACH.011626B`.
  const stem = `ALTH1ACH.${formatDay(now.day, 'MMDDYY')}`;
  const { name, number } = await nextName(change, stem, (nth) => (nth > 1 ? modifierOf(nth) : ''));
  const names = await namesOf(change, drafts);
  const creditOf = (draft: Draft): Credit => ({
    ...draft,
    id: payeeId(draft),
    name: names.get(payeeId(draft)) ?? `${draft.studentId ? 'Student' : 'Center'} ${payeeId(draft)}`,
    isSavings: draft.accountType === 'SAVINGS',
  });
  const centers = drafts.filter(({ studentId }) => studentId === null);
  const students = drafts.filter(({ studentId }) => studentId !== null);
  const [CCD, PPD] = [centers.map(creditOf), students.map(creditOf)];
  const { afterSequence, resumesAfter, repeats } = await takeTraceNumbers(db, run, [...CCD, ...PPD]);
  const { content, traces, lastSequence } = achFile({
    routingNumber: requireSetting(change, settings.bankRoutingNumber),
    bankName: requireSetting(change, settings.bankName),
    companyName: requireSetting(change, settings.employerName),
    companyId: change.setting(settings.bankCompanyId) ?? `1${requireSetting(change, settings.employerEin)}`,
    origin: change.setting(settings.bankImmediateOrigin),
    created: now.day,
    time: now.time.slice(0, 5).replace(':', ''),
    modifier: modifierOf(number),
    reference: String(run?.id ?? 'RESEND'),
    description: 'PAYROLL',
    effective,
    afterSequence,
    batches: { CCD, PPD },
    offsetAccount: change.setting(settings.balancedEft)
      ? requireSetting(change, settings.bankAccountNumber)
      : null,
  });
  const id = await sendFile(change, { name, kind: 'eft', content, repeats });
  await insertRow(db, 'achFiles', { id, lastSequence: Math.max(lastSequence, resumesAfter ?? 0) });
  const entries = [...centers, ...students].map((draft, index) => ({
    ...rowOf(draft, effective),
    fileId: id,
    trace: traces[index] ?? null,
    state: 'sent' as const,
  }));
  await insertRows(db, 'achEntries', entries);
  await noteTested(change, students, effective);
  return { id, name };
}

/** An account that has changed since the run was figured is not the one that the entry tested. */
async function noteTested({ db, now }: Change, drafts: readonly Draft[], effective: Day): Promise<void> {
  const afterPrenote = bankingDayAfter(effective, PRENOTE_DAYS);
  for (const batch of inBatches(drafts)) {
    const untested = await findRows(db, 'depositAccounts', {
      studentId: batch.map(payeeId),
      usableFrom: null,
    });
    const accounts = new Map(untested.map((row) => [row.studentId, accountText(row)]));
    const tested = batch.filter((draft) => accounts.get(payeeId(draft)) === accountText(draft));
    for (const isPrenote of [true, false]) {
      const studentId = tested.filter(({ amount }) => (amount === 0) === isPrenote).map(payeeId);
      const usableFrom = isPrenote ? afterPrenote : now.day;
      if (studentId.length > 0) await updateRows(db, 'depositAccounts', { studentId }, { usableFrom });
    }
  }
}

async function draftsOfRun({ db }: Change, { id }: Run): Promise<{ centers: Draft[]; students: Draft[] }> {
  const transfers = await db
    .selectFrom('transfers')
    .select(['runId', 'center', 'routingNumber', 'accountNumber', 'sent as amount'])
    .where('runId', '=', id)
    .where('sent', '>', cents(0))
    .orderBy('center')
    .execute();
  const deposits = await db
    .selectFrom('deposits')
    .leftJoin('payments', (join) =>
      join
        .onRef('payments.runId', '=', 'deposits.runId')
        .onRef('payments.studentId', '=', 'deposits.studentId')
        .on('method', '=', 'deposit'),
    )
    .selectAll('deposits')
    .select('payments.id as paymentId')
    .where('deposits.runId', '=', id)
    .orderBy('deposits.studentId')
    .execute();
  return {
    centers: transfers.map((each) => ({ ...asCenterPayee(each), paymentId: null, replacesId: null })),
    students: deposits.map((each) => ({ ...each, replacesId: null })),
  };
}

/**
 * Sends a run's transfers, deposits and prenotes to the accounts that it was verified with. Money for an account that
 * is stopped is held instead, and owed. Gives the file's id, or null when nothing is sent.
 */
export async function sendRun(change: Change, run: Run): Promise<number | null> {
  const { db } = change;
  const { centers, students } = await draftsOfRun(change, run);
  const drafts: (Draft & { reason: string | undefined })[] = [];
  for (const batch of [centers, ...inBatches(students)]) {
    const stops = await loadStops(db, batch === centers ? null : batch.map(payeeId));
    drafts.push(...batch.map((draft) => ({ ...draft, reason: stops(draft) })));
  }
  const held = drafts
    .filter(({ reason, amount }) => reason && amount > 0)
    .map((draft) => ({
      ...rowOf(draft, run.effectiveDate),
      state: 'held' as const,
      reason: draft.reason ?? null,
      owedFrom: run.effectiveDate,
    }));
  if (held.length > 0) {
    await insertRows(db, 'achEntries', held);
    await journalOwed(change, await findRows(db, 'achEntries', { runId: run.id, state: 'held' }, 'id'));
  }
  const free = drafts.filter(({ reason }) => !reason);
  return free.length > 0 ? (await sendEntries(change, free, run.effectiveDate, run)).id : null;
}
