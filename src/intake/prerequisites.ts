import type { Context } from '#domain/site/context';
import type { Kind } from './kind.ts';
import { kindNamed } from './registry.ts';

async function hasRecords(context: Context, kind: Kind): Promise<boolean> {
  for await (const row of await kind.rows(context, {})) return Boolean(row);
  return false;
}

/** The kinds that `kind` rests on and that have no record yet, in the order to load them. */
export async function unloadedBefore(context: Context, kind: Kind): Promise<string[]> {
  const names: string[] = [];
  for (const earlier of (kind.after ?? []).map(kindNamed)) {
    if (!(await hasRecords(context, earlier)))
      names.push(...(await unloadedBefore(context, earlier)), earlier.name);
  }
  return [...new Set(names)];
}
