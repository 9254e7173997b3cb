import type { Context } from '../site/context.ts';
import type { Notice } from '../site/notice-list.ts';
import { ADMIN_SET_UP } from '../site/set-up/progress.ts';
import { hasRole } from './actor.ts';

/** Each application tells only its own users what to load next, so a new site's admin is told to add users. */
export default async function notices({ db, actor }: Context): Promise<Notice[]> {
  if (!hasRole(actor, ['admin'])) return [];
  const working = await db
    .selectFrom('userGrants')
    .select('userId')
    .where('kind', '=', 'roles')
    .where('value', '<>', 'admin')
    .limit(1)
    .executeTakeFirst();
  return working
    ? []
    : [
        {
          urgency: 'waiting',
          code: ADMIN_SET_UP,
          text: "Next, add users. Each one's menu says what to load",
        },
      ];
}
