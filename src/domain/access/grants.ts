import type { Db } from '#db/store';
import { messageOf, refuse } from '#values/refusal';
import { digits, type ValueType } from '#values/value-type';
import { qualRangeType } from '../astra/records/types.ts';
import { type Actor, type Role, ROLES } from './actor.ts';

/** What a user may do, and where. */
export type Grants = Pick<Actor, 'roles' | 'quals' | 'departments'>;

export const GRANT_KINDS = ['roles', 'quals', 'departments'] as const;

export const roleType: ValueType<Role> = {
  width: Math.max(...ROLES.map((role) => role.length)),
  parse: (typed) => ROLES.find((role) => role === typed.toLowerCase()) ?? refuse('There is no such role'),
  format: (role) => role,
};

export const departmentType = digits(10);

function parseEach<T>(type: ValueType<T>, values: readonly string[], field: string): T[] {
  const parsed = values.map((value) => {
    try {
      return type.parse(value);
    } catch (error) {
      return refuse(`${value.slice(0, 20)}: ${messageOf(error)}`, field);
    }
  });
  return [...new Set(parsed)].sort();
}

/** Checked, in order and without repeats, as they are stored. */
export function parseGrants(typed: Readonly<Record<keyof Grants, readonly string[]>>): Grants {
  if (typed.roles.length === 0) refuse('A user needs at least one role', 'roles');
  return {
    roles: parseEach(roleType, typed.roles, 'roles'),
    quals: parseEach(qualRangeType, typed.quals, 'quals'),
    departments: parseEach(departmentType, typed.departments, 'departments'),
  };
}

export async function loadGrants(db: Db, userId: string): Promise<Grants> {
  const rows = await db
    .selectFrom('userGrants')
    .selectAll()
    .where('userId', '=', userId)
    .orderBy('value')
    .execute();
  const of = (kind: keyof Grants): string[] =>
    rows.filter((row) => row.kind === kind).map((row) => row.value);
  return { roles: of('roles') as Role[], quals: of('quals'), departments: of('departments') };
}

export async function storeGrants(db: Db, userId: string, grants: Grants): Promise<void> {
  await db.deleteFrom('userGrants').where('userId', '=', userId).execute();
  const rows = GRANT_KINDS.flatMap((kind) => grants[kind].map((value) => ({ userId, kind, value })));
  await db.insertInto('userGrants').values(rows).execute();
}
