import { menu } from '#forms/kit';
import { campusField, employeeField, qualField, referenceField, termField } from '../fields.ts';

export default menu({
  code: 'AO.OL',
  title: 'Overload Designations & Distribution',
  heading: 'OVERLOAD MENU',
  order: 'OA OS OT UA DP DB UP UB',
  help: `A full-timer's points above the contract load are neither paid nor banked until they are designated
    here. Type a code, fill in the fields that have an R on its line, and press ENTER. CRSE ID is the campus
    followed by the class's reference.`,
  foot: `
Code: {code}                                                      R = Required
-EMPLOYEE-: {employee}
-YEAR/TRM-: {term}
-QUAL-1---: {qual}
-CRSE ID -: {cmp} {ref }`,
  keys: { employee: employeeField, term: termField, qual: qualField, cmp: campusField, ref: referenceField },
  requirable: { employee: 'EMPL', term: 'YY/T', ref: 'CRSE' },
});
