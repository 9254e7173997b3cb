// Every code here is made by oathtool, from the secret that the screen shows.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { findRows } from '#db/rows';
import { SYSTEM } from '#domain/access/actor';
import { addKey, parsePublicKeys } from '#domain/access/public-keys';
import { newEnrolment } from '#domain/access/second-factor';
import { answerChallenge } from '#domain/access/challenge';
import { checkPassword, namedActor } from '#domain/access/sign-on';
import { unlockUser } from '#domain/access/users';
import { qrCodeLines } from '#forms/drawing/qr-code';
import { openGate } from '#frontends/server/gate';
import { openLog } from '#frontends/server/log';
import { listenSsh } from '#frontends/ssh/server';
import { fileAreaOf } from '#intake/file-area';
import { hostFor } from '#screens/host';
import { lacksClient } from '#test/command';
import { macro, Operator, signedOn } from '#test/operator';
import { emptySite, moveClock, person, scratchFolder } from '#test/site';
import { PageClient } from '#test/terminals/page-client';
import { connectSsh, newKeyPair, spawnOpenSsh } from '#test/terminals/ssh-client';
import { serveWeb } from '#test/terminals/web-server';
import { storeSetting, storeUser, USER_PASSWORD } from '#test/users';

const SIGN_ON = `ann<Tab>${USER_PASSWORD}<Enter>`;
const WRONG = 'The code is wrong or was used before';

const secretOn = (screen) => screen.match(/(?:[A-Z2-7]{4} ){3}[A-Z2-7]{4}/g).join(' ');
const recoveryCodesOn = (screen) => screen.match(/(?:\w{4}-){3}\w{4}/g);

function codeOf(secret, steps = 0) {
  const now = `@${Math.floor(Date.now() / 1000) + 30 * steps}`;
  return String(execFileSync('oathtool', ['--totp', '--base32', '--now', now, secret])).trim();
}

/** The wall clock stands, and moves a step only for `nextCode`. */
function nextCode(secret) {
  vi.setSystemTime(Date.now() + 30_000);
  return codeOf(secret);
}

async function college(roles) {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  const site = await emptySite();
  await storeUser(site, 'ANN', ['astra-clerk']);
  await storeSetting(site, 'access.failure-delay-ms', '0');
  await storeSetting(site, 'sign-on.second-factor-roles', roles);
  return site;
}

describe.skipIf(lacksClient('oathtool'))('a second factor', () => {
  test('is set up at sign-on, and then each code works once', async () => {
    const site = await college('admin');
    const ann = await Operator.connect(site);
    await ann.type(SIGN_ON);
    expect(ann.code).toBe('MENU');
    await storeSetting(site, 'sign-on.second-factor-roles', 'admin, astra-clerk');
    await ann.type('<Enter>');
    expect(ann.message).toBe('You now need a second factor. Sign on again to set it up');
    await expect(fileAreaOf(site, 'ANN', 'test').list('upload')).rejects.toThrow('second factor first');
    expect(await namedActor(site, 'ANN', () => undefined)).toMatchObject({ userId: 'ANN' });

    await ann.type(`${SIGN_ON}<PF2>`);
    expect([ann.message, ann.beforeCursor]).toEqual([
      expect.stringContaining('not signed on'),
      'Password . :',
    ]);
    await ann.type(`${USER_PASSWORD}<Enter>`);
    const secret = secretOn(ann.screen);
    const elsewhere = await (await Operator.connect(site)).type(SIGN_ON);
    await ann.type(`${codeOf(secret, 2)}<Enter>`);
    expect(ann.message).toContain('not the code for this secret');
    await ann.type(`${codeOf(secret, -1)}<Enter><Enter><PF3>`);
    const recovery = recoveryCodesOn(ann.screen);
    expect(new Set(recovery).size).toBe(10);
    await ann.type('<PF10>');
    expect(ann.code).toBe('MENU');
    await elsewhere.type(`${codeOf(secretOn(elsewhere.screen))}<Enter>`);
    expect(elsewhere.message).toContain('changed meanwhile');

    await ann.type(`SOFF<Enter>${SIGN_ON}${codeOf(secret, -1)}<Enter>`);
    expect(ann.message).toContain(WRONG);
    await ann.type(`${codeOf(secret)}<Enter>`);
    expect(ann.code).toBe('MENU');
    await ann.type(`SOFF<Enter>${SIGN_ON}${recovery[0].toUpperCase()}<Enter>`);
    expect([ann.code, ann.message]).toEqual(['MENU', expect.stringContaining('9 recovery codes left')]);

    const challenge = () => checkPassword(site, { userId: 'ann', password: USER_PASSWORD, origin: 'local' });
    const [waiting, code] = [await challenge(), nextCode(secret)];
    const both = await Promise.allSettled([code, code].map((each) => answerChallenge(site, waiting, each)));
    expect(both.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
    // That was one wrong code. A right password between the next four does not start the count again.
    for (const wrong of [recovery[0], codeOf(secret, 2), '', '12345'])
      await expect(answerChallenge(site, await challenge(), wrong)).rejects.toThrow(WRONG);
    await expect(answerChallenge(site, waiting, nextCode(secret))).rejects.toThrow(WRONG);
    await site.change(SYSTEM, (change) => unlockUser(change, 'ANN'));
    await moveClock(site, '2006-01-03 09:11');
    await expect(answerChallenge(site, waiting, nextCode(secret))).rejects.toThrow('ten minutes');

    const { db } = await site.read(SYSTEM);
    const trail = await findRows(db, 'auditTrail', { userId: 'ANN' }, 'id');
    expect(trail.map(({ action, detail }) => `${action} ${detail.replace('; local', '')}`)).toEqual([
      'sign-on password',
      'change second factor set up',
      'sign-on password and new second factor',
      'refuse used code',
      'sign-on password and code',
      'sign-on password and recovery code',
      'sign-on password and code',
      'refuse used code',
      ...Array(3).fill('refuse wrong code'),
      'refuse wrong code, now locked',
      'refuse locked',
    ]);
  });

  test('can be taken up freely, moved to another phone, and removed by an admin', async () => {
    const site = await college('');
    const ann = await signedOn(site, person('ANN', []));
    await ann.type('PW<Enter><PF6>wrong<Enter>');
    expect(ann.message).toContain('password is wrong');
    await ann.type(`${USER_PASSWORD}<Enter>`);
    const old = secretOn(ann.screen);
    await ann.type(`${codeOf(old)}<Enter>`);
    const [oldRecovery] = recoveryCodesOn(ann.screen);
    await ann.type(`<PF10><PF6>${USER_PASSWORD}<Enter>`);
    expect(ann.message).toBe('Code is required');
    await ann.type(`<Home>${USER_PASSWORD}<Tab>${nextCode(old)}<Enter>`);
    const secret = secretOn(ann.screen);
    await ann.type(`${codeOf(secret)}<Enter><PF10>`);
    expect(ann.message).toBe('Your second factor is set up');

    const again = await Operator.connect(site);
    await again.type(`${SIGN_ON}${nextCode(old)}<Enter>${oldRecovery}<Enter>`);
    expect(again.message).toContain(WRONG);
    await again.type(`${codeOf(secret)}<Enter>`);
    expect(again.code).toBe('MENU');

    const admin = await signedOn(site, person('ROOT', ['admin']));
    await admin.go('SM.US');
    await admin.on('Cmd', '<Tab>F<Enter><PF10>');
    expect(admin.message).toBe('Removed the second factor of ANN');
    await again.type(`SOFF<Enter>${SIGN_ON}`);
    expect(again.code).toBe('MENU');
  });

  test.skipIf(lacksClient('ssh'))('holds for ssh, sftp, scp and the browser', async () => {
    const site = await college('all');
    const { keyFile, publicKey } = newKeyPair();
    await site.change(SYSTEM, (change) => addKey(change, 'ANN', parsePublicKeys(publicKey)[0]));
    const log = openLog({ write: () => undefined });
    const endpoint = { address: '127.0.0.1', port: 0, gate: openGate(log), log };
    const listener = await listenSsh({ site, host: hostFor(site), ...endpoint });
    onTestFinished(() => listener.close('Done'));
    const [login, desk] = [{ port: listener.port, userId: 'ann' }, scratchFolder()];
    function sftp(proof) {
      const words = ['-o', 'BatchMode=no', '-b', '-', '127.0.0.1'];
      const { child, exited } = spawnOpenSsh('sftp', { ...login, ...proof }, words);
      child.stdin.end('ls upload\n');
      return exited;
    }

    expect(await sftp({ keyFile })).toMatchObject({
      status: 255,
      stderr: expect.stringContaining('second factor first'),
    });
    const first = await connectSsh({ ...login, keyFile });
    expect(first.rows()[23]).toContain('Sign on here to set it up');
    await first.play(macro(SIGN_ON));
    expect(first.rows().slice(2, 21)).toEqual(Array(19).fill(expect.stringContaining('██')));
    const secret = secretOn(first.rows().join('\n'));
    await first.play(macro(`${codeOf(secret)}<Enter><PF10>`));
    expect(first.rows()[0]).toContain('MENU');
    await first.close();
    await fileAreaOf(site, 'ANN', 'test').receive('a.csv', [Buffer.from('a')]);

    const denied = { status: 255, stderr: expect.stringContaining('Permission denied') };
    expect(await sftp({ keyFile, code: codeOf(secret) })).toMatchObject(denied);
    expect(await sftp({ password: USER_PASSWORD })).toMatchObject(denied);
    expect(await sftp({ password: 'wrong', code: nextCode(secret) })).toMatchObject(denied);
    expect((await sftp({ password: USER_PASSWORD, code: codeOf(secret) })).stdout).toContain('a.csv');
    const fetch = ['127.0.0.1:upload/a.csv', '.'];
    await spawnOpenSsh('scp', { ...login, keyFile, code: nextCode(secret) }, fetch, desk).exited;
    expect(existsSync(join(desk, 'a.csv'))).toBe(true);
    const second = await connectSsh({ ...login, keyFile, code: nextCode(secret) });
    expect(second.rows()[0]).toContain('MENU');
    await second.close();

    const page = await PageClient.open((await serveWeb(hostFor(site), { site })).origin);
    await page.press('Enter', { Userid: 'ann', Password: USER_PASSWORD });
    const before = await page.files();
    await page.press('Enter', { Code: nextCode(secret) });
    expect([before.ok, (await page.files()).ok, page.screen.userId]).toEqual([false, true, 'ANN']);
  });
});

test('the QR code of the longest user id fits a form', async () => {
  const { uri, secret } = await newEnrolment({ training: false }, 'A#B$'.repeat(5));
  expect(uri).toBe(`otpauth://totp/Greenbar:A_B_A_B_A_B_A_?secret=${secret}`);
  expect((await qrCodeLines(uri)).map((line) => line.length)).toEqual(Array(19).fill(37));
});
