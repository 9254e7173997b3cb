import { batchNumbered } from '#domain/saas/checks/batches/contents';
import type { Visit } from '#forms/kit';
import { inBackground } from '#reports/background';
import { printBatch } from '#reports/saas/checks/printing/batch';
import { answerOrTellLater } from '../../printing/waiting.ts';

/** More pages than this would hold up the other terminals while they are drawn. */
const MOST_DRAWN_HERE = 20;

/** Prints a batch whose checks have their numbers, and gives the message to show. */
export async function printStarted(visit: Visit, id: number): Promise<string> {
  const { site } = visit;
  const { actor } = visit.context;
  const { count } = await batchNumbered(visit.context, id);
  if (count <= MOST_DRAWN_HERE) return (await printBatch(site, actor, id)).summary;
  const work = inBackground(site, actor, { kind: 'checks', id }).then(({ message }) => message);
  return answerOrTellLater(visit, work, `${count} checks are printing`);
}
