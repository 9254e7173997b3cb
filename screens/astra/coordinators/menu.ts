import { menu } from '#forms/kit';
import { employeeField, payClassField, qualField, yearField } from '../fields.ts';

export default menu({
  code: 'AO.DA',
  title: 'Astra Coordinators (Restricted)',
  heading: 'ASTRA COORDINATORS MENU',
  order: 'IL AS DN PA PR OP NA LN TO NS SC DL UB ES LE',
  help: `A campus coordinator's work: point limits, who may sign rosters, overrides, and the notices and checks
    printed each term. Type a code, fill in the fields that have an R on its line, and press ENTER.`,
  foot: `
Code: {code}                R = Required: (E)mployee Id, (Q)ual-1, (P)ay Class
Employee Id: {employee} Academic Year: {year} Qual-1: {qual} Pay Class: {class}`,
  keys: { employee: employeeField, year: yearField, qual: qualField, class: payClassField },
  requirable: { employee: 'Emp Id', qual: 'Qual-1', class: 'Payclass' },
});
