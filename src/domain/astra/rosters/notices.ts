import { shortDay } from '#values/day';
import { counted } from '#values/text';
import { hasRole } from '../../access/actor.ts';
import type { NoticeSource } from '../../site/notice-list.ts';
import { listHolds } from './store-holds.ts';
import { SIGNING_USERS } from './signing.ts';

/** A hold never ends by itself, so it stays on the menu for as long as someone goes unpaid. */
const notices: NoticeSource = async (context) => {
  const holds = hasRole(context.actor, SIGNING_USERS) ? await listHolds(context) : [];
  const [oldest] = holds;
  if (!oldest) return [];
  const lines = counted(holds.length, 'roster line is', 'roster lines are');
  return [
    {
      urgency: 'waiting',
      code: 'AO.TA.HL',
      text: `${lines} held back, since ${shortDay(oldest.heldOn)}`,
    },
  ];
};

export default notices;
