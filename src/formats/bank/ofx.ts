import { type Day, dayOf, fullYear } from '#values/day';
import { type Cents, cents, negated, parseHundredths } from '#values/hundredths';
import { attempted, Refusal, refuse } from '#values/refusal';
import { cleanText } from '#values/text';
import { elementsOf } from './ofx-tags.ts';
import { paysWithMinus } from './signs.ts';
import type { BankRow, Statement } from './statement.ts';
import {
  checkNumberIn,
  checkNumberOf,
  concernsDeposit,
  numbersIn,
  saysCredit,
  saysUnpaid,
} from './wording.ts';

/** Some banks put a number of their own in CHECKNUM on these, or that of the check which a fee concerns. */
const NEVER_CHECKS = new Set(['FEE', 'SRVCHG', 'INT', 'DIV', 'POS', 'ATM', 'XFER', 'DIRECTDEP', 'HOLD']);
const LONGEST_VALUE = 4096;

interface Transaction {
  readonly line: number;
  readonly account: string | null;
  readonly values: Map<string, string>;
}

interface Entry extends Transaction {
  readonly text: string;
  /** Its type, then its name and memo. */
  readonly words: readonly string[];
  readonly number: string | null;
  /** As written. */
  readonly amount: Cents | null;
}

export const isOfx = (start: string): boolean => /^\s*OFXHEADER\s*:|<\?OFX\s|<(?:\w+:)?OFX[\s>]/i.test(start);

function transactionsOf(text: string): Transaction[] {
  const transactions: Transaction[] = [];
  let current: Transaction | undefined;
  let account: string | null = null;
  let failure: string | undefined;
  let ended = false;
  for (const { name, value: raw, line } of elementsOf(text)) {
    const value = cleanText(raw.trim().slice(0, LONGEST_VALUE));
    if (name === 'STMTTRN') transactions.push((current = { line, account, values: new Map() }));
    else if (/^\/(STMTTRN|BANKTRANLIST|OFX)$/.test(name)) current = undefined;
    else if (current) current.values.set(name, current.values.get(name) || value);
    else if (name === 'ACCTID') account = value;
    else if (name === 'SEVERITY' && /^error$/i.test(value)) failure = 'no reason given';
    else if (name === 'MESSAGE' && failure) failure = value;
    if (name.endsWith('OFX')) ended = name === '/OFX';
  }
  if (!ended) refuse('The OFX file is cut short: it has no </OFX>. Fetch it from the bank again');
  if (failure && transactions.length === 0)
    refuse(`The bank sent an error instead of a statement: ${failure}`);
  return transactions;
}

/** The day as the bank wrote it. Its time and zone would only move it. */
function postedDay(posted = ''): Day {
  const [, year, month, day] =
    /^(\d{4})[-/]?(\d\d)[-/]?(\d\d)/.exec(posted) ?? /^(\d\d)(\d\d)(\d\d)$/.exec(posted) ?? [];
  if (!year) refuse(`DTPOSTED "${posted.slice(0, 30)}" is not a date`);
  return dayOf(fullYear(year), Number(month), Number(day));
}

/** The standard allows a decimal comma and no grouping; banks group all the same. */
function amountOf(written = ''): Cents {
  const figures = written.replace(/[\s$]/g, '');
  const decimalComma = /,(\d\d?|\d\d00+)$/.test(figures);
  const plain = decimalComma ? figures.replaceAll('.', '').replace(',', '.') : figures;
  const amount = attempted(() => parseHundredths(plain.replace(/^([-+]?)0+(?=\d)/, '$1')));
  return cents(amount ?? refuse(`TRNAMT "${written.slice(0, 30)}" is not an amount`));
}

/** The standard lets REFNUM stand in for CHECKNUM, but banks also put longer numbers of their own there. */
function numberOf(type: string, texts: readonly string[], values: Transaction['values']): string | null {
  if (NEVER_CHECKS.has(type) || (type !== 'CHECK' && saysUnpaid(texts))) return null;
  const given = checkNumberOf(values.get('CHECKNUM') ?? '') ?? checkNumberIn(texts);
  if (given || type !== 'CHECK') return given;
  const reference = checkNumberOf(values.get('REFNUM') ?? '');
  return checkNumberOf(texts[0] ?? '') ?? (reference?.length === 7 ? reference : null);
}

function entryOf(transaction: Transaction): Entry {
  const { values } = transaction;
  const type = values.get('TRNTYPE')?.toUpperCase() ?? '';
  const texts = [...new Set([values.get('NAME') ?? '', values.get('MEMO') ?? ''])].filter(Boolean);
  const amount = attempted(() => amountOf(values.get('TRNAMT')));
  const number = numberOf(type, texts, values);
  return { ...transaction, text: texts.join(' ') || type, words: [type, ...texts], number, amount };
}

function rowOf({ line, account, text, values, words, number }: Entry, withMinus: boolean): BankRow {
  const day = (): Day => postedDay(values.get('DTPOSTED'));
  const amount = (): Cents => {
    const written = amountOf(values.get('TRNAMT'));
    const signed = withMinus || (written > 0 && saysCredit(words)) ? written : negated(written);
    // The bank takes back a transaction that it reported earlier.
    return values.get('CORRECTACTION')?.toUpperCase() === 'DELETE' ? negated(signed) : signed;
  };
  const shared = { line, account, text };
  try {
    if (number && amount() !== 0 && !concernsDeposit(amount(), words))
      return { ...shared, number, day: day(), amount: amount() };
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(`Line ${line}, check ${number}: ${error.message}`) : error;
  }
  return {
    ...shared,
    number: null,
    day: attempted(day),
    amount: attempted(amount),
    calledCheck: words[0] === 'CHECK',
    mentions:
      words[0] === 'HOLD' ? [] : numbersIn([values.get('CHECKNUM') ?? '', values.get('REFNUM') ?? '', text]),
  };
}

/** OFX 1 or 2, and QFX. */
export function readOfx(text: string): Statement {
  const entries = transactionsOf(text).map(entryOf);
  const withMinus = paysWithMinus(entries);
  const warnings = entries
    .filter(({ number, values }) => number && values.get('CORRECTACTION')?.toUpperCase() === 'REPLACE')
    .map(
      ({ line }) =>
        `Line ${line} replaces an earlier payment, which stays posted. Ask the bank which check that was`,
    );
  return { rows: entries.map((entry) => rowOf(entry, withMinus)), warnings };
}
