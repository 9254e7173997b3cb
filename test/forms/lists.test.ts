import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { createHost } from '#forms/dispatch/host';
import { Registry } from '#forms/dispatch/registry';
import { changeEach, editList, field, form, menu } from '#forms/kit';
import { greenbar } from '#test/command';
import { signedOn } from '#test/operator';
import { emptySite, person } from '#test/site';
import { refuse } from '#values/refusal';
import { text } from '#values/value-type';

// Two screens over rows of the settings table, to show the kit apart from any application.
const rowsLike = ({ db }, prefix) =>
  db.selectFrom('settings').selectAll().where('name', 'like', `${prefix}%`).orderBy('name').execute();

async function store({ db }, name, value) {
  await db.updateTable('settings').set({ value }).where('name', '=', name).execute();
  if (value === 'bad') refuse('Not that one', 'value');
  if (value === 'bug') throw new Error('a fault in the screen');
}

const common = { title: 'Sample', help: '', roles: [] };
const value = field('Value', text(8), { skips: false });
const registry = new Registry([
  menu({ ...common, code: 'MENU', order: '' }),
  editList({
    ...common,
    code: 'LI',
    picture: '...\nPrefix: {prefix}',
    keys: { prefix: field('Prefix', text(8), { initial: () => 'row' }) },
    rows: ({ prefix }, context) => rowsLike(context, prefix),
    identify: (row) => row.name,
    inputs: { value },
    rowValues: (row) => row,
    columns: [
      ['Name', 8, (row) => row.name],
      ['Value', 'value'],
      ['Stored', 8, (row) => row.value],
    ],
    save: (visit, edits) =>
      changeEach(visit, edits, (change, edit) => store(change, edit.row.name, edit.value)).then(
        () => 'Saved',
      ),
  }),
  form({
    ...common,
    code: 'FO',
    picture: 'Value: {value   } Stored: {stored  }\n...\nName: {name    }',
    keys: { name: field('Name', text(8), { initial: () => 'row01' }) },
    fields: { value },
    load: async (context, { name }) => (await rowsLike(context, name))[0],
    show: (row) => ({ stored: row.value }),
    values: (row) => row,
    save: (visit, typed, row) =>
      visit.change((change) => store(change, row.name, typed.value)).then(() => 'Saved'),
  }),
]);

const sampleHost = (site, hooks) => createHost({ site, registry, ...hooks });

async function siteWithRows(count) {
  const site = await emptySite();
  const rows = Array.from({ length: count }, (_, index) => ({
    name: `row${String(index + 1).padStart(2, '0')}`,
    value: 'old',
  }));
  await site.change(SYSTEM, ({ db }) => db.insertInto('settings').values(rows).execute());
  return site;
}

async function open(site, code, userId = 'ONE') {
  return (await signedOn(site, person(userId, ['admin']), sampleHost)).type(`${code}<Enter>`);
}

test('a list pages, and says where it ends', async () => {
  const one = await open(await siteWithRows(20), 'LI');
  expect(one.row('*** Lines')).toBe('*** Lines 1-15 of 20. More: PF8 ***');
  expect((await one.type('<PF7>')).message).toBe('This is the first page');
  await one.type('<PF8>');
  expect([one.row('row15'), one.row('row16'), one.row('End of')]).toEqual([
    undefined,
    'row16 old_____ old',
    '*** End of Data ***',
  ]);
  expect((await one.type('<PF8>')).message).toBe('This is the last page');
});

test.each(['PF2', 'PF3', 'PF8', 'PF12'])('%s with unsaved input warns once', async (key) => {
  const one = await open(await siteWithRows(20), 'LI');
  await one.type(`new<${key}>`);
  expect([one.message, one.row('row01')]).toEqual([
    `Your entries are not saved. Press ${key} again to discard them`,
    'row01 new_____ old',
  ]);
  expect((await one.type(`<${key}>`)).row('row01')).toBeUndefined();
});

test.each([
  ['PF7', 'This is the first page'],
  ['PF8', 'This is the last page'],
])('%s on a list of one page keeps what was typed, and does not offer to discard it', async (key, said) => {
  const one = await open(await siteWithRows(3), 'LI');
  await one.type(`new<${key}>`);
  expect([one.message, one.row('row01')]).toEqual([said, 'row01 new_____ old']);
});

test('help and printing keep what was typed, and PF9 prints every page', async () => {
  const site = await siteWithRows(20);
  const one = await open(site, 'LI');
  await one.type('new<PF1><Enter><PF9>');
  expect([one.message, one.row('row01')]).toEqual(['Printed to the spool as number 1', 'row01 new_____ old']);

  expect((await greenbar(site.directory, ['spool', 'show', '1'])).stdout.match(/row\d\d +old/g)).toHaveLength(
    20,
  );
});

test('a refused row stores no row', async () => {
  const site = await siteWithRows(3);
  const one = await open(site, 'LI');
  await one.type('new<Tab>bad<Enter>');
  expect([one.message, one.beforeCursor]).toEqual(['Not that one', 'row02']);
  expect((await rowsLike(await site.read(SYSTEM), 'row')).map((row) => row.value)).toEqual([
    'old',
    'old',
    'old',
  ]);
});

test.each([
  ['LI', 'row01', 'row01 two_____ one'],
  ['FO', 'Value:', 'Value: two_____ Stored: one'],
])(
  '%s refuses a save over a record changed meanwhile, shows it and keeps what was typed',
  async (code, label, shown) => {
    const site = await siteWithRows(3);
    const [one, two] = [await open(site, code), await open(site, code, 'TWO')];
    expect((await one.type('one<Enter>')).message).toBe('Saved');
    await two.type('two<Enter>');
    expect([two.message, two.row(label)]).toEqual([expect.stringContaining('someone else changed'), shown]);
    expect((await two.type('<Enter>')).message).toBe('Saved');
  },
);

test('two people may change different rows of one list', async () => {
  const site = await siteWithRows(3);
  const [one, two] = [await open(site, 'LI'), await open(site, 'LI', 'TWO')];
  await one.type('one<Enter>');
  await two.type('<Tab>two<Enter>');
  expect([two.row('row01'), two.row('row02')]).toEqual(['row01 one_____ one', 'row02 two_____ two']);
});

test('a form is never saved under a key typed in the same breath', async () => {
  const one = await open(await siteWithRows(3), 'FO');
  await one.type('new<Tab>row02<Enter>');
  expect([one.message, one.row('Name:'), one.row('Value:')]).toEqual([
    expect.stringContaining('Not saved yet'),
    'Name: row01___',
    'Value: new_____ Stored: old',
  ]);
});

test('an error in a screen gives a reference to the log, stores nothing and ends no work', async () => {
  const logged = [];
  const logging = (site) =>
    sampleHost(site, { onError: (error, reference) => logged.push([error.message, reference]) });
  const one = await signedOn(await siteWithRows(3), person('ONE', ['admin']), logging);
  await one.type('LI<Enter>bug<Enter>');
  expect(logged).toEqual([['a fault in the screen', expect.stringMatching(/^[\dA-F]{6}$/)]]);
  expect(one.message).toContain(`Internal error ${logged[0][1]}`);
  expect((await one.type('<Home>new<Enter>')).row('row01')).toBe('row01 new_____ new');
});

test('a connection dropped before ENTER stores nothing, and one dropped after it stores all', async () => {
  const site = await siteWithRows(2);
  const values = async () => (await rowsLike(await site.read(SYSTEM), 'row')).map((row) => row.value);
  await (await (await open(site, 'LI')).type('one<Tab>two<PF1>')).terminal.close();
  expect(await values()).toEqual(['old', 'old']);
  const { terminal } = await (await open(site, 'LI')).type('one<Tab>two');
  void terminal.play('Enter');
  await terminal.close();
  expect(await values()).toEqual(['one', 'two']);
});
