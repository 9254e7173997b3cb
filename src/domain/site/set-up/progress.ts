import { requireRole } from '../../access/actor.ts';
import { begunApplications } from '../applications.ts';
import type { Context } from '../context.ts';
import { isForAdmin, type SetUpPath, type SetUpStep } from './steps.ts';

export const SET_UP_PATHS = Object.values(
  import.meta.glob<SetUpPath>('../../*/set-up.ts', { eager: true, import: 'default' }),
);

/** The screen that gathers an admin's steps from every application. */
export const ADMIN_SET_UP = 'SM.SU';

export interface StepProgress {
  readonly path: SetUpPath;
  readonly step: SetUpStep;
  readonly state: 'done' | 'next' | 'open';
}

async function progressAlong(
  context: Context,
  steps: readonly Omit<StepProgress, 'state'>[],
  mayBeNext: (path: SetUpPath) => boolean = () => true,
): Promise<StepProgress[]> {
  const progress: StepProgress[] = [];
  for (const { path, step } of steps) {
    const isOwed = (step.need === 'required' || step.need === 'first use') && mayBeNext(path);
    const isNext = isOwed && progress.every(({ state }) => state !== 'next');
    progress.push({ path, step, state: (await step.isDone(context)) ? 'done' : isNext ? 'next' : 'open' });
  }
  return progress;
}

export function progressOf(context: Context, path: SetUpPath): Promise<StepProgress[]> {
  requireRole(context.actor, path.roles);
  return progressAlong(
    context,
    path.steps.map((step) => ({ path, step })),
  );
}

/** The users and settings of every application. Only a step of one that is in use can be next. */
export async function adminProgress(context: Context): Promise<StepProgress[]> {
  requireRole(context.actor, ['admin']);
  const begun = await begunApplications(context);
  const steps = SET_UP_PATHS.flatMap((path) => path.steps.filter(isForAdmin).map((step) => ({ path, step })));
  return progressAlong(context, steps, ({ application }) => begun.includes(application));
}
