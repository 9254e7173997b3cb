import { menu } from '#forms/kit';
import { employeeField, termField } from '../../fields.ts';

export default menu({
  code: 'AO.DA.OP',
  title: 'Override Course Points',
  order: 'AE CP',
  help: `These screens let the instructors of a class have more points than the class schedule gives it. Type a code,
    the employee and the term, and press ENTER.`,
  foot: `
Code: {code}                                                      R = Required
Employee Id: {employee}     Year/Term: {term}`,
  keys: { employee: employeeField, term: termField },
  requirable: { employee: 'Emp Id', term: 'YY/T' },
});
