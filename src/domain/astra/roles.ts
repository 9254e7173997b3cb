import { refuse } from '#values/refusal';
import type { Actor, Role } from '../access/actor.ts';

export const COORDINATORS: readonly Role[] = ['astra-coordinator'];
export const CLERKS: readonly Role[] = ['astra-clerk', ...COORDINATORS];
export const PAYROLL: readonly Role[] = ['astra-payroll'];
export const VIEWERS: readonly Role[] = ['astra-viewer', ...CLERKS, ...PAYROLL];

/** Who may change quals, employees, RPAs, classes and the pay calendar. */
export const RECORD_KEEPERS: readonly Role[] = [...COORDINATORS, ...PAYROLL];
/** Who may run ASTRA-PAYROLL. */
export const PAYROLL_RUNNERS: readonly Role[] = [...PAYROLL, 'operator'];

/** For what holds on every campus, such as the pay calendar and a release. */
export function requireEveryQual({ quals }: Actor): void {
  if (quals.length > 0) refuse(`This covers every qual, and yours are only ${quals.join(' ')}`);
}
