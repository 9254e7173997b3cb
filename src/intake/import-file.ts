import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import type { Actor } from '#domain/access/actor';
import type { Outcome, Site } from '#domain/site/context';
import { unguarded } from '#formats/csv';
import { refuse } from '#values/refusal';
import { headerOf } from './columns.ts';
import type { Kind } from './kind.ts';

/** Stores every row of the file, or none. */
export async function importFile(
  site: Site,
  actor: Actor,
  kind: Kind,
  path: string,
): Promise<Record<Outcome, number>> {
  const records = parse<Record<string, string>>(readFileSync(path), { bom: true, columns: true });
  const rows = records.map((record) =>
    Object.fromEntries(
      Object.entries(kind.columns).map(([name, { type, optional }]) => {
        const text = record[headerOf(name)]?.trim();
        if (text) return [name, type.parse(unguarded(text))];
        return optional ? [name, text === undefined ? undefined : null] : refuse(`Enter ${headerOf(name)}`);
      }),
    ),
  );
  const counts = { added: 0, changed: 0, unchanged: 0 };
  for (const outcome of await site.change(actor, (change) => kind.storeMany(change, rows))) counts[outcome]++;
  return counts;
}
