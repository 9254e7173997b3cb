export interface Bar {
  readonly label: string;
  readonly value: number;
  /** The value as it is written beside the bar. */
  readonly text: string;
}

/** Draws in plain text of the width asked for, so that a chart goes on a canvas like any other line. */
export interface Charts {
  /** At most `height` lines. Bars are to scale from zero. */
  bars(bars: readonly Bar[], width: number, height: number): string[];
  /** One line: the values, oldest first. Where a trend cannot be drawn, the last of them as a share of `longest`. */
  trend(values: readonly number[], longest: number, width: number): string;
}
