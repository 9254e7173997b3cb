// Matches staged ISIRs to students, and puts the rest into suspense.
import { findRows, updateRows } from '#db/rows';
import type { Day } from '#values/day';
import { groupBy } from '#values/groups';
import { type AidYear, formatAidYear } from '#values/sis-term';
import { searchKey } from '#values/text';
import { type Actor, requireRole } from '../../access/actor.ts';
import { AID_OFFICERS } from '../../records/students.ts';
import type { Change, Context, Site } from '../../site/context.ts';
import { giveWay } from '../../site/give-way.ts';
import { reopenMovesToV5 } from '../verification/status.ts';
import { noteListedCampuses } from './listed-campuses.ts';
import { formatTransaction, heldIsirs, type IsirRow } from './transactions.ts';

export interface Identifiers {
  readonly ssn: string | null;
  readonly birthDate: Day | null;
  readonly lastName: string;
}

/** `O'Neil-Díaz` is `ONEIL DIAZ` on a form that takes no accents or punctuation. */
export const lettersOf = (name: string): string => searchKey(name).replace(/[^\p{L}\p{N}]/gu, '');

/** What is missing on either side does not agree. */
export function differences(first: Identifiers, second: Identifiers): string[] {
  return [
    ...(first.ssn !== null && first.ssn === second.ssn ? [] : ['SSN']),
    ...(first.birthDate !== null && first.birthDate === second.birthDate ? [] : ['birth date']),
    ...(lettersOf(first.lastName) === lettersOf(second.lastName) ? [] : ['last name']),
  ];
}

/** Two transactions of one person, with nothing changed that identifies them. */
export function isSameApplicant<T extends Identifiers & { readonly personUuid: string }>(
  first: T,
  second: T,
): boolean {
  const sameIds =
    first.personUuid !== '' && first.personUuid === second.personUuid && first.ssn === second.ssn;
  const sameName = lettersOf(first.lastName) === lettersOf(second.lastName);
  return sameIds && sameName && first.birthDate === second.birthDate;
}

type Match = { readonly studentId: string } | { readonly cause: string };

/** The one student who agrees in all three, among those with the applicant's SSN. */
function matchOf(applicant: Identifiers, withSsn: readonly (Identifiers & { studentId: string })[]): Match {
  const agreeing = withSsn.filter((student) => differences(applicant, student).length === 0);
  const [only] = agreeing;
  if (only)
    return agreeing.length === 1 ? { studentId: only.studentId } : { cause: 'Several students agree' };
  if (applicant.ssn === null) return { cause: 'The ISIR has no SSN' };
  const [nearest] = withSsn
    .map((student) => differences(applicant, student))
    .sort((a, b) => a.length - b.length);
  return { cause: nearest ? `Other ${nearest.join(', ')}` : 'No student has the SSN' };
}

const ISIRS_A_CHUNK = 100;
/** Those in suspense are tried again, since their student may have been added or put right. */
const WAITING = ['suspended', 'staged'] as const;

export const describeTransaction = ({ aidYear, transactionNumber }: IsirRow): string =>
  `ISIR ${formatAidYear(aidYear)} transaction ${formatTransaction(transactionNumber)}`;

export async function loadOnto(
  change: Change,
  isir: IsirRow,
  studentId: string,
  linkedBy: string | null,
): Promise<void> {
  const loaded = { state: 'loaded', cause: '', studentId, linkedBy } as const;
  await updateRows(change.db, 'isirs', { id: isir.id }, loaded);
  change.audit(linkedBy ? 'link' : 'load', `student ${studentId}`, describeTransaction(isir));
}

type Decision = Match & { readonly isir: IsirRow; readonly linkedBy?: string | null };

/** An officer's choice of student also holds for the same applicant's later transactions. */
async function decide({ db }: Context, isirs: readonly IsirRow[]): Promise<Decision[]> {
  const ssns = isirs.map(({ ssn }) => ssn);
  const people = isirs.map(({ personUuid }) => personUuid);
  const students = await db
    .selectFrom('students')
    .select(['studentId', 'ssn', 'birthDate', 'lastName'])
    .where('ssn', 'in', ssns)
    .execute();
  const linked = await db
    .selectFrom('isirs')
    .selectAll()
    .where('personUuid', 'in', people)
    .where('linkedBy', 'is not', null)
    .orderBy('id')
    .execute();
  const bySsn = groupBy(students, ({ ssn }) => ssn);
  return isirs.map((isir) => {
    const { studentId, linkedBy } = linked.find((earlier) => isSameApplicant(earlier, isir)) ?? {};
    return studentId ? { isir, studentId, linkedBy } : { isir, ...matchOf(isir, bySsn.get(isir.ssn) ?? []) };
  });
}

interface LoadCounts {
  loaded: number;
  suspended: number;
}

async function loadChunk(change: Change, ids: readonly number[], counts: LoadCounts): Promise<void> {
  const { db } = change;
  const isirs = await findRows(db, 'isirs', { id: ids, state: WAITING }, 'id');
  const loaded: (IsirRow & { studentId: string })[] = [];
  const matches = await decide(change, isirs);
  const studentIds = matches.flatMap((match) => ('studentId' in match ? match.studentId : []));
  const whyUnlisted = await noteListedCampuses(change, isirs, studentIds);
  for (const match of matches) {
    const { isir } = match;
    const unlisted = 'studentId' in match && whyUnlisted(isir, match.studentId);
    const decision: Decision = unlisted ? { isir, cause: unlisted } : match;
    if ('studentId' in decision) {
      await loadOnto(change, isir, decision.studentId, decision.linkedBy ?? null);
      loaded.push({ ...isir, studentId: decision.studentId });
    } else if (isir.cause !== decision.cause) {
      await updateRows(db, 'isirs', { id: isir.id }, { state: 'suspended', cause: decision.cause });
      if (isir.state === 'staged') counts.suspended += 1;
    }
  }
  counts.loaded += loaded.length;
  await reopenMovesToV5(change, loaded);
}

export async function yearsWaiting({ db }: Context): Promise<AidYear[]> {
  const rows = await heldIsirs(db)
    .select('aidYear')
    .distinct()
    .where('state', 'in', WAITING)
    .orderBy('aidYear')
    .execute();
  return rows.map(({ aidYear }) => aidYear);
}

/** Puts each waiting transaction of the year onto its student, or into suspense. It commits as it goes. */
export async function loadIsirs(site: Site, actor: Actor, aidYear: AidYear): Promise<LoadCounts> {
  requireRole(actor, AID_OFFICERS);
  const { db } = await site.read(actor);
  const counts = { loaded: 0, suspended: 0 };
  for (const state of WAITING) {
    const waiting = heldIsirs(db).select('id').where('state', '=', state).where('aidYear', '=', aidYear);
    for (let after: number | undefined = 0; after !== undefined;) {
      const rows = await waiting.where('id', '>', after).orderBy('id').limit(ISIRS_A_CHUNK).execute();
      const ids: number[] = rows.map(({ id }) => id);
      if (ids.length > 0) await site.change(actor, (change) => loadChunk(change, ids, counts));
      if (ids.length === ISIRS_A_CHUNK) await giveWay();
      after = ids.at(-1);
    }
  }
  return counts;
}
