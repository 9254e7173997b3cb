import { once } from 'node:events';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ssh2 from 'ssh2';
import { describe, expect, onTestFinished, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { addKey, parsePublicKeys } from '#domain/access/public-keys';
import { failureDelayMilliseconds } from '#domain/access/settings';
import { setDisabled } from '#domain/access/users';
import { ScriptedTerminal } from '#frontends/script/scripted-terminal';
import { DEFAULT_LIMITS, openGate } from '#frontends/server/gate';
import { openLog } from '#frontends/server/log';
import { hostKeyIn, listenSsh } from '#frontends/ssh/server';
import { lacksClient } from '#test/command';
import { eventually } from '#test/eventually';
import { sampleHost } from '#test/terminals/sample-host';
import { emptySite, scratchFolder } from '#test/site';
import { connectSsh, newKeyPair, spawnSsh } from '#test/terminals/ssh-client';
import { storeSetting, storeUser, USER_PASSWORD } from '#test/users';

async function serve({ keyType = 'ed25519', limits = {} } = {}) {
  const site = await emptySite();
  await storeUser(site, 'CLERK', ['astra-clerk']);
  await storeSetting(site, failureDelayMilliseconds.name, '1');
  const { keyFile, publicKey } = newKeyPair(keyType);
  await site.change(SYSTEM, (change) => addKey(change, 'CLERK', parsePublicKeys(publicKey)[0]));
  const logged = [];
  const log = openLog({ write: (line) => logged.push(line) });
  const host = sampleHost();
  const gate = openGate(log, { ...DEFAULT_LIMITS, ...limits });
  const listener = await listenSsh({ site, host, address: '127.0.0.1', port: 0, gate, log });
  onTestFinished(() => listener.close('Done'));
  const login = { port: listener.port, userId: 'clerk', keyFile };
  return { site, host, listener, login, publicKey, logged: () => logged.join('') };
}

describe.skipIf(lacksClient('ssh'))('OpenSSH', () => {
  test('signs on by password and shows what a script sees', async () => {
    const { login, logged } = await serve();
    const macro = 'String("Zoë\\tx") Enter MoveCursor(4,11) String("12") PF(22) String("{red-fg}") Ascii';
    const ssh = await connectSsh({ ...login, keyFile: undefined, password: USER_PASSWORD });
    const scripted = await ScriptedTerminal.connect(sampleHost());
    expect(await ssh.play(macro)).toEqual(await scripted.play(macro));
    expect(ssh.rows()[23].trimEnd()).toBe(' PF22| 12');
    expect(ssh.cursor).toBe(scripted.cursor);
    expect(logged()).toContain('"userId":"CLERK"');
    expect(logged()).not.toContain(USER_PASSWORD);
  });

  test.each(['ed25519', 'rsa', 'ecdsa'])(
    'signs on by an %s key and parts with the farewell',
    async (keyType) => {
      const { login, host } = await serve({ keyType });
      const ssh = await connectSsh(login);
      await ssh.play('PF(3)');
      expect(await ssh.exited).toMatchObject({ status: 0, stdout: expect.stringMatching(/Goodbye\r\n$/) });
      expect(host.ended).toBe(1);
    },
  );

  test('refuses a wrong password, an unknown user, a strange key and a disabled user alike', async () => {
    const { login, site, host } = await serve();
    const refused = async (attempt) =>
      expect((await spawnSsh({ ...login, ...attempt }).exited).stderr).toContain(
        'Permission denied (publickey,password)',
      );
    await refused({ keyFile: undefined, password: 'wrong' });
    await refused({ keyFile: undefined, userId: 'nobody', password: USER_PASSWORD });
    await refused({ keyFile: newKeyPair().keyFile });
    await site.change(SYSTEM, (change) => setDisabled(change, 'CLERK', true));
    await refused({});
    expect(host.terminal).toBeUndefined();
  });

  test('serves no command, other subsystem or forwarding', async () => {
    const { login } = await serve();
    const answer = async (options, command) => {
      const { status, stderr } = await spawnSsh({ ...login, options, command }).exited;
      expect(status).toBeGreaterThan(0);
      return stderr;
    };
    expect(await answer(['-T'])).toContain('Connect with "ssh -t"');
    expect(await answer(['-tt'], ['date'])).toContain('Connect without a command');
    expect(await answer(['-s'], ['netconf'])).toContain('Only a terminal and SFTP');
    const itself = `127.0.0.1:${login.port}`;
    expect(await answer(['-W', itself])).toContain('administratively prohibited');
    expect(await answer(['-N', '-o', 'ExitOnForwardFailure=yes', '-R', `0:${itself}`])).toContain(
      'forwarding failed',
    );
  });

  test('honours NO_COLOR', async () => {
    const { login } = await serve();
    const ssh = await connectSsh({ ...login, options: ['-tt', '-o', 'SetEnv=NO_COLOR=1'] });
    expect(ssh.cell(0, 1).isFgDefault()).toBe(true);
  });

  test('answers piped keys before it hangs up', async () => {
    const { login, host } = await serve();
    const { child, exited } = spawnSsh(login);
    child.stdin.end('a\rb\rc\r');
    expect((await exited).status).toBe(0);
    expect(host.heard).toEqual(['Enter|a', 'Enter|b', 'Enter|c']);
  });

  test('is told when the server stops', async () => {
    const { login, listener } = await serve();
    const ssh = await connectSsh(login);
    await listener.close('The server is stopping');
    expect((await ssh.exited).stdout).toMatch(/\?1049lThe server is stopping\r\n$/);
  });

  test('ends the conversation when the client dies', async () => {
    const { login, host } = await serve();
    const { child } = spawnSsh(login);
    await once(child.stdout, 'data');
    child.kill('SIGKILL');
    await eventually(() => expect(host.ended).toBe(1));
  });

  test('a known public key without its private half signs nobody on', async () => {
    const { login, publicKey } = await serve();
    const forged = ssh2.utils.parseKey(readFileSync(newKeyPair().keyFile));
    forged.getPublicSSH = () => ssh2.utils.parseKey(publicKey).getPublicSSH();
    const client = new ssh2.Client().on('error', () => client.destroy());
    const authHandler = [{ type: 'publickey', username: 'clerk', key: forged }];
    client.connect({ host: '127.0.0.1', port: login.port, username: 'clerk', authHandler });
    await expect(once(client, 'ready')).rejects.toThrow('authentication methods failed');
  });

  test('a client that stops reading is closed, and another works on', async () => {
    const { login, logged } = await serve({ limits: { inputBytesPerSecond: 1e9 } });
    const other = await connectSsh(login);
    const { child } = spawnSsh(login);
    await once(child.stdout, 'data');
    child.stdout.pause();
    const repainting = setInterval(() => child.stdin.write('\f'), 1);
    onTestFinished(() => clearInterval(repainting));
    await eventually(() => expect(logged()).toContain('output not read'));
    expect(await other.play('Enter Ascii(23,1,5)')).toEqual(['Enter']);
  });
});

test('the host key is made once, for its owner only, and never replaced unasked', async () => {
  const folder = scratchFolder();
  const file = join(folder, 'ssh_host_ed25519_key');
  expect(await hostKeyIn(folder)).toBe(await hostKeyIn(folder));
  expect(statSync(file).mode & 0o777).toBe(0o600);
  writeFileSync(file, 'damaged');
  await expect(hostKeyIn(folder)).rejects.toThrow('is no private key');
});
