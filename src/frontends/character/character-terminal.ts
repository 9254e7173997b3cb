import { type Caller, type Conversation, type Host, SIZE_KEY } from '#terminal/conversation';
import { type Size, sizeOf, STANDARD_SIZE } from '#terminal/display';
import { Keyboard } from '#terminal/keyboard';
import { TypeAhead } from '#terminal/type-ahead';
import { type Input, KeyDecoder, keyTableFor } from './key-decoder.ts';
import { TerminalWindow } from './terminal-window.ts';

/** The line to a character terminal: the process's own, or an SSH channel. */
export interface Tty {
  /** The terminal's `TERM`. It only settles which function key an ambiguous sequence is. */
  readonly term: string;
  readonly colored: boolean;
  readonly size: Size;
  write(text: string): void;
}

/** Makes a 3270 of a character terminal: bytes in, bytes out. */
export class CharacterTerminal {
  /** Resolves when the conversation has ended, for whatever cause, and the terminal has been restored. */
  readonly closed: Promise<void>;
  readonly #keyboard = new Keyboard();
  readonly #decoder: KeyDecoder;
  readonly #window: TerminalWindow;
  readonly #conversation: Conversation;
  readonly #typeAhead = new TypeAhead(this.#keyboard);
  #state: 'open' | 'input ended' | 'closing' = 'open';
  #beginClosing: (farewell: string | undefined) => void = () => undefined;
  #silence: NodeJS.Timeout | undefined;
  #turnDue = false;

  constructor(host: Host, caller: Caller, tty: Tty) {
    this.closed = new Promise<string | undefined>((resolve) => (this.#beginClosing = resolve)).then(
      (farewell) => this.#conversation.end().finally(() => this.#window.close(farewell)),
    );
    this.#decoder = new KeyDecoder(keyTableFor(tty.term));
    this.#conversation = host(
      {
        kind: 'character',
        largeSize: () => this.#window.largeSize,
        show: (display) => {
          this.#keyboard.show(display);
          this.#takeTurnSoon();
        },
        notify: (message) => this.#notify(message),
        hangUp: (farewell) => void this.close(farewell),
      },
      caller,
    );
    this.#window = new TerminalWindow(tty.write, tty.colored);
    this.#window.resize(tty.size);
  }

  get userId(): string | undefined {
    return this.#conversation.userId;
  }

  receive(bytes: Buffer): void {
    if (this.#state === 'open') this.#accept(this.#decoder.decode(bytes));
  }

  /** No more input will come: closes once the keys typed ahead have been answered. */
  endInput(): void {
    if (this.#state === 'open') this.#state = 'input ended';
    this.#takeTurnSoon();
  }

  resize(size: Size): void {
    this.#window.resize(size);
    this.#takeTurnSoon();
  }

  /** Lets the work in flight finish, and then restores the terminal. */
  close(farewell?: string): Promise<void> {
    this.#state = 'closing';
    clearTimeout(this.#silence);
    this.#beginClosing(farewell);
    return this.closed;
  }

  /** Restores the terminal at once, for a process that cannot wait. */
  abandon(): void {
    this.#window.close();
  }

  #accept(inputs: readonly Input[]): void {
    clearTimeout(this.#silence);
    const has = (command: string): boolean =>
      inputs.some((input) => 'command' in input && input.command === command);
    if (has('interrupt')) return void this.close();
    if (has('cancel') && this.#keyboard.lock === 'System') return this.#cancel();
    const patience = this.#decoder.patienceMilliseconds;
    if (patience) this.#silence = setTimeout(() => this.#accept(this.#decoder.timeOut()), patience);
    // Nobody should change pay on a screen that they cannot see.
    if (!this.#window.holds(STANDARD_SIZE)) return;
    const isSeen = this.#window.holds(sizeOf(this.#keyboard.display));
    const isSizeKey = (input: Input): boolean => 'attention' in input && input.attention === SIZE_KEY;
    const taken = isSeen ? inputs : inputs.filter(isSizeKey);
    const repaint = { act: (): void => this.#window.forget() };
    this.#typeAhead.add(taken.map((input) => ('command' in input ? repaint : input)));
    this.#pressKeys();
    this.#takeTurnSoon();
  }

  /** What was typed ahead was meant for a screen that may now never come. */
  #cancel(): void {
    this.#typeAhead.clear();
    this.#conversation.cancel();
  }

  #notify(message: string): void {
    this.#keyboard.notify(message);
    this.#takeTurnSoon();
  }

  /** One screen a turn of the event loop, so that keys typed far ahead hold up no other terminal. */
  #takeTurnSoon(): void {
    if (this.#turnDue) return;
    this.#turnDue = true;
    setImmediate(() => {
      this.#turnDue = false;
      if (this.#state === 'closing') return;
      this.#pressKeys();
      this.#window.draw(this.#keyboard, this.userId);
      const idle = this.#keyboard.lock !== 'System' && this.#typeAhead.isEmpty;
      if (idle && this.#state === 'input ended') void this.close();
    });
  }

  #pressKeys(): void {
    const attention = this.#typeAhead.press();
    if (attention) this.#conversation.press(attention);
  }
}
