import { type Day, dayOf, fullYear } from '#values/day';
import { cents } from '#values/hundredths';
import { Refusal, refuse } from '#values/refusal';
import { cleanText } from '#values/text';
import { type Bai2Record, bai2Records } from './bai2-records.ts';
import type { BankRow, Statement } from './statement.ts';
import { checkNumberIn, checkNumberOf, labelledCheckNumber, numbersIn } from './wording.ts';

/** Check paid, certified, by controlled disbursement, reversed and returned: the customer reference is the number. */
const CHECK_CODES = new Set(['475', '474', '581', '395', '255']);
/** Drafts, list postings, reconcilement and catch-all debits: a check only if the text names one. */
const OTHER_DEBITS = new Set(['409', '435', '477', '479', '484', '597', '699']);
/** Reversals, corrections, rejected and returned items and catch-all credits, likewise. */
const OTHER_CREDITS = new Set(['108', '252', '254', '261', '266', '357', '399']);
const UNPOSTED_GROUPS: Readonly<Record<string, string>> = { 2: 'a deletion', 4: 'a test' };
const CORRECTION = 3;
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

interface Reading {
  readonly rows: BankRow[];
  readonly warnings: string[];
  readonly faults: string[];
  /** The file, then the group and the account within it. */
  readonly open: Tally[];
  group: { day: Day; posted: boolean } | undefined;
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

function groupOf({ fields, line }: Bai2Record, warnings: string[]): Reading['group'] {
  const [, year, month, day] = /^(\d\d|\d{4})(\d\d)(\d\d)$/.exec(fields[3]?.trim() ?? '') ?? [];
  if (!year) refuse('The group has no as-of date');
  const unposted = UNPOSTED_GROUPS[Number(fields[2])];
  if (unposted) warnings.push(`The group on line ${line} is ${unposted}, so none of its checks is posted`);
  if (Number(fields[2]) === CORRECTION)
    warnings.push(`The group on line ${line} corrects its day. A check that it leaves out stays Reconciled`);
  return { day: dayOf(fullYear(year), Number(month), Number(day)), posted: !unposted };
}

function numberOf(code: string, reference: string, text: string): string | null {
  if (OTHER_DEBITS.has(code) || OTHER_CREDITS.has(code)) return checkNumberIn([text]);
  if (!CHECK_CODES.has(code)) return null;
  return labelledCheckNumber(text) ?? checkNumberOf(reference) ?? checkNumberIn([reference, text]);
}

function detailOf({ fields, line }: Bai2Record, { group, account }: Reading): BankRow {
  const code = fields[0]?.trim() ?? '';
  if (!/^\d{3}$/.test(code)) refuse(`"${code.slice(0, 24)}" is not a type code`);
  const size = amountOf(fields[1]);
  if (size > LARGEST_AMOUNT || size < -LARGEST_AMOUNT) refuse('The amount is too large');
  const [bankReference = '', reference = '', ...rest] = fields.slice(2 + fundsLength(fields, 2));
  const text = cleanText(rest.filter((field) => field.trim() !== '').join(','));
  const isCredit = code < '400' || (code >= '900' && code < '960');
  const amount = cents(Math.abs(Number(size)) * (isCredit ? 1 : -1));
  const number = group?.posted && amount !== 0 ? numberOf(code, reference, text) : null;
  const shared = { line, amount, account, text: text || (code === '475' ? 'CHECK PAID' : `Type ${code}`) };
  if (group && number) return { ...shared, number, day: group.day };
  const calledCheck = group?.posted === true && CHECK_CODES.has(code);
  const mentions = group?.posted ? numbersIn([bankReference, reference, text]) : [];
  return { ...shared, number: null, day: group?.day ?? null, calledCheck, mentions };
}

function close({ code, fields, line }: Bai2Record, { open, faults }: Reading): void {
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

function read(record: Bai2Record, reading: Reading): void {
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
  if (code === '02') reading.group = groupOf(record, reading.warnings);
  if (code === '03') reading.account = fields[0]?.trim() ?? '';
  if (code === '16') reading.rows.push(detailOf(record, reading));
  if (code > '16') close(record, reading);
}

/** Refuses a file whose trailers disagree with its records, since some of it may be lost. */
export function readBai2(text: string): Statement {
  const reading: Reading = { rows: [], warnings: [], faults: [], open: [], group: undefined, account: '' };
  let last = 'start';
  for (const record of bai2Records(text)) {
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
  const { rows, warnings, faults } = reading;
  if (faults.length === 0) return { rows, warnings };
  return refuse(
    ['The BAI2 control totals are wrong. Nothing was posted', ...faults.slice(0, 20)].join('\n  '),
  );
}
