// A session outlives its connection for a while, so that a reload or a lost network does not sign anyone off.
import { randomBytes } from 'node:crypto';
import type { Conversation, Host } from '#terminal/conversation';
import type { Display } from '#terminal/display';
import type { Log } from '../server/log.ts';
import { attentionOn } from './page-messages.ts';
import type { KeyMessage, ServerMessage } from './protocol.ts';

export const NOT_UNDERSTOOD = 'The page sent something that the server does not understand. Nothing was done';
const MOVED = 'This session went on in another tab';
/**
 * Limits the sessions that have no connection and no user. The gate counts only connections, and anyone can open a
 * session.
 */
const MOST_WAITING_BEFORE_SIGN_ON = 100;

/** The page scales any size to its window. */
const LARGE_SIZE = { rows: 43, columns: 132 };

export const newSecret = (): string => randomBytes(24).toString('base64url');

/** The connection to one browser tab. */
export interface Line {
  send(message: ServerMessage): void;
  hangUp(farewell: string): void;
}

/** Who opens a session: the browser's cookie, and its address. */
export interface Visitor {
  readonly browser: string;
  readonly origin: string;
}

export class Session {
  readonly id = newSecret();
  readonly browser: string;
  /** Resolves when the session has ended and its work in flight has finished. */
  readonly finished: Promise<void>;
  readonly #conversation: Conversation;
  #line: Line | undefined;
  #turn = 0;
  /** Undefined while the host has the turn. */
  #shown: Display | undefined;
  #notice: string | undefined;
  #giveUp: NodeJS.Timeout | undefined;
  #finish: ((work: Promise<void>) => void) | undefined;

  constructor(host: Host, { browser, origin }: Visitor) {
    this.browser = browser;
    this.finished = new Promise((resolve) => (this.#finish = resolve));
    this.#conversation = host(
      {
        kind: 'browser',
        largeSize: () => LARGE_SIZE,
        show: (display) => {
          [this.#turn, this.#shown, this.#notice] = [this.#turn + 1, display, undefined];
          this.#sendScreen();
        },
        notify: (text) => {
          this.#notice = text;
          this.#line?.send({ type: 'notice', text });
        },
        hangUp: (farewell) => this.end(farewell),
      },
      { origin },
    );
  }

  get userId(): string | undefined {
    return this.#conversation.userId;
  }

  get isOver(): boolean {
    return this.#finish === undefined;
  }

  isOn(line: Line): boolean {
    return this.#line === line;
  }

  attach(line: Line): void {
    clearTimeout(this.#giveUp);
    this.#line?.hangUp(MOVED);
    this.#line = line;
    this.#sendScreen();
    if (this.#shown && this.#notice) line.send({ type: 'notice', text: this.#notice });
  }

  detach(patienceMilliseconds: number): void {
    this.#line = undefined;
    this.#giveUp = setTimeout(() => this.end(''), patienceMilliseconds).unref();
  }

  press(message: KeyMessage): void {
    if (!this.#shown || message.turn !== this.#turn) return;
    const attention = attentionOn(this.#shown, message);
    if (!attention) return this.end(NOT_UNDERSTOOD);
    this.#shown = undefined;
    this.#conversation.press(attention);
  }

  cancel(): void {
    this.#conversation.cancel();
  }

  end(farewell: string): void {
    clearTimeout(this.#giveUp);
    this.#finish?.(this.#conversation.end().finally(() => this.#line?.hangUp(farewell)));
    this.#finish = undefined;
  }

  #sendScreen(): void {
    const [display, turn] = [this.#shown, this.#turn];
    if (display) this.#line?.send({ type: 'screen', session: this.id, turn, display, userId: this.userId });
  }
}

/** The sessions of one server. */
export class Sessions {
  readonly #host: Host;
  readonly #log: Log;
  readonly #patienceMilliseconds: number;
  readonly #byId = new Map<string, Session>();
  readonly #waitingBeforeSignOn = new Set<Session>();
  #closing: Promise<unknown> | undefined;

  constructor(host: Host, log: Log, patienceMilliseconds: number) {
    this.#host = host;
    this.#log = log;
    this.#patienceMilliseconds = patienceMilliseconds;
  }

  /** A session's id is in the address of its downloads, so it counts only with the cookie of the same browser. */
  find(id: string | undefined, browser: string | undefined): Session | undefined {
    const session = this.#byId.get(id ?? '');
    return session && session.browser === browser && !session.isOver ? session : undefined;
  }

  /** Puts `line` on the session that it asks for, or else on a new one. Undefined once the server is stopping. */
  join(line: Line, id: string | undefined, visitor: Visitor): Session | undefined {
    if (this.#closing) return undefined;
    const session = this.find(id, visitor.browser) ?? this.#open(visitor);
    this.#waitingBeforeSignOn.delete(session);
    session.attach(line);
    return session;
  }

  leave(line: Line, session: Session): void {
    if (!session.isOn(line) || session.isOver) return;
    session.detach(this.#patienceMilliseconds);
    if (session.userId !== undefined) return;
    if (this.#waitingBeforeSignOn.size < MOST_WAITING_BEFORE_SIGN_ON) this.#waitingBeforeSignOn.add(session);
    else session.end('');
  }

  async close(farewell: string): Promise<void> {
    this.#closing ??= Promise.allSettled(
      [...this.#byId.values()].map((session) => (session.end(farewell), session.finished)),
    );
    await this.#closing;
  }

  #open(visitor: Visitor): Session {
    const session = new Session(this.#host, visitor);
    this.#byId.set(session.id, session);
    void session.finished
      .catch((err: unknown) => this.#log.error({ err }, 'conversation did not end cleanly'))
      .then(() => {
        this.#byId.delete(session.id);
        this.#waitingBeforeSignOn.delete(session);
      });
    return session;
  }
}
