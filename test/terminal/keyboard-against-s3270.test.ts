import { execFile } from 'node:child_process';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { CODE_PAGES } from '#formats/ebcdic';
import { ScriptedTerminal } from '#frontends/script/scripted-terminal';
import { openGate } from '#frontends/server/gate';
import { openLog } from '#frontends/server/log';
import { listenTn3270 } from '#frontends/tn3270/server';
import { columnOf, rowOf } from '#terminal/display';
import { lacksClient } from '#test/command';
import { displayOf, input } from '#test/terminals/sample-host';

const FORM = [
  [0, 1, 'AB   ', input()],
  [1, 1, 'Name'],
  [1, 6, 'A B   ', input()],
  [1, 13, '  ', input({ skips: false })],
  [1, 16, '123', input()],
  [1, 20, 'Total', {}],
  [2, 3, ' ', input({ skips: false })],
  [2, 5, 'Due', {}],
  [2, 10, '    ', input({ hidden: true })],
  [2, 76, 'XY  ', input({ skips: false })],
  [22, 1, '   ', input()],
];

/** Shows the form again after each key, with the values that the host then holds on a row of their own. */
function echoingHost(terminal) {
  const inputs = displayOf(FORM).spans.filter((span) => span.input);
  terminal.show(displayOf(FORM));
  return {
    press({ key, cursor, fields }) {
      const { text } = displayOf(FORM);
      const values = inputs.map(({ at, width }) => (fields.get(at) ?? text.slice(at, at + width)).trimEnd());
      terminal.show(displayOf([...FORM, [10, 1, [key, cursor, ...values].join('|')]]));
    },
    end: async () => undefined,
  };
}

// Deliberate differences:
// - Characters are typed with Key. When String in s3270 4.1 skips to a field further left, it moves the cursor on
//   to the column where the string began, as for a paste. No keyboard does that, and scripts do not.
// - Clear is left out. A 3270 blanks itself and the model waits for the host, which redraws either way.
// prettier-ignore
const KEYS = [
  'Tab', 'Tab', 'BackTab', 'Home', 'Newline', 'Up', 'Down', 'Left', 'Right', 'Right', 'FieldEnd',
  'Erase', 'Delete', 'EraseEOF', 'DeleteField', 'Insert', 'ToggleInsert', 'Reset',
];
const key = fc.oneof(
  { weight: 12, arbitrary: fc.constantFrom(...KEYS) },
  { weight: 10, arbitrary: fc.constantFrom('x', 'y', '7', 'space', 'U+00E9').map((name) => `Key(${name})`) },
  fc.constantFrom(
    'MoveCursor(2,78)',
    'MoveCursor(1,13)',
    'MoveCursor(23,79)',
    'MoveCursor(1,5)',
    'MoveCursor(1,19)',
  ),
  fc.constantFrom('Enter', 'PF(7)', 'EraseInput'),
);

// Chance seldom fills a field in insert mode, so each key also meets that lock on purpose.
const OVERFLOWS = KEYS.flatMap((word) =>
  `Reset Enter Insert Key(1) Key(2) Key(3) Key(4) ${word} Key(5)`.split(' '),
);

function playOnS3270(port, keys) {
  const lines = keys.flatMap((word) => [word, 'Ascii', 'Query(Cursor)']);
  return new Promise((done) => {
    const child = execFile(
      's3270',
      ['-utf8', '-model', '2', '-set', 'blankFill'],
      { maxBuffer: 1 << 26 },
      (_error, stdout) => {
        const data = stdout.split('\n').flatMap((line) => /^data: (.{80}|\d+ \d+)$/.exec(line)?.[1] ?? []);
        done(keys.map((_, index) => data.slice(index * 25, (index + 1) * 25).join('\n')));
      },
    );
    onTestFinished(() => void child.kill());
    child.stdin.end([`Connect(127.0.0.1:${port})`, 'Wait(InputField)', ...lines, 'Quit', ''].join('\n'));
  });
}

test.skipIf(lacksClient('s3270'))('random keys give the same screen and cursor as on s3270', async () => {
  const log = openLog({ write: () => undefined });
  const place = { address: '127.0.0.1', port: 0 };
  const listener = await listenTn3270({
    ...place,
    host: echoingHost,
    gate: openGate(log),
    log,
    page: CODE_PAGES['037'],
  });
  onTestFinished(() => listener.close('Done'));

  const keys = [...fc.sample(key, 1500), ...OVERFLOWS];
  const real = await playOnS3270(listener.port, keys);
  const model = await ScriptedTerminal.connect(echoingHost);
  for (const [index, word] of keys.entries()) {
    const rows = await model.play(`${word} Ascii`);
    const seen = [...rows, `${rowOf(model.cursor)} ${columnOf(model.cursor)}`].join('\n');
    expect(seen, keys.slice(Math.max(0, index - 8), index + 1).join(' ')).toBe(real[index]);
  }
});
