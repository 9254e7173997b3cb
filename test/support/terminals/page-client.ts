import { on, once } from 'node:events';
import { WebSocket } from 'ws';

/** A cookie such as the server gives a browser with the page. */
export async function cookieFrom(origin) {
  const page = await fetch(origin);
  await page.arrayBuffer();
  return page.headers.get('set-cookie').split(';')[0];
}

/** Speaks to the server as the page does, without a browser. */
export class PageClient {
  /** The last screen that came. */
  screen;
  hearsHints = false;
  #messages;

  static async open(origin, { cookie, session, headers, ca, localAddress } = {}) {
    const client = new PageClient();
    Object.assign(client, { origin, cookie: cookie ?? (await cookieFrom(origin)) });
    client.socket = new WebSocket(`${origin.replace('http', 'ws')}/terminal`, {
      headers: { origin, cookie: client.cookie, ...headers },
      ca,
      localAddress,
    });
    client.#messages = on(client.socket, 'message', { close: ['close'] });
    await once(client.socket, 'open');
    client.send({ type: 'hello', session });
    await client.next();
    return client;
  }

  send(message) {
    this.socket.send(JSON.stringify(message));
  }

  /** The next message other than a beat, or the hint that any key gets on a slow machine. Undefined once the server has hung up. */
  async next() {
    const { value } = await this.#messages.next();
    const message = value && JSON.parse(value[0]);
    if (message?.type === 'screen') this.screen = message;
    const isHint = message?.text?.startsWith('Working. ') && !this.hearsHints;
    return message?.type === 'beat' || isHint ? this.next() : message;
  }

  /** Fills the inputs that `typed` names by their labels, and presses `key`. */
  press(key, typed = {}) {
    const { turn, display } = this.screen;
    const labels = Object.entries(display.outline?.labels ?? {});
    const fields = labels.flatMap(([at, label]) => (label in typed ? [[Number(at), typed[label]]] : []));
    this.send({ type: 'key', turn, key, cursor: display.cursor, fields });
    return this.next();
  }

  async signOn(userId, password) {
    await this.press('Enter', { Userid: userId, Password: password });
    if (this.screen.userId !== userId) throw new Error(`${userId} could not sign on`);
    return this;
  }

  /** Asks for `path` under this session's files. */
  files(path = '', { headers, ...init } = {}) {
    return fetch(`${this.origin}/files/${this.screen.session}${path}`, {
      headers: { origin: this.origin, cookie: this.cookie, ...headers },
      duplex: 'half',
      ...init,
    });
  }

  async drop() {
    this.socket.terminate();
    await once(this.socket, 'close');
  }
}
