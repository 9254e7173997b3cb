import { Keyboard } from '#terminal/keyboard';
import { TypeAhead, type Typing } from '#terminal/type-ahead';
import type { KeyMessage, ScreenMessage, ServerMessage } from '../protocol.ts';
import { type Draft, draftOf } from './draft.ts';
import { Line } from './line.ts';

const [FIRST_RETRY_MILLISECONDS, LAST_RETRY_MILLISECONDS] = [250, 4000];
const SESSION_LOST = 'Your session had ended. Sign on, and check whether your last entry was saved';

/** `resting` is a lost line that nobody needs yet: nobody is signed on, and nothing has been typed since. */
export type LineState = 'connecting' | 'connected' | 'lost' | 'resting' | 'ended';

/** The 3270 in the page: its keyboard, and its session with the server over one line after another. */
export class PageTerminal {
  readonly keyboard = new Keyboard();
  screen: ScreenMessage | undefined;
  state: LineState = 'connecting';
  farewell = '';
  readonly #typeAhead = new TypeAhead(this.keyboard);
  readonly #changed: () => void;
  readonly #draft: Draft | undefined;
  #line: Line;
  #unanswered: KeyMessage | undefined;
  #retryMilliseconds = FIRST_RETRY_MILLISECONDS;

  constructor(draft: Draft | undefined, changed: () => void) {
    this.#draft = draft;
    this.#changed = changed;
    this.#line = this.#connect();
  }

  /** Whether what is typed now lands on the screen that shows. */
  get isReady(): boolean {
    return this.keyboard.lock !== 'System' && this.#typeAhead.isEmpty && this.state !== 'ended';
  }

  /** What the next page of this tab needs to go on. */
  get draft(): Draft | undefined {
    if (this.state === 'ended') return undefined;
    return this.screen ? draftOf(this.screen, this.keyboard) : this.#draft;
  }

  type(typed: readonly Typing[]): void {
    if (this.state === 'ended') return;
    this.#typeAhead.add(typed);
    if (this.state === 'resting') [this.state, this.#line] = ['connecting', this.#connect()];
    this.#pressKeys();
    this.#changed();
  }

  /** Gives up the key that the host is working on, and what was typed ahead for its answer. */
  cancel(): void {
    if (!this.#unanswered || this.state !== 'connected') return;
    this.#typeAhead.clear();
    this.#line.send({ type: 'cancel' });
  }

  #connect(): Line {
    return new Line({
      opened: () => this.#line.send({ type: 'hello', session: (this.screen ?? this.#draft)?.session }),
      heard: (message) => this.#hear(message),
      lost: () => this.#lose(),
    });
  }

  #pressKeys(): void {
    // Before sign-on the server may have let the session go, so the keys wait for the screen that it sends.
    if (!this.screen || (this.state !== 'connected' && this.screen.userId === undefined)) return;
    const attention = this.#typeAhead.press();
    if (!attention) return;
    this.#unanswered = { ...attention, type: 'key', turn: this.screen.turn, fields: [...attention.fields] };
    if (this.state === 'connected') this.#line.send(this.#unanswered);
  }

  #hear(message: ServerMessage): void {
    if (message.type === 'beat') return;
    if (message.type === 'screen') this.#takeScreen(message);
    else if (message.type === 'notice') this.keyboard.notify(message.text);
    else {
      this.#line.close();
      [this.state, this.farewell, this.screen] = ['ended', message.text, undefined];
    }
    this.#changed();
  }

  #takeScreen(screen: ScreenMessage): void {
    const before = this.screen ?? this.#draft;
    const isSameSession = screen.session === before?.session;
    const isSameScreen = isSameSession && screen.turn === before.turn;
    [this.state, this.#retryMilliseconds] = ['connected', FIRST_RETRY_MILLISECONDS];
    if (isSameScreen && this.screen) {
      if (this.#unanswered) this.#line.send(this.#unanswered);
    } else {
      [this.screen, this.#unanswered] = [screen, undefined];
      this.keyboard.show(screen.display);
      if (isSameScreen) for (const keystroke of this.#draft?.keystrokes ?? []) this.keyboard.press(keystroke);
      if (!isSameSession && before?.userId !== undefined) {
        this.#typeAhead.clear();
        this.keyboard.notify(SESSION_LOST);
      }
    }
    this.#pressKeys();
  }

  /** The server hangs up on a sign-on screen that nobody uses. Calling straight back would defeat that limit. */
  #lose(): void {
    const isUnused = this.screen && this.screen.userId === undefined && !this.#unanswered && this.isReady;
    this.state = isUnused ? 'resting' : 'lost';
    if (!isUnused) setTimeout(() => (this.#line = this.#connect()), this.#retryMilliseconds);
    this.#retryMilliseconds = Math.min(2 * this.#retryMilliseconds, LAST_RETRY_MILLISECONDS);
    this.#changed();
  }
}
