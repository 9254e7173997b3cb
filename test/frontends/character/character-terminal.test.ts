import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { CharacterTerminal } from '#frontends/character/character-terminal';
import { keyTableFor } from '#frontends/character/key-decoder';
import { paint } from '#frontends/character/terminal-window';
import { eventually } from '#test/eventually';
import { displayOf, sampleHost } from '#test/terminals/sample-host';
import { openXterm } from '#test/terminals/xterm';

const pasted = (text) => `\x1b[200~${text}\x1b[201~`;

async function open({ rows = 25, colored = true } = {}) {
  const screen = openXterm(rows);
  await screen.write('$ greenbar\r\n');
  const host = sampleHost();
  let output = '';
  const line = { term: 'xterm', colored, size: { rows, columns: 80 }, write: (text) => (output += text) };
  const terminal = new CharacterTerminal(host, { origin: 'local', userId: 'CLERK' }, line);
  onTestFinished(() => terminal.close());

  /** Returns what the keys made the terminal write. */
  async function type(keys = '') {
    if (keys) terminal.receive(Buffer.from(keys));
    for (let turn = 0; turn < 20; turn++) await nextTurn();
    const written = output;
    output = '';
    await screen.write(written);
    return written;
  }
  function resize(rows, columns) {
    screen.xterm.resize(columns, rows);
    terminal.resize({ rows, columns });
    return type();
  }
  await type();
  return { ...screen, host, terminal, type, resize, row: (index) => screen.rows()[index].trimEnd() };
}

test('a screen is green on black, with bright underlined inputs and a red error', async () => {
  const { cell, row, cursor } = await open();
  expect([row(0), row(3), cursor()]).toEqual([' SAMPLE FORM', ' Code     AB', [2, 10]]);
  expect([cell(0, 1).getFgColor(), cell(0, 1).getBgColor(), cell(23, 1).getFgColor()]).toEqual([2, 0, 1]);
  expect([9, 10, 17, 18].map((column) => Boolean(cell(2, column).isUnderline()))).toEqual([
    false,
    true,
    true,
    false,
  ]);
  expect(cell(3, 10).isBold()).toBeTruthy();
});

test('without colour, inputs are still underlined and errors bright', async () => {
  const { cell } = await open({ colored: false });
  expect([cell(0, 1), cell(23, 1)].every((each) => each.isFgDefault() && each.isBgDefault())).toBe(true);
  expect(cell(2, 10).isUnderline() && cell(23, 1).isBold()).toBeTruthy();
});

test('after the first screen only changed cells are sent, and never a hidden one', async () => {
  const { type, row } = await open({ rows: 24 });
  expect((await type('é')).length).toBeLessThan(50);
  expect(row(2)).toBe(' Name     é');
  expect(await type('\t\tzzz')).not.toContain('z');
  expect(await type('\x12')).toBe('');
});

test('keys typed while the host works are replayed in order', async () => {
  const { type, host, row } = await open();
  await type('one\rtwo\x1b[15~\tx');
  expect(host.heard).toEqual(['Enter|one', 'PF5|two']);
  expect(row(3)).toBe(' Code     xB');
});

test('a flood of keys is dropped whole, with a message', async () => {
  const { type, host, row } = await open();
  await type('a\r'.repeat(5000));
  expect([host.heard, row(23)]).toEqual([[], expect.stringContaining('Too many keys')]);
});

test('the status line shows the lock, insert mode, the user and the cursor', async () => {
  const { type, row } = await open();
  await type('\x1b[2~\x1b[Ax');
  expect(row(24)).toMatch(/^ X Protected .* Insert +CLERK +02\/11$/);
  await type('\x1b');
  await eventually(async () => {
    await type();
    expect(row(24)).toMatch(/^ +CLERK +02\/11$/);
  });
});

test('with 24 rows a lock borrows the message row', async () => {
  const { type, row } = await open({ rows: 24 });
  await type('\r\x1b[Ax');
  expect(row(23)).toContain('X Protected');
  await type('\t');
  expect(row(23)).toBe(' Enter');
});

test.each([
  ['Ann\tX\t12\r\n', 'Enter|Ann|XB|12'],
  ['12345678\tX', 'Enter|12345678|XB'],
  ['12345678\r\nX', 'Enter|12345678|XB'],
  ['Ann\nwxyz\n12', 'Enter|Ann|wxyz|12'],
  ['\t\t12', 'Enter|12'],
  ['Zoe\u0308\x1bOP', 'Enter|Zoë OP'],
])('a paste of %j fills fields and never sends', async (text, sent) => {
  const { type, host } = await open();
  await type(pasted(text));
  expect(host.heard).toEqual([]);
  await type('\r');
  expect(host.heard).toEqual([sent]);
});

test('a paste stops at a value that runs off its field, and one too long is refused', async () => {
  const { type, row } = await open();
  await type(pasted('x'.repeat(5000)));
  expect([row(2), row(23)]).toEqual([' Name', expect.stringContaining('Nothing was pasted')]);
  await type(pasted('\ttoolong\t12'));
  expect(row(24)).toContain('X Protected');
});

test('a window that is too small says so, takes no keys and recovers', async () => {
  const { type, resize, row, host } = await open();
  await type('Ann');
  await resize(20, 60);
  await type('\r');
  expect([row(0), host.heard]).toEqual(['Window too small: 20x60.', []]);
  await resize(30, 100);
  expect([row(0), row(2)]).toEqual([' SAMPLE FORM', ' Name     Ann']);
});

test('a notice leaves the cursor and what is being typed', async () => {
  const { type, row, host, cursor } = await open();
  await type('Ann');
  host.terminal.notify('Job 7 has ended');
  await type();
  expect([row(2), row(23), cursor()]).toEqual([' Name     Ann', ' Job 7 has ended', [2, 13]]);
});

test('controls, tags and wide characters are only ever text', async () => {
  const { type, row, host } = await open();
  host.terminal.show(displayOf([[0, 1, '\x1b[2J{red-fg}\u009b漢 £°é']]));
  await type();
  expect(row(0)).toBe(' ?[2J{red-fg}?? £°é');
});

test('Ctrl+C leaves the terminal as it was found, and the process without handlers', async () => {
  const { type, row, host, xterm, cursor } = await open();
  expect(xterm.modes.bracketedPasteMode).toBe(true);
  await type('\x03');
  expect([row(0), cursor(), xterm.modes.bracketedPasteMode, host.ended]).toEqual([
    '$ greenbar',
    [1, 0],
    false,
    1,
  ]);
  const handlers = ['SIGTERM', 'SIGINT', 'uncaughtException'].flatMap((event) => process.listeners(event));
  expect(handlers.join()).not.toMatch(/Screen|process\.listeners\(signal\)/);
});

test('after any keys, the changed cells add up to what a fresh painting shows', async () => {
  const keys = [...keyTableFor('xterm')].filter(([, key]) => !key.command && key.attention !== 'PF3');
  const burst = fc.array(
    fc.oneof(fc.constantFrom(...keys.map(([bytes]) => bytes)), fc.constantFrom('a', 'é', ' ')),
    {
      maxLength: 4,
    },
  );
  const { type, rows, cursor } = await open();
  for (const bursts of fc.sample(fc.array(burst), 15)) {
    for (const typed of bursts) await type(typed.join(''));
    const built = [rows(), cursor()];
    await type('\f');
    expect([rows(), cursor()]).toEqual(built);
  }
});

test('a cell whose look alone changes is painted again', async () => {
  const [plain, bright] = [displayOf([[1, 1, 'Total']]), displayOf([[1, 1, 'Total', {}]])];
  const screen = openXterm();
  await screen.write(paint(undefined, plain, true));
  expect(screen.cell(1, 1).isBold()).toBeFalsy();
  await screen.write(paint(plain, bright, true));
  expect(screen.cell(1, 1).isBold()).toBeTruthy();
});
