import { refuse } from '#values/refusal';
import { type Actor, requireRole } from '../access/actor.ts';
import { SIS_USERS } from '../students/types.ts';
import { formatDepartment } from './types.ts';

export function worksInDepartment({ departments }: Actor, department: string): boolean {
  return departments.length === 0 || departments.includes(department);
}

export function requireOwnDepartment(actor: Actor, department: string): void {
  requireRole(actor, SIS_USERS);
  if (worksInDepartment(actor, department)) return;
  const own = actor.departments.map(formatDepartment).join(' ');
  refuse(`Department ${formatDepartment(department)} is not one of yours (${own})`, 'department');
}

/** The departments that a list covers: the one asked for, or else the actor's own. None means all. */
export function departmentsInScope(actor: Actor, asked: string | null): readonly string[] {
  requireRole(actor, SIS_USERS);
  if (asked === null) return actor.departments;
  requireOwnDepartment(actor, asked);
  return [asked];
}
