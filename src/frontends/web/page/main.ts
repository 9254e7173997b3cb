// Wires the page's events to the terminal, and the terminal to the page.
import type { Pointable } from '#terminal/display';
import type { Keystroke } from '#terminal/keyboard';
import type { Typing } from '#terminal/type-ahead';
import { retyping, storeDraft, takeDraft } from './draft.ts';
import { onToggle, part, setText } from './elements.ts';
import { FilesPanel } from './files.ts';
import { drawFunctionKeys, drawKeypad } from './key-buttons.ts';
import { keystrokeOf } from './key-map.ts';
import { ScreenView } from './screen-view.ts';
import { PageTerminal } from './terminal.ts';

const LINE_LOST = 'The connection is lost. Trying again';
const OPERATOR_ERRORS = {
  Protected: 'X Protected. Press Esc or Tab, or click a field',
  Overflow: 'X Overflow. Press Esc or Tab, or click a field',
};

const screen = part('screen');
const terminal = new PageTerminal(takeDraft(), paint);
const { keyboard } = terminal;
const files = new FilesPanel();
const view = new ScreenView(keyboard, {
  choose,
  isSignedOn: () => terminal.screen?.userId !== undefined,
  pdfAddress: (id) => files.pdfAddress(id),
});
const labelKeys = drawFunctionKeys(type);

function paintStatus(): void {
  const { lock, inserting, position } = keyboard;
  const error = lock && lock !== 'System' ? OPERATOR_ERRORS[lock] : '';
  setText(part('lock'), lock === 'System' ? 'X System' : '');
  setText(part('trouble'), error || (terminal.state === 'lost' ? LINE_LOST : ''));
  setText(part('insert'), inserting ? 'Insert' : '');
  setText(part('user'), terminal.screen?.userId ?? '');
  setText(
    part('position'),
    [position.row, position.column].map((index) => String(index + 1).padStart(2, '0')).join('/'),
  );
  screen.ariaBusy = String(lock === 'System');
}

function paint(): void {
  files.follow(terminal.screen);
  const outline = terminal.screen?.display.outline;
  setText(part('title'), outline?.title ?? 'Greenbar');
  document.title = outline ? `${outline.title} - Greenbar` : 'Greenbar';
  if (terminal.state === 'ended') {
    view.clear(terminal.farewell);
    for (const id of ['screen', 'keys', 'status', 'keypad', 'show-keypad', 'enlarge', 'way-out'])
      part(id).hidden = true;
    part('again').hidden = false;
    return part('again').focus();
  }
  view.paint();
  labelKeys(outline?.keys ?? {});
  paintStatus();
}

/** Whatever the browser has put into an input meanwhile was typed first. */
function type(...typed: Typing[]): void {
  terminal.type([...view.takeChanges(terminal.isReady && !keyboard.lock), ...typed]);
}

/** A place on this screen means nothing on the next, so pointing is never typed ahead. */
function point(...keystrokes: Keystroke[]): void {
  if (!terminal.isReady) return;
  type();
  type(...(keyboard.lock ? [{ local: 'Reset' } as const] : []), ...keystrokes);
}

/** Does what the operator would: types the line's code in place of any command, and presses ENTER on the line. */
function choose({ at, code = '' }: Pointable): void {
  const [codeInput, ...others] = keyboard.display.outline?.commandInputs ?? [];
  const command = codeInput === undefined ? [] : retyping(codeInput, code);
  point(
    ...command,
    ...others.flatMap((other) => retyping(other, '')),
    { moveTo: at },
    { attention: 'Enter' },
  );
}

function onKeyDown(event: KeyboardEvent): void {
  const isInTerminal = view.hasFocus || document.activeElement === document.body;
  if (event.ctrlKey && !event.altKey && event.key === 'm') {
    event.preventDefault();
    return isInTerminal ? part('keys').querySelector('button')?.focus() : view.focus();
  }
  if (event.ctrlKey && !event.altKey && event.key === 'g') {
    event.preventDefault();
    return terminal.cancel();
  }
  const keystroke = keystrokeOf(event);
  // Among the buttons Enter and Tab are the browser's, but F5 must not reload the page under a typist.
  if (!keystroke || terminal.state === 'ended' || !(isInTerminal || /^F\d/.test(event.key))) return;
  event.preventDefault();
  type(keystroke);
  view.focus();
  view.revealCursor();
}

function onPaste(event: ClipboardEvent): void {
  if (!view.hasFocus) return;
  event.preventDefault();
  type({ paste: event.clipboardData?.getData('text/plain') ?? '' });
}

function onScreenClick(event: MouseEvent): void {
  const isOnControl = event.target instanceof Element && event.target.closest('a, button');
  const address = view.addressAt(event);
  const input = event.target instanceof HTMLInputElement ? event.target : undefined;
  // Text that has just been selected is about to be copied.
  const isSelecting = input ? input.selectionStart !== input.selectionEnd : getSelection()?.type === 'Range';
  if (!isOnControl && !isSelecting && address !== undefined) point({ moveTo: address });
}

/** A screen reader, or a phone's Next key, moves the focus without a click. The cursor follows. */
function onScreenFocus({ target }: FocusEvent): void {
  const at = view.otherInputAt(target);
  if (at !== undefined) point({ moveTo: at });
}

drawKeypad(type, () => terminal.cancel());
document.fonts.add(new FontFace('Greenbar Mono', 'url(/font.ttf)'));
document.addEventListener('keydown', onKeyDown);
document.addEventListener('paste', onPaste);
screen.addEventListener('click', onScreenClick);
screen.addEventListener('focusin', onScreenFocus);
screen.addEventListener('compositionstart', () => (view.isComposing = true));
screen.addEventListener('compositionend', () => type());
screen.addEventListener('input', () => view.isComposing || type());
part('again').addEventListener('click', () => location.reload());
onToggle(part('enlarge'), 'ariaPressed', (isOn) => {
  screen.parentElement?.classList.toggle('enlarged', isOn);
  view.revealCursor();
});
// A phone may discard a hidden tab without another word, so the draft is written whenever the page is hidden.
document.addEventListener('visibilitychange', () => storeDraft(document.hidden ? terminal.draft : undefined));
addEventListener('pagehide', () => storeDraft(terminal.draft));
screen.focus();
