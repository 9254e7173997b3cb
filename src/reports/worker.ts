import { constants, getPriority, setPriority } from 'node:os';
import { json } from 'node:stream/consumers';
import type { Site } from '#domain/site/context';
import { Refusal } from '#values/refusal';
import type { Answer, Order } from './background.ts';
import { perform } from './tasks.ts';

/** The child's half of `inBackground`: reads one order from standard input and performs it. */
export async function workOrder(site: Site): Promise<Answer> {
  // Terminals come first on a busy machine.
  setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  const { actor, task } = (await json(process.stdin)) as Order;
  try {
    return await perform(site, actor, task);
  } catch (error) {
    if (error instanceof Refusal) return { refusal: error.message, field: error.field };
    throw error;
  }
}
