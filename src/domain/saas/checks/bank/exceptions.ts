import type { CheckStatus, ExceptionKind } from '#db/tables/saas-checks';
import { type Day, daysBetween } from '#values/day';
import { type Cents, formatMoney } from '#values/hundredths';
import { requireRole } from '../../../access/actor.ts';
import type { Context, Slice } from '../../../site/context.ts';
import { VIEWERS } from '../../roles.ts';

export interface OpenException {
  readonly id: number;
  readonly itemId: number;
  readonly kind: ExceptionKind;
  readonly checkNumber: string;
  readonly line: number;
  readonly clearedDate: Day;
  readonly importDate: Day;
  readonly bankAmount: Cents;
  // The rest is null where the check is missing.
  readonly issueDate: Day | null;
  /** In days, when it cleared. */
  readonly age: number | null;
  readonly checkAmount: Cents | null;
  readonly status: CheckStatus | null;
  readonly payee: string | null;
}

interface Wanted {
  readonly fileId?: number;
  /** Of the import. */
  readonly from?: Day | null;
  readonly to?: Day | null;
  readonly slice?: Slice;
}

/** In order of check number. */
export async function openExceptions(
  { db, actor }: Context,
  { fileId, from, to, slice }: Wanted = {},
): Promise<OpenException[]> {
  requireRole(actor, VIEWERS);
  let query = db
    .selectFrom('bankExceptions')
    .innerJoin('bankItems', 'bankItems.id', 'itemId')
    .innerJoin('bankFiles', 'bankFiles.id', 'fileId')
    .leftJoin('checks', 'checks.number', 'bankExceptions.number')
    .select(['bankExceptions.id', 'itemId', 'kind', 'checkNumber', 'line', 'issueDate', 'status', 'payee'])
    .select(['bankItems.day as clearedDate', 'bankFiles.day as importDate'])
    .select(['bankItems.amount as bankAmount', 'checks.amount as checkAmount'])
    .where('resolution', 'is', null)
    .orderBy('checkNumber')
    .orderBy('bankExceptions.id');
  if (fileId) query = query.where('fileId', '=', fileId);
  if (from) query = query.where('bankFiles.day', '>=', from);
  if (to) query = query.where('bankFiles.day', '<=', to);
  if (slice) query = query.limit(slice.limit).offset(slice.offset);
  const rows = await query.execute();
  return rows.map((row) => ({ ...row, age: row.issueDate && daysBetween(row.issueDate, row.clearedDate) }));
}

/** Why it is an exception, in a few words. */
export function causeOf({ kind, checkAmount, age, status }: OpenException): string {
  if (checkAmount === null) return 'it is not in the register';
  if (kind === 'Dollar/Amount') return `it was written for ${formatMoney(checkAmount)}`;
  if (kind === 'Date') return `it was ${age} days old`;
  if (kind === 'Duplicate') return 'it had been paid already';
  return status?.startsWith('Open') ? 'the check that it replaces was paid too' : `it is ${status}`;
}
