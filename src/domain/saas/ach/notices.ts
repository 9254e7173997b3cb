import { formatMoney } from '#values/hundredths';
import { counted } from '#values/text';
import { hasRole } from '../../access/actor.ts';
import { approvalNotice } from '../../access/approval.ts';
import type { Notice, NoticeSource } from '../../site/notice-list.ts';
import { ADMINS, SAAS_APPROVAL } from '../roles.ts';
import { achBacklog } from './lists.ts';

const achNotices: NoticeSource = async (context) => {
  const { db, actor } = context;
  if (!hasRole(actor, ADMINS)) return [];
  const { owed, amount, unmatched } = await achBacklog(context);
  const requests = await db.selectFrom('achRequests').select('submittedBy').execute();
  const changes = await db
    .selectFrom('accountRequests')
    .select('submittedBy')
    .where('stage', '=', 'pending')
    .execute();
  const backlog = [
    owed > 0 && `${counted(owed, 'ACH payment')} owed again: ${formatMoney(amount)}`,
    unmatched > 0 && `${counted(unmatched, 'ACH return or change', 'ACH returns or changes')} not posted`,
  ];
  return [
    ...backlog.flatMap((text): Notice | [] => (text ? { urgency: 'wrong', code: 'SA.RC.AC', text } : [])),
    ...approvalNotice(actor, SAAS_APPROVAL, requests, ({ length }) => ({
      code: 'SA.RC.AC',
      text: `${counted(length, 'ACH request')} to approve`,
    })),
    ...approvalNotice(actor, SAAS_APPROVAL, changes, ({ length }) => ({
      code: 'SA.UT.CN',
      text: `${counted(length, 'change')} of a center or account to approve`,
    })),
  ];
};

export default achNotices;
