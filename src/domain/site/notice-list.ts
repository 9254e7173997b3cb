// The lines on a main menu that tell a user what waits for them.
import { smallQuery } from '#db/statements';
import type { Day } from '#values/day';
import { mapInTurns } from '#values/turns';
import { isAuditor } from '../access/actor.ts';
import type { Context, Site } from './context.ts';
import type { TimeBudget } from './time-budget.ts';

/**
 * The most urgent first. `wrong` is money that is or will be wrong, or a failure. `overdue` and `due` have a last day,
 * which `dueOn` compares with today. `waiting` needs someone, by no set day. `news` needs nothing soon.
 */
const URGENCIES = ['wrong', 'overdue', 'due', 'waiting', 'news'] as const;

export type Urgency = (typeof URGENCIES)[number];

/** Something that waits for a user. It is shown only to those who may open its screen. */
export interface Notice {
  readonly urgency: Urgency;
  /** Orders the notices of one urgency. Those without a day come last. */
  readonly due?: Day;
  /** The screen that deals with it: `AO.TA.RE`. Without one it is news for everyone, on every main menu. */
  readonly code?: string;
  /** What that screen opens on when the notice is chosen: the texts of its key fields, by name. */
  readonly keys?: Readonly<Record<string, string>>;
  /** At most 66 characters: `2 rosters are due on 02/24/26`. */
  readonly text: string;
  /** The application whose main menu shows it, where that is not the code's own. */
  readonly application?: string;
}

const byUrgency = (first: Notice, second: Notice): number =>
  URGENCIES.indexOf(first.urgency) - URGENCIES.indexOf(second.urgency) ||
  (first.due ?? '9999').localeCompare(second.due ?? '9999');

/** The default export of each `notices.ts` in the domain. It runs for users of every role, so it refuses none. */
export type NoticeSource = (context: Context) => Promise<readonly Notice[]>;

const SOURCES = Object.values(
  import.meta.glob<NoticeSource>('../**/notices.ts', { eager: true, import: 'default' }),
);
const MILLISECONDS_A_MINUTE = 60_000;

interface CachedNotices {
  readonly minute: number;
  /** Kept while still being gathered, so that one user's several terminals share the work. */
  readonly notices: Promise<readonly Notice[]>;
}

/** The notices that a user last saw. Unlike the cache, they are kept when someone commits. */
interface LastShown {
  readonly version: string;
  readonly epochMilliseconds: number;
  readonly notices: readonly Notice[];
}

interface RefreshLimit {
  readonly budget: TimeBudget;
  readonly byUser: Map<string, LastShown>;
}

const refreshLimits = new WeakMap<Site, RefreshLimit>();

/**
 * Notices are refreshed for other people's changes for one user at a time, and only while this much of the time budget
 * is left. The rest is kept for showing users their own changes.
 */
const KEPT_FOR_OWN_WORK = 0.99;
const OUT_OF_DATE: Notice = {
  urgency: 'wrong',
  text: 'The server is busy, so these notices may be out of date',
};

/** For a server. Other people's work may then take a minute to reach a user's notices. */
export function limitNoticeRefresh(site: Site, budget: TimeBudget): void {
  refreshLimits.set(site, { budget, byUser: new Map() });
}

const lastEntryOf = smallQuery((db, userId: string) =>
  db
    .selectFrom('auditTrail')
    .select(({ fn }) => fn.max('id').as('id'))
    .where('userId', '=', userId),
);

/** Changes with the user's rights, and with each thing that they store through any process. */
const userVersion = async ({ db, actor }: Context): Promise<string> =>
  JSON.stringify([actor, await lastEntryOf(db, actor.userId)]);

/** Menus ask at every key, so the answer is kept until something is stored or the minute ends. */
export async function noticesFor(
  site: Site,
  context: Context,
  more: readonly NoticeSource[] = [],
): Promise<readonly Notice[]> {
  const byUser = await site.cached('notices', () => Promise.resolve(new Map<string, CachedNotices>()));
  const [{ userId }, { epochMilliseconds }] = [context.actor, context.now];
  const minute = Math.floor(epochMilliseconds / MILLISECONDS_A_MINUTE);
  const cached = byUser.get(userId);
  if (cached?.minute === minute) return cached.notices;

  // No work waits for an auditor, who is told only what everyone is.
  const asked = isAuditor(context.actor) ? { ...context, actor: { ...context.actor, roles: [] } } : context;
  const gather = async (): Promise<Notice[]> =>
    (await mapInTurns([...more, ...SOURCES], (source) => source(asked))).flat().sort(byUrgency);
  const limit = refreshLimits.get(site);
  const version = limit ? await userVersion(context) : '';
  const shown = limit?.byUser.get(userId);
  if (limit && shown) {
    const canWait =
      shown.version === version &&
      Math.abs(epochMilliseconds - shown.epochMilliseconds) < MILLISECONDS_A_MINUTE;
    if (canWait && (limit.budget.isBeingSpent() || limit.budget.left() < KEPT_FOR_OWN_WORK))
      return shown.notices;
    if (limit.budget.left() <= 0) return [OUT_OF_DATE, ...shown.notices];
  }

  // A user's first notices are not charged to the budget, or the morning's sign-ons would use it up.
  const gathering = limit && shown ? limit.budget.spend(gather) : gather();
  byUser.set(userId, { minute, notices: gathering });
  gathering.catch(() => byUser.delete(userId));
  const notices = await gathering;
  limit?.byUser.set(userId, { version, epochMilliseconds, notices });
  return notices;
}
