import { causeOf, type OpenException } from '#domain/saas/checks/bank/exceptions';
import { acceptException, rejectException, renumberException } from '#domain/saas/checks/bank/resolve';
import type { Fields } from '#forms/field';
import { asDay, ask, type Visit } from '#forms/kit';
import { formatMoney } from '#values/hundredths';
import { numberField, reasonField } from '../checks/fields.ts';

const HEAD = `
{paid                                                                  }
{cause                                                                 }
{effect                                                                }
`;
const REASON = `
Reason: {reason                                                        }
        {reason                                                        }
        {reason                                                        }
        {reason                                                        }`;
const ONE_NUMBER = `
Correct Check No: {number}`;
const TWO_NUMBERS = `
Correct Check No of the original:  {originalNumber}
Correct Check No of the duplicate: {number}`;

interface Typed {
  readonly reason: string;
  readonly number: number;
  readonly originalNumber?: number;
}

function effectOf(command: string, { kind }: OpenException): string {
  if (command === 'J') return 'Rejecting leaves the check as it is. Take it up with the bank.';
  if (command === 'N') return 'Under the correct number it may raise another exception.';
  return `The check will be Reconciled${kind === 'Status' ? ', and any replacement void' : ' at its own amount'}.`;
}

/** Gives the message to show, or null on PF2. */
export function askResolution(
  visit: Visit,
  typed: 'R' | 'J' | 'N',
  exception: OpenException,
): Promise<string | null> {
  const { id, kind, checkNumber, bankAmount, clearedDate } = exception;
  const command = typed === 'R' && (kind === 'Missing' || kind === 'Duplicate') ? 'N' : typed;
  const both = command === 'N' && kind === 'Duplicate';
  const fields: Fields = {
    ...(both && { originalNumber: numberField('Correct Check No') }),
    ...(command === 'N' && { number: numberField('Correct Check No') }),
    reason: reasonField,
  };
  const picture: string = HEAD + (both ? TWO_NUMBERS : command === 'N' ? ONE_NUMBER : '') + REASON;
  return ask(visit, {
    title: `${command === 'J' ? 'Reject' : 'Reconcile'} ${kind} Exception`,
    picture,
    fields,
    values: both ? { originalNumber: Number(checkNumber) } : {},
    show: {
      paid: `The bank paid ${formatMoney(bankAmount)} on ${asDay(clearedDate)} as check ${checkNumber},`,
      cause: `but ${causeOf(exception)}.`,
      effect: effectOf(command, exception),
    },
    confirmed: true,
    accept: (values) =>
      visit.change((change) => {
        const given = values as unknown as Typed;
        if (command === 'N') return renumberException(change, id, given);
        return (command === 'J' ? rejectException : acceptException)(change, id, given.reason);
      }),
  });
}
