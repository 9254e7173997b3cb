import { answerRequest } from '#domain/saas/checks/register/handling';
import type { StandingCheck } from '#domain/saas/checks/register/standing';
import { addressLines, type CheckRequest } from '#domain/saas/checks/types';
import { ask, letter, optional, type Visit } from '#forms/kit';
import { formatMoney } from '#values/hundredths';
import { wrap } from '#values/text';
import { describeCheck, reasonField } from './fields.ts';

/** Shows a stop, reissue or manual check request to its approver. */
export function askAnswer(
  visit: Visit,
  title: string,
  request: CheckRequest,
  answer: (answer: 'approve' | 'reject', reason: string) => Promise<string>,
): Promise<string | null> {
  const [memo1 = '', memo2 = '', memo3 = '', ...rest] = wrap(request.memo, 66);
  const { number, amount, payee } = request;
  return ask(visit, {
    title,
    picture: `
Check:    {check                                                        }
Address:  {address                                                      }
{said  }
  {memo1                                                              }
  {memo2                                                              }
  {memo3                                                              }
  {memo4                                                              }
Admin ID: {submitter          }  Approving Admin ID: {approver         }

Action:   {action}  A approve, R reject
Comment:  {comment                                                      }`,
    fields: { action: letter('Action', 'A', 'R'), comment: optional({ ...reasonField, label: 'Comment' }) },
    show: {
      check: number ? describeCheck({ number, amount, payee }) : `${formatMoney(amount)}  ${payee}`,
      address: addressLines(request).join(', '),
      said: request.kind === 'stop' ? 'Reason:' : 'Memo:',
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

export async function askApproval(
  visit: Visit,
  { number, request, status }: StandingCheck,
): Promise<string | null> {
  if (!request) return null;
  return askAnswer(visit, status, request, (answer, reason) =>
    visit.change((change) => answerRequest(change, number, answer, { reason, shownId: request.id })),
  );
}
