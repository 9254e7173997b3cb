// A bank's spreadsheet may hold several lists, each under a heading such as "Outstanding Checks".
import {
  hasStatusWord,
  isOnlyStatus,
  siteMeaning,
  type SiteStatuses,
  type StatusMeaning,
  statusMeaning,
} from '#formats/bank/status';
import { checkNumberIn, isBareCheck } from '#formats/bank/wording';
import type { TableRow } from '../table/table.ts';
import {
  cellAt,
  type Heading,
  headingsOf,
  isHeader,
  looksLikeDate,
  plainText,
  roughAmount,
} from './cells-and-headers.ts';

export interface Section {
  readonly title: string;
  readonly meaning: StatusMeaning;
}

export interface SectionRow extends TableRow {
  /** Undefined where no heading stands above the row. */
  section: Section | undefined;
}

/** The rows under one header, however often it is repeated. */
export interface BankTable {
  readonly header: TableRow | undefined;
  readonly headings: readonly Heading[];
  readonly rows: SectionRow[];
  /** Undefined in a workbook. */
  readonly delimiter: string | undefined;
}

const FIGURES = /^[^\p{L}\d]*\d[^\p{L}]*(?:CR|DR|DB|USD)?$/u;
const TOTAL = /^\W*(?:sub-? ?|grand )?totals?\b|\b(?:sub-?)?totals?:?$/i;
const PLURAL = /(?<![a-z])(?:check|cheque|draft|item|payment|transaction|debit|stop|void|return)s(?![a-z])/i;
const PAGE_FURNITURE =
  /^\W*(?:page \d|\(?cont(?:inued|'d)|end of|(?:account|acct)(?: number| name| no\b| ?[:#]| \W*x*\d))|\bbalance\b/i;
const REMARK = /\b(?:in|ex)clud|\b(?:please|may not|indicates|denotes)\b|^(?:\S+\s+){12}/i;
const ABOUT_THE_STATEMENT = /\b(?:bank|account|statement|printed|issued?)\b/i;
const SUMMARY = /[:=] *(?:none|n\/a|\$? ?[\d,.]+)$/i;
const LEDGER = /\b(?:activity|history)\b/i;
const SIDE = /\b(?:withdrawals|credits|deposits)\b/i;
const PARTICIPLE = /\b[a-z]{3,}ed (?:checks|cheques|items)\b|\b(?:checks|cheques|items) [a-z]{3,}ed\b/i;

export const isTotal = (text: string): boolean => TOTAL.test(text);

function sectionTitled(title: string, site: SiteStatuses): Section {
  // To an American bank a canceled check may be a paid one.
  const twoWays = /\bcancell?ed (?:check|cheque)s/i.test(title) && !siteMeaning(title, site);
  return { title, meaning: twoWays ? 'unknown' : statusMeaning(title, site) };
}

/** Above the first list stand names of banks and offices, which may be anything. Only a plain status counts there. */
function sectionOfTitle(title: string, site: SiteStatuses): Section | undefined {
  const section = sectionTitled(title, site);
  if (siteMeaning(title, site)) return section;
  const aboutChecks = PLURAL.test(title) || /\b(?:check|cheque|stop pay)/i.test(title);
  if (isOnlyStatus(title) && (aboutChecks || !ABOUT_THE_STATEMENT.test(title))) return section;
  if (REMARK.test(title) || !aboutChecks || !(hasStatusWord(title) || PARTICIPLE.test(title)))
    return undefined;
  // "Example Corps Paid Checks" is a list of paid checks.
  const statusWords = title
    .split(/[^a-z]+/i)
    .filter((word) => hasStatusWord(word) || /^(?:not?|to)$/i.test(word));
  return statusMeaning(statusWords.join(' '), site) === 'paid' ? { title, meaning: 'paid' } : section;
}

/** What a row holds, as far as that can be told before its columns are known. */
interface Outline {
  readonly label: string;
  readonly texts: readonly string[];
  readonly numbers: number;
  readonly dated: boolean;
}

/** Undefined for what is plainly a transaction. */
function outlineOf({ cells }: TableRow): Outline | undefined {
  const filled = cells.map(plainText).filter((text) => /[\p{L}\d]/u.test(text));
  if (filled.filter((text) => FIGURES.test(text)).length > 2) return undefined;
  const undated = filled.filter((text) => !(/\d/.test(text) && looksLikeDate(text)));
  const texts = undated.filter((text) => !FIGURES.test(text));
  const numbers = undated.length - texts.length;
  const dated = undated.length < filled.length;
  if ((dated && numbers > 0) || checkNumberIn(texts) || texts.some((text) => text.startsWith('#N/A')))
    return undefined;
  return { label: texts.join(' '), texts, numbers, dated };
}

/** Goes down a sheet, putting each row under its header and its heading. */
class Divider {
  readonly tables = new Map<string, BankTable>();
  private readonly site: SiteStatuses;
  private readonly delimiter: string | undefined;
  private table: BankTable | undefined;
  private section: Section | undefined;
  /** The lines above the first list. Each page may repeat them. */
  private readonly titles: string[] = [];
  /** The rows since the last heading or total. */
  private block: SectionRow[] = [];
  private lastTitle: string | undefined;
  private summarized = false;
  private begun = false;

  constructor(site: SiteStatuses, delimiter: string | undefined, sheetName: string | undefined) {
    this.site = site;
    this.delimiter = delimiter;
    this.section = sheetName === undefined ? undefined : sectionOfTitle(sheetName, site);
  }

  take(row: TableRow, next: TableRow | undefined): void {
    const outline = outlineOf(row);
    if (outline?.numbers === 0 && isHeader(row)) this.takeHeader(row);
    else if (!outline?.label) this.add(row);
    else if (outline.texts.some(isTotal) && outline.numbers > 0) this.takeTotal(row, outline);
    else if (!this.begun && !this.table?.header) this.takeTitle(row, outline, next);
    else if (outline.numbers > 0 || outline.dated) this.takeLabelled(row, outline);
    else this.takeText(row, outline, next);
  }

  /** A list's name may stand in its header, above its numbers. */
  private takeHeader(row: TableRow): void {
    const { headings } = this.startTable(row);
    const at = Math.max(
      0,
      headings.findIndex(({ meaning }) => meaning === 'number'),
    );
    const name = plainText(cellAt(row, at));
    const meaning = /\b(?:check|cheque|item|payment)/i.test(name)
      ? statusMeaning(name, this.site)
      : undefined;
    if (!headings[at]?.evidence && (meaning === 'paid' || meaning === 'unpaid')) this.startSection(name);
  }

  private startTable(header: TableRow | undefined): BankTable {
    const key = header?.cells.map(plainText).join('|').toLowerCase().replace(/\|+$/, '') ?? '';
    const headings = header ? headingsOf(header) : [];
    this.table = this.tables.get(key) ?? { header, headings, rows: [], delimiter: this.delimiter };
    this.tables.set(key, this.table);
    return this.table;
  }

  private add(row: TableRow): void {
    const placed = { ...row, section: this.section };
    (this.table ?? this.startTable(undefined)).rows.push(placed);
    this.block.push(placed);
    this.begun ||= row.cells.some(looksLikeDate);
  }

  private takeTitle(row: TableRow, { label, numbers }: Outline, next: TableRow | undefined): void {
    this.titles.push(label);
    // A line with a figure belongs to a summary, unless it is the only one and heads the list.
    const headsList =
      !this.summarized &&
      PLURAL.test(label) &&
      next?.line === row.line + 1 &&
      (isHeader(next) || !outlineOf(next)) &&
      row.cells.some(roughAmount);
    const section =
      (numbers > 0 && !headsList) || SUMMARY.test(label) ? undefined : sectionOfTitle(label, this.site);
    this.summarized ||= numbers > 0 && !/^acc/i.test(label);
    if (numbers === 0 && !PAGE_FURNITURE.test(label)) this.lastTitle = label;
    if (section && !(section.meaning === 'mixed' && this.section)) this.section = section;
    if (numbers > 1) this.add(row);
  }

  /** Some lists are named only at their foot, as by "Total outstanding". */
  private takeTotal(row: TableRow, { label }: Outline): void {
    const section = sectionTitled(label, this.site);
    const addsUp = (total: number | null, at: number): boolean =>
      Boolean(total) &&
      this.block.reduce((sum, each) => sum + Math.abs(roughAmount(cellAt(each, at)) ?? 0), 0) ===
        Math.abs(Number(total));
    if (['unpaid', 'returned'].includes(section.meaning) && row.cells.map(roughAmount).some(addsUp))
      for (const each of this.block) each.section ??= section;
    if (this.table) this.add(row);
    this.block = [];
  }

  /** A heading may carry its date, count or total. So may a pending row, but that is of one check. */
  private takeLabelled(row: TableRow, { label, numbers }: Outline): void {
    const leads = !FIGURES.test(row.cells.map(plainText).find(Boolean) ?? '');
    const inNumberColumn = this.table?.headings.some(
      ({ meaning }, at) => meaning === 'number' && plainText(cellAt(row, at)) === label,
    );
    const titled = PLURAL.test(label) ? leads || numbers === 0 : inNumberColumn || (leads && numbers === 0);
    const heads = titled && sectionOfTitle(label, this.site) && !PAGE_FURNITURE.test(label);
    if (heads) this.startSection(label);
    if (!heads || numbers > 1) this.add(row);
  }

  private takeText(row: TableRow, { label, texts }: Outline, next: TableRow | undefined): void {
    const status = sectionOfTitle(label, this.site);
    if (texts.some(isTotal)) return;
    if (!status && (this.titles.includes(label) || PAGE_FURNITURE.test(label) || REMARK.test(label))) return;
    // A long description runs on below itself.
    const above = this.block.at(-1);
    const at = row.cells.findIndex((cell) => cell !== '');
    const runsOn =
      above !== undefined &&
      row.line - above.line <= 1 &&
      at > 0 &&
      /\p{L}{2}/u.test(plainText(cellAt(above, at))) &&
      !(next && isHeader(next));
    if (runsOn && !status && !PLURAL.test(label) && !isBareCheck(label)) return;
    this.startSection(label);
  }

  private startSection(title: string): void {
    const section = sectionOfTitle(title, this.site) ?? sectionTitled(title, this.site);
    // If the paid checks begin here, the last title was the heading of something else.
    const first = this.section || !this.lastTitle ? undefined : sectionTitled(this.lastTitle, this.site);
    if (section.meaning === 'paid' && first?.meaning === 'unknown')
      for (const row of this.table?.rows ?? []) row.section ??= first;
    // A neutral heading, such as "Checks" below "Pending", may be a subsection of the one before.
    const within = this.section && !['paid', 'neutral'].includes(this.section.meaning) && !LEDGER.test(title);
    if (section.meaning !== 'neutral' || !within) this.section = section;
    else if (PLURAL.test(title) || SIDE.test(title)) this.section = { title, meaning: 'unknown' };
    this.block = [];
  }
}

/** One table for each header that the sheet has, or one table without a header. */
export function tablesOf(
  rows: readonly TableRow[],
  site: SiteStatuses,
  { sheet, delimiter }: { readonly sheet?: string; readonly delimiter?: string },
): BankTable[] {
  const divider = new Divider(site, delimiter, sheet);
  for (const [index, row] of rows.entries()) divider.take(row, rows[index + 1]);
  const tables = [...divider.tables.values()];
  // What stands above the first header is a summary, unless it has checks of its own.
  const headed = tables.filter(
    ({ header, rows: above }) => header ?? above.some(({ cells }) => checkNumberIn(cells.map(plainText))),
  );
  if (headed.length > 0) return headed.toSorted((a, b) => Number(!a.header) - Number(!b.header));
  return tables.length > 0 ? tables : [{ header: undefined, headings: [], rows: [], delimiter }];
}
