import { migration } from '#db/schema-sql';

export default migration(`
create table scheduleStart (
  id integer primary key check (id = 1),
  epochMilliseconds integer not null
) strict;
insert into scheduleStart values (1, unixepoch() * 1000);

create table jobTimes (
  job text primary key,
  at text not null,
  days text not null,
  due text not null,
  skipsHolidays integer not null check (skipsHolidays in (0, 1))
) strict;

create table jobHolds (
  job text primary key,
  userId text not null
) strict;

create table holidays (
  day text primary key,
  name text not null
) strict;

create table jobRuns (
  id integer primary key,
  job text not null,
  scheduledDay text,
  dueEpochMilliseconds integer,
  restartOf integer unique references jobRuns,
  options text not null,
  blocks text not null,
  userId text not null,
  processId integer not null,
  presence text not null,
  status text not null check (status in ('running', 'done', 'failed', 'killed')),
  cause text not null default '',
  startedEpochMilliseconds integer not null,
  endedEpochMilliseconds integer,
  elapsedMilliseconds integer not null default 0,
  acknowledgedBy text,
  check ((status = 'running') = (endedEpochMilliseconds is null))
) strict;
create unique index jobRunsOnceADay on jobRuns (job, scheduledDay) where scheduledDay is not null;
create unique index jobRunsNeverOverlap on jobRuns (job) where status = 'running';
create index jobRunsByJob on jobRuns (job, id);

create table jobSteps (
  runId integer not null references jobRuns on delete cascade,
  position integer not null,
  title text not null,
  status text not null check (status in ('waiting', 'running', 'done', 'failed', 'killed', 'done before')),
  counts text not null default '{}',
  elapsedMilliseconds integer not null default 0,
  primary key (runId, position)
) strict, without rowid;

create table jobLog (
  id integer primary key,
  runId integer not null references jobRuns on delete cascade,
  position integer not null,
  line text not null
) strict;
create index jobLogByRun on jobLog (runId, position);

create table jobAlerts (
  id integer primary key,
  subject text not null unique,
  job text not null,
  event text not null check (event in ('failed', 'late', 'test')),
  message text not null,
  nextTryEpochMilliseconds integer,
  failure text
) strict;
create index jobAlertsUnsent on jobAlerts (nextTryEpochMilliseconds) where nextTryEpochMilliseconds is not null;

create table inboxFiles (
  id integer primary key,
  name text not null,
  kind text not null,
  sha256 text not null,
  bytes integer not null,
  status text not null check (status in ('staging', 'taken', 'rejected', 'repeated')),
  presence text not null,
  note text not null default '',
  remark text not null default '',
  settled integer not null default 0 check (settled in (0, 1)),
  receivedEpochMilliseconds integer not null
) strict;
create unique index inboxFilesTakenOnce on inboxFiles (kind, sha256) where status in ('staging', 'taken');
create index inboxFilesStaging on inboxFiles (kind) where status = 'staging';
create index inboxFilesUnsettled on inboxFiles (kind) where status = 'rejected' and settled = 0;

create table restores (
  id integer primary key,
  backupName text not null,
  backupEpochMilliseconds integer not null,
  restoredEpochMilliseconds integer not null,
  lostFiles text,
  reviewedBy text
) strict;
`);
