// News that is taken back after it has been paid. A 12-point class pays 1.33 points and 199.50 a period, 1,800.00 in all.
import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { approveAll } from '#domain/astra/adjustments/answer';
import { designateOverload } from '#domain/astra/overload/designate';
import { CLERK, COORDINATOR, MATH, PAYROLL_OFFICER } from '#test/astra/college';
import {
  adjustmentsOf,
  checkOf,
  exportedRows,
  fallCollege,
  freeze,
  hire,
  offer,
  payPeriods,
  rpa,
  signAll,
  teach,
  teacherId,
  teacherWithClass,
} from '#test/astra/fall';
import { faultsIn } from '#test/books';
import { signedOn } from '#test/operator';
import { person } from '#test/site';

async function open(site, code, teacher, user = CLERK) {
  const operator = await signedOn(site, user);
  await operator.go(code);
  return operator.type(`${teacherId(teacher)}<Enter>`);
}

async function roster(site) {
  const clerk = await signedOn(site, CLERK);
  await clerk.go('AO.TA');
  return clerk.type(`REP1${MATH}<Enter>`);
}

async function ownPage(site, number) {
  const teacher = await signedOn(site, person('TAY', ['astra-faculty'], { employeeId: teacherId(number) }));
  await teacher.go('AO.ME');
  return teacher;
}

/** Teacher 1 has class 1. The others have a rate and no class. */
const college = (...others) =>
  fallCollege(async (change) => {
    await teacherWithClass(change, 1);
    for (const number of others) {
      await hire(change, number);
      await rpa(change, number);
    }
  });

const approved = (site) => site.change(PAYROLL_OFFICER, approveAll);

/** In cents: the checks of the first `periods`, less what the teacher still owes. */
async function keptBy(site, teacher, periods) {
  const paid = Array.from({ length: periods }, (_, index) => checkOf(site, index + 1, teacher)).flat();
  const adjustments = (await exportedRows(site, 'adjustments')).filter(
    (row) => row.employee_id === teacherId(teacher),
  );
  const amounts = [
    ...paid.map((line) => line.split(' ').at(-1)),
    ...adjustments.map((row) => row.outstanding),
  ];
  return amounts.reduce((total, amount) => total + Math.round(amount * 100), 0);
}

const teachers = async (site) =>
  (await exportedRows(site, 'assignments')).map((row) => `${row.employee_id} ${row.instructor_of_record}`);

test('the wrong teacher gives the whole class to the right one, also after being deleted, and gets it back', async () => {
  const site = await college(2);
  await payPeriods(site, 1, 2);
  await freeze(site, 3);
  await (await open(site, 'AO.AS.DC', 1)).type('D<Enter>');
  expect((await roster(site)).row('TEACHER1')).toMatch(/1.33 5.32 UNEARNED$/);
  const refused = await (await open(site, 'AO.AS.AE', 2)).type('300100001<Enter>');
  expect(refused.message).toBe("Points exceed the class's 12.00: 3.99 assigned, 8.01 left. See AO.AS.LD");

  const clerk = await (await open(site, 'AO.AS.LD', 1)).type(`<Tab>${teacherId(2)}<Enter>`);
  expect(clerk.screen).toContain('TEACHER1, TAY never taught the class');
  expect(clerk.screen).toMatch(
    /TEACHER1, TAY +0\.00 +2\.66 +-399\.00.*TEACHER2, TAY +12\.00 +0\.00 +1,800\.00/s,
  );
  await clerk.type('<PF10>');
  expect((await roster(site)).screen, 'the frozen period no longer pays her').not.toContain('TEACHER1');
  await approved(site);
  await payPeriods(site, 3, 4);
  expect(checkOf(site, 4, 2)).toEqual([`${MATH} 21.28 0.00 0.00 37.50 798.00`]);

  await (await open(site, 'AO.AS.LD', 2)).type(`<Tab>${teacherId(1)}<Enter><PF10>`);
  await approved(site);
  await payPeriods(site, 5, 9);
  expect(checkOf(site, 5, 1)).toEqual([`${MATH} 15.96 0.00 0.00 37.50 598.50`]);
  expect(await adjustmentsOf(site, 2)).toEqual(['assignment deleted -798.00 -798.00 approved']);
  expect(await teachers(site)).toEqual([`${teacherId(1)} Y`]);
  expect(await faultsIn(site)).toEqual([]);
});

test('a leaver stays after the replacement was paid, leaves after all, and has another replacement', async () => {
  const site = await college(2, 3);
  await payPeriods(site, 1, 2);
  await freeze(site, 3);
  await signAll(site, 3);
  const leaves = await (await open(site, 'AO.AS.LD', 1)).type(`9/5/25<Tab>${teacherId(2)}<Enter>`);
  expect(leaves.screen).toContain('Roster 2025-03 is signed and would overpay');
  await leaves.type('<PF10>');
  expect((await roster(site)).row('TEACHER1')).toMatch(/UNEARNED$/);
  expect((await ownPage(site, 1)).row('ALGEBRA')).toMatch(/ 1.33 199.50$/);
  await approved(site);
  await payPeriods(site, 3, 4);

  const stays = await (await open(site, 'AO.AS.LD', 1)).type('<EraseEOF><Enter>');
  expect(stays.screen).toMatch(
    /TEACHER1, TAY +12\.00 +3\.99 +1,201\.50.*TEACHER2, TAY +0\.00 +3\.99 +-598\.50/s,
  );
  await stays.type('<PF10>');
  expect(await teachers(site)).toEqual([`${teacherId(1)} Y`]);
  await approved(site);
  await payPeriods(site, 5);
  expect([await keptBy(site, 1, 5), await keptBy(site, 2, 5)]).toEqual([997_50, 0]);

  await (await open(site, 'AO.AS.LD', 1)).type(`10/17/25<Tab>${teacherId(2)}<Enter><PF10>`);
  expect(await teachers(site)).toEqual([`${teacherId(1)} N`, `${teacherId(2)} Y`]);
  await (await open(site, 'AO.AS.LD', 1)).type(`<Tab>${teacherId(3)}<Enter><PF10>`);
  expect(await teachers(site)).toEqual([`${teacherId(1)} N`, `${teacherId(3)} Y`]);
  await approved(site);
  await payPeriods(site, 6, 9);
  const kept = await Promise.all([1, 2, 3].map((teacher) => keptBy(site, teacher, 9)));
  expect(kept).toEqual([798_00, 0, 1002_00]);
  expect(await faultsIn(site)).toEqual([]);
});

test('a full-timer who stays after all has the overload to designate again, and is paid it once', async () => {
  let assignmentId;
  const site = await fallCollege(async (change) => {
    await hire(change, 1, { payClass: 'J1', load1: 0, load2: 0 });
    await rpa(change, 1, { payClass: 'L1' });
    await offer(change, 1);
    ({ assignmentId } = await teach(change, 1));
    await designateOverload(change, assignmentId, 'P');
  });
  await payPeriods(site, 1, 2);
  await (await open(site, 'AO.AS.LD', 1)).type('9/5/25<Enter><PF10>');
  await approved(site);
  const stays = await (await open(site, 'AO.AS.LD', 1)).type('<EraseEOF><Enter>');
  expect(stays.screen).toContain('TEACHER1, TAY has 10.67 points of overload to designate');
  await stays.type('<PF10>');
  await site.change(CLERK, (change) => designateOverload(change, assignmentId, 'P'));
  await approved(site);
  await payPeriods(site, 3, 9);
  expect(await keptBy(site, 1, 9)).toBe(1800_00);
  expect(await faultsIn(site)).toEqual([]);
});

test("a paid raise's start is corrected, and the teacher can read why each check was what it was", async () => {
  const site = await college();
  await payPeriods(site, 1, 3);
  await site.change(COORDINATOR, (change) => rpa(change, 1, { startDate: '2025-08-23', hourlyRate: 39_00 }));
  await approved(site);
  await payPeriods(site, 4);

  const coordinator = await (await open(site, 'AO.SY.JB', 1, COORDINATOR)).type('<Tab>C<Enter>');
  await coordinator.after('Start Date', '2025-09-20<Enter>');
  // Two periods of 5.32 hours at 1.50.
  expect(coordinator.message).toBe('RPA has been changed. 15.96 of overpayment is proposed on AO.PR.AD');
  await approved(site);
  await payPeriods(site, 5, 6);
  expect(checkOf(site, 5, 1)[1]).toBe(`${MATH} -10.64 0.00 0.00 1.50 -15.96`);
  expect(await faultsIn(site)).toEqual([]);

  const teacher = await ownPage(site, 1);
  // 2.66 points at 150.00, and 9.34 at 156.00.
  expect(teacher.row('ALGEBRA')).toMatch(/ 12.00 1,856.04$/);
  expect(teacher.row('10/31/25')).toBe('Check of 10/31/25 Paid 1.33 231.42');
  await teacher.on('191.52', '<PF1>');
  expect(teacher.screen).toContain('-15.96 recovers an overpayment of term 20251: rate 39.00 to 37.50');
});

test('a cancelled class that was deleted is given its last day, and nobody is told to delete it again', async () => {
  const site = await college();
  await payPeriods(site, 1, 3);
  await site.change(SYSTEM, (change) => offer(change, 1, { status: 'cancelled' }));
  await (await open(site, 'AO.AS.DC', 1)).type('D<Enter>');
  await (await open(site, 'AO.AS.LD', 1)).type('9/19/25<Enter><PF10>');
  expect((await adjustmentsOf(site, 1)).at(-1)).toBe('last day 2025-09-19 -199.50 -199.50 proposed');
  const clerk = await signedOn(site, CLERK);
  expect(clerk.screen).not.toContain('still assigned');
  await clerk.go('AO.DI.CC');
  expect((await clerk.type(`${MATH}<Enter>`)).row('100001')).toContain('Ended 09/19/25 2.66');
});

test('the signers are told of listings that were joined after both were assigned', async () => {
  const site = await fallCollege(async (change) => {
    for (const number of [1, 2, 3]) await teacherWithClass(change, number);
    for (const number of [1, 2]) await offer(change, number, { crossList: 'XL' });
  });
  await freeze(site, 1);
  const clerk = await roster(site);
  expect([1, 2, 3].map((number) => clerk.row(`TEACHER${number}`).endsWith('PAID TWICE'))).toEqual([
    true,
    true,
    false,
  ]);
});
