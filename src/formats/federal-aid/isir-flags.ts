import type { Isir } from './isir-record.ts';

// What an ISIR's coded fields mean.

/** 1 is eligible and 2 is grandfathered. 3 is not eligible. */
export function isUnderSpecialRule(isir: Pick<Isir, 'iasgIndicator' | 'fallenHeroesIndicator'>): boolean {
  return /[12]/.test(isir.iasgIndicator + isir.fallenHeroesIndicator);
}

/** Of the maximum and minimum Pell indicators, whose digit gives the ground. */
export const isIndicated = (indicator: string): boolean => /^[1-9]$/.test(indicator);

/** `*` marks a transaction of a student who was selected on a later one. */
export const isSelectedForVerification = ({ selectedForVerification }: Isir): boolean =>
  ['Y', '*'].includes(selectedForVerification);

/**
 * Pell lifetime eligibility used, in thousandths of a percent: `0100000` is 100% of one award. A student
 * without a history has used none. Null where the field cannot be read, which is not the same.
 */
export function lifetimeUsed({ pellLifetimeUsed }: Pick<Isir, 'pellLifetimeUsed'>): number | null {
  if (/^(N\/A|0*\.?0*)$/.test(pellLifetimeUsed)) return 0;
  return /^\d+$/.test(pellLifetimeUsed) ? Number(pellLifetimeUsed) : null;
}
