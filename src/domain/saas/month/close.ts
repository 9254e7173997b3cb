// One person proves the statement and submits it, and a second closes the month. Each step gives the message to show.
import { deleteRows, updateRows } from '#db/rows';
import type { Day } from '#values/day';
import { balanceType, type Cents, formatMoney } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { counted } from '#values/text';
import { requirePerson } from '../../access/actor.ts';
import { type Approval, type ApprovalRequest, requireStep, takeStep } from '../../access/approval.ts';
import { recordType, saveRecord } from '../../records/saving.ts';
import type { Change } from '../../site/context.ts';
import { ADMINS, APPROVERS } from '../roles.ts';
import { marksAt } from './book-side.ts';
import type { Statement } from './closed-days.ts';
import { type Proof, proofOf } from './proof.ts';

export const MONTH_CLOSE: Approval = {
  submitters: ADMINS,
  approvers: APPROVERS,
  actions: { approve: 'close' },
};

const UNSUBMITTED = { submittedBy: null, figures: null };

const STATEMENT = recordType('statements', {
  key: ['endDay'],
  name: ({ endDay }) => `bank statement ${endDay}`,
  label: ({ balance }) => formatMoney(balance),
  columns: {
    openingBalance: balanceType,
    balance: balanceType,
    returnedToDate: 'unaudited',
    submittedBy: 'derived',
    figures: 'derived',
  },
});

const figuresText = ({ bank, opening, books }: Proof): string => JSON.stringify({ bank, opening, books });

/** Whether the books still say what was submitted. */
export const isAsSubmitted = (proof: Proof): boolean => proof.statement?.figures === figuresText(proof);

/** Null when the month can be submitted and closed. */
export function whyUnproved({ statement, unexplained, difference }: Proof): string | null {
  if (!statement) return "Type the statement's balance and press ENTER";
  if (unexplained > 0) return `${counted(unexplained, 'line')} of the statement to explain, on SA.RC.SL`;
  return difference === 0 ? null : `The bank and the books differ by ${formatMoney(difference)}`;
}

export function stateOf(proof: Proof): string {
  const { submittedBy, closedBy, closedDay } = proof.statement ?? {};
  if (closedBy) return `Submitted by ${submittedBy}, closed by ${closedBy} on ${closedDay}`;
  if (!submittedBy) return 'Open';
  return isAsSubmitted(proof)
    ? `Submitted by ${submittedBy}`
    : `Open: the books changed after ${submittedBy} submitted it`;
}

async function openProof(change: Change, to: Day): Promise<Proof> {
  const proof = await proofOf(change, to);
  return proof.statement?.closedBy ? refuse(`The month that ends on ${to} is closed`) : proof;
}

const asRequest = ({ to, statement, bookBalance }: Proof): ApprovalRequest => ({
  record: `bank statement ${to}`,
  detail: `bank ${statement ? formatMoney(statement.balance) : ''}, books ${formatMoney(bookBalance)}`,
  submittedBy: statement?.submittedBy,
  ownRefusal: 'You submitted this month, so someone else must close it',
});

type Balances = Pick<Statement, 'balance'> & { readonly openingBalance?: Cents | null };

/** Only the first month takes an opening balance. One month is open at a time, so this drops any other that was begun. */
export async function storeBalances(change: Change, to: Day, typed: Balances): Promise<void> {
  const { db, actor } = change;
  requirePerson(actor, ADMINS);
  const { statement: stored, previous } = await openProof(change, to);
  const openingBalance =
    previous?.balance ??
    typed.openingBalance ??
    refuse("Enter the statement's opening balance", 'openingBalance');
  const others = db
    .selectFrom('statements')
    .selectAll()
    .where('closedBy', 'is', null)
    .where('endDay', '!=', to);
  for (const other of await others.execute()) {
    if (other.submittedBy) refuse(`The month that ends on ${other.endDay} waits to be closed first`);
    await deleteRows(db, 'statements', { endDay: other.endDay });
  }
  await saveRecord(change, STATEMENT, {
    stored,
    row: { endDay: to, openingBalance, balance: typed.balance, ...UNSUBMITTED },
  });
}

function requireProved({ now }: Change, proof: Proof): void {
  if (proof.to >= now.day) refuse(`The month does not end until ${proof.to} is over`);
  const why = whyUnproved(proof);
  if (why) refuse(why);
}

export async function submitMonth(change: Change, to: Day): Promise<string> {
  requireStep(change.actor, MONTH_CLOSE, 'submit');
  const proof = await openProof(change, to);
  requireProved(change, proof);
  await takeStep(change, MONTH_CLOSE, 'submit', asRequest(proof));
  const submitted = { submittedBy: change.actor.userId, figures: figuresText(proof) };
  await updateRows(change.db, 'statements', { endDay: to }, submitted);
  return 'The month is submitted. Someone else must close it';
}

export async function answerMonth(
  change: Change,
  to: Day,
  answer: 'approve' | 'reject' | 'withdraw',
): Promise<string> {
  const { db, actor, now } = change;
  const proof = await openProof(change, to);
  if (!proof.statement?.submittedBy) refuse('Nobody has submitted this month');
  await takeStep(change, MONTH_CLOSE, answer, asRequest(proof));
  if (answer !== 'approve') {
    await updateRows(db, 'statements', { endDay: to }, UNSUBMITTED);
    return 'The month is open again';
  }
  if (!isAsSubmitted(proof))
    refuse('The books changed after this month was submitted. It must be submitted again');
  requireProved(change, proof);
  const closed = { closedBy: actor.userId, closedDay: now.day, ...(await marksAt(change, to)) };
  await updateRows(db, 'statements', { endDay: to }, closed);
  return `The books are closed through ${to}`;
}
