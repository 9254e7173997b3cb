import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { parse as parseDisposition } from 'content-disposition';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { loadCertificate } from '#frontends/server/listener';
import { attentionOn, readPageMessage } from '#frontends/web/page-messages';
import { reportCoded } from '#reports/catalog';
import { spoolReport } from '#reports/run';
import { hostFor } from '#screens/host';
import { addressOf } from '#terminal/display';
import { greenbar, lacksClient } from '#test/command';
import { eventually } from '#test/eventually';
import { serve } from '#test/serve';
import { emptySite, person } from '#test/site';
import { cookieFrom, PageClient } from '#test/terminals/page-client';
import { sampleForm, sampleHost } from '#test/terminals/sample-host';
import { certificateFiles } from '#test/terminals/tn3270-server';
import { serveWeb } from '#test/terminals/web-server';
import { storeSetting, storeUser, USER_PASSWORD } from '#test/users';

const NAME = addressOf(2, 10);
const enter = (turn, text) => ({ type: 'key', turn, key: 'Enter', cursor: NAME, fields: [[NAME, text]] });
const statusOf = async (port, path, headers) =>
  (await once(request({ host: '127.0.0.1', port, path, headers }).end(), 'response'))[0].resume().statusCode;

test('the page may load nothing from another site, and no path reaches another file', async () => {
  const { origin, port } = await serveWeb(sampleHost());
  const page = await fetch(origin);
  const policy = page.headers.get('content-security-policy');
  expect(policy).toMatch(/^default-src 'none'.*frame-ancestors 'none'/);
  expect(policy).not.toMatch(/unsafe|\*|https?:|data:/);
  expect(page.headers.get('set-cookie')).toMatch(/HttpOnly; SameSite=Lax/);
  expect(await page.text()).not.toMatch(/\/\/|<script[^>]*>[^<]/);
  for (const path of ['/main.js', '/../main.js', '/%2e%2e/main.js', '/..%2fmain.js'])
    expect([400, 404], path).toContain(await statusOf(port, path));
});

test('another site gets no terminal, even under a name that it points here', async () => {
  const { origin, port, causes } = await serveWeb(sampleHost());
  const rebound = { host: `other.example:${port}`, origin: `http://other.example:${port}` };
  for (const headers of [{ origin: 'https://other.example' }, { origin: 'null' }, { origin: '' }, rebound])
    await expect(PageClient.open(origin, { headers })).rejects.toThrow();
  expect(causes()).toEqual(Array(4).fill('not from this origin'));
  expect(await statusOf(port, '/', rebound)).toBe(403);
});

test('behind a proxy only its origin counts, and the caller is named with the proxy', async () => {
  const [host, callers, proxyOrigin] = [sampleHost(), [], 'https://pay.example.edu'];
  const { origin } = await serveWeb((terminal, caller) => (callers.push(caller), host(terminal, caller)), {
    proxyOrigin,
  });
  await expect(PageClient.open(origin)).rejects.toThrow();
  await PageClient.open(origin, { headers: { origin: proxyOrigin, 'x-forwarded-for': 'forged, 192.0.2.7' } });
  expect(callers).toEqual([{ origin: '192.0.2.7 via 127.0.0.1' }]);
  expect((await fetch(origin)).headers.get('set-cookie')).toContain('Secure');
});

test.skipIf(lacksClient('openssl'))('it speaks TLS, and says farewell when it stops', async () => {
  const { certFile, keyFile } = certificateFiles();
  const { origin, close } = await serveWeb(sampleHost(), { tls: await loadCertificate(certFile, keyFile) });
  const client = await PageClient.open(origin, { cookie: 'greenbar-browser=a', ca: readFileSync(certFile) });
  await close('Stopping');
  expect(await client.next()).toEqual({ type: 'farewell', text: 'Stopping' });
});

test('a session goes on over a new line, where a key that is sent again counts once', async () => {
  const host = sampleHost();
  const { origin } = await serveWeb(host);
  const first = await PageClient.open(origin);
  const { cookie, screen } = first;
  first.send(enter(1, 'PAY'));
  first.send(enter(1, 'PAY'));
  await first.next();
  await first.drop();
  host.terminal.notify('The run has ended');

  const second = await PageClient.open(origin, { cookie, session: screen.session });
  expect(second.screen).toMatchObject({ session: screen.session, turn: 2 });
  expect(await second.next()).toEqual({ type: 'notice', text: 'The run has ended' });
  second.send(enter(1, 'PAY'));
  second.send(enter(2, 'NEXT'));
  await second.next();
  expect(host.heard).toEqual(['Enter|PAY', 'Enter|NEXT']);

  const otherBrowser = await PageClient.open(origin, { session: screen.session });
  expect(otherBrowser.screen.session).not.toBe(screen.session);
  await PageClient.open(origin, { cookie, session: screen.session });
  expect(await second.next()).toEqual({ type: 'farewell', text: 'This session went on in another tab' });
});

test('a session whose page stays away ends', async () => {
  const host = sampleHost();
  const { origin } = await serveWeb(host, { resumeMilliseconds: 1 });
  await (await PageClient.open(origin)).drop();
  await eventually(() => expect(host.ended).toBe(1));
});

test("the server's limits hold for a page", async () => {
  const limited = async (limits, misbehave) => {
    const { origin, causes } = await serveWeb(sampleHost(), { limits });
    const client = await PageClient.open(origin, { cookie: 'greenbar-browser=a' });
    await misbehave(client);
    expect(await client.next()).toBeUndefined();
    return causes();
  };
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const late = limited({ signOnSeconds: 5 }, () => void vi.advanceTimersByTime(5000));
  expect(await late.finally(() => vi.useRealTimers())).toEqual(['no sign-on in time']);
  expect(
    await limited({ inputBytesPerSecond: 100 }, (client) => client.send(enter(0, 'x'.repeat(200)))),
  ).toEqual(['input too fast']);
  expect(await limited({}, (client) => client.send('x'.repeat(40_000)))).toEqual([
    'Max payload size exceeded',
  ]);
  const { origin, causes } = await serveWeb(sampleHost(), { limits: { connections: 1 } });
  await PageClient.open(origin, { cookie: 'greenbar-browser=a' });
  await expect(cookieFrom(origin)).rejects.toThrow();
  expect(causes()).toEqual(['too many connections']);
});

const orJunk = (sound) => fc.oneof({ arbitrary: sound, weight: 6 }, { arbitrary: fc.jsonValue(), weight: 1 });
const field = fc.tuple(
  orJunk(fc.constantFrom(NAME, NAME, NAME + 1, addressOf(4, 10), 0)),
  orJunk(fc.oneof(fc.string({ maxLength: 9 }), fc.string({ unit: 'binary', maxLength: 3 }))),
);
const fuzzed = fc.oneof(
  { arbitrary: fc.string({ unit: 'binary' }), weight: 1 },
  { arbitrary: fc.json(), weight: 1 },
  {
    weight: 8,
    arbitrary: fc
      .record({
        type: orJunk(fc.constant('key')),
        turn: orJunk(fc.constant(1)),
        key: orJunk(fc.constantFrom('Enter', 'PF1', 'PF24', 'PA3', 'PF0', 'PF25', 'toString')),
        cursor: orJunk(fc.integer({ min: -1, max: 2000 })),
        fields: orJunk(fc.array(orJunk(field), { maxLength: 2 })),
      })
      .map((message) => JSON.stringify(message)),
  },
);

test('of fuzzed messages, only what a keyboard could have typed reaches the host', () => {
  const widths = new Map([
    [NAME, 8],
    [addressOf(4, 10), 4],
  ]);
  let taken = 0;
  fc.assert(
    fc.property(fuzzed, (json) => {
      const message = readPageMessage(json);
      const attention = message?.type === 'key' && attentionOn(sampleForm(), message);
      if (!attention) return;
      taken += attention.fields.size;
      expect(['Enter', 'PF1', 'PF24', 'PA3']).toContain(attention.key);
      expect(Number.isInteger(attention.cursor) && attention.cursor >= 0 && attention.cursor < 1920).toBe(
        true,
      );
      for (const [at, text] of attention.fields) {
        expect(text.length).toBeLessThanOrEqual(widths.get(at));
        expect(text).not.toMatch(/\p{C}/u);
      }
    }),
    { numRuns: 3000 },
  );
  expect(taken).toBeGreaterThan(20);
});

test('fuzzed messages disturb neither the server nor another session', async () => {
  const { origin, errors } = await serveWeb(sampleHost());
  const bystander = await PageClient.open(origin);
  for (const messages of fc.sample(fc.array(fuzzed, { maxLength: 3 }), 40)) {
    const client = await PageClient.open(origin, { cookie: bystander.cookie });
    for (const message of [...messages, '?']) client.socket.send(message);
    await once(client.socket, 'close');
  }
  expect((await bystander.press('PF5')).display.text).toContain('PF5');
  expect(errors()).toEqual([]);
});

test('files are their own user’s, within the limit, and named as text', async () => {
  const site = await emptySite();
  await storeUser(site, 'ADA', ['astra-coordinator']);
  await storeUser(site, 'BEN', ['saas-viewer']);
  await storeUser(site, 'NEW', ['saas-viewer'], { mustChangePassword: true });
  await storeSetting(site, 'files.largest-upload-megabytes', '1');
  await spoolReport(site, person('ADA', ['astra-coordinator']), reportCoded('AO.DA.PR'), { typed: {} });
  const { origin, port, errors } = await serveWeb(hostFor(site), { site });
  const signOn = async (userId) => (await PageClient.open(origin)).signOn(userId, USER_PASSWORD);
  const [ada, ben, fresh] = await Promise.all(['ADA', 'BEN', 'NEW'].map(signOn));

  const name = `<b>"Año"; x=y 100% ?#.html`;
  const path = `/upload/${encodeURIComponent(name)}`;
  expect((await ada.files(path, { method: 'PUT', body: '<script>1</script>' })).status).toBe(204);
  const download = await ada.files(path);
  expect(await download.text()).toBe('<script>1</script>');
  expect(download.headers.get('content-type')).toBe('application/octet-stream');
  expect(parseDisposition(download.headers.get('content-disposition'))).toMatchObject({
    type: 'attachment',
    parameters: { filename: name },
  });
  expect((await ada.files('/spool/1.txt')).status).toBe(200);

  const refusals = {
    'by name': ben.files(path),
    'by number': ben.files('/spool/1.txt'),
    'by path': ben.files(`/upload/..%2F..%2FADA%2Fupload%2F${encodeURIComponent(name)}`),
    'by removing': ben.files(path, { method: 'DELETE' }),
    'by a copied link': ada.files(path, { headers: { cookie: ben.cookie } }),
    'without a cookie': ada.files(path, { headers: { cookie: '' } }),
    'from another site': ada.files(path, { method: 'DELETE', headers: { origin: 'https://other.example' } }),
    'with a one-time password': fresh.files(),
    'before sign-on': (await PageClient.open(origin)).files(),
  };
  for (const [how, answer] of Object.entries(refusals))
    expect([403, 422], how).toContain((await answer).status);
  expect(await (await ben.files()).json()).toEqual({ spool: [], upload: [] });

  // None of these is ever sent to its end.
  function startUpload(announced, sentBytes) {
    const [headers, path] = [
      { origin, cookie: ada.cookie, ...announced },
      `/files/${ada.screen.session}/upload/big`,
    ];
    const upload = request({ host: '127.0.0.1', port, method: 'PUT', path, headers });
    upload.on('error', () => undefined).write(Buffer.alloc(sentBytes));
    return upload;
  }
  for (const start of [() => startUpload({ 'content-length': 2 ** 30 }, 1), () => startUpload({}, 2 ** 21)]) {
    const upload = start();
    const [answer] = await once(upload, 'response');
    expect(String((await once(answer, 'data'))[0])).toBe('big is larger than 1 MB, the limit for an upload');
    upload.destroy();
  }
  const { db } = await site.read(SYSTEM);
  const storedNames = async () =>
    (await db.selectFrom('areaFiles').select('name').where('folder', '=', 'upload').execute()).map(
      (file) => file.name,
    );
  const cutOff = startUpload({}, 10);
  await eventually(async () => expect(await storedNames()).toContain('big'));
  cutOff.destroy();
  await eventually(async () => expect(await storedNames()).toEqual([name]));

  await ada.press('Enter', { 'Direct command': 'SOFF' });
  expect((await ada.files(path)).status).toBe(403);
  const audited = await db
    .selectFrom('auditTrail')
    .select('detail')
    .where('action', '=', 'download')
    .execute();
  expect(audited.map(({ detail }) => detail.endsWith('browser; 127.0.0.1'))).toEqual([true, true]);
  expect(errors()).toEqual([]);
});

test('serve opens the web port when asked, and never in the clear on a network', async () => {
  const { directory } = await emptySite();
  const inTheClear = await greenbar(directory, ['serve', '--host', '192.0.2.7', '--web-port', '0']);
  expect(inTheClear).toMatchObject({ status: 1, stderr: expect.stringContaining('needs --tls-cert') });
  const { ports, stop } = await serve(directory, ['--web-port', '0', '--no-scheduler']);
  const client = await PageClient.open(`http://127.0.0.1:${ports.HTTP}`);
  expect(client.screen.display.outline.title).toBe('Sign On');
  expect((await stop()).status).toBe(0);
  expect((await client.next()).text).toContain('The server is stopping');
});
