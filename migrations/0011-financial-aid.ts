import { appendOnly, migration } from '#db/schema-sql';

// A transaction may be in two files that are being staged, since either may yet be refused.
export default migration(`
create table isirs (
  id integer primary key,
  fileId integer not null references inboxFiles,
  transactionUuid text not null,
  personUuid text not null,
  aidYear integer not null,
  transactionNumber integer not null check (transactionNumber between 1 and 99),
  processedDate text,
  lastName text not null,
  firstName text not null,
  searchKey text not null,
  ssn text check (length(ssn) = 9),
  birthDate text,
  sai integer,
  state text not null check (state in ('staged', 'suspended', 'ignored', 'loaded')),
  cause text not null default '',
  studentId text references students,
  linkedBy text,
  unique (transactionUuid, fileId),
  check ((state = 'loaded') = (studentId is not null))
) strict;
create index isirsByFile on isirs (fileId);
create index isirsByState on isirs (state, aidYear);
create index isirsByName on isirs (state, searchKey) where state in ('suspended', 'ignored');
create index isirsByStudent on isirs (studentId, aidYear) where studentId is not null;
create index isirsLinkedByHand on isirs (personUuid) where linkedBy is not null;

create table isirRecords (
  isirId integer primary key references isirs on delete cascade,
  deflated blob not null
) strict;

create table correctionFieldNumbers (
  field text primary key,
  number integer not null check (number between 1 and 999)
) strict;

create table correctionBatches (
  id integer primary key,
  aidYear integer not null,
  content text,
  remark text not null default '',
  outboxFileId integer unique references outboxFiles,
  sentDate text,
  check ((outboxFileId is null) = (sentDate is null))
) strict;
create index correctionBatchesUnsent on correctionBatches (aidYear) where outboxFileId is null;

create table isirCorrections (
  id integer primary key,
  studentId text not null references students,
  aidYear integer not null,
  field text not null,
  value text not null,
  userId text not null,
  enteredDate text not null,
  batchId integer references correctionBatches,
  isirId integer references isirs,
  fieldNumber integer,
  error text,
  check ((batchId is null) = (isirId is null) and (batchId is null) = (fieldNumber is null))
) strict;
create unique index isirCorrectionsWaiting on isirCorrections (aidYear, studentId, field) where batchId is null;
create index isirCorrectionsByStudent on isirCorrections (studentId, aidYear);
create index isirCorrectionsByBatch on isirCorrections (batchId);
create index isirCorrectionsByIsir on isirCorrections (isirId);

create table enrollments (
  studentId text not null references students,
  term text not null,
  aidYear integer not null,
  credits integer not null check (credits >= 0),
  career text not null check (career in ('UGRD', 'GRAD')),
  costOfAttendance integer check (costOfAttendance >= 0),
  primary key (studentId, term)
) strict, without rowid;
create index enrollmentsByYear on enrollments (aidYear, studentId);

create table aidTerms (
  studentId text not null,
  term text not null,
  aidYear integer not null,
  credits integer not null,
  career text not null,
  costOfAttendance integer,
  fullTimeCredits integer not null check (fullTimeCredits > 0),
  intensity integer not null check (intensity between 0 and 100),
  pell integer not null check (pell >= 0),
  builtDate text not null,
  primary key (studentId, term),
  foreign key (studentId, term) references enrollments
) strict, without rowid;

create table pellReviews (
  studentId text not null references students,
  aidYear integer not null,
  held integer not null check (held in (0, 1)),
  verification text check (verification in ('V', 'S', 'W')),
  cFlagResolved integer not null check (cFlagResolved in (0, 1)),
  otherGrants integer check (otherGrants >= 0),
  lifetimeUsed integer check (lifetimeUsed >= 0),
  primary key (studentId, aidYear)
) strict, without rowid;

create table pellAwards (
  aidYear integer not null,
  studentId text not null references students,
  isirId integer not null references isirs,
  scheduled integer not null check (scheduled >= 0),
  amount integer not null check (amount >= total),
  total integer not null check (total >= 0),
  cost integer,
  verification text,
  waitsFor text,
  reasons text not null,
  resend integer not null default 0 check (resend in (0, 1)),
  primary key (aidYear, studentId)
) strict;
create index pellAwardsByIsir on pellAwards (isirId);

create table codDocuments (
  id integer primary key,
  documentId text not null unique,
  aidYear integer not null,
  sentDate text not null,
  outboxFileId integer not null unique references outboxFiles,
  awardCount integer not null,
  totalAwarded integer not null,
  totalDisbursed integer not null
) strict;
${appendOnly('codDocuments')}

create table pellReports (
  id integer primary key,
  codDocumentId integer not null references codDocuments,
  studentId text not null references students,
  aidYear integer not null,
  isirId integer not null references isirs,
  amount integer not null check (amount >= 0),
  cost integer,
  verification text,
  unique (codDocumentId, studentId)
) strict;
create index pellReportsByStudent on pellReports (studentId, aidYear);
create index pellReportsByIsir on pellReports (isirId);
${appendOnly('pellReports')}

create table pellReportLines (
  reportId integer not null references pellReports,
  number integer not null check (number between 1 and 3),
  sequence integer not null check (sequence between 1 and 99),
  amount integer not null check (amount >= 0),
  day text not null,
  released integer not null check (released in (0, 1)),
  intensity integer not null,
  primary key (reportId, number)
) strict, without rowid;
${appendOnly('pellReportLines')}

create table pellAnswers (
  reportId integer not null references pellReports,
  number integer not null,
  code text not null check (code in ('A', 'R', 'D', 'C')),
  edits text not null,
  fileId integer not null references inboxFiles,
  primary key (reportId, number)
) strict, without rowid;
create index pellAnswersByFile on pellAnswers (fileId);
${appendOnly('pellAnswers')}

create table lenders (
  lenderId text primary key check (length(lenderId) = 6),
  name text not null
) strict;

create table loans (
  id integer primary key,
  uniqueId text not null unique check (length(uniqueId) = 17),
  studentId text not null references students,
  lenderId text not null references lenders,
  certifiedDate text not null,
  beginDate text not null,
  endDate text not null check (endDate > beginDate),
  gradeLevel text not null,
  enrollment text not null check (enrollment in ('F', 'H', 'L')),
  completionDate text not null,
  cost integer not null,
  otherAid integer not null check (otherAid >= 0),
  amount integer not null check (amount > 0 and amount % 100 = 0),
  cancelledDate text,
  unsent integer not null check (unsent in (0, 1)),
  lenderStatus text,
  statusDate text,
  sequence integer,
  guaranteeDate text,
  guaranteedAmount integer,
  errors text not null default '',
  heldTransmissionId integer
) strict;
create index loansByStudent on loans (studentId);
create index loansByDay on loans (certifiedDate);
create index loansUnsent on loans (lenderId) where unsent = 1;

create table loanDisbursements (
  loanId integer not null references loans,
  number integer not null check (number between 1 and 4),
  day text not null,
  amount integer not null check (amount > 0),
  primary key (loanId, number)
) strict, without rowid;

create table loanTransmissions (
  id integer primary key,
  loanId integer not null references loans,
  outboxFileId integer not null references outboxFiles,
  sentDate text not null,
  kind text not null check (kind in ('application', 'correction', 'termination', 'change', 'cancellation')),
  terms text not null,
  basedOn integer references loanTransmissions
) strict;
create index loanTransmissionsByLoan on loanTransmissions (loanId);
${appendOnly('loanTransmissions')}

create table loanPayments (
  id integer primary key,
  loanId integer not null references loans,
  number integer not null,
  kind text not null check (kind in ('N', 'R', 'A')),
  rosterCreated text not null,
  fileId integer not null references inboxFiles,
  releaseDate text,
  gross integer not null,
  fees integer not null,
  net integer not null,
  cancelled integer not null,
  method text not null
) strict;
create index loanPaymentsByLoan on loanPayments (loanId);
create index loanPaymentsByFile on loanPayments (fileId);
create unique index loanPaymentsNewOnce on loanPayments (loanId, number) where kind = 'N';
${appendOnly('loanPayments')}

create table aidAlerts (
  id integer primary key,
  studentId text not null references students,
  aidYear integer not null,
  topic text not null check (topic in ('Pell waits', 'Pell rejected', 'Correction', 'Loan')),
  reference text not null,
  text text not null,
  raisedDate text not null,
  unique (studentId, aidYear, topic, reference)
) strict;
`);
