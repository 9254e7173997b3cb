// The windows of SA.RC.AC. Each that asks gives the message to show, or null on PF2.
import type { Row } from '#db/rows';
import { accountText, payeeWords } from '#domain/saas/ach/accounts';
import type { AchLine, ListedEntry } from '#domain/saas/ach/lists';
import { describeEntry } from '#domain/saas/ach/owed';
import { describeCode, RETURN_CODES, returnCodeType } from '#domain/saas/ach/reasons';
import {
  checkAddressee,
  describeRequest,
  requestCheck,
  requestRelease,
  requestResend,
  requestReturn,
  resendAccount,
} from '#domain/saas/ach/requests';
import { acknowledgeNotice } from '#domain/saas/ach/returns';
import { checkNumberText, payeeType } from '#domain/saas/checks/types';
import { ask, choices, confirm, field, type Visit } from '#forms/kit';
import { dayType } from '#values/day';
import { formatMoney } from '#values/hundredths';
import { text } from '#values/value-type';
import { addressFields } from '../checks/fields.ts';

const WAITS = 'The request waits. Someone else must approve it';

export function aboutEntry(entry: ListedEntry): string[] {
  const { request, reason, checkNumber } = entry;
  return [
    `Payee:   ${entry.name}, ${payeeWords(entry)}`,
    `Amount:  ${entry.amount > 0 ? formatMoney(entry.amount) : 'Prenote'}, run ${entry.runId}, effective ${entry.effectiveDate}`,
    `Account: ${accountText(entry)}${entry.stopsAccount ? ', stopped' : ''}`,
    `State:   ${[entry.state, entry.settledDate ?? entry.owedFrom].filter(Boolean).join(' on ')}`,
    reason && `Reason:  ${describeCode(reason)}`,
    checkNumber && `Check:   ${checkNumberText(checkNumber)}`,
    entry.checkWaits && 'A check for it waits on SA.CP.MC',
    request && `${request.submittedBy} asks: ${describeRequest(entry, request)}`,
  ].flatMap((line) => line || []);
}

export function aboutLine(line: AchLine): string[] {
  if ('entry' in line) return aboutEntry(line.entry);
  const { code, day, amount, name, accountNumber, trace, remark } = line.notice;
  return [
    `Reason:  ${describeCode(code)}, ${day}`,
    `Amount:  ${formatMoney(amount)}, trace ${trace}`,
    `Account: ${accountNumber}, ${name}`,
    '',
    `Nothing was posted. ${remark}`,
  ];
}

export async function askResend(visit: Visit, entry: ListedEntry): Promise<string | null> {
  const account = accountText(await resendAccount(visit.context, entry));
  if (!(await confirm(visit, 'Send Again', [...aboutEntry(entry), '', `Send it again, to ${account}?`])))
    return null;
  await visit.change((change) => requestResend(change, entry.id));
  return WAITS;
}

export async function askRelease(visit: Visit, entry: ListedEntry): Promise<string | null> {
  if (!(await confirm(visit, 'Use Again', [...aboutEntry(entry), '', 'Let money go to this account again?'])))
    return null;
  await visit.change((change) => requestRelease(change, entry.id));
  return WAITS;
}

export const askCheck = async (visit: Visit, entry: ListedEntry): Promise<string | null> =>
  ask(visit, {
    title: 'Pay by Check',
    picture: `
Entry:     {entry                                                     }

Payee:     {payee                                                     }
Address 1: {address1                                                  }
Address 2: {address2                                                  }
City:      {city                                                      }
State:     {state}  Zip code: {zip     }`,
    fields: { payee: field('Payee', payeeType), ...addressFields },
    values: await checkAddressee(visit.context, entry),
    show: { entry: describeEntry(entry) },
    confirmed: true,
    async accept(addressee) {
      await visit.change((change) => requestCheck(change, entry.id, addressee));
      return 'The check is requested. Someone else approves it on SA.CP.MC';
    },
  });

export const askReturn = (visit: Visit, entry: ListedEntry): Promise<string | null> =>
  ask(visit, {
    title: 'Record a Return',
    picture: `
Entry:       {entry                                                     }

Return code: {reason}
Returned on: {day     }`,
    fields: {
      reason: field('Return code', returnCodeType, { search: choices('Return codes', RETURN_CODES) }),
      day: field('Returned on', dayType, { help: 'The day on which the bank gave the money back.' }),
    },
    show: { entry: describeEntry(entry) },
    confirmed: true,
    async accept({ reason, day }) {
      await visit.change((change) => requestReturn(change, entry.id, reason, day));
      return WAITS;
    },
  });

export const askNote = (visit: Visit, notice: Row<'achNotices'>): Promise<string | null> =>
  ask(visit, {
    title: 'Note What Was Done',
    picture: `
Cause: {cause                                                           }
       {cause                                                           }

Note:  {note                                                            }`,
    fields: { note: field('Note', text(66)) },
    show: { cause: notice.remark },
    confirmed: true,
    async accept({ note }) {
      await visit.change((change) => acknowledgeNotice(change, notice.id, note));
      return 'It is noted, and has left the list';
    },
  });
