import { migration } from '#db/schema-sql';

// employeeId has no foreign key: a user may be added before the employees are loaded.
export default migration(`
create table users (
  userId text primary key check (userId = upper(userId) and length(userId) between 1 and 20),
  employeeId text,
  passwordHash text not null,
  passwordDay text not null,
  mustChangePassword integer not null check (mustChangePassword in (0, 1)),
  disabled integer not null default 0 check (disabled in (0, 1)),
  wrongPasswords integer not null default 0 check (wrongPasswords >= 0),
  lockedEpochMilliseconds integer,
  wrongPins integer not null default 0 check (wrongPins >= 0),
  lastSignOnEpochMilliseconds integer
) strict;

create table userGrants (
  userId text not null references users,
  kind text not null check (kind in ('roles', 'quals', 'departments')),
  value text not null,
  primary key (userId, kind, value)
) strict;
create index userGrantsByValue on userGrants (kind, value);

create table userKeys (
  userId text not null references users,
  fingerprint text not null,
  line text not null,
  primary key (userId, fingerprint)
) strict;
`);
