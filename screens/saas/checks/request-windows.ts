// The windows in which a clerk stops, returns or reissues a check. Each gives the message to show, or null on PF2.
import { addressesFor } from '#domain/saas/checks/register/addresses';
import { requestReissue, requestStop, returnCheck } from '#domain/saas/checks/register/handling';
import type { StandingCheck } from '#domain/saas/checks/register/standing';
import { addressLines, RETURN_REASONS } from '#domain/saas/checks/types';
import { ask, choices, field, type Visit } from '#forms/kit';
import { oneOf } from '#values/value-type';
import { addressFields, describeCheck, reasonField } from './fields.ts';

const REASON_CODES = Object.keys(RETURN_REASONS) as (keyof typeof RETURN_REASONS)[];

export const askStop = (visit: Visit, check: StandingCheck): Promise<string | null> =>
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

export const askReturn = (visit: Visit, check: StandingCheck): Promise<string | null> =>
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

export async function askReissue(visit: Visit, check: StandingCheck): Promise<string | null> {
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
