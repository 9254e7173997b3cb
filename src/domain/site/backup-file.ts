import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { writeSealedCopy } from '#db/backup/copy';
import { messageOf, refuse } from '#values/refusal';
import { flush, makeWholeFile } from './whole-file.ts';

/** The backup takes its name only once it is whole and on the disk. */
export async function writeBackup(databaseFile: string, path: string): Promise<void> {
  try {
    await makeWholeFile(path, async (draft) => {
      writeSealedCopy(databaseFile, draft);
      await flush(draft);
    });
  } catch (error) {
    refuse(`The backup ${path} cannot be written: ${messageOf(error)}`);
  }
}

/** For the installation's own `backups/`, which is made again if it is gone. */
export function writeOwnBackup(databaseFile: string, path: string): Promise<void> {
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  } catch {
    // Writing the backup meets the same fault, and says so.
  }
  return writeBackup(databaseFile, path);
}
