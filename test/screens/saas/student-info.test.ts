import { expect, test } from 'vitest';
import { signedOn } from '#test/operator';
import {
  enroll,
  enrollSenior,
  load,
  paid,
  SAAS_VIEWER,
  saasSite,
  staged,
  SUPERUSER,
} from '#test/saas/payroll';
import { moveClock } from '#test/site';
import { ABSENT, ARRIVED, CLOTHED, correctGraduate, GRADUATE, january } from '../../reports/saas/january.ts';

async function at(site, page, studentId, user = SAAS_VIEWER) {
  const operator = await signedOn(site, user);
  await operator.go('SA.SI');
  return operator.type(`${page}${studentId}<Enter>`);
}

test('a student is found by name, and the pages turn from one to the next', async () => {
  const viewer = await signedOn(await january(), SAAS_VIEWER);
  await viewer.go('SA.SI.FS');
  await viewer.type('teasel<Enter>');
  expect(viewer.row(GRADUATE)).toBe(
    `${GRADUATE} Teasel 04, Robin ***-**-0004 990100 Example Ridge Separated`,
  );
  await viewer.on(ABSENT, '<Enter>');
  // 01-03 through 02-02 is 31 days, of which three were UA.
  expect(
    ['Length of Stay', '  Payable', 'Non-Payable', 'Paid Days'].map((label) =>
      viewer.row(label).split(' ').at(-1),
    ),
  ).toEqual(['31', '28', '3', '28']);
  for (const page of ['AL', 'FI', 'PH', 'DS'])
    expect((await viewer.type('<PF6>')).code).toBe(`SA.SI.${page}`);
  expect(viewer.row('UA ')).toBe('UA 2026-01-05 2026-01-07 No 0 3 5');
  await viewer.matchesTranscript('saas/student-pages');
  for (const page of ['PL', 'SE', 'CH', 'IN'])
    expect((await viewer.type('<PF6>')).code).toBe(`SA.SI.${page}`);
  expect(viewer.row('Last Status Change')).toContain('2026-01-08');
});

test('PF1 on pay gives the days, rates and rules, as they were when it was figured', async () => {
  const site = await january();
  await load(site, 'pay-rates', [
    { code: 'LA', effective_date: '2024-01-01', from_paid_day: 1, amount: '28.00' },
  ]);
  const viewer = await at(site, 'PH', ABSENT);
  expect(viewer.row('01/16/26')).toBe('01/16/26 Reg 990200 19.64 1.50 0.00 18.14 Cash');
  await viewer.on('19.64', '<PF1>');
  expect(viewer.screen).toContain('2026-01-05 to 2026-01-07  3 days UA, unpaid');
  expect(viewer.screen).toContain('(2 x 25.00 + 9 x 25.00) / 14 = 19.64');
  await viewer.type('<Enter>');
  await viewer.on('01/30/26', '<Enter>');
  expect(viewer.row('Living')).toBe('Earning LA Living Allowance 14 1.79 25.00 44.64');
  await viewer.on('1.55', '<PF1>');
  expect(viewer.screen).toContain('25.00 x 6.20%');
  await viewer.matchesTranscript('saas/pay-history');

  await staged(site, 'regular', 3);
  await viewer.type('<Enter><PF2>');
  // 28.00 for this period, 3.00 more for the last, and 22.00 - 19.64 for the first.
  expect(viewer.row('02/13/26')).toMatch(/^02\/13\/26 Reg 990200 33.36 .* Pending$/);
  await viewer.on('33.36', '<PF1>');
  expect(viewer.screen).toContain('Made good: 22.00 due - 19.64 paid before = 2.36');
});

test('final pay explains its transition pay and income tax, and so does its backout', async () => {
  const site = await january();
  const viewer = await at(site, 'PH', GRADUATE);
  await viewer.on('01/16/26', '<Enter>');
  await viewer.on('1,200.00', '<PF1>');
  expect(viewer.screen).toContain('after 256 days, with a diploma and a');
  await viewer.type('<Enter>');
  await viewer.on('64.35', '<PF1>');
  for (const step of ['32,110.00 a year', '12,400.00 x 10.00%', '3,610.00 x 12.00%'])
    expect(viewer.screen).toContain(step);

  await (
    await correctGraduate(site)
  )();
  await viewer.type('<Enter><PF2>');
  expect(viewer.row('-1,235.00')).toBe(
    '01/16/26 Term 990100 -1,235.00 -158.83 0.00 -1,076.17 Backout 02/02/26',
  );
  await viewer.on('-1,235.00', '<PF1>');
  expect(viewer.screen).toContain('Backed out on 2026-02-02');
  await viewer.type('<Enter><PF5>');
  expect(viewer.row('PADV')).toBe('Deduction 2026 PADV Payroll Advance 0.00 100.00 100.00');
  await viewer.type('<PF11>');
  expect(viewer.row('TRAW')).toBe('TRAW Transition Graduate Allowance 1,200.00 0.00 1,200.00');
});

test('Financial has what is paid and outstanding, and what the center got back', async () => {
  const viewer = await at(await january(), 'FI', ARRIVED);
  expect(viewer.row('APAY')).toBe('Earning 2026 APAY Arrival Pay 25.00 0.00 25.00');
  expect(viewer.row('NCVR')).toMatch(/ 0.00 1.91 1.91$/);
  await viewer.after('Student ID:', `${CLOTHED}<Enter>`);
  expect(viewer.row('Living')).toBe('Earning 2026 LA Living Allowance 70.00 0.00 70.00');
  expect(viewer.row('PDUE')).toBe('Paydue 2026 PDUE Paydue 32.32 0.00 32.32');
  await viewer.type('<PF10>');
  expect(viewer.row('CLOT')).toBe('2026-01-06 CLOT Clothing Allowance 990100 125.00 2026-01-16');
  expect(viewer.screen).not.toContain('PDUE');
  await viewer.matchesTranscript('saas/financial');
});

test('only a superuser sees a whole SSN, and the look is on record without it', async () => {
  const site = await saasSite();
  await enroll(site, CLOTHED);
  const viewer = await at(site, 'IN', CLOTHED);
  await viewer.type('<PF4>');
  expect(viewer.message).toBe('This needs the role saas-superuser');
  expect(viewer.screen).not.toContain('909-00');

  const superuser = await at(site, 'IN', CLOTHED, SUPERUSER);
  await superuser.type('<PF4>');
  expect(superuser.screen).toContain('909-00-0001');
  await viewer.type('<PF5>');
  await viewer.after('Information:', 'ssn<Enter>');
  expect(viewer.row('view')).toBe('2026-01-16 09:00 SUPER ssn view whole SSN shown');
  expect(viewer.screen).not.toContain('enrollment');
});

test('allotments, contacts, placements, separations and changes show what the centers sent', async () => {
  const site = await saasSite();
  const [student, address] = [
    { student_id: CLOTHED },
    { address_1: '2 Example Lane', city: 'Sampleton', state: 'NY', zip: '10001' },
  ];
  await enrollSenior(site, CLOTHED);
  const allotment = {
    ...student,
    ...address,
    reference: 'L1',
    allottee: 'Kit Teasel',
    type: 'I',
    start_date: '2026-01-03',
    student_portion: '5.00',
    matched_portion: '25.00',
  };
  await load(site, 'allotments', [allotment]);
  for (const period of [1, 2]) await paid(site, 'allotment', period);
  await moveClock(site, '2026-02-09 09:00');
  await load(site, 'allotments', [{ ...allotment, student_portion: '10.00' }]);
  await load(site, 'alternate-addresses', [
    { ...student, ...address, contact_name: 'Lee Teasel', relation: 'Aunt' },
  ]);
  await load(site, 'separations', [
    {
      ...student,
      reference: 'S1',
      date: '2026-02-02',
      type: 'MSWR',
      hsd: 'Y',
      mswr_final_date: '2026-08-01',
    },
  ]);
  await load(site, 'placements', [
    { ...student, placed_date: '2026-02-05', job_title: 'Welder', hours: '40', hourly_wage: '21.50' },
  ]);

  const viewer = await at(site, 'IN', CLOTHED);
  await viewer.type('<PF10>');
  expect(viewer.screen).toContain('2 Example Lane, Sampleton, NY 10001');
  await viewer.type('<Enter><PF6>');
  expect(viewer.row('Kit')).toBe('Kit Teasel I 01/03/26 02/02/26 10.00 25.00 60.00');
  await viewer.go('SA.SI.PL');
  expect(viewer.row('Welder')).toBe('2026-02-05 Welder 40.00 21.50');
  await viewer.type('<PF6>');
  await viewer.on('MSWR', '<Enter>');
  expect(viewer.row('MSWR Final Date')).toContain('2026-08-01');
  await viewer.matchesTranscript('saas/student-records');
  // Change History names the account that ran the import, so it stays out of the transcript.
  await viewer.type('<Enter><PF6>');
  await viewer.on('L1: ', '<Enter>');
  expect(viewer.screen).toContain('5.00 -> 10.00');
});
