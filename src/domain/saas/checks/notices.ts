import { counted } from '#values/text';
import { hasRole } from '../../access/actor.ts';
import type { Notice, NoticeSource } from '../../waiting/notice.ts';
import { ADMINS } from '../roles.ts';
import { typesToPrint, unfinishedBatches } from './batches/queue.ts';
import { openRequests } from './register/requests.ts';

const waiting = (code: string, count: number, noun: string, what: string): Notice[] =>
  count === 0 ? [] : [{ code, text: `${counted(count, noun)} ${what}` }];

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

  const toApprove = (kind: string): number =>
    requests.filter((each) => each.toAnswer && each.kind === kind).length;
  const asked = ['stop', 'reissue'].flatMap((kind) =>
    toApprove(kind) > 0 ? counted(toApprove(kind), `${kind} request`) : [],
  );
  const rejected = requests.filter((each) => each.rejected && each.submittedBy === actor.userId);
  const reissues = requests.filter(({ stage, kind }) => stage === 'approved' && kind === 'reissue');

  return [
    ...waiting('SA.CP.DB', (await unfinishedBatches(context)).length, 'check print run', 'to finish'),
    ...(types.length > 0 ? [{ code: 'SA.CP.DB', text: `${types.join(', ')} checks to print` }] : []),
    ...(asked.length > 0 ? [{ code: 'SA.CR', text: `${asked.join(' and ')} to approve, with PF4` }] : []),
    ...waiting('SA.CR', rejected.length, 'rejected stop', 'to withdraw, under Status Stop Pending'),
    ...waiting('SA.CP.MC', toApprove('manual'), 'manual check', 'to approve'),
    ...waiting('SA.RI', reissues.length, 'reissued check', 'to print'),
    ...waiting('SA.RC.EX', exceptions, 'bank exception', 'to resolve'),
  ];
};

export default checkNotices;
