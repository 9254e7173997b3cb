// The windows that stop, return or reissue a check, or answer a request. Each gives the message to show, or null on PF2.
import type { RegisterCheck } from '#domain/saas/checks/register/store';
import {
  addressesFor,
  answerRequest,
  payeeChangeOf,
  requestNewPayee,
  requestReissue,
  requestStop,
  returnCheck,
} from '#domain/saas/checks/register/requests';
import { addressLines, type CheckRequest, payeeType, RETURN_REASONS } from '#domain/saas/checks/types';
import { ask, bright, choices, field, letter, optional, type Visit } from '#forms/kit';
import { formatMoney } from '#values/hundredths';
import { wrap } from '#values/text';
import { oneOf } from '#values/value-type';
import { addressFields, describeCheck, reasonField } from './fields.ts';

const REASON_CODES = Object.keys(RETURN_REASONS) as (keyof typeof RETURN_REASONS)[];

export const askStop = (visit: Visit, check: RegisterCheck): Promise<string | null> =>
  ask(visit, {
    title: 'Stop Check',
    picture: `
Check:  {check                                                         }

Reason: {reason                                                        }
        {reason                                                        }
        {reason                                                        }
        {reason                                                        }`,
    fields: { reason: reasonField },
    show: { check: describeCheck(check) },
    confirmed: true,
    accept: ({ reason }) => visit.change((change) => requestStop(change, check.number, reason)),
  });

export const askReturn = (visit: Visit, check: RegisterCheck): Promise<string | null> =>
  ask(visit, {
    title: 'Return Check',
    picture: `
Check:  {check                                                         }

Reason: {reason}  ADDR undeliverable  MOVE moved  AGCY agency
                  CNTR center  REFU refused  DAMG damaged
                  ERR issued in error  OTHR other`,
    fields: {
      reason: field('Reason', oneOf(...REASON_CODES), { search: choices('Reasons', RETURN_REASONS) }),
    },
    show: { check: describeCheck(check) },
    confirmed: true,
    accept: ({ reason }) =>
      visit.change((change) => returnCheck(change, check.number, RETURN_REASONS[reason])),
  });

export async function askReissue(visit: Visit, check: RegisterCheck): Promise<string | null> {
  const { proposed, onRecord } = await addressesFor(visit.context, check);
  return ask(visit, {
    title: 'Reissue Check',
    picture: `
Check:     {check                                                      }
Sent to:   {sentTo                                                     }
On record: {onRecord                                                   }

Check Address
Address 1: {address1                                                  }
Address 2: {address2                                                  }
City:      {city                                                      }
State:     {state}  Zip code: {zip     }`,
    fields: addressFields,
    values: proposed,
    show: {
      check: describeCheck(check),
      sentTo: addressLines(check).join(', '),
      onRecord: onRecord ? addressLines(onRecord).join(', ') : '',
    },
    confirmed: true,
    accept: (address) => visit.change((change) => requestReissue(change, check.number, address)),
  });
}

export const askNewPayee = (visit: Visit, check: RegisterCheck): Promise<string | null> =>
  ask(visit, {
    title: 'Reissue Check to a New Payee',
    picture: `
Check:     {check                                                      }
Sent to:   {sentTo                                                     }

New payee: {payee                                                     }
Address 1: {address1                                                  }
Address 2: {address2                                                  }
City:      {city                                                      }
State:     {state}  Zip code: {zip     }
Reason:    {reason                                                    }
           {reason                                                    }`,
    fields: { payee: field('New payee', payeeType), ...addressFields, reason: reasonField },
    show: { check: describeCheck(check), sentTo: addressLines(check).join(', ') },
    confirmed: true,
    accept: ({ payee, reason, ...address }) =>
      visit.change((change) => requestNewPayee(change, check.number, { payee, reason, address })),
  });

interface ShownRequest extends CheckRequest {
  /** The first replaces the memo's heading. The second is shown bright, for what the approver must not miss. */
  readonly notes?: readonly string[];
}

/** Shows a stop, reissue or manual check request to its approver. */
export function askAnswer(
  visit: Visit,
  title: string,
  request: ShownRequest,
  answer: (answer: 'approve' | 'reject', reason: string) => Promise<string>,
): Promise<string | null> {
  const [memo1 = '', memo2 = '', memo3 = '', ...rest] = wrap(request.memo, 66);
  const { number, amount, payee, notes: [said, note = ''] = [] } = request;
  return ask(visit, {
    title,
    picture: `
Check:    {check                                                        }
Address:  {address                                                      }
{said                                                                   }
  {memo1                                                              }
  {memo2                                                              }
  {memo3                                                              }
  {memo4                                                              }
Admin ID: {submitter          }  Approving Admin ID: {approver         }
{note                                                                   }
Action:   {action}  A approve, R reject
Comment:  {comment                                                      }`,
    fields: { action: letter('Action', 'A', 'R'), comment: optional({ ...reasonField, label: 'Comment' }) },
    show: {
      check: number ? describeCheck({ number, amount, payee }) : `${formatMoney(amount)}  ${payee}`,
      address: addressLines(request).join(', '),
      said: said ?? (request.kind === 'stop' ? 'Reason:' : 'Memo:'),
      note: bright(note),
      memo1,
      memo2,
      memo3,
      memo4: rest.join(' '),
      submitter: request.submittedBy,
      approver: visit.context.actor.userId,
    },
    confirmed: true,
    accept: ({ action, comment }) => answer(action === 'A' ? 'approve' : 'reject', comment ?? ''),
  });
}

export async function askApproval(visit: Visit, check: RegisterCheck): Promise<string | null> {
  const { number, request, status } = check;
  if (!request) return null;
  const memo = await payeeChangeOf(visit.context, check);
  const shown = memo ? { ...request, memo, notes: ['Reason:', `NEW PAYEE: ${request.payee}`] } : request;
  return askAnswer(visit, status, shown, (answer, reason) =>
    visit.change((change) => answerRequest(change, number, answer, { reason, shownId: request.id })),
  );
}
