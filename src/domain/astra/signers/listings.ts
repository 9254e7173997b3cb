import { searchKey } from '#values/text';
import { mapInTurns } from '#values/turns';
import { type Actor, rangeCovers, requireRole } from '../../access/actor.ts';
import { type User, usersHolding } from '../../access/users.ts';
import type { Context } from '../../site/context.ts';
import { employeeName, findEmployee, requireEmployee } from '../records/employees.ts';
import { searchQuals } from '../records/quals.ts';
import { readScope } from '../records/report-scope.ts';
import type { Qual, SignerRange } from '../records/types.ts';
import { COORDINATORS, VIEWERS } from '../roles.ts';
import { PLACE_NAMES, PLACES } from '../rosters/roster.ts';
import { maySign } from '../rosters/signing.ts';
import { findSigner, searchSigners, type Signer } from './signers.ts';

export interface Authorizer extends SignerRange {
  readonly name: string;
  /** Counts the signer's ranges from 1. */
  readonly number: number;
  readonly active: boolean;
}

function authorizersOf({ name, active, ranges }: Signer): Authorizer[] {
  return ranges.map((range, index) => ({ ...range, name, active, number: index + 1 }));
}

function touchesOwnQuals({ quals }: Actor, range: string): boolean {
  return quals.length === 0 || quals.some((own) => rangeCovers(own, range) || rangeCovers(range, own));
}

/** Those who sign in any of the user's quals, starting at a name or else at an employee's. */
export async function authorizersByName(
  context: Context,
  from: { readonly name: string | null; readonly employeeId: string | null },
): Promise<Authorizer[]> {
  requireRole(context.actor, COORDINATORS);
  const start =
    from.name ?? (from.employeeId ? employeeName(await requireEmployee(context, from.employeeId)) : '');
  return (await searchSigners(context))
    .filter(
      ({ name, ranges }) =>
        searchKey(name) >= searchKey(start) &&
        ranges.some((range) => touchesOwnQuals(context.actor, range.qualRange)),
    )
    .flatMap(authorizersOf);
}

export interface QualSigners extends Qual {
  readonly authorizers: readonly Authorizer[];
  /** Such as `level 2 of L1`: the places that no active signer holds. */
  readonly vacancies: readonly string[];
}

function vacanciesIn({ qual, signatures: levelsNeeded }: Qual, signers: readonly Signer[]): string[] {
  return (['P1', 'L1'] as const).flatMap((payClass) =>
    PLACES.slice(0, levelsNeeded + 1)
      .filter((place) => !signers.some((signer) => maySign(signer, { qual, payClass, levelsNeeded }, place)))
      .map((place) => `${PLACE_NAMES[place]} of ${payClass}`),
  );
}

export async function signersByQual(context: Context, wanted: string): Promise<QualSigners[]> {
  requireRole(context.actor, COORDINATORS);
  const scope = await readScope(context, wanted);
  const signers = await searchSigners(context);
  const authorizers = signers.flatMap(authorizersOf);
  return (await searchQuals(context))
    .filter(({ qual }) => scope.covers(qual))
    .map((each) => ({
      ...each,
      authorizers: authorizers.filter(({ qualRange }) => rangeCovers(qualRange, each.qual)),
      vacancies: vacanciesIn(each, signers),
    }));
}

interface AstraUser extends User {
  readonly name: string;
  /** The ranges that the user's own PIN signs for. */
  readonly signsFor: readonly string[];
}

/** Everyone who can work in a qual of the scope, and the admins, who can make it so. */
export async function astraUsers(context: Context, wanted: string): Promise<AstraUser[]> {
  requireRole(context.actor, COORDINATORS);
  const scope = await readScope(context, wanted);
  const quals = (await searchQuals(context)).filter(({ qual }) => scope.covers(qual));
  const users = (await usersHolding(context, [...VIEWERS, 'admin', 'auditor'])).filter(
    (user) =>
      user.roles.includes('admin') ||
      user.quals.length === 0 ||
      user.quals.some((range) => quals.some(({ qual }) => rangeCovers(range, qual))),
  );
  return mapInTurns(users, async (user) => {
    const employee = user.employeeId ? await findEmployee(context, user.employeeId) : undefined;
    const signer = employee && (await findSigner(context, employee.employeeId));
    return {
      ...user,
      name: employee ? employeeName(employee) : '',
      signsFor: signer?.active ? signer.ranges.map((range) => range.qualRange) : [],
    };
  });
}
