import { findRows } from '#db/rows';
import { smallQuery } from '#db/statements';
import { type Points, points } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { seasonOf, type Term } from '#values/term';
import { searchKey } from '#values/text';
import { requireQual, requireRole, worksInQual } from '../../access/actor.ts';
import type { Change, Context, Slice } from '../../site/context.ts';
import { COORDINATORS, RECORD_KEEPERS, VIEWERS } from '../roles.ts';
import { beginsWith, EVERYTHING, nameOrCode } from '../../records/search.ts';
import { fullLoad, summerLoad } from '../settings.ts';
import type { Employee } from './types.ts';

/** `Doe, Jane` */
export function employeeName({ lastName, firstName }: Pick<Employee, 'lastName' | 'firstName'>): string {
  return firstName ? `${lastName}, ${firstName}` : lastName;
}

const employeeById = smallQuery((db, employeeId: string) =>
  db.selectFrom('employees').selectAll().where('employeeId', '=', employeeId),
);

export async function findEmployee({ db }: Context, employeeId: string): Promise<Employee | undefined> {
  return (await employeeById(db, employeeId))[0];
}

export async function requireEmployee(
  context: Context,
  employeeId: string,
  field = 'employeeId',
): Promise<Employee> {
  return (await findEmployee(context, employeeId)) ?? refuse('Employee not found', field);
}

/** Nine digits are an employee's id, or else the SSN of exactly one employee. */
export async function idForNumber(context: Context, number: string): Promise<string | undefined> {
  requireRole(context.actor, VIEWERS);
  if (await findEmployee(context, number)) return number;
  const holders = await findRows(context.db, 'employees', { ssn: number });
  return holders.length === 1 ? holders[0]?.employeeId : undefined;
}

/** By name or the start of an id. Last names that begin with the text come first. */
export function searchEmployees({ db, actor }: Context, typed = '', slice = EVERYTHING): Promise<Employee[]> {
  requireRole(actor, VIEWERS);
  return db
    .selectFrom('employees')
    .selectAll()
    .where(nameOrCode(typed, 'employeeId', typed.replace(/(?<=\d)-/g, '')))
    .orderBy(beginsWith('searchKey', searchKey(typed)), 'desc')
    .orderBy('searchKey')
    .orderBy('employeeId')
    .limit(slice.limit)
    .offset(slice.offset)
    .execute();
}

/** Every employee's whole record, SSN included. */
export function employeesOnFile({ db, actor }: Context): Promise<Employee[]> {
  requireRole(actor, RECORD_KEEPERS);
  return db.selectFrom('employees').selectAll().orderBy('employeeId').execute();
}

/** Of the SSN, only the last four digits. */
type EmployeeToChange = Omit<Employee, 'ssn'> & { readonly ssnEnding: string | null };

/** Null for an id that is not on file yet. */
export async function employeeToChange(
  context: Context,
  employeeId: string,
): Promise<EmployeeToChange | null> {
  requireRole(context.actor, RECORD_KEEPERS);
  const found = await findEmployee(context, employeeId);
  if (!found) return null;
  const { ssn, ...employee } = found;
  if (employee.homeQual) requireQual(context.actor, employee.homeQual, 'employeeId');
  return { ...employee, ssnEnding: ssn?.slice(-4) ?? null };
}

/** The points that a full-timer owes in a term before any are overload. */
export function contractLoad(context: Context, employee: Employee, term: Term): Points {
  const full = context.setting(fullLoad);
  const summer = context.setting(summerLoad);
  const loads = {
    'F/S/SUMA': [full, full, summer, null],
    'F/S/SUMB': [full, full, null, summer],
    FLEXIBLE: [employee.load1, employee.load2, employee.load3, employee.load4],
  };
  if (employee.payClass !== 'J1' || !employee.contract) return points(0);
  return loads[employee.contract][seasonOf(term) - 1] ?? points(0);
}

interface FoundEmployee extends Pick<Employee, 'employeeId' | 'payClass' | 'homeQual' | 'status'> {
  readonly name: string;
  /** The last four digits, for someone of the user's quals. */
  readonly ssnEnding: string | null;
}

export async function lookUpEmployees(
  context: Context,
  typed: string,
  slice: Slice,
): Promise<FoundEmployee[]> {
  requireRole(context.actor, COORDINATORS);
  return (await searchEmployees(context, typed, slice)).map((employee) => {
    const { employeeId, payClass, homeQual, status, ssn } = employee;
    const ssnEnding = ssn && (!homeQual || worksInQual(context.actor, homeQual)) ? ssn.slice(-4) : null;
    return { employeeId, name: employeeName(employee), payClass, homeQual, status, ssnEnding };
  });
}

/** The whole number. The audit trail records who looked. */
export async function revealSsn(change: Change, employeeId: string): Promise<string> {
  requireRole(change.actor, COORDINATORS);
  const { ssn, homeQual } = await requireEmployee(change, employeeId);
  if (homeQual) requireQual(change.actor, homeQual);
  if (!ssn) refuse('No social security number is on file for this employee');
  change.audit('view', `employee ${employeeId}`, 'SSN shown');
  return `${ssn.slice(0, 3)}-${ssn.slice(3, 5)}-${ssn.slice(5)}`;
}
