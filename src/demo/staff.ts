import { type Actor, type Role, SYSTEM } from '#domain/access/actor';

const user = (userId: string, role: Role): Actor => ({ ...SYSTEM, system: false, userId, roles: [role] });

// Those who did the work of the demo's past.
export const CLERK = user('CLERK', 'astra-clerk');
export const AID = user('AID', 'aid-officer');
export const SUBMIT = user('SUBMIT', 'saas-submitter');
export const APPROVE = user('APPROVE', 'saas-approver');
