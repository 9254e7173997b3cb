// What the page and the server say to each other, as JSON. Both sides are built from this file.
import type { AttentionKey } from '#terminal/conversation';
import type { Address, Display } from '#terminal/display';

export const TERMINAL_PATH = '/terminal';
/** The server says something at least this often, so that the page notices a dead line. */
export const BEAT_MILLISECONDS = 20_000;

/** The first message. It names the session to take up again, if the page has had one. */
export interface Hello {
  readonly type: 'hello';
  readonly session?: string | undefined;
}

/** An attention key. It counts once, and only for the screen that it was pressed on, so it is safe to send again. */
export interface KeyMessage {
  readonly type: 'key';
  readonly turn: number;
  readonly key: AttentionKey;
  readonly cursor: Address;
  readonly fields: readonly (readonly [Address, string])[];
}

export type PageMessage = Hello | KeyMessage | { readonly type: 'cancel' };

export interface ScreenMessage {
  readonly type: 'screen';
  readonly session: string;
  /** Counts the session's screens. */
  readonly turn: number;
  readonly display: Display;
  readonly userId: string | undefined;
}

export type ServerMessage =
  ScreenMessage | { readonly type: 'notice' | 'farewell'; readonly text: string } | { readonly type: 'beat' };

/** The answer to `GET /files/SESSION`. */
export interface FileListing {
  readonly spool: readonly { readonly name: string; readonly title?: string }[];
  readonly upload: readonly { readonly name: string }[];
}
