// The function keys, and a keypad for those who have only a pointer.
import type { AttentionKey, PfKey } from '#terminal/conversation';
import type { Outline } from '#terminal/display';
import type { Keystroke, LocalKey } from '#terminal/keyboard';
import { element, keepFocus, onToggle, part, setText } from './elements.ts';

type Press = (keystroke: Keystroke) => void;

const twelveFrom = (first: number): PfKey[] =>
  Array.from({ length: 12 }, (_, index) => `PF${first + index}` as PfKey);

function keyButton(press: Press, keystroke: Keystroke, ...face: (Node | string)[]): HTMLButtonElement {
  // The second half of a double click would answer a window that the operator has not read.
  const repeats = !('attention' in keystroke) || ['PF7', 'PF8'].includes(keystroke.attention);
  const onclick = ({ detail }: MouseEvent): void => void ((repeats || detail < 2) && press(keystroke));
  return element('button', { onclick, onmousedown: keepFocus }, ...face);
}

/** Draws Enter and PF1 to PF12, and gives the function that labels them for a screen. */
export function drawFunctionKeys(press: Press): (labels: Outline['keys']) => void {
  const keys = twelveFrom(1).map((attention) => {
    const label = element('span', {});
    return {
      attention,
      label,
      button: keyButton(press, { attention }, element('span', {}, attention), label),
    };
  });
  const enter = keyButton(press, { attention: 'Enter' }, element('span', {}, 'Enter'), element('span', {}));
  part('keys').append(enter, ...keys.map(({ button }) => button));
  return (labels) => {
    for (const { attention, label, button } of keys) {
      setText(label, labels[attention] ?? '');
      button.classList.toggle('inactive', labels[attention] === undefined);
    }
  };
}

const PLAIN = ['1234567890-=', 'qwertyuiop[]', "asdfghjkl;'`", 'zxcvbnm,./\\'];
const SHIFTED = ['!@#$%^&*()_+', 'QWERTYUIOP{}', 'ASDFGHJKL:"~', 'ZXCVBNM<>?|'];
const EDITING: Readonly<Record<string, LocalKey>> = {
  Tab: 'Tab',
  Backtab: 'BackTab',
  Backspace: 'Erase',
  Delete: 'Delete',
  'Erase EOF': 'EraseEOF',
  Insert: 'ToggleInsert',
  Reset: 'Reset',
};

export function drawKeypad(press: Press, cancel: () => void): void {
  const rows = PLAIN.map(() => element('div', {}));
  const drawCharacters = (isShifted: boolean): void =>
    rows.forEach((row, index) => {
      const characters = [...((isShifted ? SHIFTED : PLAIN)[index] ?? '')];
      row.replaceChildren(...characters.map((character) => keyButton(press, { character }, character)));
    });
  drawCharacters(false);

  const shift = element('button', { ariaPressed: 'false' }, 'Shift');
  onToggle(shift, 'ariaPressed', drawCharacters);
  const editing = Object.entries(EDITING).map(([name, local]) => keyButton(press, { local }, name));
  const others: AttentionKey[] = [...twelveFrom(13), 'Clear'];
  part('keypad').append(
    ...rows,
    element('div', {}, shift, keyButton(press, { character: ' ' }, 'Space'), ...editing),
    element(
      'div',
      {},
      ...others.map((attention) => keyButton(press, { attention }, attention)),
      element('button', { onclick: cancel, onmousedown: keepFocus }, 'Ctrl+G'),
    ),
  );
  onToggle(part('show-keypad'), 'ariaExpanded', (isOpen) => (part('keypad').hidden = !isOpen));
}
