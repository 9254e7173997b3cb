import { refuse } from '#values/refusal';
import { shownNumber } from '../table/number-format.ts';
import { type Convention, defaultWay, type Verdict, wayOf } from './convention.ts';

export type DecimalMark = 'point' | 'comma';

const FORMS: Record<DecimalMark, RegExp> = {
  point: /^([1-9]\d{0,2}(?:[, '’]\d{3})+|\d*)(?:\.(\d*))?$/,
  comma: /^([1-9]\d{0,2}(?:[. '’]\d{3})+|\d*)(?:,(\d*))?$/,
};
const SPREADSHEET_DIGITS = 15;

/** Takes off the dollar sign, and reads `(12)`, `12-` and `−12` as negative. */
function signAndFigures(cell: string): { sign: string; figures: string } {
  const text = cell
    .replace(/US ?\$|USD|\$/i, '')
    .replace(/\s+/g, ' ')
    .trim();
  // The accounting format shows zero as "$ -".
  if (text === '-' && cell !== text) return { sign: '', figures: '0' };
  const negative = /^\((.+)\)$|^[-−–](.+)$|^(.+)-$/.exec(text)?.slice(1).find(Boolean);
  return { sign: negative ? '-' : '', figures: (negative ?? text.replace(/^\+/, '')).trim() };
}

export const DECIMAL_MARK: Convention<DecimalMark> = {
  option: '--decimal',
  ways: { point: 'a decimal point', comma: 'a decimal comma' },
  usWay: 'point',
  shownBy(cell) {
    if (typeof cell !== 'string' || !/[.,]/.test(cell)) return undefined;
    const { figures } = signAndFigures(cell.replace(/ ?%$/, ''));
    const point = FORMS.point.test(figures);
    if (point === FORMS.comma.test(figures)) return undefined;
    return point ? 'point' : 'comma';
  },
};

/** `3.750E+01` shows its cents; `1.23E+03` may have been 1,234.50. */
function fromScientific(figures: string): string | undefined {
  const [, units, decimals = '', exponent] = /^(\d)(?:[.,](\d+))?E([-+]?\d\d?)$/i.exec(figures) ?? [];
  if (!units) return undefined;
  if (decimals.length < Number(exponent) + 2) {
    refuse('Scientific notation may have lost digits of this. Format the column as Number');
  }
  return shownNumber(Number(`${units}.${decimals}e${exponent}`));
}

/** `($1,234.50)` as `-1234.5`. What is no number is left for the column's type to refuse. */
export function numberText(cell: string, verdict: Verdict<DecimalMark>): string {
  const { sign, figures } = signAndFigures(cell);
  const scientific = fromScientific(figures);
  if (scientific) return sign + scientific;
  const open = /[.,]/.test(figures) && FORMS.point.test(figures);
  const mark = wayOf(DECIMAL_MARK, verdict, cell) ?? (open ? defaultWay(DECIMAL_MARK, verdict) : 'point');
  const [, grouped = '', decimals = ''] = FORMS[mark].exec(figures) ?? [];
  if (grouped + decimals === '') return cell;
  const units = grouped.replace(/\D/g, '') || '0';
  const noisy = decimals.length > 2 && (units + decimals).length > SPREADSHEET_DIGITS;
  return (
    sign +
    (noisy ? shownNumber(Number(`${units}.${decimals}`)) : `${units}.${decimals}`.replace(/\.?0*$/, ''))
  );
}
