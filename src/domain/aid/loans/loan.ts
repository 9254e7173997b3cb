import { findRows, type Row } from '#db/rows';
import { type Day, shortDay } from '#values/day';
import type { Explanation } from '#values/explanation';
import { type Cents, cents, formatMoney } from '#values/hundredths';
import { hasLatinName, hasOtherLetters, withLatinName } from '#values/latin';
import { refuse } from '#values/refusal';
import { aidYearOfAyr, ayrOfDay } from '#values/sis-term';
import { requireRole } from '../../access/actor.ts';
import { AID_OFFICERS, requireStudent, type Student, type StudentName } from '../../records/students.ts';
import type { Change, Context } from '../../site/context.ts';
import { setAlert } from '../alerts.ts';
import { requireOwnCampus } from '../campuses/own-campuses.ts';
import { addressOn, inTransactionOrder, isirNumbered } from '../isirs/transactions.ts';
import type { LoanTerms } from './terms.ts';

/** What `CL4-IMPORT` and `CL4-EXPORT` block. */
export const LOAN_ORIGINATION = 'Loan origination';

type LoanRow = Row<'loans'>;
export type Payment = Omit<Row<'loanPayments'>, 'id' | 'fileId'> & { readonly fileId: number | null };

export interface Loan extends LoanRow {
  readonly disbursements: LoanTerms['disbursements'];
  readonly lenderName: string;
  readonly payments: readonly Payment[];
}

/** What came before the site moved in is known only by its net amount. */
export function asPayment({ loanId, number, day, net }: Row<'loanOpenings'>): Payment {
  const amounts = { gross: net, fees: cents(0), net, cancelled: cents(0) };
  return {
    loanId,
    number,
    kind: 'N',
    releaseDate: day,
    ...amounts,
    rosterCreated: '',
    fileId: null,
    method: '',
  };
}

export async function findLoan({ db, actor }: Context, uniqueId: string): Promise<Loan | undefined> {
  requireRole(actor, AID_OFFICERS);
  const loan = await db
    .selectFrom('loans')
    .innerJoin('lenders', 'lenders.lenderId', 'loans.lenderId')
    .selectAll('loans')
    .select('lenders.name as lenderName')
    .where('uniqueId', '=', uniqueId)
    .executeTakeFirst();
  if (!loan) return undefined;
  requireOwnCampus(actor, loan.campus, 'uniqueId');
  const scheduled = await findRows(db, 'loanDisbursements', { loanId: loan.id }, 'number');
  const openings = await findRows(db, 'loanOpenings', { loanId: loan.id }, 'number');
  const rostered = await findRows(db, 'loanPayments', { loanId: loan.id }, 'rosterCreated', 'id');
  const payments = [...openings.map(asPayment), ...rostered];
  return { ...loan, disbursements: scheduled.map(({ day, amount }) => ({ day, amount })), payments };
}

export async function requireLoan(context: Context, uniqueId: string): Promise<Loan> {
  return (await findLoan(context, uniqueId)) ?? refuse(`There is no loan ${uniqueId}`);
}

/** By Greenbar, or by the site's former system. */
export const wasSent = (loan: LoanRow): boolean =>
  loan.heldTransmissionId !== null || loan.openingTerms !== null;

/** From then on the lender takes change records, and no longer a corrected application. */
export const isGuaranteed = ({ lenderStatus }: Pick<LoanRow, 'lenderStatus'>): boolean =>
  lenderStatus === 'G' || lenderStatus === 'B';

export const isClosed = ({ lenderStatus, cancelledDate }: LoanRow): boolean =>
  cancelledDate !== null || lenderStatus === 'D' || lenderStatus === 'T';

/** What the school holds of one disbursement. A reissue replaces what went before it, and an adjustment adds to it. */
export function receivedFor({ payments }: Pick<Loan, 'payments'>, number: number): Cents {
  const own = payments.filter((payment) => payment.number === number);
  return cents(
    own.reduce((held, { kind, net, cancelled }) => (kind === 'R' ? 0 : held) + net - cancelled, 0),
  );
}

export function receivedInAll(loan: Pick<Loan, 'payments'>): Cents {
  const numbers = [...new Set(loan.payments.map(({ number }) => number))];
  return cents(numbers.reduce((total, number) => total + receivedFor(loan, number), 0));
}

const LENDER_STATUSES: Readonly<Record<string, string>> = {
  I: 'Passed first checks',
  P: 'Pending',
  A: 'Waits for the note',
  G: 'Guaranteed',
  B: 'Cleared to pay',
  D: 'Denied',
  T: 'Terminated',
};

export function statusOf(loan: Loan): string {
  if (loan.cancelledDate) return loan.unsent ? 'Cancelled, to be sent' : 'Cancelled';
  if (loan.unsent) return wasSent(loan) ? 'Changed, to be sent' : 'Certified, to be sent';
  const isPaid = loan.disbursements.every((_, index) => receivedFor(loan, index + 1) > 0);
  if (isPaid && !isClosed(loan)) return 'Disbursed';
  return LENDER_STATUSES[loan.lenderStatus ?? ''] ?? 'Sent, not answered';
}

export function setLoanAlert(change: Change, loan: LoanRow, text: string | null): Promise<void> {
  const aidYear = aidYearOfAyr(ayrOfDay(loan.beginDate));
  return setAlert(
    change,
    { studentId: loan.studentId, aidYear, topic: 'Loan', reference: loan.uniqueId },
    text,
  );
}

const PAYMENT_KINDS = { N: 'paid', R: 'reissued', A: 'adjusted' };

/** Each payment that the lender made for one disbursement. */
export function explainReceived({ payments }: Loan, number: number): Explanation {
  return payments
    .filter((payment) => payment.number === number)
    .map(({ releaseDate, kind, gross, fees, cancelled }) => {
      const taken = cancelled > 0 ? `, ${formatMoney(cancelled)} taken back` : '';
      const day = releaseDate ? shortDay(releaseDate) : '';
      return `${day} ${PAYMENT_KINDS[kind]}: ${formatMoney(gross)} less fees of ${formatMoney(fees)}${taken}`;
    });
}

export interface Borrower extends StudentName {
  readonly ssn: string;
  readonly birthDate: Day;
  readonly address1: string;
  readonly address2: string;
  readonly city: string;
  readonly state: string;
  /** Nine digits. */
  readonly zip: string;
}

function lacks(what: string): never {
  return refuse(`The student's record lacks ${what}. Import students again with it`);
}

/** What the student's record leaves blank comes from their latest ISIR. An address comes whole from one or the other. */
async function completed(context: Context, student: Student): Promise<Student> {
  const own = context.db.selectFrom('isirs').selectAll().where('studentId', '=', student.studentId);
  const transactions = await own.orderBy('aidYear', 'desc').execute();
  const latest = inTransactionOrder(
    transactions.filter(({ aidYear }) => aidYear === transactions[0]?.aidYear),
  ).at(-1);
  if (!latest) return student;
  const address = student.address1 === null ? addressOn(await isirNumbered(context, latest.id)) : {};
  return {
    ...student,
    ...address,
    ssn: student.ssn ?? latest.ssn,
    birthDate: student.birthDate ?? latest.birthDate,
  };
}

/** The student as a lender must be told of them. */
export async function requireBorrower(context: Context, studentId: string): Promise<Borrower> {
  const student = withLatinName(await completed(context, await requireStudent(context, studentId)));
  if (!hasLatinName(student)) lacks('a Latin spelling');
  if (hasOtherLetters([student.address1, student.address2, student.city, student.state].join()))
    lacks('a Latin address');
  const zip = student.zip?.replace(/[- ]/g, '') ?? '';
  return {
    ...student,
    ssn: student.ssn ?? lacks('an SSN'),
    birthDate: student.birthDate ?? lacks('a birth date'),
    address1: student.address1 ?? lacks('an address'),
    address2: student.address2 ?? '',
    city: student.city ?? lacks('a city'),
    state: student.state?.length === 2 ? student.state : lacks('a state of two letters'),
    zip: /^\d{5}(\d{4})?$/.test(zip) ? zip.padEnd(9, '0') : lacks('a ZIP code'),
  };
}
