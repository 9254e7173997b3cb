import { bankBalance } from '#domain/astra/bank/balance';
import { RECORD_KEEPERS } from '#domain/astra/roles';
import { choices, field, form, optional } from '#forms/kit';
import { dayType } from '#values/day';
import { rateType, signedPointsType } from '#values/hundredths';
import { oneOf, upperText, yesNo } from '#values/value-type';
import { INSTRUCTOR_KEYS, qualField } from '../fields.ts';
import { ACTIONS, postToAccount } from './adjusting.ts';
import { BANK_HEAD, showBank } from './bank-parts.ts';

export default form({
  code: 'AO.BK.AJ',
  title: 'Adjust Bank Balance',
  roles: RECORD_KEEPERS,
  help: `A adds points to the balance of the Year/Term below, or with a minus takes them out. Give a Rate if the term
    has none yet. P takes points out, oldest first, and pays them on the qual's next open L1 roster at the rates they were banked at. C puts the latest pay-out back while its period is open. Each needs a reason, and PF10 to confirm.

    A frozen account takes no new designation, leave, adjustment or pay-out. Points that are already scheduled are
    still posted. To change only Frozen or Audit Date, leave Action blank.`,
  picture: `${BANK_HEAD}

Action........: {action}     A-Adjust, P-Pay out on L1, C-Cancel a pay-out
Points........: {points}
Rate..........: {rate  }     Of one added point. Blank takes the term's
Qual-1 Charged: {qual  }     For a pay-out
Reason........: {reason                                                    }

Frozen (Y/N)..: {isFrozen}
Audit Date....: {auditDate }
...
Employee Id: {employeeId}     Year/Term: {term}`,
  keys: INSTRUCTOR_KEYS,
  fields: {
    action: optional(field('Action', oneOf('A', 'P', 'C'), { search: choices('Actions', ACTIONS) })),
    points: optional(field('Points', signedPointsType)),
    rate: optional(field('Rate', rateType)),
    qual: optional({ ...qualField, carry: undefined }),
    reason: optional(field('Reason', upperText(60))),
    isFrozen: field('Frozen', yesNo),
    auditDate: optional(field('Audit Date', dayType)),
  },
  load: async (context, { employeeId, term }) => ({ ...(await bankBalance(context, employeeId)), term }),
  show: (view) => showBank(view),
  values: (view) => ({ qual: view.employee.homeQual, isFrozen: view.frozen, auditDate: view.auditDate }),
  hint: 'Enter an action with its points and reason, or change Frozen or Audit Date',
  save: (visit, { isFrozen: frozen, ...typed }, { employee: { employeeId }, term }) =>
    postToAccount(visit, { ...typed, frozen, employeeId, term }),
});
