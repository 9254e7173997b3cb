// One person asks, and a second approves. Each application stores its own requests; who may take each step, its audit
// entry and the approver's notice are decided here.
import { refuse } from '#values/refusal';
import { runBy } from '../audit/chain.ts';
import type { Change } from '../site/context.ts';
import type { Notice } from '../site/notice-list.ts';
import { type Actor, hasRole, requirePerson, type Role } from './actor.ts';
import { requireTwoAccounts } from './settings.ts';

export type Step = 'submit' | 'approve' | 'reject' | 'withdraw';

/** A kind of request. */
export interface Approval {
  readonly submitters: readonly Role[];
  readonly approvers: readonly Role[];
  /** The audit trail's word for a step, where it is not the step's name. */
  readonly actions?: Partial<Record<Step, string>>;
}

export interface Submitted {
  /** Missing while nobody has submitted it. */
  readonly submittedBy?: string | null | undefined;
  /** Said to a submitter who tries to answer it, in place of the usual words. */
  readonly ownRefusal?: string;
}

export interface ApprovalRequest extends Submitted {
  /** Of the audit entry. Every step of one request names the same record. */
  readonly record: string;
  readonly detail: string;
  /** What its submitter did, such as `verified run 7`. The default is `submitted` and the record. */
  readonly submission?: string;
}

export function requireSecondPerson({ userId }: Actor, { submittedBy, ownRefusal }: Submitted): void {
  if (submittedBy === userId)
    refuse(ownRefusal ?? 'You submitted this request, so someone else must answer it');
}

/** Refuses an actor who may not take this step. It lets a caller find out before any work is done. */
export function requireStep(actor: Actor, approval: Approval, step: Step, request: Submitted = {}): void {
  const answers = step === 'approve' || step === 'reject';
  requirePerson(actor, answers ? approval.approvers : approval.submitters);
  if (answers) requireSecondPerson(actor, request);
  const { submittedBy } = request;
  // Any submitter may withdraw a request that an import or a job made.
  if (
    step === 'withdraw' &&
    submittedBy &&
    submittedBy !== actor.userId &&
    !submittedBy.startsWith('system:')
  )
    refuse(`Only ${submittedBy}, who submitted this request, may withdraw it`);
}

const actionOf = ({ actions }: Approval, step: Step): string => actions?.[step] ?? step;

/** `--user` asks for no password, so one person could take both steps under two names. That warns, or is refused. */
async function checkSecondAccount(
  change: Change,
  approval: Approval,
  request: ApprovalRequest,
): Promise<void> {
  const { command } = change.actor;
  if (!command) return;
  const { record, submission = `submitted ${record}` } = request;
  const first = await change.db
    .selectFrom('auditTrail')
    .select(['userId', 'detail'])
    .where((where) => where.and({ record, action: actionOf(approval, 'submit') }))
    .orderBy('id', 'desc')
    .limit(1)
    .executeTakeFirst();
  if (!first?.detail.endsWith(runBy(command.account))) return;

  const same = `The account ${command.account} also ${submission}, as ${first.userId}`;
  const { name } = requireTwoAccounts;
  if (change.setting(requireTwoAccounts))
    refuse(`${same}. Under ${name}, a second person must sign on or use another account`);
  change.audit('warn', record, same);
  change.afterCommit(() =>
    Promise.resolve(command.warn(`${same}. This step is for a second person. Set ${name} to Y to refuse it`)),
  );
}

/** Checks who takes the step, and audits it. The caller stores the request's new state in the same change. */
export async function takeStep(
  change: Change,
  approval: Approval,
  step: Step,
  request: ApprovalRequest,
): Promise<void> {
  requireStep(change.actor, approval, step, request);
  if (step === 'approve') await checkSecondAccount(change, approval, request);
  change.audit(actionOf(approval, step), request.record, request.detail);
}

export const mayApprove = (actor: Actor, { approvers }: Approval, { submittedBy }: Submitted): boolean =>
  submittedBy !== actor.userId && hasRole(actor, approvers);

/** The notice of those pending requests that this actor may approve, if there are any. */
export function approvalNotice<Request extends Submitted>(
  actor: Actor,
  approval: Approval,
  pending: readonly Request[],
  notice: (waiting: readonly Request[]) => Omit<Notice, 'urgency'>,
): Notice[] {
  const waiting = pending.filter((request) => mayApprove(actor, approval, request));
  return waiting.length > 0 ? [{ urgency: 'waiting', ...notice(waiting) }] : [];
}
