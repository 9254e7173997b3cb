import type { Context } from '#domain/site/context';
import { refuse } from '#values/refusal';
import { type CheckedRow, sameKeyCause } from './check-rows.ts';
import type { Kind } from './kind.ts';

/** Refuses a row that names an earlier row's record in other words, or contradicts an earlier row. */
export function claimChecker(context: Context, kind: Kind): (row: CheckedRow) => Promise<void> {
  const lineOfRecord = new Map<string | number, number>();
  const stated = new Map<string, { line: number; value: string }>();
  return async ({ source: { line }, values }) => {
    const record = await kind.recordOf?.(context, values);
    if (record !== undefined) {
      const twin = lineOfRecord.get(record);
      if (twin) refuse(sameKeyCause(kind, twin));
      lineOfRecord.set(record, line);
    }
    for (const { subject, value, field } of (await kind.claims?.(context, values)) ?? []) {
      const earlier = stated.get(subject) ?? { line, value };
      if (earlier.value !== value) refuse(`Line ${earlier.line} gives another ${subject}`, field);
      stated.set(subject, earlier);
    }
  };
}
