import { distributionOf } from '#domain/astra/distribution/views';
import { employeeName, requireEmployee } from '#domain/astra/records/employees';
import { VIEWERS } from '#domain/astra/roles';
import { browseList } from '#forms/kit';
import { FIXED_COLUMNS, gridColumns } from '../distribution/grid.ts';
import { employeeField, termField } from '../fields.ts';

export default browseList({
  code: 'AO.DI.PT',
  title: 'Part-time Points Distr.',
  heading: 'Part-Time Point Distribution',
  roles: VIEWERS,
  help: `How an employee's points are spread over the term's checks. R marks a share that has been released to
    payroll and * one that has been paid. PF10 and PF11 move left and right through the pay periods.

    Put the cursor on a share and press PF1 to see why it is what it is.`,
  picture: `
Employee:   {name                                  }  {id     }
Home Qual1: {home}
                                P A Y   P E R I O D S
...
Employee Id: {employeeId}     Year/Term: {term}`,
  keys: { employeeId: employeeField, term: termField },
  load: async (context, { employeeId, term }) => ({
    employee: await requireEmployee(context, employeeId),
    ...(await distributionOf(context, employeeId, term)),
  }),
  show: ({ employee }) => ({
    name: employeeName(employee),
    id: employee.employeeId,
    home: employee.homeQual,
  }),
  rows: (view) => view.rows,
  columns: (view) => gridColumns(view),
  fixedColumns: FIXED_COLUMNS,
  hint: 'R is released, * is paid. PF1 on a share says why it is what it is',
  empty: 'No part-time points in this term',
});
