import { searchTaskCodes } from '#domain/astra/tasks/task-codes';
import { ask, field, optional, type Visit } from '#forms/kit';
import { refuse } from '#values/refusal';
import { upperText } from '#values/value-type';
import { NO_DESCRIPTION } from './task-parts.ts';

interface Entry {
  readonly taskCode: string;
  readonly description: string | null;
}

async function askDescription(visit: Visit, taskCode: string): Promise<string> {
  const [category] = await searchTaskCodes(visit.context, taskCode);
  // Saving refuses an unknown category, with the cursor on its line.
  if (!category) return '';
  const typed = await ask(visit, {
    title: 'Task Description',
    picture: `
Category...: {code} {title                                   }
Additional.: {more             }`,
    fields: { more: optional(field('Additional description', upperText(19))) },
    show: { code: category.code, title: category.description.toUpperCase() },
    hint: `Add to the description, or type "${NO_DESCRIPTION}" for nothing, and press ENTER`,
    accept: ({ more }) => more ?? '',
  });
  return typed ?? refuse('Nothing was added. Press ENTER to go on');
}

/** Opens the description window for each line on which none was typed. */
export async function described<E extends Entry>(visit: Visit, entries: readonly E[]): Promise<E[]> {
  const complete: E[] = [];
  for (const entry of entries) {
    const description = entry.description ?? (await askDescription(visit, entry.taskCode));
    complete.push({ ...entry, description: description === NO_DESCRIPTION ? '' : description });
  }
  return complete;
}
