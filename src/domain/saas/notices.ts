import { shortDay } from '#values/day';
import { counted } from '#values/text';
import { hasRole } from '../access/actor.ts';
import { approvalNotice } from '../access/approval.ts';
import type { Context } from '../site/context.ts';
import { dueOn } from '../site/notice-due.ts';
import type { Notice, NoticeSource } from '../site/notice-list.ts';
import { ADMINS, SAAS_APPROVAL, SUBMITTERS } from './roles.ts';
import { signingOf } from './runs/results.ts';
import { type Run, unfinishedRuns } from './runs/runs.ts';
import { runTypeTitle } from './types.ts';

function whatWaits({ actor, now }: Context, run: Run): string | false {
  if (run.outdated) return 'must be recalculated';
  const signing = signingOf(actor, run);
  if (signing) return signing === 'verify' ? 'waits for verification' : 'waits to be finalized';
  if (run.status !== 'scheduled' || !hasRole(actor, SUBMITTERS)) return false;
  return run.failure === null ? run.runDate <= now.day && 'is due to run' : 'stopped, and must be run again';
}

async function aboutRuns(context: Context): Promise<Notice[]> {
  const [run] = await unfinishedRuns(context);
  const waits = run && whatWaits(context, run);
  if (!run || !waits) return [];
  const payroll = `${runTypeTitle(run.type)} payroll of ${shortDay(run.periodEnd)}`;
  const urgency =
    run.outdated || run.failure !== null ? ({ urgency: 'wrong' } as const) : dueOn(context, run.runDate);
  return [{ ...urgency, code: 'SA.UT.PR', text: `${payroll} ${waits}` }];
}

const CORRECTIONS = [
  ['advance', 'SA.UT.DC', 'data correction waits', 'data corrections wait'],
  ['enrollment', 'SA.UT.EE', 'enrollment in error waits', 'enrollments in error wait'],
] as const;

async function aboutCorrections({ db, actor }: Context): Promise<Notice[]> {
  const pending = await db
    .selectFrom('corrections')
    .select(['kind', 'submittedBy'])
    .where('status', '=', 'pending')
    .execute();
  return CORRECTIONS.flatMap(([kind, code, one, many]) =>
    approvalNotice(
      actor,
      SAAS_APPROVAL,
      pending.filter((each) => each.kind === kind),
      ({ length }) => ({ code, text: `${counted(length, one, many)} for approval` }),
    ),
  );
}

const notices: NoticeSource = async (context) =>
  hasRole(context.actor, ADMINS) ? [...(await aboutRuns(context)), ...(await aboutCorrections(context))] : [];

export default notices;
