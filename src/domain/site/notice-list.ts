import type { Context, Site } from './context.ts';
import type { Notice, NoticeSource } from './notice.ts';

const SOURCES = Object.values(
  import.meta.glob<NoticeSource>('../**/notices.ts', { eager: true, import: 'default' }),
);
const MILLISECONDS_A_MINUTE = 60_000;

interface Remembered {
  readonly minute: number;
  readonly notices: readonly Notice[];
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

  const notices = (await Promise.all([...more, ...SOURCES].map((source) => source(context)))).flat();
  byUser.set(context.actor.userId, { minute, notices });
  return notices;
}
