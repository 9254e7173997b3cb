import { setTimeout as sleep } from 'node:timers/promises';
import type { Visit } from '#forms/kit';

const PATIENCE_MILLISECONDS = 3000;

/** What `work` ends with if that is soon. Otherwise `meanwhile`, and the operator is told later, wherever they are. */
export async function answerOrTellLater(
  visit: Visit,
  work: Promise<string>,
  meanwhile: string,
): Promise<string> {
  if (visit.waitsForWork) return work;
  const answer = await Promise.race([work, sleep(PATIENCE_MILLISECONDS, undefined, { ref: false })]);
  if (answer !== undefined) return answer;
  work.then((message) => visit.notify(message), tellFailure(visit));
  return `${meanwhile}. You may go on working`;
}

export function tellFailure(visit: Visit): (error: unknown) => void {
  return (error) => visit.notify(visit.explain(error).text);
}
