import type { SelectQueryBuilder } from 'kysely';
import type { Tables } from '#db/tables';
import { findRow, findRows, findRowsBy, type Row } from '#db/rows';
import { searchKey } from '#values/text';
import { refuse } from '#values/refusal';
import { requireRole } from '../../access/actor.ts';
import { employeeName, findEmployee } from '../../astra/records/employees.ts';
import { nameBeginsWith } from '../../records/search.ts';
import { forOne, type Given, merged, outcomeOf, recordType, saveRecords } from '../../records/saving.ts';
import type { Change, Context, Outcome, Slice } from '../../site/context.ts';
import { AID_OFFICERS, SIS_USERS } from '../../records/students.ts';
import { areaCode, phonePrefix } from '../settings.ts';

/** Ten digits from an extension, a local number or a whole one. Null when the text is none of these. */
function phoneIn(context: Context, text: string): string | null {
  const figures = text.replace(/[-+(). ]|^(ext|x)/gi, '').replace(/^1(?=\d{10}$)/, '');
  if (!/^(\d{4}|\d{7}|\d{10})$/.test(figures)) return null;
  return (context.setting(areaCode) + context.setting(phonePrefix)).slice(0, 10 - figures.length) + figures;
}

export function requirePhone(context: Context, typed: string): string {
  return phoneIn(context, typed) ?? refuse('Enter a phone of 4, 7 or 10 digits', 'phone');
}

/** `(213) 555-0100` */
export const formatPhone = (phone: string): string =>
  `(${phone.slice(0, 3)}) ${phone.slice(3, 6)}-${phone.slice(6)}`;

/** What a department may know of an employee. */
export interface Supervisor {
  readonly employeeId: string;
  readonly name: string;
}

/** Active employees and listed supervisors, by the start of `Last, First` or by a whole id. */
export async function searchSupervisors(
  { db, actor }: Context,
  typed: string,
  slice: Slice,
): Promise<Supervisor[]> {
  requireRole(actor, SIS_USERS);
  const id = typed.toUpperCase().replaceAll('-', '');
  const activeIn = (
    table: 'employees' | 'workStudySupervisors',
  ): SelectQueryBuilder<
    Tables,
    typeof table,
    Pick<ListedSupervisor, 'employeeId' | 'lastName' | 'firstName' | 'searchKey'>
  > =>
    db
      .selectFrom(table)
      .select(['employeeId', 'lastName', 'firstName', 'searchKey'])
      .where((where) => (/\d/.test(typed) ? where('employeeId', '=', id) : nameBeginsWith(typed)))
      .where('status', '=', 'active');
  const found = await activeIn('employees')
    .unionAll(
      activeIn('workStudySupervisors').where(
        'employeeId',
        'not in',
        db.selectFrom('employees').select('employeeId'),
      ),
    )
    .orderBy('searchKey')
    .orderBy('employeeId')
    .limit(slice.limit)
    .offset(slice.offset)
    .execute();
  return found.map((employee) => ({ employeeId: employee.employeeId, name: employeeName(employee) }));
}

export function refuseSupervisor(who: string): never {
  refuse(`The supervisor must be an active employee, and ${who} is not`, 'supervisorId');
}

export async function requireSupervisor(
  context: Context,
  employeeId: string,
): Promise<Supervisor & { readonly phone: string | null }> {
  const employee = (await findEmployee(context, employeeId)) ?? (await findListed(context, employeeId));
  if (employee?.status !== 'active') refuseSupervisor(employee ? employeeName(employee) : employeeId);
  return { employeeId, name: employeeName(employee), phone: phoneIn(context, employee.phone ?? '') };
}

type ListedSupervisor = Row<'workStudySupervisors'>;
type GivenSupervisor = Given<ListedSupervisor, 'employeeId' | 'lastName' | 'firstName', 'searchKey'>;

const SUPERVISOR = recordType('workStudySupervisors', {
  key: ['employeeId'],
  name: ({ employeeId }) => `work-study supervisor ${employeeId}`,
  columns: { searchKey: 'derived' },
});

function findListed({ db }: Context, employeeId: string): Promise<ListedSupervisor | undefined> {
  return findRow(db, 'workStudySupervisors', { employeeId });
}

/** Those who are kept here because ASTRA does not pay them. */
export function listedSupervisors({ db, actor }: Context): Promise<ListedSupervisor[]> {
  requireRole(actor, AID_OFFICERS);
  return findRows(db, 'workStudySupervisors', {}, 'searchKey', 'employeeId');
}

export async function storeSupervisors(
  change: Change,
  supervisors: readonly GivenSupervisor[],
): Promise<Outcome[]> {
  requireRole(change.actor, AID_OFFICERS);
  const ids = supervisors.map(({ employeeId }) => employeeId);
  const listed = await findRowsBy(change.db, 'workStudySupervisors', 'employeeId', ids);
  const employees = await findRowsBy(change.db, 'employees', 'employeeId', ids);
  const rows = supervisors.map((given) => {
    const { employeeId, lastName, firstName } = given;
    const stored = listed.get(employeeId);
    const phone = given.phone && requirePhone(change, given.phone);
    const rest = merged<Pick<ListedSupervisor, 'phone' | 'status'>>(
      { phone: null, status: 'active' },
      stored,
      { status: given.status, phone },
    );
    const row = { employeeId, lastName, firstName, searchKey: searchKey(employeeName(given)), ...rest };
    const employee = employees.get(employeeId);
    if (employee && outcomeOf(SUPERVISOR, { stored, row }) !== 'unchanged')
      refuse(`${employeeId} is ${employeeName(employee)}, whose record ASTRA keeps`, 'employeeId');
    return { stored, row };
  });
  return saveRecords(change, SUPERVISOR, rows);
}

export const storeSupervisor = forOne(storeSupervisors);

export async function addSupervisor(change: Change, given: GivenSupervisor): Promise<Outcome> {
  if (await findListed(change, given.employeeId))
    refuse(`There is already a supervisor ${given.employeeId}. Type over that line`, 'employeeId');
  return storeSupervisor(change, given);
}
