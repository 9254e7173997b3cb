import { createRequire } from 'node:module';
import pdfmake from 'pdfmake';
import type { CanvasElement, Content, TDocumentDefinitions } from 'pdfmake/interfaces.js';
import type { Paper } from '#db/tables/spool';
import { refuse } from '#values/refusal';
import { PAGE_LINES } from './pages.ts';

// Lengths are in printer's points. Both fonts set 10 characters to the inch at size 12.
const INCH = 72;
const LINE_HEIGHT = 12;
const FULL_FONT_SIZE = 12;
const CHARACTER_WIDTH = 7.2;
const TOP_MARGIN = 3 * LINE_HEIGHT;
const BAR_HEIGHT = 3 * LINE_HEIGHT;
const TRACTOR_STRIP = INCH / 2;

/** pdfmake holds the whole document, at about 5 KB a line; beyond this Node.js would run out of memory. */
const MOST_LINES = 5000 * PAGE_LINES;

const SHEETS = {
  greenbar: { width: 14.875 * INCH, height: 11 * INCH, margin: 60 },
  plain: { width: 8.5 * INCH, height: 11 * INCH, margin: 36 },
};

const UNICODE_FONT = createRequire(import.meta.url).resolve(
  '@expo-google-fonts/ibm-plex-mono/400Regular/IBMPlexMono_400Regular.ttf',
);
// Courier is built into every reader and quick to set, but garbles letters beyond Latin-1.
const BEYOND_COURIER = /[^ -~\u00a1-\u00ff]/;
// The fonts' ascents differ; this puts their lines on one baseline.
const UNICODE_RISE = 0.396;

pdfmake.setFonts({ courier: { normal: 'Courier' }, unicode: { normal: UNICODE_FONT } });
pdfmake.setUrlAccessPolicy(() => false);
pdfmake.setLocalAccessPolicy((path) => path === UNICODE_FONT || path === 'Courier');

function greenBars(): Content {
  const { width, height } = SHEETS.greenbar;
  const bars = Array.from({ length: PAGE_LINES / 6 }, (_, bar): CanvasElement => {
    const y = TOP_MARGIN + 2 * bar * BAR_HEIGHT;
    return {
      type: 'rect',
      x: TRACTOR_STRIP,
      y,
      w: width - 2 * TRACTOR_STRIP,
      h: BAR_HEIGHT,
      color: '#dff0df',
    };
  });
  // A row of holes is one line of round dots, which costs far less than 22 circles a page.
  const holes = [TRACTOR_STRIP / 2, width - TRACTOR_STRIP / 2].map((x): CanvasElement => ({
    type: 'line',
    x1: x,
    x2: x,
    y1: TRACTOR_STRIP / 2,
    y2: height - 1,
    lineWidth: 11,
    lineCap: 'round',
    lineColor: '#d4d4d4',
    dash: { length: 0.01, space: TRACTOR_STRIP },
  }));
  return { canvas: [...bars, ...holes], absolutePosition: { x: 0, y: 0 } };
}

function pageContent(page: string, index: number, paper: Paper): Content[] {
  const { width, margin } = SHEETS[paper];
  const lines = page.split('\n');
  const widest = Math.max(...lines.map((line) => line.length));
  const fontSize = FULL_FONT_SIZE * Math.min(1, (width - 2 * margin) / (widest * CHARACTER_WIDTH));
  // One unwrapped node a line: anything that lets pdfmake measure words takes gigabytes on a long report.
  const text = lines.flatMap((line, row): Content[] => {
    if (line === '') return [];
    const unicode = BEYOND_COURIER.test(line);
    const y = TOP_MARGIN + row * LINE_HEIGHT + 1.5 - (unicode ? UNICODE_RISE * fontSize : 0);
    const font = unicode ? 'unicode' : 'courier';
    return [
      {
        text: line,
        font,
        fontSize,
        noWrap: true,
        preserveLeadingSpaces: true,
        absolutePosition: { x: margin, y },
      },
    ];
  });
  return index === 0 ? text : [{ text: '', pageBreak: 'before' }, ...text];
}

/** For documents that are laid out by hand, such as checks. The fonts are `courier` and `unicode`. */
export function pdfFrom(document: TDocumentDefinitions): Promise<Buffer> {
  return pdfmake
    .createPdf({ defaultStyle: { font: 'unicode' }, ...document }, { fontLayoutCache: false })
    .getBuffer();
}

export function pdfOfPages(title: string, paper: Paper, pages: readonly string[]): Promise<Buffer> {
  const lineCount = pages.reduce((count, page) => count + page.split('\n').length, 0);
  if (lineCount > MOST_LINES)
    refuse(`A PDF takes at most ${MOST_LINES} lines. Use the text, or ask for less`);
  const { width, height } = SHEETS[paper];
  return pdfFrom({
    info: { title, creator: 'Greenbar' },
    pageSize: { width, height },
    pageOrientation: width > height ? 'landscape' : 'portrait',
    pageMargins: 0,
    defaultStyle: { font: 'courier' },
    background: paper === 'greenbar' ? greenBars : undefined,
    content: pages.flatMap((page, index) => pageContent(page, index, paper)),
  });
}
