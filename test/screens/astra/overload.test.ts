import { expect, test } from 'vitest';
import { assignTask } from '#domain/astra/tasks/assign-task';
import { fromMenu } from '#test/astra/menus';
import { ADA, CLERK, college, FELIX, MATH, SPRING, VIEWER } from '#test/astra/college';
import { signedOn } from '#test/operator';
import { designate, overloadedCollege } from '#test/astra/overload';
import { assign, sharesOf } from '#test/astra/pay';
import { moveClock } from '#test/site';

const fromOverloadMenu = (site, code, more = '') => fromMenu(site, `AO.OL.${code}`, FELIX + more);

test('OA pays 12 and then 6 of 18 points, and PF1 shows the arithmetic', async () => {
  const clerk = await fromOverloadMenu(await overloadedCollege(), 'OA');
  expect(clerk.message).toBe('18.00 overload points remain to be designated');
  await clerk.type('PP<Enter>');
  expect(clerk.row('100001')).toBe('_ B1100A 52100 300 100001 ALGEBRA 12.00 12.00 060103');
  expect(clerk.row('100002')).toBe('_ B1100A 52100 300 100002 GEOMETRY 12.00 6.00 060103');
  expect(clerk.message).toBe('All Overload has been Designated');
  await clerk.on('18.00', '<PF1>');
  expect(clerk.screen).toContain('78.00 courses and R tasks - 60.00 load = 18.00 overload');
  await clerk.type('<PF2>');
  await clerk.on('84.00', '<PF1>');
  expect(clerk.screen).toContain('0.00 scheduled leaves 84.00');
  await clerk.type('<PF2><PF6>');
  expect(clerk.row('TOTAL')).toMatch(/^TOTAL 18.00 1.99 1.99/);
  await clerk.matchesTranscript('astra/designate-overload');
});

test('OS splits one course in a window that must add up', async () => {
  const site = await overloadedCollege();
  const clerk = await fromOverloadMenu(site, 'OS', '<Tab><Tab>300100003');
  await clerk.type('S<Enter>');
  await clerk.type('10<Tab>4<Enter>');
  expect(clerk.message).toBe('Bank and Pay come to 14.00 but must add up to 15.00');
  await clerk.type('<Tab>5<Enter>');
  expect(clerk.row('CALCULUS')).toContain('15.00 10.00 5.00 060103');
  expect(clerk.screen).not.toContain('ALGEBRA');
  await clerk.matchesTranscript('astra/split-overload');
});

test('a split after another line gets what that line leaves, and PF2 in its window stores neither', async () => {
  const site = await overloadedCollege();
  const clerk = await fromOverloadMenu(site, 'OA');
  await clerk.type('PS<Enter>');
  expect(clerk.row('Points to designate')).toContain('6.00');
  await clerk.type('<PF2>');
  expect([clerk.message, await sharesOf(site, FELIX)]).toEqual(['Nothing was designated', '']);
});

test('OT banks a task, and PF5 goes to the courses', async () => {
  const site = await overloadedCollege();
  await site.change(CLERK, (change) =>
    assignTask(change, { employeeId: FELIX, term: SPRING, qual: MATH, taskCode: '4.1', points: 6_00 }),
  );
  const clerk = await fromOverloadMenu(site, 'OT');
  await clerk.type('B<Enter>');
  expect(clerk.row('4.1')).toContain('6.00 6.00 060103');
  await clerk.type('<PF5>');
  expect(clerk.code).toBe('AO.OL.OA');
  await clerk.after('Employee:', `${ADA}<Enter>`);
  expect(clerk.message).toBe('Employee not Full-Time.');
  await clerk.matchesTranscript('astra/designate-task');
});

test('UA takes back open periods and says what stays', async () => {
  const site = await overloadedCollege();
  await designate(site, '100001', 'P');
  const clerk = await fromOverloadMenu(site, 'UA');
  await clerk.type('D<Enter>');
  expect(clerk.message).toBe('Assignment(s) has been updated');
  await designate(site, '100002', 'B');
  await moveClock(site, '2006-02-08 09:00');
  await clerk.type('<Enter>');
  await clerk.type('D<Enter>');
  expect(clerk.message).toBe('Assignment(s) has been updated. 3.99 points in closed periods stay');
  await clerk.matchesTranscript('astra/undesignate-overload');
});

test.each([
  ['P', 'UP', 'DP', 'pay'],
  ['B', 'UB', 'DB', 'bank'],
])(
  'overload designated %s on 02-08 is moved on %s and shown on %s',
  async (choice, update, display, name) => {
    const site = await overloadedCollege();
    await moveClock(site, '2006-02-08 09:00');
    await designate(site, '100001', choice);
    const clerk = await fromOverloadMenu(site, update);
    await clerk.type('0.00<Tab>6.65<Enter>');
    expect(clerk.message).toBe('Distribution has been updated');
    await clerk.type(`<PF2>${display}<Enter>`);
    expect(clerk.row('100001')).toBe('52100 300 100001 12.00 B1100A 6.65 1.33 1.33 1.33 1.36');
    await clerk.matchesTranscript(`astra/move-overload-${name}`);
  },
);

test('PT refuses a line that does not add up, and keeps what was typed across PF11', async () => {
  const site = await college();
  await assign(site, ADA, '100001');
  await moveClock(site, '2006-01-25 09:00');
  const clerk = await signedOn(site, CLERK);
  await clerk.go('AO.PT');
  await clerk.type(`${ADA}${MATH}<Enter>`);
  await clerk.type('0.00<Enter>');
  expect(clerk.message).toBe('Distributed points are 10.67 but must add up to 12.00. Add 1.33');
  await clerk.type('<PF11>');
  await clerk.on('1.36', '2.69<Enter>');
  expect(await sharesOf(site, ADA)).toBe('10:133 11:133 13:133 14:133 15:133 16:133 17:133 18:269');
  await clerk.matchesTranscript('astra/move-part-time-points');
});

test("DI.OS shows the year's overload against the limit", async () => {
  const viewer = await signedOn(await overloadedCollege(), VIEWER);
  await viewer.go('AO.DI');
  await viewer.type('OS');
  await viewer.after('Qual-1:', `${MATH}<Enter>`);
  expect(viewer.row('FERN')).toBe(`FERN, FELIX ${FELIX} 18.00 18.00 60.00`);
  await viewer.on('60.00', '<PF1>');
  expect(viewer.screen).toContain('The year has 18.00 against a limit of 60.00.');
  await viewer.matchesTranscript('astra/overload-limit-status');
});
