export const boundedTables = {};

export const allowedScans = [
  {
    table: 'studentOpenings',
    query: /where "taxYear" = \?$/,
    reason: "a year's W-2s are made in a child process when the database is large",
  },
];
