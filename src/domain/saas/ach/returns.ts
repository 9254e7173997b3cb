// Posts the bank's file of returns and notifications of change. What is in any doubt is listed for a person.
import { hash } from 'node:crypto';
import { findRow, findRows, type Row, updateRows } from '#db/rows';
import { inBatches, insertRows } from '#db/statements';
import type { BankAccount } from '#db/tables/saas-ach';
import {
  type Correction,
  correctionIn,
  looksLikeAchReturns,
  type Notice,
  readAchFile,
  type ReceivedEntry,
} from '#formats/nacha-returns';
import { type Day, earlier } from '#values/day';
import { groupBy } from '#values/groups';
import { formatMoney } from '#values/hundredths';
import { refusalOf, refuse } from '#values/refusal';
import { cleanText, counted } from '#values/text';
import { requirePerson, requireRole } from '../../access/actor.ts';
import type { FileReader } from '../../control/inbox/reader.ts';
import { isNamedFor } from '../../control/inbox/receipts.ts';
import type { Change } from '../../site/context.ts';
import { matchStatementLines } from '../checks/bank/statement-matching.ts';
import { ADMINS } from '../roles.ts';
import { accountNumberType, routingNumberType } from '../types.ts';
import { detailsOnFile, receiveDetails, whatIsHeld } from './account-changes.ts';
import { accountOf, accountText, loadStops, payeeId, payeeWords } from './accounts.ts';
import { type AchEntry, describeEntry, entryRecord, markReturned } from './owed.ts';
import { describeCode } from './reasons.ts';

type Received = ReceivedEntry & { readonly notice: Notice; readonly fingerprint: string };
type Result = Pick<Row<'achNotices'>, 'entryId' | 'outcome' | 'remark'>;

const isReturn = ({ notice }: Received): boolean => notice.code.startsWith('R');

/** Trace numbers recur in early files and after a restore, so each of these must agree too. */
const AGREEMENTS: readonly (readonly [string, (entry: AchEntry, received: Received) => boolean])[] = [
  ['bank', (entry, { notice }) => entry.routingNumber.startsWith(notice.originalBank)],
  ['account', (entry, { accountNumber }) => entry.accountNumber === accountNumber.toUpperCase()],
  ['amount', (entry, received) => received.amount === (isReturn(received) ? entry.amount : 0)],
  [
    'effective date',
    ({ effectiveDate }, received) =>
      !isReturn(received) || effectiveDate === (received.effective ?? effectiveDate),
  ],
];

/** Of the entries with its trace number, the one that the bank means. */
function entryMeant(received: Received, sameTrace: readonly AchEntry[]): AchEntry {
  if (!/^[23]1$/.test(received.transactionCode))
    refuse(`Transaction code ${received.transactionCode} does not answer a credit`);
  if (/^R[67]/.test(received.notice.code)) refuse('It disputes an earlier return');
  if (sameTrace.length === 0) refuse('No entry was sent with this trace number');
  let fitting = sameTrace;
  for (const [what, agrees] of AGREEMENTS) {
    fitting = fitting.filter((entry) => agrees(entry, received));
    if (fitting.length === 0) refuse(`The entry with this trace number has another ${what}`);
  }
  // A change is about the account, which all of one payee's entries share.
  const distinct = new Set(fitting.map((entry) => (isReturn(received) ? entry.id : payeeId(entry))));
  const latest = fitting.at(-1);
  return latest && distinct.size === 1 ? latest : refuse('It fits more than one entry');
}

function correctedAccount(entry: AchEntry, correction: Correction): BankAccount {
  const { routingNumber = entry.routingNumber, accountNumber = entry.accountNumber } = correction;
  const { transactionCode = entry.accountType === 'SAVINGS' ? '32' : '22' } = correction;
  if (!(entry.studentId ? /^[23][23]$/ : /^2[23]$/).test(transactionCode))
    refuse(`Transaction code ${cleanText(transactionCode)} cannot be sent to ${payeeWords(entry)}`);
  // Checked here, since the usual parser would pad a short routing number with leading zeros.
  if (!/^\d{9}$/.test(routingNumber)) refuse('The new routing number does not have 9 digits');
  const asChecking = entry.accountType === 'CARD' ? 'CARD' : 'CHECKING';
  return {
    routingNumber: routingNumberType.parse(routingNumber),
    accountNumber: accountNumberType.parse(accountNumber),
    accountType: transactionCode.startsWith('3') ? 'SAVINGS' : asChecking,
  };
}

/** A change applies only to the account that it is about. */
async function correct(change: Change, entry: AchEntry, notice: Notice): Promise<string> {
  const account = correctedAccount(entry, correctionIn(notice) ?? refuse('It corrects no account'));
  const stored = (await detailsOnFile(change, [entry])).get(payeeId(entry));
  if (!stored || ![entry, account].map(accountText).includes(accountText(stored)))
    refuse(`The account of ${payeeWords(entry)} has changed since`);
  if ((await loadStops(change.db, entry.studentId ? [entry.studentId] : null))(entry))
    refuse(`A return has stopped the account of ${payeeWords(entry)}`);
  await receiveDetails(change, [{ ...stored, ...accountOf(account) }], 'bank');
  await updateRows(change.db, 'achEntries', { id: entry.id, state: 'sent' }, { reason: notice.code });
  const remark = `${payeeWords(entry)}: ${accountText(entry)} -> ${accountText(account)}`;
  change.audit('change', entryRecord(entry), `${notice.code}, ${remark}`);
  return remark;
}

/** Posts one return or notification of change. Every check is made before anything is stored. */
async function post(change: Change, received: Received, sameTrace: AchEntry[], day: Day): Promise<Result> {
  const { notice } = received;
  let entryId: number | null = null;
  try {
    const entry = entryMeant(received, sameTrace);
    entryId = entry.id;
    if (!isReturn(received))
      return { entryId, outcome: 'corrected', remark: await correct(change, entry, notice) };
    if (entry.state !== 'sent') refuse('The entry has been returned before');
    await markReturned(change, entry, notice.code, day);
    entry.state = 'returned';
    return { entryId, outcome: 'returned', remark: describeEntry(entry) };
  } catch (error) {
    const given = isReturn(received) ? '' : `. The bank gives "${cleanText(notice.corrected)}"`;
    return { entryId, outcome: 'listed', remark: refusalOf(error).message + given };
  }
}

/**
 * A fingerprint recognises a notice that comes again in a later file. Two identical notices in one file get different
 * ones.
 */
function withFingerprints(entries: readonly ReceivedEntry[]): Received[] {
  const copies = new Map<string, number>();
  return entries.flatMap(({ notice, ...entry }) => {
    if (!notice) return [];
    const { trace, accountNumber, amount, effective } = entry;
    const facts = JSON.stringify([trace, accountNumber, amount, effective, notice]);
    copies.set(facts, (copies.get(facts) ?? 0) + 1);
    return { ...entry, notice, fingerprint: hash('sha256', `${facts} ${copies.get(facts)}`, 'base64') };
  });
}

async function postAll(change: Change, all: readonly Received[], day: Day): Promise<(Received & Result)[]> {
  const { db } = change;
  const posted: (Received & Result)[] = [];
  for (const batch of inBatches(all)) {
    const seen = await findRows(db, 'achNotices', { fingerprint: batch.map((each) => each.fingerprint) });
    const known = new Set(seen.map((each) => each.fingerprint));
    const trace = batch.map(({ notice }) => notice.originalTrace);
    const entries = groupBy(await findRows(db, 'achEntries', { trace }, 'id'), (entry) => entry.trace);
    const rows = [];
    for (const received of batch.filter(({ fingerprint }) => !known.has(fingerprint))) {
      const { fingerprint, accountNumber, amount, name, notice } = received;
      const result = await post(change, received, entries.get(notice.originalTrace) ?? [], day);
      const about = { code: notice.code, trace: notice.originalTrace, accountNumber, amount, name };
      rows.push({ fingerprint, day, ...about, ...result });
      posted.push({ ...received, ...result });
    }
    await insertRows(db, 'achNotices', rows);
  }
  return posted;
}

const MOST_REMARKS = 100;

function remarkOn({ line, notice, amount, outcome, remark }: Received & Result): string {
  const what = `Line ${line}, ${describeCode(notice.code)}`;
  if (outcome !== 'listed') return `${what}: ${remark}`;
  return `${what}, ${formatMoney(amount)}, trace ${notice.originalTrace}: not posted. ${remark}`;
}

export const achReturnsReader: FileReader = {
  kind: 'ach-returns',
  recognises: ({ name, head }) => isNamedFor(name, 'ach-returns') || looksLikeAchReturns(head),
  async take(file) {
    requireRole(file.actor, ADMINS);
    const { created, entries } = await readAchFile(file.bytes());
    const all = withFingerprints(entries);
    if (all.length === 0 && entries.length > 0)
      refuse('This is a file of payments: it holds no return and no notification of change');
    const remarks = created ? [] : ['The file has no header and no control totals, so it may be incomplete'];
    const summary = await file.store(async (change) => {
      const day = earlier(created ?? change.now.day, change.now.day);
      const posted = await postAll(change, all, day);
      await matchStatementLines(change, day);
      const count = (outcome: Result['outcome']): number =>
        posted.filter((each) => each.outcome === outcome).length;
      const [seen, others] = [all.length - posted.length, entries.length - all.length];
      const said = [
        counted(count('returned'), 'return'),
        counted(count('corrected'), 'change'),
        `${count('listed')} unmatched`,
        ...(seen > 0 ? [`${seen} seen before`] : []),
        ...(others > 0 ? [`${counted(others, 'other entry', 'other entries')} passed over`] : []),
      ].join(', ');
      if (posted.length > 0) change.audit('import', 'ach-returns', said);
      remarks.push(...posted.slice(0, MOST_REMARKS).map(remarkOn));
      if (posted.length > MOST_REMARKS) remarks.push('SA.RC.AC lists the rest');
      const held = count('corrected') > 0 && (await whatIsHeld(change));
      if (held) remarks.push(held);
      return said;
    });
    for (const remark of remarks) file.remark(remark);
    return summary;
  },
};

/** Takes a notice that posted nothing off the work list, with a note of what was done about it. */
export async function acknowledgeNotice(change: Change, id: number, note: string): Promise<void> {
  requirePerson(change.actor, ADMINS);
  const { code, trace, amount, remark } =
    (await findRow(change.db, 'achNotices', { id, outcome: 'listed' })) ??
    refuse('It has been noted already');
  await updateRows(change.db, 'achNotices', { id }, { outcome: 'noted', remark: `${remark}. ${note}` });
  change.audit('note', `ACH notice ${id}`, `${code}, ${formatMoney(amount)}, trace ${trace}: ${note}`);
}
