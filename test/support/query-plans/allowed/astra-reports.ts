export const boundedTables = {};

const reason = 'a report reads it once, in a child process when the database is large';

export const allowedScans = [
  { table: 'employees', query: /from "employees" order by "searchKey", "employeeId"$/, reason },
  { table: 'bankEntries', query: /from "bankEntries" where "term" <= \? order by "id"$/, reason },
  { table: 'bankAccounts', query: /from "bankAccounts"$/, reason },
];
