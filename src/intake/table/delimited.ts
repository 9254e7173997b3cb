import { createReadStream } from 'node:fs';
import { CsvError, type Options, parse } from 'csv-parse';
import { parse as parseAll } from 'csv-parse/sync';
import { unguarded } from '#formats/csv';
import { decodePieces, encodingOfStream } from '#formats/text-encoding';
import { refuse } from '#values/refusal';
import { type Cell, LIMITS, refuseLongCell, type Table, type TableRow } from './table.ts';

// Banks and old programs put quotes around a memo without doubling those inside it: "Paid for "books" today".
// A CSV parser cannot read that, so such lines are rewritten before it sees them.

interface Grammar {
  /** A well-formed row, which may run over several lines. */
  readonly row: RegExp;
  /** A row that is well formed as far as the text goes, and ends inside quotes. */
  readonly openRow: RegExp;
  /** One cell of a line. A stray quote closes it at the first chance, or else only once all quotes are paired. */
  readonly cellReadings: readonly RegExp[];
}

function grammarOf(delimiter: string): Grammar {
  const mark = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const blanks = `[^\\S\\n${mark}]*`;
  const inside = '[^"]*(?:""[^"]*)*';
  const bare = `(?!${blanks}")[^${mark}\\n]*`;
  const cell = `(?:${blanks}"${inside}"${blanks}|${bare})`;
  const reading = (stray: string): RegExp =>
    new RegExp(`(?:${cell}|${blanks}"(${stray})"${blanks})(?:${mark}|\\n)`, 'gy');
  return {
    row: new RegExp(`(?:${cell}${mark})*${cell}\\n`, 'y'),
    openRow: new RegExp(`(?:${cell}${mark})*${blanks}"${inside}$`, 'y'),
    cellReadings: [reading('[^\\n]*?'), reading('[^"]*(?:"[^"]*"[^"]*)*?')],
  };
}

function matchAt(pattern: RegExp, text: string, start: number): string | undefined {
  pattern.lastIndex = start;
  return pattern.exec(text)?.[0];
}

/** The line with its stray quotes doubled, unless it is in doubt where its cells end. */
function mended(
  line: string,
  { cellReadings }: Grammar,
  delimiter: string,
  width: number,
): string | undefined {
  const readings = cellReadings
    .map((reading) => [...line.matchAll(reading)])
    .filter((cells) => cells.at(-1)?.[0].endsWith('\n'));
  const isPlain = ([whole, stray]: RegExpMatchArray): boolean =>
    stray === undefined ? /^\s*"|^[^"]*$/.test(whole) : !stray.includes(delimiter);
  const cells = readings.find(({ length }) => length === width) ?? readings.find((all) => all.every(isPlain));
  return cells
    ?.map(([whole, stray]) =>
      stray === undefined ? whole : `"${stray.replaceAll('"', '""')}"${whole.slice(-1)}`,
    )
    .join('');
}

/** A quote left open can be closed by a stray one further down. The lines between then look like rows themselves. */
function swallowsRows(row: string, delimiter: string, width: number): boolean {
  if (row.indexOf('\n') === row.length - 1) return false;
  const lines = row.split('\n').flatMap((line) => (line.trim() === '' ? [] : [line.split(delimiter)]));
  const shapes = lines.map(([first = '']) =>
    first
      .replaceAll('"', '')
      .replace(/\p{L}+/gu, 'A')
      .replace(/\d+/g, '9')
      .trim(),
  );
  return (
    width > 1 &&
    lines.length > 1 &&
    lines.every(({ length }) => length >= width) &&
    new Set(shapes).size === 1
  );
}

function refuseQuote(line: number): never {
  return refuse(
    `Line ${line} has a quote (") that is not closed at the end of its cell. Close it, or double it`,
  );
}

function lineEndsIn(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** The text again, in pieces of whole, well-formed rows. `width` is the number of cells that most rows have. */
async function* wellQuoted(
  pieces: AsyncIterable<string>,
  delimiter: string,
  width: number,
): AsyncGenerator<string> {
  const grammar = grammarOf(delimiter);
  let held = '';
  let line = 1;

  function takeRows(isLast: boolean): string {
    const text = held.slice(0, held.lastIndexOf('\n') + 1);
    let taken = '';
    let at = 0;
    while (at < text.length) {
      const quote = text.indexOf('"', at);
      const start = quote < 0 ? text.length : text.lastIndexOf('\n', quote) + 1;
      taken += text.slice(at, start);
      at = start;
      if (quote < 0) break;
      const row = matchAt(grammar.row, text, at);
      const isOpen = !row && !isLast && matchAt(grammar.openRow, text, at) !== undefined;
      if (isOpen && text.length - at <= LIMITS.rowCharacters) break;
      const isSound = row !== undefined && !swallowsRows(row, delimiter, width);
      const written = isSound ? row : text.slice(at, text.indexOf('\n', at) + 1);
      const rewritten = isSound ? row : mended(written, grammar, delimiter, width);
      if (rewritten === undefined) {
        const number = line + lineEndsIn(taken);
        if (isOpen) refuseLongCell(`Line ${number}, unless a quote (") is left open there,`);
        refuseQuote(number);
      }
      taken += rewritten;
      at += written.length;
    }
    held = held.slice(at);
    line += lineEndsIn(taken);
    return taken;
  }

  for await (const piece of pieces) {
    held += piece;
    if (held.length - held.lastIndexOf('\n') > LIMITS.rowCharacters) {
      refuse(
        `Line ${line} is too long: a cell holds ${LIMITS.cellCharacters} characters, and a row a million`,
      );
    }
    yield takeRows(false);
  }
  held += '\n';
  yield takeRows(true);
}

/** How much a row looks like the header that the caller expects. */
export type HeaderScore = (cells: readonly Cell[]) => number;

const DELIMITERS = [',', '\t', ';', '|'];
const SAMPLE_LINES = 60;
const HEAD_CHARACTERS = 512;
const EXCEL_DELIMITER_LINE = /^"?sep=(.)"?\n/i;

const optionsFor = (delimiter: string): Options => ({
  delimiter,
  record_delimiter: '\n',
  relax_column_count: true,
  relax_quotes: true,
  trim: true,
  max_record_size: LIMITS.rowCharacters,
});

function sniff(start: string, headerScore?: HeaderScore): { delimiter: string; width: number } {
  const declared = EXCEL_DELIMITER_LINE.exec(start)?.[1];
  const lines = start.split('\n', SAMPLE_LINES).map((line) => line.slice(0, LIMITS.cellCharacters));
  const [best] = (declared ? [declared] : DELIMITERS)
    .map((delimiter) => {
      const options = { ...optionsFor(delimiter), skip_records_with_error: true };
      const rows = lines.flatMap((line) => parseAll(line, options));
      const regularity = (width: number): number =>
        (width - 1) * rows.filter((row) => row.length === width).length ** 2;
      const [width = 1] = rows.map((row) => row.length).sort((a, b) => regularity(b) - regularity(a));
      const header = Math.max(0, ...rows.map((row) => headerScore?.(row) ?? 0));
      return { delimiter, width, header, regularity: regularity(width) };
    })
    .sort((a, b) => b.header - a.header || b.regularity - a.regularity);
  return best ?? { delimiter: ',', width: 1 };
}

function cellOf(text: string): string {
  // `="00123"` is how reports keep a spreadsheet from dropping zeros.
  if (text.startsWith('="')) return /^="([^"]*)"$/.exec(text)?.[1] ?? text;
  return unguarded(text).trim();
}

async function* rowsOf(
  pieces: AsyncIterable<string>,
  delimiter: string,
  width: number,
): AsyncGenerator<TableRow[]> {
  const rows: TableRow[] = [];
  let line = 0;
  const take = (record: string[]): void => {
    const first = line++;
    for (const text of record) {
      if (text.length > LIMITS.cellCharacters) refuseLongCell(`Line ${first}`);
      if (text.includes('\n')) line += text.split('\n').length - 1;
    }
    const cells = record.map(cellOf);
    if (cells.some((cell) => cell !== '')) rows.push({ line: first, cells });
  };

  // Records are taken as they are parsed, since a stream that fails drops those it has not yet handed on.
  const records: string[][] = [];
  const parser = parse(optionsFor(delimiter)).on('error', () => undefined);
  parser.on('data', (record: string[]) => records.push(record));
  await new Promise(setImmediate);
  const taken = (): TableRow[] => {
    records.splice(0).forEach(take);
    const { errored } = parser;
    if (errored instanceof CsvError && errored.code === 'CSV_MAX_RECORD_SIZE') {
      refuseLongCell(`Line ${line}`);
    }
    if (errored) refuseQuote(line);
    return rows.splice(0);
  };

  // The parser is slow on each row that differs in width from its first, as all do below a title: hence line 0.
  parser.write(`${delimiter.repeat(width - 1)}\n`);
  let first = true;
  for await (const piece of wellQuoted(pieces, delimiter, width)) {
    parser.write(first ? piece.replace(EXCEL_DELIMITER_LINE, '\n') : piece);
    first = false;
    yield taken();
  }
  parser.end();
  await new Promise(setImmediate);
  yield taken();
}

/** The file's text in pieces, every line ending in `\n`. */
async function* decodedText(
  path: string,
  encoding: string,
  onBytes?: (read: number) => void,
): AsyncGenerator<string> {
  const file = createReadStream(path);
  let held = '';
  for await (const piece of decodePieces(file, () => encoding)) {
    const text = held + piece;
    // A CR may be half of a CRLF, and DOS programs end a file with Ctrl+Z.
    held = /\r*$/.exec(text.slice(-2))?.[0] ?? '';
    yield text
      .slice(0, text.length - held.length)
      .replace(/\r\r?\n|\r/g, '\n')
      .replaceAll('\x1a', '');
    onBytes?.(file.bytesRead);
  }
}

export async function delimitedTable(path: string, bytes: number, headerScore?: HeaderScore): Promise<Table> {
  const encoding = await encodingOfStream(createReadStream(path));
  let start = '';
  for await (start of decodedText(path, encoding)) break;
  if (start.slice(0, HEAD_CHARACTERS).includes('\0'))
    refuse('The file has NUL bytes in it, so it is not CSV, TSV or an .xlsx workbook');
  if (/^\s*<(\?xml|!doctype|html|table)/i.test(start)) {
    refuse('The file is a web page or XML. Open it in a spreadsheet and save it as .xlsx or CSV');
  }
  const { delimiter, width } = sniff(start, headerScore);
  return {
    delimiter,
    rows: ({ onProgress } = {}) =>
      rowsOf(
        decodedText(path, encoding, (read) => onProgress?.(read / bytes)),
        delimiter,
        width,
      ),
  };
}
