import { hasRows } from '#db/rows';
import { type SetUpPath, settingsSet, stored, usersAdded } from '../site/set-up/steps.ts';
import { nextCheckNumber } from './checks/settings.ts';
import { ADMINS, APPROVERS, SUBMITTERS } from './roles.ts';
import { bankName, bankRoutingNumber, employerEin, employerName } from './settings.ts';

const saas: SetUpPath = {
  application: 'saas',
  title: 'SAAS',
  code: 'SA.UT.SU',
  roles: ADMINS,
  steps: [
    {
      title: 'A submitter and an approver',
      need: 'required',
      advice:
        'Add a saas-submitter and a saas-approver. They must be two people, since nobody finalizes a payroll that they verified.',
      ...usersAdded(SUBMITTERS, APPROVERS),
    },
    {
      title: 'Centers',
      need: 'required',
      advice: 'The centers that pay students, each with the bank account that its money is sent to.',
      kind: 'centers',
      code: 'SA.UT.CN',
      ...stored('centers'),
    },
    {
      title: 'Pay rates',
      need: 'required',
      advice:
        'The living allowance for 14 days, and the transition pay of graduates. Greenbar supplies none.',
      kind: 'pay-rates',
      code: 'SA.UT.RT',
      ...stored('payRates'),
    },
    {
      title: 'Students',
      need: 'required',
      advice: 'A row for each enrollment at a center. Then import the separations of those who have left.',
      kind: 'corps-students',
      ...stored('corpsStudents'),
    },
    {
      title: 'Bank and employer',
      need: 'required',
      advice: 'The EFT file that funds the centers names both.',
      ...settingsSet(bankName, bankRoutingNumber, employerName, employerEin),
    },
    {
      title: 'First check number',
      need: 'optional',
      advice: 'Choose one above every number already used. Otherwise the first batch of checks asks for it.',
      ...settingsSet(nextCheckNumber),
    },
    {
      title: 'Forms W-4',
      need: 'optional',
      advice: 'For students who have given one. IM also takes allotments, daily-status and deposit-accounts.',
      kind: 'withholding',
      code: 'SA.SI.W4',
      ...stored('withholdingForms'),
    },
    {
      title: 'Opening balances',
      need: 'moving in',
      advice:
        "Through which day the old system paid each student. Without it, the first payroll pays everything since the student's arrival.",
      kind: 'opening-balances',
      ...stored('studentOpenings', 'centerOpenings'),
    },
    {
      title: 'Outstanding checks',
      need: 'moving in',
      advice: "The old system's checks that may still clear, be stopped or be reissued.",
      kind: 'checks',
      ...stored('checks'),
    },
    {
      title: 'Run the first payroll',
      need: 'first use',
      advice:
        'Schedule a Regular run, run it and verify it. A second person finalizes it, which funds the centers. If you are moving in, load Opening balances first.',
      code: 'SA.UT.PR',
      isDone: ({ db }) => hasRows(db, 'payRuns', { status: 'finalized' }),
    },
  ],
};

export default saas;
