import { appendOnly, migration } from '#db/schema-sql';

export default migration(`
create table taskCodes (
  code text primary key,
  type text not null check (type in ('A', 'R')),
  description text not null,
  active integer not null default 1 check (active in (0, 1))
) strict;
insert into taskCodes (code, type, description) values
  ('2.1', 'A', 'CTD Workshops'), ('2.2', 'A', 'Curriculum Development'), ('2.3', 'A', 'Other Admin Projects'),
  ('3.1', 'A', 'CTD Workshops'), ('3.2', 'A', 'Curriculum Development'),
  ('3.3', 'A', 'Other additional assignments'), ('4.1', 'R', 'Librarians'),
  ('4.2', 'R', 'Curriculum Development (Courses)'), ('4.3', 'R', 'Curriculum Development (Programs)'),
  ('4.4', 'R', 'SACS'), ('4.6', 'R', 'Dual Enrollment'), ('5.0', 'R', 'Newspaper'), ('5.1', 'R', 'Magazines'),
  ('5.2', 'R', 'Athletic Activities'), ('5.3', 'R', 'Theater'), ('5.4', 'R', 'Music'), ('5.5', 'R', 'Dance'),
  ('5.6', 'R', 'Museum and Galleries'), ('5.7', 'R', 'Poetry and Essay Competition'),
  ('5.8', 'R', 'Discipline Coordination'), ('5.9', 'R', 'Honors Program'), ('6.1', 'R', 'Learning Innovations'),
  ('6.7', 'R', 'Cross Term Load Adjustment'), ('7.1', 'R', 'Community Services - Earth Ethics'),
  ('7.2', 'R', 'Community Services - Workshops'), ('8.0', 'R', 'Grants'), ('8.1', 'R', 'CTD Coordination'),
  ('8.2', 'R', 'CTD Workshops'), ('9.1', 'R', 'Sick/Family Leave'), ('9.2', 'R', 'Other Leave Without Pay'),
  ('9.3', 'R', 'College/Union Activities'), ('9.4', 'R', 'Union Leave'), ('9.5', 'R', 'Jury'),
  ('9.6', 'R', 'Military Leave'), ('9.7', 'R', 'Banked Point Load Offset'), ('9.8', 'R', 'Banked Point Full'
);

create table assignments (
  id integer primary key,
  employeeId text not null references employees,
  term text not null,
  qual text not null references quals,
  classId integer references classes,
  taskCode text references taskCodes,
  taskType text check (taskType in ('A', 'R', 'B')),
  taskSequence integer,
  description text not null default '',
  points integer not null check (points >= 0),
  teamTaught integer not null default 0 check (teamTaught in (0, 1)),
  instructorOfRecord integer not null default 0 check (instructorOfRecord in (0, 1)),
  enteredOn text not null,
  changedOn text not null,
  revision integer not null default 1,
  discontinuedOn text,
  discontinuedPoints integer,
  keptLoad integer check (keptLoad >= 0),
  check ((classId is null) <> (taskType is null)),
  check ((taskCode is null) = (coalesce(taskType, 'B') = 'B') and (taskCode is null) = (taskSequence is null)),
  check ((discontinuedOn is null) = (discontinuedPoints is null)),
  unique (classId, employeeId, term),
  unique (employeeId, term, taskCode, taskSequence)
) strict;
create index assignmentsByQual on assignments (qual, term);
create index assignmentsByTerm on assignments (term);
create index assignmentsByTask on assignments (taskCode) where taskCode is not null;
create unique index oneInstructorOfRecord on assignments (classId, term) where instructorOfRecord = 1;

create table comments (
  employeeId text not null references employees,
  term text not null,
  number integer not null check (number between 1 and 99),
  code text not null check (code in ('00', '01', '02', '05')),
  day text not null,
  text text not null check (length(text) <= 66),
  primary key (employeeId, term, number)
) strict;

create table employeeLimits (
  employeeId text not null references employees,
  year integer not null,
  kind text not null check (kind in ('overload', 'bank', 'partTime', 'administrative', 'term')),
  points integer not null check (points >= 0),
  primary key (employeeId, year, kind)
) strict;

create table portions (
  id integer primary key,
  assignmentId integer not null references assignments on delete cascade,
  kind text not null check (kind in ('pay', 'overload', 'bank')),
  payClass text not null check (payClass in ('P1', 'L1')),
  glCode text not null,
  points integer not null check (points >= 0),
  designatedOn text,
  movedByHand integer not null default 0 check (movedByHand in (0, 1)),
  bankRate integer not null default 0 check (bankRate = 0 or (bankRate > 0 and kind = 'pay')),
  check ((kind = 'pay') = (designatedOn is null)),
  unique (assignmentId, kind, bankRate)
) strict;

create table rosters (
  id integer primary key,
  period text not null references payPeriods,
  qual text not null references quals,
  payClass text not null check (payClass in ('P1', 'L1')),
  levelsNeeded integer not null check (levelsNeeded in (1, 2)),
  fingerprint text not null,
  outcome text check (outcome in ('released', 'unsigned')),
  unique (period, qual, payClass)
) strict;

create table rosterSignatures (
  rosterId integer not null references rosters on delete cascade,
  place text not null check (place in ('preparer', 'level1', 'level2')),
  signerId text not null references employees,
  userId text not null,
  epochMilliseconds integer not null,
  day text not null,
  primary key (rosterId, place),
  unique (rosterId, signerId)
) strict;

create table rosterLines (
  id integer primary key,
  rosterId integer not null references rosters on delete cascade,
  employeeId text not null references employees,
  name text not null,
  glCode text not null,
  points integer not null check (points >= 0),
  hours integer not null,
  absentHours integer not null check (absentHours between 0 and hours),
  carriedHours integer not null check (carriedHours >= 0),
  substituteHours integer not null check (substituteHours >= 0),
  hourlyRate integer not null,
  bankRate integer not null default 0 check (bankRate in (0, hourlyRate)),
  gross integer not null check (gross >= 0),
  unique (rosterId, employeeId, glCode, bankRate)
) strict;
create index rosterLinesByEmployee on rosterLines (employeeId);
create trigger rosterLinesNeverChange before update on rosterLines
  begin select raise(abort, 'a signed roster line never changes');
end;
create trigger releasedLinesStay before delete on rosterLines
  when (select outcome from rosters where id = old.rosterId) = 'released'
  begin select raise(abort, 'a released roster line is never removed');
end;
create trigger releasedRostersStay before delete on rosters when old.outcome = 'released'
  begin select raise(abort, 'a released roster is never removed');
end;

create table shares (
  portionId integer not null references portions on delete cascade,
  period text not null references payPeriods,
  points integer not null check (points > 0),
  rosterQual text,
  rosterClass text check ((rosterClass is null) = (rosterQual is null)),
  rosterLineId integer references rosterLines on delete set null,
  released integer not null default 0 check (released in (0, 1)),
  paidBefore integer not null default 0
    check (paidBefore = 0 or (paidBefore = 1 and released = 1 and rosterLineId is null)),
  primary key (portionId, period)
) strict, without rowid;
create index sharesByPeriod on shares (period, released);
create index sharesByRoster on shares (period, rosterQual, rosterClass);
create index sharesByRosterLine on shares (rosterLineId) where rosterLineId is not null;
create trigger releasedSharesNeverChange before update on shares when old.released = 1
  begin select raise(abort, 'a released share never changes');
end;
create trigger releasedSharesStay before delete on shares when old.released = 1 and old.paidBefore = 0
  begin select raise(abort, 'a released share is never removed');
end;

create table shareHistory (
  id integer primary key,
  portionId integer not null references portions on delete cascade,
  period text not null,
  day text not null,
  cause text not null,
  points integer not null,
  reason text not null
) strict;
create index shareHistoryByShare on shareHistory (portionId, period);

create table rosterHours (
  id integer primary key,
  period text not null references payPeriods,
  qual text not null references quals,
  payClass text not null check (payClass in ('P1', 'L1')),
  employeeId text not null references employees,
  glCode text not null,
  kind text not null check (kind in ('absent', 'substitute')),
  hours integer not null check (hours > 0),
  classId integer references classes,
  substitutedFor text not null default '',
  dates text not null default '',
  carriedFrom text references payPeriods,
  rosterLineId integer references rosterLines on delete set null
) strict;
create index rosterHoursByRoster on rosterHours (period, qual, payClass);
create index rosterHoursByLine on rosterHours (rosterLineId);

create table periodReleases (
  period text primary key references payPeriods,
  releasedOn text not null,
  paidOn text
) strict;

create table periodCosts (
  period text not null references periodReleases,
  qual text not null references quals,
  glCode text not null,
  payClass text not null check (payClass in ('P1', 'L1')),
  lines integer not null,
  points integer not null,
  hours integer not null,
  absentHours integer not null,
  substituteHours integer not null,
  gross integer not null,
  primary key (period, qual, glCode, payClass)
) strict, without rowid;
${appendOnly('periodCosts')}

create table payrollFiles (
  period text primary key references periodReleases,
  outboxFileId integer not null unique references outboxFiles,
  checkDate text not null,
  rosters integer not null,
  lines integer not null,
  gross integer not null
) strict;
${appendOnly('payrollFiles')}
`);
