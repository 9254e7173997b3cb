import { describe, expect, test, vi } from 'vitest';
import { hostFor } from '#screens/host';
import { ADA, CLERK, college } from '#test/astra/college';
import { Operator, signedOn } from '#test/operator';
import { emptySite } from '#test/site';
import { storeSetting, storeUser, USER_PASSWORD } from '#test/users';

describe('sign-on', () => {
  test('is userid, TAB, password, ENTER; SOFF comes back to it and PF3 disconnects', async () => {
    const site = await emptySite();
    await storeUser(site, 'CLERK', ['astra-clerk']);
    const operator = await Operator.connect(site);
    await operator.type('<Enter>');
    expect([operator.code, operator.beforeCursor]).toEqual(['SIGNON', 'Userid . . :']);
    await operator.type('clerk<Tab>wrong<Enter>');
    expect([operator.message, operator.beforeCursor]).toEqual([
      expect.stringContaining('wrong'),
      'Password . :',
    ]);
    await operator.type(`${USER_PASSWORD}<Enter>`);
    expect(operator.code).toBe('MENU');
    await operator.type('SOFF<Enter>');
    expect([operator.code, operator.message]).toEqual(['SIGNON', 'Signed off']);
    await operator.type('<PF3>');
    expect(operator.terminal.farewell).toBe('Goodbye');
  });

  test('says how to add the first user', async () => {
    expect((await Operator.connect(await emptySite())).screen).toContain('greenbar user add');
  });

  test('an idle terminal is signed off', async () => {
    const site = await college();
    await storeSetting(site, 'access.idle-minutes', '5');
    const clerk = await signedOn(site, CLERK);
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    try {
      await clerk.type('<Enter>');
      await vi.advanceTimersByTimeAsync(4 * 60_000);
      await clerk.type('AO<Enter>');
      await vi.advanceTimersByTimeAsync(4 * 60_000);
      expect(clerk.terminal.farewell).toBeUndefined();
      await vi.advanceTimersByTimeAsync(60_000);
    } finally {
      vi.useRealTimers();
    }
    expect(clerk.terminal.farewell).toBe('Signed off after 5 idle minutes');
  });
});

describe('getting about', () => {
  test.each([
    ['AT<Enter>', 'AO'],
    ['<Tab>ao.di.ic<Enter>', 'AO.DI.IC'],
    ['ao.di.ic<Enter>', 'AO.DI.IC'],
    ['AO<Enter>AO.DI.IC<Enter>', 'AO.DI.IC'],
    ['AO<Enter>ASDI.IC<Enter>', 'AO.DI.IC'],
    ['courses employee add<Enter><Enter>', 'AO.AS.AE'],
    ['AO<Enter><Tab>DI IC<Enter>', 'AO.DI.IC'],
    ['AO<Enter>AS<Enter><BackTab>di<Enter>', 'AO.DI'],
    ['AO<Enter>AS<Enter><BackTab>di<Enter><PF2>', 'AO'],
    ['AO<Enter>DI<Enter>IC<Enter><PF2>', 'AO.DI'],
    ['AO<Enter>DI<Enter>IC<Enter><PF12>', 'AO'],
    ['AO<Enter>DI<Enter>IC<Enter><PF3>', 'MENU'],
    ['AO<Enter>DI<Enter>IC<Enter><PF22>', 'MENU'],
    ['AO<Enter>DI<Enter>.<Enter>', 'AO'],
    ['AO<Enter><MoveCursor(4,10)><Enter>', 'AO.AS'],
    ['<Tab>courses employee add<Enter><Enter>', 'AO.AS.AE'],
  ])('%s leads to %s', async (keys, code) => {
    const clerk = await signedOn(await emptySite(), CLERK);
    expect((await clerk.type(keys)).code).toBe(code);
  });

  test('a menu asks for the fields that its R columns require', async () => {
    const clerk = await signedOn(await college(), CLERK);
    await clerk.type('AO<Enter>AS<Enter>AE<Enter>');
    expect([clerk.message, clerk.beforeCursor]).toEqual(['Employee Id is required for AE', 'EMP-ID :']);
    await clerk.type('T00-00-0001<Enter>');
    expect(clerk.row('Year/Term')).toBe(`Employee: ${ADA} Year/Term: 20052_`);
  });

  test('unknown codes and keys say so, and ? is help', async () => {
    const clerk = await signedOn(await college(), CLERK);
    expect((await clerk.type('AO<Enter>ZZ<Enter>')).message).toBe(
      'ZZ is not on this menu. Type one of the codes shown',
    );
    expect((await clerk.type('<PF17>')).message).toBe('PF17 is not active here');
    expect(clerk.row('Code:')).toBe('Code: ZZ');
    expect((await clerk.type('<EraseEOF>?<Enter>')).screen).toContain('+- Help: ASTRA');
  });

  test('Clear redraws, dropping only what was not yet sent', async () => {
    const clerk = await signedOn(await college(), CLERK);
    const before = clerk.screen;
    expect((await clerk.type('AO<Clear>')).screen).toBe(before);
  });

  test("one user's key fields do not carry over to the next", async () => {
    const site = await college();
    await storeUser(site, 'CLERK', ['astra-clerk']);
    const operator = await Operator.connect(site);
    await operator.type(`CLERK<Tab>${USER_PASSWORD}<Enter><Tab>DI.IC<Enter>${ADA}<Enter><PF3><PF3>`);
    await operator.type(`CLERK<Tab>${USER_PASSWORD}<Enter><Tab>DI.IC<Enter>`);
    expect([operator.code, operator.screen.includes(ADA)]).toEqual(['AO.DI.IC', false]);
  });
});

test('input for a protected address, or past the end of a field, is dropped', async () => {
  const site = await college();
  await storeUser(site, 'CLERK', ['astra-clerk']);
  let show;
  const next = () => new Promise((resolve) => (show = resolve));
  const first = next();
  const conversation = hostFor(site)(
    { kind: '3270', show: (display) => show(display) },
    { origin: 'local', userId: 'CLERK' },
  );
  const { cursor } = await first;
  const second = next();
  conversation.press({
    key: 'Enter',
    cursor,
    fields: new Map([
      [cursor, 'AO.DI.IC'],
      [cursor + 1, 'SOFF'],
      [5, 'X'],
    ]),
  });
  expect((await second).text.slice(0, 6)).toBe(' AO   ');
  await conversation.end();
});
