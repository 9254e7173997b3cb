import { hasRole } from '../../access/actor.ts';
import type { Context } from '../context.ts';
import type { Notice } from '../notice-list.ts';
import { SAFEGUARDS } from './safeguards.ts';

/**
 * A training site gets none of these notices. It has nothing to protect, and they would move the menu rows that macros
 * point at.
 */
export default async function notices(context: Context): Promise<Notice[]> {
  if (context.training || !hasRole(context.actor, ['admin'])) return [];
  const off: string[] = [];
  for (const { subject, examine } of SAFEGUARDS)
    if ((await examine(context)).findings.length > 0) off.push(subject.toLowerCase());
  return off.length > 0 ? [{ urgency: 'news', code: 'SM.DR', text: `Still off: ${off.join(', ')}` }] : [];
}
