import type { Context } from '#domain/site/context';
import type { Kind } from './kind.ts';
import { kindNamed } from './registry.ts';

/** The kinds that `kind` rests on and that have no record yet, in the order to load them. */
export async function unloadedBefore(context: Context, kind: Kind): Promise<string[]> {
  const names: string[] = [];
  for (const earlier of (kind.after ?? []).map(kindNamed)) {
    if ((await earlier.rows(context, {})).length === 0)
      names.push(...(await unloadedBefore(context, earlier)), earlier.name);
  }
  return [...new Set(names)];
}
