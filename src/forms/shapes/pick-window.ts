import { addressOf, rowOf } from '#terminal/display';
import { fit } from '#values/text';
import { text } from '#values/value-type';
import { drawBox, WIDEST_WINDOW } from '../drawing/box.ts';
import { type Choice, field, type Search } from '../field.ts';
import type { Visit } from '../screen.ts';
import { PAGING_KEYS, pagedTo } from './text-window.ts';

const CHOICES_A_PAGE = 12;
const SEARCH_TEXT = field('Search', text(30), { skips: false });

/** A window of choices, taken by putting the cursor on one and pressing ENTER. Null on PF2. */
export async function pick(
  visit: Visit,
  { title, prompt }: Pick<Search, 'title' | 'prompt'>,
  find: (text: string) => Promise<readonly Choice[]>,
): Promise<Choice | null> {
  const above = prompt ? 2 : 0;
  let sought: string | undefined;
  let found = await find('');
  for (let first = 0; ;) {
    const shown = found.slice(first, first + CHOICES_A_PAGE);
    const height = prompt ? CHOICES_A_PAGE : Math.min(found.length, CHOICES_A_PAGE);
    const { canvas, top, left } = drawBox(title, WIDEST_WINDOW, above + height);
    if (prompt) {
      canvas.write(top, left, `${prompt}:`);
      canvas.input(
        { row: top, column: left + prompt.length + 2, width: SEARCH_TEXT.width },
        'sought',
        SEARCH_TEXT,
        sought ?? '',
      );
    }
    const valueWidth = Math.max(...shown.map(({ value }) => value.length));
    shown.forEach(({ value, label }, line) => {
      canvas.write(top + above + line, left, fit(`${value.padEnd(valueWidth)}  ${label}`, WIDEST_WINDOW));
    });

    const more = first + CHOICES_A_PAGE < found.length ? '. PF8 shows more' : '';
    const searching = prompt !== undefined && (found.length === 0 || (sought === undefined && first === 0));
    const hint = `${searching ? 'Type to search, or put' : 'Put'} the cursor on a line and press ENTER${more}`;
    const { key, cursor } = await visit.exchange({
      canvas,
      window: true,
      keys: { PF1: undefined, ...PAGING_KEYS },
      cursor: searching ? undefined : addressOf(top + above, left),
      message: { text: found.length === 0 ? 'Nothing matches. PF2 goes back' : hint },
    });
    if (key === 'PF2') return null;

    const typed = canvas.inputs[0]?.text ?? '';
    const chosen = shown[rowOf(cursor) - top - above];
    if (key !== 'Enter') first = pagedTo(key, first, CHOICES_A_PAGE, found.length);
    else if (chosen && typed === (sought ?? '')) return chosen;
    else [sought, found, first] = [typed, await find(typed), 0];
  }
}
