import { exceptionsOfRun } from '#domain/saas/runs/results';
import { changesByStudent, spotChecksOf } from '#domain/saas/runs/review';
import { corpsName, maskedSsn } from '#domain/saas/types';
import { asMoney } from '#forms/kit';
import { verificationPage } from './page.ts';

const OPENS = "ENTER on a line opens the student's pay history.";

export const exceptionsPage = verificationPage({
  title: 'Exceptions',
  help: `Nets above the limits in the settings, feed files that were not loaded, and old tax settings. PF1 on a line
    that is cut shows all of it. ${OPENS}`,
  empty: 'No exceptions',
  rows: (context, run) => (slice) => exceptionsOfRun(context, run, slice),
  studentOf: (exception) => exception.studentId,
  columns: [
    ['Center', 6, (exception) => exception.center],
    ['SSN', 11, ({ studentId, ssn }) => studentId && maskedSsn(ssn)],
    ['Exception', 60, ({ cause }) => ({ text: cause, why: () => [cause] })],
  ],
});

export const spotCheckPage = verificationPage({
  title: 'Student Payroll Verification',
  help: `At least 30 payments drawn by lot, the same on every look. ${OPENS}`,
  rows: spotChecksOf,
  studentOf: (payment) => payment.studentId,
  columns: [
    ['Category', 22, (payment) => payment.category],
    ['SSN', 11, (payment) => maskedSsn(payment.ssn)],
    ['Center', 6, (payment) => payment.center],
    ['Name', 26, corpsName],
    ['Net', 10, (payment) => asMoney(payment.net)],
  ],
});

export const studentChangesPage = verificationPage({
  title: 'Changes by Student',
  help: `The 500 students whose net differs most from the last finalized run of this type, largest first. A blank
    net means no payment in that run. ${OPENS}`,
  empty: 'No net differs from the last run',
  rows: changesByStudent,
  studentOf: (student) => student.studentId,
  columns: [
    ['Student', 7, (student) => student.studentId],
    ['Name', 27, corpsName],
    ['Center', 6, (student) => student.center],
    ['Last Net', 11, (student) => asMoney(student.lastNet)],
    ['This Net', 11, (student) => asMoney(student.net)],
    ['Change', 11, (student) => asMoney(student.change)],
  ],
});
