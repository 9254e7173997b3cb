import { AID_OFFICERS } from '../records/students.ts';
import { type SetUpPath, stored, usersAdded } from '../site/set-up/steps.ts';

const workStudy: SetUpPath = {
  application: 'work-study',
  title: 'Work Study',
  code: 'FAO.U.CWSU',
  roles: AID_OFFICERS,
  steps: [
    {
      title: 'An aid officer',
      need: 'required',
      advice:
        'Add an aid-officer. Those who hire and certify need cws-department, and students who enter their own hours cws-student.',
      ...usersAdded(AID_OFFICERS),
    },
    {
      title: "The year's packages",
      need: 'required',
      advice: "Each package's first and last day, and the federal share of pay on and off campus.",
      kind: 'work-study-years',
      code: 'FAO.U.CWYR',
      ...stored('workStudyPackages'),
    },
    {
      title: 'Departments',
      need: 'required',
      advice: 'The departments and outside agencies that hire students.',
      kind: 'departments',
      code: 'FAO.U.CWDP',
      ...stored('departments'),
    },
    {
      title: 'GL accounts',
      need: 'required',
      advice: "The accounts to which a department's share is charged. On the screen, press PF5.",
      kind: 'gl-accounts',
      code: 'FAO.U.CWDP',
      ...stored('glAccounts'),
    },
    {
      title: 'Supervisors',
      need: 'required',
      advice: "Every position has one. ASTRA's employees count already. On the screen, press PF6.",
      kind: 'work-study-supervisors',
      code: 'FAO.U.CWDP',
      ...stored('employees', 'workStudySupervisors'),
    },
    {
      title: 'Approved jobs',
      need: 'required',
      advice: "Each department's job codes, with their openings and range of pay.",
      kind: 'work-study-jobs',
      code: 'FAO.U.CWDT',
      ...stored('workStudyJobs'),
    },
    {
      title: 'Students',
      need: 'required',
      advice: 'Work-study and financial aid share one list of students.',
      kind: 'students',
      ...stored('students'),
    },
    {
      title: 'Awards',
      need: 'required',
      advice:
        "Each student's award in a package. A student can be hired only against an award that is accepted.",
      kind: 'work-study-awards',
      code: 'FAO.U.CWAW',
      ...stored('workStudyAwards'),
    },
    {
      title: 'Pay calendar',
      need: 'optional',
      advice: 'Needed for timesheets. Leave it out if hours are kept in the payroll system.',
      kind: 'work-study-pay-periods',
      code: 'FAO.U.CWPC',
      ...stored('workStudyPayPeriods'),
    },
    {
      title: 'Hire the first student',
      need: 'first use',
      advice: 'Answer Y to Transfer to Payroll. A site that moves in imports its positions instead.',
      kind: 'work-study-assignments',
      code: 'FAO.U.CWJA',
      ...stored('workStudyPositions'),
    },
    {
      title: 'Send positions to payroll',
      need: 'first use',
      advice: 'The job CWS-TRANSFER writes the file each night. An operator can run it now.',
      code: 'PC.JS',
      ...stored('workStudyTransfers'),
    },
    {
      title: 'Post what payroll paid',
      need: 'first use',
      advice:
        'Earnings draw down each allocation. In the middle of a year, load all that has been paid so far.',
      kind: 'work-study-earnings',
      code: 'FAO.U.CWTE',
      ...stored('workStudyPostings'),
    },
  ],
};

export default workStudy;
