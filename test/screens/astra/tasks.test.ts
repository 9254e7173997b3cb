import { expect, test } from 'vitest';
import { assignTask } from '#domain/astra/tasks/assign-task';
import { fromMenu } from '#test/astra/menus';
import { ADA, CLERK, college, FELIX, LUKASZ, MATH, SPRING, VIEWER } from '#test/astra/college';
import { sharesOf } from '#test/astra/pay';

async function withTasks(employeeId, ...tasks) {
  const site = await college();
  for (const task of tasks)
    await site.change(CLERK, (change) =>
      assignTask(change, { employeeId, term: SPRING, qual: MATH, ...task }),
    );
  return site;
}

test('NT: a regular task takes a description in a window, and counts toward load', async () => {
  const clerk = await fromMenu(await college(), 'AO.AS.NT', FELIX);
  await clerk.type(`${MATH}<Tab>4.2<Tab>12<Enter>`);
  expect(clerk.screen).toContain('4.2    CURRICULUM DEVELOPMENT (COURSES)');
  await clerk.type('logic<Enter>');
  expect(clerk.message).toBe('Task(s) has been successfully added');
  expect(clerk.row('52002')).toBe('B1100A 52002 4.2 R 12.00 CURRICULUM DEVELOPMENT (COURSES) LOGIC');
  await clerk.matchesTranscript('astra/add-task');
});

test('NT: an administrative task in a new qual offers the RPA form', async () => {
  const clerk = await fromMenu(await college(), 'AO.AS.NT', ADA);
  await clerk.type(`${MATH}<Tab>23<Tab>A6<Enter>`);
  await clerk.type('.<Enter>');
  expect(clerk.screen).toContain(`${ADA} has no RPA in qual ${MATH} for GL 53100`);
  await clerk.type('Y<Enter>');
  expect(clerk.message).toBe('Task(s) has been successfully added. RPA form in spool file 1');
  expect(clerk.row('53100')).toBe('B1100A 53100 2.3 A 6.00 OTHER ADMIN PROJECTS');
  await clerk.matchesTranscript('astra/add-administrative-task');
});

test('leaving from a window warns of unsaved entries only until they are saved', async () => {
  const clerk = await fromMenu(await college(), 'AO.AS.NT', ADA);
  await clerk.type(`${MATH}<Tab>23<Tab>A6<Enter><PF12>`);
  expect(clerk.message).toContain('Your entries are not saved');
  await clerk.type('.<Enter>');
  expect(clerk.screen).toContain('Print an RPA form?');
  expect((await clerk.type('<PF12>')).code).toBe('AO');
});

test('NT: PF1 finds the category, and a typed description needs no window', async () => {
  const clerk = await fromMenu(await college(), 'AO.AS.NT', FELIX);
  await clerk.type(`${MATH}<Tab><PF1>honors<Enter>`);
  await clerk.type('<Enter>');
  await clerk.on('5.9', '<Tab><Tab>3<Tab>spring seminar<Enter>');
  expect(clerk.row('52002')).toBe('B1100A 52002 5.9 R 3.00 HONORS PROGRAM SPRING SEMINAR');
});

test('NT: an unknown category, or leaving the window, stores nothing and keeps the line', async () => {
  const clerk = await fromMenu(await college(), 'AO.AS.NT', FELIX);
  await clerk.type(`${MATH}<Tab>1.1<Tab>3<Enter>`);
  expect(clerk.message).toBe('Task category 1.1 not found');
  await clerk.type('5.3<Enter><PF2>');
  expect(clerk.message).toBe('Nothing was added. Press ENTER to go on');
  await clerk.type('<Enter>.<Enter>');
  expect(clerk.row('52002')).toBe('B1100A 52002 5.3 R 3.00 THEATER');
});

test('CT changes points and description, and DI.IT and DI.CO show it', async () => {
  const site = await withTasks(LUKASZ, { taskCode: '2.2', points: 12_00 });
  const clerk = await fromMenu(site, 'AO.AS.CT', LUKASZ);
  await clerk.type('9<Tab>workbook<Enter>');
  expect(clerk.message).toBe('Task(s) has been successfully changed');
  expect(await sharesOf(site, LUKASZ)).toBe('10:100 11:100 12:100 13:100 14:100 15:100 16:100 17:100 18:100');
  await clerk.matchesTranscript('astra/change-task');

  const viewer = await fromMenu(site, 'AO.DI.IT', LUKASZ, VIEWER);
  expect(viewer.row('53100')).toBe(
    'B1100A 53100 2005 2 2.2 01 A 9.00 0.00 CURRICULUM DEVELOPMENT WO 01/03/06',
  );
  await viewer.type('<PF6>');
  expect(viewer.row('CHANGED')).toBe('01 010306 02 TASK 20052 2.2 WAS CHANGED FROM 12.00 TO 9.00 POINTS');
  await viewer.type('<PF6>');
  expect(viewer.code).toBe('AO.DI.IT');
  await viewer.type('<PF5>');
  expect(viewer.code).toBe('AO.DI.IC');
  await viewer.matchesTranscript('astra/display-tasks-and-comments');
});

test('CT keeps a description too long for its field when only the points change', async () => {
  const description = 'THE WINTER PLAY AND ITS TOUR';
  const clerk = await fromMenu(
    await withTasks(FELIX, { taskCode: '5.3', points: 6_00, description }),
    'AO.AS.CT',
    FELIX,
  );
  await clerk.type('3<Enter>');
  await clerk.go('AO.AS.DT');
  expect(clerk.row('52002')).toBe(`_ B1100A 52002 2 5.3 01 3.00 THEATER ${description}`);
});

test('DT deletes the marked task', async () => {
  const site = await withTasks(FELIX, { taskCode: '5.3', points: 6_00 }, { taskCode: '5.3', points: 3_00 });
  const clerk = await fromMenu(site, 'AO.AS.DT', FELIX);
  await clerk.type('<Tab>D<Enter>');
  expect(clerk.message).toBe('Task has been successfully deleted');
  expect(clerk.row('Total Points')).toContain('Total Points: 6.00');
  await clerk.matchesTranscript('astra/delete-task');
});

test("CO adds comments and CC changes them, passing over the system's", async () => {
  const site = await withTasks(FELIX, { taskCode: '5.3', points: 6_00 });
  const clerk = await fromMenu(site, 'AO.AS.CT', FELIX);
  await clerk.type('3<Enter>');
  const typist = await fromMenu(site, 'AO.AS.CO', FELIX);
  await typist.type(`Prefers mornings<Tab>${'x'.repeat(66)}<Enter>`);
  expect(typist.row('PREFERS')).toBe('2 PREFERS MORNINGS');
  await typist.type('<PF2>CC<Enter>');
  await typist.type('Prefers evenings<Enter>');
  expect(typist.message).toBe('Comment(s) has been successfully changed');
  expect(typist.row('PREFERS')).toMatch(/^2 PREFERS EVENINGS_+$/);
  await typist.go('AO.DI.CO');
  expect(typist.row('XXX')).toBe(`03 010306 00 ${'X'.repeat(66)}`);
  await typist.matchesTranscript('astra/comments');
});
