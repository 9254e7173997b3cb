/** SQLite has no booleans, and better-sqlite3 binds none. */
export type Flag = 0 | 1;

export const flag = (value: boolean): Flag => (value ? 1 : 0);
