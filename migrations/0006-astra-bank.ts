import { appendOnly, migration } from '#db/schema-sql';

export default migration(`
create table bankAccounts (
  employeeId text primary key references employees,
  frozen integer not null default 0 check (frozen in (0, 1)),
  auditDate text
) strict;

create table bankLeaves (
  id integer primary key,
  assignmentId integer unique references assignments on delete set null
) strict;

create table bankEntries (
  id integer primary key,
  employeeId text not null references employees,
  code text not null check (code in ('01', '02', '10', '20', '21', '22', '25', '30', '40')),
  term text not null,
  fromTerm text,
  day text not null,
  period text references payPeriods,
  qual text references quals,
  leaveId integer references bankLeaves,
  banked integer not null default 0,
  used integer not null default 0,
  reserved integer not null default 0,
  rate integer not null check (rate >= 0),
  grandfathered integer not null default 0 check (grandfathered in (0, 1)),
  reason text not null default '',
  userId text not null,
  check (fromTerm is not null or leaveId is not null)
) strict;
create index bankEntriesByEmployee on bankEntries (employeeId);
create index bankEntriesByTerm on bankEntries (term);
create index bankEntriesByLeave on bankEntries (leaveId) where leaveId is not null;
${appendOnly('bankEntries')}

create trigger reservedLeavesStay before delete on assignments
  when (select sum(reserved) from bankEntries join bankLeaves on bankLeaves.id = leaveId
    where assignmentId = old.id) > 0
  begin select raise(abort, 'a leave releases its reserved points before it is deleted');
end;
`);
