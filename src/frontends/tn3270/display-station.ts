import { CODE_PAGES, X3270_BRACKETS } from '#formats/ebcdic';
import type { Attention } from '#terminal/conversation';
import type { Display } from '#terminal/display';
import type { Device } from './data-stream.ts';
import { attentionFrom } from './inbound.ts';
import { farewellRecord, messageRecord, screenRecord } from './outbound.ts';

const NOT_UNDERSTOOD = 'That key or input does not fit this screen. Nothing was done; try again';

/** One 3270 display in records: it remembers what was drawn, and holds each answer against that. */
export class DisplayStation {
  readonly #send: (record: Buffer) => void;
  #device: Device;
  /** Undefined while the host has the turn. */
  #shown: Display | undefined;

  constructor(device: Device, send: (record: Buffer) => void) {
    this.#device = device;
    this.#send = send;
  }

  show(display: Display): void {
    this.#shown = display;
    this.#send(screenRecord(display, this.#device));
  }

  /** While the host has the turn, its answer will do this. */
  redraw(): void {
    if (this.#shown) this.show(this.#shown);
  }

  notify(message: string): void {
    this.#send(messageRecord(message, this.#device));
  }

  sayFarewell(farewell: string): void {
    this.#send(farewellRecord(farewell, this.#device));
  }

  /** Gives the key for the host, or deals with the record itself. */
  read(record: Uint8Array): Attention | undefined {
    const shown = this.#shown;
    if (!shown) return undefined;
    const attention = attentionFrom(record, shown, this.#device);
    if (attention) {
      this.#shown = undefined;
      this.#learnBrackets(record, attention);
    } else {
      this.show(shown);
      this.notify(NOT_UNDERSTOOD);
    }
    return attention;
  }

  /** A terminal that types brackets as x3270 does gets them back that way. */
  #learnBrackets(record: Uint8Array, { fields }: Attention): void {
    if (this.#device.page.name !== '037' || !X3270_BRACKETS.some((byte) => record.includes(byte))) return;
    if ([...fields.values()].some((text) => /[[\]]/.test(text)))
      this.#device = { ...this.#device, page: CODE_PAGES.bracket };
  }
}
