import { hasRole } from '../../access/actor.ts';
import { applicationsInUse, begunApplications } from '../applications.ts';
import type { Context } from '../context.ts';
import type { Notice } from '../notice-list.ts';
import { isForAdmin, type SetUpPath, type SetUpStep } from './steps.ts';
import { ADMIN_SET_UP, SET_UP_PATHS } from './progress.ts';

async function firstMissing(context: Context, steps: readonly SetUpStep[]): Promise<SetUpStep | undefined> {
  for (const step of steps) if (step.need === 'required' && !(await step.isDone(context))) return step;
  return undefined;
}

const noticeOf = (code: string, path: SetUpPath, step: SetUpStep): Notice => ({
  urgency: 'waiting',
  code,
  text: `Set up ${path.title}. Next: ${step.title}`,
});

function noticesOf(path: SetUpPath, step: SetUpStep): Notice[] {
  if (!path.pointsAtSteps || !step.code || isForAdmin(step)) return [noticeOf(path.code, path, step)];
  return [
    noticeOf(step.code, path, step),
    {
      urgency: 'waiting',
      code: path.code,
      text: `All the steps of ${path.title}'s set-up, with templates to fill in`,
    },
  ];
}

/** Once one of a user's applications has records, the user gets no set-up notices for those that have none. */
async function aboutOwn(context: Context, own: readonly SetUpPath[]): Promise<Notice[]> {
  const applications = own.map(({ application }) => application);
  const found: Notice[] = [];
  for (const path of own) {
    const step = await firstMissing(context, path.steps);
    if (step && (await applicationsInUse(context, applications)).includes(path.application))
      found.push(...noticesOf(path, step));
  }
  return found;
}

/** An admin hears of the users and settings that other people's applications wait for. */
async function aboutOthers(context: Context, others: readonly SetUpPath[]): Promise<Notice[]> {
  const found: Notice[] = [];
  for (const path of others) {
    const step = await firstMissing(context, path.steps.filter(isForAdmin));
    if (step && (await begunApplications(context, [path.application])).length > 0)
      found.push(noticeOf(ADMIN_SET_UP, path, step));
  }
  return found;
}

export default async function notices(context: Context): Promise<Notice[]> {
  const own = SET_UP_PATHS.filter(({ roles }) => hasRole(context.actor, roles));
  const others = hasRole(context.actor, ['admin']) ? SET_UP_PATHS.filter((path) => !own.includes(path)) : [];
  return [...(await aboutOwn(context, own)), ...(await aboutOthers(context, others))];
}
