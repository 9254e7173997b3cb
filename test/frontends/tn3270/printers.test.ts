import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { printersIn } from '#domain/spool/printer-command';
import { addToSpool, holdSpoolFile, spoolFile } from '#domain/spool/spool-files';
import { CODE_PAGES } from '#formats/ebcdic';
import { PrinterSessions } from '#frontends/tn3270/printer-sessions';
import { PrinterStation } from '#frontends/tn3270/printer-station';
import { openSite } from '#site/installation';
import { printSpoolFile } from '#spool/print';
import { lacksClient } from '#test/command';
import { eventually } from '#test/eventually';
import { emptySite, scratchFolder } from '#test/site';
import { setSetting } from '#test/spool';
import { sampleHost } from '#test/terminals/sample-host';
import { serveTn3270 } from '#test/terminals/tn3270-server';
import { bytes, rawClient } from './raw-client.ts';

const FULL_PAGE = Array.from({ length: 60 }, (_, line) => `Zoë ${line}`.padEnd(124, '.') + '1,234.56').join(
  '\n',
);

/** The printers connect to a server that shares only the database with `site`. */
async function office() {
  const site = await emptySite();
  await setSetting(site, 'printer.named', 'DESK=lu:prt1@127.0.0.1; FAR=lu:PRT2@127.0.0.2');
  const other = await openSite(site.directory);
  onTestFinished(() => other.close());
  const { port } = await serveTn3270(sampleHost(), { printers: new PrinterSessions(other) });
  const stored = async (id) => spoolFile(await site.read(SYSTEM), id);
  return {
    site,
    port,
    stored,
    becomes: (id, status, note) =>
      eventually(async () => expect(await stored(id)).toMatchObject({ status, note })),
    async print(pages, more = {}) {
      const file = { code: 'XX.PAY', title: 'Pay', roles: [], pages, ...more };
      const id = await site.change(SYSTEM, (change) => addToSpool(change, file));
      expect(await printSpoolFile(site, SYSTEM, id, 'desk')).toBe(
        `Spool file ${id} is queued for printer DESK`,
      );
      return id;
    },
  };
}

function pr3287(lu, port, command) {
  const child = spawn('pr3287', ['-ffthru', '-command', command, `${lu}@127.0.0.1:${port}`], {
    env: { ...process.env, LC_ALL: 'C.UTF-8' },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  let said = '';
  child.stderr.on('data', (text) => (said += text));
  return once(child, 'close').then(() => said);
}

test.skipIf(lacksClient('pr3287'))('pr3287 prints what has waited, in order and once', async () => {
  const { site, port, print, stored, becomes } = await office();
  const [first, held] = [await print([FULL_PAGE, 'The end']), await print(['Held'])];
  await printSpoolFile(site, SYSTEM, first, 'DESK');
  await site.change(SYSTEM, (change) => holdSpoolFile(change, held, true));
  // Enough records for a sequence number that telnet must escape.
  const [jammed, last] = [await print(['JAM']), await print(Array(260).fill('Last'))];
  await expect(print(['Checks'], { format: 'pdf', pdf: Buffer.from('%PDF') })).rejects.toThrow(
    'not plain text',
  );
  expect(await stored(first)).toMatchObject({ status: 'waiting', note: 'Waits for DESK' });

  const folder = scratchFolder();
  const command = `cd '${folder}' && cat > job && ! grep -q JAM job && cat job >> paper`;
  for (const lu of ['PRT2', 'NOSUCH']) expect(await pr3287(lu, port, command)).toContain('INV-NAME');
  const ended = pr3287('PRT1', port, command);
  await becomes(last, 'printed', 'DESK');
  expect(readFileSync(join(folder, 'paper'), 'utf8')).toBe(
    `${FULL_PAGE}\n\fThe end\n\f${'Last\n\f'.repeat(260)}`,
  );
  expect(await stored(first)).toMatchObject({ status: 'printed' });
  expect(await stored(held)).toMatchObject({ status: 'held' });
  expect(await stored(jammed)).toMatchObject({ status: 'failed', note: 'DESK: it needs attention' });
  expect(await pr3287('PRT1', port, command)).toContain('DEVICE-IN-USE');

  await setSetting(site, 'printer.named', 'DESK=lu:PRT1@127.0.0.2');
  await ended;
});

test('a file waits again when its printer goes away or runs out of paper', async () => {
  const { port, print, stored, becomes } = await office();
  const id = await print(['A']);
  async function connected() {
    const client = await rawClient(port);
    client.say("fffb28 fffa280207'IBM-3287-1'fff0");
    await client.hear("fffa280204'IBM-3287-1'01'PRT1'fff0");
    client.say('fffa280307 0302 fff0');
    await client.hear('fffa280304 0302 fff0');
    return client;
  }
  async function mark(client) {
    await client.hear('fffd06');
    client.say('fffc06');
  }

  const leaving = await connected();
  await mark(leaving);
  await leaving.hear('0100020001 2bc10284 2bc20242 ffef');
  leaving.socket.destroy();
  await becomes(id, 'waiting', 'Waits for DESK. DESK: the connection was lost');

  const client = await connected();
  await mark(client);
  await client.hear('0100020001');
  client.say('0200010001 01 ffef');
  await mark(client);
  await becomes(id, 'waiting', 'Waits for DESK. DESK: it needs attention');

  client.say('0600000000 ffef');
  await mark(client);
  await client.hear('0100020003');
  client.say('0200000003 00 ffef');
  await client.hear('0100020004 c1 15 0c ffef');
  client.say('0200000004 00 ffef');
  await client.hear('0800020005 ffef');
  expect((await stored(id)).status).toBe('printing');
  await mark(client);
  await becomes(id, 'printed', 'DESK');
});

test('nothing but a positive response with the right number counts as printed', async () => {
  const noise = fc
    .uint8Array({ max: 6, maxLength: 7 })
    .filter((record) => record[0] !== 2 || !bytes('000001').equals(record.subarray(2, 5)));
  await fc.assert(
    fc.asyncProperty(fc.array(noise, { maxLength: 30 }), async (records) => {
      const written = [];
      const station = new PrinterStation((record) => written.push(record[0]), CODE_PAGES['037']);
      const printing = station.print(['A'], 60);
      for (const record of records) await station.hear(record);
      station.end();
      expect(await printing).not.toBeNull();
      expect(written.filter((type) => type === 1)).toHaveLength(1);
    }),
    { numRuns: 300, seed: 3287 },
  );
});

test('an LU needs a name and an IP address, and belongs to one printer', () => {
  expect(printersIn('a=LU:p1@2001:DB8:0::7; B=lu:P2@::ffff:192.0.2.7')).toEqual([
    { name: 'A', lu: 'P1', address: '2001:db8::7' },
    { name: 'B', lu: 'P2', address: '192.0.2.7' },
  ]);
  for (const bad of ['lu:PRT1', 'lu:PRT1@desk.example', 'lu:@192.0.2.7', 'lu:NINELETTR@192.0.2.7'])
    expect(() => printersIn(`A=${bad}`)).toThrow('Enter A=lu:PRT1@192.0.2.7');
  expect(() => printersIn('A=lu:P@192.0.2.7; B=lu:p@192.0.2.8')).toThrow('Two printers have the LU name P');
});
