import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { csvText } from '#formats/csv';
import { headerOf } from '#intake/columns';
import { exportFile, templateFile } from '#intake/export-file';
import { allKinds } from '#intake/registry';
import { exported, imported } from '#test/files';
import { emptySite } from '#test/site';

const PIECES = [
  'a',
  'Z',
  '7',
  ' ',
  'é',
  'Ł',
  '’',
  '"',
  "'",
  ',',
  ';',
  '\t',
  '\n',
  '\r\n',
  '=',
  '-',
  '@',
  '<',
  '&',
  '_x0041_',
];
const awkwardText = fc
  .tuple(fc.array(fc.constantFrom(...PIECES), { maxLength: 3 }), fc.constantFrom(...PIECES))
  .map(([start, end]) => `${start.join('').slice(0, 5)}ñ${end}`);

function takesAnyText({ form, type }) {
  try {
    return form === 'text' && type.parse('=ñ, "7" & 8 <x>').length > 0;
  } catch {
    return false;
  }
}

/** The samples of all kinds refer to one another, so that the templates load as they are. */
async function siteOfTemplates() {
  const site = await emptySite('2026-01-02 09:00');
  for (const kind of allKinds) {
    const { added, changed } = await imported(site, kind.name, templateFile(kind, 'csv'));
    expect(added + changed, kind.name).toBe(1);
  }
  return site;
}

test('for every kind and format, importing an export changes nothing', async () => {
  const site = await siteOfTemplates();
  for (const kind of allKinds) {
    const columns = Object.entries(kind.columns);
    const isFree = ([name, column]) => takesAnyText(column) && !kind.key.includes(name);
    const row = fc.tuple(
      ...columns.map((entry) => (isFree(entry) ? awkwardText : fc.constant(entry[1].sample))),
    );
    const property = fc.asyncProperty(row, async (cells) => {
      await imported(site, kind.name, csvText([columns.map(([name]) => headerOf(name)), cells]));
      const before = await exported(site, kind.name);
      for (const format of ['csv', 'xlsx']) {
        const counts = await imported(
          site,
          kind.name,
          await buffer(await exportFile(await site.read(SYSTEM), kind, format)),
        );
        expect(counts, `${kind.name} as ${format}`).toMatchObject({ added: 0, changed: 0 });
        expect(counts.unchanged).toBeGreaterThan(0);
      }
      expect(await exported(site, kind.name)).toBe(before);
    });
    await fc.assert(property, { seed: 4, numRuns: columns.some(isFree) ? 15 : 1 });
  }
});

test('no export has a secret column', async () => {
  const site = await siteOfTemplates();
  const [signers, users] = [await exported(site, 'signers'), await exported(site, 'users')];
  expect([signers, users]).toEqual([expect.stringContaining('B1100*'), expect.stringContaining('user_id')]);
  expect(signers + users).not.toMatch(/pin|4821|password/);
});
