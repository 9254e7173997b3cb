import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { databaseDirectory, isLocked, lockFile } from '#db/file-lock';
import type { Context, Site } from './context.ts';

const FOLDER = 'locks';
/** A file exists a moment before it is locked, so only an older one can be taken for abandoned. */
const ABANDONED_AFTER_MILLISECONDS = 60_000;

/** What an import announces while it has the write lock. */
export const STORING_A_FILE = 'storing';

function sweep(folder: string): void {
  for (const file of readdirSync(folder).map((name) => join(folder, name))) {
    const age = Date.now() - (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? Infinity);
    if (age > ABANDONED_AFTER_MILLISECONDS && !isLocked(file)) rmSync(file, { force: true });
  }
}

export interface Presence {
  /** Its own, and may be stored beside what the process leaves unfinished. */
  readonly name: string;
  end(): void;
}

/** Lets every process see that `activity` is under way, until it is ended or its process dies, even by `kill -9`. */
export function announce(site: Site, activity: string): Presence {
  const folder = join(site.directory, FOLDER);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  sweep(folder);
  const name = `${activity}.${randomUUID()}`;
  const unlock = lockFile(join(folder, name));
  return {
    name,
    end() {
      rmSync(join(folder, name), { force: true });
      unlock();
    },
  };
}

/** Announces `activity` for as long as `work` takes, and gives it the name of that presence. */
export async function whilePresent<T>(
  site: Site,
  activity: string,
  work: (presence: string) => Promise<T>,
): Promise<T> {
  const presence = announce(site, activity);
  try {
    return await work(presence.name);
  } finally {
    presence.end();
  }
}

export async function isPresent({ db }: Context, presence: string): Promise<boolean> {
  return isLocked(join(await databaseDirectory(db), FOLDER, presence));
}

export async function isUnderWay({ db }: Context, activity: string): Promise<boolean> {
  const folder = join(await databaseDirectory(db), FOLDER);
  if (!existsSync(folder)) return false;
  return readdirSync(folder).some((name) => name.startsWith(`${activity}.`) && isLocked(join(folder, name)));
}
