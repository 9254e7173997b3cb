/** Tables that stay small however many people are paid, each with what bounds it. */
export const boundedTables = {
  installation: 'one row',
  settings: 'one row a setting',
  users: 'one row an operator',
  userGrants: 'a few rows an operator',
  userKeys: 'a few rows an operator',
  spoolFiles: 'retention purges it',
};

/** Scans of a growing table that are meant: `{ table, query: /pattern/, reason }`. */
export const allowedScans = [];
