import { type Actor, requireRole } from '#domain/access/actor';
import {
  batchNumbered,
  checksToPrint,
  type PrintedCheck,
  stretchesOf,
} from '#domain/saas/checks/batches/contents';
import { finishBatch } from '#domain/saas/checks/batches/issue';
import { whyHeld } from '#domain/saas/checks/batches/latin-spelling';
import { rangeText } from '#domain/saas/checks/batches/numbers';
import { owedPayments, queueFor } from '#domain/saas/checks/batches/queue';
import {
  CHECKS_CODE,
  checksToReprint,
  listingLine,
  recordReprint,
} from '#domain/saas/checks/batches/reprint';
import { alignmentPage } from '#domain/saas/checks/settings';
import { addressLines, type CheckBatch, checkNumberText } from '#domain/saas/checks/types';
import { payeesOf } from '#domain/saas/payee';
import { ADMINS, VIEWERS } from '#domain/saas/roles';
import { employerName } from '#domain/saas/settings';
import { stubsOf } from '#domain/saas/wages/stubs';
import type { Context, Site, Snapshot } from '#domain/site/context';
import { describeDelivery, whyUnsent } from '#domain/site/outbox';
import { withDrafts, type Spooling } from '#domain/spool/drafts';
import { addToSpool, type NewSpoolFile } from '#domain/spool/spool-files';
import { paginate, sheet } from '#spool/pages';
import { readyMade } from '#spool/listing';
import { formatMoney } from '#values/hundredths';
import { counted } from '#values/text';
import { composeReport, type Printout } from '../run.ts';
import { checksPdf, stubTable } from './check-form.ts';
import { allotmentReport, checkRegister, reissuedReport, terminationReport } from './check-lists.ts';

async function drawChecks(
  context: Context,
  checks: readonly PrintedCheck[],
  aligned: boolean,
): Promise<NewSpoolFile> {
  requireRole(context.actor, ADMINS);
  const pdf = await checksPdf(context, checks, aligned);
  const ends = [...new Set([checks[0], checks.at(-1)])].flatMap((check) =>
    check ? checkNumberText(check.number) : [],
  );
  const title = ends.length === 0 ? 'Check alignment page' : `Checks ${ends.join('-')}`;
  const lines = [
    'This file is a PDF for check stock. Print it at actual size.',
    ...(aligned ? ['Its first page is for alignment, and goes on plain paper.'] : []),
    '',
    ...checks.map(listingLine),
  ];
  return readyMade(context, { code: CHECKS_CODE, title, name: title, roles: ADMINS, lines, pdf });
}

/** Gives the message to show. */
export async function printAlignmentPage(site: Site, actor: Actor): Promise<string> {
  const drawn = await drawChecks(await site.read(actor), [], true);
  const id = await site.change(actor, (change) => addToSpool(change, drawn));
  return `The alignment page is spool file ${id}. Print it on plain paper`;
}

export async function reprintChecks(site: Site, actor: Actor, numbers: readonly number[]): Promise<string> {
  const context = await site.read(actor);
  const checks = await checksToReprint(context, numbers);
  const drawn = await drawChecks(context, checks, false);
  return site.change(actor, async (change) => {
    const id = await addToSpool(change, drawn);
    const name = await recordReprint(change, checks, id);
    return `${counted(checks.length, 'check')} reprinted: spool file ${id}, ${name}`;
  });
}

/** A PDF stays in memory while it is drawn, and a printer's tray holds a ream. */
const CHECKS_A_FILE = 500;

export interface PrintedBatch {
  /** One line for a screen. */
  readonly summary: string;
  /** The batch, its run and every file that it made. */
  readonly lines: readonly string[];
}

function summaryOf(context: Snapshot, { id, kind, checkDate }: CheckBatch): Promise<Printout> {
  if (kind === 'Reissue')
    return composeReport(context, reissuedReport, { typed: { from: checkDate, to: checkDate } });
  const report =
    kind === 'Termination' ? terminationReport : kind === 'Allotment' ? allotmentReport : checkRegister;
  return composeReport(context, report, { typed: { batch: String(id) } });
}

const blankLines = (count: number): string[] => Array<string>(count).fill('');

/** For the separated students whose final pay left nothing. */
async function statementsOf(
  context: Context,
  { kind, runId, checkDate }: CheckBatch,
): Promise<NewSpoolFile[]> {
  const payments = kind === 'Termination' && runId ? await owedPayments(context, runId, 'statement') : [];
  const ids = payments.map(({ id }) => id);
  const [payees, stubs] = [await payeesOf(context, ids), await stubsOf(context.db, ids)];
  const sheets = payments.flatMap(({ id, studentId }) => {
    const payee = payees.get(id);
    if (!payee) return [];
    const address = [payee.name, ...addressLines(payee)];
    return sheet([
      context.setting(employerName) ?? '',
      `STATEMENT OF FINAL PAY   ${checkDate}   Student ${studentId}`,
      ...blankLines(7),
      ...address.map((line) => `      ${line}`),
      ...blankLines(3),
      ...stubTable(stubs.get(id) ?? []),
      '',
      'No pay is left after taxes and deductions, so there is no check.',
    ]);
  });
  const heading = { code: 'SA.CP.DB', title: 'Statements of final pay' };
  const pages = paginate(context, { ...heading, notes: [] }, sheets);
  return sheets.length === 0
    ? []
    : [{ ...heading, name: `TermStatements_${checkDate}`, roles: VIEWERS, paper: 'plain', pages }];
}

/** Draws a started batch outside the write lock, then opens its checks and spools all its files in one commit. */
export async function printBatch(site: Site, actor: Actor, id: number): Promise<PrintedBatch> {
  const context = await site.read(actor);
  const batch = await batchNumbered(context, id);
  const { sent, spooled } = await withDrafts(site, actor, async (draft) => {
    const drawn: Spooling[] = [];
    for (const some of stretchesOf(batch, CHECKS_A_FILE)) {
      const isAligned = drawn.length === 0 && context.setting(alignmentPage);
      const file = await drawChecks(context, await checksToPrint(context, some), isAligned);
      drawn.push(await draft(file, batch.count > CHECKS_A_FILE));
    }
    const statements = await statementsOf(context, batch);
    return site.change(actor, async (change) => {
      const made = { sent: await finishBatch(change, id), spooled: new Map<number, string>() };
      for (const spool of drawn) made.spooled.set(await spool(change), 'Checks (PDF)');
      for (const file of [await summaryOf(change, batch), ...statements])
        made.spooled.set(await addToSpool(change, file), file.title);
      return made;
    });
  });

  const { kind, runId, count, total, firstNumber } = batch;
  const range = count === 1 ? checkNumberText(firstNumber) : rangeText(firstNumber, count);
  const checks = `${counted(count, 'check')}${count > 0 ? ` ${range}` : ''} for ${formatMoney(total)}`;
  const files = [...spooled].map(([number, title]) => `Spool file ${number}: ${title}`);
  const after = await site.read(actor);
  let held = false;
  for (const name of sent) {
    files.push(await describeDelivery(after, name));
    held ||= (await whyUnsent(after, name)) !== null;
  }
  const waiting =
    kind === 'Spoiled' ? null : whyHeld((await queueFor(after, { kind, checkDate: batch.checkDate })).held);
  const numbers = [...spooled.keys()];
  const where = `spool ${[...new Set([numbers[0], numbers.at(-1)])].join('-')}`;
  return {
    summary: `${checks}: print ${where} on SP${held ? '; see PC.FL' : ''}${waiting ? '; some held' : ''}`,
    lines: [
      `${kind} batch ${id}${runId ? ` of run ${runId}` : ''}: ${checks}`,
      ...files,
      ...(waiting ? [waiting] : []),
    ],
  };
}
