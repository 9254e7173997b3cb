import { describe, expect, onTestFinished, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { addToSpool, spoolFiles } from '#domain/spool/spool-files';
import { CharacterTerminal } from '#frontends/character/character-terminal';
import { hostFor } from '#screens/host';
import { lacksClient } from '#test/command';
import { eventually } from '#test/eventually';
import { macro, Operator } from '#test/operator';
import { emptySite } from '#test/site';
import { S3270 } from '#test/terminals/s3270-client';
import { serveTn3270 } from '#test/terminals/tn3270-server';
import { openXterm } from '#test/terminals/xterm';
import { storeUser } from '#test/users';

const lineOf = (number) => `LINE ${number} `.padEnd(123, '.') + ' 1,234.56';
const PAGE = Array.from({ length: 60 }, (_, index) => lineOf(index + 1));
const CALLER = { origin: 'local', userId: 'OLIVE' };

async function siteWith70Files() {
  const site = await emptySite();
  await storeUser(site, 'OLIVE', ['operator']);
  const file = { code: 'XX.PAY', title: 'Pay', roles: ['operator'], pages: [PAGE.join('\n')] };
  await site.change(SYSTEM, async (change) => {
    for (let count = 0; count < 70; count++) await addToSpool({ ...change, afterCommit() {} }, file);
  });
  return site;
}

const listed = (rows) => rows.filter((row) => row.includes('XX.PAY'));

describe.skipIf(lacksClient('s3270'))('s3270', () => {
  test('shows a list and the viewer at the size of its model, from PF16 until PF16', async () => {
    const site = await siteWith70Files();
    const host = hostFor(site);
    const { port } = await serveTn3270((terminal) => host(terminal, CALLER));
    const kinds = [
      [{ model: '3279-3' }, 32, 80],
      [{ model: '3278-4', extended: false, tn3270e: false }, 43, 80],
      [{ model: '3279-5' }, 27, 132],
      [{ words: ['-oversize', '160x62'] }, 62, 160],
    ];
    for (const [kind, rows, columns] of kinds) {
      const terminal = await S3270.connect(port, kind);
      const type = (keys) => terminal.play(`${macro(keys)}\nAscii()`);
      expect(listed(await type('SP<Enter>'))).toHaveLength(15);
      expect(terminal.status).toMatchObject({ rows: 24, columns: 80 });

      const list = await type('<PF16>');
      expect(terminal.status).toMatchObject({ rows, columns });
      expect(listed(list)).toHaveLength(rows - 9);
      expect(list.at(-3)).toContain('Enter-PF1');

      // The last line of the list, which lies below row 24 and on the largest screen past 12-bit addresses.
      const last = 70 - (rows - 9) + 1;
      expect((await type('<BackTab>H<Enter>')).at(-1).trim()).toBe(`Spool file ${last} is held`);
      expect((await type('<PF1>')).join('\n')).toContain('Help: Print Spool');

      const viewer = await type('<Enter><Home>V<Enter>line 2 <Enter>');
      const shown = viewer.filter((row) => row.includes('LINE')).map((row) => row.trim());
      expect(shown).toEqual(PAGE.slice(0, rows - 6).map((line) => line.slice(0, columns > 80 ? 132 : 79)));

      expect(listed(await type('<PF16><PF2>'))).toHaveLength(15);
      await type('<PF16><PF2>');
      expect(terminal.status).toMatchObject({ rows: 24, columns: 80 });
    }
    const held = (await spoolFiles(await site.read(SYSTEM))).filter((file) => file.held);
    expect(held.map((file) => file.id)).toEqual([53, 48, 37, 18]);
  });
});

test('a large window shows more at Shift+F4, and a macro never does', async () => {
  const site = await siteWith70Files();
  const script = await Operator.connect(site, CALLER);
  expect((await script.type('SP<Enter><PF16>')).message).toBe('PF16 is not active here');

  const screen = openXterm(40, 140);
  const tty = { term: 'xterm', colored: true, size: { rows: 40, columns: 140 }, write: screen.write };
  const terminal = new CharacterTerminal(hostFor(site), CALLER, tty);
  onTestFinished(() => terminal.close());
  const shows = (row, text) => eventually(() => expect(screen.rows()[row]).toContain(text));
  const type = (keys, row, text) => (terminal.receive(Buffer.from(keys)), shows(row, text));
  const resize = (rows, columns) => (screen.xterm.resize(columns, rows), terminal.resize({ rows, columns }));
  const [PF7, PF8, PF16] = ['\x1b[5~', '\x1b[6~', '\x1b[1;2S'];

  await type(`SP\r${PF8}`, 19, 'Lines 16-30. More: PF8, or PF16');
  await type(`H${PF16}`, 23, 'Your entries are not saved. Press PF16 again');
  await type(PF16, 34, 'Lines 16-45. More: PF8 ***');
  await type(PF7, 34, 'Lines 1-30.');
  await type('V\r', 34, lineOf(33));
  expect(screen.rows()[39]).toMatch(/OLIVE +36\/08/);

  resize(24, 80);
  await shows(0, 'Window too small: 24x80');
  await type(`${PF8}${PF16}`, 20, 'Lines 1-18/60');
  resize(40, 140);
  await type(PF16, 34, lineOf(33));
  await type(PF16, 20, 'Lines 1-18/60');
  expect(screen.rows().slice(25).join('').trim()).toBe('');
});
