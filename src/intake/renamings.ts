import { refuse } from '#values/refusal';
import { headerOf } from './columns.ts';
import type { Renamings } from './headers.ts';
import type { Kind } from './kind.ts';
import { quoted } from './problems.ts';

/** Reads each `Header=column` of `--column`. */
export function renamings(kind: Kind, typed: readonly string[] = []): Renamings {
  const names = Object.keys(kind.columns);
  return new Map(
    typed.map((pair) => {
      const [, header, column = ''] = /^\s*(\S.*?)\s*=\s*([^=]*?)\s*$/s.exec(pair) ?? [];
      if (!header) refuse(`Write --column as "Header=column", not ${quoted(pair)}`);
      const name = names.find((each) => headerOf(each) === column.toLowerCase());
      if (column && !name)
        refuse(`${kind.name} has no column ${quoted(column)}. It has ${names.map(headerOf).join(', ')}`);
      return [header, name ?? null];
    }),
  );
}
