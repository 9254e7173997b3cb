import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { readFileSync } from 'node:fs';
import ssh2 from 'ssh2';
import { expect, onTestFinished, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { checkPassword } from '#domain/access/sign-on';
import { auditEntries } from '#domain/audit/trail';
import { loadCertificate } from '#frontends/server/listener';
import { openLog } from '#frontends/server/log';
import { startServer } from '#frontends/server/server';
import { hostFor } from '#screens/host';
import { lacksClient } from '#test/command';
import { eventually } from '#test/eventually';
import { emptySite, moveClock } from '#test/site';
import { PageClient } from '#test/terminals/page-client';
import { sampleHost } from '#test/terminals/sample-host';
import { certificateFiles, serveTn3270 } from '#test/terminals/tn3270-server';
import { serveWeb } from '#test/terminals/web-server';
import { storeSetting, storeUser, USER_PASSWORD } from '#test/users';
import { bytes, FIRST_SCREEN, PLAIN_HANDSHAKE, rawClient } from '../tn3270/raw-client.ts';

const BALANCER = '127.0.0.9';
const headerFor = (address) => `PROXY TCP4 ${address} 127.0.0.1 50000 3270\r\n`;
const DO_TN3270E = 'fffd28';

/** A load balancer before `port`. With `waits`, its header goes in one packet with the client's first bytes. */
async function balancer(port, { waits = false } = {}) {
  const server = createServer(async (client) => {
    const [first] = waits ? await once(client, 'data') : [Buffer.of()];
    const inner = connect({ port, host: '127.0.0.1', localAddress: BALANCER });
    inner.write(Buffer.concat([Buffer.from(headerFor(client.remoteAddress)), first]));
    for (const [from, to] of [
      [client, inner],
      [inner, client],
    ])
      from.on('error', () => to.destroy()).pipe(to);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}

async function serveAll(settings) {
  const site = await emptySite();
  await storeUser(site, 'PAT', ['astra-clerk']);
  for (const [name, value] of Object.entries({ 'access.failure-delay-ms': '0', ...settings }))
    await storeSetting(site, name, value);
  const log = openLog({ write: () => undefined });
  const ports = { sshPort: 0, tn3270Port: 0, web: { port: 0 } };
  const server = await startServer({ site, host: hostFor(site), log, address: '127.0.0.1', ...ports });
  onTestFinished(() => server.stop());
  async function trail(action) {
    const entries = await auditEntries(await site.read(SYSTEM), {}, { offset: 0, limit: 99 });
    return entries
      .filter((entry) => entry.action === action)
      .map(({ record, detail }) => `${record}: ${detail}`);
  }
  return { site, trail, portOf: (name) => server.listeners.get(name).port };
}

function sshSignsOn(port, localAddress, password) {
  const client = new ssh2.Client();
  return new Promise((resolve) => {
    client.on('ready', () => resolve(true)).on('error', () => resolve(false));
    client.connect({ host: '127.0.0.1', port, localAddress, username: 'pat', password });
  }).finally(() => client.end());
}

test('an address has only so many connections, directly or through a balancer, and gets back those it closes', async () => {
  const { port, causes, logged } = await serveTn3270(sampleHost(), {
    limits: { connectionsPerAddress: 1, proxies: BALANCER },
  });
  const front = await balancer(port);
  const first = await rawClient(port, '127.0.0.2');
  await first.hear(DO_TN3270E);
  await (
    await rawClient(port, '127.0.0.2')
  ).closed;
  await (
    await rawClient(front, '127.0.0.2')
  ).closed;
  expect(causes()).toEqual(Array(2).fill('too many connections from one address'));
  for (const other of ['127.0.0.3', '127.0.0.4']) await (await rawClient(front, other)).hear(DO_TN3270E);
  first.socket.destroy();
  await eventually(() => expect(logged.at(-1).msg).toBe('disconnected'));
  await (await rawClient(front, '127.0.0.2')).hear(DO_TN3270E);
  expect(logged.at(-1)).toMatchObject({ origin: '127.0.0.2', proxy: BALANCER });
});

test('a named proxy must send a header, nobody else is believed, and one that is silent does not hold up a stop', async () => {
  const [host, origins] = [sampleHost(), []];
  const noting = (terminal, caller) => (origins.push(caller.origin), host(terminal, caller));
  const { port, causes, close } = await serveTn3270(noting, { limits: { proxies: BALANCER } });
  const silent = await rawClient(port, BALANCER);
  for (const from of [BALANCER, '127.0.0.2']) {
    const client = await rawClient(port, from);
    client.say("'PROXY TC'");
    await new Promise(setImmediate);
    client.say(`'${headerFor('127.0.0.5').slice(8)}' ${PLAIN_HANDSHAKE}`);
    await (from === BALANCER
      ? client.hear(FIRST_SCREEN)
      : Promise.race([client.closed, client.hear(FIRST_SCREEN)]));
  }
  expect(origins.filter((origin) => origin !== '127.0.0.2')).toEqual(['127.0.0.5']);
  const bare = await rawClient(port, BALANCER);
  bare.say(PLAIN_HANDSHAKE);
  await bare.closed;
  expect(causes()).toContain('no valid PROXY header');
  await close('Stopping');
  await silent.closed;
  expect(causes()).not.toContain('no PROXY header in time');
});

test.skipIf(lacksClient('openssl'))('TLS follows the header', async () => {
  const { certFile, keyFile } = certificateFiles();
  const tls = await loadCertificate(certFile, keyFile);
  const { port } = await serveTn3270(sampleHost(), { tls, limits: { proxies: BALANCER } });
  for (const waits of [true, false]) {
    const client = connectTls({
      host: '127.0.0.1',
      port: await balancer(port, { waits }),
      ca: readFileSync(certFile),
    });
    expect(await once(client, 'data')).toEqual([bytes(DO_TN3270E)]);
    client.destroy();
  }
});

test('behind a named web proxy, terminals count against the address that it forwards', async () => {
  const { origin, causes } = await serveWeb(sampleHost(), {
    limits: { connectionsPerAddress: 1, webProxies: '127.0.0.1' },
  });
  const open = (forwarded, localAddress) =>
    PageClient.open(origin, { localAddress, headers: { 'x-forwarded-for': forwarded } });
  await open('127.0.0.2');
  await open('127.0.0.2, 127.0.0.3');
  await expect(open('127.0.0.4, 127.0.0.2')).rejects.toThrow();
  await expect(open('127.0.0.5', '127.0.0.3')).rejects.toThrow();
  expect(causes()).toEqual(Array(2).fill('too many connections from one address'));
});

test('failures on every front end add up by true address, and leave the user free to sign on elsewhere', async () => {
  const { site, trail, portOf } = await serveAll({
    'serve.failures-per-address': '2',
    'serve.proxies': BALANCER,
    'printer.named': 'DESK=lu:PRT1@127.0.0.2',
  });
  const ssh = await balancer(portOf('SSH'), { waits: true });
  const web = `http://127.0.0.1:${await balancer(portOf('HTTP'), { waits: true })}`;
  const page = await PageClient.open(web, { localAddress: '127.0.0.2' });
  const press = async (Password) => JSON.stringify(await page.press('Enter', { Userid: 'PAT', Password }));

  expect(await sshSignsOn(ssh, '127.0.0.2', 'wrong')).toBe(false);
  expect(await sshSignsOn(ssh, '127.0.0.2', USER_PASSWORD)).toBe(true);
  expect(await press('wrong')).toContain('Userid or password is wrong');
  expect(await press(USER_PASSWORD)).toContain(
    'Too many failed sign-ons from your address. Try again in 15 minutes',
  );
  expect(await sshSignsOn(portOf('SSH'), '127.0.0.2', USER_PASSWORD)).toBe(false);
  expect(await sshSignsOn(ssh, '127.0.0.3', USER_PASSWORD)).toBe(true);
  expect(await trail('block')).toEqual(['address 127.0.0.2: 2 failed sign-ons in 15 minutes']);
  await moveClock(site, '2006-01-03 09:15');
  await page.signOn('PAT', USER_PASSWORD);

  // Attempts made at once: no more fail than the limit allows, and right ones all get in.
  const atOnce = (origin, password) =>
    Promise.allSettled([1, 2, 3, 4, 5].map(() => checkPassword(site, { userId: 'PAT', password, origin })));
  await atOnce('127.0.0.6 via 127.0.0.4', 'wrong');
  expect((await trail('refuse')).filter((entry) => entry.endsWith('127.0.0.4'))).toHaveLength(2);
  expect((await atOnce('127.0.0.6', USER_PASSWORD)).map(({ value }) => value)).toEqual(Array(5).fill('PAT'));

  // A printer's LU goes to its own address, and to no other behind the same balancer.
  const front = await balancer(portOf('TN3270'));
  for (const [from, answer] of [
    ['127.0.0.3', 'fffa280206'],
    ['127.0.0.2', "fffa280204'IBM-3287-1'01'PRT1'"],
  ]) {
    const printer = await rawClient(front, from);
    printer.say("fffb28 fffa280207'IBM-3287-1'01'PRT1'fff0");
    await printer.hear(answer);
  }
});
