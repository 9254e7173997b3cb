import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { assignClass, storeAssignment } from '#domain/astra/assignments/assign-class';
import { instructorCourses, eachAssignment } from '#domain/astra/assignments/views';
import { distributionOf, explainShare } from '#domain/astra/distribution/views';
import { changeSetting } from '#domain/site/setting-list';
import { changeClass } from '#test/astra/classes';
import {
  ADA,
  CLERK,
  college,
  ENGLISH,
  FELIX,
  LUKASZ,
  NORA,
  SIGNERS,
  SPRING,
  VIEWER,
} from '#test/astra/college';
import { assign, sharesOf } from '#test/astra/pay';
import { moveClock, person } from '#test/site';
import { listOf } from '#values/groups';

const store = (site, employeeId, reference, more = {}) =>
  site.change(CLERK, (change) =>
    storeAssignment(change, { term: SPRING, campus: 'B', reference, employeeId, ...more }),
  );
const set = (site, name, value) => site.change(SYSTEM, (change) => changeSetting(change, name, value));
const coursesOf = async (site, employeeId, term = SPRING) =>
  instructorCourses(await site.read(VIEWER), employeeId, term);
const rowsOf = async (site, table) => (await site.read(SYSTEM)).db.selectFrom(table).selectAll().execute();

test("blank points take the class's and spread over the term", async () => {
  const site = await college();
  expect(await assign(site, ADA, '100001')).toMatchObject({
    points: 1200,
    glCode: '56000',
    missingRpa: false,
  });
  expect(await sharesOf(site, ADA)).toBe('10:133 11:133 12:133 13:133 14:133 15:133 16:133 17:133 18:136');
});

test('the final deadline is the last day to get into a period', async () => {
  const site = await college('2006-01-06 23:59');
  await assign(site, ADA, '100001');
  await moveClock(site, '2006-01-07 00:00');
  await assign(site, NORA, '100002');
  expect(await sharesOf(site, ADA)).toMatch(/^10:133 11:133/);
  expect(await sharesOf(site, NORA)).toMatch(/^11:266 12:133/);
});

test('a missing RPA is reported, and the assignment stands', async () => {
  const site = await college();
  expect((await assign(site, NORA, '100001')).missingRpa).toBe(true);
  expect((await assign(site, LUKASZ, '200001')).missingRpa).toBe(true);
  expect((await coursesOf(site, NORA)).totals.term.partTime).toBe(1200);
});

test('broken rules name their field and store nothing', async () => {
  const site = await college();
  await assign(site, ADA, '100001');
  const refused = (promise, message, field) =>
    expect(promise).rejects.toMatchObject({ message: expect.stringContaining(message), field });
  await refused(assign(site, ADA, '100001'), 'already assigned to this employee', 'reference');
  await refused(
    assign(site, LUKASZ, '100001', { points: 1 }),
    '12.00 assigned, 0.00 left. See AO.DA.OP',
    'points',
  );
  await refused(assign(site, ADA, '100002', { points: 1201 }), "exceed the class's 12.00", 'points');
  await refused(assign(site, ADA, '100009'), 'cancelled', 'reference');
  await refused(assign(site, ADA, '999999'), 'not found', 'reference');
  await refused(assign(site, 'T99999999', '100002'), 'Employee not found', 'employeeId');
  const request = { term: SPRING, campus: '300', reference: '100002', employeeId: ADA };
  const as = (actor) => site.change(actor, (change) => assignClass(change, request));
  await refused(as(person('ENG', ['astra-clerk'], { quals: [ENGLISH] })), 'not one of yours', 'reference');
  await refused(as(VIEWER), 'needs the role', undefined);
  expect(await rowsOf(site, 'assignments')).toHaveLength(1);
});

test('a team has exactly one instructor of record, and each member a comment', async () => {
  const site = await college();
  await assign(site, ADA, '100001', { points: 800, teamTaught: true });
  await assign(site, LUKASZ, '100001', { points: 400, instructorOfRecord: true });
  expect(await rowsOf(site, 'assignments')).toMatchObject([
    { employeeId: ADA, teamTaught: 1, instructorOfRecord: 0 },
    { employeeId: LUKASZ, teamTaught: 1, instructorOfRecord: 1 },
  ]);
  expect((await rowsOf(site, 'comments')).map((comment) => comment.code)).toEqual(['01', '01']);
});

test('78 points are 60 in load and 18 overload, with no distribution', async () => {
  const site = await college();
  for (const reference of ['100001', '100002', '100003', '100006', '100007', '100008'])
    await assign(site, FELIX, reference);
  await assign(site, FELIX, '100010', { term: '20053' });
  const { totals, courses } = await coursesOf(site, FELIX);
  expect(totals.term).toMatchObject({ inLoad: 6000, overload: 1800, partTime: 0 });
  // The summer class adds 6 within summer A's load of 24, and 6 beyond summer B's load of none.
  expect(totals.year).toMatchObject({ inLoad: 6600, overload: 2400, total: 9000 });
  expect(courses[0].glCode).toBe('52001');
  expect(await sharesOf(site, FELIX)).toBe('');
});

test('a limit may be reached but not passed, and an exception raises it', async () => {
  const site = await college();
  await set(site, 'astra.limit.term-part-time', '24');
  await assign(site, ADA, '100001');
  await assign(site, ADA, '100002');
  await expect(assign(site, ADA, '100005')).rejects.toThrow(
    'Employee Reached LIMIT of 24.00 term points: total 25.50. See AO.DA.IL',
  );
  await site.change(SYSTEM, ({ db }) =>
    db
      .insertInto('employeeLimits')
      .values({ employeeId: ADA, year: 2005, kind: 'term', points: 2550 })
      .execute(),
  );
  await assign(site, ADA, '100005');
});

test("yearly limits hold overload and a full-time employee's part-time points", async () => {
  const site = await college();
  await set(site, 'astra.limit.overload', '5');
  await expect(assign(site, FELIX, '100010', { term: '20053' })).rejects.toThrow('5.00 overload points');
  for (const reference of ['100001', '100002', '100003']) await assign(site, SIGNERS.level1, reference);
  await expect(assign(site, SIGNERS.level1, '100005')).rejects.toThrow(
    '40.00 part-time points: total 40.50. See AO.DA.IL',
  );
  await set(site, 'astra.limit.part-time', '10');
  expect(await store(site, SIGNERS.level1, '100001', { points: 600 })).toBe('changed');
});

test('a class over both summers is split equally, and listed as one', async () => {
  const site = await college();
  await assign(site, ADA, '100010', { term: '20053', points: 1000 });
  expect(await sharesOf(site, ADA)).toBe('19:166 20:166 21:168 22:166 23:166 24:168');
  expect(await store(site, ADA, '100010', { term: '20053', points: 1200 })).toBe('changed');
  expect(await sharesOf(site, ADA)).toBe('19:200 20:200 21:200 22:200 23:200 24:200');
  expect(await listOf(eachAssignment(await site.read(VIEWER)))).toMatchObject([
    { term: '20053', points: 1200 },
  ]);
});

test('changing points recomputes open periods only, comments, and explains itself later', async () => {
  const site = await college();
  expect([await store(site, ADA, '100001'), await store(site, ADA, '100001')]).toEqual([
    'added',
    'unchanged',
  ]);
  await moveClock(site, '2006-02-08');
  await expect(store(site, ADA, '100001', { points: 398 })).rejects.toThrow('3.99 points are frozen');
  expect(await store(site, ADA, '100001', { points: 600 })).toBe('changed');
  expect(await store(site, ADA, '100001', { points: 600 })).toBe('unchanged');
  expect(await sharesOf(site, ADA)).toBe('10:133 11:133 12:133 16:63 17:66 18:72');
  expect(await rowsOf(site, 'comments')).toMatchObject([
    { number: 1, code: '02', text: 'COURSE 20052 300 100001 WAS CHANGED FROM 12.00 TO 6.00 POINTS' },
  ]);

  await moveClock(site, '2006-04-10');
  const context = await site.read(VIEWER);
  const { rows, periods } = await distributionOf(context, ADA, SPRING);
  expect(periods.map((period) => period.total)).toEqual([133, 133, 133, 0, 0, 0, 63, 66, 72]);
  const why = async (period) => (await explainShare(context, rows[0].portionId, period)).join(' ');
  expect(await why('2005-10')).toContain(
    '2006-01-03 Assigned: share set to 1.33. 12.00 points over 9 periods',
  );
  expect(await why('2005-16')).toMatch(
    /02-08 Changed from 12.00 to 6.00: share set to 0.63.*4.62 due .* less 3.99/,
  );
  expect(await why('2005-13')).toMatch(/no points.*Earlier periods hold 3.99, more than the 2.64/);
});

test('a full comment file never blocks a change of points', async () => {
  const site = await college();
  await assign(site, ADA, '100001');
  const last = { employeeId: ADA, term: SPRING, number: 99, code: '00', day: '2006-01-03', text: 'LAST' };
  await site.change(SYSTEM, ({ db }) => db.insertInto('comments').values(last).execute());
  expect(await store(site, ADA, '100001', { points: 0 })).toBe('changed');
  expect(await sharesOf(site, ADA)).toBe('');
  expect(await rowsOf(site, 'comments')).toEqual([last]);
});

test('new class dates move only the open periods', async () => {
  const site = await college();
  await assign(site, ADA, '100001');
  await moveClock(site, '2006-01-25');
  await changeClass(site, '100001', { endDate: '2006-02-17' });
  // Four periods of 3.00 make 9.00 due by the third, of which 2.66 are frozen.
  expect(await sharesOf(site, ADA)).toBe('10:133 11:133 12:634 13:300');
});
