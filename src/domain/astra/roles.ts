import type { Role } from '../access/actor.ts';

export const COORDINATORS: readonly Role[] = ['astra-coordinator'];
export const CLERKS: readonly Role[] = ['astra-clerk', ...COORDINATORS];
export const PAYROLL: readonly Role[] = ['astra-payroll'];
export const VIEWERS: readonly Role[] = ['astra-viewer', ...CLERKS, ...PAYROLL];

/** Who may change quals, employees, RPAs, classes and the pay calendar. */
export const RECORD_KEEPERS: readonly Role[] = [...COORDINATORS, ...PAYROLL];
