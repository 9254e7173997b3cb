import { hasRows } from '#db/rows';
import { type SetUpPath, stored, usersAdded } from '../site/set-up/steps.ts';
import { COORDINATORS, RECORD_KEEPERS } from './roles.ts';

const astra: SetUpPath = {
  application: 'astra',
  title: 'ASTRA',
  code: 'AO.SY.SU',
  roles: RECORD_KEEPERS,
  pointsAtSteps: true,
  steps: [
    {
      title: 'A coordinator',
      need: 'required',
      advice:
        'Add an astra-coordinator, who keeps the records and the signers. Secretaries need astra-clerk, and the payroll office astra-payroll.',
      ...usersAdded(COORDINATORS),
    },
    {
      title: 'Pay calendar',
      need: 'required',
      advice:
        'Give the whole academic year, with any periods that are already paid. The screen can generate a year.',
      kind: 'pay-periods',
      code: 'AO.SY.PC',
      ...stored('payPeriods'),
    },
    {
      title: 'Quals',
      need: 'required',
      advice:
        "The departments' accounts. Each gets a roster of its own, with one or two levels of signature.",
      kind: 'quals',
      code: 'AO.SY.QU',
      ...stored('quals'),
    },
    {
      title: 'Employees',
      need: 'required',
      advice: 'The teachers, and also the staff who will sign rosters.',
      kind: 'employees',
      code: 'AO.SY.EM',
      ...stored('employees'),
    },
    {
      title: 'RPAs',
      need: 'required',
      advice:
        "Each teacher's job on record with HR, with its hourly rate and end date. Nobody is paid in a qual without one.",
      kind: 'rpas',
      code: 'AO.SY.JB',
      ...stored('rpas'),
    },
    {
      title: 'Classes',
      need: 'required',
      advice: 'The class schedule of this term and later ones.',
      kind: 'classes',
      code: 'AO.SY.CL',
      ...stored('classes'),
    },
    {
      title: 'Signers',
      need: 'required',
      advice:
        'Who prepares rosters and who authorizes them, each with a PIN. Those are two different employees.',
      kind: 'signers',
      code: 'AO.DA.AS',
      ...stored('signers'),
    },
    {
      title: 'Assignments',
      need: 'first use',
      advice:
        'Who teaches which class. In the middle of a term, load the points already paid straight afterwards.',
      kind: 'assignments',
      code: 'AO.AS.AE',
      ...stored('assignments'),
    },
    {
      title: 'Overload bank balances',
      need: 'moving in',
      advice:
        "What is left of each earlier term's banked points. Leave the current term out, or it counts twice.",
      kind: 'bank-balances',
      isDone: ({ db }) => hasRows(db, 'bankEntries', { code: '01' }),
    },
    {
      title: 'Points already paid',
      need: 'moving in',
      advice: 'What the old system paid of this term. Without it, the first check pays those periods again.',
      kind: 'points-paid',
      isDone: ({ db }) => hasRows(db, 'shares', { paidBefore: 1 }),
    },
    {
      title: 'Sign the first rosters',
      need: 'first use',
      advice:
        "After a period's final deadline, a preparer and an authorizer sign each roster. If you are moving in, load Points already paid first.",
      code: 'AO.TA.RE',
      ...stored('rosterSignatures'),
    },
    {
      title: 'Release the first payroll',
      need: 'first use',
      advice:
        "The job ASTRA-PAYROLL writes the payroll file in the night after the rosters' due day. The payroll office can also release it.",
      code: 'AO.PR.RL',
      ...stored('payrollFiles'),
    },
  ],
};

export default astra;
