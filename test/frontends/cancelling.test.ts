import { expect, onTestFinished, test } from 'vitest';
import { createHost } from '#forms/dispatch/host';
import { Registry } from '#forms/dispatch/registry';
import { field, form, menu } from '#forms/kit';
import { CharacterTerminal } from '#frontends/character/character-terminal';
import { openSite } from '#site/installation';
import { lacksClient } from '#test/command';
import { eventually } from '#test/eventually';
import { emptySite } from '#test/site';
import { PageClient } from '#test/terminals/page-client';
import { S3270 } from '#test/terminals/s3270-client';
import { serveTn3270 } from '#test/terminals/tn3270-server';
import { serveWeb } from '#test/terminals/web-server';
import { openXterm } from '#test/terminals/xterm';
import { storeUser } from '#test/users';
import { text } from '#values/value-type';

const CANCELLED = 'Cancelled. Nothing was changed';

/** A host that has signed its caller on. `EN` loads for ever, and `SV` saves for as long as `release` is not called. */
async function slowHost() {
  const site = await openSite((await emptySite()).directory, { servesTerminals: true });
  onTestFinished(() => site.close());
  await storeUser(site, 'CLERK', ['astra-clerk']);
  const work = { isLoading: false, release: undefined };
  const common = { title: 'Sample', help: '', roles: [] };
  const registry = new Registry([
    menu({ ...common, code: 'MENU', order: '' }),
    form({
      ...common,
      code: 'EN',
      picture: 'Endless',
      async load({ db }) {
        for (work.isLoading = true; ;) await db.selectFrom('settings').selectAll().execute();
      },
    }),
    form({
      ...common,
      code: 'SV',
      picture: 'Value: {value}',
      fields: { value: field('Value', text(8)) },
      save: (visit) => visit.change(() => new Promise((done) => (work.release = () => done('Saved')))),
    }),
  ]);
  const host = createHost({ site, registry, onError: (error) => expect.unreachable(error) });
  return { work, host: (terminal, caller) => host(terminal, { ...caller, userId: 'CLERK' }) };
}

test('Ctrl+G gives up a slow key with what was typed ahead of it, but never a save', async () => {
  const { host, work } = await slowHost();
  const screen = openXterm(25);
  const tty = { term: 'xterm', colored: false, size: { rows: 25, columns: 80 }, write: screen.write };
  const terminal = new CharacterTerminal(host, { origin: 'local' }, tty);
  onTestFinished(() => terminal.close());
  const type = (keys) => terminal.receive(Buffer.from(keys));
  const shows = (...texts) =>
    eventually(() => texts.forEach((each) => expect(screen.rows().join('\n')).toContain(each)));

  type('EN\r\x1bOQSV\r');
  await shows('Working. Ctrl+G cancels', 'X System');
  type('\x07');
  await shows(CANCELLED, 'Endless');
  type('\x1bOQSV\rnew\r');
  await eventually(() => expect(work.release).toBeDefined());
  type('\x07');
  work.release();
  await shows('Saved');
});

test.skipIf(lacksClient('s3270')).each([
  { keys: 'Attn()', tn3270e: false },
  { keys: 'Reset()\nPA(1)', tn3270e: true },
])('s3270 gives one up with $keys, while another terminal goes on', async ({ keys, tn3270e }) => {
  const { host, work } = await slowHost();
  const { port } = await serveTn3270(host);
  const [slow, other] = [await S3270.connect(port, { tn3270e }), await S3270.connect(port)];
  await slow.play('Toggle(aidWait,clear)\nString("EN")\nEnter()');
  await eventually(() => expect(work.isLoading).toBe(true));
  await other.play('String("SV")\nEnter()');
  expect((await other.rows()).join()).toContain('Value:');
  await slow.rows();
  expect([slow.status.locked, other.status.locked]).toEqual([true, false]);
  await slow.play(keys);
  await eventually(async () => expect(await slow.message()).toBe(CANCELLED));
});

test('a browser gives one up', async () => {
  const { host } = await slowHost();
  const page = await PageClient.open((await serveWeb(host)).origin);
  page.hearsHints = true;
  expect(await page.press('Enter', { Code: 'EN' })).toEqual({
    type: 'notice',
    text: 'Working. Ctrl+G cancels',
  });
  page.send({ type: 'cancel' });
  expect((await page.next()).display.text).toContain(CANCELLED);
});
