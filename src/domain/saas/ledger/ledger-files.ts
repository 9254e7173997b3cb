import type { RunType } from '#db/tables/saas-pay';
import { addDays, type Day, endOfMonth, formatDay, weekdayOf } from '#values/day';
import { negated } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { type Actor, requireRole } from '../../access/actor.ts';
import type { Context, Site } from '../../site/context.ts';
import { sendFile, type StoredFile, storedFiles, versionName, whyUnsent } from '../../site/outbox.ts';
import { within } from '../queries.ts';
import { ADMINS } from '../roles.ts';
import { transfersOfRun } from '../runs/results.ts';
import { finalizedRuns, lastFinalized } from '../runs/runs.ts';
import type { LedgerType } from '../types.ts';
import { chartOfRun, chartOn, numberFor } from './accounts.ts';
import { fundingJournal, journalOfRun } from './journal.ts';
import { monthlySheets } from './monthly.ts';
import { AMOUNT_COLUMN, journalSheet, type Sheet, sheet } from './sheet.ts';

const STEMS: Readonly<Record<RunType, string>> = {
  regular: 'reg',
  termination: 'term',
  allotment: 'allot',
  bonus: 'bonus',
};

export async function usualEndDate({ db, now }: Context, type: LedgerType | RunType): Promise<Day> {
  if (type === 'mas200') return now.day;
  if (type !== 'monthly') {
    const last = await lastFinalized(db, type === 'weekly' ? undefined : type);
    return last?.periodEnd ?? refuse('No payroll has been finalized yet. See SA.UT.PR', 'end');
  }
  return endOfMonth(now.day);
}

/** A payroll that has not been run gets no file, since an empty one would use up the name of the real one. */
async function weeklySheets(context: Context, end: Day, type: RunType | 'weekly'): Promise<Sheet[]> {
  const ending = await finalizedRuns(context.db).where('periodEnd', '=', end).orderBy('id').execute();
  const runs = ending.filter((run) => type === 'weekly' || run.type === type);
  const payroll = type === 'weekly' ? 'payroll' : `${type} payroll`;
  if (runs.length === 0) refuse(`No finalized ${payroll} has a period that ends on ${end}`, 'end');
  const sheets: Sheet[] = [];
  for (const run of runs) {
    const own = [journalSheet(STEMS[run.type], await journalOfRun(context, run))];
    if (run.type === 'regular') {
      const transfers = await transfersOfRun(context, run);
      own.push(journalSheet('reimb_', fundingJournal(await chartOfRun(context, run), transfers)));
    }
    sheets.push(...own.map((each) => ({ ...each, runId: run.id })));
  }
  return sheets;
}

/** The cash that centers advanced from the Saturday before `end` through it. */
async function advanceSheets(context: Context, end: Day): Promise<Sheet[]> {
  const chart = await chartOn(context, end);
  const advances = await context.db
    .selectFrom('payItems')
    .select(['code', 'studentId', 'center', 'amount'])
    .where(within('date', { from: addDays(end, -weekdayOf(end) - 1), to: end }))
    .where('center', 'is not', null)
    .where('source', '<>', 'uncollected')
    .orderBy('date')
    .orderBy('id')
    .execute();
  const rows = advances
    .filter((advance) => advance.amount !== 0)
    .flatMap((advance) => [
      { ...advance, account: numberFor(chart, 'advanceToCenters') },
      { ...advance, account: numberFor(chart, 'dueToCenters'), amount: negated(advance.amount) },
    ]);
  return [
    sheet('mas200_', rows, {
      ...AMOUNT_COLUMN,
      description: (row) => `${row.code}-${row.studentId}-${row.center ?? ''}`,
      account: (row) => row.account,
    }),
  ];
}

function sheetsOf(context: Context, type: LedgerType | RunType, end: Day): Promise<Sheet[]> {
  if (type === 'monthly') return monthlySheets(context, end);
  return type === 'mas200' ? advanceSheets(context, end) : weeklySheets(context, end, type);
}

/** Puts the general ledger's files into `outbox/`, and gives a line about each. It can be long work. */
export async function generateLedger(
  site: Site,
  actor: Actor,
  type: LedgerType | RunType,
  endDate?: Day,
): Promise<string[]> {
  requireRole(actor, ADMINS);
  const context = await site.read(actor);
  const end = endDate ?? (await usualEndDate(context, type));
  const sheets = await site.snapshot(actor, (snapshot) => sheetsOf(snapshot, type, end));
  const files = await site.change(actor, async (change) => {
    const named = [];
    for (const { stem, content, runId } of sheets) {
      const { name, unchanged } = await versionName(change, stem + formatDay(end, 'MMDDYY'), 'csv', content);
      if (!unchanged) await sendFile(change, { name, kind: 'ledger', content });
      named.push({ name, unchanged, runId });
    }
    return named;
  });
  const lines: string[] = [];
  for (const { name, unchanged, runId } of files) {
    const line =
      (await whyUnsent(context, name)) ??
      (unchanged ? `${name} was made before, and is unchanged` : `Wrote outbox/${name}`);
    lines.push(runId ? `Run ${runId}: ${line}` : line);
  }
  return lines;
}

/** The latest first. */
export function ledgerFilesMade(context: Context): Promise<StoredFile[]> {
  requireRole(context.actor, ADMINS);
  return storedFiles(context, { kind: 'ledger' });
}
