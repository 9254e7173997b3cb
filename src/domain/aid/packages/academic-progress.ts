// Academic progress, as the registrar reports it, and the terms whose federal aid it holds.
import { findRows, type Row } from '#db/rows';
import { groupBy } from '#values/groups';
import { refuse } from '#values/refusal';
import type { SisTerm } from '#values/sis-term';
import { oneOf, type ValueType } from '#values/value-type';
import type { Context } from '../../site/context.ts';

export type Progress = Row<'progressStatuses'>;

const SPELLINGS: readonly (readonly [RegExp, Progress['status']])[] = [
  [/^(good( standing)?|satisfactory|meets|met)$/i, 'good'],
  [/^warn(ing)?$/i, 'warning'],
  [/^probation$/i, 'probation'],
  [/^(academic )?plan$/i, 'plan'],
  [/^(suspen(ded|sion)|unsatisfactory|not met|ineligible)$/i, 'suspended'],
];

export const progressType: ValueType<Progress['status']> = {
  ...oneOf(...SPELLINGS.map(([, status]) => status)),
  parse: (typed) =>
    SPELLINGS.find(([form]) => form.test(typed))?.[1] ??
    refuse('Enter good, warning, probation, plan or suspended'),
};

/** A status stands until a later one. Warning and probation each allow one term only. `statuses` is in the order of terms. */
function holdOn(statuses: readonly Progress[], term: SisTerm): string | null {
  const standing = statuses.findLast((each) => each.term <= term);
  if (standing?.status === 'suspended') return `suspended from ${standing.term}`;
  const hasLapsed =
    (standing?.status === 'warning' || standing?.status === 'probation') && standing.term < term;
  return hasLapsed ? `no status since the ${standing.status} of ${standing.term}` : null;
}

/** Why a student's federal aid for a term is held, or null. */
export type ProgressHolds = (studentId: string, term: SisTerm) => string | null;

/** For some hundreds of students. */
export async function progressHolds({ db }: Context, studentIds: readonly string[]): Promise<ProgressHolds> {
  const statuses = await findRows(db, 'progressStatuses', { studentId: studentIds }, 'term');
  const byStudent = groupBy(statuses, ({ studentId }) => studentId);
  return (studentId, term) => holdOn(byStudent.get(studentId) ?? [], term);
}
