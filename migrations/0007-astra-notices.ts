import { migration } from '#db/schema-sql';

export default migration(`
create table noticeLines (
  term text not null,
  employeeId text not null references employees,
  item text not null,
  qual text not null references quals,
  title text not null,
  points integer not null,
  schedule text not null,
  givenOn text not null,
  primary key (term, employeeId, item)
) strict, without rowid;
create index noticeLinesByEmployee on noticeLines (employeeId);
create index noticeLinesByQual on noticeLines (qual);
`);
