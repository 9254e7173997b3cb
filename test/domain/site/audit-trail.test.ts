import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { auditEntries, ENTRIES_A_BATCH } from '#domain/audit/trail';
import { emptySite, moveClock, person } from '#test/site';

const note = (site, userId, ...records) =>
  site.change(person(userId, []), async (change) => records.forEach((record) => change.audit('add', record)));

async function found(site, filter, slice = { offset: 0, limit: 10 }) {
  return (await auditEntries(await site.read(SYSTEM), filter, slice)).map((entry) => entry.record);
}

test('finds entries by whole user id, part of the record and day, newest first', async () => {
  const site = await emptySite();
  await note(site, 'PAT', 'qual B2040A', 'rate 50%');
  await moveClock(site, '2006-01-04 23:30');
  await note(site, 'PATRICIA', 'qual B2041A');
  expect(await found(site, { userId: 'pat' })).toEqual(['rate 50%', 'qual B2040A']);
  expect(await found(site, { userId: 'SYSTEM' })).toEqual(['clock', 'clock']);
  expect(await found(site, { record: 'b204' })).toEqual(['qual B2041A', 'qual B2040A']);
  expect(await found(site, { record: '%' })).toEqual(['rate 50%']);
  expect(await found(site, { from: '2006-01-04', to: '2006-01-04' })).toEqual(['qual B2041A']);
  await expect(found(site, { from: '2006-01-04', to: '2006-01-03' })).rejects.toMatchObject({ field: 'to' });
});

test('pages across stretches without a gap or a repeat', async () => {
  const site = await emptySite();
  await note(site, 'PAT', ...Array.from({ length: ENTRIES_A_BATCH + 2 }, (_, index) => `row ${index}`));
  const rows = await found(site, { record: 'row' }, { offset: ENTRIES_A_BATCH - 2, limit: 10 });
  expect(rows).toEqual(['row 3', 'row 2', 'row 1', 'row 0']);
});

test('is for admins only', async () => {
  const context = await (await emptySite()).read(person('PAT', ['operator']));
  await expect(auditEntries(context, {}, { offset: 0, limit: 1 })).rejects.toThrow('needs the role admin');
});

test("a deleted assignment's entries stay its teacher's when its number is used again", async () => {
  const site = await emptySite();
  await site.change(SYSTEM, async ({ audit }) => {
    audit('add', 'assignment 1', 'Z00000001 class 20061 100 123456, 12.00 points');
    audit('designate', 'assignment 1', 'first');
    audit('delete', 'assignment 1', 'gone');
    audit('move points', 'assignment 1', 'of a pay-out');
    audit('add', 'assignment 1', 'Z00000002 task 20061 CHAIR in B2040A, 6.00 points');
    audit('designate', 'assignment 1', 'second');
  });
  const actions = async (record) =>
    (await auditEntries(await site.read(SYSTEM), { record }, { offset: 0, limit: 10 })).map(
      ({ action }) => action,
    );
  expect(await actions('z00000001')).toEqual(['delete', 'designate', 'add']);
  expect(await actions('123456')).toEqual(['delete', 'designate', 'add']);
  expect(await actions('Z00000002')).toEqual(['designate', 'add']);
  expect(await actions('B2040A')).toEqual(['designate', 'add']);
});
