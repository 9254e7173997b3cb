import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { SYSTEM } from '#domain/access/actor';
import type { Site } from '#domain/site/context';
import { databaseFileIn, openSite, siteExists } from '#site/installation';
import { KEY_PATH_NAME } from '#site/key-file';
import { removeAbandoned } from '#machine/whole-file';
import { refuse } from '#values/refusal';
import { isDemo } from './mark.ts';

const DRAFT_PREFIX = '.demo-draft-';
/** A reset keeps what a person put there. */
const KEPT = ['inbox', 'backups'];

async function openExisting(directory: string): Promise<Site> {
  const site = await openSite(directory, { servesTerminals: true });
  if (await isDemo(await site.read(SYSTEM))) return site;
  await site.close();
  return refuse(`${directory} holds an installation that is not a demo. Choose another folder with --data`);
}

/** The database moves first and in one step, so that the folder holds the old demo or the new one. */
async function moveIn(draft: string, directory: string): Promise<void> {
  // Opening and closing it leaves nothing in its log.
  await (await openSite(draft)).close();
  const database = databaseFileIn(directory);
  chmodSync(directory, 0o700);
  for (const journal of ['-wal', '-shm']) rmSync(database + journal, { force: true });
  renameSync(databaseFileIn(draft), database);
  rmSync(join(directory, KEY_PATH_NAME), { force: true });
  for (const name of readdirSync(draft)) {
    const target = join(directory, name);
    if (KEPT.includes(name) && existsSync(target)) {
      // The new demo's files wait in the inbox again, beside whatever the user has put there.
      if (name === 'inbox') cpSync(join(draft, name), target, { recursive: true, preserveTimestamps: true });
      continue;
    }
    rmSync(target, { recursive: true, force: true });
    renameSync(join(draft, name), target);
  }
}

export interface DemoRequest {
  readonly reset: boolean;
  /** Called before a build, which takes a few seconds. */
  onBuild(): void;
}

/** Opens the demo in `directory`, building it first if need be. Nothing but a demo is ever replaced. */
export async function openDemo(directory: string, request: DemoRequest): Promise<Site> {
  mkdirSync(directory, { recursive: true, mode: 0o700 });
  if (siteExists(directory)) {
    const site = await openExisting(directory);
    if (!request.reset) return site;
    await site.close();
  } else if (readdirSync(directory).some((name) => !name.startsWith(DRAFT_PREFIX))) {
    refuse(`${directory} is not empty. Choose an empty or new folder with --data`);
  }

  request.onBuild();
  await removeAbandoned(directory, DRAFT_PREFIX);
  const draft = join(directory, DRAFT_PREFIX + String(process.pid));
  // In a container, the process that was killed may have had this one's id.
  rmSync(draft, { recursive: true, force: true });
  try {
    const { buildDemo } = await import('./build.ts');
    await buildDemo(draft);
    if (request.reset || !siteExists(directory)) await moveIn(draft, directory);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return openExisting(directory);
}
