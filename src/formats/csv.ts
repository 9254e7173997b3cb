import { stringify } from 'csv-stringify/sync';

// Apostrophes count too, so that text which already begins with the guard reads back whole.
const FORMULA = /^'*\s*[-+=@＝＋－＠]/;
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?$/;

const needsGuard = (text: string): boolean => FORMULA.test(text) && !NEGATIVE_NUMBER.test(text);
const guarded = (text: string): string => (needsGuard(text) ? `'${text}` : text);

/** Takes off the apostrophe that `csvText` puts before text which a spreadsheet would run. */
export function unguarded(text: string): string {
  return text.startsWith("'") && needsGuard(text.slice(1)) ? text.slice(1) : text;
}

/** Rows as CSV. Text that a spreadsheet would run as a formula stays text; negative numbers stay numbers. */
export function csvText(rows: readonly (readonly string[])[]): string {
  // Where the list separator is a semicolon or a tab, a spreadsheet would begin a new cell there.
  return stringify(
    rows.map((row) => row.map(guarded)),
    { quoted_match: /[;\t\r]/ },
  );
}
