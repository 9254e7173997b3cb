import type { Context } from '../site/context.ts';

/** Something that waits for a user. It is shown only to those who may open its screen. */
export interface Notice {
  /** The screen that deals with it: `AO.TA.RE`. Without one it is news for everyone, on every main menu. */
  readonly code?: string;
  /** At most 66 characters: `2 rosters are due on 02/24/26`. */
  readonly text: string;
  /** The application whose main menu shows it, where that is not the code's own. */
  readonly application?: string;
}

/** The default export of each `notices.ts` in the domain. It runs for users of every role, so it refuses none. */
export type NoticeSource = (context: Context) => Promise<readonly Notice[]>;
