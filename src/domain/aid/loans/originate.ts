import { flag } from '#db/columns';
import { deleteRows, findRow, insertNumbered, updateRows } from '#db/rows';
import { insertRows } from '#db/statements';
import { uniqueLoanId } from '#formats/commonline/sent-files';
import { type Cents, formatMoney, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { requireRole } from '../../access/actor.ts';
import { requireUnblocked } from '../../control/running-jobs.ts';
import { recordType, saveRecord } from '../../records/saving.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { AID_OFFICERS } from '../../records/students.ts';
import { requireCode, sender } from '../campuses/campuses.ts';
import { requireOwnCampus } from '../campuses/own-campuses.ts';
import { type Awarded, reviewPackages } from '../packages/overawards.ts';
import {
  isClosed,
  type Loan,
  LOAN_ORIGINATION,
  receivedFor,
  receivedInAll,
  requireBorrower,
  requireLoan,
  setLoanAlert,
  statusOf,
  wasSent,
} from './loan.ts';
import { campusOfLoan, storeWithPackageCheck, yearsOfLoan } from './period-cost.ts';
import { checkedTerms, type Disbursement, type LoanTerms, termsOf, type TypedTerms } from './terms.ts';

export interface Lender {
  readonly lenderId: string;
  /** Needed only for a lender's first loan. */
  readonly lenderName: string | null;
}

async function otherLoans(
  { db }: Context,
  studentId: string,
  period: TypedTerms,
  ownId?: number,
): Promise<Cents> {
  const overlapping = await db
    .selectFrom('loans')
    .selectAll()
    .where('studentId', '=', studentId)
    .where('beginDate', '<=', period.endDate)
    .where('endDate', '>=', period.beginDate)
    .execute();
  const others = overlapping.filter((loan) => loan.id !== ownId && !isClosed(loan));
  return sumOf(others, ({ amount }) => amount);
}

const LENDER = recordType('lenders', {
  key: ['lenderId'],
  name: ({ lenderId }) => `lender ${lenderId}`,
  columns: {},
  detail: ({ name }) => name,
});

export async function storeLender(change: Change, { lenderId, lenderName }: Lender): Promise<Outcome> {
  const { db } = change;
  const known = await findRow(db, 'lenders', { lenderId });
  const name =
    lenderName ?? known?.name ?? refuse(`${lenderId} is a new lender: enter its name`, 'lenderName');
  return saveRecord(change, LENDER, { stored: known, row: { lenderId, name } });
}

export async function storeDisbursements(
  { db }: Change,
  loanId: number,
  disbursements: readonly Disbursement[],
): Promise<void> {
  await deleteRows(db, 'loanDisbursements', { loanId });
  const rows = disbursements.map((each, index) => ({ ...each, loanId, number: index + 1 }));
  await insertRows(db, 'loanDisbursements', rows);
}

export function describe({ amount, beginDate, endDate, disbursements }: LoanTerms): string {
  const schedule = disbursements.map((each) => `${formatMoney(each.amount)} on ${each.day}`).join(', ');
  return `${formatMoney(amount)} for ${beginDate} to ${endDate} (${schedule})`;
}

/** Certifies a private loan, and gives its CommonLine id. */
export async function certifyLoan(
  change: Change,
  studentId: string,
  typed: TypedTerms & Lender,
): Promise<Awarded<string>> {
  requireRole(change.actor, AID_OFFICERS);
  await requireBorrower(change, studentId);
  const checked = checkedTerms(typed, await otherLoans(change, studentId, typed));
  return storeWithPackageCheck(change, studentId, checked, (terms) =>
    addLoan(change, studentId, typed, terms),
  );
}

async function addLoan(change: Change, studentId: string, typed: Lender, terms: LoanTerms): Promise<string> {
  const { db, now } = change;
  const today = await db.selectFrom('loans').select('id').where('certifiedDate', '=', now.day).execute();
  const campus = await campusOfLoan(change, studentId, terms);
  requireOwnCampus(change.actor, campus, 'beginDate');
  await requireUnblocked(change, LOAN_ORIGINATION, { campus: [campus] });
  const uniqueId = uniqueLoanId(
    requireCode(change, await sender(change, campus), 'opeId'),
    now.day,
    today.length + 1,
  );
  await storeLender(change, typed);
  const { disbursements, ...columns } = terms;
  const id = await insertNumbered(db, 'loans', {
    ...columns,
    uniqueId,
    studentId,
    campus,
    lenderId: typed.lenderId,
    certifiedDate: now.day,
    unsent: 1,
  });
  await storeDisbursements(change, id, disbursements);
  change.audit('certify', `loan ${uniqueId}`, `student ${studentId}: ${describe(terms)}`);
  return uniqueId;
}

async function openLoan(change: Change, uniqueId: string): Promise<Loan> {
  const loan = await requireLoan(change, uniqueId);
  await requireUnblocked(change, LOAN_ORIGINATION, { campus: [loan.campus] });
  requireOwnCampus(change.actor, loan.campus);
  return isClosed(loan) ? refuse(`The loan is closed (${statusOf(loan)}). Certify a new one`) : loan;
}

/** False where nothing differs. A loan that the lender found fault with goes again even so. */
export async function changeLoan(
  change: Change,
  uniqueId: string,
  typed: TypedTerms,
): Promise<Awarded<boolean>> {
  const loan = await openLoan(change, uniqueId);
  const checked = checkedTerms(typed, await otherLoans(change, loan.studentId, typed, loan.id));
  return storeWithPackageCheck(change, loan.studentId, checked, (terms) => replaceTerms(change, loan, terms));
}

async function replaceTerms(change: Change, loan: Loan, terms: LoanTerms): Promise<boolean> {
  loan.disbursements.forEach((paid, index) => {
    const wanted = terms.disbursements[index];
    if (receivedFor(loan, index + 1) <= 0 || (wanted?.day === paid.day && wanted.amount === paid.amount))
      return;
    refuse(`Disbursement ${index + 1} has been paid, and cannot be changed`, `date${index + 1}`);
  });
  if (JSON.stringify(terms) === JSON.stringify(termsOf(loan)) && loan.errors === '') return false;
  const { disbursements, ...columns } = terms;
  await setLoanAlert(change, loan, null);
  await updateRows(change.db, 'loans', { id: loan.id }, { ...columns, unsent: 1, errors: '' });
  await storeDisbursements(change, loan.id, disbursements);
  change.audit('change', `loan ${loan.uniqueId}`, `${describe(loan)} -> ${describe(terms)}`);
  return true;
}

/** A loan that never went out is simply closed. Gives whether the lender will be told. */
export async function cancelLoan(change: Change, uniqueId: string): Promise<boolean> {
  const loan = await openLoan(change, uniqueId);
  if (receivedInAll(loan) > 0)
    refuse('Part of it has been paid. Lower the amount and clear the other disbursements');
  const cancelled = { cancelledDate: change.now.day, unsent: flag(wasSent(loan)), errors: '' };
  await updateRows(change.db, 'loans', { id: loan.id }, cancelled);
  await setLoanAlert(change, loan, null);
  for (const aidYear of yearsOfLoan(change, loan)) await reviewPackages(change, aidYear, [loan.studentId]);
  change.audit('cancel', `loan ${uniqueId}`, describe(loan));
  return wasSent(loan);
}
