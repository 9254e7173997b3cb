import { Zip, ZipDeflate } from 'fflate';
import { inBatchesOf } from '#values/batches';
import { type Day, dayNumber } from '#values/day';
import { refuse } from '#values/refusal';
import type { Rows } from '#values/rows';

/** A number is given in figures, so that no amount passes through a float. */
export type SheetCell = string | { readonly figures: string } | { readonly day: Day };

export const SERIAL_OF_1970 = 25_569;
export const MOST_ROWS = 1_048_576;
const ROWS_A_PIECE = 200;
const WIDEST_COLUMN = 50;
// Spreadsheets count a 29 February 1900, so that they disagree about the days before it.
const FIRST_SAFE_DAY = '1900-03-01';

const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const LINK_TYPES = `${SCHEMAS}/officeDocument/2006/relationships`;
const CONTENT = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

const STYLE = { text: 1, header: 2, hundredths: 3, day: 4 };
const STYLES = `<styleSheet ${MAIN}>
<numFmts count="1"><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd"/></numFmts>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border/></borders>
<cellStyleXfs count="1"><xf/></cellStyleXfs>
<cellXfs count="5"><xf numFmtId="0"/><xf numFmtId="49" applyNumberFormat="1"/><xf numFmtId="49" fontId="1" applyFont="1"/>
<xf numFmtId="2" applyNumberFormat="1"/><xf numFmtId="164" applyNumberFormat="1"/></cellXfs>
</styleSheet>`;

/** 0 is `A` and 26 is `AA`. */
export function columnLetters(index: number): string {
  return (
    (index < 26 ? '' : columnLetters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26))
  );
}

function escaped(text: string): string {
  return text
    .replace(/_(?=x[\da-f]{4}_)|(?![\t\n])[\p{Cc}\ufffe\uffff]/giu, (character) => {
      return `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
    })
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function cellXml(cell: SheetCell, place: string, textStyle: number): string {
  if (cell === '') return '';
  if (typeof cell === 'string') {
    return `<c r="${place}" s="${textStyle}" t="inlineStr"><is><t xml:space="preserve">${escaped(cell)}</t></is></c>`;
  }
  if ('figures' in cell) {
    return `<c r="${place}" s="${/\.\d\d$/.test(cell.figures) ? STYLE.hundredths : 0}"><v>${cell.figures}</v></c>`;
  }
  if (cell.day < FIRST_SAFE_DAY) return cellXml(cell.day, place, textStyle);
  return `<c r="${place}" s="${STYLE.day}"><v>${dayNumber(cell.day) + SERIAL_OF_1970}</v></c>`;
}

type SheetRows = Rows<readonly SheetCell[]>;

function columnsXml(rows: SheetRows): string {
  const [header = [], first] = rows.slice(0, 2);
  const longest = header.map(() => 0);
  for (const row of rows) {
    longest.forEach((most, index) => {
      const cell = row[index] ?? '';
      longest[index] = Math.max(most, typeof cell === 'string' ? cell.length : 11);
    });
  }
  const columns = longest.map((length, index) => {
    // What is typed into a column of text later on keeps its leading zeros too.
    const style = typeof first?.[index] === 'object' ? 0 : STYLE.text;
    const width = Math.min(length + 2, WIDEST_COLUMN);
    return `<col min="${index + 1}" max="${index + 1}" width="${width}" style="${style}" customWidth="1"/>`;
  });
  return `<cols>${columns.join('')}</cols>`;
}

function rowXml(row: readonly SheetCell[], number: number): string {
  const style = number === 1 ? STYLE.header : STYLE.text;
  const cells = row.map((cell, index) => cellXml(cell, `${columnLetters(index)}${number}`, style));
  return `<row r="${number}">${cells.join('')}</row>`;
}

function* sheetXml(rows: SheetRows): Generator<string> {
  const frozenHeader = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
  yield `<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0">${frozenHeader}</sheetView></sheetViews>`;
  yield `${columnsXml(rows)}<sheetData>`;
  let number = 0;
  for (const some of inBatchesOf(ROWS_A_PIECE, rows)) yield some.map((row) => rowXml(row, ++number)).join('');
  yield '</sheetData></worksheet>';
}

/** Each entry is given as pieces of text, and is deflated as they come. */
function* zipped(entries: Record<string, string | Iterable<string>>): Generator<Uint8Array> {
  const written: Uint8Array[] = [];
  const zip = new Zip((error, part) => {
    if (error) throw error;
    written.push(part);
  });
  for (const [name, pieces] of Object.entries(entries)) {
    const entry = new ZipDeflate(name);
    zip.add(entry);
    for (const piece of typeof pieces === 'string' ? [pieces] : pieces) {
      entry.push(Buffer.from(piece));
      yield* written.splice(0);
    }
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  yield* written;
}

function linksXml(targets: Record<string, string>): string {
  const links = Object.entries(targets).map(
    ([type, target]) => `<Relationship Id="${type}" Type="${LINK_TYPES}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${links.join('')}</Relationships>`;
}

/** A workbook of one sheet whose first row is the header. Text is stored as text, never as a formula. */
export function workbookParts(sheetName: string, rows: SheetRows): Iterable<Uint8Array> {
  if (rows.length > MOST_ROWS) refuse(`A sheet holds at most ${MOST_ROWS} rows. Use CSV`);
  return zipped({
    '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
<Override PartName="/xl/workbook.xml" ContentType="${CONTENT}.sheet.main+xml"/>
<Override PartName="/xl/styles.xml" ContentType="${CONTENT}.styles+xml"/>
<Override PartName="/xl/worksheets/sheet1.xml" ContentType="${CONTENT}.worksheet+xml"/>
</Types>`,
    '_rels/.rels': linksXml({ officeDocument: 'xl/workbook.xml' }),
    'xl/_rels/workbook.xml.rels': linksXml({ worksheet: 'worksheets/sheet1.xml', styles: 'styles.xml' }),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${LINK_TYPES}">
<sheets><sheet name="${escaped(sheetName.slice(0, 31))}" sheetId="1" r:id="worksheet"/></sheets>
</workbook>`,
    'xl/styles.xml': STYLES,
    'xl/worksheets/sheet1.xml': sheetXml(rows),
  });
}

export const workbookBytes = (sheetName: string, rows: SheetRows): Uint8Array =>
  Buffer.concat([...workbookParts(sheetName, rows)]);
