import { counted } from '#values/text';
import { hasRole } from '../../access/actor.ts';
import type { Notice, NoticeSource } from '../../site/notice.ts';
import { ADMINS, APPROVERS } from '../roles.ts';
import { runTypeTitle } from '../types.ts';
import { runsToPrint, unfinishedBatches } from './batches/queue.ts';

const checkNotices: NoticeSource = async (context) => {
  const { db, actor } = context;
  if (!hasRole(actor, ADMINS)) return [];
  const requests = await db
    .selectFrom('checkRequests')
    .select(['kind', 'stage', 'submittedBy'])
    .select(({ selectFrom }) =>
      selectFrom('checkEvents')
        .select('move')
        .whereRef('checkEvents.number', '=', 'checkRequests.number')
        .orderBy('checkEvents.id', 'desc')
        .limit(1)
        .as('lastMove'),
    )
    .where('stage', 'in', ['pending', 'approved'])
    .execute();
  const { exceptions } = await db
    .selectFrom('bankExceptions')
    .select(({ fn }) => fn.count<number>('checkNumber').as('exceptions'))
    .where('resolution', 'is', null)
    .executeTakeFirstOrThrow();

  const rejected = requests.filter(({ lastMove }) => lastMove === 'rejectStop');
  const others = requests.filter(
    ({ submittedBy, lastMove }) => submittedBy !== actor.userId && lastMove !== 'rejectStop',
  );
  const toApprove = (kind: string): number =>
    hasRole(actor, APPROVERS)
      ? others.filter((each) => each.stage === 'pending' && each.kind === kind).length
      : 0;
  const toPrint = (kind: string): number =>
    requests.filter((each) => each.stage === 'approved' && each.kind === kind).length;
  const waiting = (code: string, count: number, noun: string, what: string): Notice[] =>
    count === 0 ? [] : [{ code, text: `${counted(count, noun)} ${what}` }];
  const types = new Set((await runsToPrint(context)).map(({ type }) => runTypeTitle(type)));
  if (toPrint('manual') > 0) types.add('Manual');
  const asked = ['stop', 'reissue'].flatMap((kind) =>
    toApprove(kind) > 0 ? counted(toApprove(kind), `${kind} request`) : [],
  );

  return [
    ...waiting('SA.CP.DB', (await unfinishedBatches(context)).length, 'check print run', 'to finish'),
    ...(types.size > 0 ? [{ code: 'SA.CP.DB', text: `${[...types].join(', ')} checks to print` }] : []),
    ...(asked.length > 0 ? [{ code: 'SA.CR', text: `${asked.join(' and ')} to approve` }] : []),
    ...waiting(
      'SA.CR',
      rejected.filter((each) => each.submittedBy === actor.userId).length,
      'rejected stop',
      'to withdraw',
    ),
    ...waiting('SA.CP.MC', toApprove('manual'), 'manual check', 'to approve'),
    ...waiting('SA.RI', toPrint('reissue'), 'reissued check', 'to print'),
    ...waiting('SA.RC.EX', exceptions, 'bank exception', 'to resolve'),
  ];
};

export default checkNotices;
