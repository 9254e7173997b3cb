import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ScriptedTerminal } from '#frontends/script/scripted-terminal';
import { lacksClient } from '#test/command';
import { S3270 } from '#test/terminals/s3270-client';
import { serveTn3270 } from '#test/terminals/tn3270-server';
import { randomDisplay } from './random-display.ts';

/** Stores what each key brings and shows it back, so that what the terminal sent is compared too. */
function storingHost(screens) {
  return (terminal) => {
    let [display] = screens;
    let number = 0;
    setImmediate(() => terminal.show(display));
    return {
      userId: 'TESTER',
      press({ key, cursor, fields }) {
        let { text } = display;
        for (const { at, width } of display.spans.filter((span) => fields.has(span.at))) {
          text = text.slice(0, at) + fields.get(at).padEnd(width) + text.slice(at + width);
        }
        display = key === 'PF24' ? screens[++number % screens.length] : { ...display, text, cursor };
        setImmediate(() => terminal.show(display));
      },
      end: async () => undefined,
    };
  };
}

// Deliberate differences:
// - Characters are typed with Key, since String in s3270 4.1 moves the cursor as for a paste after a skip to the left.
// - Clear is left out: s3270 blanks itself, where a script waits for the host to redraw.
const LOCAL =
  'Tab BackTab Home Newline Up Down Left Right FieldEnd Erase Delete EraseEOF DeleteField Insert ToggleInsert Reset';
const action = fc.oneof(
  { weight: 8, arbitrary: fc.constantFrom('x', 'y', '7', 'space', 'U+00E9').map((name) => `Key(${name})`) },
  {
    weight: 12,
    arbitrary: fc.constantFrom('Tab', 'Tab', 'Right', ...LOCAL.split(' ')).map((word) => `${word}()`),
  },
  { weight: 2, arbitrary: fc.constantFrom('Enter()', 'Enter()', 'PF(5)', 'EraseInput()') },
  { weight: 1, arbitrary: fc.tuple(fc.nat(23), fc.nat(79)).map((place) => `MoveCursor(${place})`) },
);

const SCREENS = 25;

test.skipIf(lacksClient('s3270'))(
  'on random screens, s3270 and a script show and send the same',
  async () => {
    const screens = fc.sample(randomDisplay, SCREENS);
    const scripts = fc.sample(fc.array(action, { minLength: 60, maxLength: 60 }), SCREENS);
    const host = storingHost(screens);
    const real = await S3270.connect((await serveTn3270(host)).port);
    const model = await ScriptedTerminal.connect(host);

    for (const script of scripts) {
      const played = [];
      for (const line of [...script, 'Reset()', 'PF(24)']) {
        played.push(line);
        await model.play(line);
        await real.attempt(line);
        const seen = { rows: await real.rows(), cursor: real.cursor };
        expect({ rows: model.rows(), cursor: model.cursor }, played.join(' ')).toEqual(seen);
      }
    }
  },
);
