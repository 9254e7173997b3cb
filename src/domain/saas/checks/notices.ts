import { findRows } from '#db/rows';
import { cleanText, counted } from '#values/text';
import { hasRole } from '../../access/actor.ts';
import { approvalNotice } from '../../access/approval.ts';
import type { Context } from '../../site/context.ts';
import type { Notice, NoticeSource, Urgency } from '../../site/notice-list.ts';
import { ADMINS, SAAS_APPROVAL } from '../roles.ts';
import { statusesToResolve } from './bank/unposted-rows.ts';
import { typesToPrint, unfinishedBatches } from './batches/queue.ts';
import { openRequests } from './register/requests.ts';

const waiting = (
  code: string,
  count: number,
  noun: string,
  what: string,
  urgency: Urgency = 'waiting',
): Notice[] => (count === 0 ? [] : [{ urgency, code, text: `${counted(count, noun)} ${what}` }]);

/** `2 stop requests and 1 reissue request` */
const countedByKind = (requests: readonly { kind: string }[]): string =>
  ['stop', 'reissue']
    .flatMap((kind) => {
      const { length } = requests.filter((each) => each.kind === kind);
      return length > 0 ? counted(length, `${kind} request`) : [];
    })
    .join(' and ');

async function aboutBankStatuses(context: Context): Promise<Notice[]> {
  const [first] = await statusesToResolve(context);
  if (!first) return [];
  return first.isPaid
    ? [
        {
          urgency: 'wrong',
          code: 'SA.RC.IM',
          text: `Import ${first.name.slice(0, 30)} again: checks are not posted`,
        },
      ]
    : [
        {
          urgency: 'wrong',
          code: 'SA.RC.BS',
          text: `Bank checks not posted: explain "${cleanText(first.status).slice(0, 30)}"`,
        },
      ];
}

const checkNotices: NoticeSource = async (context) => {
  const { db, actor } = context;
  if (!hasRole(actor, ADMINS)) return [];
  const requests = await openRequests(context);
  const types = await typesToPrint(context);
  const { exceptions } = await db
    .selectFrom('bankExceptions')
    .select(({ fn }) => fn.count<number>('checkNumber').as('exceptions'))
    .where('resolution', 'is', null)
    .executeTakeFirstOrThrow();
  const returns = await findRows(db, 'statementLines', { kind: 'unknown return' });

  const pending = requests.filter((each) => each.stage === 'pending' && !each.rejected);
  const moves = pending.filter(({ kind }) => kind !== 'manual');
  const manual = pending.filter(({ kind }) => kind === 'manual');
  const rejected = requests.filter((each) => each.rejected && each.submittedBy === actor.userId);
  const reissues = requests.filter(({ stage, kind }) => stage === 'approved' && kind === 'reissue');

  return [
    ...waiting('SA.CP.DB', (await unfinishedBatches(context)).length, 'check print run', 'to finish'),
    ...(types.length > 0
      ? [{ urgency: 'waiting', code: 'SA.CP.DB', text: `${types.join(', ')} checks to print` } as const]
      : []),
    ...approvalNotice(actor, SAAS_APPROVAL, moves, (asked) => ({
      code: 'SA.CR',
      text: `${countedByKind(asked)} to approve, with PF4`,
    })),
    ...waiting('SA.CR', rejected.length, 'rejected stop', 'to withdraw, under Status Stop Pending'),
    ...approvalNotice(actor, SAAS_APPROVAL, manual, ({ length }) => ({
      code: 'SA.CP.MC',
      text: `${counted(length, 'manual check')} to approve`,
    })),
    ...waiting('SA.RI', reissues.length, 'reissued check', 'to print'),
    ...waiting('SA.RC.EX', exceptions + returns.length, 'bank exception', 'to resolve', 'wrong'),
    ...(await aboutBankStatuses(context)),
  ];
};

export default checkNotices;
