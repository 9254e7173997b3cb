import { menu } from '#forms/kit';
import { employeeField, termField } from '../fields.ts';

export default menu({
  code: 'AO.BK',
  title: 'Overload / Point Bank Activity',
  heading: 'OVERLOAD / POINT BANK ACTIVITY',
  order: 'BB PY TO AJ',
  help: `The bank holds overload points that a full-timer saves for a later leave instead of being paid for them.
    Type a code, the employee and the term, and press ENTER.`,
  foot: `
Code: {code}                                                      R = Required
-EMPLOYEE-: {employee}
-YEAR/TRM-: {term}`,
  keys: { employee: employeeField, term: termField },
  requirable: { employee: '-EMPL-', term: '-YY/T-' },
});
