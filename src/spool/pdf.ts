// Printed lines need no layout, so they go straight to PDFKit, which writes out each page as it ends.
// pdfmake, which is built on it, would hold the whole report: 400 MB for a thousand pages.
import { once } from 'node:events';
import { setImmediate as yieldToOutput } from 'node:timers/promises';
import PdfDocument from 'pdfkit';
import type { Paper } from '#db/tables/site';
import { withoutBoxes } from './boxes.ts';
import { isBeyondCourier, UNICODE_FONT } from './fonts.ts';
import { PAGE_LINES } from './pages.ts';

// Lengths are in printer's points. Both fonts set 10 characters to the inch at size 12.
const INCH = 72;
const LINE_HEIGHT = 12;
const FULL_FONT_SIZE = 12;
const CHARACTER_WIDTH = 7.2;
const TOP_MARGIN = 3 * LINE_HEIGHT;
const FIRST_BASELINE = TOP_MARGIN + 9;
const BAR_HEIGHT = 3 * LINE_HEIGHT;
const TRACTOR_STRIP = INCH / 2;

const PIECES_A_PART = 500;

const SHEETS = {
  greenbar: { width: 14.875 * INCH, height: 11 * INCH, margin: 60 },
  plain: { width: 8.5 * INCH, height: 11 * INCH, margin: 36 },
};

function drawGreenBars(pdf: PDFKit.PDFDocument): void {
  const { width, height } = SHEETS.greenbar;
  pdf.save();
  for (let bar = 0; bar < PAGE_LINES / 6; bar++)
    pdf.rect(TRACTOR_STRIP, TOP_MARGIN + 2 * bar * BAR_HEIGHT, width - 2 * TRACTOR_STRIP, BAR_HEIGHT);
  pdf.fill('#dff0df');
  // A row of holes is one line of round dots, which costs far less than 22 circles a page.
  for (const x of [TRACTOR_STRIP / 2, width - TRACTOR_STRIP / 2])
    pdf.moveTo(x, TRACTOR_STRIP / 2).lineTo(x, height - 1);
  pdf.lineWidth(11).lineCap('round').dash(0.01, { space: TRACTOR_STRIP }).stroke('#d4d4d4');
  pdf.restore();
}

function addPage(pdf: PDFKit.PDFDocument, paper: Paper, page: string): void {
  const { width, height, margin } = SHEETS[paper];
  const printed = page.split('\n');
  const widest = Math.max(...printed.map((line) => line.length));
  const scale = Math.min(1, (width - 2 * margin) / (widest * CHARACTER_WIDTH));
  const { lines, strokes } = withoutBoxes(printed);
  const middleOf = (column: number, row: number): [x: number, y: number] => [
    margin + (column + 0.5) * scale * CHARACTER_WIDTH,
    TOP_MARGIN + (row + 0.5) * LINE_HEIGHT,
  ];
  pdf.addPage({ size: [width, height], margin: 0 });
  if (paper === 'greenbar') drawGreenBars(pdf);
  for (const [fromColumn, fromRow, toColumn, toRow] of strokes)
    pdf.moveTo(...middleOf(fromColumn, fromRow)).lineTo(...middleOf(toColumn, toRow));
  if (strokes.length > 0) pdf.lineWidth(0.6).stroke();
  pdf.fontSize(FULL_FONT_SIZE * scale);
  lines.forEach((line, row) => {
    if (line === '') return;
    pdf
      .font(isBeyondCourier(line) ? 'unicode' : 'Courier')
      .text(line, margin, FIRST_BASELINE + row * LINE_HEIGHT, { lineBreak: false, baseline: 'alphabetic' });
  });
}

/** In parts, each made when it is asked for. */
export async function* pdfOfPages(
  title: string,
  paper: Paper,
  pages: Iterable<string> | AsyncIterable<string>,
): AsyncGenerator<Buffer> {
  const info = { Title: title, Creator: 'Greenbar' };
  const pdf = new PdfDocument({ info, font: 'Courier', autoFirstPage: false, fontLayoutCache: false });
  const written: Buffer[] = [];
  pdf.on('data', (part: Buffer) => written.push(part));
  pdf.registerFont('unicode', UNICODE_FONT);
  for await (const page of pages) {
    addPage(pdf, paper, page);
    await yieldToOutput();
    if (written.length > PIECES_A_PART) yield Buffer.concat(written.splice(0));
  }
  const ended = once(pdf, 'end');
  pdf.end();
  await ended;
  yield Buffer.concat(written);
}
