export const allowedScans = [
  { table: 'checkPayeeParts', query: / match /, reason: 'SQLite calls a search of a text index a scan' },
];
