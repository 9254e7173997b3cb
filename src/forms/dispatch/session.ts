import { randomBytes } from 'node:crypto';
import { DatabaseAway } from '#db/store';
import { withoutRights } from '#domain/access/actor';
import { accountOf } from '#domain/access/sign-on';
import type { Context, Site } from '#domain/site/context';
import type { Attention, Terminal } from '#terminal/conversation';
import type { Display } from '#terminal/display';
import { Refusal, Trouble } from '#values/refusal';
import type { Message, Page, Screen, Visit } from '../screen.ts';
import type { Registry } from './registry.ts';

export type Destination =
  | { readonly to: 'screen'; readonly code: string; readonly replacing: boolean }
  | { readonly to: 'back' | 'main-menu' | 'systems-menu' | 'sign-off' | 'hang-up' };

/** Thrown to leave a screen from any depth of windows and handlers. The dispatcher catches it. */
export class Navigation {
  readonly destination: Destination;
  /** Shown on arrival. */
  readonly message: string | undefined;

  constructor(destination: Destination, message?: string) {
    this.destination = destination;
    this.message = message;
  }
}

const MILLISECONDS_A_MINUTE = 60_000;

/** Turns a terminal's callbacks into a call: show a display, and wait for the key. */
export class TerminalLink {
  readonly terminal: Terminal;
  /** Set while the host does work that may be given up. */
  onCancel: (() => void) | undefined;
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
      this.settle(new Navigation({ to: 'sign-off' }, `Signed off after ${idleMinutes} idle minutes`));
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

  end(): void {
    this.#ended = true;
    this.onCancel?.();
    this.settle(new Navigation({ to: 'hang-up' }));
  }

  /** Ends the wait for a key. It does nothing while the host has the turn. */
  settle(outcome: Attention | Navigation): void {
    const answer = this.#answer;
    this.#answer = undefined;
    answer?.(outcome);
  }
}

export interface HostOptions {
  readonly site: Site;
  readonly registry: Registry;
  readonly signOn: Screen;
  /** Stands between sign-on and the menus while a one-time password is in use. */
  readonly newPassword: Screen;
  /** Passed in, because the form kit may not import the file area. */
  readonly transferFile: (visit: Visit, command: string) => Promise<Message>;
  /** Logs an error that is no refusal. The operator is given the reference. */
  readonly onError: (error: unknown, reference: string) => void;
  /** Long work keeps the keyboard locked until it ends, so that a macro plays the same on a slow machine. */
  readonly waitsForWork?: boolean;
}

export const NOBODY = withoutRights('');

/** What the host remembers about one terminal. */
export interface Session {
  readonly options: HostOptions;
  readonly line: TerminalLink;
  readonly origin: string;
  readonly carried: Map<string, string>;
  userId: string | undefined;
  mustChangePassword?: boolean;
  /** Whether the key that is being answered has stored something. */
  hasSaved?: boolean;
  /** Whether the operator has asked for the terminal's large size. */
  enlarged?: boolean;
  context: Context;
  /** For the next page, whichever that is. */
  pendingMessage?: Message;
  /** Warnings about what was just saved. They are added to the message of the next full page. */
  warnings?: string[];
  /** The last whole page, which windows lie over. */
  beneath?: Page;
}

/** Reads the clock, the settings and the user again, so that a change takes effect at the next key. */
export async function refresh(session: Session): Promise<void> {
  const { site } = session.options;
  const account = session.userId === undefined ? undefined : await accountOf(site, session.userId);
  if (account === null)
    throw new Navigation({ to: 'sign-off' }, 'Your user has been disabled. Ask an administrator');
  if (account?.lacksSecondFactor)
    throw new Navigation({ to: 'sign-off' }, 'You now need a second factor. Sign on again to set it up');
  session.mustChangePassword = account?.mustChangePassword;
  session.context = account?.context ?? (await site.read(NOBODY));
}

/** For `catch`: gives the error of a database that is away, and throws any other. */
export function outageOf(error: unknown): DatabaseAway {
  if (error instanceof DatabaseAway) return error;
  throw error;
}

export function explain(options: HostOptions, error: unknown, hasSaved = false): Message {
  if (error instanceof Navigation) throw error;
  if (error instanceof Refusal) return { text: error.message, error: true, field: error.field };
  const reference = randomBytes(3).toString('hex').toUpperCase();
  options.onError(error, reference);
  if (error instanceof DatabaseAway) {
    const outcome = hasSaved ? 'What you entered was saved' : 'Nothing was saved; your typing is kept';
    return { text: `The database is away. ${outcome}. Try again soon`, error: true };
  }
  if (error instanceof Trouble) return { text: error.message, error: true };
  return { text: `Internal error ${reference}. Give that reference to your administrator`, error: true };
}
