import { counted } from '#values/text';
import { hasRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import type { Notice } from '../../waiting/notice.ts';
import { cancelledAndAssigned, inactiveAndScheduled, waitingForRpas } from '../inquiries/loose-ends.ts';
import { CLERKS } from '../roles.ts';

/** As much as the longest text leaves of a notice. */
const NAMES_WIDTH = 20;

/** `names` has one entry for each thing that waits. */
function notice(code: string, names: readonly string[], one: string, many: string): Notice[] {
  const [first] = names;
  if (!first) return [];
  const distinct = [...new Set(names)];
  const room = Math.floor((NAMES_WIDTH + 1) / (first.length + 1));
  const named = distinct.slice(0, room).join(' ') + (distinct.length > room ? ' ...' : '');
  return [{ code, text: `${counted(names.length, one, many)}: ${named}` }];
}

export default async function notices(context: Context): Promise<Notice[]> {
  if (!hasRole(context.actor, CLERKS)) return [];
  const cancelled = await cancelledAndAssigned(context);
  const inactive = await inactiveAndScheduled(context);
  const waiting = await waitingForRpas(context);
  return [
    ...notice(
      'AO.DI.CC',
      cancelled,
      'cancelled class is still assigned',
      'cancelled classes are still assigned',
    ),
    ...notice('AO.AS.DC', inactive, 'inactive employee is still paid', 'inactive employees are still paid'),
    ...notice('AO.DI.NR', waiting, 'assignment waits for an RPA', 'assignments wait for an RPA'),
  ];
}
