import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { rightsOf } from '#domain/access/users';
import { exported } from '#test/files';
import { runJobNow } from '#test/jobs';
import { signedOn } from '#test/operator';
import { moveClock, person } from '#test/site';
import { ADA, BASIL, HUGOS_JOB, SHELVING, STUDENT, timesheetSite, typeDay } from '#test/sis/timesheets';
import {
  AID_OFFICER,
  answers,
  HUGO,
  loadEarnings,
  onScreen,
  positionsIn,
  TESS,
  workStudySite,
} from '#test/sis/work-study';
import { screensOpenTo, walkLookingFor } from '#test/walk';

test('a timesheet is typed, returned, put right, certified and compared with payroll', async () => {
  const site = await timesheetSite('2010-09-10 17:00', [SHELVING, HUGOS_JOB]);
  const student = await onScreen(site, STUDENT, 'FAO.U.CWTS');
  await student.after('Sat 09/11', '3<Enter>');
  expect(student.message).toBe('09/11/2010 is in the future. Enter hours once they are worked');
  await student.type('<EraseEOF>');
  await student.after('Thu 09/02', '4<Tab>2.5<Enter>');
  await student.type('<PF10>');
  expect(student.message).toBe('1 timesheet submitted to the supervisor');

  await moveClock(site, '2010-09-14 09:00');
  const chef = await signedOn(site, BASIL);
  await chef.on('1 timesheet is past due and not certified', '<Enter>');
  expect([chef.row('Hugo'), chef.row('Tess')]).toEqual([
    'Sorrel, Hugo 1 09/11/10 missing Birch, Basil',
    undefined,
  ]);

  const supervisor = await signedOn(site, ADA);
  await supervisor.on('1 timesheet waits for you to certify', '<Enter>');
  await supervisor.type('<Enter>');
  expect(supervisor.row('09/03')).toContain('2.50');
  await supervisor.type('<PF2>R<Enter>');
  await supervisor.type('We were closed on Friday<Enter>');
  await student.type('<PF22>');
  await student.on('Your timesheet to 09/11/2010, position 1, was returned', '<Enter>');
  expect(student.message).toBe('Returned: We were closed on Friday');
  await student.after('Fri 09/03', '0<Enter><PF10>');

  await supervisor.go('FAO.U.CWAP');
  await supervisor.type('C<Enter>');
  expect(supervisor.message).toBe('1 timesheet certified, 0 returned');
  expect((await positionsIn(site))[0]).toMatch(/,44\.00,22\.00,22\.00,0\.00$/);
  await student.go('FAO.U.CWTS');
  expect(student.row('09/01')).toContain('certified 11.00 86.90 956.00');

  await runJobNow(site, 'CWS-TRANSFER');
  await loadEarnings(site, ['2010-09-11', 55]);
  await moveClock(site, '2010-09-18 09:00');
  const officer = await signedOn(site, AID_OFFICER);
  await officer.on('Payroll differs from 1 timesheet to 09/11/2010', '<Enter>');
  expect(officer.row('Tess')).toBe('Sorrel, Tess 1 09/11/10 4.00 44.00 55.00 amount');
  await student.matchesTranscript('work-study/timesheet');
  await supervisor.matchesTranscript('work-study/certify');
});

test('a notice opens the period that it names, and PF10 submits hours that were only typed', async () => {
  const site = await timesheetSite('2010-09-14 09:00');
  const student = await signedOn(site, STUDENT);
  await student.on('Your timesheet to 09/11/2010, position 1, is late', '<Enter>');
  await student.after('Thu 09/02', '4<Tab>2.5<PF10>');
  expect([student.message, student.row('Due')]).toEqual([
    '1 timesheet submitted to the supervisor',
    expect.stringMatching(/to 09\/11\/2010 .* 6.50 h$/),
  ]);
});

test('the aid office generates a calendar, which time entry then offers', async () => {
  const site = await workStudySite();
  const operator = await onScreen(site, AID_OFFICER, 'FAO.U.CWPC');
  await operator.type('<PF6>B8/29/10<Tab>9/30/10<Tab>2<Tab>6');
  await operator.type('<Enter>');
  expect(operator.message).toBe('3 pay periods generated');
  await operator.on('09/26/2010', '<PF5><PF10>');
  await operator.on('09/17/2010', answers('09/16/2010'));
  expect((await exported(site, 'work-study-pay-periods')).trim().split('\n').slice(1)).toEqual([
    '2010-09-11,2010-08-29,2010-09-13,2010-09-16',
    '2010-09-25,2010-09-12,2010-09-27,2010-10-01',
  ]);
  await operator.matchesTranscript('work-study/pay-calendar');
  const clerk = await (await onScreen(site, ADA, 'FAO.U.CWTE')).type('<PF1>');
  expect(clerk.row('From')).toContain('09/11/2010 From 08/29/10, due 09/13/10, paid 09/16/10');
});

test("an administrator adds a student's user, and the form keeps the role", async () => {
  const site = await workStudySite();
  const admin = await onScreen(site, person('ROOT', ['admin']), 'SM.US');
  await admin.type(`<PF6>TESS<Enter><PF5>${TESS}<Enter><Enter>`);
  expect(admin.message).toBe('Added user TESS');
  await admin.after('Employee Id', answers('T00000003'));
  expect(await rightsOf(await site.read(SYSTEM), 'TESS')).toMatchObject({
    roles: ['cws-student'],
    studentId: TESS,
    employeeId: 'T00000003',
  });
});

test("a student reaches nobody else's record, by any screen, key or search list", async () => {
  const site = await timesheetSite('2010-09-14 09:00');
  await typeDay(site, HUGOS_JOB, '2010-09-02', 7_77, BASIL);
  for (const officer of [AID_OFFICER, BASIL])
    await (await onScreen(site, officer, 'FAO.R.CWRP')).type('<Enter>');
  const open = screensOpenTo('cws-student');
  expect(open).toEqual(['FAO.U.CWTS', 'PW', 'SP']);
  for (const user of [STUDENT, person('NOBODY', ['cws-student'])]) {
    const others = /Hugo|Mira|Noël|Olga|7\.77|777|CWRP/i;
    await walkLookingFor(await signedOn(site, user), open, { others, otherId: HUGO, otherName: 'Sorrel' });
  }

  // The answer does not say whether a student exists.
  for (const other of [HUGO, '9999999999']) {
    const student = await (await onScreen(site, STUDENT, 'FAO.U.CWTS')).after('USCID', answers(other));
    expect(student.message).toBe('You can open only your own timesheets');
  }
});
