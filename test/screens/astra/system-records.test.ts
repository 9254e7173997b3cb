import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { findClass } from '#domain/astra/records/classes';
import { findEmployee } from '#domain/astra/records/employees';
import { listRpas } from '#domain/astra/records/rpas';
import { storeQual } from '#domain/astra/records/quals';
import { assignTask } from '#domain/astra/tasks/assign-task';
import { ADA, CLERK, college, COORDINATOR, LUKASZ, MATH, PINS, SPRING } from '#test/astra/college';
import { signedOn } from '#test/operator';
import { assign, runPayroll, sharesOf, sign } from '#test/astra/pay';
import { frozenPeriod, rosterKey } from '#test/astra/rosters';
import { emptySite, moveClock } from '#test/site';

async function at(site, code, user = COORDINATOR) {
  return (await signedOn(site, user)).go(code);
}

test('an empty installation is set up on screens alone, each named by the menu, up to a paid teacher', async () => {
  const site = await emptySite();
  const coordinator = await signedOn(site, COORDINATOR);
  async function followNotice(code) {
    if (coordinator.code !== 'MENU') await coordinator.type('<PF22>');
    await coordinator.on('Set up ASTRA', '<Enter>');
    expect(coordinator.code).toBe(code);
  }
  await followNotice('AO.SY.PC');
  await coordinator.type('<PF6>');
  await coordinator.type('9/15/05<Enter>');
  expect(coordinator.message).toContain('Enter a Friday, such as 2005-09-16');
  await coordinator.type('9/16<Enter>');
  expect(coordinator.row('2005-12-24')).toBe(
    '2005-10 2005-12-24 2006-01-06 2006-01-06 2006-01-10 2006-01-20 open',
  );

  await followNotice('AO.SY.QU');
  await coordinator.type('<PF6>');
  await coordinator.type(`${MATH}MATHEMATICS<Tab>300<Enter>`);

  await followNotice('AO.SY.EM');
  await coordinator.type(`${ADA}<Enter>`);
  await coordinator.type(`ALDER<Tab>ADA<Tab>P1${MATH}<Enter>`);
  expect(coordinator.message).toBe('Employee T00000001 is added');

  await followNotice('AO.SY.JB');
  await coordinator.type(`${ADA}<Enter>`);
  await coordinator.type('<PF6>');
  await coordinator.type('<Tab><Tab>560008/20/05<Tab>8/18/06<Tab>37.5<Enter>');
  expect(coordinator.row(MATH)).toBe('_ B1100A P1 56000 08/20/05 08/18/06 37.50');

  await followNotice('AO.SY.CL');
  await coordinator.type('300100001<Enter>');
  await coordinator.type(`MTH101<Tab>ALGEBRA<Tab><Tab>${MATH}12<Tab>1/4/06<Tab>4/28/06<Enter>`);
  expect(coordinator.message).toBe('Class 100001 is added');
  await coordinator.matchesTranscript('astra/setting-up');

  await coordinator.go('AO.SY.EM');
  for (const employeeId of ['T00000011', 'T00000012']) {
    await coordinator.after('Employee Id:', `${employeeId}<Enter>`);
    await coordinator.type(`SIGNER<Tab><Tab>A1${MATH}<Enter>`);
  }
  await followNotice('AO.DA.AS');
  await coordinator.type(`AT00000011<Enter>${PINS.preparer}<Tab><Tab>${MATH}PY<Enter>`);
  await coordinator.type(`AT00000012<Enter>${PINS.level1}<Tab><Tab>${MATH}PNY<Enter>`);
  expect((await coordinator.type('<PF22>')).screen).not.toContain('Set up ASTRA');
  expect((await coordinator.go('AO.SY.SU')).screen).toContain('Next: Assignments');

  await assign(site, ADA, '100001');
  await moveClock(site, '2006-01-09');
  await sign(site, rosterKey(MATH), { preparer: PINS.preparer, level1: PINS.level1 });
  await moveClock(site, '2006-01-11');
  expect(await runPayroll(site)).toContain('gross 199.50');
});

test('PC moves one date, refuses one out of order, and offers the next year where this one ends', async () => {
  const coordinator = await at(await college(), 'AO.SY.PC');
  await coordinator.on('2006-01-24', '2006-01-19<Enter>');
  expect(coordinator.message).toContain('Rosters must be due after the final deadline');
  expect((await coordinator.type('2006-01-23<Enter>')).message).toBe('1 period changed');
  await coordinator.type('2006<Enter><PF6>');
  expect(coordinator.row('Friday of the first check')).toContain('2006-09-15');
  await coordinator.type('<Enter>');
  expect(coordinator.row('2006-01')).toMatch(/^2006-01 2006-08-19 2006-09-01 /);
  await coordinator.type('<PF6>');
  expect((await coordinator.type('<Enter>')).message).toContain('Press PF10 to confirm');
});

test('TC adds a code that a task can then have, and takes one out of use', async () => {
  const site = await college();
  const coordinator = await at(site, 'AO.SY.TC');
  const task = (taskCode) =>
    site.change(CLERK, (change) =>
      assignTask(change, { employeeId: ADA, term: SPRING, qual: MATH, taskCode, points: 1_00 }),
    );
  await coordinator.type('<PF6>2.1AExam grading<Enter>');
  expect(coordinator.message).toBe('Task code 2.1 is already on file');
  await coordinator.type('2.4<Enter>');
  await coordinator.type('<Tab><Tab>N<Enter>');
  await coordinator.matchesTranscript('astra/task-codes');
  await task('2.4');
  await expect(task('2.1')).rejects.toThrow('2.1');
  await coordinator.type('<PF8><PF8>');
  await coordinator.after('9.7', 'A<Enter>');
  expect(coordinator.message).toContain('must stay type R');
});

test("QU changes only the user's quals, overwrites none unseen, and keeps a long name whole", async () => {
  const site = await college();
  const name = 'M'.repeat(70);
  await site.change(SYSTEM, (change) => storeQual(change, { qual: MATH, name, campus: '300' }));
  const coordinator = await at(site, 'AO.SY.QU', { ...COORDINATOR, quals: ['B*****'] });
  expect(coordinator.row('NURSING')).toBe('H2100A NURSING 400 1');
  expect((await coordinator.type('<Tab>2<Enter>')).message).toBe('1 qual changed');
  const stored = (await site.read(SYSTEM)).db.selectFrom('quals').selectAll().where('qual', '=', MATH);
  expect(await stored.executeTakeFirst()).toMatchObject({ name, signatures: 2 });
  await coordinator.type(`<PF6>${MATH}OTHER<Tab>300<Enter>`);
  expect(coordinator.message).toBe('Qual B1100A is already on file');
});

test('EM shows only the end of an SSN, and keeps it when the field is left blank', async () => {
  const site = await college();
  const coordinator = await at(site, 'AO.SY.EM');
  await coordinator.type(`${LUKASZ}<Enter>`);
  await coordinator.after('SSN', '900-12-3456<Enter>');
  expect(coordinator.row('SSN')).toBe('SSN........: ___________ On file: ***-**-3456');
  await coordinator.after('Office', 'B-12<Enter>');
  expect(await findEmployee(await site.read(SYSTEM), LUKASZ)).toMatchObject({
    lastName: 'Dvořák',
    ssn: '900123456',
    office: 'B-12',
  });
  await coordinator.after('Employee Id:', 'T00000099<Enter>');
  expect([coordinator.row('Dvořák'), coordinator.row('B-12')]).toEqual([undefined, undefined]);
});

test('EM opens on the id, never on the employee last looked at', async () => {
  const coordinator = await at(await college(), 'AO.SY.JB');
  await coordinator.type(`${ADA}<Enter>`);
  await coordinator.go('AO.SY.EM');
  expect([coordinator.beforeCursor, coordinator.row('ALDER')]).toEqual(['Employee Id:', undefined]);
  expect((await coordinator.type(`${LUKASZ}<Enter><PF5>`)).row('Employee:')).toBe('Employee: Dvořák, Łukasz');
});

test('JB corrects or deletes an RPA, until a signed roster rests on it', async () => {
  const site = await frozenPeriod();
  await sign(site, rosterKey(MATH), { preparer: PINS.preparer, level1: PINS.level1 });
  const coordinator = await at(site, 'AO.SY.JB');
  await coordinator.type(`${ADA}<Enter>`);
  await coordinator.type('D<Enter><PF10>');
  expect(coordinator.message).toBe('The roster of 2005-10 rests on this RPA. End it, and add another');
  await coordinator.type('C<Enter>');
  await coordinator.after('End Date:', '1/20/06<Enter>');
  expect(coordinator.row(MATH)).toContain('08/20/05 01/20/06');
  await coordinator.on('37.50', '<Tab>C<Enter>');
  await coordinator.type(`${MATH}<Enter>`);
  expect(coordinator.message).toContain('already starts on 2005-08-20');
  await coordinator.type('2006-01-01<Enter>');
  const starts = async () =>
    (await listRpas(await site.read(SYSTEM), { employeeId: ADA })).map(
      (rpa) => `${rpa.qual} ${rpa.startDate}`,
    );
  expect(await starts()).toEqual(['B1100A 2005-08-20', 'B1100A 2006-01-01']);
  await coordinator.on('37.50', '<Tab>D<Enter><PF10>');
  expect(await starts()).toEqual(['B1100A 2005-08-20']);
});

test("CL takes times as people type them, and new dates spread the instructor's points again", async () => {
  const site = await college();
  await assign(site, ADA, '100001');
  const coordinator = await at(site, 'AO.SY.CL');
  await coordinator.type('B<Tab>100001<Enter>');
  await coordinator.after('Points', '6<Enter>');
  expect(coordinator.message).toContain('12.00 points of this class are assigned');
  await coordinator.type('12<Tab><Tab>2006-02-03');
  await coordinator.after('Days', 'tth<Tab>9:30<Tab>1:15 pm<Enter>');
  const key = { term: SPRING, campus: '300', reference: '100001' };
  expect(await findClass(await site.read(SYSTEM), key)).toMatchObject({
    days: 'TR',
    startTime: '09:30',
    endTime: '13:15',
  });
  expect(await sharesOf(site, ADA)).toBe('10:400 11:400 12:400');
});
