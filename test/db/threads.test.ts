import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { untilAborted } from '#db/cancelling';
import { smallQuery } from '#db/statements';
import { SYSTEM } from '#domain/access/actor';
import { openSite } from '#site/installation';
import { emptySite, sqliteTest } from '#test/site';

async function servingSite() {
  const site = await openSite((await emptySite()).directory, { servesTerminals: true });
  onTestFinished(() => site.close());
  return site;
}

const countingTo = (last) =>
  sql`with recursive numbers(n) as (select 1 union all select n + 1 from numbers where n < ${sql.lit(last)})`;
/** Thousands of times the work of the others here, so the order in which they end does not hang on the machine. */
const slowCount = (db) => sql`${countingTo(8_000_000)} select count(*) as count from numbers`.execute(db);
const note = (db, value) => db.insertInto('settings').values({ name: value, value }).execute();
const notes = (db) => db.selectFrom('settings').select('value').where('name', 'like', 'note%').execute();

test('a slow statement, also in a save, holds up no other query, and its caller can give it up', async () => {
  const site = await servingSite();
  const { db } = await site.read(SYSTEM);
  await Promise.all([notes(db), notes(db), site.change(SYSTEM, async () => undefined)]);

  const ended = [];
  const giveUp = new AbortController();
  const reading = slowCount(untilAborted(db, giveUp.signal)).catch((reason) => ended.push(reason));
  const saving = site.change(SYSTEM, async (change) => {
    await note(change.db, 'note 1');
    const counting = slowCount(change.db);
    ended.push(await notes(db));
    giveUp.abort('given up');
    ended.push((await counting).rows);
  });
  await Promise.all([reading, saving]);
  expect(ended).toEqual([[], 'given up', [{ count: 8_000_000 }]]);
  expect(await notes(db)).toEqual([{ value: 'note 1' }]);
});

sqliteTest(
  'a long result arrives whole and in order, with its blobs, whether listed or streamed',
  async () => {
    const { db } = await (await servingSite()).read(SYSTEM);
    const query = db
      .selectFrom(
        sql`(${countingTo(12_000)} select n, cast('é' || n as blob) as bytes from numbers)`.as('all'),
      )
      .selectAll();
    const expected = Array.from({ length: 12_000 }, (_, index) => `${index + 1} é${index + 1}`);
    const shown = ({ n, bytes }) => `${n} ${bytes}`;
    expect((await query.execute()).map(shown)).toEqual(expected);
    const streamed = [];
    for await (const row of query.stream()) if (streamed.push(shown(row)) === 7000) break;
    expect(streamed).toEqual(expected.slice(0, 7000));
  },
);

test("a small query in a save sees the last commit, and then the save's own writing", async () => {
  const site = await servingSite();
  const named = smallQuery((db, name) => db.selectFrom('settings').select('value').where('name', '=', name));
  await site.change(SYSTEM, ({ db }) => note(db, 'note 1'));
  const seen = await site.change(SYSTEM, async ({ db }) => {
    const before = await named(db, 'note 1');
    await note(db, 'note 2');
    await notes(db);
    return [...before, ...(await named(db, 'note 2'))];
  });
  expect(seen).toEqual([{ value: 'note 1' }, { value: 'note 2' }]);
});

test('a save that breaks a constraint stores nothing, and closing waits for the save in flight', async () => {
  const site = await servingSite();
  const twice = site.change(SYSTEM, async ({ db }) => (await note(db, 'note 1'), note(db, 'note 1')));
  await expect(twice).rejects.toThrow(/unique/i);
  await new Promise((begun) => void site.change(SYSTEM, ({ db }) => (begun(), note(db, 'note 2'))));
  await site.close();
  const again = await openSite(site.directory);
  onTestFinished(() => again.close());
  expect(await notes((await again.read(SYSTEM)).db)).toEqual([{ value: 'note 2' }]);
});
