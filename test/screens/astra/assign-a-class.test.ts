import { expect, test } from 'vitest';
import { ADA, CLERK, college, MATH, NORA } from '#test/astra/college';
import { signedOn } from '#test/operator';

test('a clerk assigns a class, then sees it and its distribution', async () => {
  const clerk = await signedOn(await college('2006-01-25 09:00'), CLERK);
  await clerk.type('AO<Enter>');
  await clerk.type('AS<Enter>');
  await clerk.type(`AE${ADA}<Tab>${MATH}<Enter>`);
  await clerk.type('300100004<Enter>');
  expect(clerk.message).toBe('Course(s) has been successfully added');
  expect(clerk.row('100004')).toBe('300 100004 B1100A 56000 MTH090 MATH LAB 3.00 X');

  await clerk.type('<PF12>DI<Enter>');
  await clerk.type('IC<Enter>');
  expect(clerk.row('100004')).toBe('B1100A 56000 05-2 300 100004 MTH090 010406 042806 3.00 0.00 012506');

  await clerk.type('<PF2>PT<Enter>');
  expect(clerk.row('100004')).toBe('56000 300 100004 3.00 B1100A 0.99 0.33 0.33 0.33 0.33 0.33');
  await clerk.on('0.99', '<PF1>');
  expect(clerk.screen).toContain('catches up 0.66');
  await clerk.type('<Enter><PF11>');
  expect(clerk.row('100004')).toBe('56000 300 100004 3.00 B1100A 0.36');
  await clerk.matchesTranscript('astra/assign-a-class');
});

test('PF1 finds the employee and the class, and a missing RPA offers its form', async () => {
  const clerk = await signedOn(await college(), CLERK);
  await clerk.go('as.ae');
  await clerk.type('<PF1>nut<Enter>');
  await clerk.type('<Enter><Enter>');
  await clerk.type('<Tab><PF1>poetry<Enter>');
  await clerk.type('<Enter><Enter>');
  expect(clerk.screen).toContain(`${NORA} has no RPA in qual B1200A for GL 56000`);
  await clerk.type('Y<Enter>');
  expect(clerk.message).toBe('Course(s) has been successfully added. RPA form in spool file 1');
  await clerk.matchesTranscript('astra/assign-without-rpa');
});

test('one bad line stores none, and the cursor goes to it with everything still typed', async () => {
  const clerk = await signedOn(await college(), CLERK);
  await clerk.go('AO.AS.AE');
  await clerk.type('T00-00-0001<Enter>');
  await clerk.type('300100001<Tab><Tab><Tab>B<Tab>10000213<Enter>');
  expect(clerk.message).toBe("Points exceed the class's 12.00: 0.00 assigned, 12.00 left. See AO.DA.OP");
  expect(clerk.beforeCursor).toBe('B    100002');
  expect(clerk.row('Total Points')).toBe('Employee Id: T00-00-0001 Total Points: 0.00');
  await clerk.type('12<Enter>');
  expect(clerk.row('Total Points')).toBe('Employee Id: T00-00-0001 Total Points: 24.00');
});
