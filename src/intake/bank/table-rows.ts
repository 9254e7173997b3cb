import { type ColumnMap, columnType } from '#formats/bank/column-map';
import type { BankRow } from '#formats/bank/statement';
import { checkNumberIn, saysCheck, saysCredit, saysUnpaid } from '#formats/bank/wording';
import type { Day } from '#values/day';
import { type Cents, cents } from '#values/hundredths';
import { attempted, Refusal } from '#values/refusal';
import { cleanText } from '#values/text';
import { type Convention, settle, type Verdict } from '../cells/convention.ts';
import { DATE_ORDER } from '../cells/dates.ts';
import { DECIMAL_MARK } from '../cells/numbers.ts';
import type { Conventions } from '../check-rows.ts';
import type { Problem } from '../problems.ts';
import type { Cell, TableRow } from '../table/table.ts';
import * as read from './cells.ts';
import { cellAt, plainText } from './cells.ts';
import type { Heading, Meaning } from './headers.ts';

/** The rows of a bank's spreadsheet below its header, if it has one. */
export interface Sheet {
  readonly header: TableRow | undefined;
  readonly rows: readonly TableRow[];
  readonly headings: readonly Heading[];
  /** Undefined in a workbook. */
  readonly delimiter: string | undefined;
}

/** A row before it is known which sign the file gives to money paid out. */
interface Entry {
  readonly line: number;
  readonly words: readonly string[];
  readonly account: string | null;
  readonly number: string | null;
  readonly day: Day | null;
  readonly amount: Cents | null;
  readonly credit: Cents | null;
}

const TOTAL = /^(?:sub-?|grand )?totals?\b/i;
const SIDES: Readonly<Record<string, string>> = { C: 'CR', D: 'DR', CRDT: 'CR', DBIT: 'DR' };

function verdictOn<Way extends string>(
  convention: Convention<Way>,
  cells: readonly Cell[],
  given: Way | undefined,
  { delimiter }: Sheet,
): Verdict<Way> {
  const evidence = new Map<Way, number>();
  for (const cell of cells) {
    const way = convention.shownBy(cell);
    if (way) evidence.set(way, (evidence.get(way) ?? 0) + 1);
  }
  return { way: given ?? settle(evidence, []), usByDefault: delimiter !== ';' };
}

const columnOf = ({ headings }: Sheet, wanted: Meaning): number =>
  headings.findIndex(({ meaning }) => meaning === wanted);

/** Where the number's column also holds other references, only a row that says so is a check. */
function numberReader(sheet: Sheet, map: ColumnMap): (row: TableRow, words: string[]) => string | null {
  const mixed =
    sheet.headings[map.number]?.meaning === 'reference' &&
    sheet.rows.some((row) => saysCheck(read.wordsOf(row)));
  return (row, words) => {
    if (saysUnpaid(words)) return null;
    const written = (): string | null => read.numberIn(cellAt(row, map.number));
    if (!mixed) return written() ?? checkNumberIn(words);
    const figures = row.cells.map(plainText).filter((text) => text === '475' || text === '395');
    return checkNumberIn(words) ?? (saysCheck([...words, ...figures]) ? written() : null);
  };
}

function entriesOf(sheet: Sheet, map: ColumnMap, given: Conventions, problems: Problem[]): Entry[] {
  const { rows, headings, delimiter } = sheet;
  const credit = map.credit ?? columnOf(sheet, 'credit');
  const [side, account] = [columnOf(sheet, 'side'), columnOf(sheet, 'account')];
  const amounts = rows.flatMap((row) => [cellAt(row, map.amount), cellAt(row, credit)]);
  const written = amounts.filter((cell) => typeof cell === 'string').map(read.amountText);
  const decimal = verdictOn(DECIMAL_MARK, written, given.decimal, sheet);
  const days = rows.map((row) => read.dateText(cellAt(row, map.date)));
  const dates = verdictOn(DATE_ORDER, days, given.dates, sheet);
  const numberOf = numberReader(sheet, map);

  return rows.flatMap((row): Entry[] => {
    const { line, cells } = row;
    const faults: Problem[] = [];
    const cell = <T>(position: number, reader: (cell: Cell) => T): T | null => {
      try {
        return reader(cellAt(row, position));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        const value = plainText(cellAt(row, position));
        faults.push({ line, column: columnType.format(position), value, cause: error.message });
        return null;
      }
    };
    const mapped = [map.date, map.amount, credit];
    const marks = [SIDES[plainText(cellAt(row, side)).toUpperCase()], read.sideOf(cellAt(row, map.amount))];
    const words = [
      ...read.wordsOf({ line, cells: cells.filter((_, position) => !mapped.includes(position)) }),
      ...marks.filter((mark) => mark !== undefined),
    ];
    const number = cell(map.number, () => numberOf(row, words));
    const spoiled = faults.length > 0;
    const entry = {
      line,
      words,
      number,
      account: plainText(cellAt(row, account)) || null,
      day: cell(map.date, (date) => read.dayIn(date, dates)),
      amount: cell(map.amount, (amount) => read.amountIn(amount, decimal)),
      credit: credit === map.amount ? null : cell(credit, (amount) => read.amountIn(amount, decimal)),
    };
    // Titles, repeated headers and totals are no rows of the statement.
    const undated = entry.day === null && !read.isDate(cellAt(row, map.date));
    if (undated && cells.some((each) => TOTAL.test(plainText(each)))) return [];
    if (undated && !entry.amount && !attempted(() => read.numberIn(cellAt(row, map.number)))) return [];
    if (number === null && !spoiled) return undated ? [] : [entry];

    if (delimiter && headings.length > 0 && cells.slice(headings.length).some((each) => each !== ''))
      problems.push({
        line,
        cause: `The row has more cells than the header. Quote text that holds "${delimiter}"`,
      });
    else if (faults.length > 0) problems.push(...faults);
    else if (cellAt(row, map.amount) === '' && cellAt(row, credit) === '')
      problems.push({ line, column: columnType.format(map.amount), cause: `Check ${number} has no amount` });
    return [entry];
  });
}

/** Statements mostly put a minus on what is paid out; lists of paid checks mostly put none. */
function paysWithMinus(entries: readonly Entry[]): boolean {
  const payments = entries.filter(({ amount, words }) => amount && !saysCredit(words));
  const negative = payments.filter(({ amount }) => Number(amount) < 0);
  if (negative.some(({ number }) => number === null)) return true;
  return negative.length > 0 && negative.length * 2 >= payments.filter(({ number }) => number).length;
}

function signed({ amount, credit, words }: Entry, withMinus: boolean, twoColumns: boolean): Cents | null {
  if (credit && !amount) return cents(Math.abs(credit));
  if (amount === null || withMinus) return amount;
  return cents(amount < 0 || (!twoColumns && saysCredit(words)) ? Math.abs(amount) : -amount);
}

/** Only a row that names a check can be at fault. */
export function rowsOfSheet(
  sheet: Sheet,
  map: ColumnMap,
  given: Conventions,
): { rows: BankRow[]; problems: Problem[] } {
  const problems: Problem[] = [];
  const entries = entriesOf(sheet, map, given, problems);
  const withMinus = paysWithMinus(entries);
  const twoColumns = entries.some(({ credit }) => credit);
  const rows = entries.map((entry): BankRow => {
    const { line, account, number, day, words } = entry;
    const amount = signed(entry, withMinus, twoColumns);
    const shared = { line, account, text: cleanText(words.join(' ')) };
    return number && day && amount
      ? { ...shared, number, day, amount }
      : { ...shared, number: null, day, amount };
  });
  return { rows, problems };
}
