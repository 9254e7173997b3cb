import type { Role } from '#domain/access/actor';
import { currentTerm } from '#domain/astra/records/calendar';
import { ALL, scopeType } from '#domain/astra/records/report-scope';
import { inStretches } from '#domain/astra/reporting/stretches';
import type { TermAndScope } from '#domain/astra/reporting/workloads';
import { VIEWERS } from '#domain/astra/roles';
import type { Context } from '#domain/site/context';
import type { Break, Layout } from '#spool/table';
import { Packed } from '#values/packed';
import { mapped, type Rows } from '#values/rows';
import { termType } from '#values/term';
import { column, defineDocument, parameter, type Report, table } from '../report.ts';

export const TERM_AND_SCOPE = {
  term: parameter('Year/Term', termType, currentTerm),
  scope: parameter('Campus/Division/Qual/Employee', scopeType, () => ALL),
};

export const EMPLOYEE_COLUMNS = { employeeId: column.text('Employee', 9), name: column.text('Name', 28) };

export const WORK_COLUMNS = { item: column.text('Class/Task', 11), title: column.text('Title', 30) };

/** Points by the state of their periods, and what the released and paid ones came to. */
export const PAYMENT_COLUMNS = {
  open: column.amount('Open', 8),
  frozen: column.amount('Frozen', 8),
  released: column.amount('Released', 8),
  paid: column.amount('Paid', 8),
  gross: column.money('Gross', 12),
};

interface InQual {
  readonly qual: string;
  readonly qualName: string;
}

export const BY_QUAL = {
  by: 'qual' as const,
  heading: ({ qual, qualName }: InQual): string => (qual ? `${qual} - ${qualName}` : 'No home qual'),
};

export type TermReport = Report<keyof typeof TERM_AND_SCOPE>;

interface Declaration<Row> extends Layout<NoInfer<Row>> {
  readonly code: string | readonly [string, ...string[]];
  readonly title: string;
  /** Anyone who may look at ASTRA, when left out. */
  readonly roles?: readonly Role[];
  readonly query: (context: Context, asked: TermAndScope) => Promise<Rows<Row>>;
}

/** A table for a term and a scope. Unless it has breaks of its own, it breaks by qual. */
export function termReport<Row extends InQual>(declared: Declaration<Row>): TermReport {
  return defineDocument<Omit<TermAndScope, 'among'>, Rows<Row>>({
    roles: VIEWERS,
    ...declared,
    parameters: TERM_AND_SCOPE,
    quals: (rows) => mapped(rows, (row) => row.qual),
    parts: (rows) => [table<Row>(rows, { breaks: [BY_QUAL as Break<Row>], ...declared, title: undefined })],
  });
}

/** The same, where `query` can be given a stretch of the employees. Without breaks, it stays in order of name. */
export function facultyReport<Row extends InQual>(declared: Declaration<Row>): TermReport {
  function query(context: Context, asked: TermAndScope): Promise<Rows<Row>> {
    const rows = inStretches(context, asked, declared.query);
    return declared.breaks?.length === 0 ? Packed.from(rows) : Packed.sorted(rows, ({ qual }) => [qual]);
  }
  return termReport<Row>({ ...declared, query });
}
