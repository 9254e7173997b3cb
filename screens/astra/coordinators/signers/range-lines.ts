import { authorityType, qualRangeType, type SignerRange } from '#domain/astra/records/types';
import { levelOf, type RangeEntry } from '#domain/astra/signers/maintain';
import { hasLevel } from '#domain/astra/signers/signers';
import { type Column, type Field, field, letter, optional, tabAfter, tick, type Values } from '#forms/kit';
import { qualField } from '../../fields.ts';

// A line of the signature file: one range of quals, with a box for each place.

const yes = (label: string): Field<boolean> => ({ ...tick(label), format: (held) => (held ? 'Y' : '') });

export const RANGE_INPUTS = {
  action: tabAfter(optional(letter('Action', 'A', 'M', 'P'))),
  qualRange: field('Qual-1', qualRangeType, { search: qualField.search }),
  authority: optional(field('P/A', authorityType)),
  preparer: yes('Prep by'),
  p1First: yes('P1 1'),
  p1Second: yes('P1 2'),
  l1First: yes('L1 1'),
  l1Second: yes('L1 2'),
};

type Line = Values<typeof RANGE_INPUTS>;

export const RANGE_COLUMNS: Column<SignerRange, typeof RANGE_INPUTS>[] = [
  ['Action\n(A,M,P)', 'action'],
  ['Qual-1', 'qualRange'],
  ['P/A', 'authority'],
  ['Prep\nby', 'preparer'],
  ['P1\n1', 'p1First'],
  ['P1\n2', 'p1Second'],
  ['L1\n1', 'l1First'],
  ['L1\n2', 'l1Second'],
];

export function rangeValues({
  qualRange,
  authority,
  preparer,
  p1Level,
  l1Level,
}: SignerRange): Partial<Line> {
  return {
    qualRange,
    authority,
    preparer: preparer === 1,
    p1First: hasLevel(p1Level, 1),
    p1Second: hasLevel(p1Level, 2),
    l1First: hasLevel(l1Level, 1),
    l1Second: hasLevel(l1Level, 2),
  };
}

/** Without a P, whether the line was blank says what is meant. */
export function rangeEntry({
  action,
  row,
  ...line
}: Line & { readonly row: SignerRange | undefined }): RangeEntry {
  const stored = row ? 'modify' : 'add';
  return {
    ...line,
    action: action === 'P' ? 'purge' : stored,
    p1Level: levelOf(line.p1First, line.p1Second),
    l1Level: levelOf(line.l1First, line.l1Second),
  };
}
