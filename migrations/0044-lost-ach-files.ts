import { migration } from '#db/schema-sql';

export default migration(`
create table lostAchFiles (
  sha256 text primary key,
  name text not null,
  purpose text not null,
  credits text not null,
  afterSequence integer not null,
  lastSequence integer not null,
  followsFileId integer not null
) strict;
`);
