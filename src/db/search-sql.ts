import { type Expression, sql, type SqlBool } from 'kysely';

/** For a column of a trigram index: it holds `text`, which has three characters or more. */
export function holdsText(column: string, text: string): Expression<SqlBool> {
  // Threes laid end to end narrow it nearly as well as all that overlap, and are a third as many lists to merge.
  const threes = (text.match(/.{3}/gsu) ?? ['']).map((three) => `"${three.replaceAll('"', '""')}"`);
  return sql<SqlBool>`${sql.ref(column)} match ${threes.join(' ')} and instr(${sql.ref(column)}, ${text}) > 0`;
}

/** Keeps SQLite, which has no statistics to go by, from choosing this column's index over a better one. */
export function unindexed<T>(column: string): Expression<T> {
  return sql<T>`+${sql.ref(column)}`;
}
