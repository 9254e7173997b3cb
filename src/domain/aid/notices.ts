import { counted } from '#values/text';
import { hasRole } from '../access/actor.ts';
import type { Notice, NoticeSource } from '../site/notice-list.ts';
import { AID_OFFICERS } from '../records/students.ts';
import { ofOwnApplicants, ofOwnStudents } from './campuses/own-campuses.ts';

const notices: NoticeSource = async (context) => {
  const { db, actor } = context;
  if (!hasRole(actor, AID_OFFICERS)) return [];
  const count = db.fn.countAll<number>().as('count');
  const suspended = await db
    .selectFrom('isirs')
    .select(count)
    .where('state', '=', 'suspended')
    .where(ofOwnApplicants(actor))
    .executeTakeFirstOrThrow();
  const alerts = await db
    .selectFrom('aidAlerts')
    .select(count)
    .where(ofOwnStudents(actor, 'aidAlerts'))
    .executeTakeFirstOrThrow();
  const waiting = (code: string, { count }: typeof alerts, one: string, many: string): Notice[] =>
    count > 0 ? [{ urgency: 'waiting', code, text: counted(count, one, many) }] : [];
  return [
    ...waiting('FAO.U.ISIS', suspended, 'ISIR is in suspense', 'ISIRs are in suspense'),
    ...waiting('FAO.U.WORK', alerts, 'aid item needs an officer', 'aid items need an officer'),
  ];
};

export default notices;
