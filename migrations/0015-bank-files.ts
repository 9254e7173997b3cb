import { appendOnly, migration } from '#db/schema-sql';

export default migration(`
create table bankFiles (
  id integer primary key,
  name text not null,
  digest text not null unique,
  format text not null,
  day text not null,
  userId text not null
) strict;
${appendOnly('bankFiles')}

create table bankItems (
  id integer primary key,
  fileId integer not null references bankFiles (id),
  line integer not null,
  bankNumber text not null,
  day text not null,
  amount integer not null check (amount <> 0),
  number integer references checks (number),
  state text not null check (state in ('cleared', 'waiting', 'rejected', 'reversed', 'reversal')),
  check ((amount < 0) = (state = 'reversal')),
  check (state <> 'cleared' or number is not null)
) strict;
create index bankItemsByBankNumber on bankItems (bankNumber);
create index bankItemsOfCheck on bankItems (number);
create unique index bankItemsOneClearing on bankItems (number) where state = 'cleared';
create trigger bankItemsNeverShrink before delete on bankItems begin select raise(abort, 'bankItems only grows'); end;

create table bankExceptions (
  id integer primary key,
  itemId integer not null references bankItems (id),
  kind text not null check (kind in ('Missing', 'Duplicate', 'Dollar/Amount', 'Date', 'Status')),
  checkNumber text not null,
  number integer references checks (number) check ((number is null) = (kind = 'Missing')),
  resolution text check (resolution in ('reconciled', 'rejected', 'renumbered', 'reversed')),
  reason text,
  resolvedBy text,
  resolvedDay text,
  check ((resolution is null) = (reason is null))
) strict;
create index bankExceptionsOpen on bankExceptions (checkNumber) where resolution is null;
create index bankExceptionsOfItem on bankExceptions (itemId);
create index bankExceptionsOfCheck on bankExceptions (number);
`);
