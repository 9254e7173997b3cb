import type { Context, Site } from '../site/context.ts';
import type { Notice, NoticeSource } from './notice.ts';
import type { Ration } from './ration.ts';

const SOURCES = Object.values(
  import.meta.glob<NoticeSource>('../**/notices.ts', { eager: true, import: 'default' }),
);
const MILLISECONDS_A_MINUTE = 60_000;

interface Remembered {
  readonly minute: number;
  readonly notices: readonly Notice[];
}

/** A user's last notices, which outlive commits. */
interface Shown {
  readonly standing: string;
  readonly epochMilliseconds: number;
  readonly notices: readonly Notice[];
}

interface Rationing {
  readonly ration: Ration;
  readonly byUser: Map<string, Shown>;
}

const rationed = new WeakMap<Site, Rationing>();

/** For a server. While the ration is spent, other people's work takes up to a minute to reach a user's notices. */
export function rationNotices(site: Site, ration: Ration): void {
  rationed.set(site, { ration, byUser: new Map() });
}

/** Changes with the user's rights, and with each thing that they store through any process. */
async function standingOf({ db, actor }: Context): Promise<string> {
  const lastEntry = await db
    .selectFrom('auditTrail')
    .select(({ fn }) => fn.max('id').as('id'))
    .where('userId', '=', actor.userId)
    .executeTakeFirst();
  return JSON.stringify([actor, lastEntry]);
}

async function withinRation(
  { ration, byUser }: Rationing,
  context: Context,
  gather: () => Promise<readonly Notice[]>,
): Promise<{ notices: readonly Notice[]; fresh: boolean }> {
  const { epochMilliseconds } = context.now;
  const standing = await standingOf(context);
  const shown = byUser.get(context.actor.userId);
  const canWait =
    shown?.standing === standing &&
    Math.abs(epochMilliseconds - shown.epochMilliseconds) < MILLISECONDS_A_MINUTE;
  if (canWait && ration.isSpent()) return { notices: shown.notices, fresh: false };

  const notices = await (canWait ? ration.spend(gather) : gather());
  byUser.set(context.actor.userId, { standing, epochMilliseconds, notices });
  return { notices, fresh: true };
}

/** Menus ask at every key, so the answer is kept until something is stored or the minute ends. */
export async function noticesFor(
  site: Site,
  context: Context,
  more: readonly NoticeSource[] = [],
): Promise<readonly Notice[]> {
  const byUser = await site.cached('notices', () => Promise.resolve(new Map<string, Remembered>()));
  const minute = Math.floor(context.now.epochMilliseconds / MILLISECONDS_A_MINUTE);
  const remembered = byUser.get(context.actor.userId);
  if (remembered?.minute === minute) return remembered.notices;

  const gather = async (): Promise<Notice[]> =>
    (await Promise.all([...more, ...SOURCES].map((source) => source(context)))).flat();
  const rationing = rationed.get(site);
  const { notices, fresh } = rationing
    ? await withinRation(rationing, context, gather)
    : { notices: await gather(), fresh: true };
  if (fresh) byUser.set(context.actor.userId, { minute, notices });
  return notices;
}
