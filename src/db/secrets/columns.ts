import type { Selectable } from 'kysely';
import type { Tables } from '../tables.ts';

type Sealable<Row> = {
  [Column in keyof Row]: Row[Column] extends string | Buffer | null ? Column : never;
}[keyof Row];

/**
 * What an encrypted site keeps sealed. To name a column here is all that it takes. SQL can then test it for equality,
 * join and group by it, and count it, but not order by it or look inside it.
 */
const DECLARED: { readonly [Table in keyof Tables]?: readonly Sealable<Selectable<Tables[Table]>>[] } = {
  // People.
  employees: ['ssn'],
  students: ['ssn', 'birthDate'],
  corpsStudents: ['ssn', 'birthDate'],
  unfinishedErasures: ['ssn'],
  w2Records: ['ssn'],
  isirs: ['ssn', 'birthDate', 'transactionUuid', 'personUuid', 'cause'],
  isirRecords: ['deflated'],
  isirCorrections: ['value', 'error'],
  correctionBatches: ['content', 'remark'],
  secondFactors: ['secret'],
  recoveryCodes: ['digest'],
  // Bank accounts. The site's own is a setting.
  settings: ['value'],
  centers: ['accountNumber'],
  transfers: ['accountNumber'],
  depositAccounts: ['accountNumber'],
  accountRequests: ['accountNumber'],
  deposits: ['accountNumber'],
  achEntries: ['accountNumber'],
  achRequests: ['account'],
  achNotices: ['accountNumber', 'fingerprint', 'remark'],
  openingChanges: ['detail'],
  payExceptions: ['cause'],
  // Files and reports.
  outboxFiles: ['content', 'remark'],
  outboxParts: ['content'],
  spoolPages: ['text'],
  spoolContents: ['content'],
  spoolParts: ['content'],
  areaChunks: ['content'],
  // Text that may quote a record or a file.
  inboxFiles: ['note', 'remark'],
  jobRuns: ['cause'],
  jobLog: ['line'],
  jobAlerts: ['message', 'failure'],
  aidAlerts: ['text'],
  pellAnswers: ['edits'],
  statementLines: ['text'],
  // With the hashes sealed, nobody can forge the chain without the key, and the hashes themselves need not change.
  auditTrail: ['detail', 'hash'],
};

export const SECRET_COLUMNS: ReadonlyMap<string, ReadonlySet<string>> = new Map(
  Object.entries(DECLARED).map(([table, columns]) => [table, new Set<string>(columns)]),
);

/** Of these, SQL can also take the `length`, if it names the table. Only bytes grow by a fixed amount when sealed. */
export const MEASURABLE: ReadonlySet<string> = new Set(['outboxFiles.content', 'outboxParts.content']);
