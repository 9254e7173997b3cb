import { type Day, dayOf, fullYear } from '#values/day';
import { type Cents, cents, negated, parseHundredths } from '#values/hundredths';
import { attempted, Refusal, refuse } from '#values/refusal';
import { cleanText } from '#values/text';
import type { BankRow, Statement } from './statement.ts';
import { checkNumberIn, checkNumberOf, saysCheck, saysCredit } from './wording.ts';

/** Some banks put a number of their own in CHECKNUM on these, or that of the check which a fee concerns. */
const NEVER_CHECKS = new Set(['FEE', 'SRVCHG', 'INT', 'DIV', 'POS', 'ATM', 'XFER', 'DIRECTDEP', 'HOLD']);
const ENTITIES: Readonly<Record<string, string>> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
  nbsp: ' ',
};
const LONGEST_VALUE = 4096;

interface Element {
  /** In capitals; `/OFX` for an end tag. */
  readonly name: string;
  readonly value: string;
  readonly line: number;
}

interface Transaction {
  readonly line: number;
  readonly account: string | null;
  readonly values: Map<string, string>;
}

export const isOfx = (start: string): boolean => /^\s*OFXHEADER\s*:|<\?OFX\s|<(?:\w+:)?OFX[\s>]/i.test(start);

const unescaped = (text: string): string =>
  text.replace(/&(?:([a-z]{2,4})|#(\d{1,4}));/g, (whole, name?: string, code?: string) =>
    name ? (ENTITIES[name] ?? whole) : String.fromCodePoint(Number(code)),
  );

/** Version 1 leaves values unclosed and banks' version 2 is often not well formed, so both are read as a run of tags. */
function* elementsOf(text: string): Generator<Element> {
  const markup = /<!--|<!\[CDATA\[|<(\/?)(?:\w{1,20}:)?([a-z][\w.]{0,40})(?:\s[^<>]{0,400})?\/?>/gi;
  let element = { name: '', value: '', line: 1 };
  let line = 1;
  for (let at = 0, found; (found = markup.exec(text)); at = markup.lastIndex) {
    const [opening, slash = '', name] = found;
    element.value += unescaped(text.slice(at, found.index));
    if (name === undefined) {
      const end = text.indexOf(opening === '<!--' ? '-->' : ']]>', markup.lastIndex);
      if (end < 0) break;
      if (opening !== '<!--') element.value += text.slice(markup.lastIndex, end);
      markup.lastIndex = end + 3;
    }
    for (let index = at; index < markup.lastIndex; index++) if (text[index] === '\n') line += 1;
    if (name === undefined) continue;
    yield element;
    element = { name: slash + name.toUpperCase(), value: '', line };
  }
  yield element;
}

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

function rowOf({ line, account, values }: Transaction, signed: boolean): BankRow {
  const type = values.get('TRNTYPE')?.toUpperCase() ?? '';
  const words = [...new Set([values.get('NAME') ?? '', values.get('MEMO') ?? ''])].filter(Boolean);
  const shared = { line, account, text: words.join(' ') || type };
  const day = (): Day => postedDay(values.get('DTPOSTED'));
  const amount = (): Cents => {
    const written = amountOf(values.get('TRNAMT'));
    return signed || saysCredit([type, ...words]) ? written : negated(written);
  };
  const number = NEVER_CHECKS.has(type)
    ? null
    : (checkNumberOf(values.get('CHECKNUM') ?? '') ??
      checkNumberIn(words) ??
      (saysCheck([type]) ? checkNumberOf(words[0] ?? '') : null));
  try {
    if (number && amount() !== 0) return { ...shared, number, day: day(), amount: amount() };
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(`Line ${line}, check ${number}: ${error.message}`) : error;
  }
  return { ...shared, number: null, day: attempted(day), amount: attempted(amount) };
}

/** OFX 1 or 2, and QFX. */
export function readOfx(text: string): Statement {
  const transactions = transactionsOf(text);
  const signed = transactions.some(({ values }) => values.get('TRNAMT')?.includes('-'));
  return { rows: transactions.map((transaction) => rowOf(transaction, signed)), warnings: [] };
}
