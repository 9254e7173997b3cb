import { hash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { isBai2, readBai2 } from '#formats/bank/bai2';
import { type ColumnMap, columnMapType } from '#formats/bank/column-map';
import { isOfx, readOfx } from '#formats/bank/ofx';
import type { BankFile, BankStatement } from '#formats/bank/statement';
import { NO_SITE_STATUSES, type SiteStatuses } from '#formats/bank/status';
import { decodeText } from '#formats/text-encoding';
import { counted } from '#values/text';
import { Refusal, refuse } from '#values/refusal';
import type { Conventions } from '../check-rows.ts';
import { BadRows, type Problem, printable } from '../problems.ts';
import { readTables } from '../table/read-tables.ts';
import { LIMITS, type Table, type TableRow } from '../table/table.ts';
import { requireOwnProcess } from '../terminal-thread.ts';
import { cellAt, isHeader, looksLikeDate, plainText } from './cells-and-headers.ts';
import { type Proposal, proposeMap } from './propose.ts';
import { type BankTable, tablesOf } from './sections.ts';
import { type MappedTable, statementRows } from './table-rows.ts';

/** A bank file is read whole. This is some 500,000 rows. */
const LARGEST_MEGABYTES = 50;
const MOST_HEADERS = 50;
const START_CHARACTERS = 4096;
const OTHER_FORMATS = {
  QIF: /^\s*!(?:Type|Account|Option)\b/i,
  MT940: /^:20:[^]*^:60F:/m,
  'camt XML': /camt\.05\d/,
  PDF: /^%PDF/,
};
const GIVE_MAP = 'Give them with --map number=D,amount=F,date=A, or on SA.RC.MP';

export interface BankFileOptions extends Conventions {
  /** Used as it stands. */
  readonly map?: ColumnMap;
  /** Used unless the file is plainly of another shape. */
  readonly storedMap?: ColumnMap | null;
  readonly sheet?: string;
  readonly statuses?: SiteStatuses;
}

export interface ReadBankFile extends BankFile {
  /** The columns used, in a CSV file or workbook. */
  readonly map: ColumnMap | null;
  /** With any of these, the file is shown and not posted. */
  readonly doubts: readonly string[];
}

type Content = BankStatement & Pick<ReadBankFile, 'format' | 'map' | 'doubts'>;

const decoded = (bytes: Buffer): string => decodeText(bytes).replaceAll('\x1a', '');

/** A CSV file, or one sheet of a workbook. */
interface Sheet {
  readonly name: string | undefined;
  readonly empty: boolean;
  /** The table that a column map describes: the first that may hold paid checks. */
  readonly main: BankTable;
  readonly tables: readonly BankTable[];
  readonly warnings: readonly string[];
}

interface SheetOptions extends BankFileOptions {
  /** Reading stops soon after this many rows. */
  readonly rowsRead?: number;
}

type MappedContent = Content & { readonly map: ColumnMap; readonly problems: readonly Problem[] };

const isAllUnpaid = ({ rows }: BankTable): boolean =>
  rows.length > 0 && rows.every(({ section }) => section?.meaning === 'unpaid');

async function sheetOf(
  table: Table,
  { statuses = NO_SITE_STATUSES, rowsRead = Infinity }: SheetOptions,
): Promise<Sheet> {
  const all: TableRow[] = [];
  for await (const rows of table.rows()) {
    for (const row of rows) all.push(row);
    if (all.length > LIMITS.rows) refuse(`The file has more than ${LIMITS.rows} rows. Split it`);
    if (all.length >= rowsRead) break;
  }
  const tables = tablesOf(all, statuses, table);
  if (tables.length > MOST_HEADERS)
    refuse(`The file has more than ${MOST_HEADERS} different headers. Split it`);
  const main =
    tables.find(
      (each) => tables.length > 1 && each.rows.length > 0 && !isAllUnpaid(each) && proposeMap(each),
    ) ??
    tables[0] ??
    refuse('The file is empty');
  return { name: table.sheet, empty: all.length === 0, main, tables, warnings: [] };
}

async function chooseSheet(tables: readonly Table[], options: SheetOptions): Promise<Sheet> {
  const { sheet: wanted } = options;
  const named = tables.filter(({ sheet }) => !wanted || sheet?.toLowerCase() === wanted.toLowerCase());
  const sheets: Sheet[] = [];
  for (const table of named) sheets.push(await sheetOf(table, options));
  const fitting = sheets.filter(({ main }) => sheets.length === 1 || proposeMap(main));
  const paying = fitting.filter(({ main }) => !isAllUnpaid(main));
  if (paying.length > 1)
    refuse(`Sheets ${paying.map(({ name }) => name).join(' and ')} could each be meant. Give --sheet`);
  const chosen =
    paying[0] ??
    fitting[0] ??
    sheets.find(({ main }) => main.rows.some(({ cells }) => cells.some(looksLikeDate))) ??
    refuse(wanted ? `There is no sheet "${wanted}"` : 'No sheet has dates and amounts');
  const warnings = fitting
    .filter((sheet) => sheet !== chosen)
    .map(
      ({ name = '', main }) =>
        `Sheet ${printable(name)} is passed over: ${counted(main.rows.length, 'row')} not paid`,
    );
  if (chosen.tables.every(isAllUnpaid))
    warnings.push(
      `Every row stands under "${printable(chosen.main.rows[0]?.section?.title ?? '')}", so no check is posted`,
    );
  return { ...chosen, warnings };
}

function withSheet<T>(path: string, options: SheetOptions, use: (sheet: Sheet) => T): Promise<T> {
  return readTables(
    path,
    async (tables) => use(await chooseSheet(tables, options)),
    (cells) => Number(isHeader({ line: 0, cells })),
  );
}

/** The map is that of the main table. A table under another header is read by its own columns. */
function readBy(map: ColumnMap, { main, tables, warnings }: Sheet, options: BankFileOptions): MappedContent {
  const mapped = tables.map((table): MappedTable => {
    const own = table === main ? undefined : proposeMap(table);
    return { table, map: own?.map ?? map, doubt: own?.doubts[0] };
  });
  const { rows, problems } = statementRows(mapped, options, options.statuses ?? NO_SITE_STATUSES);
  return { rows, problems, format: main.delimiter ? 'CSV' : 'Excel', warnings, map, doubts: [] };
}

const findsRows = ({ rows }: MappedContent): boolean =>
  rows.some((row) => (row.day && row.amount) || (row.number === null && row.check?.why === 'unpaid'));

/** Proposes a map only if the file can be read with it. If none works, the first one's faults are shown. */
function readByProposal(sheet: Sheet, options: BankFileOptions): MappedContent | undefined {
  const proposal = proposeMap(sheet.main);
  if (!proposal) return undefined;
  const doubts = isAllUnpaid(sheet.main) ? [] : proposal.doubts;
  const first = { ...readBy(proposal.map, sheet, options), doubts };
  if (doubts.length === 0 || (first.problems.length === 0 && findsRows(first))) return first;
  for (const map of proposal.others) {
    const other = readBy(map, sheet, options);
    if (other.problems.length === 0 && findsRows(other)) return { ...other, doubts };
  }
  return first.problems.length > 0 ? first : undefined;
}

function readSheet(path: string, sheet: Sheet, options: BankFileOptions): Content {
  if (sheet.empty) refuse('The file is empty');
  const known = options.map ?? options.storedMap;
  let reading = known ? readBy(known, sheet, options) : readByProposal(sheet, options);
  if (!reading) refuse(`No columns look like a check's number, amount and date. ${GIVE_MAP}`);
  const hasChecks = (each: MappedContent): boolean => each.rows.some(({ number }) => number !== null);
  const namesUnpaid = reading.rows.some(
    (row) => row.number === null && row.amount && row.check && row.check.why !== 'in doubt',
  );
  if (known && !options.map && !hasChecks(reading) && !namesUnpaid) {
    const proposed = readByProposal(sheet, options);
    if (proposed && hasChecks(proposed))
      reading = { ...proposed, doubts: [`The stored map, ${columnMapType.format(known)}, finds no check`] };
  }
  if (reading.problems.length > 0) throw new BadRows(printable(path), reading.problems, true);
  if (known && (sheet.main.rows.length > 0 || !sheet.main.header) && !findsRows(reading))
    refuse(`No row has a date and an amount where ${columnMapType.format(known)} puts them. ${GIVE_MAP}`);
  return reading;
}

async function contentOf(path: string, bytes: Buffer, options: BankFileOptions): Promise<Content> {
  const start = decoded(bytes.subarray(0, START_CHARACTERS));
  const unmapped = { map: null, doubts: [] };
  if (isOfx(start)) return { ...readOfx(decoded(bytes)), format: 'OFX', ...unmapped };
  if (isBai2(start)) return { ...readBai2(decoded(bytes), options.statuses), format: 'BAI2', ...unmapped };
  const [other] = Object.entries(OTHER_FORMATS).find(([, form]) => form.test(start)) ?? [];
  if (other) refuse(`This is a ${other} file. Fetch CSV, Excel, BAI2 or OFX from the bank`);
  return withSheet(path, options, (sheet) => readSheet(path, sheet, options));
}

interface Columns {
  readonly columns: readonly string[][];
  readonly proposal: Pick<Proposal, 'map' | 'doubts'> | undefined;
}

function columnsOf(sheet: Sheet): Columns {
  const { header, rows } = sheet.main;
  const first = [
    ...(header ? [header] : []),
    ...rows.filter(({ cells }) => cells.some(looksLikeDate)).slice(0, 3),
  ];
  const width = Math.max(0, ...first.map(({ cells }) => cells.length));
  const columns = Array.from({ length: width }, (_, at) => first.map((row) => plainText(cellAt(row, at))));
  const reading = readByProposal(sheet, {});
  return { columns, proposal: reading && { map: reading.map, doubts: reading.doubts } };
}

const ROWS_PROPOSED_FROM = 5000;

/**
 * The first rows of each column of a CSV file or workbook, and the map that they suggest. The rest of the file is read
 * only if its start lists unpaid checks or suggests no map, since the paid ones may follow under another header.
 */
export async function columnsOfBankFile(path: string): Promise<Columns> {
  const ofStart = await withSheet(path, { rowsRead: ROWS_PROPOSED_FROM }, (sheet) =>
    isAllUnpaid(sheet.main) || !proposeMap(sheet.main) ? undefined : columnsOf(sheet),
  );
  return ofStart ?? withSheet(path, {}, columnsOf);
}

/** CSV, Excel, BAI2 or OFX, told apart by content. Stores nothing. */
export async function readBankFile(path: string, options: BankFileOptions = {}): Promise<ReadBankFile> {
  requireOwnProcess();
  try {
    const found = await stat(path).catch(() => refuse('There is no such file'));
    if (!found.isFile()) refuse('This is a folder, pipe or device. Name a file');
    if (found.size > LARGEST_MEGABYTES * 1_000_000)
      refuse(`A bank file holds at most ${LARGEST_MEGABYTES} MB. Fetch fewer days at a time`);
    const bytes = await readFile(path).catch(() => refuse('You have no permission to read the file'));
    const digest = hash('sha256', bytes);
    return { ...(await contentOf(path, bytes, options)), name: printable(basename(path)), digest };
  } catch (error) {
    if (!(error instanceof Refusal) || error instanceof BadRows) throw error;
    return refuse(`${path}: ${error.message}`.split('\n').map(printable).join('\n'));
  }
}
