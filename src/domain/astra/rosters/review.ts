import { refuse } from '#values/refusal';
import type { Period } from '#values/term';
import type { ValueType } from '#values/value-type';
import { mapInTurns } from '#values/turns';
import type { Context } from '../../site/context.ts';
import { loadCalendar } from '../distribution/period-states.ts';
import { currentPeriod, requirePayPeriod } from '../records/calendar.ts';
import { readScope, scopeType } from '../records/report-scope.ts';
import type { RosterClass, Rpa } from '../records/types.ts';
import { type Signer, signersCovering } from '../signers/signers.ts';
import { type RosterKey, rosterKeysOf } from './lines.ts';
import { loadRoster, type Place, PLACES, type Roster, rosterStatus } from './roster.ts';
import { maySign } from './signing.ts';

const QUAL_LENGTH = 6;

/** A scope that is never one employee, since a roster is signed and printed whole. */
export const qualScopeType: ValueType<string> = {
  ...scopeType,
  width: QUAL_LENGTH,
  parse(typed) {
    const scope = scopeType.parse(typed);
    return scope.length > QUAL_LENGTH ? refuse('Enter a campus, a division, a qual or A for all') : scope;
  },
};

interface RosterChoice {
  readonly period: Period;
  readonly scope: string;
  /** Both when left out. */
  readonly payClass?: RosterClass | null;
}

/** A period's rosters within the scope and the user's quals, by qual. */
export async function chooseRosters(context: Context, choice: RosterChoice): Promise<RosterKey[]> {
  const scope = await readScope(context, choice.scope);
  await requirePayPeriod(context, choice.period);
  return (await rosterKeysOf(context, choice.period)).filter(
    ({ qual, payClass }) => scope.covers(qual) && payClass === (choice.payClass ?? payClass),
  );
}

export async function listRosters(context: Context, choice: RosterChoice): Promise<Roster[]> {
  return mapInTurns(await chooseRosters(context, choice), (key) => loadRoster(context, key));
}

/** The place that is to sign next, or that failed to. */
interface AwaitedPlace {
  readonly place: Place;
  /** Those who could, primaries first. */
  readonly names: readonly string[];
}

function awaitedOn(roster: Roster, signers: readonly Signer[]): AwaitedPlace | null {
  const { authorized, dates, lines, signatures } = roster;
  const place = PLACES.find((each) => !signatures[each]);
  if (authorized || !place || (lines.length === 0 && !dates.releasedOn)) return null;
  const barred = new Set([
    ...Object.values(signatures).map((signature) => signature.signerId),
    ...(place === 'preparer' ? [] : lines.map((line) => line.employeeId)),
  ]);
  const able = signers.filter((signer) => !barred.has(signer.employeeId) && maySign(signer, roster, place));
  const primaries = able.filter((signer) =>
    maySign({ ...signer, ranges: signer.ranges.filter((range) => range.authority === 'P') }, roster, place),
  );
  return { place, names: [...new Set([...primaries, ...able])].map((signer) => signer.name) };
}

export interface ReviewedRoster extends Roster {
  readonly status: string;
  readonly awaited: AwaitedPlace | null;
}

export async function reviewRosters(context: Context, keys: readonly RosterKey[]): Promise<ReviewedRoster[]> {
  const quals = keys.map(({ qual }) => qual);
  const signers = await signersCovering(context, quals);
  return mapInTurns(keys, async (key) => {
    const roster = await loadRoster(context, key);
    return { ...roster, status: rosterStatus(roster, context.now.day), awaited: awaitedOn(roster, signers) };
  });
}

/** A roster of a released period, as it was signed. */
export async function archivedRoster(context: Context, key: RosterKey): Promise<Roster> {
  const roster = await loadRoster(context, key);
  if (roster.dates.releasedOn) return roster;
  const latest = (await loadCalendar(context)).findLast((each) => each.releasedOn);
  const instead = latest ? `The latest is ${latest.period}` : 'RE shows its roster';
  return refuse(`Period ${key.period} is not released yet. ${instead}`, 'period');
}

/** The period being worked, if level 1 has signed its roster with the employee at another rate or left off. */
export async function periodSignedWithout(
  context: Context,
  { employeeId, qual, payClass }: Pick<Rpa, 'employeeId' | 'qual' | 'payClass'>,
): Promise<Period | undefined> {
  const period = await currentPeriod(context);
  if (!period) return undefined;
  const { dates, outdated, unpaid } = await loadRoster(context, { period, qual, payClass });
  const missed = [...outdated, ...unpaid.filter((line) => line.hourlyRate > 0 && !line.hold)];
  return !dates.releasedOn && missed.some((line) => line.employeeId === employeeId) ? period : undefined;
}
