// Which kinds a user is offered on the screens IM and EX. The domain still checks every row that is stored.
import { type Actor, hasRole, rangeCovers, type Role } from '#domain/access/actor';
import * as astra from '#domain/astra/roles';
import { AID_OFFICERS, SIS_USERS } from '#domain/records/students';
import * as saas from '#domain/saas/roles';
import { refuse } from '#values/refusal';
import type { AnyExport, AnyRow } from './kind.ts';

type Named = Pick<AnyExport, 'name'> & { readonly application: string };
type Direction = 'import' | 'export';

/** By a kind's name, or else by its application. A kind that is under neither is offered to nobody. */
const ROLES: Record<Direction, Readonly<Record<string, readonly Role[]>>> = {
  import: {
    astra: astra.RECORD_KEEPERS,
    assignments: astra.CLERKS,
    tasks: astra.CLERKS,
    signers: astra.COORDINATORS,
    students: AID_OFFICERS,
    aid: AID_OFFICERS,
    'work-study': AID_OFFICERS,
    saas: saas.SUBMITTERS,
    checks: saas.ADMINS,
    'bank-file': saas.ADMINS,
    'ach-returns': saas.ADMINS,
    control: ['operator'],
    site: ['admin'],
  },
  export: {
    astra: astra.VIEWERS,
    employees: astra.RECORD_KEEPERS,
    students: AID_OFFICERS,
    aid: AID_OFFICERS,
    'work-study': AID_OFFICERS,
    'work-study-positions': SIS_USERS,
    saas: saas.VIEWERS,
    'corps-students': saas.SUPERUSERS,
    centers: saas.ADMINS,
    'deposit-accounts': saas.ADMINS,
    control: ['operator'],
    site: ['admin'],
  },
};

const rolesFor = (direction: Direction, { name, application }: Named): readonly Role[] =>
  ROLES[direction][name] ?? ROLES[direction][application] ?? [];

export const everyRoleThatMay = (direction: Direction): Role[] => [
  ...new Set(Object.values(ROLES[direction]).flat()),
];

export const kindsFor = <Kind extends Named>(
  actor: Actor,
  direction: Direction,
  kinds: readonly Kind[],
): Kind[] => kinds.filter((kind) => hasRole(actor, rolesFor(direction, kind)));

const spelled = (name: string): string => name.toLowerCase().replace(/[ _]/g, '-');

export function allowedKind<Kind extends Named>(
  actor: Actor,
  direction: Direction,
  kinds: readonly Kind[],
  name: string,
): Kind {
  const kind =
    kinds.find((each) => each.name === spelled(name)) ??
    refuse(`There is no kind ${name} to ${direction}. PF1 lists them`, 'kind');
  const roles = rolesFor(direction, kind);
  return hasRole(actor, roles)
    ? kind
    : refuse(`To ${direction} ${kind.name} needs ${roles.join(' or ')}`, 'kind');
}

/** A template holds no records, so whoever may import a kind may have it too. */
export function templateKind<Kind extends Named>(actor: Actor, kinds: readonly Kind[], name: string): Kind {
  const importable = kindsFor(actor, 'import', kinds).find((each) => each.name === spelled(name));
  return importable ?? allowedKind(actor, 'export', kinds, name);
}

/** Exports whose rows do not say whose they are, by the limit that they would pass. */
const UNDIVIDED: Readonly<Record<string, 'departments' | 'campuses'>> = {
  students: 'campuses',
  'aid-progress': 'campuses',
  'work-study-earnings': 'departments',
};

/** The domain lists some records whole, since screens look them up across quals. An export holds only one's own. */
function isOwn({ quals, departments }: Actor, kind: AnyExport, row: AnyRow): boolean {
  const within = (own: readonly string[], column: string): boolean => {
    if (own.length === 0 || !(column in kind.columns)) return true;
    const value = row[column];
    return typeof value === 'string' && own.some((range) => rangeCovers(range, value));
  };
  return (
    ['qual', 'homeQual', 'qualRange'].every((column) => within(quals, column)) &&
    within(departments, 'department')
  );
}

/** The same export, with only the rows of the actor's quals, departments and campuses. */
export function ownPartOf(kind: AnyExport): AnyExport {
  return {
    ...kind,
    async *rows(context, options) {
      const { actor } = context;
      const limit = UNDIVIDED[kind.name];
      if (limit && actor[limit].length > 0)
        refuse(`This export covers all ${limit}, and yours are only ${actor[limit].join(' ')}`);
      for await (const row of await kind.rows(context, options)) if (isOwn(actor, kind, row)) yield row;
    },
  };
}
