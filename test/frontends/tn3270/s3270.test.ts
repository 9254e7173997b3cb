import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { describe, expect, test } from 'vitest';
import { addressOf } from '#terminal/display';
import { lacksClient } from '#test/command';
import { eventually } from '#test/eventually';
import { S3270 } from '#test/terminals/s3270-client';
import { displayOf, input, sampleHost } from '#test/terminals/sample-host';
import { certificateFiles, serveTn3270 } from '#test/terminals/tn3270-server';

async function connected(client = {}, server = {}) {
  const host = sampleHost();
  const served = await serveTn3270(host, server);
  return { host, served, terminal: await S3270.connect(served.port, client) };
}

async function showing(display, client, server) {
  const { host, terminal } = await connected(client, server);
  host.terminal.show(display);
  await eventually(async () => expect((await terminal.rows())[0]).not.toContain('SAMPLE'));
  return { host, terminal };
}

const attributes = async (terminal, row) =>
  (await terminal.play('ReadBuffer(Ascii)'))[row].match(/SF\(.*?\)/g);

describe.skipIf(lacksClient('s3270'))('s3270', () => {
  const kinds = [2, 3, 4, 5].flatMap((model) =>
    [true, false].map((tn3270e) => ({ model: `3279-${model}`, tn3270e })),
  );

  test.each(kinds)('model $model, TN3270E $tn3270e, works a 24x80 form', async (kind) => {
    const { terminal, served } = await connected(kind);
    expect(terminal.status).toMatchObject({ rows: 24, columns: 80, cursor: addressOf(2, 10) });
    await terminal.play('String("Zoë")\nTab()\nString("xy")\nTab()\nString("1234")');
    expect((await terminal.rows()).slice(2, 5).map((row) => row.trim())).toEqual([
      'Name     Zoë',
      'Code     xy',
      'PIN',
    ]);
    await terminal.play('Enter()');
    expect(await terminal.message()).toBe('Enter|Zoë|xy|1234');
    expect(served.logged.find((line) => line.terminalType).tn3270e).toBe(kind.tn3270e);
  });

  test.each([
    { words: ['-oversize', '100x40'] },
    { words: ['-oversize', '100x40'], tn3270e: false },
    { lu: 'PAYROLL1' },
    { lu: 'PAYROLL1', tn3270e: false },
  ])('takes %j', async (kind) => {
    const { terminal } = await connected(kind);
    await terminal.play('PF(8)');
    expect(await terminal.message()).toBe('PF8');
    expect(terminal.status).toMatchObject({ rows: 24, columns: 80 });
  });

  test.skipIf(lacksClient('openssl')).each([true, false])('works over TLS, TN3270E %s', async (tn3270e) => {
    const { certFile, keyFile } = certificateFiles();
    const tls = createSecureContext({ cert: readFileSync(certFile), key: readFileSync(keyFile) });
    const { terminal, host } = await connected({ caFile: certFile, tn3270e }, { tls });
    await terminal.play('String("Ann")\nEnter()');
    expect(await terminal.message()).toBe('Enter|Ann');
    expect((await terminal.play('Query(Tls)'))[0]).toBe('secure host-verified');
    terminal.close();
    await eventually(() => expect(host.ended).toBe(1));
  });

  test('names every attention key', async () => {
    const { terminal, host } = await connected();
    const pfKeys = Array.from({ length: 24 }, (_, index) => index + 1).filter((number) => number !== 3);
    await terminal.play(
      [...pfKeys.map((number) => `PF(${number})`), 'String("x")', 'PA(1)', 'PA(2)', 'PA(3)', 'Clear()'].join(
        '\n',
      ),
    );
    expect(host.heard).toEqual([...pfKeys.map((number) => `PF${number}`), 'PA1', 'PA2', 'PA3', 'Clear']);
    expect((await terminal.rows())[0]).toContain('SAMPLE FORM');
  });

  test.each(['Tab()\nEraseEOF()', 'EraseInput()'])('reports the field emptied by %j', async (keys) => {
    const { terminal, host } = await connected();
    await terminal.play(`${keys}\nEnter()`);
    expect(host.heard).toEqual(['Enter|']);
  });

  test('sends colour and underline only where the terminal has them', async () => {
    const inputAttribute = async (kind) => (await attributes((await connected(kind)).terminal, 2))[0];
    expect(await inputAttribute({ model: '3279-2' })).toBe('SF(c0=c8,42=f4,41=f4)');
    expect(await inputAttribute({ model: '3278-2' })).toBe('SF(c0=c8,41=f4)');
    expect(await inputAttribute({ extended: false, tn3270e: false })).toBe('SF(c0=c9)');
    expect(await attributes((await connected()).terminal, 23)).toContain('SF(c0=e8,42=f2)');
  });

  test('marks inputs with underscores where there is no underline, and does not store them', async () => {
    const { terminal, host } = await connected({ extended: false, tn3270e: false });
    expect((await terminal.rows()).slice(2, 4).map((row) => row.trim())).toEqual([
      'Name     ________',
      'Code     AB__',
    ]);
    await terminal.play('String("a_b")\nTab()\nTab()\nString("12_")\nEnter()');
    expect(host.heard).toEqual(['Enter|a_b|12_']);
  });

  test('a notice leaves the cursor and what is being typed', async () => {
    const { terminal, host } = await connected();
    await terminal.play('String("Ann")');
    host.terminal.notify('Report 7 is ready');
    await eventually(async () => expect(await terminal.message()).toBe('Report 7 is ready'));
    await terminal.play('String("a")\nEnter()');
    expect(host.heard).toEqual(['Enter|Anna']);
  });

  test('a name holding order bytes, ESC or tags shows as text', async () => {
    const { terminal } = await showing(
      displayOf([
        [0, 1, 'A\x11@@\x1d-\x13\x1b\x9f\x0c{red-fg}Z'],
        [1, 1, ' ', input()],
      ]),
    );
    expect((await terminal.rows())[0].trim()).toBe('A?@@?-????{red-fg}Z');
  });

  test('a letter outside the code page loses its accent, and its untouched field is not reported', async () => {
    const { terminal, host } = await showing(
      displayOf([
        [0, 1, 'Dvořák Ł', input()],
        [1, 1, '  ', input()],
      ]),
    );
    expect((await terminal.rows())[0].trim()).toBe('Dvorák L');
    await terminal.play('Tab()\nString("Y")\nEnter()');
    expect(host.heard).toEqual(['Enter|Y']);
  });

  test.each([
    ['037', 'bracket', '[a]^¬é'],
    ['037', 'cp037', '[a]^¬é'],
    ['1047', 'cp1047', '[a]^¬éÝ'],
    ['1140', 'cp1140', '[a]^¬é€'],
  ])('page %s carries what a %s terminal types, both ways', async (page, clientPage, text) => {
    const { terminal, host } = await connected({ words: ['-codepage', clientPage] }, { page });
    await terminal.play(`String("${text}")\nEnter()`);
    expect(host.heard).toEqual([`Enter|${text}`]);
    expect(await terminal.message()).toBe(`Enter|${text}`);
  });

  test('says the farewell and lets go', async () => {
    const { terminal, host } = await connected();
    await terminal.attempt('PF(3)');
    await terminal.play('Wait(10,Disconnect)');
    expect((await terminal.rows()).join('').trim()).toBe('Goodbye');
    await eventually(() => expect(host.ended).toBe(1));
  });
});
