import { drawBox, TALLEST_WINDOW, WIDEST_WINDOW } from '../drawing/box.ts';
import {
  drawPicture,
  type MustShow,
  parsePicture,
  pictureProblems,
  type ShownIn,
} from '../drawing/picture.ts';
import { type Fields, letter, parseFields, type Values } from '../field.ts';
import { startingTexts } from '../panel/carrying.ts';
import type { Message, Visit } from '../screen.ts';
import type { Shown } from '../shown.ts';

interface WindowSpec<P extends string, F extends Fields, Result> {
  readonly title: string;
  readonly picture: P;
  readonly fields: F;
  readonly values?: Partial<Values<NoInfer<F>>>;
  readonly show?: ShownIn<NoInfer<P>, NoInfer<F>>;
  readonly hint?: string;
  /** For a step that habit should not take: PF10 accepts, and ENTER only checks the fields. */
  readonly confirmed?: boolean;
  /** A refusal keeps the window open with everything typed. */
  accept(values: Values<F>): Result | Promise<Result>;
}

/** Asks in a window over the screen. Gives what `accept` gives, or null on PF2. */
export async function ask<const P extends string, F extends Fields, Result>(
  visit: Visit,
  spec: WindowSpec<P, F, Result> & MustShow<P, F>,
): Promise<Result | null> {
  const picture = parsePicture(spec.picture);
  const problems = pictureProblems(picture, spec.fields);
  if (picture.width > WIDEST_WINDOW || picture.lines.length > TALLEST_WINDOW)
    problems.push('it is too large');
  if (problems.length > 0) throw new Error(`Window "${spec.title}": ${problems.join('; ')}`);

  const { canvas, top, left } = drawBox(spec.title, picture.width, picture.lines.length);
  const texts = await startingTexts(visit, spec.fields, spec.values);
  const shown: Readonly<Record<string, Shown>> = spec.show ?? {};
  drawPicture(
    canvas,
    picture,
    (slot) => {
      const field = spec.fields[slot.name];
      if (field) canvas.input(slot, slot.name, field, texts.get(slot.name) ?? '');
      else canvas.show(slot, shown[slot.name]);
    },
    top,
    left,
  );

  const keys = spec.confirmed ? { PF10: { label: 'confm' } } : {};
  const hint = {
    text: spec.hint ?? `Press ${spec.confirmed ? 'PF10 to confirm' : 'ENTER to go on'} or PF2 to cancel`,
  };
  for (let message: Message = hint; ;) {
    const { key } = await visit.exchange({
      canvas,
      keys,
      message,
      window: true,
      cursor: canvas.inputNamed(message.field)?.at,
    });
    if (key === 'PF2') return null;
    try {
      const values = parseFields(spec.fields, (name) => canvas.inputNamed(name)?.text ?? '');
      if (!spec.confirmed || key === 'PF10') return await spec.accept(values as Values<F>);
      message = hint;
    } catch (error) {
      message = visit.explain(error);
      for (const input of canvas.inputs) if (input.field.hidden) input.text = '';
    }
  }
}

/** A question answered with `Y` or `N` and ENTER. PF2 is no. */
export async function askYesNo(
  visit: Visit,
  title: string,
  lines: readonly string[],
  question: string,
): Promise<boolean> {
  const plain = [...lines, '', question].map((line) =>
    line.replace(/[{}]/g, ' ').slice(0, WIDEST_WINDOW - 16),
  );
  const picture: string = `${plain.join('\n')} (Y/N): {answer}`;
  const fields = { answer: letter('Answer', 'Y', 'N') };
  const hint = 'Type Y or N and press ENTER';
  return (
    (await ask(visit, { title, picture, fields, hint, accept: ({ answer }) => answer === 'Y' })) ?? false
  );
}
