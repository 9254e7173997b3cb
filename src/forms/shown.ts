import type { Context } from '#domain/site/context';
import { type Day, formatDay } from '#values/day';
import { type Cents, formatHundredths, formatMoney, type Hours, type Points } from '#values/hundredths';

/** The inputs and steps behind a figure, as lines for PF1. */
export type Why = (context: Context) => readonly string[] | Promise<readonly string[]>;

export interface Figure {
  readonly text: string;
  readonly numeric?: boolean;
  readonly bright?: boolean;
  readonly why?: Why | undefined;
}

/** What a screen can show. A bare number is not among them: cents and points must say which they are. */
export type Shown = string | Figure | null;

export function asPoints(amount: Points | null, why?: Why): Figure {
  return { text: amount === null ? '' : formatHundredths(amount), numeric: true, why };
}

export function asHours(amount: Hours | null, why?: Why): Figure {
  return { text: amount === null ? '' : formatHundredths(amount), numeric: true, why };
}

export function asMoney(amount: Cents | null, why?: Why): Figure {
  return { text: amount === null ? '' : formatMoney(amount), numeric: true, why };
}

export function asCount(count: number | null): Figure {
  return { text: count === null ? '' : String(count), numeric: true };
}

export function asDay(day: Day | null, layout = 'MM/DD/YY'): string {
  return day === null ? '' : formatDay(day, layout);
}

export function figureOf(shown: Shown | undefined): Figure {
  return typeof shown === 'string' ? { text: shown } : (shown ?? { text: '' });
}

export function bright(shown: Shown): Figure {
  return { ...figureOf(shown), bright: true };
}
