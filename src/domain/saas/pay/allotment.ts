import type { Selectable } from 'kysely';
import type { SaasRecordTables } from '#db/tables/saas-records';
import { type Day, earlier } from '#values/day';
import { liveEnrollments, type Records } from './history.ts';

export type Allotment = Selectable<SaasRecordTables['allotments']>;

/** Its end date, or the student's first separation since it started. Null while there is neither. */
export function allotmentEnd({ startDate, endDate }: Pick<Allotment, 'startDate' | 'endDate'>, records: Pick<Records, 'enrollments'>): Day | null {
  const enrollments = liveEnrollments(records).filter((each) => each.ending !== 'transfer');
  const own = enrollments.find((each) => each.endDate === null || each.endDate >= startDate) ?? enrollments.at(-1);
  const separated = own?.endDate ?? null;
  return separated && endDate ? earlier(separated, endDate) : (separated ?? endDate);
}
