import type { Role } from '../access/actor.ts';

export const SUPERUSERS: readonly Role[] = ['saas-superuser'];
export const SUBMITTERS: readonly Role[] = ['saas-submitter', ...SUPERUSERS];
export const APPROVERS: readonly Role[] = ['saas-approver', ...SUPERUSERS];
/** Everyone who may change something. */
export const ADMINS: readonly Role[] = ['saas-submitter', ...APPROVERS];
export const VIEWERS: readonly Role[] = ['saas-viewer', ...ADMINS];
