import { appendOnly, migration } from '#db/schema-sql';

const TYPES = `'Regular', 'Termination', 'Allotment', 'Bonus', 'Manual'`;
const STATUSES = `'Printing', 'Open Not Cashed', 'Open Student Received', 'Expired', 'Stop Pending', 'Stopped',
    'Returned', 'Reissue Pending', 'Reissued', 'Reconciled', 'Void'`;
const PAYEE = `payee text not null,
  address1 text not null,
  address2 text not null,
  city text not null,
  state text not null,
  zip text not null,
  studentId text,
  amount integer not null check (amount > 0),
  memo text not null,`;

// A check's student has no foreign key: checks from before the move may name students who are long gone.
// Each index of checks ends in the number, which is the row id, so a search reads only the page it shows.
export default migration(`
create table checkBatches (
  id integer primary key,
  kind text not null check (kind in (${TYPES}, 'Reissue', 'Spoiled')),
  runId integer unique references payRuns (id),
  checkDate text not null,
  firstNumber integer not null,
  count integer not null check (count >= 0),
  total integer not null check (total >= 0),
  userId text not null,
  day text not null,
  restoreId integer,
  finished integer not null default 0 check (finished in (0, 1))
) strict;
create index checkBatchesUnfinished on checkBatches (id) where finished = 0;
create index checkBatchesByKind on checkBatches (kind, checkDate);
create index checkBatchesByRestore on checkBatches (restoreId);

create table checks (
  number integer primary key check (number between 1 and 9999999),
  type text not null check (type in (${TYPES})),
  originalNumber integer not null references checks (number),
  replaces integer references checks (number),
  paymentId integer references payments (id),
  batchId integer references checkBatches (id),
  ${PAYEE}
  payeeKey text not null,
  issueDate text not null,
  status text not null check (status in (${STATUSES})),
  priorStatus text check (priorStatus in (${STATUSES})),
  clearedDate text check (clearedDate is null or status = 'Reconciled'),
  check ((replaces is null) = (originalNumber = number))
) strict;
create unique index checksOneLive on checks (originalNumber) where status not in ('Reissued', 'Void');
create unique index checksOneOriginal on checks (paymentId) where paymentId is not null and replaces is null;
create index checksByOriginal on checks (originalNumber);
create index checksByPayment on checks (paymentId) where paymentId is not null;
create index checksThatReplace on checks (issueDate) where replaces is not null;
create index checksByStatus on checks (status);
create index checksByType on checks (type);
create index checksByTypeAndStatus on checks (type, status);
create index checksByStudent on checks (studentId);
create index checksByAmount on checks (amount);
create index checksByDate on checks (issueDate);
create index checksByPayee on checks (payeeKey);
create index checksByClearing on checks (clearedDate) where clearedDate is not null;
create trigger checksNeverShrink before delete on checks begin select raise(abort, 'checks only grows'); end;

create table checkPayees (id integer primary key, payeeKey text not null unique) strict;
create trigger checkPayeeAdded after insert on checks begin
  insert into checkPayees (payeeKey) values (new.payeeKey) on conflict do nothing;
end;
create trigger checkPayeeChanged after update of payeeKey on checks begin
  insert into checkPayees (payeeKey) values (new.payeeKey) on conflict do nothing;
  delete from checkPayees
    where payeeKey = old.payeeKey and not exists (select 1 from checks where payeeKey = old.payeeKey);
end;

create virtual table checkPayeeParts using fts5 (
  payeeKey, content = checkPayees, content_rowid = id, tokenize = trigram, columnsize = 0
);
create trigger checkPayeePartsAdded after insert on checkPayees begin
  insert into checkPayeeParts (rowid, payeeKey) values (new.id, new.payeeKey);
end;
create trigger checkPayeePartsRemoved after delete on checkPayees begin
  insert into checkPayeeParts (checkPayeeParts, rowid, payeeKey) values ('delete', old.id, old.payeeKey);
end;

create table checkEvents (
  id integer primary key,
  number integer not null references checks (number),
  move text not null,
  status text not null check (status in (${STATUSES})),
  day text not null,
  epochMilliseconds integer not null,
  userId text not null,
  submittedBy text,
  reason text not null,
  reference integer references checks (number)
) strict;
create index checkEventsOfCheck on checkEvents (number);
create index checkReturns on checkEvents (day) where move = 'return';
${appendOnly('checkEvents')}

create table checkRequests (
  id integer primary key,
  kind text not null check (kind in ('stop', 'reissue', 'manual')),
  stage text not null check (stage in ('pending', 'approved', 'done', 'dropped')),
  number integer references checks (number) check ((number is null) = (kind = 'manual')),
  ${PAYEE}
  submittedBy text not null,
  submittedDay text not null,
  approvedBy text check (approvedBy <> submittedBy),
  approvedDay text,
  approvedEpochMilliseconds integer,
  printedNumber integer unique references checks (number),
  check (stage in ('pending', 'dropped') or approvedBy is not null)
) strict;
create unique index checkRequestsOneOpen on checkRequests (number) where stage in ('pending', 'approved');
create index checkRequestsOfCheck on checkRequests (number);
create index checkRequestsByStage on checkRequests (stage, kind);

create table checkVoidNotices (
  number integer primary key references checks (number),
  fileName text
) strict;
create index checkVoidNoticesUnsent on checkVoidNotices (number) where fileName is null;
`);
