import { migration } from '#db/schema-sql';

/** Rows of a run may be thrown away until it is finalized, and never change. */
function keptOnceFinal(table: string, runId = 'old.runId'): string {
  const refusal = `begin select raise(abort, '${table} of a finalized run only grows'); end;`;
  const finalized = `(select status from payRuns where id = ${runId}) = 'finalized'`;
  return [
    `create trigger ${table}NeverChange before update on ${table} ${refusal}`,
    `create trigger ${table}NeverShrink before delete on ${table} when ${finalized} ${refusal}`,
  ].join('\n');
}

// Publication 15-T's annual tables, in dollars: where each of these rates begins, before the standard deduction.
const INCOME_TAX_PERCENTS = [10, 12, 22, 24, 32, 35, 37];
const STANDARD_DEDUCTIONS = { SINGLE: 8_600, MARRIED: 12_900, HEAD: 8_600 };
const YEARS = {
  2025: {
    wageBase: 176_100,
    SINGLE: [6_400, 18_325, 54_875, 109_750, 203_700, 256_925, 632_750],
    MARRIED: [17_100, 40_950, 114_050, 223_800, 411_700, 518_150, 768_700],
    HEAD: [13_900, 30_900, 78_750, 117_250, 211_200, 264_400, 640_250],
  },
  2026: {
    wageBase: 184_500,
    SINGLE: [7_500, 19_900, 57_900, 113_200, 209_275, 263_725, 648_100],
    MARRIED: [19_300, 44_100, 120_100, 230_700, 422_850, 531_750, 788_000],
    HEAD: [15_550, 33_250, 83_000, 121_250, 217_300, 271_750, 656_150],
  },
};

const taxRows = Object.entries(YEARS).flatMap(([year, tables]) => {
  const row = (type: string, status: string, dollars: number, rate: number): string =>
    `('${type}', '${status}', '${year}-01-01', ${dollars * 100}, ${rate})`;
  return [
    row('SOC', '', 0, 620),
    row('SOC', '', tables.wageBase, 0),
    row('MED', '', 0, 145),
    row('MED', '', 200_000, 235),
    ...(['SINGLE', 'MARRIED', 'HEAD'] as const).flatMap((status) =>
      INCOME_TAX_PERCENTS.map((percent, index) =>
        row('FIT', status, (tables[status][index] ?? 0) + STANDARD_DEDUCTIONS[status], percent * 100),
      ),
    ),
  ];
});

export default migration(`
create table taxSettings (
  type text not null check (type in ('FIT', 'SOC', 'MED')),
  maritalStatus text not null check (maritalStatus in ('', 'SINGLE', 'MARRIED', 'HEAD')),
  effectiveDate text not null,
  threshold integer not null check (threshold >= 0),
  rate integer not null check (rate between 0 and 10000),
  primary key (type, maritalStatus, effectiveDate, threshold),
  check ((type = 'FIT') = (maritalStatus <> ''))
) strict, without rowid;
insert into taxSettings values ${taxRows.join(', ')};

create index outboxFilesByKind on outboxFiles (kind);

create table payRuns (
  id integer primary key,
  type text not null check (type in ('regular', 'termination', 'allotment', 'bonus')),
  periodBegin text not null,
  periodEnd text not null check (periodEnd > periodBegin),
  runDate text not null,
  effectiveDate text not null,
  taxYear integer not null,
  status text not null check (status in ('scheduled', 'running', 'waiting', 'verified', 'finalized')),
  presence text,
  step text,
  percent integer not null default 0,
  failure text,
  basis text,
  changesThrough integer not null default 0,
  outdated integer not null default 0 check (outdated in (0, 1)),
  ranBy text,
  verifiedBy text,
  finalizedBy text check (finalizedBy <> verifiedBy),
  finalizedDate text,
  sequence integer unique,
  eftFileId integer unique references outboxFiles,
  check ((status = 'finalized') = (finalizedBy is not null)),
  check ((status in ('verified', 'finalized')) = (verifiedBy is not null))
) strict;
create unique index payRunsOneAtATime on payRuns ((1)) where status in ('running', 'waiting', 'verified');
create index payRunsByStatus on payRuns (status, type, periodEnd);
create trigger finalizedRunsNeverChange before update on payRuns when old.status = 'finalized'
  begin select raise(abort, 'a finalized run never changes');
end;

create table corrections (
  id integer primary key,
  kind text not null check (kind in ('advance', 'enrollment')),
  studentId text not null references corpsStudents,
  enrollmentId integer not null references corpsEnrollments,
  ticket text not null,
  reason text not null,
  status text not null check (status in ('pending', 'approved', 'rejected')),
  submittedBy text not null,
  submittedEpochMilliseconds integer not null,
  decidedBy text,
  decidedEpochMilliseconds integer,
  decidedDate text,
  check ((status = 'pending') = (decidedBy is null)),
  check (status <> 'approved' or decidedBy <> submittedBy)
) strict;
create index correctionsByStatus on corrections (status, kind);
create index correctionsByStudent on corrections (studentId);
create unique index correctionsOnePending on corrections (studentId) where status = 'pending';

create table correctionLines (
  correctionId integer not null references corrections,
  code text not null,
  amount integer not null,
  correctedAmount integer not null,
  primary key (correctionId, code)
) strict, without rowid;

create table payments (
  id integer primary key,
  runId integer not null references payRuns,
  studentId text not null references corpsStudents,
  enrollmentId integer not null references corpsEnrollments,
  center text not null references centers,
  method text not null check (method = 'cash' or method = 'check' or method = 'statement'),
  gross integer not null,
  deductions integer not null,
  paydue integer not null,
  net integer not null check (net = gross - deductions + paydue),
  paid integer not null,
  wages integer not null,
  socialWages integer not null,
  maritalStatus text not null,
  yearWages integer not null,
  paidDays integer,
  allotmentId integer references allotments,
  reversesId integer references payments,
  correctionId integer references corrections,
  backoutDate text,
  check (paid = case when reversesId is null then max(net, 0) else min(net, 0) end),
  check ((reversesId is null) = (backoutDate is null))
) strict;
create index paymentsByRun on payments (runId, studentId);
create index paymentsByStudent on payments (studentId);
create index paymentsByCheck on payments (runId) where method = 'check';
create unique index paymentsReversedOnce on payments (reversesId) where reversesId is not null;
create index paymentsByBackout on payments (backoutDate) where backoutDate is not null;
${keptOnceFinal('payments')}

create view finalPayments as
  select payments.*, type, periodBegin, periodEnd, effectiveDate, taxYear, finalizedDate
  from payments join payRuns on payRuns.id = runId
where status = 'finalized';

create table correctionPayments (
  correctionId integer not null references corrections,
  paymentId integer not null references payments,
  primary key (correctionId, paymentId)
) strict, without rowid;
create index correctionPaymentsByPayment on correctionPayments (paymentId);

create table payItems (
  id integer primary key,
  studentId text not null references corpsStudents,
  source text not null
    check (source in ('advance', 'bonus', 'uncollected', 'opening', 'allotment', 'net', 'correction')),
  reference text,
  code text not null,
  treatment text not null check (treatment in ('equal', 'debt', 'bonus', 'paydue', 'void')),
  date text not null,
  amount integer not null,
  reportedAmount integer not null,
  cancelled integer not null default 0 check (cancelled in (0, 1)),
  center text references centers,
  paymentId integer references payments,
  correctionId integer references corrections,
  recordedDate text not null,
  open integer not null default 1 check (open in (0, 1))
) strict;
create unique index payItemsByReference on payItems (source, reference) where reference is not null;
create index payItemsByStudent on payItems (studentId);
create index payItemsOpen on payItems (studentId) where open = 1;
create index payItemsByDate on payItems (date);
create index payItemsByPayment on payItems (paymentId) where paymentId is not null;

create table payLines (
  paymentId integer not null references payments,
  line integer not null,
  kind text not null,
  code text not null,
  amount integer not null,
  itemId integer references payItems,
  enrollmentId integer references corpsEnrollments,
  fromDay text,
  throughDay text,
  days integer,
  working text,
  primary key (paymentId, line),
  check (kind = 'earning' or kind = 'tax' or kind = 'employer' or kind = 'deduction' or kind = 'paydue')
) strict, without rowid;
create index payLinesByItem on payLines (itemId, kind, amount) where itemId is not null;
${keptOnceFinal('payLines', '(select runId from payments where id = old.paymentId)')}

create table payTotals (
  runId integer not null references payRuns,
  center text not null references centers,
  kind text not null,
  code text not null,
  amount integer not null,
  primary key (runId, center, kind, code)
) strict, without rowid;
${keptOnceFinal('payTotals')}

create table centerPay (
  runId integer not null references payRuns,
  center text not null references centers,
  students integer not null,
  gross integer not null,
  wages integer not null,
  socialWages integer not null,
  deductions integer not null,
  paydueCheck integer not null,
  paydueCash integer not null,
  negativeCheck integer not null,
  negativeCash integer not null,
  positiveCheck integer not null,
  positiveCash integer not null,
  primary key (runId, center),
  check (gross - deductions + paydueCheck + paydueCash = positiveCheck + positiveCash + negativeCheck + negativeCash)
) strict, without rowid;
${keptOnceFinal('centerPay')}

create table transfers (
  runId integer not null references payRuns,
  center text not null references centers,
  routingNumber text not null,
  accountNumber text not null,
  cash integer not null,
  reimbursements integer not null,
  uncollected integer not null,
  carriedIn integer not null,
  sent integer not null check (sent >= 0),
  carriedOut integer not null check (carriedOut <= 0),
  primary key (runId, center),
  check (cash + reimbursements - uncollected + carriedIn = sent + carriedOut)
) strict, without rowid;
${keptOnceFinal('transfers')}

create table transferItems (
  runId integer not null references payRuns,
  itemId integer not null references payItems,
  amount integer not null,
  primary key (runId, itemId)
) strict, without rowid;
create index transferItemsByItem on transferItems (itemId, amount);
${keptOnceFinal('transferItems')}

create table payExceptions (
  runId integer not null references payRuns,
  line integer not null,
  studentId text references corpsStudents,
  center text references centers,
  cause text not null,
  primary key (runId, line)
) strict, without rowid;
${keptOnceFinal('payExceptions')}

create table spotChecks (
  runId integer not null references payRuns,
  line integer not null,
  category text not null,
  studentId text not null references corpsStudents,
  center text not null references centers,
  net integer not null,
  primary key (runId, line)
) strict, without rowid;
${keptOnceFinal('spotChecks')}

create table netChanges (
  runId integer not null references payRuns,
  line integer not null,
  studentId text not null references corpsStudents,
  center text not null references centers,
  lastNet integer,
  net integer,
  primary key (runId, line)
) strict, without rowid;
${keptOnceFinal('netChanges')}
`);
