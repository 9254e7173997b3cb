import { fit } from '#values/text';
import { upperText } from '#values/value-type';
import { drawBox, WIDEST_WINDOW } from '../drawing/box.ts';
import { type Choice, field } from '../field.ts';
import type { Message, Page, Visit } from '../screen.ts';
import { PAGING_KEYS, pagedTo } from '../shapes/text-window.ts';

const NAMES_A_PAGE = 12;
const ANSWER = field('Choice', upperText(5), { skips: false });

function drawList(title: string, choices: readonly Choice[], first: number, options: string): Page['canvas'] {
  const shown = choices.slice(first, first + NAMES_A_PAGE);
  const { canvas, top, left } = drawBox(title, WIDEST_WINDOW, shown.length + 2);
  shown.forEach(({ value, label }, row) => {
    const number = String(first + row + 1).padStart(3);
    canvas.write(top + row, left, fit(`${number}  ${fit(label, 48)}  ${value}`, WIDEST_WINDOW));
  });
  const [row, question] = [top + shown.length + 1, `${options}:`];
  canvas.write(row, left, question);
  canvas.input({ row, column: left + question.length + 1, width: ANSWER.width }, 'answer', ANSWER, '');
  return canvas;
}

/** A numbered list in a window. Gives the one chosen, every one after `A`, or none after `E`. */
export async function chooseFromList(
  visit: Visit,
  title: string,
  choices: readonly Choice[],
  offersAll = false,
): Promise<{ chosen: string[]; all: boolean }> {
  const options = `A number, ENTER for the next page, ${offersAll ? 'A for all, ' : ''}E to exit`;
  let failure: Message | undefined;
  for (let first = 0; ;) {
    const canvas = drawList(title, choices, first, options);
    const last = Math.min(first + NAMES_A_PAGE, choices.length);
    const message = failure ?? { text: `Names ${first + 1} to ${last} of ${choices.length}` };
    const keys = { PF1: undefined, ...PAGING_KEYS };
    const { key } = await visit.exchange({ canvas, message, keys, window: true });
    const answer = canvas.inputs[0]?.text.toUpperCase() ?? '';
    failure = undefined;

    if (key === 'PF2' || answer === 'E') return { chosen: [], all: false };
    if (key !== 'Enter') first = pagedTo(key, first, NAMES_A_PAGE, choices.length);
    else if (answer === '') first = last % choices.length;
    else if (answer === 'A' && offersAll) return { chosen: choices.map(({ value }) => value), all: true };
    else {
      const choice = /^\d+$/.test(answer) ? choices[Number(answer) - 1] : undefined;
      if (choice) return { chosen: [choice.value], all: false };
      failure = { text: `Enter a number from 1 to ${choices.length}, or E to exit`, error: true };
    }
  }
}
