/** Keeps a multi-row statement under SQLite's 32,766 parameters for tables of up to 65 columns. */
const ROWS_A_STATEMENT = 500;

export function* inBatches<T>(items: readonly T[], size = ROWS_A_STATEMENT): Generator<T[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}
