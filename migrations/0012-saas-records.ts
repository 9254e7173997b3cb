import { appendOnly, migration } from '#db/schema-sql';

export default migration(`
create table centers (
  center text primary key check (length(center) = 6),
  name text not null,
  type text not null check (type in ('CONTRACT', 'CCC')),
  routingNumber text not null check (length(routingNumber) = 9),
  accountNumber text not null
) strict;

create table payRates (
  code text not null check (code in ('LA', 'GED', 'VOC', 'TRAW')),
  effectiveDate text not null,
  fromPaidDay integer not null check (fromPaidDay >= 1),
  amount integer not null check (amount >= 0),
  note text,
  primary key (code, effectiveDate, fromPaidDay)
) strict, without rowid;

create table corpsStudents (
  studentId text primary key check (length(studentId) = 7),
  ssn text check (length(ssn) = 9),
  lastName text not null,
  firstName text not null,
  middleName text,
  searchKey text not null,
  maritalStatus text not null check (maritalStatus in ('SINGLE', 'MARRIED', 'HEAD')),
  payMethod text not null check (payMethod in ('CASH', 'CHECK')),
  address1 text not null,
  address2 text,
  city text not null,
  state text not null,
  zip text not null,
  birthDate text,
  gender text,
  race text,
  homePhone text,
  cellPhone text,
  diploma text,
  hsdStatus text,
  hsdDate text,
  hsdState text,
  vocationStatus text
) strict, without rowid;
create index corpsStudentsByName on corpsStudents (searchKey);
create index corpsStudentsBySsn on corpsStudents (ssn);

create table unfinishedErasures (
  ssn text not null check (length(ssn) = 9),
  inW2 integer not null check (inW2 in (0, 1))
) strict;

create table separations (
  reference text primary key,
  studentId text not null references corpsStudents,
  date text not null,
  type text not null,
  hsd integer not null check (hsd in (0, 1)),
  ctt integer not null check (ctt in (0, 1)),
  zeroTolerance integer not null check (zeroTolerance in (0, 1)),
  sendTo text,
  reasonCode text,
  enteredDate text,
  mswrFinalDate text,
  mswrReadjustment text,
  recommendedAdmission text,
  sameCenter text,
  transferredToCenter text references centers,
  placementAgency text,
  placementAddress text,
  address1 text,
  address2 text,
  city text,
  state text,
  zip text,
  phone text,
  cancelled integer not null check (cancelled in (0, 1))
) strict;
create index separationsByStudent on separations (studentId, date);

create table corpsEnrollments (
  id integer primary key,
  reference text not null unique,
  studentId text not null references corpsStudents,
  enrollmentDate text not null,
  arrivalDate text,
  enrollmentType text not null
    check (enrollmentType in ('NEW', 'RE-ENROLLED', 'REINSTATED', 'RE-ESTABLISHED', 'TRANSFER')),
  center text not null references centers,
  cancelled integer not null check (cancelled in (0, 1)),
  inError integer not null default 0 check (inError in (0, 1)),
  currentCenter text not null references centers,
  startDate text not null,
  endDate text,
  ending text check (ending in ('separation', 'transfer', 'paid off', 'unreported')),
  separationReference text references separations,
  check ((endDate is null) = (ending is null))
) strict;
create index corpsEnrollmentsByStudent on corpsEnrollments (studentId, startDate);
create index corpsEnrollmentsByEnd on corpsEnrollments (endDate);
create index corpsEnrollmentsUnreported on corpsEnrollments (studentId) where ending = 'unreported';

create table dailyStatuses (
  studentId text not null references corpsStudents,
  startDate text not null,
  status text not null,
  endDate text check (endDate >= startDate),
  lastDay text not null,
  primary key (studentId, startDate)
) strict, without rowid;
create index dailyStatusesByLastDay on dailyStatuses (lastDay, status);

create table allotments (
  id integer primary key,
  reference text not null unique,
  studentId text not null references corpsStudents,
  allottee text not null,
  type text not null check (type in ('I', 'B')),
  startDate text not null,
  endDate text check (endDate >= startDate),
  studentPortion integer not null check (studentPortion >= 0),
  matchedPortion integer not null check (matchedPortion >= 0),
  address1 text not null,
  address2 text,
  city text not null,
  state text not null,
  zip text not null,
  phone text,
  cancelled integer not null check (cancelled in (0, 1))
) strict;
create index allotmentsByStudent on allotments (studentId);

create table studentOpenings (
  studentId text primary key references corpsStudents,
  paidThrough text not null,
  paidDays integer check (paidDays >= 0),
  paidOff integer not null check (paidOff in (0, 1)),
  taxYear integer not null,
  ytdWages integer not null,
  ytdFit integer not null,
  ytdSoc integer not null,
  ytdMed integer not null
) strict, without rowid;

create table centerOpenings (
  center text primary key references centers,
  paidThrough text not null,
  carryForward integer not null
) strict;

create table placements (
  studentId text not null references corpsStudents,
  placedDate text not null,
  type text,
  status text,
  agencyId text,
  ctSpecialist text,
  jobTitle text,
  hours integer,
  hourlyWage integer,
  reportDate text,
  verifiedDate text,
  approvedDate text,
  primary key (studentId, placedDate)
) strict;

create table alternateAddresses (
  studentId text not null references corpsStudents,
  contactName text not null,
  relation text,
  phone text,
  address1 text,
  address2 text,
  city text,
  state text,
  zip text,
  dateUpdated text,
  updatedBy text,
  primary key (studentId, contactName)
) strict;

create table pastChanges (
  id integer primary key,
  studentId text references corpsStudents
) strict;
${appendOnly('pastChanges')}
`);
