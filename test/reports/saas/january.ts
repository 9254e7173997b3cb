import { approveCorrection, submitAdvanceCorrection } from '#domain/saas/corrections/corrections';
import { APPROVER, enroll, enrollSenior, load, paid, saasSite, SUBMITTER } from '#test/saas/payroll';
import { moveClock } from '#test/site';

export const [CLOTHED, ABSENT, ARRIVED, GRADUATE] = ['9000001', '9000002', '9000003', '9000004'];

/**
 * Three finalized runs, on 2026-02-02. Period 1 is effective on 01-23, and period 2 on 02-06.
 *
 * | Center | Student  | Run 1, Regular          | Run 2, Termination       | Run 3, Regular          |
 * | 990100 | CLOTHED  | LA 35.00, CLOT 125.00   |                          | LA 35.00, paydue 32.32  |
 * | 990100 | GRADUATE |                         | LA 35.00, TRAW 1,200.00  |                         |
 * | 990200 | ABSENT   | LA 19.64                |                          | LA 25.00                |
 * | 990200 | ARRIVED  | APAY 25.00, no paid day |                          | no paid day             |
 */
export async function january() {
  const site = await saasSite();
  await enrollSenior(site, CLOTHED, 200, { last_name: 'Dvořák', first_name: 'Łukasz' });
  await enrollSenior(site, GRADUATE);
  for (const id of [ABSENT, ARRIVED]) await enroll(site, id, { center: '990200' });
  await load(site, 'daily-status', [
    { student_id: ABSENT, status: 'UA', start_date: '2026-01-05', end_date: '2026-01-07' },
    { student_id: ARRIVED, status: 'ALWOP', start_date: '2026-01-03' },
  ]);
  await load(site, 'advances', [
    { reference: 'A1', student_id: CLOTHED, date: '2026-01-06', code: 'CLOT', amount: '125.00' },
    { reference: 'A2', student_id: ARRIVED, date: '2026-01-06', code: 'APAY', amount: '25.00' },
  ]);
  await load(site, 'separations', [
    { reference: 'S1', student_id: GRADUATE, date: '2026-01-16', type: 'ORDINARY', hsd: 'Y', ctt: 'Y' },
  ]);
  await paid(site, 'regular', 1);
  await paid(site, 'termination', 1);
  await moveClock(site, '2026-01-30 09:00');
  await load(site, 'uncollected-pay', [{ student_id: CLOTHED, period_end: '2026-01-16', amount: '32.32' }]);
  await paid(site, 'regular', 2);
  await moveClock(site, '2026-02-02 09:00');
  return site;
}

/** Asks to back out the graduate's final pay. Gives the function that approves it. */
export async function correctGraduate(site) {
  const request = {
    studentId: GRADUATE,
    ticket: 'T1',
    reason: 'An advance was left out',
    incorrect: null,
    correct: { code: 'PADV', amount: 100_00 },
  };
  const id = await site.change(SUBMITTER, (change) => submitAdvanceCorrection(change, request));
  return () => site.change(APPROVER, (change) => approveCorrection(change, id));
}
