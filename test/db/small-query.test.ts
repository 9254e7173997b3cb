import { expect, test } from 'vitest';
import { smallQuery } from '#db/statements';
import { SYSTEM } from '#domain/access/actor';
import { emptySite } from '#test/site';

test('a query that is compiled once takes new values each time, in any number', async () => {
  const { db } = await (await emptySite()).read(SYSTEM);
  const thresholds = smallQuery((own, day, ...types) =>
    own
      .selectFrom('taxSettings')
      .select('threshold')
      .where('type', 'in', types)
      .where('threshold', '>', 0)
      .where('effectiveDate', '=', day)
      .orderBy('threshold'),
  );
  expect(await thresholds(db, '2025-01-01', 'SOC')).toEqual([{ threshold: 176_100_00 }]);
  expect(await thresholds(db, '2026-01-01', 'SOC')).toEqual([{ threshold: 184_500_00 }]);
  expect(await thresholds(db, '2026-01-01', 'MED', 'SOC')).toEqual([
    { threshold: 184_500_00 },
    { threshold: 200_000_00 },
  ]);
});

test('one that works on a value, which would be fixed for good, fails at once', async () => {
  const { db } = await (await emptySite()).read(SYSTEM);
  const named = smallQuery((own, start) =>
    own.selectFrom('settings').selectAll().where('name', 'like', `${start}%`),
  );
  await expect(named(db, 'site')).rejects.toThrow('cannot look at its values');
});
