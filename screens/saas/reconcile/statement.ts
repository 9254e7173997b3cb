import { mayApprove } from '#domain/access/approval';
import type { BankFigure } from '#domain/saas/month/bank-side';
import {
  answerMonth,
  MONTH_CLOSE,
  isAsSubmitted,
  stateOf,
  storeBalances,
  submitMonth,
  whyUnproved,
} from '#domain/saas/month/close';
import { explainBankFigure, type Proof, proofOf } from '#domain/saas/month/proof';
import { VIEWERS } from '#domain/saas/roles';
import {
  asDay,
  asMoney,
  bright,
  confirm,
  field,
  flipTo,
  form,
  optional,
  type Shown,
  type Visit,
} from '#forms/kit';
import { reconciliationReport } from '#reports/saas/reconciliation';
import { balanceType } from '#values/hundredths';
import { orderReport } from '../../printing/order-report.ts';
import { statementDateField } from './fields.ts';

const bankFigure = ({ bank, to }: Proof, figure: BankFigure): Shown =>
  asMoney(bank[figure], (context) => explainBankFigure(context, to, figure));

function nextStep(proof: Proof): string {
  if (proof.statement?.closedBy) return 'This month is closed. PF9 prints it';
  return (
    whyUnproved(proof) ??
    (isAsSubmitted(proof)
      ? 'A second person closes the month with PF10'
      : 'The month is proved. PF10 submits it')
  );
}

async function submitOrClose(visit: Visit, proof: Proof): Promise<string | undefined> {
  const { to, statement } = proof;
  if (!statement || !isAsSubmitted(proof)) return visit.change((change) => submitMonth(change, to));
  const asks = !statement.closedBy && mayApprove(visit.context.actor, MONTH_CLOSE, statement);
  const warning = [
    `Nothing more can be booked on or before ${asDay(to)}.`,
    'A closed month cannot be opened again.',
  ];
  if (asks && !(await confirm(visit, 'Close the Month', warning))) return undefined;
  return visit.change((change) => answerMonth(change, to, 'approve'));
}

export default form({
  code: 'SA.RC.ST',
  title: 'Statement Reconciliation',
  roles: VIEWERS,
  help: `Import the bank's file first. Type the statement's date and its ending balance, and press ENTER. The first
    month also takes the statement's opening balance. The bank's balance, adjusted for what only one side knows yet,
    must equal that of the books. PF1 on an adjustment lists its items.

    PF5 shows the statement's deposits, fees and other lines, each of which must be explained. PF6 shows the claims on
    the bank. PF9 prints the proof with its items and the outstanding checks.

    With no difference, PF10 submits the month, and a second person closes it with PF10. PF11 withdraws or rejects a
    month that is submitted. A closed month never changes: what is learned later counts in the next.`,
  picture: `
Opening balance: {openingBalance}     Ending balance: {balance      }

Bank                                    Books, from {from  }
Statement balance      {stated        } Opening balance       {opening        }
Deposits in transit    {inTransit     } Deposits              {deposits       }
Outstanding checks     {outstanding   } Interest              {interest       }
ACH outstanding        {ach           } Checks issued         {issued         }
Claims on the bank     {claims        } Checks void for good  {voided         }
Payments in dispute    {disputed      } ACH sent              {sent           }
Paid before their date {paidEarly     } ACH returned          {returned       }
Returns not recorded   {unknownReturns} Fees                  {fees           }
                                        Claims written off    {writtenOff     }
                                        Other entries         {other          }
Adjusted balance       {adjusted      } Book balance          {booked         }
Difference             {difference    }

Status: {state                                                                }
Statement Date: {to      }`,
  keys: { to: statementDateField },
  fields: {
    openingBalance: optional(field('Opening balance', balanceType)),
    balance: field('Ending balance', balanceType),
  },
  load: (context, { to }) => proofOf(context, to),
  values: ({ statement, previous }) => ({
    openingBalance: previous?.balance ?? statement?.openingBalance,
    balance: statement?.balance,
  }),
  fixed: ({ statement, previous }, name) =>
    Boolean(statement?.closedBy ?? (previous && name === 'openingBalance')),
  show: (proof) => ({
    from: asDay(proof.from),
    stated: asMoney(proof.statement?.balance ?? null),
    inTransit: bankFigure(proof, 'inTransit'),
    outstanding: bankFigure(proof, 'outstanding'),
    ach: bankFigure(proof, 'ach'),
    claims: bankFigure(proof, 'claims'),
    disputed: bankFigure(proof, 'disputed'),
    paidEarly: bankFigure(proof, 'paidEarly'),
    unknownReturns: bankFigure(proof, 'unknownReturns'),
    adjusted: bright(asMoney(proof.statement ? proof.adjustedBalance : null)),
    opening: asMoney(proof.opening),
    deposits: asMoney(proof.books.deposits),
    interest: asMoney(proof.books.interest),
    issued: asMoney(proof.books.issued),
    voided: asMoney(proof.books.voided),
    sent: asMoney(proof.books.sent),
    returned: asMoney(proof.books.returned),
    fees: asMoney(proof.books.fees),
    writtenOff: asMoney(proof.books.writtenOff),
    other: asMoney(proof.books.other),
    booked: bright(asMoney(proof.bookBalance)),
    difference: bright(asMoney(proof.statement ? proof.difference : null)),
    state: stateOf(proof),
  }),
  hint: (proof) => nextStep(proof),
  save: (visit, balances, { to }) =>
    visit.change(async (change) => {
      await storeBalances(change, to, balances);
      return nextStep(await proofOf(change, to));
    }),
  actions: {
    PF5: flipTo('lines', 'SA.RC.SL'),
    PF6: { label: 'claim', run: (visit) => visit.open('SA.RC.CL') },
    PF9: {
      label: 'print',
      run: (visit, { subject }) => orderReport(visit, reconciliationReport, { typed: { to: subject.to } }),
    },
    PF10: { label: 'close', run: (visit, { subject }) => submitOrClose(visit, subject) },
    PF11: {
      label: 'undo',
      run(visit, { subject: { to, statement } }) {
        const own = statement?.submittedBy === visit.context.actor.userId;
        return visit.change((change) => answerMonth(change, to, own ? 'withdraw' : 'reject'));
      },
    },
  },
});
