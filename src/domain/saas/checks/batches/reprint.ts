import { formatMoney } from '#values/hundredths';
import { isLatin } from '#values/latin';
import { Refusal, refuse } from '#values/refusal';
import { type Actor, refuseAuditor } from '../../../access/actor.ts';
import type { Change, Context } from '../../../site/context.ts';
import { sendFile } from '../../../site/outbox.ts';
import { storedPages } from '../../../spool/contents.ts';
import type { SpoolFile } from '../../../spool/spool-files.ts';
import { statusAfter } from '../register/moves.ts';
import { moveAll, moveCheck, checkNumbered, checksNumbered, type RegisterCheck } from '../register/store.ts';
import { byNumber, type ListedCheck, listedChecks } from '../checks-by-date.ts';
import { type Check, checkNumberText } from '../types.ts';
import { checksCsv, type PrintedCheck, withStubs } from './contents.ts';

function requireReprintable(check: RegisterCheck, actor: Actor): void {
  // An auditor may print, but not a check that could be cashed.
  refuseAuditor(actor);
  statusAfter('reprint', check, actor);
  if (!isLatin(check.payee))
    refuse(`Check ${checkNumberText(check.number)} has a payee without Latin letters. Stop and reissue it`);
}

export async function checksToReprint(context: Context, numbers: readonly number[]): Promise<PrintedCheck[]> {
  for (const number of numbers) requireReprintable(await checkNumbered(context, number), context.actor);
  return withStubs(
    context,
    await listedChecks(context).where('number', 'in', numbers).orderBy('number').execute(),
  );
}

/** A reprint keeps its number, so the bank needs no new advice. Gives the name of the CSV file. */
export async function recordReprint(
  change: Change,
  checks: readonly ListedCheck[],
  spoolId: number,
): Promise<string> {
  for (const { number } of checks) await moveCheck(change, 'reprint', await checkNumbered(change, number));
  const name = `Reprint_${change.now.day}_${spoolId}.csv`;
  await sendFile(change, { name, kind: 'checks', content: checksCsv(checks) });
  return name;
}

// Each print of a spooled check could be cashed, so sending one to a printer follows the rules of a reprint.

export const CHECKS_CODE = 'SA.CP.DB';

/** The pages of a spool file of checks list them by these lines, which are the record of what its PDF holds. */
export const listingLine = ({ number, amount, payee }: Check): string =>
  `${checkNumberText(number)} ${formatMoney(amount).padStart(13)}  ${payee}`;
const LISTED_NUMBER = /^ *\d{7}(?= +[\d,]+\.\d\d\b)/gm;

/** None for any other spool file. */
export async function spooledChecks(context: Context, file: SpoolFile): Promise<RegisterCheck[]> {
  if (file.code !== CHECKS_CODE || file.format !== 'pdf') return [];
  const listing = (await storedPages(context.db, file.id)).join('\n');
  return byNumber(await checksNumbered(context, (listing.match(LISTED_NUMBER) ?? []).map(Number)));
}

/** Null if the check may be printed. */
export function whyUnprintable({ actor }: Context, check: RegisterCheck): string | null {
  try {
    requireReprintable(check, actor);
    return null;
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

/** Gives the file's checks, if every one of them may be printed. */
export async function printableChecks(context: Context, file: SpoolFile): Promise<RegisterCheck[]> {
  const checks = await spooledChecks(context, file);
  for (const check of checks) {
    const why = whyUnprintable(context, check);
    if (why === null) continue;
    const [cause] = why.split(/[;,]|\. /);
    refuse(checks.length === 1 ? why : `${cause}. P on SA.CR prints the others`);
  }
  return checks;
}

export async function recordSentToPrinter(change: Change, file: SpoolFile, printer: string): Promise<void> {
  const reason = `Spool file ${file.id}, printer ${printer}`;
  await moveAll(change, 'sendToPrinter', await printableChecks(change, file), { reason });
}
