import type { Attention, Terminal } from '#terminal/conversation';
import type { Display } from '#terminal/display';
import { Navigation } from './navigation.ts';

const MILLISECONDS_A_MINUTE = 60_000;

/** Turns a terminal's callbacks into a call: show a display, and wait for the key. */
export class Line {
  readonly terminal: Terminal;
  #answer: ((outcome: Attention | Navigation) => void) | undefined;
  #ended = false;

  constructor(terminal: Terminal) {
    this.terminal = terminal;
  }

  get waiting(): boolean {
    return this.#answer !== undefined;
  }

  get ended(): boolean {
    return this.#ended;
  }

  /** Signs off after `idleMinutes` without a key; 0 waits for ever. */
  async exchange(display: Display, idleMinutes: number): Promise<Attention> {
    if (this.#ended) throw new Navigation({ to: 'hang-up' });
    const signOff = (): void =>
      this.#settle(new Navigation({ to: 'sign-off' }, `Signed off after ${idleMinutes} idle minutes`));
    const timer =
      idleMinutes > 0 ? setTimeout(signOff, idleMinutes * MILLISECONDS_A_MINUTE).unref() : undefined;
    const outcome = await new Promise<Attention | Navigation>((resolve) => {
      this.#answer = resolve;
      this.terminal.show(display);
    });
    clearTimeout(timer);
    if (outcome instanceof Navigation) throw outcome;
    return outcome;
  }

  press(attention: Attention): void {
    this.#settle(attention);
  }

  end(): void {
    this.#ended = true;
    this.#settle(new Navigation({ to: 'hang-up' }));
  }

  #settle(outcome: Attention | Navigation): void {
    const answer = this.#answer;
    this.#answer = undefined;
    answer?.(outcome);
  }
}
