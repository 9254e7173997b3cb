import headless from '@xterm/headless';

/** A real terminal emulator without a window, to read what output would show. */
export function openXterm(rows = 24, columns = 80) {
  const xterm = new headless.Terminal({ rows, cols: columns, allowProposedApi: true });
  const line = (row) => xterm.buffer.active.getLine(row);
  return {
    xterm,
    write: (output) => new Promise((done) => xterm.write(output, done)),
    rows: () => Array.from({ length: xterm.rows }, (_, row) => line(row).translateToString()),
    cell: (row, column) => line(row).getCell(column),
    cursor: () => [xterm.buffer.active.cursorY, xterm.buffer.active.cursorX],
  };
}
