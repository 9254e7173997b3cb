// The college's directory says who may sign on, and with which roles. Quals and the other limits stay Greenbar's own.
import { insertRow } from '#db/rows';
import { attempted, messageOf } from '#values/refusal';
import { cleanText } from '#values/text';
import type { Change, Context, Site } from '../site/context.ts';
import { requireSetting } from '../site/setting.ts';
import { type Role, withoutRights } from './actor.ts';
import { DECOY_HASH } from './passwords.ts';
import { USER_MARK } from './setting-types.ts';
import {
  directoryAddress,
  directoryAddsUsers,
  directoryBase,
  directoryCaFile,
  directoryFilter,
  directoryGroups,
  directoryPasswordFile,
  directoryReader,
} from './settings.ts';
import {
  findUserRow,
  loadGrants,
  parseGrants,
  storeGrants,
  updateUserRow,
  userIdType,
  usesDirectory,
} from './stored-users.ts';

export interface DirectoryEntry {
  /** In order. None for someone whom the directory does not let in. */
  readonly roles: readonly Role[];
  /** Why there are no roles. */
  readonly lack?: string;
  readonly passwordMatches: boolean;
}

/** The directory gave no answer, so nothing is known of the person. */
export interface DirectoryFault {
  readonly fault: string;
}

const NO_LIMITS = { quals: [], departments: [], campuses: [] };
const shutOut = (lack: string): DirectoryEntry => ({ roles: [], lack, passwordMatches: false });

/** When this process last asked about each user. Kept out of the database, so that a key need not wait for the write lock. */
const askedAt = new WeakMap<Site, Map<string, number>>();

/** `userId` is as it is stored. Without a password, only the roles are asked for. */
export async function askDirectory(
  site: Site,
  context: Context,
  userId: string,
  password: string | null = null,
): Promise<DirectoryEntry | DirectoryFault> {
  // A user id has no character that means anything in a filter.
  if (attempted(() => userIdType.parse(userId)) === null) return shutOut('not in the directory');
  const { setting } = context;
  const pairs = requireSetting(context, directoryGroups);
  const name = setting(directoryReader);
  const server = {
    url: requireSetting(context, directoryAddress),
    caFile: setting(directoryCaFile),
    reader: name === null ? null : { name, passwordFile: requireSetting(context, directoryPasswordFile) },
  };
  const question = {
    base: requireSetting(context, directoryBase),
    filter: setting(directoryFilter).split(USER_MARK).join(userId),
    groups: pairs.map(({ group }) => group),
    password,
  };
  const person = await site
    .askLdap(server, question)
    .catch((error: unknown) => ({ fault: cleanText(messageOf(error)) }));
  if (!person) return shutOut('not in the directory');
  if ('fault' in person) return person;

  const roles = pairs.filter(({ group }) => person.groups.includes(group)).map(({ role }) => role);
  if (roles.length === 0) return shutOut('in no group that gives a role');
  const grants = attempted(() => parseGrants({ ...NO_LIMITS, roles }));
  return grants
    ? { roles: grants.roles, passwordMatches: person.passwordMatches }
    : shutOut(`in groups whose roles do not go together: ${roles.join(' ')}`);
}

async function addFromDirectory(change: Change, userId: string, roles: readonly Role[]): Promise<void> {
  await insertRow(change.db, 'users', {
    userId,
    passwordHash: DECOY_HASH,
    passwordDay: change.now.day,
    mustChangePassword: 0,
  });
  await storeGrants(change.db, userId, { ...NO_LIMITS, roles });
  change.audit('add', `user ${userId}`, `roles ${roles.join(' ')}; no limits; from the directory`);
}

/** How the user on file differs from the entry, in the audit trail's words. */
async function differences({ db }: Context, userId: string, entry: DirectoryEntry): Promise<string[]> {
  const user = await findUserRow(db, userId);
  if (!user) return [];
  if (entry.lack) return user.leftDirectory ? [] : [`left: ${entry.lack}`];
  const [was, is] = [(await loadGrants(db, userId)).roles.join(' '), entry.roles.join(' ')];
  return [...(user.leftDirectory ? ['came back'] : []), ...(was === is ? [] : [`roles ${was} -> ${is}`])];
}

/** Brings the user on file into line with the directory. A leaver's roles stay on file, as a disabled user's do. */
export async function followDirectory(change: Change, userId: string, entry: DirectoryEntry): Promise<void> {
  const { db } = change;
  const { roles, lack, passwordMatches } = entry;
  if (passwordMatches && change.setting(directoryAddsUsers) && !(await findUserRow(db, userId)))
    return addFromDirectory(change, userId, roles);
  const found = await differences(change, userId, entry);
  if (found.length === 0) return;
  await updateUserRow(db, userId, { leftDirectory: lack ? 1 : 0 });
  if (!lack) await storeGrants(db, userId, { ...(await loadGrants(db, userId)), roles });
  change.audit('change', `user ${userId}`, `${found.join('; ')}; from the directory`);
}

const RECHECK_MILLISECONDS = 5 * 60_000;

/**
 * Applies the directory's changes to a user who is already signed on. While the directory is down, the user keeps their
 * roles. True if anything changed.
 */
export async function recheckDirectory(site: Site, context: Context, userId: string): Promise<boolean> {
  if (!usesDirectory(context, userId)) return false;
  const asked = askedAt.get(site) ?? new Map<string, number>();
  const now = context.now.epochMilliseconds;
  if (Math.abs(now - (asked.get(userId) ?? Infinity)) < RECHECK_MILLISECONDS) return false;
  askedAt.set(site, asked.set(userId, now));

  const entry = await askDirectory(site, context, userId);
  if ('fault' in entry || (await differences(context, userId, entry)).length === 0) return false;
  await site.change(withoutRights(userId), (change) => followDirectory(change, userId, entry));
  return true;
}
