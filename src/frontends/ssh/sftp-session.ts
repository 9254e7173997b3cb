import { on } from 'node:events';
import type { Socket } from 'node:net';
import type { Writable } from 'node:stream';
import type { ServerChannel } from 'ssh2';
import { SYSTEM } from '#domain/access/actor';
import { idleMinutes } from '#domain/access/settings';
import type { Site } from '#domain/site/context';
import { fileAreaOf } from '#intake/file-area';
import { Trouble } from '#values/refusal';
import { nextTurn } from '#values/turns';
import type { Admission } from '../server/gate.ts';
import {
  BadPacket,
  Fields,
  packetsIn,
  type Reply,
  replyPacket,
  REQUEST,
  STATUS,
  VERSION_PACKET,
} from './sftp-packets.ts';
import { SftpRequests } from './sftp-requests.ts';

/** More than SSH's window lets a client send ahead of our answers. */
const MOST_BYTES_AHEAD = 8 * 2 ** 20;
/** More than SSH adds to a request. */
const WRAPPING_BYTES = 512;
const MILLISECONDS_A_MINUTE = 60_000;

interface SftpSetup {
  readonly site: Site;
  readonly userId: string;
  readonly socket: Socket;
  readonly admission: Admission;
}

/** SFTP on one channel. Each request is answered before the next is read, so a client goes at the database's pace. */
export class SftpSession {
  /** Resolves when the client has left and whatever it had open is put away. */
  readonly closed: Promise<void>;
  readonly #channel: ServerChannel;
  readonly #setup: SftpSetup;
  #allowance = MOST_BYTES_AHEAD;
  #isOver = false;
  #stopWaiting: (() => void) | undefined;
  #lastComplaint: string | undefined;

  constructor(channel: ServerChannel, setup: SftpSetup) {
    [this.#channel, this.#setup] = [channel, setup];
    const { site, userId, admission, socket } = setup;
    const leave = (): void => {
      this.#isOver = true;
      this.#stopWaiting?.();
      channel.emit('left');
    };
    for (const stream of [channel, channel.stderr]) stream.on('error', leave);
    socket.once('close', leave);
    admission.identify(userId);
    const requests = new SftpRequests(fileAreaOf(site, userId, `SFTP; ${admission.origin}`));
    this.closed = this.#serve(requests)
      .finally(() => requests.end())
      .then(() => {
        channel.exit(0);
        channel.end();
      })
      .catch((err: unknown) => {
        if (!(err instanceof BadPacket)) admission.log.error({ err }, 'a file transfer failed');
        admission.expel(err instanceof BadPacket ? err.message : 'server error');
      });
  }

  /** How many of these bytes from the socket count against the limit on input. Requests that are answered do not. */
  unpaced(bytes: number): number {
    if (this.#channel.readableLength > MOST_BYTES_AHEAD) return Infinity;
    const allowed = Math.min(bytes, this.#allowance);
    this.#allowance -= allowed;
    return bytes - allowed;
  }

  async *#input(): AsyncIterable<Buffer> {
    const options = { close: ['end', 'close', 'left'], highWaterMark: 4 };
    for await (const [bytes] of on(this.#channel, 'data', options)) yield bytes as Buffer;
  }

  async #serve(requests: SftpRequests): Promise<void> {
    const { site, admission } = this.#setup;
    const minutes = (await site.read(SYSTEM)).setting(idleMinutes);
    if (this.#isOver) return;
    const idle =
      minutes > 0
        ? setTimeout(() => admission.expel('idle'), minutes * MILLISECONDS_A_MINUTE).unref()
        : undefined;
    try {
      for await (const packet of packetsIn(this.#input())) {
        if (this.#isOver) return;
        idle?.refresh();
        this.#allowance = Math.min(MOST_BYTES_AHEAD, this.#allowance + packet.length + WRAPPING_BYTES);
        await this.#send(this.#channel, await this.#answer(requests, new Fields(packet)));
        await nextTurn();
      }
    } finally {
      clearTimeout(idle);
    }
  }

  async #answer(requests: SftpRequests, fields: Fields): Promise<Buffer> {
    const [type, id] = [fields.byte(), fields.word()];
    if (type === REQUEST.init) return VERSION_PACKET;
    const reply = await requests.answer(type, fields).catch((err: unknown): Reply => {
      if (!(err instanceof Trouble)) throw err;
      this.#setup.admission.log.error({ err }, 'a file transfer failed');
      return { status: STATUS.failure, message: err.message };
    });
    // OpenSSH shows a status only as "Failure", but passes on what the server writes to standard error.
    const complaint = 'status' in reply && reply.status !== STATUS.missing ? reply.message : undefined;
    if (complaint && complaint !== this.#lastComplaint)
      await this.#send(this.#channel.stderr, `greenbar: ${complaint}\r\n`);
    if (complaint || type === REQUEST.open) this.#lastComplaint = complaint;
    return replyPacket(id, reply);
  }

  /** Waits until the client has room for `data`, and the network has taken it. */
  async #send(stream: Writable, data: Buffer | string): Promise<void> {
    const { socket } = this.#setup;
    await this.#wait((done) => stream.write(data, done));
    if (socket.writableNeedDrain) await this.#wait((done) => socket.once('drain', done));
  }

  async #wait(start: (done: () => void) => unknown): Promise<void> {
    if (!this.#isOver) await new Promise<void>((resolve) => start((this.#stopWaiting = () => resolve())));
  }
}
