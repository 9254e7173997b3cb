import { type Moment, momentAt } from '#values/moment';
import { refuse } from '#values/refusal';
import type { Context } from '../site/context.ts';
import { siteTimeZone } from '../site/settings.ts';
import { unendedRuns } from './runs/running.ts';

export interface Block {
  readonly job: string;
  readonly since: Moment;
  /** `Loan origination is blocked by CL4-EXPORT since 16:00` */
  readonly message: string;
}

/** The running job, if any, that lists `activity` in its `blocks`. A job whose process died blocks nothing. */
export async function blockOn(context: Context, activity: string): Promise<Block | undefined> {
  const { live } = await unendedRuns(context);
  const run = live.find(({ blocks }) => (JSON.parse(blocks) as string[]).includes(activity));
  if (!run) return undefined;
  const since = momentAt(run.startedEpochMilliseconds, context.setting(siteTimeZone));
  const when = `${since.day === context.now.day ? '' : `${since.day} `}${since.time.slice(0, 5)}`;
  return { job: run.job, since, message: `${activity} is blocked by ${run.job} since ${when}` };
}

/** Called inside a change, it leaves no gap: a job cannot start until that change has committed. */
export async function requireUnblocked(context: Context, activity: string): Promise<void> {
  const block = await blockOn(context, activity);
  if (block) refuse(block.message);
}
