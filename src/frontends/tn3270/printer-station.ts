import type { CodePage } from '#formats/ebcdic';
import { PAGE_WIDTH } from '#spool/pages';
import { refusalOf, refuse } from '#values/refusal';
import { PendingReply } from './pending-reply.ts';
import { DataType } from './negotiation.ts';
import { IAC, Option, record, Verb } from './telnet.ts';

// The SNA character string, which is text with these controls.
const NEW_LINE = 0x15;
const FORM_FEED = 0x0c;
const FORM_LINES = 66;
/** Set Horizontal Format and Set Vertical Format. */
const PAGE_FORMAT = Uint8Array.of(0x2b, 0xc1, 2, PAGE_WIDTH, 0x2b, 0xc2, 2, FORM_LINES);
/** A 3287's smallest buffer. */
const RECORD_BYTES = 1920;

const ALWAYS_RESPOND = 2;
const POSITIVE = 0;
/**
 * The data types that mean "fault cleared". The RFC uses REQUEST, and pr3287 sends type 7, which printers use for
 * nothing else.
 */
const FAULT_CLEARED: readonly number[] = [DataType.REQUEST, 7];
const SEQUENCE_NUMBERS = 32_768;
/** By the code in a negative response. The printer says when one that `clears` is over. */
const FAULTS = [
  { text: 'it rejected the data', clears: false },
  { text: 'it needs attention', clears: true },
  { text: 'it reported an operation check', clears: false },
  { text: 'it is switched off', clears: true },
] as const;

function scsOf(text: string, page: CodePage): Uint8Array {
  const bytes = Array.from(text, (character) =>
    character === '\n' ? NEW_LINE : page.byteOf(character.charCodeAt(0)),
  );
  return Uint8Array.from([...bytes, NEW_LINE, FORM_FEED]);
}

/** One 3287 printer in TN3270E's records (RFC 2355, section 10). */
export class PrinterStation {
  readonly #write: (bytes: Buffer) => void;
  readonly #page: CodePage;
  readonly #answer = new PendingReply<void>();
  #awaiting: 'response' | 'timing mark' | undefined;
  #sequence = 0;
  #fault: string | undefined;
  #needsAttention = false;
  #isLost = false;

  constructor(write: (bytes: Buffer) => void, page: CodePage) {
    [this.#write, this.#page] = [write, page];
  }

  /** Until the printer says that its fault is cleared. */
  get needsAttention(): boolean {
    return this.#needsAttention;
  }

  /** It has gone or fallen silent, and a late answer could be taken for another's. */
  get isLost(): boolean {
    return this.#isLost;
  }

  hear(bytes: Uint8Array): void {
    const [type = 0, , flag, high = 0, low = 0, code = 0] = bytes;
    if (FAULT_CLEARED.includes(type)) this.#needsAttention = false;
    if (type !== DataType.RESPONSE || bytes.length < 5 || ((high << 8) | low) !== this.#sequence) return;
    if (flag !== POSITIVE) {
      const { text, clears } = FAULTS[code] ?? FAULTS[0];
      [this.#fault, this.#needsAttention] = [text, clears];
    }
    if (this.#awaiting === 'response') this.#answer.settle();
  }

  hearTimingMark(): void {
    if (this.#awaiting === 'timing mark') this.#answer.settle();
  }

  end(): void {
    this.#isLost = true;
    this.#answer.end('the connection was lost');
  }

  /** Resolves when the printer has dealt with all that was sent, and refuses if it does not say so in time. */
  async catchUp(seconds: number): Promise<void> {
    this.#write(Buffer.of(IAC, Verb.DO, Option.TIMING_MARK));
    await this.#await('timing mark', seconds);
  }

  /** Gives null once the printer has answered for every page, and otherwise the fault. */
  async print(pages: AsyncIterable<string>, seconds: number): Promise<string | null> {
    this.#fault = undefined;
    const faultOf = (error: unknown): string => refusalOf(error).message;
    const fault = await this.#sendPages(pages, seconds).catch(faultOf);
    // Also after a fault, so that the next file is a job of its own. The RFC asks for no response to this record,
    // but pr3287 gives one when its print command has ended, so whatever comes before a timing mark is heeded.
    this.#send(DataType.PRINT_END_OF_JOB, Uint8Array.of());
    const silence = await this.catchUp(seconds).catch(faultOf);
    return fault ?? this.#fault ?? silence ?? null;
  }

  async #sendPages(pages: AsyncIterable<string>, seconds: number): Promise<void> {
    await this.#sendText(PAGE_FORMAT, seconds);
    for await (const text of pages) {
      const bytes = scsOf(text, this.#page);
      for (let at = 0; at < bytes.length; at += RECORD_BYTES)
        await this.#sendText(bytes.subarray(at, at + RECORD_BYTES), seconds);
    }
  }

  async #sendText(bytes: Uint8Array, seconds: number): Promise<void> {
    this.#send(DataType.SCS, bytes);
    await this.#await('response', seconds);
    if (this.#fault) refuse(this.#fault);
  }

  #send(type: number, bytes: Uint8Array): void {
    const sequence = (this.#sequence = (this.#sequence + 1) % SEQUENCE_NUMBERS);
    this.#write(record(Uint8Array.of(type, 0, ALWAYS_RESPOND, sequence >> 8, sequence & 0xff), bytes));
  }

  async #await(what: 'response' | 'timing mark', seconds: number): Promise<void> {
    this.#awaiting = what;
    try {
      await this.#answer.next(seconds * 1000, 'it did not answer');
    } catch (error) {
      this.end();
      throw error;
    }
  }
}
