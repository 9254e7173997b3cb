// Places each row of enrollments at a campus, and keeps the credits that are taken away from home.
import { isDeepStrictEqual } from 'node:util';
import { deleteRows, findRows, type Row } from '#db/rows';
import { insertRows } from '#db/statements';
import { groupBy } from '#values/groups';
import { formatHundredths, type Hours, hours } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { aidYearOfTerm, type SisTerm } from '#values/sis-term';
import type { Change } from '../../site/context.ts';
import { setAlert } from '../alerts.ts';
import { allCampuses, type Campus, campusAmong } from './campuses.ts';
import { MAIN_CAMPUS } from './home.ts';
import { requireOwnCampus } from './own-campuses.ts';
import { type CampusHours, homeCampusWarning, type TermHours, withCampusHours } from './term-hours.ts';

type Enrollment = Row<'enrollments'>;

interface StudentTerm {
  readonly studentId: string;
  readonly term: SisTerm;
}

interface GivenHours extends StudentTerm {
  readonly credits: Hours;
  readonly campus?: string | null | undefined;
  readonly program?: string | null | undefined;
}

interface PlacedTerm<Given> extends StudentTerm {
  readonly stored: Enrollment | undefined;
  readonly before: TermHours;
  readonly after: readonly [CampusHours, ...CampusHours[]];
  /** The rows that were given for it, by campus. */
  readonly placed: ReadonlyMap<string, Given>;
}

const keyOf = ({ studentId, term }: StudentTerm): string => studentId + term;

export function hostsByTerm(rows: readonly Row<'hostHours'>[]): (term: StudentTerm) => CampusHours[] {
  const byTerm = groupBy(rows, keyOf);
  return (term) =>
    (byTerm.get(keyOf(term)) ?? []).map(({ campus, program, credits }) => ({ campus, program, credits }));
}

export function termHoursOf(
  { campus, program, credits }: Enrollment,
  hosts: readonly CampusHours[],
): TermHours {
  const atHome = hosts.reduce((left, host) => left - host.credits, credits as number);
  return [{ campus, program, credits: hours(atHome) }, ...hosts];
}

/** The terms and campuses that each transaction has been given. A file comes in batches, which may part a term's rows. */
const givenIn = new WeakMap<Change, Set<string>>();

/** For a row that names none, of a term that is not on file. */
function usualCampus(campuses: readonly Campus[], earlier: Enrollment | undefined): string {
  const codes = campuses.map(({ campus }) => campus);
  const only = codes.length === 1 ? codes[0] : codes.find((code) => code === MAIN_CAMPUS);
  return earlier?.campus ?? only ?? refuse(`Name the campus: ${codes.join(', ')}`, 'campus');
}

/** Works out what these rows make of each term. It checks them, and writes nothing. */
export async function placeEnrollments<Given extends GivenHours>(
  change: Change,
  given: readonly Given[],
): Promise<PlacedTerm<Given>[]> {
  const { db, actor } = change;
  const studentId = given.map((each) => each.studentId);
  const onFile = groupBy(await findRows(db, 'enrollments', { studentId }, 'term'), (row) => row.studentId);
  const hostsOf = hostsByTerm(await findRows(db, 'hostHours', { studentId }, 'campus'));
  const campuses = await allCampuses(change);
  const named = await findRows(db, 'programs', { program: given.flatMap(({ program }) => program ?? []) });
  const programs = new Set(named.map(({ campus, program }) => `${campus} ${program}`));
  const inFile = givenIn.get(change) ?? new Set<string>();
  givenIn.set(change, inFile);

  const terms = [...groupBy(given, keyOf)].map(([key, rows]): PlacedTerm<Given> => {
    const { studentId, term } = rows[0];
    const stored = onFile.get(studentId)?.find((row) => row.term === term);
    const before = stored ? termHoursOf(stored, hostsOf(stored)) : [];
    const placed = new Map<string, Given>();
    for (const row of rows) {
      const campus = row.campus
        ? campusAmong(campuses, row.campus).campus
        : usualCampus(campuses, stored ?? onFile.get(studentId)?.findLast((each) => each.term < term));
      requireOwnCampus(actor, campus);
      if (placed.has(campus)) refuse(`Another line gives this term at ${campus}`, 'campus');
      if (row.program && !programs.has(`${campus} ${row.program}`))
        refuse(`${campus} has no program ${row.program}. Import programs first`, 'program');
      placed.set(campus, row);
    }
    let after = before;
    for (const [campus, { program, credits }] of placed) {
      const kept = program === undefined ? after.find((each) => each.campus === campus)?.program : program;
      const home = after[0]?.campus ?? '';
      after = withCampusHours(
        after,
        { campus, program: kept ?? null, credits },
        placed.has(home) || inFile.has(key + home),
      );
    }
    if (stored && after[0]?.campus !== stored.campus) requireOwnCampus(actor, stored.campus);
    return { studentId, term, stored, before, after: after as PlacedTerm<Given>['after'], placed };
  });
  for (const term of terms) for (const campus of term.placed.keys()) inFile.add(keyOf(term) + campus);
  return terms;
}

const describe = (hosts: TermHours): string =>
  hosts.map(({ campus, credits }) => `${formatHundredths(credits)} at ${campus}`).join(', ') || '(none)';

/** Once the enrollments themselves are stored. A term that changed its home, or could have two, goes on the work list. */
export async function storeHostHours(change: Change, terms: readonly PlacedTerm<unknown>[]): Promise<void> {
  const added: Row<'hostHours'>[] = [];
  for (const { studentId, term, before, after } of terms) {
    const [[was, ...former], [home, ...hosts]] = [before, after];
    if (!isDeepStrictEqual(former, hosts)) {
      if (former.length > 0) await deleteRows(change.db, 'hostHours', { studentId, term });
      added.push(...hosts.map((host) => ({ studentId, term, ...host })));
      change.audit(
        'change',
        `student ${studentId}`,
        `term ${term}: host credits ${describe(former)} -> ${describe(hosts)}`,
      );
    }
    // A site that first names its campuses moves everyone out of MAIN, which is no news.
    const wasPlaced = was && was.credits > 0 && (was.program !== null || was.campus !== MAIN_CAMPUS);
    const hasMoved = wasPlaced && !after.some(({ campus }) => campus === was.campus);
    const doubt = homeCampusWarning(after);
    if (!hasMoved && doubt === homeCampusWarning(before)) continue;
    const text = doubt ?? (hasMoved ? `moved from ${was.campus} to ${home.campus}` : null);
    const key = { studentId, aidYear: aidYearOfTerm(term), topic: 'Campus', reference: term } as const;
    await setAlert(change, key, text && `${term}: ${text}`);
  }
  if (added.length > 0) await insertRows(change.db, 'hostHours', added);
}
