import { counted } from '#values/text';
import { hasRole, worksInQual } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import type { Notice } from '../../site/notice-list.ts';
import { PAYROLL } from '../roles.ts';
import { IS_OUTSTANDING } from './paying-period.ts';

export default async function notices({ db, actor }: Context): Promise<Notice[]> {
  if (!hasRole(actor, PAYROLL)) return [];
  const quals = await db
    .selectFrom('adjustments')
    .select(({ fn }) => ['qual', fn.countAll<number>().as('proposals')])
    .where('state', '=', 'proposed')
    .where(IS_OUTSTANDING)
    .groupBy('qual')
    .execute();
  const waiting = quals
    .filter(({ qual }) => worksInQual(actor, qual))
    .reduce((total, { proposals }) => total + proposals, 0);
  const text = `${counted(waiting, 'pay adjustment waits', 'pay adjustments wait')} for approval`;
  return waiting > 0 ? [{ urgency: 'waiting', code: 'AO.PR.AD', text }] : [];
}
