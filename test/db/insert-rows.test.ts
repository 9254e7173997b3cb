import { expect, test } from 'vitest';
import { findRows } from '#db/rows';
import { insertRows } from '#db/statements';
import { SYSTEM } from '#domain/access/actor';
import { emptySite } from '#test/site';

test.each(['Dvořák "the \\ elder"\n\t', 'a NUL \0 and a \x01'])(
  'many rows at once keep %j as it is',
  async (name) => {
    const site = await emptySite();
    const rows = Array.from({ length: 60 }, (_, index) => ({
      department: String(5_000_000_000 + index),
      name,
      searchKey: '12',
    }));
    await site.change(SYSTEM, ({ db }) => insertRows(db, 'departments', rows));
    expect(await findRows((await site.read(SYSTEM)).db, 'departments', {}, 'department')).toEqual(rows);
  },
);
