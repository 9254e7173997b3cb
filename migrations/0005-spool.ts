import { migration } from '#db/schema-sql';

export default migration(`
create table spoolFiles (
  id integer primary key autoincrement,
  code text not null,
  title text not null,
  name text not null,
  format text not null check (format in ('text', 'csv', 'pdf')),
  paper text not null check (paper in ('greenbar', 'plain')),
  pageCount integer not null check (pageCount >= 0),
  userId text not null,
  audience text not null check (json_valid(audience)),
  routing text not null,
  createdEpochMilliseconds integer not null,
  held integer not null default 0 check (held in (0, 1)),
  state text not null default 'ready' check (state in ('ready', 'printing', 'printed', 'failed')),
  note text not null default '',
  delivered integer not null default 0 check (delivered in (0, 1))
) strict;
create index spoolFilesByAge on spoolFiles (createdEpochMilliseconds);
create index spoolFilesWaiting on spoolFiles (id) where delivered = 0;

create table spoolPages (
  fileId integer not null references spoolFiles on delete cascade,
  number integer not null check (number >= 1),
  text text not null,
  primary key (fileId, number)
) strict;

create table spoolContents (
  fileId integer not null references spoolFiles on delete cascade,
  format text not null check (format in ('csv', 'pdf')),
  content blob not null,
  primary key (fileId, format)
) strict;
`);
