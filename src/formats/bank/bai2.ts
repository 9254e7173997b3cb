import { type Day, dayOf, fullYear } from '#values/day';
import { cents } from '#values/hundredths';
import { Refusal, refuse } from '#values/refusal';
import { cleanText } from '#values/text';
import type { BankStatement, BankStatementRow, NotPosted, RetractedDay } from './statement.ts';
import { NO_SITE_STATUSES, siteMeaning, type SiteStatuses, statusInDescription } from './status.ts';
import { checkNumberIn, checkNumberOf, labelledCheckNumber, numbersIn } from './wording.ts';

/** A record with its continuations. */
interface Bai2Record {
  readonly code: string;
  readonly line: number;
  /** Those after the code. Text that holds commas spans several. */
  readonly fields: string[];
  /** How many records the trailers count it as. */
  count: number;
}

const CODE = /^(0[123]|16|49|9[89]|88)[,:]/;
// Several records may share a line. Text may hold a slash too, so what follows it must look like a record.
const NEXT_AFTER_TEXT = /\/ {0,200}(?=16,\d{3},|88,|(?:49|98|99),[-+]?\d{0,20},\d)/g;
const NEXT_RECORD = /\/ {0,200}(?=(?:0[123]|16|49|9[89]|88),)/g;
const RECORD_LENGTH = /^01,(?:[^,/]{0,80},){5}(\d{2,3}),/;

export const isBai2 = (start: string): boolean =>
  /^\s*01,[^,\n]*,[^,\n]*,(?:\d\d)?\d{6},[^\n]*?(?:,[23] *(?:\/|\n|$)|\/\s*(?:02|88|99),)/.test(start);

/** A mainframe may send records of one length with nothing between them. */
function linesOf(text: string): string[] {
  const lines = text.trimEnd().split(/\r\n?|\n/);
  const length = Number(RECORD_LENGTH.exec(text)?.[1] ?? 80);
  const blocked = lines.length === 1 && text.startsWith(' 02,', length - 1);
  return blocked ? (text.match(new RegExp(`.{1,${length}}`, 'g')) ?? []) : lines;
}

/** A closing slash stands for the comma before a continuation's first field, and so does a closing comma. */
function fieldsOf(body: string): string[] {
  // A spreadsheet that saved the file padded its lines with commas.
  const ended = body.trimEnd().replace(/\/,+$/, '/');
  return (/[/,]$/.test(ended) ? ended.slice(0, -1) : ended).split(',');
}

function append(record: Bai2Record, body: string): void {
  for (const field of fieldsOf(body)) record.fields.push(field);
}

function bai2Records(text: string): Bai2Record[] {
  const records: Bai2Record[] = [];
  for (const [index, whole] of linesOf(text).entries()) {
    const line = index + 1;
    const content = whole.trim();
    for (let start = 0; start < content.length;) {
      const code = CODE.exec(content.slice(start, start + 3))?.[1];
      const last = records.at(-1);
      const continues = code === undefined || code === '88';
      const next = (continues ? last?.code : code) === '16' ? NEXT_AFTER_TEXT : NEXT_RECORD;
      next.lastIndex = start;
      const found = next.exec(content);
      const body = content.slice(code ? start + 3 : start, found ? found.index + 1 : undefined);
      start = found ? next.lastIndex : content.length;

      if (!continues) records.push({ code, line, fields: fieldsOf(body), count: 1 });
      // A line break inside a detail's text leaves a line without a code, which no trailer counts.
      else if (last && (code || last.code === '16')) {
        append(last, body);
        if (code) last.count += 1;
      } else refuse(`Line ${line} does not begin with a BAI2 record code`);
    }
  }
  return records;
}

/** Check paid, certified, by controlled disbursement, reversed and returned: the customer reference is the number. */
const CHECK_CODES = new Set(['475', '474', '581', '395', '255']);
/** Drafts, list postings, reconcilement and catch-all debits: a check only if the text names one. */
const OTHER_DEBITS = new Set(['409', '435', '477', '479', '484', '597', '699']);
/** Reversals, corrections, rejected and returned items and catch-all credits, likewise. */
const OTHER_CREDITS = new Set(['108', '252', '254', '261', '266', '357', '399']);
/** An ACH return item or adjustment settlement, and an individual ACH return item. */
const ACH_RETURNS = new Set(['168', '257']);
const GROUP_STATUS = { update: 1, deletion: 2, correction: 3, test: 4 };
const INTERIM_SAME_DAY = 3;
const LARGEST_AMOUNT = BigInt(Number.MAX_SAFE_INTEGER);

/** What may follow each record. A file may follow another, as when downloads are joined. */
const FOLLOWERS: Readonly<Record<string, readonly string[]>> = {
  start: ['01'],
  '01': ['02', '99'],
  '02': ['03', '98'],
  '03': ['16', '49'],
  16: ['16', '49'],
  49: ['03', '98'],
  98: ['02', '99'],
  99: ['01'],
};

/** What a trailer must agree with. Control totals outgrow a safe integer. */
interface Tally {
  total: bigint;
  members: number;
  records: number;
}

interface ReaderState {
  readonly site: SiteStatuses;
  /** The bank puts a minus on every debit, though the standard has none. */
  readonly signsDebits: boolean;
  readonly rows: BankStatementRow[];
  readonly retractedDays: RetractedDay[];
  readonly warnings: string[];
  readonly faults: string[];
  /** The file, then the group and the account within it. */
  readonly open: Tally[];
  group: { day: Day; notPosted?: NotPosted; retracted?: RetractedDay } | undefined;
  account: string;
}

function amountOf(field = ''): bigint {
  const [, sign, figures] = /^([-+]?)(\d{0,20}|\d{0,18}\.\d\d)$/.exec(field.trim()) ?? [];
  if (figures === undefined) refuse(`"${field.slice(0, 24)}" is not an amount`);
  return BigInt(figures.replace('.', '')) * (sign === '-' ? -1n : 1n);
}

/** How many fields the funds type at `at` takes, itself included. */
function fundsLength(fields: readonly string[], at: number): number {
  const type = fields[at]?.trim().toUpperCase() ?? '';
  if (type === 'V') return 3;
  if (type === 'S') return 4;
  if (type === 'D') return 2 + 2 * Math.abs(Number(amountOf(fields[at + 1])));
  return /^[Z012]?$/.test(type) ? 1 : refuse(`"${type.slice(0, 24)}" is not a funds type`);
}

function summaryTotal(fields: readonly string[]): bigint {
  let total = 0n;
  for (let at = 2; at < fields.length;) {
    // Banks leave spare commas between summaries, and drop the last one before a continuation.
    if (fields[at]?.trim() === '') at += 1;
    else {
      total += amountOf(fields[at + 1]);
      at += 3 + (/^\d{3}$/.test(fields[at + 3] ?? '') ? 0 : fundsLength(fields, at + 3));
    }
  }
  return total;
}

function groupOf(
  { fields, line }: Bai2Record,
  { site, warnings, retractedDays }: ReaderState,
): ReaderState['group'] {
  const [, year, month, date] = /^(\d\d|\d{4})(\d\d)(\d\d)$/.exec(fields[3]?.trim() ?? '') ?? [];
  if (!year) refuse('The group has no as-of date');
  const day = dayOf(fullYear(year), Number(month), Number(date));
  const written = fields[2]?.trim() ?? '';
  const status = written === '' ? GROUP_STATUS.update : Number(written);
  const warn = (what: string): void => void warnings.push(`The group on line ${line} is ${what}`);
  if (status === GROUP_STATUS.test) {
    warn('a test, so none of its checks is posted');
    return { day, notPosted: { why: 'unpaid' } };
  }
  if (status === GROUP_STATUS.deletion || status === GROUP_STATUS.correction) {
    const by = status === GROUP_STATUS.deletion ? 'deletion' : 'correction';
    const retracted: RetractedDay = { line, day, by, accounts: [] };
    retractedDays.push(retracted);
    if (by === 'correction') return { day, retracted };
    warn('a deletion, so none of its checks is posted');
    return { day, retracted, notPosted: { why: 'returned' } };
  }
  if (Number(fields[6]) === INTERIM_SAME_DAY) warn("an interim report. Import the day's final file too");
  const name = `group status ${written.slice(0, 8).toLowerCase()}`;
  const meaning = status === GROUP_STATUS.update ? 'paid' : siteMeaning(name, site);
  if (meaning === 'paid') return { day };
  return { day, notPosted: meaning ? { why: meaning } : { why: 'unknown status', status: name } };
}

const isCreditCode = (code: string): boolean => code < '400' || (code >= '900' && code < '960');

/**
 * Whether the bank puts a minus on every debit. A minus only on checks reverses their payment, but one on fees and
 * transfers too is just the bank's habit.
 */
function signsDebits(records: readonly Bai2Record[]): boolean {
  const debits = records
    .filter(({ code }) => code === '16')
    .map(({ fields: [type = '', amount = ''] }) => ({ type: type.trim(), amount: Number(amount) }))
    .filter(({ type, amount }) => !isCreditCode(type) && amount);
  return debits.every(({ amount }) => amount < 0) && debits.some(({ type }) => !CHECK_CODES.has(type));
}

function numberOf(code: string, reference: string, text: string): string | null {
  if (OTHER_DEBITS.has(code) || OTHER_CREDITS.has(code)) return checkNumberIn([text]);
  if (!CHECK_CODES.has(code)) return null;
  return labelledCheckNumber(text) ?? checkNumberOf(reference) ?? checkNumberIn([reference, text]);
}

function detailOf({ fields, line }: Bai2Record, reading: ReaderState): BankStatementRow {
  const { group, account } = reading;
  const code = fields[0]?.trim() ?? '';
  if (!/^\d{3}$/.test(code)) refuse(`"${code.slice(0, 24)}" is not a type code`);
  const size = amountOf(fields[1]);
  if (size > LARGEST_AMOUNT || size < -LARGEST_AMOUNT) refuse('The amount is too large');
  const [bankReference = '', reference = '', ...rest] = fields.slice(2 + fundsLength(fields, 2));
  const text = cleanText(rest.filter((field) => field.trim() !== '').join(','));
  const isCredit = isCreditCode(code);
  const takenBack = size < 0 && (isCredit || !reading.signsDebits);
  const amount = cents(Math.abs(Number(size)) * (isCredit === takenBack ? -1 : 1));
  const number = amount === 0 ? null : numberOf(code, reference, text);
  const described = statusInDescription([text]);
  let notPosted = group?.notPosted;
  if (isCredit && takenBack) notPosted ??= { why: 'in doubt', cause: 'it is a credit with a minus' };
  if (described === 'unpaid' || (described && amount < 0)) notPosted ??= { why: described };

  const shared = { line, amount, account, text: text || (code === '475' ? 'CHECK PAID' : `Type ${code}`) };
  if (group && number && !notPosted) return { ...shared, number, day: group.day };
  const other = { ...shared, number: null, day: group?.day ?? null, mentions: [] };
  if (notPosted) return number ? { ...other, check: { ...notPosted, number } } : other;
  const unreadNumber = CHECK_CODES.has(code) ? reference.trim().replace(/^0+$/, '') : undefined;
  const mentions = numbersIn([bankReference, reference, text]);
  return { ...other, unreadNumber, mentions, isAchReturn: ACH_RETURNS.has(code) };
}

function close({ code, fields, line }: Bai2Record, { open, faults }: ReaderState): void {
  const tally = open.pop() ?? refuse('The trailer closes nothing');
  const counts: [string, number][] = [['record count', tally.records]];
  // Some banks leave the number of accounts out.
  if (code === '99' || (code === '98' && fields[2]?.trim()))
    counts.unshift([code === '98' ? 'account count' : 'group count', tally.members]);
  for (const [index, [name, found]] of [['total', tally.total] as const, ...counts].entries()) {
    const stated = amountOf(fields[index]);
    if (stated !== BigInt(found))
      faults.push(`line ${line}: the ${code} record's ${name} is ${stated}, but the records give ${found}`);
  }
}

function read(record: Bai2Record, reading: ReaderState): void {
  const { code, fields } = record;
  const { open } = reading;
  if (code < '16') {
    const parent = open.at(-1);
    if (parent) parent.members += 1;
    open.push({ total: 0n, members: 0, records: 0 });
  }
  const amount = code === '03' ? summaryTotal(fields) : code === '16' ? amountOf(fields[1]) : 0n;
  for (const tally of open) {
    tally.records += record.count;
    tally.total += amount;
  }
  if (code === '02') reading.group = groupOf(record, reading);
  if (code === '03') {
    reading.account = fields[0]?.trim() ?? '';
    reading.group?.retracted?.accounts.push(reading.account);
  }
  if (code === '16') reading.rows.push(detailOf(record, reading));
  if (code > '16') close(record, reading);
}

/** Refuses a file whose trailers disagree with its records, since some of it may be lost. */
export function readBai2(text: string, site: SiteStatuses = NO_SITE_STATUSES): BankStatement {
  const records = bai2Records(text);
  const reading: ReaderState = {
    site,
    signsDebits: signsDebits(records),
    rows: [],
    retractedDays: [],
    warnings: [],
    faults: [],
    open: [],
    group: undefined,
    account: '',
  };
  let last = 'start';
  for (const record of records) {
    try {
      const expected = FOLLOWERS[last] ?? [];
      if (!expected.includes(record.code))
        refuse(`Record ${expected.join(' or ')} should be here, not ${record.code}`);
      read(record, reading);
    } catch (error) {
      throw error instanceof Refusal ? new Refusal(`Line ${record.line}: ${error.message}`) : error;
    }
    last = record.code;
  }
  if (last !== '99') refuse('The BAI2 file is cut short: it has no 99 record. Fetch it from the bank again');
  const { rows, warnings, retractedDays, faults } = reading;
  if (faults.length === 0) return { rows, warnings, retractedDays };
  return refuse(
    ['The BAI2 control totals are wrong. Nothing was posted', ...faults.slice(0, 20)].join('\n  '),
  );
}
