// What a bank's status or section heading says of a check. Only words known to mean paid clear one.
import { refuse } from '#values/refusal';
import type { ValueType } from '#values/value-type';

/**
 * `returned` was paid and given back. `mixed` covers paid and unpaid checks alike, as "Issued Checks" does.
 * `neutral` names a kind of row, as "Checks" does, and gives no status.
 */
export type StatusMeaning = 'paid' | 'unpaid' | 'returned' | 'mixed' | 'neutral' | 'unknown';

/** The statuses and headings that a site has explained. They come before the words known here. */
export interface SiteStatuses {
  readonly paid: readonly string[];
  readonly unpaid: readonly string[];
}

export const NO_SITE_STATUSES: SiteStatuses = { paid: [], unpaid: [] };
/** Stands for an empty status cell, in messages and in the settings. */
export const BLANK_STATUS = 'blank';

const LONGEST_STATUS = 120;
const LONGEST_LIST = 210;
const wordSet = (words: string): ReadonlySet<string> => new Set(words.split(/\s+/));

const PAID = wordSet(`paid pd cleared clear clr clrd posted cashed encashed reconciled settled complete
  completed booked book processed honored honoured negotiated debited`);
const UNPAID = wordSet(`pending pend pndg processing process progress transit outstanding os open unpaid
  uncleared uncashed unposted unpresented unsettled unprocessed unreconciled unclaimed void voided voids stop
  stops stopped stale staled expired cancel cancelled canceled rejected reject rejects declined denied refused
  failed hold holds held awaiting waiting scheduled future upcoming authorized authorised authorization
  authorizations memopost memoposted provisional escheated deleted`);
const RETURNED = wordSet(`returned return returns reversed reversal reversals bounced dishonored dishonoured
  nsf`);
/** Such a check may have been paid or not. */
const DOUBTFUL = wordSet(`exception exceptions review suspect suspects suspense suspended disputed presented
  unmatched intraday`);
const NEGATIONS = wordSet('not no non never un to until');
const ISSUED = wordSet('issued issue issues written printed');
const KINDS_OF_ROW = wordSet(`check checks cheque cheques chk draft drafts item items payment payments
  transaction transactions debit debits withdrawal withdrawals credit credits deposit deposits additions
  subtractions fee fees charges service interest electronic ach atm card other activity history entries`);
const FILLERS = wordSet(`a and or the of as at on in for by from with this but yet still be is are pay bank
  account status section type list listing report register detail details summary statement period cycle
  month day date dated current previous prior recent all total totals subtotal sub grand full fully ok final
  successfully serial number numerical order sequence continued cont request requests placed orders through`);
/** A quick first test, which spares nearly every description the full one. */
const MAY_BE_UNPAID = new RegExp(
  `\\b(?:${[...UNPAID, ...RETURNED, ...NEGATIONS, 'memo', 'o/s'].join('|')})`,
  'i',
);
const MONTH_OR_WEEKDAY =
  /^(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sept?(?:ember)?|oct(?:ober)?|(?:nov|dec)(?:ember)?|(?:mon|tues|wednes|thurs|fri|satur|sun)day)$/;

/** The form in which statuses are compared: `NOT_CLEARED` and `NotCleared` are both `not cleared`. */
export function statusKey(text: string): string {
  const short = text.slice(0, LONGEST_STATUS).trim();
  const words = short
    .replace(/(?<=[a-z]{2})(?=[A-Z][a-z])/g, ' ')
    .toLowerCase()
    .match(/[\p{L}\d]+/gu);
  return words?.join(' ') ?? short;
}

const withoutFigures = (key: string): string => key.replace(/\b\d+\b ?/g, '').trim();

function wordsOf(key: string): string[] {
  return withoutFigures(key.replace(/\d to \d/g, ''))
    .replace(/\bpaid (?:no|not|without) issued?\b/, 'paid')
    .replace(/\bmemo (?=post|debit)/, 'pending ')
    .replace(/\bo s\b/, 'os')
    .split(' ')
    .filter((word) => word && !FILLERS.has(word) && !MONTH_OR_WEEKDAY.test(word));
}

const isKnown = (word: string): boolean =>
  [PAID, UNPAID, RETURNED, NEGATIONS, ISSUED, KINDS_OF_ROW].some((known) => known.has(word));

export function siteMeaning(text: string, site: SiteStatuses): 'paid' | 'unpaid' | undefined {
  if (site.paid.length + site.unpaid.length === 0) return undefined;
  const key = statusKey(text) || BLANK_STATUS;
  // A heading often carries a date or a count, which changes from file to file.
  const matches = (given: string): boolean => given === key || given === withoutFigures(key);
  return site.unpaid.some(matches) ? 'unpaid' : site.paid.some(matches) ? 'paid' : undefined;
}

/** One word that means unpaid is enough to doubt the payment. A status means paid only if every word of it is known. */
export function statusMeaning(text: string, site: SiteStatuses): StatusMeaning {
  const explained = siteMeaning(text, site);
  if (explained) return explained;
  const words = wordsOf(statusKey(text));
  const has = (known: ReadonlySet<string>): boolean => words.some((word) => known.has(word));
  if (has(NEGATIONS)) return has(PAID) && !has(RETURNED) && words.every(isKnown) ? 'unpaid' : 'unknown';
  if (has(RETURNED)) return has(PAID) && /\band\b|&/i.test(text) ? 'mixed' : 'returned';
  if (has(UNPAID)) return has(PAID) && !/memo/i.test(text) ? 'mixed' : 'unpaid';
  if (!words.every(isKnown)) return 'unknown';
  if (has(ISSUED)) return 'mixed';
  return has(PAID) ? 'paid' : 'neutral';
}

/** Whether any word of the text is one that banks use for a check's status. */
export const hasStatusWord = (text: string): boolean =>
  wordsOf(statusKey(text)).some((word) =>
    [PAID, UNPAID, RETURNED, DOUBTFUL, ISSUED].some((known) => known.has(word)),
  );

/** Whether the text holds nothing but a status, as no payee's name or memo would. */
export const isOnlyStatus = (text: string): boolean =>
  hasStatusWord(text) && wordsOf(statusKey(text)).every((word) => isKnown(word) || DOUBTFUL.has(word));

/** A description may hold any name, so it counts only as `CHECK 2656 STOPPED` or `PENDING: ...` does. */
export function statusInDescription(texts: readonly string[]): 'unpaid' | 'returned' | undefined {
  for (const text of texts.filter((each) => MAY_BE_UNPAID.test(each.replaceAll('_', ' ')))) {
    if (/^\W*(?:pending|memo[ -]?post(?:ed)?)\b|[-(:[] ?(?:pending|processing)\W*$/i.test(text))
      return 'unpaid';
    const meaning =
      isOnlyStatus(text) && !/\b(?:fee|charge)s?\b/i.test(text)
        ? statusMeaning(text, NO_SITE_STATUSES)
        : undefined;
    if (meaning === 'unpaid' || meaning === 'returned') return meaning;
  }
  return undefined;
}

/** `honored, p, items settled today` */
export const statusListType: ValueType<readonly string[]> = {
  width: LONGEST_LIST,
  parse(text) {
    const statuses = [...new Set(text.split(',').map(statusKey))].filter(Boolean);
    if (statuses.length === 0) refuse("Enter the bank's words, with commas between them");
    if (statuses.join(', ').length > LONGEST_LIST) refuse(`Enter at most ${LONGEST_LIST} characters`);
    return statuses;
  },
  format: (statuses) => statuses.join(', '),
};
