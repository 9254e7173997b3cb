import { type ColumnMap, columnType } from '#formats/bank/column-map';
import { statusInDescription } from '#formats/bank/status';
import { checkNumberIn, saysCheck, saysCredit } from '#formats/bank/wording';
import { attempted } from '#values/refusal';
import { type Cell, type TableRow, textOf } from '../table/table.ts';
import {
  cellAt,
  type Heading,
  isDate,
  isNoDate,
  looksLikeDate,
  type Meaning,
  numberIn,
  plainText,
  roughAmount,
  wordsOf,
} from './cells-and-headers.ts';
import type { BankTable } from './sections.ts';

export interface Proposal {
  readonly map: ColumnMap;
  /** Why a person must look before it is used. */
  readonly doubts: readonly string[];
  /** Other possible maps, to be tried if this one cannot read the file. */
  readonly others: readonly ColumnMap[];
}

/** Rows that have a date, and what their header says if they have one. */
interface Sample {
  readonly rows: readonly TableRow[];
  readonly headings: readonly Heading[];
  readonly positions: readonly number[];
  readonly doubts: string[];
  /** The columns that each part could be in, where there are several. */
  readonly candidates: Partial<Record<Part, readonly number[]>>;
}

type Part = 'date' | 'amount' | 'amount paid' | 'check number';

const MOST_CANDIDATES = 3;
const SAMPLE_ROWS = 2000;
const MOST_COLUMNS = 100;
const LONGEST_NUMBER = 10;
/** The rank of a date or amount as issued, which may not be the bank's. */
const AS_ISSUED = 4;

const filledCells = ({ rows }: Sample, position: number): Cell[] =>
  rows.map((row) => cellAt(row, position)).filter((cell) => cell !== '');

function mostly(cells: readonly Cell[], test: (cell: Cell) => boolean): boolean {
  return cells.filter(test).length * 2 > cells.length;
}

const amountAt = (row: TableRow, position: number): number => roughAmount(cellAt(row, position)) ?? 0;
const numberAt = (row: TableRow, position: number): string | null =>
  attempted(() => numberIn(cellAt(row, position)));

/** The first candidate. Another that differs from it is a doubt. */
function choose(sample: Sample, what: Part, candidates: readonly number[]): number | undefined {
  const [first, ...others] = candidates;
  if (first === undefined) return undefined;
  const differs = (other: number): boolean =>
    sample.rows.some((row) => plainText(cellAt(row, other)) !== plainText(cellAt(row, first)));
  sample.candidates[what] = candidates.slice(0, MOST_CANDIDATES);
  if (others.some(differs))
    sample.doubts.push(`The ${what} could be in column ${candidates.map(columnType.format).join(' or ')}`);
  return first;
}

/** The best-ranked columns whose header has this meaning, and most of whose cells fit it. */
function headed(sample: Sample, meaning: Meaning, fits: (cell: Cell) => boolean = () => true): number[] {
  const rankAt = (position: number): number => sample.headings[position]?.rank ?? 0;
  const possible = sample.positions.filter((position) => {
    if (sample.headings[position]?.meaning !== meaning) return false;
    // A paid date or amount may give way to a word such as Outstanding.
    const cells = filledCells(sample, position).filter(
      (cell) => !isNoDate(cell) && !statusInDescription([plainText(cell)]),
    );
    return cells.length === 0 || mostly(cells, fits);
  });
  const filled = possible.filter((position) => filledCells(sample, position).length > 0);
  const fitting = filled.length > 0 ? filled : possible;
  const best = Math.min(...fitting.map(rankAt));
  if (best === AS_ISSUED) sample.doubts.push(`The only ${meaning} is that of issue, not the bank's`);
  return fitting.filter((position) => rankAt(position) === best);
}

/** The rows that name a check, as far as that shows before the columns are known. */
function checkRows({ rows, headings }: Sample): TableRow[] {
  const numbers = headings.flatMap(({ meaning }, at) => (meaning === 'number' ? [at] : []));
  return rows.filter((row) => numbers.some((at) => numberAt(row, at)) || saysCheck(wordsOf(row)));
}

/** A date column that every check leaves blank is not their date, unless it is their paid date and none is paid yet. */
function dateColumn(sample: Sample): number | undefined {
  const { headings, positions, doubts } = sample;
  const checks = checkRows(sample);
  const undatedIn = (row: TableRow, at: number): boolean =>
    isNoDate(cellAt(row, at)) || statusInDescription([plainText(cellAt(row, at))]) !== undefined;
  const dates = positions.filter((at) => headings[at]?.meaning === 'date');
  const blank = dates.filter((at) => checks.length > 0 && checks.every((row) => undatedIn(row, at)));
  const paidDate = blank.find((at) => headings[at]?.evidence === 'paid date');
  if (paidDate !== undefined && !dates.some((at) => headings[at]?.rank === 0 && !blank.includes(at)))
    return paidDate;

  const usable = blank.length < dates.length ? positions.filter((at) => !blank.includes(at)) : positions;
  const named = headed({ ...sample, positions: usable }, 'date', isDate);
  const posting = blank.find(
    (at) => headings[at]?.rank === 0 && !headings[at].evidence && !named.includes(at),
  );
  const decided = (row: TableRow): boolean =>
    statusInDescription(wordsOf(row)) !== undefined ||
    wordsOf(row).some((text) => /\b(paid|posted|cleared)\b/i.test(text));
  if (posting !== undefined && !checks.every(decided))
    doubts.push(`No check has a date in column ${columnType.format(posting)}, so they may be pending`);
  const found = (): number[] =>
    sample.positions.filter((position) => mostly(filledCells(sample, position), looksLikeDate));
  return choose(sample, 'date', named.length > 0 ? named : found());
}

/** A running balance moves by the other columns' amounts, whichever way the rows are sorted. */
function isBalance({ rows }: Sample, position: number, others: readonly number[]): boolean {
  const size = (row: TableRow): number => Math.abs(others.reduce((sum, at) => sum + amountAt(row, at), 0));
  const steps = rows.slice(1).filter((row, index) => {
    const before = rows[index] ?? row;
    const step = Math.abs(amountAt(row, position) - amountAt(before, position));
    return step > 0 && (step === size(row) || step === size(before));
  });
  return steps.length * 2 > rows.length - 1 && rows.every((row) => cellAt(row, position) !== '');
}

function isMoney(sample: Sample, position: number): boolean {
  const cells = filledCells(sample, position);
  const written = cells.some((cell) =>
    /^[-(].*\d|\$|\dE[-+]\d|[.,](?:\d\d?|\d\d00)\D*$/.test(plainText(cell)),
  );
  return written && mostly(cells, (cell) => roughAmount(cell) !== null);
}

function moneyColumns(sample: Sample, date: number): number[] {
  // A spreadsheet may write check 2001 as 2001.0.
  const numbersChecks = (position: number): boolean =>
    filledCells(sample, position).every((cell) => /^\d+\.0$/.test(plainText(cell))) &&
    sample.rows.some((row) => numberAt(row, position) === (checkNumberIn(wordsOf(row)) ?? ''));
  const money = sample.positions.filter((at) => at !== date && isMoney(sample, at) && !numbersChecks(at));
  const othersThan = (position: number): number[] => money.filter((other) => other !== position);
  const balance = money.findLast((position) => isBalance(sample, position, othersThan(position)));
  return othersThan(balance ?? -1).filter((at) => sample.rows.some((row) => amountAt(row, at) !== 0));
}

function amountColumns(sample: Sample, date: number): [amount?: number, credit?: number] {
  const isAmount = (cell: Cell): boolean => roughAmount(cell) !== null;
  const borneOut = headed(sample, 'amount', isAmount);
  // Unreadable amounts are reported as faults of their own column. They are no reason to choose the deposits or
  // balances instead.
  const unflagged = sample.positions.filter((at) => !sample.headings[at]?.evidence);
  const named =
    borneOut.length > 0
      ? borneOut
      : headed({ ...sample, positions: unflagged }, 'amount', (cell) => /\d|^#/.test(plainText(cell)));
  if (named.length > 0) return [choose(sample, 'amount', named), headed(sample, 'credit', isAmount)[0]];

  const money = moneyColumns(sample, date);
  const [left, right] = money;
  const { rows } = sample;
  if (
    left === undefined ||
    right === undefined ||
    rows.some((row) => amountAt(row, left) && amountAt(row, right))
  )
    return [choose(sample, 'amount', money)];
  const checks = rows.filter((row) => saysCheck(wordsOf(row)) && !saysCredit(wordsOf(row)));
  const lead = checks.reduce((sum, row) => sum + (amountAt(row, left) ? 1 : -1), 0);
  if (lead === 0 || money.length > 2) choose(sample, 'amount paid', money);
  return lead < 0 ? [right, left] : [left, right];
}

/** Unnamed columns of numbers that vary, and that agree with any number which a description gives. */
function numberedColumns(sample: Sample, free: readonly number[]): number[] {
  const { rows, headings } = sample;
  const described = rows.map((row) => checkNumberIn(wordsOf(row)));
  return free.filter((position) => {
    const numbers = rows.map((row) => numberAt(row, position));
    const given = numbers.filter((number) => number !== null);
    return (
      ['other', 'description'].includes(headings[position]?.meaning ?? 'other') &&
      given.length > 0 &&
      given.every((number) => number.length <= LONGEST_NUMBER) &&
      (given.length === 1 || new Set(given).size > 1) &&
      described.every((number, index) => number === null || number === numbers[index])
    );
  });
}

function numberColumn(sample: Sample, free: readonly number[]): number | undefined {
  const { rows, headings, doubts } = sample;
  const named = headed(sample, 'number');
  if (named.length > 0) return choose(sample, 'check number', named);
  const hasNumbers = (position: number): boolean => rows.some((row) => numberAt(row, position));
  const references = free
    .filter((position) => headings[position]?.meaning === 'reference' && hasNumbers(position))
    .sort((first, second) => (headings[first]?.rank ?? 0) - (headings[second]?.rank ?? 0));
  const found = references[0] ?? choose(sample, 'check number', numberedColumns(sample, free));
  if (found === undefined) {
    const worth = (position: number): number =>
      filledCells(sample, position)
        .map(plainText)
        .reduce((sum, text) => sum + (checkNumberIn([text]) ? 1e6 : text.replace(/\P{L}/gu, '').length), 0);
    return free.toSorted((first, second) => worth(second) - worth(first))[0];
  }
  // A list of paid checks alone needs no words. A statement that has them should call some row a check.
  const numbered = rows.filter((row) => numberAt(row, found));
  const wordless = numbered.every((row) => wordsOf(row).length === 0);
  const bare = wordless && (headings.length === 0 || references.length > 0 || free.length === 1);
  if (!bare && !numbered.some((row) => saysCheck(wordsOf(row))))
    doubts.push(`Nothing says that column ${columnType.format(found)} holds check numbers`);
  return found;
}

/** A file without a header may open with a line of balances, which is shorter than the rest. */
function withoutOpening(rows: readonly TableRow[]): readonly TableRow[] {
  const [first, ...rest] = rows;
  const opens = rest.length > 1 && rest.every(({ cells }) => cells.length > (first?.cells.length ?? 0));
  return opens ? rest : rows;
}

function sampleOf({ rows: all, headings }: BankTable): Sample {
  const hasDate = headings.length > 0 ? isDate : looksLikeDate;
  const dated = all.slice(0, SAMPLE_ROWS).filter((row) => row.cells.slice(0, MOST_COLUMNS).some(hasDate));
  const rows = headings.length > 0 ? dated : withoutOpening(dated);
  const width = Math.min(MOST_COLUMNS, Math.max(headings.length, ...rows.map(({ cells }) => cells.length)));
  return { rows, headings, positions: [...Array(width).keys()], doubts: [], candidates: {} };
}

/** For a map that leaves the credits out: the one unnamed column of money that is filled only where the amount is not. */
export function creditColumn(table: BankTable, { number, amount, date }: ColumnMap): number | undefined {
  const { headings } = table;
  const named = headings.findIndex(({ meaning }) => meaning === 'credit');
  if (named >= 0) return named;
  const lacking = table.rows
    .filter((row) => !/[1-9]/.test(textOf(cellAt(row, amount))))
    .slice(0, SAMPLE_ROWS);
  if (lacking.length === 0) return undefined;
  const paying = table.rows.slice(0, SAMPLE_ROWS).filter((row) => amountAt(row, amount));
  const sample = sampleOf({ ...table, rows: lacking });
  const fitting = sample.positions.filter(
    (at) =>
      ![number, amount, date].includes(at) &&
      (headings[at]?.meaning ?? 'other') === 'other' &&
      !headings[at]?.evidence &&
      sample.rows.some((row) => amountAt(row, at)) &&
      !paying.some((row) => amountAt(row, at)),
  );
  // A deposit slip's number may be there too, and a balance stands further off.
  const money = fitting.filter((at) => isMoney(sample, at));
  return (money.length > 0 ? money : fitting).toSorted(
    (a, b) => Math.abs(a - amount) - Math.abs(b - amount),
  )[0];
}

/** From the header where there is one, and else from the content. Undefined if no columns would do. */
export function proposeMap(table: BankTable): Proposal | undefined {
  const sample = sampleOf(table);
  const date = dateColumn(sample);
  if (date === undefined) return undefined;
  const [amount, credit = null] = amountColumns(sample, date);
  if (amount === undefined) return undefined;
  const taken = [date, amount, credit, ...moneyColumns(sample, date)];
  const free = sample.positions.filter((position) => !taken.includes(position));
  const number = numberColumn(sample, free);
  if (number === undefined) return undefined;

  const { candidates, doubts } = sample;
  const { date: dates = [date], amount: amounts = [amount], 'check number': numbers = [number] } = candidates;
  const others = dates.flatMap((date) =>
    amounts.flatMap((amount) => numbers.map((number) => ({ number, amount, date, credit }))),
  );
  const [map, ...rest] = [{ number, amount, date, credit }, ...others].filter(
    (each) => new Set(Object.values(each)).size === Object.keys(each).length,
  );
  return map && { map, doubts, others: rest };
}
