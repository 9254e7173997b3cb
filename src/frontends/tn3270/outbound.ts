import {
  type Address,
  addressOf,
  CELLS,
  COLUMNS,
  type Display,
  ROWS,
  type Span,
  type Tone,
} from '#terminal/display';
import { fit } from '#values/text';
import { addressBytes, type Device, drawnInput, Order, sixBits } from './data-stream.ts';

const Command = { WRITE: 0xf1, ERASE_WRITE: 0xf5 } as const;
const UNLOCK_KEYBOARD = 0x02;
const Attribute = { PROTECTED: 0x20, SKIP: 0x10, BRIGHT: 0x08, HIDDEN: 0x0c, MODIFIED: 0x01 } as const;
const Extended = { BASIC: 0xc0, HIGHLIGHT: 0x41, COLOUR: 0x42 } as const;
const UNDERLINE = 0xf4;
const COLOURS: Record<Tone, number> = { normal: 0xf4, bright: 0xf4, error: 0xf2 };
const MESSAGE_ROW = addressOf(ROWS - 1, 0);

/** Every cell could be an extended field, with its address. */
const scratch = Buffer.alloc(CELLS * 12);

/** Builds one record in a shared buffer, since a screen is drawn for every key. */
class Stream {
  readonly #device: Device;
  #length = 0;

  constructor(device: Device, command: number, control: number) {
    this.#device = device;
    this.add(command, sixBits(control));
  }

  add(...bytes: number[]): void {
    for (const byte of bytes) scratch[this.#length++] = byte;
  }

  /** `at` is the attribute's own cell. */
  field(at: Address, attribute: number, tone: Tone, text: string): void {
    const { page, colour, underline } = this.#device;
    const hidden = (attribute & Attribute.HIDDEN) === Attribute.HIDDEN;
    const basic = sixBits(attribute | (tone === 'normal' || hidden ? 0 : Attribute.BRIGHT));
    const pairs = colour ? [Extended.COLOUR, COLOURS[tone]] : [];
    if (underline && !(attribute & Attribute.PROTECTED)) pairs.push(Extended.HIGHLIGHT, UNDERLINE);
    this.add(Order.SET_ADDRESS, ...addressBytes(at));
    if (pairs.length === 0) this.add(Order.START_FIELD, basic);
    else this.add(Order.START_FIELD_EXTENDED, 1 + pairs.length / 2, Extended.BASIC, basic, ...pairs);
    let length = this.#length;
    for (let index = 0; index < text.length; index++) scratch[length++] = page.byteOf(text.charCodeAt(index));
    this.#length = length;
  }

  finish(): Buffer {
    return Buffer.from(scratch.subarray(0, this.#length));
  }
}

/** The attribute after an input decides whether the cursor skips on from it. */
function protectedAfter(span: Span | undefined): number {
  return Attribute.PROTECTED | (span?.input?.skips ? Attribute.SKIP : 0);
}

/**
 * An input that holds something is marked as modified, so that the terminal always sends it back. That is the
 * only way to notice Erase Input, which empties the fields and then sends none of them.
 */
function inputAttribute(span: Span, drawn: string): number {
  return (span.input?.hidden ? Attribute.HIDDEN : 0) | (drawn === '' ? 0 : Attribute.MODIFIED);
}

/** Erase/Write selects the 24x80 screen on every model. */
export function screenRecord(display: Display, device: Device): Buffer {
  const stream = new Stream(device, Command.ERASE_WRITE, UNLOCK_KEYBOARD);
  const textOf = (from: Address, to: Address): string => display.text.slice(from, to).trimEnd();
  const last = display.spans.at(-1);
  // The cell after the very last one is the first.
  let previous = last && last.at + last.width === CELLS ? last : undefined;
  let free = 0;
  const plainUpTo = (end: Address): void => {
    if (free >= end) return;
    stream.field(free, protectedAfter(previous), 'normal', textOf(free + 1, end));
    previous = undefined;
  };

  for (const span of display.spans) {
    plainUpTo(span.at - 1);
    free = span.at + span.width;
    const text = span.input ? drawnInput(display, span, device) : textOf(span.at, free);
    stream.field(
      span.at - 1,
      span.input ? inputAttribute(span, text) : protectedAfter(previous),
      span.tone,
      text,
    );
    previous = span;
  }
  plainUpTo(CELLS);
  stream.add(Order.SET_ADDRESS, ...addressBytes(display.cursor), Order.INSERT_CURSOR);
  return stream.finish();
}

/** A plain Write: the cursor, the keyboard's lock and what has been typed stay as they are. */
export function messageRecord(message: string, device: Device): Buffer {
  const stream = new Stream(device, Command.WRITE, 0);
  stream.field(MESSAGE_ROW, Attribute.PROTECTED, 'bright', fit(message, COLUMNS - 1));
  return stream.finish();
}

export function farewellRecord(farewell: string, device: Device): Buffer {
  return screenRecord({ text: ` ${fit(farewell, CELLS - 1)}`, spans: [], cursor: 0 }, device);
}
