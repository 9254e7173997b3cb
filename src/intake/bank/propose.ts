import { type ColumnMap, columnType } from '#formats/bank/column-map';
import { checkNumberIn, saysCheck } from '#formats/bank/wording';
import { attempted } from '#values/refusal';
import type { Cell, TableRow } from '../table/table.ts';
import { cellAt, isDate, looksLikeDate, numberIn, plainText, roughAmount, wordsOf } from './cells.ts';
import type { Heading, Meaning } from './headers.ts';

export interface Proposal {
  readonly map: ColumnMap;
  /** Why a person must look before it is used. */
  readonly doubts: readonly string[];
}

/** Rows that have a date, and what their header says if they have one. */
interface Sample {
  readonly rows: readonly TableRow[];
  readonly headings: readonly Heading[];
  readonly positions: readonly number[];
  readonly doubts: string[];
}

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
function choose(sample: Sample, what: string, candidates: readonly number[]): number | undefined {
  const [first, ...others] = candidates;
  if (first === undefined) return undefined;
  const differs = (other: number): boolean =>
    sample.rows.some((row) => plainText(cellAt(row, other)) !== plainText(cellAt(row, first)));
  if (others.some(differs))
    sample.doubts.push(`The ${what} could be in column ${candidates.map(columnType.format).join(' or ')}`);
  return first;
}

/** The best-ranked columns of one meaning whose cells bear their header out. */
function headed(sample: Sample, meaning: Meaning, fits: (cell: Cell) => boolean = () => true): number[] {
  const rankAt = (position: number): number => sample.headings[position]?.rank ?? 0;
  const possible = sample.positions.filter((position) => {
    if (sample.headings[position]?.meaning !== meaning) return false;
    const cells = filledCells(sample, position);
    return cells.length === 0 || mostly(cells, fits);
  });
  const filled = possible.filter((position) => filledCells(sample, position).length > 0);
  const fitting = filled.length > 0 ? filled : possible;
  const best = Math.min(...fitting.map(rankAt));
  if (best === AS_ISSUED) sample.doubts.push(`The only ${meaning} is that of issue, not the bank's`);
  return fitting.filter((position) => rankAt(position) === best);
}

function dateColumn(sample: Sample): number | undefined {
  const named = headed(sample, 'date', isDate);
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

function moneyColumns(sample: Sample, date: number): number[] {
  const money = sample.positions.filter((position) => {
    const cells = filledCells(sample, position);
    const written = cells.some((cell) => /^[-(].*\d|\$|[.,](?:\d\d?|\d\d00)\D*$/.test(plainText(cell)));
    return position !== date && written && mostly(cells, (cell) => roughAmount(cell) !== null);
  });
  const othersThan = (position: number): number[] => money.filter((other) => other !== position);
  const balance = money.findLast((position) => isBalance(sample, position, othersThan(position)));
  return othersThan(balance ?? -1).filter((at) => sample.rows.some((row) => amountAt(row, at) !== 0));
}

function amountColumns(sample: Sample, date: number): [amount?: number, credit?: number] {
  const isAmount = (cell: Cell): boolean => roughAmount(cell) !== null;
  const named = headed(sample, 'amount', isAmount);
  if (named.length > 0) return [choose(sample, 'amount', named), headed(sample, 'credit', isAmount)[0]];

  const money = moneyColumns(sample, date);
  const [left, right] = money;
  const { rows } = sample;
  if (left === undefined || right === undefined || money.length > 2) return [choose(sample, 'amount', money)];
  if (rows.some((row) => amountAt(row, left) && amountAt(row, right)))
    return [choose(sample, 'amount', money)];
  const checks = rows.filter((row) => saysCheck(wordsOf(row)));
  const lead = checks.reduce((sum, row) => sum + (amountAt(row, left) ? 1 : -1), 0);
  if (lead === 0) choose(sample, 'amount paid', money);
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
      (headings[position]?.meaning ?? 'other') === 'other' &&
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

/** From the header where there is one, and else from the content. Undefined if no columns would do. */
export function proposeMap(all: readonly TableRow[], headings: readonly Heading[]): Proposal | undefined {
  const hasDate = headings.length > 0 ? isDate : looksLikeDate;
  const dated = all.slice(0, SAMPLE_ROWS).filter((row) => row.cells.slice(0, MOST_COLUMNS).some(hasDate));
  const rows = headings.length > 0 ? dated : withoutOpening(dated);
  const width = Math.min(MOST_COLUMNS, Math.max(headings.length, ...rows.map(({ cells }) => cells.length)));
  const sample: Sample = { rows, headings, positions: [...Array(width).keys()], doubts: [] };
  const date = dateColumn(sample);
  if (date === undefined) return undefined;
  const [amount, credit = null] = amountColumns(sample, date);
  if (amount === undefined) return undefined;
  const taken = [date, amount, credit, ...moneyColumns(sample, date)];
  const free = sample.positions.filter((position) => !taken.includes(position));
  const number = numberColumn(sample, free);
  return number === undefined ? undefined : { map: { number, amount, date, credit }, doubts: sample.doubts };
}
