export const IAC = 0xff;
export const Verb = { WILL: 0xfb, WONT: 0xfc, DO: 0xfd, DONT: 0xfe } as const;
export type Verb = (typeof Verb)[keyof typeof Verb];

const END_OF_RECORD = 0xef;
const SUBNEGOTIATION_END = 0xf0;
const SUBNEGOTIATION = 0xfa;
/** Emulators send ATTN as either: BREAK, or INTERRUPT PROCESS. */
const ATTN = [0xf3, 0xf4];

/** A screen with every cell typed on is under 5,000 bytes. */
export const LONGEST_RECORD = 16_384;
const LONGEST_SUBNEGOTIATION = 1024;

export type TelnetEvent =
  | { readonly kind: 'record'; readonly bytes: Uint8Array }
  | { readonly kind: 'option'; readonly verb: Verb; readonly option: number }
  | { readonly kind: 'subnegotiation'; readonly bytes: Uint8Array }
  | { readonly kind: 'attn' | 'too long' };

const isVerb = (byte: number): byte is Verb => byte >= Verb.WILL && byte <= Verb.DONT;

/** Reads telnet's byte stream, however it is cut. After `too long` it reads nothing more. */
export class TelnetReader {
  /** A file transfer raises it. */
  longestRecord = LONGEST_RECORD;
  #record: number[] = [];
  #subnegotiation: number[] | undefined;
  /** IAC, or the verb that waits for its option. */
  #pending: typeof IAC | Verb | undefined;
  #overflowed = false;

  read(chunk: Uint8Array): TelnetEvent[] {
    const events: TelnetEvent[] = [];
    for (const byte of chunk) {
      if (this.#overflowed) break;
      const event = this.#take(byte);
      if (event) events.push(event);
    }
    return events;
  }

  #take(byte: number): TelnetEvent | undefined {
    const pending = this.#pending;
    this.#pending = undefined;
    if (pending === IAC) return byte === IAC ? this.#keep(byte) : this.#obey(byte);
    if (pending !== undefined) return { kind: 'option', verb: pending, option: byte };
    if (byte !== IAC) return this.#keep(byte);
    this.#pending = IAC;
    return undefined;
  }

  #keep(byte: number): TelnetEvent | undefined {
    this.#overflowed = this.#subnegotiation
      ? this.#subnegotiation.push(byte) > LONGEST_SUBNEGOTIATION
      : this.#record.push(byte) > this.longestRecord;
    return this.#overflowed ? { kind: 'too long' } : undefined;
  }

  /** Other commands, such as the NOP of a keepalive, may come anywhere and mean nothing here. */
  #obey(command: number): TelnetEvent | undefined {
    if (isVerb(command)) this.#pending = command;
    else if (ATTN.includes(command)) return { kind: 'attn' };
    else if (command === SUBNEGOTIATION) this.#subnegotiation = [];
    else if (command === SUBNEGOTIATION_END && this.#subnegotiation) {
      const bytes = Uint8Array.from(this.#subnegotiation);
      this.#subnegotiation = undefined;
      return { kind: 'subnegotiation', bytes };
    } else if (command === END_OF_RECORD) {
      const bytes = Uint8Array.from(this.#record);
      this.#record = [];
      return { kind: 'record', bytes };
    }
    return undefined;
  }
}

function escaped(bytes: Uint8Array): Uint8Array {
  if (!bytes.includes(IAC)) return bytes;
  return Uint8Array.from([...bytes].flatMap((byte) => (byte === IAC ? [IAC, IAC] : [byte])));
}

const RECORD_END = Uint8Array.of(IAC, END_OF_RECORD);

export function record(...parts: Uint8Array[]): Buffer {
  return Buffer.concat([...parts.map(escaped), RECORD_END]);
}

export function subnegotiation(...bytes: number[]): Buffer {
  return Buffer.of(IAC, SUBNEGOTIATION, ...escaped(Uint8Array.from(bytes)), IAC, SUBNEGOTIATION_END);
}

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
