import { once } from 'node:events';
import type { Socket } from 'node:net';
import ssh2, { type Connection } from 'ssh2';
import type { Site } from '#domain/site/context';
import type { Host } from '#terminal/conversation';
import type { CharacterTerminal } from '../character/character-terminal.ts';
import type { Visit } from '../server/gate.ts';
import { authenticate } from './authenticate.ts';
import { serveSession } from './session.ts';

// A client offers each key of its agent in turn before it asks for a password.
const MAX_ATTEMPTS = 20;
const PARTING_MILLISECONDS = 1000;

export interface Service {
  readonly site: Site;
  readonly host: Host;
  readonly hostKey: string;
}

/** One SSH client: authentication, and then one terminal. */
export class SshConnection {
  /** Resolves when the socket has closed and the work in flight has finished. */
  readonly finished: Promise<void>;
  readonly #socket: Socket;
  readonly #visit: Visit;
  readonly #service: Service;
  #terminal: CharacterTerminal | undefined;
  #authenticating: Promise<void> | undefined;
  #attempts = 0;

  constructor(socket: Socket, visit: Visit, service: Service) {
    this.#socket = socket;
    this.#visit = visit;
    this.#service = service;
    // ssh2 does not say which socket a client came from, so each socket gets a server of its own.
    // Without compression, the limit on input is also a limit on what it unpacks to.
    const config = {
      hostKeys: [service.hostKey],
      ident: 'Greenbar',
      algorithms: { compress: ['none' as const] },
    };
    new ssh2.Server(config, (client) => this.#greet(client)).injectSocket(socket);
    // The protocol answers some requests by itself, so unread output is checked on input too.
    socket.on('data', (bytes) => visit.received(bytes.length) && visit.mayWrite());
    this.finished = new Promise((resolve) => socket.once('close', resolve)).then(async () => {
      await Promise.allSettled([this.#terminal?.close(), this.#authenticating]);
    });
  }

  async close(farewell: string): Promise<void> {
    if (this.#terminal) await Promise.allSettled([this.#terminal.close(farewell)]);
    else this.#socket.destroy();
    await this.finished;
  }

  #greet(client: Connection): void {
    client.on('error', (error) => this.#visit.expel(error.message));
    client.on('authentication', (attempt) => {
      if (++this.#attempts > MAX_ATTEMPTS) return this.#visit.expel('too many attempts to sign on');
      this.#authenticating = authenticate(this.#service.site, attempt, this.#visit.origin)
        .then((verdict) => {
          if (this.#socket.destroyed) return;
          if (verdict === 'refused') return attempt.reject(['publickey', 'password']);
          if (verdict !== 'known key') this.#serve(client, verdict.userId);
          attempt.accept();
        })
        .catch((err: unknown) => {
          this.#visit.log.error({ err }, 'could not check a sign-on');
          this.#visit.expel('server error');
        });
    });
  }

  /** With no listener for them, ssh2 refuses forwarding and further sessions as "administratively prohibited". */
  #serve(client: Connection, userId: string): void {
    client.once('session', (accept) =>
      serveSession(accept(), {
        host: this.#service.host,
        visit: this.#visit,
        userId,
        opened: (terminal) => {
          this.#terminal = terminal;
          void Promise.allSettled([terminal.closed]).then(() => this.#part());
        },
      }),
    );
  }

  /** Gives the client a moment to read the farewell and hang up by itself. */
  async #part(): Promise<void> {
    if (this.#socket.destroyed) return;
    const signal = AbortSignal.timeout(PARTING_MILLISECONDS);
    await once(this.#socket, 'close', { signal }).catch(() => this.#socket.destroy());
  }
}
