import { setTimeout as sleep } from 'node:timers/promises';
import { browseList, type Visit } from '#forms/kit';
import type { Outcome } from '#tasks/declarations/files';
import { inBackground, type Task } from '#tasks/task';
import { wrap } from '#values/text';
import { PATIENCE_MILLISECONDS } from '../background.ts';

const LINE_WIDTH = 78;
const PROGRESS_MILLISECONDS = 1000;

/** A task that the operator may watch or leave. */
export interface Work {
  readonly title: string;
  /** The message once it has ended well. */
  readonly done: string;
  /** Undefined while it runs. */
  outcome?: Outcome;
  progress: string;
  isWatched: boolean;
  /** What PF10 starts once it has ended well. */
  readonly next?: (visit: Visit) => Promise<Work>;
}

/** Resolves when the task ends, or after a few seconds. From then on the message line tells of it. */
export async function startWork<Input>(
  visit: Visit,
  task: Task<Input, Outcome>,
  input: Input,
  about: Pick<Work, 'title' | 'done' | 'next'>,
): Promise<Work> {
  const work: Work = { ...about, progress: 'Starting', isWatched: true };
  let toldAt: number | undefined;
  function onProgress(step: string, fraction: number): void {
    work.progress = `${step}, ${Math.floor(fraction * 100)}% done`;
    if (!work.isWatched || toldAt === undefined || performance.now() - toldAt < PROGRESS_MILLISECONDS) return;
    toldAt = performance.now();
    visit.notify(work.progress);
  }
  const ended = inBackground(visit.site, visit.context.actor, task, input, { onProgress })
    .catch((error: unknown): Outcome => ({ isRefused: true, lines: [visit.explain(error).text] }))
    .then((outcome) => {
      work.outcome = outcome;
      if (toldAt === undefined) return;
      const warned = outcome.lines.some((line) => line.startsWith('Warning')) ? ', with warnings' : '';
      if (work.isWatched) visit.notify('It has ended. Press ENTER to see the result');
      else if (!work.next) visit.notify(`${visit.screen.code}${warned}: ${outcome.lines[0]}`);
    });
  await (visit.waitsForWork
    ? ended
    : Promise.race([ended, sleep(PATIENCE_MILLISECONDS, undefined, { ref: false })]));
  toldAt = performance.now();
  return work;
}

function hintFor({ outcome, done }: Pick<Work, 'outcome' | 'done'>): string {
  if (!outcome) return 'Press ENTER to look again, or PF2 to go on working meanwhile';
  return outcome.isRefused ? 'It stopped, for the cause shown. PF2 goes back' : done;
}

/** Shows the work's progress and then its result, until PF2. Gives the last work that was shown. */
export async function watch(visit: Visit, first: Work): Promise<Work> {
  let work = first;
  const PF10 = {
    label: 'confm',
    async run(here: Visit, { subject }: { subject: Pick<Work, 'outcome'> }) {
      // PF10 confirms only a result that the operator has seen, not one that arrived after the screen was drawn.
      if (work.next && subject.outcome?.isRefused === false) work = await work.next(here);
    },
  };
  const screen = browseList({
    code: visit.screen.code,
    title: visit.screen.title,
    roles: visit.screen.roles,
    help: visit.screen.help,
    picture: `
{title                                                                        }
...`,
    load: () => ({ title: work.title, done: work.done, outcome: work.outcome, progress: work.progress }),
    show: ({ title }) => ({ title }),
    rows: ({ outcome, progress }) => (outcome?.lines ?? [progress]).flatMap((line) => wrap(line, LINE_WIDTH)),
    columns: [['Result', LINE_WIDTH, (line) => line]],
    hint: (subject) => hintFor(subject),
    actions: first.next ? { PF10 } : {},
  });
  await visit.open(screen).finally(() => (work.isWatched = false));
  return work;
}
