import { distance } from 'fastest-levenshtein';
import { withoutAccents } from '#values/text';
import { type Columns, headerOf } from './columns.ts';

const SHORT_FORMS = new Map(
  Object.entries({
    account: 'acct',
    address: 'addr',
    amount: 'amt',
    center: 'ctr centre',
    check: 'chk cheque',
    code: 'cd',
    credits: 'credit cr',
    date: 'dt',
    department: 'dept',
    effective: 'eff',
    employee: 'emp empl',
    employeeid: 'empid emplid',
    end: 'ending',
    firstname: 'fname forename givenname',
    hours: 'hrs',
    lastname: 'lname surname familyname',
    max: 'maximum',
    min: 'minimum',
    number: 'no num nbr nr',
    percent: 'pct percentage',
    phone: 'tel telephone',
    points: 'pts',
    reference: 'ref',
    ssn: 'socialsecuritynumber socialsecurity',
    start: 'begin beginning starting',
    student: 'stu',
    year: 'yr',
    zip: 'zipcode postalcode',
  }).flatMap(([word, forms]) => forms.split(' ').map((form) => [form, word] as const)),
);

const LONGEST_HEADER = 100;
const inFull = (word: string): string => SHORT_FORMS.get(word) ?? word;

function wordsOf(header: string): string[] {
  const spaced = withoutAccents(header.slice(0, LONGEST_HEADER))
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replaceAll('#', ' number ')
    .replaceAll('%', ' percent ');
  return spaced.toLowerCase().match(/[a-z]+|\d+/g) ?? [];
}

const squashed = (header: string): string => wordsOf(header).join('');
const spelledOut = (header: string): string => inFull(wordsOf(header).map(inFull).join(''));

/** `Last` for last_name, `Employee No` for employee_id, `Ref #` for reference, `Qual-1` for qual. */
function looseSpellings(name: string): string[] {
  const whole = spelledOut(name);
  const stem = whole.replace(/(?<=.)(id|number|code)$/, '');
  const shortened = whole.replace(/(?<=.)(name|date)$/, '');
  const turned = shortened === whole ? [] : ['', 'of'].map((of) => whole.slice(-4) + of + shortened);
  return [shortened, ...turned, ...['', 'id', 'number', 'code', '1'].map((tail) => stem + tail)];
}

/** The column that a header stands for; a lower rank is a closer match. */
type Match = { readonly name: string; readonly rank: number };

export interface HeaderMatch {
  /** The positions that each column of the kind was found at: more than one is a clash. */
  readonly found: ReadonlyMap<string, readonly number[]>;
  readonly missing: readonly string[];
  /** The positions that the user said to ignore. */
  readonly ignored: readonly number[];
  /** The renamed headers that the row lacks. */
  readonly unseen: readonly string[];
}

/** The column that the user says a header stands for, or null for none. */
export type Renamings = ReadonlyMap<string, string | null>;
export type HeaderMatcher = (headers: readonly string[]) => HeaderMatch;

export function headerMatcher(columns: Columns, renamings: Renamings = new Map()): HeaderMatcher {
  const spelling = (header: string): string => header.toLowerCase().replace(/\s+/g, '');
  const renamed = new Map([...renamings].map(([header, name]) => [spelling(header), name]));
  const names = Object.keys(columns);
  const spellingsOf = (name: string): string[] => [headerOf(name), ...(columns[name]?.aliases ?? [])];
  const tiers = [
    (name: string) => [squashed(name)],
    (name: string) => spellingsOf(name).map(spelledOut),
    (name: string) => spellingsOf(name).flatMap(looseSpellings),
    // `Qual Name` for name, `Course Title` for title.
    (name: string) =>
      /^(name|title)$/.test(name)
        ? names.slice(0, name === 'name' ? 1 : undefined).map((other) => spelledOut(other) + name)
        : [],
  ].map((spellings) => names.map((name) => ({ name, spellings: new Set(spellings(name)) })));

  const matchOf = (header: string): Match | undefined => {
    const given = renamed.get(spelling(header));
    if (given !== undefined) return given === null ? undefined : { name: given, rank: -1 };
    const withoutNote = header.replace(/\s[([].*[)\]]\W*$/s, '');
    for (const [rank, tier] of tiers.entries()) {
      const written = rank === 0 ? squashed(header) : spelledOut(withoutNote);
      const [only, other] = tier.filter(({ spellings }) => spellings.has(written));
      if (only) return other ? undefined : { name: only.name, rank };
    }
    return undefined;
  };

  return (headers) => {
    const best = new Map<string, { rank: number; positions: number[] }>();
    headers.forEach((header, position) => {
      const match = header === '' ? undefined : matchOf(header);
      if (!match) return;
      const rival = best.get(match.name);
      if (rival?.rank === match.rank) rival.positions.push(position);
      else if (!rival || match.rank < rival.rank)
        best.set(match.name, { rank: match.rank, positions: [position] });
    });
    return {
      found: new Map([...best].map(([name, { positions }]) => [name, positions])),
      missing: names.filter((name) => !best.has(name) && !columns[name]?.optional),
      ignored: headers.flatMap((header, position) =>
        renamed.get(spelling(header)) === null ? position : [],
      ),
      unseen: [...renamings.keys()].filter(
        (wanted) => !headers.some((each) => spelling(each) === spelling(wanted)),
      ),
    };
  };
}

/** The candidate that is spelled most like `header`, and the share of its letters that differ. */
export function nearest(
  header: string,
  candidates: readonly string[],
): { text: string; unlike: number } | undefined {
  const wanted = spelledOut(header);
  return candidates
    .map((text) => {
      const spelled = spelledOut(text);
      return { text, unlike: distance(wanted, spelled) / Math.max(wanted.length, spelled.length, 1) };
    })
    .sort((a, b) => a.unlike - b.unlike)[0];
}

const LIKELY_SLIP = 0.35;
const VAGUE_WORDS = new Set(['id', 'code', 'date', 'name', 'number', 'employee', 'student', '1', '2']);

/** The candidate that `header` may well mean: one spelled nearly like it, or the only one with a word of it. */
export function likelyMeant(header: string, candidates: readonly string[]): string | undefined {
  const near = nearest(header, candidates);
  if (near && near.unlike <= LIKELY_SLIP) return near.text;
  const words = wordsOf(header)
    .map(inFull)
    .filter((word) => !VAGUE_WORDS.has(word));
  const [only, other] = candidates.filter((each) => wordsOf(each).some((word) => words.includes(word)));
  return other ? undefined : only;
}
