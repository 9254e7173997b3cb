import { appendOnly, migration } from '#db/schema-sql';

export default migration(`
create table departments (
  department text primary key check (length(department) = 10),
  name text not null,
  searchKey text not null
) strict;

create table glAccounts (
  account text primary key check (length(account) = 10),
  name text not null,
  searchKey text not null,
  status text not null check (length(status) = 1)
) strict;

create table workStudyPackages (
  year integer not null,
  package text not null check (package in ('A', 'B', 'SUMMER')),
  startDate text not null,
  endDate text not null check (endDate >= startDate),
  federalPercent integer not null check (federalPercent between 0 and 100),
  offCampusFederalPercent integer check (offCampusFederalPercent between 0 and 100),
  primary key (year, package)
) strict;

create table workStudyJobs (
  year integer not null,
  department text not null references departments,
  jobCode text not null,
  title text not null,
  level text not null,
  minRate integer not null check (minRate > 0),
  maxRate integer not null check (maxRate >= minRate),
  openings integer not null check (openings >= 0),
  offCampus integer not null check (offCampus in (0, 1)),
  federalPercent integer check (federalPercent between 0 and 100),
  primary key (year, department, jobCode)
) strict;

create table workStudyAwards (
  year integer not null,
  studentId text not null references students,
  package text not null,
  amount integer not null check (amount >= 0),
  accepted text check (accepted in ('Y', 'N')),
  primary key (year, studentId, package),
  foreign key (year, package) references workStudyPackages
) strict;

create table workStudyPositions (
  id integer primary key,
  year integer not null,
  studentId text not null,
  position integer not null check (position > 0),
  package text not null,
  department text not null,
  jobCode text not null,
  glAccount text not null references glAccounts,
  allocation integer not null check (allocation >= 0 and allocation % 100 = 0),
  hourlyRate integer not null check (hourlyRate > 0),
  supervisorId text not null references employees,
  phone text check (length(phone) = 10),
  toPayroll integer not null check (toPayroll in (0, 1)),
  hiredOn text not null,
  closedOn text,
  verifiedOn text not null,
  enteredOn text not null,
  enteredBy text not null,
  updatedOn text not null,
  updatedBy text not null,
  sentOn text,
  unsent integer not null check (unsent in (0, 1)),
  federal integer not null default 0 check (federal >= 0),
  departmentShare integer not null default 0 check (departmentShare >= 0),
  overage integer not null default 0 check (overage >= 0),
  runsOutOn text,
  check (federal + departmentShare <= allocation),
  unique (studentId, year, position),
  foreign key (year, studentId, package) references workStudyAwards,
  foreign key (year, department, jobCode) references workStudyJobs
) strict;
create index workStudyPositionsByJob on workStudyPositions (year, department, jobCode);
create index workStudyPositionsUnsent on workStudyPositions (year, studentId, position) where unsent = 1;

create table workStudyPostings (
  id integer primary key,
  positionId integer not null references workStudyPositions,
  periodEnd text not null,
  source text not null check (source in ('hours', 'payroll')),
  reverses integer unique references workStudyPostings,
  hours integer,
  amount integer not null check (amount >= 0 or reverses is not null),
  glAccount text not null references glAccounts,
  federalPercent integer not null check (federalPercent between 0 and 100),
  federal integer not null,
  departmentShare integer not null,
  overage integer not null,
  postedOn text not null,
  postedBy text not null,
  check (federal + departmentShare + overage = amount)
) strict;
create index workStudyPostingsByPosition on workStudyPostings (positionId, periodEnd);
${appendOnly('workStudyPostings')}

create table workStudyWeeklyHours (
  studentId text not null references students,
  periodEnd text not null,
  weeklyHours integer not null check (weeklyHours >= 0),
  primary key (studentId, periodEnd)
) strict, without rowid;
create index workStudyWeeklyHoursByPeriod on workStudyWeeklyHours (periodEnd, weeklyHours);

create table studentEmployees (
  employeeNumber integer primary key check (employeeNumber between 1000000 and 9999999),
  studentId text not null unique references students
) strict;

create table workStudyTransfers (
  id integer primary key,
  sentOn text not null,
  outboxFileId integer not null references outboxFiles,
  positions integer not null check (positions > 0)
) strict;
`);
