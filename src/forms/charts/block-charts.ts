import { createRequire } from 'node:module';
import { PassThrough } from 'node:stream';
import blessed from 'blessed';
import type contrib from 'blessed-contrib';
import { fit } from '#values/text';
import type { Charts } from './chart-types.ts';

// The package's index would load maps, Markdown and pictures too.
const widget = createRequire(import.meta.url);
const barChart = widget('blessed-contrib/lib/widget/charts/bar.js') as typeof contrib.bar;
const sparkline = widget('blessed-contrib/lib/widget/sparkline.js') as typeof contrib.sparkline;

type Cell = readonly [look: number, character: string];

const NO_BACKGROUND = 0x1ff;
/** The bar widget keeps a row above its bars and four beneath, and two columns. */
const [ROWS_ABOVE, ROWS_BENEATH, SPARE_COLUMNS] = [1, 4, 2];
/** It leaves this much between bars, whatever it is told. */
const GAP = 3;
const CAPTION_ROWS = 2;
const SPARKLINE_ROW = 2;

/** Draws on a screen that no terminal shows, and reads it back. What is coloured in comes back as blocks. */
function offScreen(columns: number, rows: number, draw: (screen: blessed.Widgets.Screen) => void): string[] {
  const output = Object.assign(new PassThrough(), { write: () => true, columns, rows });
  const options = { input: new PassThrough(), output, terminal: 'xterm', extended: false };
  const screen = blessed.screen({ program: blessed.program(options), forceUnicode: true });
  try {
    draw(screen);
    screen.render();
    return (screen as unknown as { lines: Cell[][] }).lines.map((line) =>
      line.map(([look, character]) => ((look & NO_BACKGROUND) === NO_BACKGROUND ? character : '█')).join(''),
    );
  } finally {
    // This also takes away blessed's handlers, which would end the process on a signal or an error.
    screen.destroy();
  }
}

export const BLOCKS: Charts = {
  bars(bars, width, height) {
    const spacing = Math.floor((width + 1) / Math.max(bars.length, 4));
    const barRows = height - CAPTION_ROWS;
    const size = { width: width + SPARE_COLUMNS, height: ROWS_ABOVE + barRows + ROWS_BENEATH };
    const lines = offScreen(size.width, size.height, (screen) => {
      const layout = {
        barWidth: spacing - GAP,
        barSpacing: spacing,
        xOffset: 0,
        maxHeight: 1,
        showText: false,
      };
      const chart = barChart({ screen, ...size, ...layout });
      screen.append(chart);
      chart.setData({ titles: [], data: bars.map(({ value }) => value) });
    });
    return [
      ...lines.slice(ROWS_ABOVE, ROWS_ABOVE + barRows).map((line) => line.slice(0, width)),
      bars
        .map(({ text }) => fit(text.length < spacing ? text : '*'.repeat(spacing - 1), spacing - 1))
        .join(' '),
      bars.map(({ label }) => fit(label, spacing - 1)).join(' '),
    ];
  },

  trend(values, _longest, width) {
    // The widget scales from the least value. A zero in front, cut off afterwards, makes it scale from nothing.
    const data = [0, ...values.slice(-width)];
    const lines = offScreen(data.length + SPARE_COLUMNS, SPARKLINE_ROW + 1, (screen) => {
      const line = sparkline({ screen, tags: true, wrap: false });
      screen.append(line);
      line.setData([''], [data]);
    });
    return (lines[SPARKLINE_ROW] ?? '').slice(1, data.length).padStart(width);
  },
};
