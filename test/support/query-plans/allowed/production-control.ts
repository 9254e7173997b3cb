export const boundedTables = {
  scheduleStart: 'one row',
  jobTimes: 'at most one row a job',
  jobHolds: 'at most one row a job',
  restores: 'one row a restore',
  holidays: 'a dozen rows a year',
};
