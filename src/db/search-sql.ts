import { type Expression, sql, type SqlBool } from 'kysely';

/** For a column of a trigram index: it holds `text`, which has three characters or more. */
export function holdsText(column: string, text: string): Expression<SqlBool> {
  return sql<SqlBool>`${sql.ref(column)} match ${`"${text.replaceAll('"', '""')}"`}`;
}

/** Keeps SQLite, which has no statistics to go by, from choosing this column's index over a better one. */
export function unindexed<T>(column: string): Expression<T> {
  return sql<T>`+${sql.ref(column)}`;
}
