import { type ColumnMap, columnType } from '#formats/bank/column-map';
import { paysWithMinus } from '#formats/bank/signs';
import type { BankRow } from '#formats/bank/statement';
import {
  concernsDeposit,
  isBareCheck,
  numbersIn,
  saysCredit,
  saysNotYet,
  saysUnpaid,
} from '#formats/bank/wording';
import type { Day } from '#values/day';
import { type Cents, cents } from '#values/hundredths';
import { attempted, Refusal } from '#values/refusal';
import { cleanText } from '#values/text';
import type { Conventions } from '../check-rows.ts';
import type { Problem } from '../problems.ts';
import type { Cell, TableRow } from '../table/table.ts';
import { cellAt, isDate, numberIn, plainText } from './cells.ts';
import {
  amountReader,
  columnOf,
  dayReader,
  numberReader,
  type Sheet,
  wordsReader,
} from './column-readers.ts';

/** A row before it is known which sign the file gives to money paid out. */
interface Entry {
  readonly row: TableRow;
  readonly words: readonly string[];
  readonly account: string | null;
  readonly number: string | null;
  readonly day: Day | null;
  readonly amount: Cents | null;
  readonly credit: Cents | null;
}

const TOTAL = /^(?:sub-?|grand )?totals?\b/i;

function entriesOf(sheet: Sheet, map: ColumnMap, given: Conventions, problems: Problem[]): Entry[] {
  const { rows, headings, delimiter } = sheet;
  const credit = map.credit ?? columnOf(sheet, 'credit');
  const account = columnOf(sheet, 'account');
  const amounts = rows.flatMap((row) => [cellAt(row, map.amount), cellAt(row, credit)]);
  const amountOf = amountReader(sheet, amounts, given);
  const dayOf = dayReader(sheet, map, given);
  const wordsOf = wordsReader(sheet, map, credit);
  const numberOf = numberReader(sheet, map, wordsOf);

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
    const words = wordsOf(row);
    const number = cell(map.number, () => numberOf(row, words));
    const spoiled = faults.length > 0;
    const entry = {
      row,
      words,
      number,
      account: plainText(cellAt(row, account)) || null,
      day: cell(map.date, dayOf),
      amount: cell(map.amount, amountOf),
      credit: credit === map.amount ? null : cell(credit, amountOf),
    };
    // Titles, repeated headers and totals are no rows of the statement.
    const undated = entry.day === null && !isDate(cellAt(row, map.date));
    if (undated && cells.some((each) => TOTAL.test(plainText(each)))) return [];
    if (undated && !entry.amount && !attempted(() => numberIn(cellAt(row, map.number)))) return [];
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
    const { row, account, number, day, words } = entry;
    const amount = signed(entry, withMinus, twoColumns);
    const shared = { line: row.line, account, text: cleanText(words.join(' ')) };
    if (number && day && amount && !concernsDeposit(amount, words)) return { ...shared, number, day, amount };
    const mentions = saysNotYet(words) ? [] : numbersIn(row.cells.map(plainText));
    const calledCheck = !saysUnpaid(words) && words.some(isBareCheck);
    return { ...shared, number: null, day, amount, calledCheck, mentions };
  });
  return { rows, problems };
}
