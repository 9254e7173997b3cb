import type { Kysely } from 'kysely';
import { SECRET_COLUMNS } from '#db/secrets/columns';
import type { Key } from '#db/secrets/key';
import type { Db } from '#db/store';
import { counted } from '#values/text';
import type { Context } from './context.ts';

/** Whether `greenbar encrypt` has sealed this installation's database and scrubbed it. */
export async function isEncrypted({ db }: Context): Promise<boolean> {
  const { keyId, needsScrubbing } = await db
    .selectFrom('installation')
    .select(['keyId', 'needsScrubbing'])
    .executeTakeFirstOrThrow();
  return keyId !== null && needsScrubbing === 0;
}

function isSound(key: Key, value: unknown): boolean {
  try {
    return value === null || value === '' || key.open(value) !== value;
  } catch {
    return false;
  }
}

/** Finds what someone without the key has written into a secret column, such as an account or a link of the audit chain. */
export async function* unsoundValues(db: Db, key: Key): AsyncGenerator<string> {
  const asStored = db.withoutPlugins() as unknown as Kysely<Record<string, Record<string, unknown>>>;
  for (const [table, columns] of SECRET_COLUMNS) {
    for (const column of columns) {
      let unsound = 0;
      for await (const row of asStored.selectFrom(table).select(column).stream())
        if (!isSound(key, row[column])) unsound += 1;
      if (unsound > 0) yield `${table}.${column} has ${counted(unsound, 'value')} that the key did not seal`;
    }
  }
}
