import type { Address, Display, Size } from './display.ts';

// prettier-ignore
export type PfKey = `PF${1|2|3|4|5|6|7|8|9|10|11|12|13|14|15|16|17|18|19|20|21|22|23|24}`;
export type AttentionKey = 'Enter' | 'Clear' | 'PA1' | 'PA2' | 'PA3' | PfKey;

/** Switches lists and the spool viewer between 24x80 and the terminal's large size. */
export const SIZE_KEY = 'PF16';

/** What a terminal sends when an attention key is pressed. The host trusts none of it. */
export interface Attention {
  readonly key: AttentionKey;
  readonly cursor: Address;
  /** The modified input fields by their first cell, with empty cells left out. */
  readonly fields: ReadonlyMap<Address, string>;
}

/** IND$FILE, while the host has the turn. A transfer that is cut off throws a Refusal. */
export interface FileTransfer {
  /** The file that the emulator was told to send. Each block is asked for only when it is wanted. */
  receive(): AsyncIterable<Uint8Array>;
  send(content: AsyncIterable<Uint8Array>): Promise<void>;
  /** Ends the emulator's wait, whether or not any data went. */
  finish(fault?: string): Promise<void>;
}

/** A front end, as the host sees it. */
export interface Terminal {
  /** Character terminals can show more than a 3270, such as charts. A browser is sent outlines. */
  readonly kind: 'character' | '3270' | 'browser';
  /** The screen that it can show besides 24x80, if any. The host uses it only when the operator asks. */
  readonly largeSize?: () => Size | undefined;
  readonly fileTransfer?: FileTransfer | undefined;
  /** Replaces the screen and unlocks the keyboard. Answers each attention once, and may come unasked. */
  show(display: Display): void;
  /** Rewrites the message row alone, leaving the cursor and what is being typed. */
  notify(message: string): void;
  /** The conversation is over: say the farewell and let go of the terminal. */
  hangUp(farewell: string): void;
}

/** The host, as a front end sees it. Its first screen arrives through `Terminal.show`. */
export interface Conversation {
  readonly userId: string | undefined;
  /** Ignored while the host still works on the key before. */
  press(attention: Attention): void;
  /** The 3270's ATTN: gives up a key that only reads. It does nothing at any other time. */
  cancel(): void;
  /** The terminal is gone or must go. Resolves when the work in flight has finished. */
  end(): Promise<void>;
}

export interface Caller {
  /** Where the terminal is, for the log and for slowing password guesses: an address, or `local`. */
  readonly origin: string;
  /** Set when the front end has already proved who this is, as SSH does. */
  readonly userId?: string;
  /** For the message row of the first screen. */
  readonly greeting?: string;
}

export type Host = (terminal: Terminal, caller: Caller) => Conversation;
