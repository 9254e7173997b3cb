import { type Cents, cents, least, minus, plus } from '#values/hundredths';
import type { Job, Package } from '../types.ts';

/** Who pays for some earnings. The first two are work-study, and use up the allocation. */
export interface Split {
  readonly federal: Cents;
  readonly departmentShare: Cents;
  readonly overage: Cents;
}

export function federalPercentOf(
  pack: Pick<Package, 'federalPercent' | 'offCampusFederalPercent'>,
  job: Pick<Job, 'federalPercent' | 'offCampus'>,
): number {
  return job.federalPercent ?? (job.offCampus ? pack.offCampusFederalPercent : null) ?? pack.federalPercent;
}

/** Fills the `room` that the allocation has left, the federal part rounded down to the cent. */
export function splitEarnings(amount: Cents, room: Cents, federalPercent: number): Split {
  const workStudy = least(amount, room);
  const federal = cents(Math.floor((workStudy * federalPercent) / 100));
  return { federal, departmentShare: minus(workStudy, federal), overage: minus(amount, workStudy) };
}

export const paidOf = ({ federal, departmentShare }: Split): Cents => plus(federal, departmentShare);

/** `60/40` */
export const formatShares = (federalPercent: number): string => `${federalPercent}/${100 - federalPercent}`;
