import type { CodePage } from '#formats/ebcdic';
import type { Address, Display, Span } from '#terminal/display';

export const Order = {
  GRAPHIC_ESCAPE: 0x08,
  SET_ADDRESS: 0x11,
  INSERT_CURSOR: 0x13,
  START_FIELD: 0x1d,
  START_FIELD_EXTENDED: 0x29,
} as const;

/** What one terminal can show. */
export interface Device {
  readonly page: CodePage;
  readonly underline: boolean;
  readonly colour: boolean;
}

/** Stands in the empty cells of an input where the terminal cannot underline. */
export const FILLER = '_';

export const isFilled = (span: Span, device: Device): boolean => !device.underline && !span.input?.hidden;

/** An input's cells as they are sent, up to the first empty one. */
export function drawnInput({ text }: Display, span: Span, device: Device): string {
  const value = text.slice(span.at, span.at + span.width).trimEnd();
  return isFilled(span, device) ? value.padEnd(span.width, FILLER) : value;
}

/** Six bits travel as the letter or digit that ends in them, or else as the sign that does. */
export function sixBits(bits: number): number {
  const low = bits & 0x0f;
  const isLetterOrDigit = bits >= 0x30 ? low <= 9 : low >= 1 && low <= 9 && bits !== 0x21;
  return bits | (isLetterOrDigit ? 0xc0 : 0x40);
}

export function addressBytes(address: Address): [number, number] {
  return [sixBits(address >> 6), sixBits(address & 0x3f)];
}

/** Reads a 14-bit address, which starts with two zero bits, or a 12-bit one. */
export function addressFrom(first: number, second: number): Address {
  return first < 0x40 ? (first << 8) | second : ((first & 0x3f) << 6) | (second & 0x3f);
}
