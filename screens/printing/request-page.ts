import { Canvas } from '#forms/drawing/canvas';
import { drawPicture, parsePicture, pictureProblems } from '#forms/drawing/picture';
import { type Fields, parseFields, type Values } from '#forms/field';
import { carry, startingTexts } from '#forms/panel/carrying';
import type { Message, Visit } from '#forms/screen';

export interface RequestPage<F extends Fields> {
  problems(): string[];
  /** Calls `accept` at each ENTER and shows what it says, until PF2. What was typed stays. */
  run(visit: Visit, accept: (values: Values<F>) => Promise<string | undefined>): Promise<void>;
}

/** A page of inputs that stores no record: unlike a form, it acts on the first ENTER and is left without a warning. */
export function requestPage<F extends Fields>(drawing: string, fields: F, hint: string): RequestPage<F> {
  const picture = parsePicture(drawing);
  return {
    problems: () => pictureProblems(picture, fields),
    async run(visit, accept) {
      const canvas = new Canvas();
      const texts = await startingTexts(visit, fields);
      drawPicture(canvas, picture, (slot) => {
        const field = fields[slot.name];
        if (field) canvas.input(slot, slot.name, field, texts.get(slot.name) ?? '');
      });
      for (let message: Message = { text: hint }; ;) {
        const { key } = await visit.exchange({
          canvas,
          message,
          cursor: canvas.inputNamed(message.field)?.at,
        });
        if (key === 'PF2') return;
        try {
          const values = parseFields(fields, (name) => canvas.inputNamed(name)?.text ?? '');
          carry(visit, fields, values);
          message = { text: (await accept(values as Values<F>)) ?? hint };
        } catch (error) {
          message = visit.explain(error);
        }
      }
    },
  };
}
