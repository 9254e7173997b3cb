import { unzipSync, zipSync } from 'fflate';

const ZIP = 'PK\x03\x04';
const LARGEST_UNPACKED_BYTES = 500_000_000;

/** In UTF-16 each character has a zero byte beside it. */
const spaced = (characters: readonly string[]): string => characters.join('\\0?');

/** Whole, with or without dashes or spaces, or as a spreadsheet writes it, without its leading zeros. */
function patternOf(ssn: string): string {
  const digits = ssn.split('');
  const whole = spaced(digits.toSpliced(5, 0, '[- ]?').toSpliced(3, 0, '[- ]?'));
  const short = spaced(digits.slice(/^0{0,2}/.exec(ssn)?.[0].length));
  return `(?<!\\d\\0?)${whole}(?!\\0?\\d)|(?<![\\w.-]\\0?)${short}(?!\\0?[\\w-])`;
}

function inText(bytes: Uint8Array, pattern: RegExp): Uint8Array | null {
  const text = Buffer.from(bytes).toString('latin1');
  const blanked = text.replace(pattern, (found) => found.replace(/\d/g, '0'));
  return blanked === text ? null : Buffer.from(blanked, 'latin1');
}

/** None, of a workbook that is damaged or too large: no import reads such a one either. */
function partsOf(workbook: Uint8Array): Record<string, Uint8Array> {
  let room = LARGEST_UNPACKED_BYTES;
  try {
    const parts = unzipSync(workbook, { filter: ({ originalSize }) => (room -= originalSize) >= 0 });
    return room >= 0 ? parts : {};
  } catch {
    return {};
  }
}

/** A text file in any encoding, or a workbook, with zeros in place of these SSNs. Null if it has none of them. */
export function blankSsns(file: Buffer, ssns: readonly string[]): Uint8Array | null {
  if (ssns.length === 0) return null;
  const pattern = new RegExp(ssns.map(patternOf).join('|'), 'g');
  if (file.toString('latin1', 0, ZIP.length) !== ZIP) return inText(file, pattern);
  const parts = partsOf(file);
  const blanked = Object.entries(parts).flatMap(([name, part]) => {
    const content = name.endsWith('.xml') ? inText(part, pattern) : null;
    return content ? [[name, content] as const] : [];
  });
  return blanked.length === 0 ? null : zipSync({ ...parts, ...Object.fromEntries(blanked) });
}
