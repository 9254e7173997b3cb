import { migration } from '#db/schema-sql';

export default migration(`
alter table spoolFiles add column presence text;
create index spoolFilesUnseen on spoolFiles (id) where presence is not null;

create table spoolParts (
  fileId integer not null references spoolFiles on delete cascade,
  format text not null check (format in ('csv', 'pdf')),
  number integer not null check (number >= 1),
  content blob not null,
  primary key (fileId, format, number)
) strict;
`);
