import { expect, test } from 'vitest';
import { accountOf } from '#domain/access/sign-on';
import { Operator, signedOn } from '#test/operator';
import { emptySite, person } from '#test/site';
import { storeSetting, storeUser, USER_PASSWORD } from '#test/users';

async function atUsers(site, userId = 'ANN') {
  return (await signedOn(site, person(userId, ['admin']))).go('AO.SY.US');
}

async function office(more = {}) {
  const site = await emptySite();
  await storeUser(site, 'PAT', ['astra-clerk'], more);
  return { site, ann: await atUsers(site) };
}

const command = (admin, userId, letter) => admin.on(` ${userId} `, `<BackTab>${letter}<Enter>`);
const actorOf = async (site, userId) => (await accountOf(site, userId)).actor;
const passwordShown = (admin) => /One-time password: (\w+)/.exec(admin.screen)[1];

test('an admin changes roles and limits, and disables a user', async () => {
  const { site, ann } = await office();
  await command(ann, 'PAT', 'C');
  await ann.on('astra-viewer', '<BackTab>X');
  await ann.after('Quals:', 'b20* C10<Enter>');
  expect(ann.message).toMatch(/^C10: Enter a qual/);
  expect(ann.beforeCursor).toBe('Quals:');
  await ann.after('Quals:', 'b20* C1000A<Enter>');
  expect(await actorOf(site, 'PAT')).toMatchObject({
    roles: ['astra-clerk', 'astra-viewer'],
    quals: ['B20***', 'C1000A'],
  });
  await ann.type('<PF2>');
  await command(ann, 'PAT', 'D');
  expect(ann.row('PAT')).toBe('_ PAT disabled astra-clerk astra-viewer');
  await command(ann, 'ANN', 'D');
  expect(ann.message).toBe('ANN is the last admin. Give another user that role first');
  await ann.type('<EraseEOF><PF11>');
  await ann.matchesTranscript('system-users');
});

test('a new user signs on with the one-time password and must choose another', async () => {
  const { site, ann } = await office();
  await ann.type('<PF6>kim<Enter><Enter>');
  expect(ann.message).toBe('A user needs at least one role');
  await ann.on('operator', '<BackTab>X<Enter>');
  const kim = await Operator.connect(site);
  await kim.type(`kim<Tab>${passwordShown(ann)}<Enter>`);
  expect(kim.screen).toContain('Enter new password');
  await kim.type('<PF2><PF22>');
  expect(kim.screen).toContain('Enter new password');
  await kim.type('a few words<Tab>a few words<Enter>');
  expect(kim.code).toBe('MENU');
  await ann.type('<Enter>');
  expect(ann.message).toBe('Added user KIM');
  await ann.type('<PF2>');
  expect(ann.row('KIM')).toBe('_ KIM active operator');
});

test('a locked user gets in again once unlocked, and a reset ends the old password', async () => {
  const { site, ann } = await office();
  await storeSetting(site, 'access.failure-delay-ms', '0');
  await storeSetting(site, 'access.lock-after-failures', '1');
  const signOn = async (password) => (await Operator.connect(site)).type(`pat<Tab>${password}<Enter>`);
  const wrong = await signOn('wrong');
  expect((await signOn(USER_PASSWORD)).screen).toBe(wrong.screen);
  await ann.type('<Enter>');
  expect(ann.row('PAT')).toContain('locked');
  await command(ann, 'PAT', 'U');
  expect((await signOn(USER_PASSWORD)).code).toBe('MENU');

  await command(ann, 'PAT', 'R');
  await ann.type('<PF10>');
  expect((await signOn(passwordShown(ann))).screen).toContain('Enter new password');
  expect((await signOn(USER_PASSWORD)).code).toBe('SIGNON');
});

test('a lost role and a disabled user take effect at the next key', async () => {
  const { site, ann } = await office();
  const bob = await atUsers(site, 'BOB');
  await ann.type('<Enter>');
  await command(ann, 'BOB', 'C');
  await ann.type('<EraseEOF><Tab>X<Enter><PF2>');
  await command(bob, 'PAT', 'D');
  expect([bob.code, bob.message]).toEqual(['MENU', 'You are no longer authorized for AO.SY.US']);
  expect(await accountOf(site, 'PAT')).not.toBeNull();

  const pat = await (await Operator.connect(site)).type(`pat<Tab>${USER_PASSWORD}<Enter>`);
  await command(ann, 'PAT', 'D');
  await pat.type('<Enter>');
  expect([pat.code, pat.message]).toEqual(['SIGNON', 'Your user has been disabled. Ask an administrator']);
});

test('the second of two admins saving one user is refused, sees the change and keeps what was typed', async () => {
  const { site, ann } = await office();
  const bob = await atUsers(site, 'BOB');
  await command(ann, 'PAT', 'C');
  await command(bob, 'PAT', 'C');
  await ann.after('Quals:', 'B2040A<Enter>');
  await bob.after('Departments:', '0000000007<Enter>');
  expect(bob.message).toMatch(/^Not saved: someone else changed this/);
  expect(bob.row('Quals:')).toContain('B2040A');
  expect((await actorOf(site, 'PAT')).departments).toEqual([]);
  await bob.type('<Enter>');
  expect(await actorOf(site, 'PAT')).toMatchObject({ quals: ['B2040A'], departments: ['0000000007'] });
});

test('more quals than the form holds are never cut short by it', async () => {
  const quals = Array.from({ length: 30 }, (_, index) => `B20${index + 10}A`);
  const { site, ann } = await office({ quals });
  await command(ann, 'PAT', 'C');
  await ann.type('X<Enter>');
  await ann.after('Quals:', '');
  expect(ann.beforeCursor).toBe('Departments:');
  expect(await actorOf(site, 'PAT')).toMatchObject({ roles: ['admin', 'astra-clerk'], quals });
});

test('the first admin is told to add users, until someone has work to do', async () => {
  const site = await emptySite();
  const ann = await signedOn(site, person('ANN', ['admin']));
  expect(ann.row('SM.SU')).toBe("SM.SU Next, add users. Each one's menu says what to load");
  await storeUser(site, 'PAT', ['astra-clerk']);
  await ann.type('<Enter>');
  expect(ann.screen).not.toContain('add users');
});
