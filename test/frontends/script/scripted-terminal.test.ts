import { describe, expect, test } from 'vitest';
import { ScriptedTerminal } from '#frontends/script/scripted-terminal';
import { addressOf } from '#terminal/display';
import { sampleHost } from '#test/terminals/sample-host';

async function played(script) {
  const host = sampleHost();
  const terminal = await ScriptedTerminal.connect(host);
  return { terminal, printed: await terminal.play(script), heard: host.heard };
}

describe('the keyboard', () => {
  test.each([
    ['only touched fields are sent', 'String("Ann") Enter', 'Enter|Ann'],
    ['typing overwrites', 'Tab String("x") Enter', 'Enter|xB'],
    ['a full field skips to the next', 'String("12345678x") Enter', 'Enter|12345678|xB'],
    ['a field may wait for Tab instead', 'Tab String("wxyz\\t1") Enter', 'Enter|wxyz|1'],
    ['empty cells before a character are blanks', 'Right Right String("x") Enter', 'Enter|  x'],
    ['Insert makes room', 'Tab Insert String("12") Enter', 'Enter|12AB'],
    ['Insert pushes no text out', 'Tab Insert String("123") Reset Enter', 'Enter|12AB'],
    ['Insert uses up trailing blanks', 'Tab String("AB  ") BackTab Insert String("1") Enter', 'Enter|1AB '],
    ['Delete closes the gap', 'Tab Delete Enter', 'Enter|B'],
    ['Erase closes the gap', 'String("abc") Left Erase Enter', 'Enter|ac'],
    ['Erase stops at the start of a field', 'Tab Erase Enter', 'Enter'],
    ['EraseEOF sends an empty field', 'Tab EraseEOF Enter', 'Enter|'],
    ['DeleteField returns to the start', 'Tab Right DeleteField String("z") Enter', 'Enter|z'],
    ['EraseInput sends what it emptied', 'String("Ann") EraseInput Enter', 'Enter||'],
    ['FieldEnd goes past the text', 'Tab FieldEnd String("C") Enter', 'Enter|ABC'],
    ['Clear sends no fields', 'String("Ann") Clear', 'Clear'],
    ['PA keys send no fields', 'String("Ann") PA(2)', 'PA2'],
    ['a lock drops Enter until Tab', 'Up String("x") Enter Tab PF(5)', 'PF5'],
  ])('%s', async (_rule, script, sent) => {
    expect((await played(script)).heard).toEqual([sent]);
  });

  test.each([
    ['Tab Tab Tab', 2, 10],
    ['BackTab', 4, 10],
    ['Tab Right BackTab', 3, 10],
    ['MoveCursor(20,0) Home', 2, 10],
    ['MoveCursor(0,0) Left', 23, 79],
    ['MoveCursor(23,79) Right', 0, 0],
    ['MoveCursor(0,5) Up', 23, 5],
    ['MoveCursor(23,5) Down', 0, 5],
    ['Newline', 3, 10],
    ['Tab String("wxyz")', 3, 15],
  ])('%s leaves the cursor at %i,%i', async (script, row, column) => {
    expect((await played(script)).terminal.cursor).toBe(addressOf(row, column));
  });

  test('a hidden field shows nothing', async () => {
    const { terminal } = await played('BackTab String("123")');
    expect(terminal.rows()[4]).toBe(' PIN'.padEnd(80));
  });
});

describe('a script', () => {
  test('takes words in any case, with or without parentheses, among comments', async () => {
    const { heard } = await played(
      '# a note\r\nConnect(127.0.0.1:3270)\nWait(5,InputField)\nstring "a,b)#"\npf 4 # totals\nENTER() Quit Enter',
    );
    expect(heard).toEqual(['PF4|a,b)#', 'Enter']);
  });

  test('reads the escapes of String', async () => {
    const { heard } = await played(String.raw`String("\"\\\u00e9\tx\n1\pf12")`);
    expect(heard).toEqual(['Enter|"\\é|xB', 'PF12|1']);
  });

  test('prints the screen or a part of it', async () => {
    const { printed } = await played('Ascii(0,1,6) Ascii(2,1,2,4) Tab Ascii(2) Ascii');
    expect(printed.slice(0, 5)).toEqual(['SAMPLE', 'Name', 'Code', 'AB', ' SAMPLE FORM'.padEnd(80)]);
    expect(printed).toHaveLength(28);
  });

  test.each([
    ['Entr', 'Line 2, Entr: No such word'],
    ['PF(25)', 'Line 2, PF: The PF keys are 1 to 24'],
    ['PF(x)', 'Line 2, PF: Write it like PF(3)'],
    ['MoveCursor(24,0)', 'Line 2, MoveCursor: Rows count from 0 to 23'],
    ['String("secret)', 'Line 2: A closing quote is missing'],
    ['String("a"', 'Line 2, String: A closing parenthesis is missing'],
    ['String("\\q")', 'Line 2, String: \\q is no escape'],
    ['String("漢")', 'Line 2, String: U+6F22 cannot be typed'],
    ['Tab(2)', 'Line 2, Tab: It takes no values'],
  ])('with the line %s is refused before anything is played', async (line, message) => {
    const host = sampleHost();
    const terminal = await ScriptedTerminal.connect(host);
    await expect(terminal.play(`Enter\n${line}`)).rejects.toThrow(message);
    expect(host.heard).toEqual([]);
  });

  test('names the lines whose keys were lost', async () => {
    const { terminal } = await played('Up\nString("x")\nReset PF(3)\nEnter');
    expect(terminal.farewell).toBe('Goodbye');
    expect(terminal.complaints).toEqual([
      'Line 2: The keyboard is locked: a key was typed outside the input fields',
      'Line 4: The terminal is no longer connected',
    ]);
  });
});
