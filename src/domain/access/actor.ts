import { userInfo } from 'node:os';
import { refuse } from '#values/refusal';

export const ROLES = [
  'admin',
  'operator',
  'astra-viewer',
  'astra-clerk',
  'astra-coordinator',
  'astra-payroll',
  'astra-signer',
  'astra-faculty',
  'cws-department',
  'cws-student',
  'aid-officer',
  'saas-viewer',
  'saas-submitter',
  'saas-approver',
  'saas-superuser',
  'auditor',
] as const;

export type Role = (typeof ROLES)[number];

/** All that one user can hold together, since an auditor holds no other. */
export const WORKING_ROLES = ROLES.filter((role) => role !== 'auditor');

/** Whoever asks the domain for something. */
export interface Actor {
  readonly userId: string;
  /** Jobs and commands without `--user`: they may load and read, but never sign or approve. */
  readonly system: boolean;
  readonly roles: readonly Role[];
  readonly employeeId: string | null;
  /** Qual ranges such as `W1315F`, `W1806*` or `K*****`. None means all. */
  readonly quals: readonly string[];
  /** Work-study departments. None means all. */
  readonly departments: readonly string[];
  /** Financial aid's campuses. None means all. */
  readonly campuses: readonly string[];
  /** Set when a command's `--user` named this user, who therefore gave no password. */
  readonly command?: {
    /** The operating system's account that ran it. */
    readonly account: string;
    readonly warn: (message: string) => void;
  };
}

export function accountName(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run under a user id that has no name.
    return `uid${process.getuid?.() ?? ''}`;
  }
}

/** An actor with no roles, for naming someone in the audit trail. */
export function withoutRights(userId: string): Actor {
  return { userId, system: false, roles: [], employeeId: null, quals: [], departments: [], campuses: [] };
}

export const SYSTEM: Actor = { ...withoutRights(`system:${accountName()}`), system: true };

export const isAuditor = (actor: Pick<Actor, 'roles'>): boolean => actor.roles.includes('auditor');

/** A signer is a viewer too, so that a printout meant for viewers opens for them whenever it was made. */
export const holdsAny = (held: readonly Role[], roles: readonly Role[]): boolean =>
  roles.some((role) => held.includes(role) || (role === 'astra-viewer' && held.includes('astra-signer')));

/** An auditor passes for every role, and so reads everything. `Site.change` is what stops them from changing it. */
export function hasRole(actor: Actor, roles: readonly Role[]): boolean {
  return actor.system || holdsAny(actor.roles, roles) || (isAuditor(actor) && roles.length > 0);
}

export function refuseAuditor(actor: Actor): void {
  if (isAuditor(actor)) refuse('An auditor reads everything and changes nothing');
}

export function requireRole(actor: Actor, roles: readonly Role[]): void {
  if (!hasRole(actor, roles)) refuse(`This needs the role ${roles.join(' or ')}`);
}

/** For signing and approving, which a person must answer for. */
export function requirePerson(actor: Actor, roles: readonly Role[]): void {
  if (actor.system) refuse('Only a named user may do this: sign on, or give --user');
  requireRole(actor, roles);
}

export function rangeCovers(range: string, qual: string): boolean {
  return range.endsWith('*') ? qual.startsWith(range.replace(/\*+$/, '')) : range === qual;
}

export function worksInQual(actor: Actor, qual: string): boolean {
  return actor.quals.length === 0 || actor.quals.some((range) => rangeCovers(range, qual));
}

export function requireQual(actor: Actor, qual: string, field = 'qual'): void {
  if (!worksInQual(actor, qual)) refuse(`Qual ${qual} is not one of yours (${actor.quals.join(' ')})`, field);
}
