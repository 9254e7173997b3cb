import { formatHundredths, type Hours, hours, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { StoredSubstitution, Substitution } from './substitutes.ts';

/** A line as typed: over a stored `row`, or new. */
export interface TypedLine extends Omit<Substitution, 'hours'> {
  readonly hours: Hours | null;
  readonly row: StoredSubstitution | undefined;
  readonly rowId: string;
}

const BLANK = { term: null, campus: null, reference: null, substitutedFor: null, hours: null, dates: null };

/** A total typed by itself is the hours of the only line, of a first line, or with zero the end of them all. */
function linesMeantBy(total: Hours, stored: readonly StoredSubstitution[]): TypedLine[] {
  if (stored.length === 0) return total > 0 ? [{ ...BLANK, row: undefined, rowId: 'total' }] : [];
  if (stored.length > 1 && total > 0) return [];
  return stored.map((row) => ({ ...row, hours: total, row, rowId: 'total' }));
}

/**
 * Gives each typed line its hours. An operator may type them on the lines or as a new total, and where
 * there are both they must agree: a single new line without hours takes what the total leaves.
 */
export function withHours(
  stored: readonly StoredSubstitution[],
  typed: readonly TypedLine[],
  newTotal: Hours | undefined,
): (TypedLine & Substitution)[] {
  const lines = typed.length === 0 && newTotal !== undefined ? linesMeantBy(newTotal, stored) : typed;
  const untouched = stored.filter((entry) => !lines.some((line) => line.row?.id === entry.id));
  const listed = sumOf([...untouched, ...lines], (line) => line.hours ?? hours(0));
  const rest = hours((newTotal ?? listed) - listed);
  const taker = lines.find((line) => !line.row && line.hours === null);
  if (rest < 0 || (rest > 0 && !taker))
    refuse(
      `The lines add up to ${formatHundredths(listed)} hours. Change them, and the total follows`,
      'total',
    );
  return lines.map((line) => ({ ...line, hours: line === taker ? rest : (line.hours ?? hours(0)) }));
}
