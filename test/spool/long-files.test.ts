import { readdirSync, readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { findRows } from '#db/rows';
import { SYSTEM } from '#domain/access/actor';
import { clearUnseenFiles, deliverSpool } from '#domain/spool/delivery';
import { withDrafts } from '#domain/spool/drafts';
import { deleteSpoolFile, insertFile, spoolFile, spoolFiles } from '#domain/spool/spool-files';
import { contentAs } from '#spool/print';
import { emptySite } from '#test/site';
import { Packed } from '#values/packed';

const numbered = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const LONG = {
  code: 'XX.LONG',
  title: 'Long',
  roles: ['astra-clerk'],
  pages: numbered(230, (index) => `page ${index + 1}`),
  csv: numbered(13, (index) => `${index},${'ř'.repeat(100_000)}\n`),
};

const spooled = (site) => withDrafts(site, SYSTEM, async (draft) => site.change(SYSTEM, await draft(LONG)));
const onDisk = (site) => readdirSync(site.folder('spool').path);

async function rowsLeft(site) {
  const { db } = await site.read(SYSTEM);
  const tables = ['spoolFiles', 'spoolPages', 'spoolContents', 'spoolParts'];
  return Promise.all(tables.map(async (table) => (await findRows(db, table, {})).length));
}

test('a long file is stored ahead of its change, and is seen by nobody until that commits', async () => {
  const site = await emptySite();
  const id = await withDrafts(site, SYSTEM, async (draft) => {
    const spool = await draft(LONG);
    await clearUnseenFiles(site);
    await deliverSpool(site);
    expect(await rowsLeft(site)).toEqual([1, 230, 1, 2]);
    expect([await spoolFiles(await site.read(SYSTEM)), onDisk(site)]).toEqual([[], []]);
    return site.change(SYSTEM, spool);
  });
  const context = await site.read(SYSTEM);
  const csv = await contentAs(context, await spoolFile(context, id), 'csv');
  expect((await text(Readable.from(csv))) === LONG.csv.join('')).toBe(true);
  const printed = readFileSync(site.folder('spool').pathOf('000001-XX.LONG.txt'), 'utf8');
  expect(printed).toBe(`${LONG.pages.join('\n\f')}\n`);
});

test('nothing stays of a draft whose change fails, or whose process has ended', async () => {
  const site = await emptySite();
  await site.change(SYSTEM, (change) => insertFile(change, LONG, 'spooling-gone'));
  const failing = withDrafts(site, SYSTEM, async (draft) => {
    const spool = await draft(LONG);
    await site.change(SYSTEM, async (change) =>
      Promise.reject(new Error(`abandoned ${await spool(change)}`)),
    );
  });
  await expect(failing).rejects.toThrow('abandoned');
  expect(await rowsLeft(site)).toEqual([0, 0, 0, 0]);
});

test.each(['text', 'csv'])(
  'a file that is deleted while it is read as %s does not come out short',
  async (format) => {
    const site = await emptySite();
    const id = await spooled(site);
    const context = await site.read(SYSTEM);
    const parts = await contentAs(context, await spoolFile(context, id), format);
    await parts.next();
    await site.change(SYSTEM, (change) => deleteSpoolFile(change, id));
    await expect(text(Readable.from(parts))).rejects.toThrow(`Spool file ${id} was deleted meanwhile`);
    expect([await rowsLeft(site), onDisk(site)]).toEqual([[0, 0, 0, 0], []]);
  },
);

test('rows that are too many to sort at once come out in order, and equal ones as they came', async () => {
  const rows = numbered(9000, (index) => ({ key: 'cab'[index % 3], index, text: 'Dvořák '.repeat(70) }));
  const sorted = await Packed.sorted(rows, ({ key }) => [key]);
  const expected = [1, 2, 0].flatMap((first) => numbered(3000, (index) => first + 3 * index));
  expect(Array.from(sorted, ({ index }) => index)).toEqual(expected);
  expect([...sorted.slice(2999, 3001)]).toEqual([rows[8998], rows[2]]);
});
