const BAR_CELLS = 30;
const ERASE_LINE = '\r\x1b[K';

export interface ProgressBar {
  show(label: string, fraction: number): void;
  /** Leaves the line empty for what is printed next. */
  clear(): void;
}

/** Draws on a terminal only, so that pipes and logs stay clean. */
export function progressBar(
  stream: NodeJS.WriteStream = process.stderr,
  terminal = process.env.TERM,
): ProgressBar {
  const visible = stream.isTTY && terminal !== 'dumb';
  let drawn = '';
  const draw = (line: string): void => {
    if (visible && line !== drawn) stream.write(ERASE_LINE + line.slice(0, (stream.columns || 80) - 1));
    drawn = line;
  };
  return {
    show(label, fraction) {
      const done = Math.min(Math.max(fraction, 0), 1);
      const bar = '#'.repeat(Math.floor(done * BAR_CELLS)).padEnd(BAR_CELLS, '.');
      draw(`${label.padEnd(10)} [${bar}] ${Math.floor(done * 100)}%`);
    },
    clear: () => draw(''),
  };
}
