import { counted } from '#values/text';
import { hasRole } from '../../access/actor.ts';
import type { NoticeSource } from '../../site/notice-list.ts';
import { COORDINATORS, RECORD_KEEPERS } from '../roles.ts';
import { closedBanksAhead } from './store-calendar.ts';
import { listWaitingClasses } from './waiting-classes.ts';

const notices: NoticeSource = async (context) => {
  const { actor } = context;
  const waiting = hasRole(actor, COORDINATORS) ? (await listWaitingClasses(context)).length : 0;
  const classes = `${counted(waiting, 'class waits', 'classes wait')} with a change from the nightly feed`;
  const keepsCalendar = hasRole(actor, RECORD_KEEPERS) && actor.quals.length === 0;
  const closed = keepsCalendar && (await closedBanksAhead(context));
  return [
    ...(waiting > 0 ? [{ urgency: 'waiting', code: 'AO.SY.WC', text: classes } as const] : []),
    ...(closed ? [{ urgency: 'waiting', code: 'AO.SY.PC', text: closed } as const] : []),
  ];
};

export default notices;
