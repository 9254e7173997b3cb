import {
  type EmployeeLimits,
  employeeLimits,
  type LimitKind,
  explainRoom,
  type LimitUse,
  setEmployeeLimits,
} from '#domain/astra/overload/employee-limits';
import { employeeName } from '#domain/astra/records/employees';
import { COORDINATORS } from '#domain/astra/roles';
import { type Field, field, form, optional, type Shown, type Values } from '#forms/kit';
import { formatHundredths as show, type Points, pointsType } from '#values/hundredths';
import { employeeField, yearField } from '../fields.ts';

/** Whole limits show without decimals, so that a longer one typed over them leaves nothing behind. */
const showLimit = (limit: Points): string => show(limit).replace('.00', '');

const limitField = (label: string): Field<Points | null> =>
  optional(field(label, { ...pointsType, format: showLimit }, { asksIfTypedShort: true }));

const LIMIT_FIELDS = {
  overload: limitField('Overload Points'),
  bank: limitField('Bank Point Limit'),
  partTime: limitField('Part-Time Points'),
  administrative: limitField('Admin. Task Points'),
  term: limitField('Term Points Limit'),
};

/**
 * Reads back each new limit that ends in the same digit as the old one, since that digit may be left over and not
 * typed.
 */
function readBack(typed: Values<typeof LIMIT_FIELDS>, { limits }: EmployeeLimits): string[] {
  return (Object.keys(LIMIT_FIELDS) as LimitKind[]).flatMap((kind) => {
    const limit = typed[kind];
    const [before, after] = [showLimit(limits[kind].inForce), limit === null ? '' : showLimit(limit)];
    const endsAlike = after !== before && after.length === before.length && after.at(-1) === before.at(-1);
    return endsAlike ? `${before} to ${after}` : [];
  });
}

function showUse({ counted, usual, inForce }: LimitUse): Shown {
  if (counted === null) return 'Does not apply'.padStart(23);
  return {
    text: show(counted).padStart(9) + show(usual).padStart(14),
    why: () => explainRoom(inForce, counted),
  };
}

export default form({
  code: 'AO.DA.IL',
  title: 'Increase Employee Point Limits',
  heading: 'Employee Point Limitations',
  roles: COORDINATORS,
  help: `Type over a Max Limit and press ENTER. It holds for this employee and academic year only. Erase a limit to go
    back to the site's. A limit cannot be lowered below what the employee already has. After a shorter number,
    erase the rest of the old one: 99 typed over 120 reads 990.

    The bank's total is the regular bank with the points still scheduled, and the term's is the fullest term's.`,
  picture: `
Employee Name: {name                                 }   Emp Id: {id     }
Qual-1 ......: {home                                 }
Payroll Class: {class}                                   Contract: {contract}
-------------------------------------------------------------------------------
                     Max Limit           YTD Total    Site Limit

Overload Points....: {overload}          {ofOverload           }

Bank Point Limit...: {bank  }            {ofBank               }

Part-Time Points...: {partTime}          {ofPartTime           }

Admin. Task Points.: {administrative}    {ofTasks              }

Term Points Limit..: {term  }            {ofTerm               }
-------------------------------------------------------------------------------
...
Employee Id: {employeeId}     Academic Year: {year}`,
  keys: { employeeId: employeeField, year: yearField },
  fields: LIMIT_FIELDS,
  load: (context, { employeeId, year }) => employeeLimits(context, employeeId, year),
  show: ({ employee, home, limits }) => ({
    name: employeeName(employee),
    id: employee.employeeId,
    home,
    class: employee.payClass,
    contract: employee.contract,
    ofOverload: showUse(limits.overload),
    ofBank: showUse(limits.bank),
    ofPartTime: showUse(limits.partTime),
    ofTasks: showUse(limits.administrative),
    ofTerm: showUse(limits.term),
  }),
  values: ({ limits }) =>
    Object.fromEntries(Object.entries(limits).map(([kind, each]) => [kind, each.inForce])),
  hint: 'Type over each limit to change',
  async save(visit, limits, shown) {
    const { employee, year } = shown;
    const outcome = await visit.change((change) =>
      setEmployeeLimits(change, employee.employeeId, year, limits),
    );
    if (outcome !== 'changed') return 'Nothing was changed';
    return ['Limit(s) has been successfully changed', ...readBack(limits, shown)].join(', ');
  },
});
