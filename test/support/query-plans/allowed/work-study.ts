export const boundedTables = {
  departments: 'one row a department',
  workStudyPackages: 'three rows a year',
};

export const allowedScans = [
  { table: 'glAccounts', query: /"searchKey" like/, reason: 'the search finds any part of a name' },
];
