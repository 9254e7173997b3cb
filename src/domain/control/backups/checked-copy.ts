import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { unpackCopy } from '#db/backup/copy';
import { Refusal, refuse, Trouble } from '#values/refusal';
import type { Site } from '../../site/context.ts';
import { databaseFileIn, openCopy } from '../../site/site.ts';
import { verify } from '../../audit/verify.ts';
import { removeAbandoned } from '../../site/whole-file.ts';

const FAULTS_SHOWN = 10;
const SCRATCH = '.greenbar-checking-';

export interface CheckedCopy {
  /** The backup as an installation of its own, brought up to this release. */
  readonly copy: Site;
  readonly report: readonly string[];
}

async function check(backup: string, folder: string): Promise<CheckedCopy> {
  const sealed = await unpackCopy(backup, databaseFileIn(folder));
  const copy = await openCopy(folder);
  try {
    const { report, faults } = await verify(copy);
    if (faults.length > 0) refuse(faults.slice(0, FAULTS_SHOWN).join('\n'));
    return {
      copy,
      report: [`Seal: ${sealed ? 'ok' : 'none, as "greenbar backup" did not write it'}`, ...report],
    };
  } catch (error) {
    await copy.close();
    throw error;
  }
}

/** Gives `work` a scratch copy, made under `directory`, of a backup that verifies. The backup itself is only read. */
export async function withCheckedCopy<T>(
  backup: string,
  directory: string,
  work: (checked: CheckedCopy) => Promise<T> | T,
): Promise<T> {
  const found = statSync(backup, { throwIfNoEntry: false });
  if (!found?.isFile()) refuse(`There is no file ${backup}`);
  const live = statSync(databaseFileIn(directory), { throwIfNoEntry: false });
  if (found.ino === live?.ino && found.dev === live.dev)
    refuse(`${backup} is the live database, not a backup`);

  await removeAbandoned(directory, SCRATCH);
  const folder = mkdtempSync(join(directory, `${SCRATCH}${process.pid}.`));
  try {
    const checked = await check(backup, folder).catch((error: unknown) => {
      if (!(error instanceof Refusal || error instanceof Trouble)) throw error;
      return refuse(`${backup} does not verify. ${error.message.replaceAll(databaseFileIn(folder), 'It')}`);
    });
    try {
      return await work(checked);
    } finally {
      await checked.copy.close();
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Refuses a backup that could not be restored. Gives the report on one that could. */
export function verifyBackup(backup: string, directory: string): Promise<readonly string[]> {
  return withCheckedCopy(backup, directory, ({ report }) => report);
}
