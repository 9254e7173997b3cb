import { expect, test } from 'vitest';
import { WORKING_ROLES } from '#domain/access/actor';
import { signedOn } from '#test/operator';
import { emptySite, person } from '#test/site';

const operatorWith = async (roles) => signedOn(await emptySite(), person('ANN', roles));

/** The code of the screen that each run of keys ends on. */
async function codesAfter(operator, ...runs) {
  const codes = [];
  for (const keys of runs) {
    await operator.type(keys);
    codes.push(operator.code);
  }
  return codes;
}

test.each(['US', 'ST', 'AU'])(
  '%s is on the Site Management menu, and PF12 leads back there',
  async (entry) => {
    const ann = await operatorWith(['admin']);
    expect(ann.screen).toMatch(/^ SM +Site Management/m);
    expect(await codesAfter(ann, 'SM<Enter>', `${entry}<Enter>`, '<PF12>')).toEqual([
      'SM',
      `SM.${entry}`,
      'SM',
    ]);
  },
);

test.each(['US', 'ST', 'AU'])("%s is reached and left through ASTRA's menus as released", async (entry) => {
  const [ann, code] = [await operatorWith(['admin']), `AO.SY.${entry}`];
  expect(
    await codesAfter(
      ann,
      'AO<Enter>',
      'SY<Enter>',
      `${entry}<Enter>`,
      '<PF2>',
      `<Tab>${entry}<Enter>`,
      '<PF12>',
    ),
  ).toEqual(['AO', 'AO.SY', code, 'AO.SY', code, 'AO']);
});

test('a detail screen keeps the code of the list that opened it', async () => {
  const ann = await operatorWith(['admin']);
  expect(await codesAfter(ann, '<Tab>SY US<Enter><PF6>', '<PF3><Tab>SM US<Enter><PF6>')).toEqual([
    'AO.SY.US',
    'SM.US',
  ]);
});

test.each(['US', 'ST', 'AU', 'AD'])('%s as a direct command searches the titles', async (words) => {
  const ann = await operatorWith(WORKING_ROLES);
  await ann.type(`<Tab>${words}<Enter>`);
  expect(ann.screen).toContain(`Screens for ${words}`);
});

test('a title search offers each screen once', async () => {
  const ann = await operatorWith(['admin']);
  await ann.type('<Tab>audit trail<Enter>');
  expect(ann.screen.match(/\S+ +Audit Trail/g)).toEqual(['AO.SY.AU  Audit Trail']);
});

test('only an admin sees the menu', async () => {
  const ann = await operatorWith(WORKING_ROLES.filter((role) => role !== 'admin'));
  expect(ann.screen).not.toContain('Site Management');
  expect((await operatorWith(['admin'])).screen).toContain('Site Management');
});
