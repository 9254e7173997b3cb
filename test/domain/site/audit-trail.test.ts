import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { auditEntries, ENTRIES_A_STRETCH } from '#domain/audit/trail';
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
  await note(site, 'PAT', ...Array.from({ length: ENTRIES_A_STRETCH + 2 }, (_, index) => `row ${index}`));
  const rows = await found(site, { record: 'row' }, { offset: ENTRIES_A_STRETCH - 2, limit: 10 });
  expect(rows).toEqual(['row 3', 'row 2', 'row 1', 'row 0']);
});

test('is for admins only', async () => {
  const context = await (await emptySite()).read(person('PAT', ['operator']));
  await expect(auditEntries(context, {}, { offset: 0, limit: 1 })).rejects.toThrow('needs the role admin');
});
