import { wrap } from '#values/text';
import { drawBox, TALLEST_WINDOW, WIDEST_WINDOW } from '../drawing/box.ts';
import type { Page, Reply, Visit } from '../screen.ts';

export const PAGING_KEYS = { PF7: { label: 'bkwrd' }, PF8: { label: 'frwrd' } } as const;

/** Joins the lines of each paragraph, since help is wrapped in the source for the source's width. */
export function paragraphs(text: string): string[] {
  const joined = text
    .trim()
    .split(/\n\s*\n/)
    .map((paragraph) => paragraph.replace(/\s*\n\s*/g, ' '));
  return joined.flatMap((paragraph) => ['', paragraph]).slice(1);
}

/** The first line shown after PF7 or PF8. */
export function pagedTo(key: Reply['key'], first: number, height: number, count: number): number {
  if (key === 'PF7') return Math.max(first - height, 0);
  return key === 'PF8' && first + height < count ? first + height : first;
}

async function showText(
  visit: Visit,
  title: string,
  text: readonly string[],
  hint: string,
  keys: Page['keys'],
): Promise<Reply['key']> {
  const lines = text.flatMap((line) => wrap(line, WIDEST_WINDOW));
  const height = Math.min(lines.length, TALLEST_WINDOW);
  const width = lines.reduce((widest, line) => Math.max(widest, line.length), 0);
  for (let first = 0; ;) {
    const { canvas, top, left } = drawBox(title, width, height);
    lines.slice(first, first + height).forEach((line, row) => canvas.write(top + row, left, line));
    const message = { text: first + height < lines.length ? `PF8 shows more. ${hint}` : hint };
    const paging = lines.length > height ? PAGING_KEYS : {};
    const { key } = await visit.exchange({
      canvas,
      message,
      window: true,
      keys: { PF1: undefined, ...paging, ...keys },
    });
    if (key !== 'PF7' && key !== 'PF8') return key;
    first = pagedTo(key, first, height, lines.length);
  }
}

/** A window of text, closed with ENTER. */
export async function tell(visit: Visit, title: string, lines: readonly string[]): Promise<void> {
  await showText(visit, title, lines, 'Press ENTER to go back', {});
}

/** True when the operator presses PF10. ENTER does not answer, since it is pressed by habit. */
export async function confirm(visit: Visit, title: string, lines: readonly string[]): Promise<boolean> {
  for (;;) {
    const key = await showText(visit, title, lines, 'Press PF10 to confirm or PF2 to cancel', {
      PF10: { label: 'confm' },
    });
    if (key !== 'Enter') return key === 'PF10';
  }
}
