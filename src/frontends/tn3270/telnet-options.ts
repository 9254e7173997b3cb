import { IAC, Verb } from './telnet.ts';

export const Option = {
  BINARY: 0,
  SUPPRESS_GO_AHEAD: 3,
  TIMING_MARK: 6,
  TERMINAL_TYPE: 24,
  END_OF_RECORD: 25,
  TN3270E: 40,
} as const;

/** The options of one end of a connection. Only a change is ever answered, so that no exchange can loop. */
export class OptionSide {
  readonly #states = new Map<number, 'asked' | 'on'>();
  readonly #supported: Set<number>;
  readonly #say: (option: number, on: boolean) => void;

  constructor(end: 'host' | 'terminal', supported: readonly number[], send: (bytes: Buffer) => void) {
    const [yes, no] = end === 'host' ? [Verb.WILL, Verb.WONT] : [Verb.DO, Verb.DONT];
    this.#supported = new Set(supported);
    this.#say = (option, on) => send(Buffer.of(IAC, on ? yes : no, option));
  }

  isOn(option: number): boolean {
    return this.#states.get(option) === 'on';
  }

  ask(option: number): void {
    if (this.#states.has(option)) return;
    this.#states.set(option, 'asked');
    this.#say(option, true);
  }

  /** Turns an option off for good. */
  withdraw(option: number): void {
    this.#supported.delete(option);
    if (this.#states.delete(option)) this.#say(option, false);
  }

  /** Takes the other end's yes or no. True when that is news. */
  hear(option: number, wanted: boolean): boolean {
    const state = this.#states.get(option);
    if (!wanted) {
      if (state === 'on') this.#say(option, false);
      return this.#states.delete(option);
    }
    if (state === 'on') return false;
    const supported = this.#supported.has(option);
    if (state === undefined) this.#say(option, supported);
    if (supported) this.#states.set(option, 'on');
    return supported;
  }
}
