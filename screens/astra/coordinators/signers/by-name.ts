import { nameType } from '#domain/astra/records/types';
import { COORDINATORS } from '#domain/astra/roles';
import { authorizersByName } from '#domain/astra/signers/listings';
import { asCount, browseList, field, optional, tabAfter } from '#forms/kit';
import { employeeField } from '../../fields.ts';

export default browseList({
  code: 'AO.DA.DN',
  title: 'Display Authorizers by Name',
  heading: 'ELECTRONIC SIGNATURE FILE',
  roles: COORDINATORS,
  help: `Everyone who may prepare or authorize rosters in your quals, by name. Type a last name, or else an employee
    id, to start there. Under P1 and L1 stand the levels held on part-time and overload rosters.

    ENTER with the cursor on a line takes that signer to AS.`,
  picture: `
...
Employee Name: {name                        }  or Employee Id: {employeeId}`,
  keys: { name: tabAfter(optional(field('Employee Name', nameType))), employeeId: optional(employeeField) },
  rows: (from, context) => authorizersByName(context, from),
  columns: [
    ['EMPLOYEE\nNAME', 30, (each) => (each.number === 1 ? each.name : '')],
    ['EMPLOYEE\nID', 9, (each) => each.employeeId],
    ['REC\nNBR', 3, (each) => asCount(each.number)],
    ['QUAL-1\nRANGE', 6, (each) => each.qualRange],
    ['PRM\nALT', 3, (each) => each.authority],
    ['PRP\nBY', 3, (each) => (each.preparer ? 'Y' : '')],
    ['P1', 4, (each) => each.p1Level],
    ['L1', 4, (each) => each.l1Level],
    ['', 8, (each) => (each.active ? '' : 'disabled')],
  ],
  empty: 'No authorizer from there on. Clear the name and id to see them all',
  select: (visit, { employeeId }) => visit.open('AO.DA.AS', { employee: employeeId }),
});
