import type { LineKind, RunType, SaasPayTables } from '#db/tables/saas-pay';
import { groupBy, sortedBy } from '#values/groups';
import { type Cents, cents, negated, sumOf } from '#values/hundredths';
import { ACCOUNTS, payCode } from '../codes.ts';

/** A debit, or below zero a credit. */
export interface Entry {
  readonly account: string;
  /** For an account that is kept by center, and transition pay that is kept by student. */
  readonly center: string | null;
  readonly studentId: string | null;
  readonly amount: Cents;
}

export interface PostedLine {
  readonly center: string;
  readonly studentId?: string;
  readonly kind: LineKind;
  readonly code: string;
  readonly amount: Cents;
}

/** What became of the nets. */
export interface Nets {
  readonly cash: Cents;
  readonly checks: Cents;
  readonly negative: Cents;
}

/** A center's own accounts end in the second to fourth digits of its code. */
function entry(account: string | undefined, amount: Cents, line?: PostedLine): Entry {
  if (account === undefined)
    throw new Error(`${line?.code ?? ''} has no ledger account for a line of kind ${line?.kind ?? ''}`);
  const studentId = account === ACCOUNTS.transitionLiability ? (line?.studentId ?? null) : null;
  const center = line && (studentId !== null || account.endsWith('XXX')) ? line.center : null;
  return { account: account.replace('XXX', center?.slice(1, 4) ?? '000'), center, studentId, amount };
}

/** One debit or credit for each account and center. The two sides of Due from Students stay apart. */
function combined(...sides: readonly (readonly Entry[])[]): Entry[] {
  const keyOf = ({ account, center, studentId }: Entry): string[] => [account, center ?? '', studentId ?? ''];
  const sums = sides.flatMap((side) =>
    [...groupBy(side, (each) => keyOf(each).join()).values()].map((same) => ({
      ...same[0],
      amount: sumOf(same, (each) => each.amount),
    })),
  );
  return sortedBy(
    sums.filter((each) => each.amount !== 0),
    keyOf,
  );
}

function entriesOf(type: RunType, line: PostedLine): Entry[] {
  const { kind, code, amount } = line;
  const { earningAccount, deductionAccount } = payCode(code);
  // A prepayment is charged to the account that its deduction will later credit.
  if (type === 'allotment') return [entry(deductionAccount, amount, line)];
  if (kind === 'earning' || kind === 'paydue') return [entry(earningAccount, amount, line)];
  const credit = entry(deductionAccount, negated(amount), line);
  return kind === 'employer' ? [entry(ACCOUNTS.employerTaxes, amount, line), credit] : [credit];
}

export function payJournal(
  type: RunType,
  lines: readonly PostedLine[],
  nets: Nets,
  cashAccount: string = ACCOUNTS.cashAtCenters,
): Entry[] {
  return combined(
    [entry(ACCOUNTS.dueFromStudents, negated(nets.negative))],
    [
      ...lines.flatMap((line) => entriesOf(type, line)),
      entry(cashAccount, negated(nets.cash)),
      entry(ACCOUNTS.bank, negated(nets.checks)),
    ],
  );
}

/** The EFT: it pays what is due to the centers and funds their cash, which uncollected pay has already raised. */
export function fundingJournal(transfers: readonly SaasPayTables['transfers'][]): Entry[] {
  return combined(
    transfers.flatMap(({ reimbursements, uncollected, sent }) => [
      entry(ACCOUNTS.dueToCenters, reimbursements),
      entry(ACCOUNTS.cashAtCenters, cents(sent - reimbursements + uncollected)),
      entry(ACCOUNTS.unclaimedPay, negated(uncollected)),
      entry(ACCOUNTS.bank, negated(sent)),
    ]),
  );
}
