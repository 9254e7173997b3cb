import type { CodePage } from '#formats/ebcdic';
import type { Attention, AttentionKey, PfKey } from '#terminal/conversation';
import { type Address, CELLS, type Display, type Span } from '#terminal/display';
import { addressFrom, type Device, drawnInput, FILLER, isFilled, Order } from './data-stream.ts';

// prettier-ignore
const PF_KEYS = [
  0xf1, 0xf2, 0xf3, 0xf4, 0xf5, 0xf6, 0xf7, 0xf8, 0xf9, 0x7a, 0x7b, 0x7c,
  0xc1, 0xc2, 0xc3, 0xc4, 0xc5, 0xc6, 0xc7, 0xc8, 0xc9, 0x4a, 0x4b, 0x4c,
];
const KEYS_WITH_FIELDS = new Map<number, AttentionKey>([
  [0x7d, 'Enter'],
  ...PF_KEYS.map((byte, index) => [byte, `PF${index + 1}` as PfKey] as const),
]);
const KEYS_ALONE = new Map<number, AttentionKey>([
  [0x6d, 'Clear'],
  [0x6c, 'PA1'],
  [0x6e, 'PA2'],
  [0x6b, 'PA3'],
]);
const OUTER_FILLER = new RegExp(`^${FILLER}+|${FILLER}+$`, 'g');

/** The text of each field by its address, or undefined when the orders make no sense. */
function fieldsIn(orders: Uint8Array, page: CodePage): Map<Address, string> | undefined {
  const fields = new Map<Address, string>();
  for (let index = 0; index < orders.length;) {
    const [order, first, second] = orders.subarray(index, index + 3);
    if (order !== Order.SET_ADDRESS || first === undefined || second === undefined) return undefined;
    const next = orders.indexOf(Order.SET_ADDRESS, index + 3);
    const end = next < 0 ? orders.length : next;
    fields.set(addressFrom(first, second), textOf(orders.subarray(index + 3, end), page));
    index = end;
  }
  return fields;
}

function textOf(bytes: Uint8Array, page: CodePage): string {
  let text = '';
  let escaped = false;
  for (const byte of bytes) {
    // A graphic escape and the byte after it are one character of another set.
    if (byte !== 0 && !escaped) text += page.characterOf(byte);
    escaped = !escaped && byte === Order.GRAPHIC_ESCAPE;
  }
  return text;
}

/** Undefined for an input left as it was drawn, which so keeps letters that the code page lacks. */
function typedInto(span: Span, sent: string, display: Display, device: Device): string | undefined {
  const { page } = device;
  const drawn = drawnInput(display, span, device).replace(/[^ -~]/g, (letter) =>
    page.characterOf(page.byteOf(letter.charCodeAt(0))),
  );
  if (sent === drawn) return undefined;
  if (!isFilled(span, device)) return sent;
  const typed = sent.replace(OUTER_FILLER, '');
  return typed === drawn.replace(OUTER_FILLER, '') ? undefined : typed;
}

/**
 * Reads the terminal's answer to `display`. Undefined when it cannot be one: an unknown key, or input that is
 * outside the input fields or longer than they are. Acting on part of such a record could store a wrong value.
 */
export function attentionFrom(record: Uint8Array, display: Display, device: Device): Attention | undefined {
  const [aid = 0, first, second] = record;
  const fields = new Map<Address, string>();
  const keyAlone = KEYS_ALONE.get(aid);
  if (keyAlone) return { key: keyAlone, cursor: display.cursor, fields };

  const key = KEYS_WITH_FIELDS.get(aid);
  const sentFields = fieldsIn(record.subarray(3), device.page);
  if (!key || !sentFields || first === undefined || second === undefined) return undefined;
  for (const span of display.spans) {
    if (!span.input) continue;
    const sent = sentFields.get(span.at) ?? '';
    sentFields.delete(span.at);
    if (sent.length > span.width) return undefined;
    const typed = typedInto(span, sent, display, device);
    if (typed !== undefined) fields.set(span.at, typed);
  }
  const cursor = addressFrom(first, second);
  return sentFields.size === 0 && cursor < CELLS ? { key, cursor, fields } : undefined;
}
