import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { SET_UP_PATHS } from '#domain/site/set-up/progress';
import { fileAreaOf } from '#intake/file-area';
import { allImports } from '#intake/registry';
import { registry } from '#screens/host';
import { signedOn } from '#test/operator';
import { emptySite, person } from '#test/site';
import { storeUser } from '#test/users';
import { wrap } from '#values/text';

const noticesOn = ({ screen }) =>
  screen.match(/\S+ +Set up .*\S/g)?.map((line) => line.replace(/ +/, ' ')) ?? [];

test('every step names a kind and a screen that exist, and fits its place', () => {
  for (const { title, advice, kind, code } of SET_UP_PATHS.flatMap(({ steps }) => steps)) {
    if (kind) expect(allImports.map(({ name }) => name)).toContain(kind);
    if (code) registry.get(code);
    expect.soft(title.length, title).toBeLessThanOrEqual(30);
    expect.soft(wrap(advice, 79).length, advice).toBeLessThanOrEqual(2);
  }
});

test('a template is fetched, sent back and imported, and the menu then speaks of that application alone', async () => {
  const site = await emptySite();
  await storeUser(site, 'ANN', ['saas-approver']);
  const sam = await signedOn(site, person('SAM', ['saas-submitter', 'aid-officer']));
  expect(noticesOn(sam)).toHaveLength(3);
  await sam.on('Set up SAAS', '<Enter>');
  expect(sam.row('Columns:')).toContain('center, name');

  // A submitter may import centers and students, though only a superuser may export students.
  await sam.on('corps-students', '<PF4>');
  expect(sam.message).toContain('spool/corps-students-template.xlsx');
  await sam.on('Next: Centers', '<PF4>');
  const area = fileAreaOf(site, 'SAM', 'test');
  const template = await area.open('spool', 'centers-template.csv');
  await area.receive('centers.csv', [
    Buffer.from(await text(template.content(0)).finally(() => template.close())),
  ]);
  await sam.type('<PF5>');
  await sam.on('centers.csv', '<BackTab>I<Enter>');
  await sam.type('<PF10><PF2>');
  expect(sam.screen).toContain('Next: Pay rates');
  expect(sam.row('centers')).toBe('Centers Done centers SA.UT.CN');
  expect(noticesOn(await sam.type('<PF2>'))).toEqual(['SA.UT.SU Set up SAAS. Next: Pay rates']);

  const kim = await signedOn(site, person('KIM', ['admin']));
  expect(noticesOn(kim)).toEqual(['SM.SU Set up SAAS. Next: Bank and employer']);
  await kim.on('Set up SAAS', '<Enter><PF6>');
  for (const value of ['Example Trust', '999999992', 'Example Corps', '990000001'])
    await kim.type(`${value}<Enter><PF2>`);
  expect(kim.row('Bank and employer')).toBe('Bank and employer Done SAAS SM.ST');
  expect(noticesOn(await kim.type('<PF2>'))).toEqual([]);
});

test('one superuser is not the two people that SAAS needs', async () => {
  const site = await emptySite();
  const [people] = SET_UP_PATHS.find(({ application }) => application === 'saas').steps;
  await storeUser(site, 'SUE', ['saas-superuser']);
  expect(await people.isDone(await site.read(SYSTEM))).toBe(false);
  await storeUser(site, 'SAM', ['saas-submitter']);
  expect(await people.isDone(await site.read(SYSTEM))).toBe(true);
});
