import { migration } from '#db/schema-sql';

export default migration(`
create table quals (
  qual text primary key check (length(qual) = 6),
  name text not null,
  searchKey text not null,
  campus text not null check (length(campus) = 3),
  signatures integer not null check (signatures in (1, 2))
) strict;
create index qualsByCampus on quals (campus);

create table employees (
  employeeId text primary key check (length(employeeId) = 9),
  lastName text not null,
  firstName text not null,
  searchKey text not null,
  payClass text not null check (payClass in ('J1', 'P1', 'A1', 'C1', 'M1')),
  homeQual text references quals,
  contract text check (contract in ('F/S/SUMA', 'F/S/SUMB', 'FLEXIBLE')),
  load1 integer check (load1 >= 0),
  load2 integer check (load2 >= 0),
  load3 integer check (load3 >= 0),
  load4 integer check (load4 >= 0),
  ssn text check (length(ssn) = 9),
  phone text,
  office text,
  status text not null check (status in ('active', 'inactive'))
) strict;
create index employeesByName on employees (searchKey, employeeId);
create index employeesByHomeQual on employees (homeQual);
create index inactiveEmployees on employees (status, employeeId) where status = 'inactive';

create table rpas (
  id integer primary key,
  employeeId text not null references employees,
  qual text not null references quals,
  payClass text not null check (payClass in ('P1', 'L1')),
  glCode text check (length(glCode) = 5),
  startDate text not null,
  endDate text not null check (endDate >= startDate),
  hourlyRate integer not null check (hourlyRate > 0),
  position text,
  title text
) strict;
create unique index rpasByEmployee on rpas (employeeId, qual, payClass, startDate, coalesce(glCode, ''));
create index rpasByQual on rpas (qual, endDate);

create table payPeriods (
  period text primary key,
  term text not null,
  beginDate text not null,
  endDate text not null check (endDate >= beginDate),
  finalDeadline text not null,
  rosterDue text not null check (rosterDue > finalDeadline),
  checkDate text not null check (checkDate >= rosterDue)
) strict;
create index payPeriodsByTerm on payPeriods (term);

create table classes (
  id integer primary key,
  term text not null,
  campus text not null check (length(campus) = 3),
  reference text not null check (length(reference) = 6),
  endTerm text not null check (endTerm >= term),
  course text not null,
  title text not null,
  searchKey text not null,
  qual text not null references quals,
  points integer not null check (points >= 0),
  startDate text not null,
  endDate text not null check (endDate >= startDate),
  credits integer check (credits >= 0),
  hours integer check (hours >= 0),
  seats integer check (seats >= 0),
  enrolled integer check (enrolled >= 0),
  status text not null check (status in ('open', 'closed', 'cancelled')),
  days text,
  startTime text,
  endTime text check (endTime > startTime),
  room text,
  unique (term, reference, campus)
) strict;
create index classesByQual on classes (qual, term);
create index cancelledClasses on classes (status, endTerm) where status = 'cancelled';

create table pinSalt (
  id integer primary key check (id = 1),
  salt blob not null
) strict;

create table signers (
  employeeId text primary key references employees,
  pinHash text not null unique,
  status text not null check (status in ('active', 'disabled'))
) strict;

create table signerRanges (
  employeeId text not null references signers on delete cascade,
  qualRange text not null check (length(qualRange) = 6),
  authority text not null check (authority in ('P', 'A')),
  preparer integer not null check (preparer in (0, 1)),
  p1Level text check (p1Level in ('1', '2', 'both')),
  l1Level text check (l1Level in ('1', '2', 'both')),
  primary key (employeeId, qualRange)
) strict;
`);
