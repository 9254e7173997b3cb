export const allowedScans = [
  { table: 'checkPayees', query: / match /, reason: 'SQLite calls a search of a text index a scan' },
];
