import { hasRows } from '#db/rows';
import { counted } from '#values/text';
import { hasRole } from '../access/actor.ts';
import type { Context } from '../site/context.ts';
import type { Notice, NoticeSource } from '../site/notice-list.ts';
import { AID_OFFICERS } from '../records/students.ts';
import { allCampuses, isComplete } from './campuses/campuses.ts';
import { ofOwnApplicants, ofOwnStudents } from './campuses/limits.ts';
import { opeId, routingId, schoolCode } from './settings.ts';

/** In an installation that has only begun, the next thing to load or set. */
async function nextStep(context: Context): Promise<Notice[]> {
  const { db } = context;
  if (!(await hasRows(db, 'students'))) return [];
  if (!(await hasRows(db, 'isirs')))
    return [
      {
        urgency: 'waiting',
        code: 'FAO.D.ISIR',
        text: 'No ISIRs yet: put a file in inbox/, or greenbar import isirs FILE',
      },
    ];
  if (!(await hasRows(db, 'enrollments')))
    return [
      {
        urgency: 'waiting',
        code: 'FAO.D.TERM',
        text: 'Pell needs credits: greenbar import enrollments FILE',
      },
    ];
  if ((await allCampuses(context)).every(isComplete)) return [];
  const unset = [schoolCode, routingId, opeId].find((setting) => context.setting(setting) === null);
  return unset
    ? [
        {
          urgency: 'waiting',
          code: 'FAO.U.PELL',
          text: `Before files can go out, an admin must set ${unset.name}`,
        },
      ]
    : [];
}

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
    ...(await nextStep(context)),
  ];
};

export default notices;
