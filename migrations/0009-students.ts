import { migration } from '#db/schema-sql';

// An SSN is not unique: a mistyped one must not keep its rightful owner out.
export default migration(`
create table students (
  studentId text primary key check (length(studentId) = 10),
  lastName text not null,
  firstName text not null,
  searchKey text not null,
  ssn text check (length(ssn) = 9),
  birthDate text,
  address1 text,
  address2 text,
  city text,
  state text,
  zip text
) strict;
create index studentsByName on students (searchKey, studentId);
create index studentsBySsn on students (ssn);
`);
