import { appendOnly, migration } from '#db/schema-sql';

export default migration(`
create table installation (
  id integer primary key check (id = 1),
  training integer not null check (training in (0, 1)),
  clockEpochMilliseconds integer check (training or clockEpochMilliseconds is null)
) strict;

create table settings (
  name text primary key,
  value text not null
) strict;

create table auditTrail (
  id integer primary key,
  epochMilliseconds integer not null,
  day text not null,
  userId text not null,
  action text not null,
  record text not null,
  detail text not null,
  hash text not null
) strict;
create index auditTrailByUser on auditTrail (userId);
create index auditTrailByRecord on auditTrail (record);
create index auditTrailByDay on auditTrail (day);
${appendOnly('auditTrail')}

create table outboxFiles (
  id integer primary key,
  name text not null unique,
  kind text not null,
  content blob not null,
  createdEpochMilliseconds integer not null,
  sha256 text not null,
  blankedSha256 text,
  state text not null check (state in ('waiting', 'drafted', 'held', 'sent', 'withheld')),
  note text not null default '',
  remark text not null default ''
) strict;
create index outboxFilesByState on outboxFiles (state);
`);
