import { expect, test } from 'vitest';
import { CODE_PAGE_NAMES, CODE_PAGES } from '#formats/ebcdic';

const encode = (name, text) =>
  Buffer.from([...text].map((letter) => CODE_PAGES[name].byteOf(letter.charCodeAt(0)))).toString('hex');

test('the pages differ where IBM says', () => {
  expect(encode('037', 'Az9 []^¬¤')).toBe('c1a9f940babbb05f9f');
  expect(encode('bracket', '[]^')).toBe('adbdb0');
  expect(encode('1047', '[]^¬')).toBe('adbd5fb0');
  expect(encode('1140', '[€')).toBe('ba9f');
});

test('a letter outside the page loses its accent, and anything else is a question mark', () => {
  expect(encode('037', 'řŁ€Я\x11')).toBe(encode('037', 'rL???'));
});

test.each(CODE_PAGE_NAMES)('page %s keeps ASCII, and turns no character into a control byte', (name) => {
  const page = CODE_PAGES[name];
  const ascii = Array.from({ length: 95 }, (_, index) => 32 + index);
  expect(ascii.map((code) => page.characterOf(page.byteOf(code)).charCodeAt(0))).toEqual(ascii);
  const all = Array.from({ length: 0x10000 }, (_, code) => page.byteOf(code));
  expect(all.filter((byte) => !(byte >= 0x40 && byte < 0xff))).toEqual([]);
});
