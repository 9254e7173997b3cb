import type { Day } from '#values/day';
import type { Cents } from '#values/hundredths';
import { type Period, periodOf, PERIODS_A_YEAR } from '#values/term';
import { requireRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { whyUnsent } from '../../site/outbox.ts';
import { PAYROLL, requireEveryQual } from '../roles.ts';
import { type PaidLine, paidLines } from './paid-lines.ts';

export interface ListedFile {
  readonly period: Period;
  readonly name: string;
  readonly releasedOn: Day;
  readonly checkDate: Day;
  readonly rosters: number;
  readonly lines: number;
  readonly gross: Cents;
  /** Null once it has gone to the outbox. */
  readonly whyUnsent: string | null;
}

/** A period is released, and its file made, for the whole college at once. */
export function requirePayrollOffice({ actor }: Context): void {
  requireRole(actor, PAYROLL);
  requireEveryQual(actor);
}

/** The latest first. */
export async function payrollFilesOf(context: Context, year: number): Promise<ListedFile[]> {
  requirePayrollOffice(context);
  const files = await context.db
    .selectFrom('payrollFiles')
    .innerJoin('periodReleases', 'periodReleases.period', 'payrollFiles.period')
    .innerJoin('outboxFiles', 'outboxFiles.id', 'payrollFiles.outboxFileId')
    .select(['payrollFiles.period', 'name', 'releasedOn', 'checkDate', 'rosters', 'lines', 'gross'])
    .where('payrollFiles.period', '>=', periodOf(year, 1))
    .where('payrollFiles.period', '<=', periodOf(year, PERIODS_A_YEAR))
    .orderBy('payrollFiles.period', 'desc')
    .execute();
  return Promise.all(
    files.map(async (file) => ({ ...file, whyUnsent: await whyUnsent(context, file.name) })),
  );
}

export function linesOfFile(context: Context, period: Period): Promise<PaidLine[]> {
  requirePayrollOffice(context);
  return paidLines(context, [period]);
}
