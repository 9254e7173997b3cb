import type { Role } from '#domain/access/actor';
import type { Change, Context, Site } from '#domain/site/context';
import type { NoticeSource } from '#domain/site/notice-list';
import type { AttentionKey, FileTransfer, PfKey, Terminal } from '#terminal/conversation';
import type { Address, Size } from '#terminal/display';
import type { Canvas } from './drawing/canvas.ts';
import type { Fields } from './field.ts';

/** What every declaration says about its screen. */
export interface Identity {
  /** Its place in the menus, which is also its direct command: `AO.DI.IC`. */
  readonly code: string;
  /** As menus list it. */
  readonly title: string;
  /** The title on the screen itself, where that differs. */
  readonly heading?: string;
  /** Any one of these opens it. None means everyone. */
  readonly roles: readonly Role[];
  /** Paragraphs for PF1, which rewraps them. */
  readonly help: string;
}

export function identityOf({ code, title, heading, roles, help }: Identity): Identity {
  return { code, title, heading, roles, help };
}

export interface Screen extends Identity {
  /** The key fields, from which a menu knows what to require. */
  readonly keys?: Fields;
  readonly menu?: MenuTraits;
  /** Set by `alsoAt`. Short codes and title searches lead to that place, as they did when it was released. */
  readonly releasedAt?: string;
  /** Faults of layout, for the check over the registry. */
  problems(): string[];
  /** Talks with the operator until they press PF2. */
  run(visit: Visit): Promise<void>;
}

export interface MenuTraits {
  /** An application's main menu names it for the top line. */
  readonly application?: string;
  /** Other codes that open it from the menu above. */
  readonly aliases?: readonly string[];
  /** The code that the menu above shows, where it is an alias. */
  readonly listedAs?: string;
  /** For notices that need more than the domain knows, such as the jobs' declarations. */
  readonly notices?: NoticeSource;
}

export interface Message {
  readonly text: string;
  readonly error?: boolean;
  /** The id of the input at fault. */
  readonly field?: string | undefined;
}

export interface KeyUse {
  /** At most five letters. */
  readonly label: string;
  /** Whether what was typed survives the key. Other keys warn once about unsaved input. */
  readonly keepsInput?: boolean;
}

/** One showing of a screen. The frame, help and the keys that lead elsewhere are added to it. */
export interface Page {
  readonly canvas: Canvas;
  readonly keys?: Partial<Record<PfKey, KeyUse>>;
  readonly message?: Message | undefined;
  /** The first input, when left out. */
  readonly cursor?: Address | undefined;
  readonly unsaved?: () => boolean;
  /** Takes `SIZE_KEY` where the terminal has a large size, and is then drawn again at `Visit.size`. */
  readonly resizes?: boolean;
  /** Lies over the page before it. */
  readonly window?: boolean;
}

/** Enter, PF2 or one of the page's keys. What was typed is in the canvas's inputs. */
export interface Reply {
  readonly key: AttentionKey;
  readonly cursor: Address;
}

/** Key fields by their `carry` names, as typed. */
export type Carried = Readonly<Record<string, string>>;

/** The screens that one user may open. */
export interface Directory {
  /** The entries of a menu. */
  under(code: string): Screen[];
  /** The screen that a direct command names. Refuses one that the user may not open. */
  resolve(command: string): Screen | undefined;
  /** The screen with this whole code, if the user may open it. */
  allowed(code: string): Screen | undefined;
  titled(words: string): Screen[];
  /** The notices of every application's main menu, even of one that the user may not open. */
  readonly noticeSources: readonly NoticeSource[];
}

/** One operator on one screen. */
export interface Visit {
  readonly site: Site;
  readonly screen: Screen;
  /** For reading, as of the last key. */
  readonly context: Context;
  readonly terminalKind: Terminal['kind'];
  readonly origin: string;
  readonly carried: Map<string, string>;
  readonly directory: Directory;
  /** One transaction. It is refused if what the operator was shown has changed meanwhile. */
  change<T>(work: (change: Change) => Promise<T>): Promise<T>;
  /** For reading that may take long. The operator may cancel it, and it is then refused at once. */
  cancellable<T>(work: (context: Context, signal: AbortSignal) => Promise<T>): Promise<T>;
  /** Shows another screen, by its code or one that no menu lists, and comes back on PF2. */
  open(screen: string | Screen, carry?: Carried): Promise<void>;
  /** Leaves this screen for another; PF2 there goes to where this one came from. */
  switchTo(code: string, carry?: Carried): never;
  /** Leaves this screen, as PF2 does, with a message for the one before. */
  leave(message?: string): never;
  /** Puts a message on the operator's terminal at any later time, wherever they are by then. */
  notify(message: string): void;
  signOn(userId: string): void;

  // The shapes are built on the rest; a screen seldom needs it.
  exchange(page: Page): Promise<Reply>;
  /** For a page that `resizes`: 24x80 until the operator asks for more. */
  readonly size: Size;
  /** The terminal's large size, whether or not it is in use. */
  readonly largeSize: Size | undefined;
  readonly fileTransfer: FileTransfer | undefined;
  /** Carries out an IND$FILE command, and gives the message to show. */
  transferFile(command: string): Promise<Message>;
  /** A refusal's own words, or a reference to the log for any other error. */
  explain(error: unknown): Message;
  /** Set for a macro, which is answered only when long work has ended. */
  readonly waitsForWork: boolean;
  /** The same visit, with `check` run at the start of its first transaction. */
  guardedBy(check: (change: Change) => Promise<void>): Visit;
}
