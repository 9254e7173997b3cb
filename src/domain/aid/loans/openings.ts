// Private loans that the site's former system certified, so that their lenders' files and later changes find them.
import { deleteRows, findRow, findRows, insertNumbered, updateRows } from '#db/rows';
import { insertRows } from '#db/statements';
import type { Day } from '#values/day';
import { groupBy } from '#values/groups';
import { type Cents, cents } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { requireRole } from '../../access/actor.ts';
import { AID_OFFICERS, requireStudent } from '../../records/students.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { atOwnCampus, requireOwnCampus } from '../campuses/own-campuses.ts';
import { asPayment, findLoan, type Loan, receivedFor } from './loan.ts';
import { describe, storeDisbursements, storeLender } from './originate.ts';
import { campusOfLoan } from './period-cost.ts';
import { checkedTerms, inSlots, SLOTS, termsOf, type TypedTerms } from './terms.ts';

type Slot = (typeof SLOTS)[number];

/** A loan as a file has it. */
export type LoanRecord = TypedTerms &
  Pick<Loan, 'uniqueId' | 'studentId' | 'lenderId' | 'lenderStatus' | 'sequence' | 'cancelledDate'> &
  Record<`received${Slot}`, Cents | null> & { readonly lenderName: string | null };

type Needed =
  'uniqueId' | 'studentId' | 'lenderId' | Exclude<keyof TypedTerms, `date${Slot}` | `amount${Slot}`>;
type GivenLoan = Pick<LoanRecord, Needed> & {
  readonly [Name in Exclude<keyof LoanRecord, Needed>]?: LoanRecord[Name] | undefined;
};

function asRecord(loan: Loan): LoanRecord {
  const received = SLOTS.map((slot) => [`received${slot}`, receivedFor(loan, slot) || null]);
  return {
    ...loan,
    ...inSlots(loan.disbursements),
    ...(Object.fromEntries(received) as Record<`received${Slot}`, Cents | null>),
  };
}

const BLANK = {
  ...inSlots([]),
  lenderName: null,
  lenderStatus: null,
  sequence: null,
  cancelledDate: null,
  received1: null,
  received2: null,
  received3: null,
  received4: null,
};

/** A loan that is on file can be replaced until Greenbar has sent or received anything about it. */
export async function storeLoanOpening(change: Change, given: GivenLoan): Promise<Outcome> {
  const { db, actor } = change;
  requireRole(actor, AID_OFFICERS);
  const { uniqueId, studentId, lenderId, beginDate } = given;
  await requireStudent(change, studentId);
  const campus = await campusOfLoan(change, studentId, given);
  const stored = (await findRow(db, 'loans', { uniqueId })) && (await findLoan(change, uniqueId));
  requireOwnCampus(actor, stored?.campus ?? campus, 'studentId');
  const before = stored && asRecord(stored);
  const record = {
    ...BLANK,
    ...before,
    ...inSlots([]),
    ...Object.fromEntries(Object.entries<unknown>(given).filter(([, value]) => value !== undefined)),
  } as LoanRecord;
  const { disbursements, ...columns } = checkedTerms(record, cents(0));
  const terms = { ...columns, disbursements };
  const lender = await storeLender(change, { lenderId, lenderName: given.lenderName ?? null });

  const wanted = { ...record, ...inSlots(disbursements), lenderName: before?.lenderName };
  if (
    before &&
    Object.entries(wanted).every(
      ([name, value]) =>
        before[name as keyof LoanRecord] === (value === 0 && name.startsWith('received') ? null : value),
    )
  )
    return lender === 'unchanged' ? lender : 'changed';
  if (
    stored &&
    (stored.openingTerms === null ||
      stored.unsent ||
      stored.heldTransmissionId !== null ||
      stored.statusDate !== null ||
      stored.payments.some(({ fileId }) => fileId !== null))
  )
    refuse('Greenbar has worked on this loan, and it differs. Change it on FAO.U.LOAN', 'uniqueId');

  const received = SLOTS.flatMap((number): { number: number; day: Day; net: Cents }[] => {
    const [net, due] = [record[`received${number}`], disbursements[number - 1]];
    if (!net) return [];
    if (!due || net > due.amount) refuse(`That is more than disbursement ${number}`, `received${number}`);
    return [{ number, day: due.day, net }];
  });
  const { lenderStatus, sequence, cancelledDate } = record;
  const row = {
    ...columns,
    studentId,
    lenderId,
    campus,
    lenderStatus,
    sequence,
    cancelledDate,
    openingTerms: JSON.stringify(termsOf(terms)),
  };
  if (stored) await updateRows(db, 'loans', { id: stored.id }, row);
  const loanId =
    stored?.id ??
    (await insertNumbered(db, 'loans', { ...row, uniqueId, certifiedDate: beginDate, unsent: 0 }));
  await storeDisbursements(change, loanId, disbursements);
  await deleteRows(db, 'loanOpenings', { loanId });
  if (received.length > 0)
    await insertRows(
      db,
      'loanOpenings',
      received.map((each) => ({ ...each, loanId })),
    );
  change.audit(
    stored ? 'change' : 'add',
    `loan ${uniqueId}`,
    `student ${studentId}, from before the move: ${describe(terms)}`,
  );
  return stored ? 'changed' : 'added';
}

const LOANS_AT_ONCE = 500;

export async function* allLoans({ db, actor }: Context): AsyncIterable<LoanRecord> {
  requireRole(actor, AID_OFFICERS);
  const all = db
    .selectFrom('loans')
    .innerJoin('lenders', 'lenders.lenderId', 'loans.lenderId')
    .selectAll('loans')
    .select('lenders.name as lenderName')
    .where(atOwnCampus(actor, 'loans.campus'));
  for (let after: string | undefined = ''; after !== undefined;) {
    const loans: Omit<Loan, 'disbursements' | 'payments'>[] = await all
      .where('uniqueId', '>', after)
      .orderBy('uniqueId')
      .limit(LOANS_AT_ONCE)
      .execute();
    const wanted = { loanId: loans.map(({ id }) => id) };
    const scheduled = groupBy(
      await findRows(db, 'loanDisbursements', wanted, 'number'),
      ({ loanId }) => loanId,
    );
    const openings = (await findRows(db, 'loanOpenings', wanted)).map(asPayment);
    const rostered = await findRows(db, 'loanPayments', wanted, 'rosterCreated', 'id');
    const payments = groupBy([...openings, ...rostered], ({ loanId }) => loanId);
    for (const loan of loans)
      yield asRecord({
        ...loan,
        disbursements: scheduled.get(loan.id) ?? [],
        payments: payments.get(loan.id) ?? [],
      });
    after = loans.at(-1)?.uniqueId;
  }
}
