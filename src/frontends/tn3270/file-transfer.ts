// The host's side of IND$FILE in structured fields (DFT mode). The host asks, and the emulator answers each request.
import type { FileTransfer } from '#terminal/conversation';
import { Refusal, refusalOf, refuse } from '#values/refusal';
import { withoutAccents } from '#values/text';
import { PendingReply } from './pending-reply.ts';
import { STRUCTURED_FIELDS, WRITE_STRUCTURED_FIELD } from './features.ts';

const TRANSFER_DATA = 0xd0;
const Request = {
  OPEN: 0x0012,
  CLOSE: 0x4112,
  SET_CURSOR: 0x4511,
  GET: 0x4611,
  INSERT: 0x4711,
  DATA: 0x4704,
} as const;
const REPLIES = new Map<number, 'opened' | 'closed' | 'inserted'>([
  [0x0009, 'opened'],
  [0x4109, 'closed'],
  [0x4705, 'inserted'],
]);
const GET_REPLY = 0x4605;
const ERROR_REPLY = 0x08;

const hex = (digits: string): Buffer => Buffer.from(digits.replaceAll(' ', ''), 'hex');
const twoBytes = (number: number): Buffer => Buffer.of(number >> 8, number & 0xff);

const END_OF_FILE = hex('4608 6904 2200');
/** Not compressed, and the data begins. Its length follows, which counts these five bytes too. */
const DATA_HEAD = hex('c080 61');
const DATA_HEAD_BYTES = 5;
/** What a record holds besides a block of data. */
const FRAMING_BYTES = 27;
/** An emulator's buffer is of 32 KB at most, whatever it has told the host. */
export const LONGEST_TRANSFER_RECORD = 33_000;
/** Larger blocks must be announced when the file is opened. */
const PLAIN_BUFFER_BYTES = 2048;
const LARGEST_BUFFER_BYTES = 16_384;

/** An emulator that expects no transfer, as when the command was typed by hand, does not answer at all. */
const OPEN_MILLISECONDS = 5000;
const BLOCK_MILLISECONDS = 60_000;
const LONGEST_MESSAGE = 200;

export type Reply =
  | { readonly kind: 'opened' | 'closed' | 'inserted' | 'end of file' | 'error' }
  | { readonly kind: 'data'; readonly number: number; readonly bytes: Uint8Array };

/** Undefined for anything but one whole reply, since a block that is cut or padded would damage the file. */
export function replyFrom(record: Uint8Array): Reply | undefined {
  const field = Buffer.from(record.subarray(1));
  if (record[0] !== STRUCTURED_FIELDS || field.length < 5) return undefined;
  if (field.readUInt16BE(0) !== field.length || field[2] !== TRANSFER_DATA) return undefined;
  if (field[4] === ERROR_REPLY)
    return { kind: field.subarray(3).equals(END_OF_FILE) ? 'end of file' : 'error' };
  const code = field.readUInt16BE(3);
  const kind = REPLIES.get(code);
  if (kind) return { kind };
  if (code !== GET_REPLY || field.length < 16 || !field.subarray(11, 14).equals(DATA_HEAD)) return undefined;
  const bytes = field.subarray(16);
  const isWhole = bytes.length > 0 && field.readUInt16BE(14) === bytes.length + DATA_HEAD_BYTES;
  return isWhole ? { kind: 'data', number: field.readUInt32BE(7), bytes } : undefined;
}

function structuredField(request: number, ...parts: Uint8Array[]): Buffer {
  const body = Buffer.concat([Buffer.of(TRANSFER_DATA), twoBytes(request), ...parts]);
  return Buffer.concat([twoBytes(body.length + 2), body]);
}

function openRequest(name: 'FT:DATA' | 'FT:MSG ', purpose: 'get' | 'insert', bufferBytes = 0): Buffer {
  const functions = purpose === 'get' ? '0a0a 0001 0000 0000 0100' : '0a0a 0000 0000 1101 0100';
  const size = bufferBytes > PLAIN_BUFFER_BYTES ? [hex('0806 2704'), twoBytes(bufferBytes - 17)] : [];
  return structuredField(
    Request.OPEN,
    hex(`0106 0101 0403 ${functions} 5005 5203 f0`),
    ...size,
    hex('0309'),
    Buffer.from(name),
  );
}

const GET_NEXT = [
  structuredField(Request.SET_CURSOR, hex('0105 0006 00 0905 0103 00')),
  structuredField(Request.GET, hex('0104 0080')),
];
const INSERT = structuredField(Request.INSERT, hex('0105 0080 00'));
const CLOSE = structuredField(Request.CLOSE);

const BROKEN = 'The transfer broke off: the emulator did not answer as expected';

export class DftTransfer implements FileTransfer {
  readonly #send: (record: Buffer) => void;
  readonly #bufferBytes: number;
  readonly #reply = new PendingReply<Reply>();
  /** False once the emulator has failed to answer, so that it is not waited for twice. */
  #isHeard = true;

  constructor(send: (record: Buffer) => void, bufferBytes: number) {
    this.#send = send;
    this.#bufferBytes = Math.min(bufferBytes, LARGEST_BUFFER_BYTES);
  }

  get isWaiting(): boolean {
    return this.#reply.isWaiting;
  }

  hear(record: Uint8Array): void {
    this.#reply.settle(replyFrom(record) ?? new Refusal(BROKEN));
  }

  end(): void {
    this.#reply.end('The connection was lost');
  }

  async *receive(): AsyncIterable<Uint8Array> {
    await this.#open(openRequest('FT:DATA', 'get', this.#bufferBytes));
    for (let number = 1; ; number++) {
      const reply = await this.#ask(GET_NEXT);
      if (reply.kind === 'end of file') break;
      if (reply.kind !== 'data' || reply.number !== number) refuse(BROKEN);
      yield reply.bytes;
    }
    await this.#expect('closed', [CLOSE]);
  }

  async send(content: AsyncIterable<Uint8Array>): Promise<void> {
    await this.#open(openRequest('FT:DATA', 'insert', this.#bufferBytes));
    const blockBytes = this.#bufferBytes - FRAMING_BYTES;
    for await (const part of content) {
      for (let at = 0; at < part.length; at += blockBytes)
        await this.#insert(part.subarray(at, at + blockBytes));
    }
    await this.#expect('closed', [CLOSE]);
  }

  /** Emulators know success by the number 03, and read a message up to its dollar sign. */
  async finish(fault?: string): Promise<void> {
    const message = fault === undefined ? 'TRANS03 File transfer complete' : `TRANS99 ${fault}`;
    const plain = withoutAccents(message)
      .replace(/[^ -~]|\$/g, '?')
      .slice(0, LONGEST_MESSAGE);
    try {
      if (!this.#isHeard) return;
      await this.#open(openRequest('FT:MSG ', 'insert'));
      await this.#insert(Buffer.from(`${plain}$`));
    } catch (error) {
      // The outcome stands, and the message line gives it too.
      refusalOf(error);
    } finally {
      this.#isHeard = true;
    }
  }

  #open(request: Buffer): Promise<void> {
    return this.#expect('opened', [request], OPEN_MILLISECONDS);
  }

  #insert(bytes: Uint8Array): Promise<void> {
    return this.#expect('inserted', [
      INSERT,
      structuredField(Request.DATA, DATA_HEAD, twoBytes(bytes.length + DATA_HEAD_BYTES), bytes),
    ]);
  }

  async #expect(kind: Reply['kind'], fields: readonly Buffer[], milliseconds?: number): Promise<void> {
    if ((await this.#ask(fields, milliseconds)).kind !== kind) refuse(BROKEN);
  }

  async #ask(fields: readonly Buffer[], milliseconds = BLOCK_MILLISECONDS): Promise<Reply> {
    this.#isHeard = false;
    this.#send(Buffer.concat([Buffer.of(WRITE_STRUCTURED_FIELD), ...fields]));
    const reply = await this.#reply.next(
      milliseconds,
      "No answer came. Start a transfer with the emulator's own Send or Receive",
    );
    this.#isHeard = true;
    return reply.kind === 'error' ? refuse('The emulator cancelled the transfer') : reply;
  }
}
