import { findRowsBy } from '#db/rows';
import { pointsType } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { searchKey } from '#values/text';
import { requireQual, requireRole } from '../../access/actor.ts';
import { blanks, forOne, type Given, merged, recordType, saveRecords } from '../../records/saving.ts';
import type { Change, Outcome } from '../../site/context.ts';
import { loadTotals } from '../assignments/totals.ts';
import { keepPastLoads } from '../overload/past-loads.ts';
import { RECORD_KEEPERS } from '../roles.ts';
import { currentTerm } from './calendar.ts';
import { employeeName } from './employees.ts';
import { knownQuals } from './quals.ts';
import type { Employee } from './types.ts';

type Needed = 'employeeId' | 'lastName' | 'firstName' | 'payClass';
export type GivenEmployee = Given<Employee, Needed, 'searchKey'>;

const EMPLOYEE = recordType('employees', {
  key: ['employeeId'],
  name: ({ employeeId }) => `employee ${employeeId}`,
  columns: {
    ssn: 'secret',
    searchKey: 'derived',
    load1: pointsType,
    load2: pointsType,
    load3: pointsType,
    load4: pointsType,
  },
});

const DEFAULTS: Omit<Employee, Needed | 'searchKey'> = {
  ...blanks('homeQual', 'contract', 'load1', 'load2', 'load3', 'load4', 'ssn', 'phone', 'office'),
  status: 'active',
};

/** Full-time faculty without a contract get a flexible one if they have loads of their own, else the usual one. */
function contractOf(employee: Employee): Employee['contract'] {
  if (employee.payClass !== 'J1') return employee.contract;
  const hasLoads = [employee.load1, employee.load2, employee.load3, employee.load4].some(
    (load) => load !== null,
  );
  if (employee.contract === 'FLEXIBLE' && !hasLoads) {
    refuse('A FLEXIBLE contract needs its load for at least one term', 'load1');
  }
  return employee.contract ?? (hasLoads ? 'FLEXIBLE' : 'F/S/SUMA');
}

const LOAD_FIELDS = ['payClass', 'contract', 'load1', 'load2', 'load3', 'load4'] as const;

/** A new pay class or contract must leave the work of this term and later ones paid once: not twice, and not never. */
async function changeLoad(change: Change, stored: Employee, row: Employee): Promise<void> {
  const field = LOAD_FIELDS.find((name) => row[name] !== stored[name]);
  if (!field || stored.payClass !== 'J1') return;
  await keepPastLoads(change, [stored]);
  const assigned = await change.db
    .selectFrom('assignments')
    .select('term')
    .distinct()
    .where('employeeId', '=', row.employeeId)
    .where('term', '>=', await currentTerm(change))
    .orderBy('term')
    .execute();
  for (const { term } of assigned) {
    const { inLoad, overload, designated } = (await loadTotals(change, row, term)).term;
    if (row.payClass !== 'J1' && inLoad + overload > designated) {
      refuse(`Assignments in ${term} are in load and would go unpaid. Delete them first`, field);
    }
    if (designated > overload)
      refuse(`Term ${term} would have less overload than is designated. Undesignate first`, field);
  }
}

/** Changing a load writes as it checks, so a refused batch must be taken back. */
export async function storeEmployees(
  change: Change,
  employees: readonly GivenEmployee[],
): Promise<Outcome[]> {
  const { db, actor } = change;
  requireRole(actor, RECORD_KEEPERS);
  const onFile = await findRowsBy(
    db,
    'employees',
    'employeeId',
    employees.map(({ employeeId }) => employeeId),
  );
  const rows = employees.map((given) => {
    const { employeeId, lastName, firstName, payClass } = given;
    const stored = onFile.get(employeeId);
    const row: Employee = Object.assign(merged(DEFAULTS, stored, given), {
      employeeId,
      lastName,
      firstName,
      payClass,
      searchKey: searchKey(employeeName(given)),
    });
    row.contract = contractOf(row);
    return { stored, row };
  });
  const knownQual = await knownQuals(
    change,
    rows.flatMap(({ row }) => row.homeQual ?? []),
  );
  for (const { stored, row } of rows) {
    if (stored?.homeQual) requireQual(actor, stored.homeQual, 'employeeId');
    if (row.homeQual) {
      requireQual(actor, row.homeQual, 'homeQual');
      knownQual(row.homeQual, 'homeQual');
    } else if (row.payClass !== 'P1') refuse('Only a part-timer (P1) may be without a home qual', 'homeQual');
    if (stored) await changeLoad(change, stored, row);
  }
  return saveRecords(change, EMPLOYEE, rows);
}

export const storeEmployee = forOne(storeEmployees);
