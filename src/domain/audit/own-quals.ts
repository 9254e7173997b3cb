// Which entries an ASTRA coordinator may read. One that cannot be placed in a qual is left out.
import { findRows } from '#db/rows';
import { worksInQual } from '../access/actor.ts';
import type { Context } from '../site/context.ts';
import { type StoredEntry, subjectsOf } from './subjects.ts';

const NAMES_QUAL = /^(?:qual|roster \d{4}-\d\d|RPA \S+|budget \d{4}) (\S{6})(?: |$)/;
const HAS_QUAL_IN_SUBJECT = /^(?:assignment|class) /;
const NAMES_EMPLOYEE = /^(?:employee|comment|bank|limits|signer|acceptance) (\S{9})(?: |$)/;
const NAMES_ADJUSTMENT = /^adjustment (\d+)$/;

/** An entry about an employee in general, and not about one of their jobs, belongs to their home qual. */
export async function inOwnQuals(
  { db, actor }: Context,
  entries: readonly StoredEntry[],
): Promise<StoredEntry[]> {
  const keysBy = (form: RegExp): string[] => [
    ...new Set(entries.flatMap(({ record }) => form.exec(record)?.[1] ?? [])),
  ];
  const subjects = await subjectsOf(
    db,
    entries.filter(({ record }) => HAS_QUAL_IN_SUBJECT.test(record)),
  );
  const employees = await findRows(db, 'employees', { employeeId: keysBy(NAMES_EMPLOYEE) });
  const homes = new Map(employees.map(({ employeeId, homeQual }) => [employeeId, homeQual ?? '']));
  const adjustments = await findRows(db, 'adjustments', { id: keysBy(NAMES_ADJUSTMENT).map(Number) });
  const charged = new Map(adjustments.map(({ id, qual }) => [String(id), qual]));
  return entries.filter(({ id, record }) => {
    const qual =
      NAMES_QUAL.exec(record)?.[1] ??
      / in (\S{6})$/.exec(subjects.get(id) ?? '')?.[1] ??
      homes.get(NAMES_EMPLOYEE.exec(record)?.[1] ?? '') ??
      charged.get(NAMES_ADJUSTMENT.exec(record)?.[1] ?? '');
    return qual !== undefined && worksInQual(actor, qual);
  });
}
