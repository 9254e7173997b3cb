import { withoutAccents } from '#values/text';

/** Turns text into the printable bytes of one EBCDIC page and back, one byte to a character. */
export interface CodePage {
  readonly name: CodePageName;
  /** Never a control byte: a letter outside the page loses its accent, and anything else becomes `?`. */
  byteOf(character: number): number;
  /** A control byte reads as `?`. */
  characterOf(byte: number): string;
}

export const CODE_PAGE_NAMES = ['037', 'bracket', '1047', '1140'] as const;
export type CodePageName = (typeof CODE_PAGE_NAMES)[number];

const FIRST_PRINTABLE = 0x40;
const QUESTION_MARK = 0x6f;

// Bytes 40 to FE. The required space and the soft hyphen read as plain ones.
const PAGE_037 = [
  '  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?',
  'øÉÊËÈÍÎÏÌ`:#@\'="Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤',
  'µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×{ABCDEFGHI-ôöòóõ',
  '}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ',
].join('');

/** Where x3270, unless told otherwise, has `[` and `]` while calling its page 037. */
export const X3270_BRACKETS = [0xad, 0xbd];

/** `changes` are the page's differences from 037. Of two bytes for one character, the first in `preferred` is sent. */
function codePage(name: CodePageName, changes: Record<number, string>, preferred: number[] = []): CodePage {
  const characters = Array.from(
    { length: 256 },
    (_, byte) => changes[byte] ?? PAGE_037[byte - FIRST_PRINTABLE],
  );
  const bytes: (number | undefined)[] = [];
  for (const byte of [...preferred, ...characters.keys()]) {
    const character = characters[byte];
    if (character !== undefined) bytes[character.charCodeAt(0)] ??= byte;
  }
  return {
    name,
    byteOf: (character) =>
      bytes[character] ??
      bytes[withoutAccents(String.fromCharCode(character)).charCodeAt(0)] ??
      QUESTION_MARK,
    characterOf: (byte) => characters[byte] ?? '?',
  };
}

export const CODE_PAGES: Record<CodePageName, CodePage> = {
  '037': codePage('037', { 0xad: '[', 0xbd: ']' }, [0xba, 0xbb]),
  bracket: codePage('bracket', { 0xad: '[', 0xbd: ']' }, X3270_BRACKETS),
  '1047': codePage('1047', { 0x5f: '^', 0xad: '[', 0xb0: '¬', 0xba: 'Ý', 0xbb: '¨', 0xbd: ']' }),
  '1140': codePage('1140', { 0x9f: '€' }),
};
