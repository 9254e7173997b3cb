import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { payOutOfBank } from '#domain/astra/bank/adjust';
import { instructorOverload } from '#domain/astra/overload/designate';
import { storeEmployee } from '#domain/astra/records/store-employee';
import { storeRpa } from '#domain/astra/records/rpas';
import { assignTask } from '#domain/astra/tasks/assign-task';
import { addTaskCode } from '#domain/astra/tasks/task-codes';
import { changeSetting } from '#domain/site/setting-list';
import { fromMenu } from '#test/astra/menus';
import { faultsIn } from '#test/books';
import {
  ADA,
  CALENDAR_2005,
  CLERK,
  college,
  COORDINATOR,
  FELIX,
  LUKASZ,
  MATH,
  NORA,
  PINS,
  SPRING,
  storePayPeriod,
} from '#test/astra/college';
import { imported } from '#test/files';
import { signedOn } from '#test/operator';
import { designate, overloadedCollege } from '#test/astra/overload';
import { assign, payrollOn, sharesOf, sign } from '#test/astra/pay';
import { atRosterScreen, frozenPeriod, payrollLines, rosterKey } from '#test/astra/rosters';
import { moveClock, person } from '#test/site';

// Ways in which someone could be paid too much, too little or never, and what stops each.

const SIGNED = { preparer: PINS.preparer, level1: PINS.level1 };
const ADAS_RPA = {
  employeeId: ADA,
  qual: MATH,
  payClass: 'P1',
  glCode: '56000',
  startDate: '2005-08-20',
  endDate: '2006-08-18',
  hourlyRate: 37_50,
};

const movePeriod = (site, number, dates, actor = SYSTEM) =>
  site.change(actor, (change) => storePayPeriod(change, { ...CALENDAR_2005[number - 1], ...dates }));

test('an absence is taken from overload, and never from a pay-out beside it', async () => {
  const site = await overloadedCollege();
  await designate(site, '100001', 'P');
  await imported(site, 'bank-balances', `employee_id,term,points,rate\n${FELIX},20031,5,200\n`);
  await site.change(COORDINATOR, (change) =>
    payOutOfBank(change, { employeeId: FELIX, qual: MATH, points: 5_00, reason: 'ASKED' }),
  );
  await moveClock(site, '2006-01-09 09:00');
  await (await fromMenu(site, 'AO.TA.AS', `L1${MATH}${FELIX}`)).type('8<Enter>');
  await sign(site, rosterKey(MATH, 10, 'L1'), SIGNED);
  await payrollOn(site, '2006-01-11');
  expect(
    payrollLines(site, '2005-10').map((line) => [line.absent_hours, line.hourly_rate, line.gross]),
  ).toEqual([
    ['5.32', '56.25', '0.00'],
    ['0.00', '50.00', '1000.00'],
  ]);
  expect(await faultsIn(site)).toEqual([]);
});

test('an absence goes on the line that was chosen, and otherwise on the class before a small task', async () => {
  const site = await college();
  await assign(site, ADA, '100001');
  await site.change(CLERK, (change) =>
    assignTask(change, { employeeId: ADA, term: SPRING, qual: MATH, taskCode: '2.1', points: 3_00 }),
  );
  await moveClock(site, '2006-01-09 09:00');
  await (await atRosterScreen(site, 'AS', MATH, { employee: ADA })).type('2<Enter>');
  const clerk = await atRosterScreen(site, 'DE', MATH);
  await clerk.type('<Tab>S<Enter>1<Enter><PF2>');
  expect([clerk.row('56000'), clerk.row('53100')]).toEqual([
    `_ ${ADA} ALDER, ADA 56000 12.00 1.33 2.00`,
    `_ ${ADA} ALDER, ADA 53100 3.00 0.33 NO RPA 1.00`,
  ]);
});

test("a secretary of one qual need not type it, and a task's blank qual is the home qual", async () => {
  const secretary = person('MATHS', ['astra-clerk'], { quals: [MATH] });
  const clerk = await fromMenu(await college(), 'AO.AS.AD', '', secretary);
  expect(clerk.row('Qual 1:')).toBe(`Qual 1: ${MATH} - MATHEMATICS`);
  await clerk.type(`<PF2>NT${LUKASZ}<Enter><Tab>2.1<Tab>3<Enter>.<Enter>`);
  expect(clerk.row('CTD WORKSHOPS')).toBe(`${MATH} 53100 2.1 A 3.00 CTD WORKSHOPS`);
});

test.each([
  [
    'contract',
    (change) =>
      storeEmployee(change, {
        employeeId: FELIX,
        lastName: 'FERN',
        firstName: 'FELIX',
        payClass: 'J1',
        contract: 'FLEXIBLE',
        load2: 48_00,
      }),
  ],
  ['site load', (change) => changeSetting(change, 'astra.load.term', '48')],
])('a lower %s makes no overload of a term that is over', async (_, lower) => {
  const overloadAfter = async (day) => {
    const site = await overloadedCollege();
    await moveClock(site, `${day} 09:00`);
    await site.change(SYSTEM, lower);
    return (await instructorOverload(await site.read(CLERK), FELIX, SPRING)).totals.term.overload;
  };
  // 78 points, against 48 on spring's last work day and against 60 the day after.
  expect([await overloadAfter('2006-04-28'), await overloadAfter('2006-04-29')]).toEqual([30_00, 18_00]);
});

test('a rate corrected after level 1 has signed is pointed out until the roster is signed again', async () => {
  const site = await frozenPeriod();
  await sign(site, rosterKey(MATH), SIGNED);
  const coordinator = await signedOn(site, COORDINATOR);
  await coordinator.go('AO.SY.JB');
  await coordinator.type(`${ADA}<Enter>C<Enter>`);
  await coordinator.after('Hourly Rate:', '35<Enter>');
  expect(coordinator.message).toBe(
    'RPA has been changed. Roster 2005-10 is signed without it: cancel that on TA.CA',
  );
  const clerk = await atRosterScreen(site, 'RE', MATH);
  expect(clerk.row('Status')).toBe(`Status: Authorized at old rate. RPA of ${ADA} changed: cancel on CA`);
  await clerk.type(`<PF6>${PINS.level1}<PF10><PF6>${PINS.preparer}<Tab>${PINS.level1}<PF10>`);
  await payrollOn(site, '2006-01-11');
  expect(payrollLines(site, '2005-10')[0]).toMatchObject({ employee_id: ADA, gross: '186.20' });
});

test('deleting an assignment warns that its rolled points would never be paid', async () => {
  const site = await frozenPeriod();
  await payrollOn(site, '2006-01-11');
  const clerk = await fromMenu(site, 'AO.AS.DC', LUKASZ);
  await clerk.type('D<Enter>');
  expect(clerk.screen).toContain('1.66 points of closed periods were rolled forward');
  await clerk.type('<PF2>');
  expect([clerk.message, await sharesOf(site, LUKASZ)]).toEqual([
    'Nothing was deleted',
    expect.stringMatching(/^11:332 /),
  ]);
  await clerk.type('<Enter><PF10>');
  expect(await sharesOf(site, LUKASZ)).toBe('');
});

test('points that no RPA covers roll past their term, and stay on the menu and on NR', async () => {
  const site = await college('2006-04-20 09:00');
  await site.change(SYSTEM, (change) => storeRpa(change, { ...ADAS_RPA, endDate: '2005-12-16' }));
  await assign(site, ADA, '100001');
  await payrollOn(site, '2006-05-03');
  const clerk = await signedOn(site, CLERK);
  expect(clerk.row('AO.DI.NR')).toBe(`AO.DI.NR 1 assignment waits for an RPA: ${MATH}`);
  await clerk.go('AO.DI.NR');
  expect(clerk.row(ADA)).toBe(`${ADA} ALDER, ADA P1 56000 100001 12.00 2005-19`);
});

test('an employee who has left is on the menu while open periods still pay them', async () => {
  const site = await frozenPeriod();
  const nora = { employeeId: NORA, lastName: 'NUTMEG', firstName: 'NORA', payClass: 'P1' };
  await site.change(SYSTEM, (change) => storeEmployee(change, { ...nora, status: 'inactive' }));
  const clerk = await signedOn(site, CLERK);
  expect(clerk.row('AO.AS.LD')).toBe(`AO.AS.LD 1 inactive employee is still paid: ${NORA}`);
  await clerk.go('AO.AS.DC');
  await clerk.type(`${NORA}<Enter>D<Enter><PF22>`);
  expect(clerk.row('AO.AS.DC')).toBeUndefined();
});

test.each(['AS', 'SH'])('%s refuses 150 hours typed for 1.50', async (code) => {
  const clerk = await atRosterScreen(await frozenPeriod(), code, MATH, { employee: ADA });
  await clerk.type('150<Enter>');
  expect(clerk.message).toBe('A period of 14 days holds at most 140 hours. Check the decimal point');
});

test('a deadline moved later takes a late entry back into its period', async () => {
  const site = await college('2006-01-08 09:00');
  await assign(site, ADA, '100001');
  expect(await sharesOf(site, ADA)).toMatch(/^11:266 12:133 /);
  await movePeriod(site, 10, { finalDeadline: '2006-01-09' });
  expect(await sharesOf(site, ADA)).toMatch(/^10:133 11:133 12:133 /);
});

test('work dates that take a period out of a class spread its points over the rest', async () => {
  const site = await college();
  await assign(site, ADA, '100001');
  await movePeriod(site, 10, { endDate: '2006-01-03' });
  expect(await sharesOf(site, ADA)).toBe('11:150 12:150 13:150 14:150 15:150 16:150 17:150 18:150');
});

test("one campus's coordinator changes neither the college's calendar and task codes nor their own rate", async () => {
  const site = await college();
  const own = person('CAMPUS', ['astra-coordinator'], { quals: ['B*****'], employeeId: ADA });
  const everyQual = 'This covers every qual, and yours are only B*****';
  await expect(movePeriod(site, 10, { rosterDue: '2006-01-07' }, own)).rejects.toThrow(everyQual);
  await expect(
    site.change(own, (change) => addTaskCode(change, { code: '1.1', type: 'A', description: 'New' })),
  ).rejects.toThrow(everyQual);
  await expect(
    site.change(own, (change) => storeRpa(change, { ...ADAS_RPA, hourlyRate: 99_00 })),
  ).rejects.toThrow('Someone else must change your own RPAs');
});
