// Whether a spreadsheet's row is evidence that the bank paid a check: by its status, its flags and its section.
import type { ColumnMap } from '#formats/bank/column-map';
import type { NotPosted } from '#formats/bank/statement';
import {
  BLANK_STATUS,
  isOnlyStatus,
  siteMeaning,
  type SiteStatuses,
  statusInDescription,
  statusKey,
  statusMeaning,
} from '#formats/bank/status';
import { saysCheck } from '#formats/bank/wording';
import type { TableRow } from '../table/table.ts';
import { cellAt, isNoDate, looksLikeDate, plainText, roughAmount } from './cells-and-headers.ts';
import type { BankTable, SectionRow } from './sections.ts';

/** What one cell says. Undefined is nothing either way. */
type Evidence = 'paid' | NotPosted | undefined;
type ColumnReader = (text: string, row: TableRow) => Evidence;

const UNPAID = { why: 'unpaid' } as const;
const YES = /^(?:y|yes|true|t|1|x|\*|[✓✔√])$/i;
const NO = /^(?:n|no|false|f|0|-*|n\/?a)$/i;
const CODE = /^[A-Z]{1,2}$/;
/** Outstanding, void, stopped and issued, in most banks' lists. */
const UNPAID_CODE = /^(?:OS?|VD?|S[PT]?|I)$/;
const LONGEST_CODE = 3;

const unknown = (text: string): NotPosted => ({
  why: 'unknown status',
  status: statusKey(text) || BLANK_STATUS,
});

const isUnmarked = (text: string): boolean => NO.test(text) || isNoDate(text) || roughAmount(text) === 0;

function statusEvidence(text: string, site: SiteStatuses): Evidence {
  const meaning = statusMeaning(text, site);
  if (meaning === 'paid') return 'paid';
  if (meaning === 'unpaid' || meaning === 'returned') return { why: meaning };
  return /^issued?$/i.test(text) ? UNPAID : unknown(text);
}

/** Remembers each status, since a long file has only a few different ones. */
function namedStatusReader(site: SiteStatuses): ColumnReader {
  const read = new Map<string, Evidence>();
  return (text) => {
    if (!read.has(text)) read.set(text, statusEvidence(text, site));
    return read.get(text);
  };
}

/** A column such as `Cleared`, which may hold a mark, a date or an amount. */
function paidFlagEvidence(text: string, site: SiteStatuses): Evidence {
  if (text && siteMeaning(text, site)) return statusEvidence(text, site);
  if (isUnmarked(text)) return UNPAID;
  const marked = YES.test(text) || /^[cr]$/i.test(text) || looksLikeDate(text) || roughAmount(text) !== null;
  return marked ? 'paid' : statusEvidence(text, site);
}

/** A column whose header does not call it a status is one if its checks' cells read so. */
function unnamedStatusReader(
  checks: readonly TableRow[],
  at: number,
  freeText: boolean,
  site: SiteStatuses,
): ColumnReader | undefined {
  const describes = (text: string): boolean => /\b(?:check|cheque|chk|draft)\b/i.test(text);
  const texts = checks.map((row) => plainText(cellAt(row, at)));
  const words = [...new Set(texts)].filter((text) => /\p{L}/u.test(text) && !describes(text));
  const known = words.filter((text) => siteMeaning(text, site) ?? isOnlyStatus(text));
  const somePaid = known.some((text) => statusMeaning(text, site) === 'paid');
  const mostly = known.length > 0 && known.length * 2 >= words.length;
  const coded =
    words.length > 1 &&
    words.every((text) => CODE.test(text)) &&
    words.some((text) => UNPAID_CODE.test(text));
  const allKnown = mostly && known.length === words.length;
  if (freeText ? !(somePaid && mostly) : !(somePaid || allKnown || coded)) return undefined;
  // A first column may name each group once, on its first row.
  const groups = new Map<TableRow, string>();
  let group = '';
  if (at === 0 && texts[0])
    for (const [index, row] of checks.entries()) groups.set(row, (group = texts[index] || group));
  return (written, row) => {
    const text = groups.get(row) ?? written;
    if (coded) return statusEvidence(text, site);
    if (text === '') return somePaid && !freeText ? statusEvidence(text, site) : undefined;
    return (saysCheck([text]) && describes(text)) || statusMeaning(text, site) === 'neutral'
      ? undefined
      : statusEvidence(text, site);
  };
}

function columnReaders(
  { headings, rows }: BankTable,
  map: ColumnMap,
  checks: readonly TableRow[],
  site: SiteStatuses,
): Map<number, ColumnReader> {
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), headings.length);
  const paidDateIsMapped = headings[map.date]?.evidence === 'paid date';
  const readers = new Map<number, ColumnReader>();
  for (let at = 0; at < width; at++) {
    if ([map.date, map.amount, map.credit, map.number].includes(at)) continue;
    const { meaning = 'other', evidence } = headings[at] ?? {};
    const filled = rows.some((row) => cellAt(row, at) !== '');
    let reader: ColumnReader | undefined;
    if (meaning === 'status') reader = filled ? namedStatusReader(site) : undefined;
    else if (evidence === 'paid flag') reader = (text) => paidFlagEvidence(text, site);
    else if (evidence === 'paid date' && !paidDateIsMapped) reader = (text) => paidFlagEvidence(text, site);
    // A check that was stopped and paid all the same must be posted, to raise its exception.
    else if (evidence === 'returned flag' || (evidence === 'unpaid flag' && !paidDateIsMapped)) {
      const why = evidence === 'unpaid flag' ? 'unpaid' : 'returned';
      reader = (text) => (isUnmarked(text) ? undefined : { why });
    } else if (['other', 'category', 'description'].includes(meaning))
      reader = unnamedStatusReader(checks, at, meaning === 'description', site);
    if (reader) readers.set(at, reader);
  }
  return readers;
}

function sectionEvidence(
  { section }: SectionRow,
  statusPaid: boolean,
  datePaid: boolean,
): NotPosted | undefined {
  if (!section) return undefined;
  const { meaning, title } = section;
  if (meaning === 'unpaid' || meaning === 'returned') return { why: meaning };
  const explained = statusPaid || (meaning === 'mixed' && datePaid);
  // Drop any date or count from the heading, so that the site need explain it only once.
  const name = title.replace(/\b\d+\b/g, '');
  return (meaning === 'unknown' || meaning === 'mixed') && !explained ? unknown(name) : undefined;
}

/** Gives why a check's row is not to be posted, or `paid` if it says so, or undefined if the file gives no status. */
export function statusReader(
  table: BankTable,
  map: ColumnMap,
  checks: readonly TableRow[],
  site: SiteStatuses,
): (row: SectionRow, words: readonly string[]) => Evidence {
  const readers = [...columnReaders(table, map, checks, site)];
  const datedPaid = table.headings[map.date]?.evidence === 'paid date';
  return (row, words) => {
    const found = readers.map(([at, reader]) => reader(plainText(cellAt(row, at)), row));
    const paid = found.includes('paid');
    // A word such as Paid explains the code beside it, and a paid date explains a blank.
    const explained = (status: string): boolean =>
      status === BLANK_STATUS ? paid || datedPaid : paid && status.length <= LONGEST_CODE;
    const against = found.filter((each) => typeof each === 'object');
    const described = statusInDescription(words.filter((text) => !siteMeaning(text, site)));
    const reasons = [...against, described && { why: described }, sectionEvidence(row, paid, datedPaid)]
      .filter((each) => each !== undefined)
      .filter((each) => each.why !== 'unknown status' || !explained(each.status));
    const first = (why: NotPosted['why']): NotPosted | undefined => reasons.find((each) => each.why === why);
    if (paid && first('unpaid') && !first('returned'))
      return { why: 'in doubt', cause: 'it is marked both paid and not paid' };
    return first('returned') ?? first('unpaid') ?? reasons[0] ?? (paid ? 'paid' : undefined);
  };
}
