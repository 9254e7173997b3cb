import type { AidYear } from '#values/sis-term';

// The envelope of the Department's mailbox network, SAIG. Its columns vary between files, so it is read by keyword.

export const isEnvelopeLine = (text: string): boolean => /^\s*O\*N/.test(text);

export interface EnvelopeLine {
  readonly kind: 'header' | 'trailer' | 'other';
  /** Such as `IDAP26OP`. */
  readonly messageClass: string;
  /** The records in the batch, where a trailer gives them. */
  readonly count: number | null;
}

export function readEnvelopeLine(text: string): EnvelopeLine {
  const tag = text.trimStart().slice(3, 5);
  const count = /,BAT=[^,]*, +(\d+)\s*$/.exec(text.trimEnd())?.[1];
  return {
    kind: tag === '05' ? 'header' : tag === '95' ? 'trailer' : 'other',
    messageClass: /,CLS=(\w*)/.exec(text)?.[1] ?? '',
    count: count === undefined ? null : Number(count),
  };
}

/** The year in a message class: `IDAP24OP` is 2023-24. */
export function aidYearOfClass(messageClass: string): AidYear | null {
  const digits = /^[A-Z]{4}(\d\d)(?:IN|OP)$/.exec(messageClass)?.[1];
  return digits === undefined ? null : ((2000 + Number(digits)) as AidYear);
}

/** The class of what a school sends, under which its transfer program files it: `CORR26IN`. */
export const outgoingClass = (kind: 'CORR' | 'CRPG', aidYear: AidYear): string =>
  `${kind}${String(aidYear).slice(2)}IN`;
