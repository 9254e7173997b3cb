import type { Activity } from '#domain/astra/bank/activity';
import type { BankBalance } from '#domain/astra/bank/balance';
import { employeeName } from '#domain/astra/records/employees';
import { asDay, asMoney, asPoints, bright, type Filling, type Shown } from '#forms/kit';
import type { Points } from '#values/hundredths';
import { shortTerm, type Term } from '#values/term';

/** The top of the bank's screens: the totals of the employee's whole history. */
export const BANK_HEAD = `
EMPLOYEE: {id     }  {frozen   }                         AUDIT DATE: {audited }
EMPLOYEE-NAME: {name                                  } HOME QUAL-1: {home}
    BANKED        USED    RESERVED   L1 PTS PAID      AVAILABLE           VALUE
{banked  }  {used    }  {reserved}    {l1Paid  }    {available}   {value      }
===============================================================================`;

export function showBank(bank: BankBalance): Filling<typeof BANK_HEAD> {
  const { employee, why } = bank;
  const figure = (name: 'banked' | 'used' | 'reserved' | 'l1Paid' | 'available'): Shown =>
    asPoints(bank[name], () => why[name]);
  return {
    id: employee.employeeId,
    frozen: bright(bank.frozen ? '* FROZEN *' : ''),
    audited: asDay(bank.auditDate, 'MM-DD-YYYY'),
    name: employeeName(employee),
    home: employee.homeQual,
    banked: figure('banked'),
    used: figure('used'),
    reserved: figure('reserved'),
    l1Paid: figure('l1Paid'),
    available: figure('available'),
    value: asMoney(bank.value, () => why.value),
  };
}

/** Points that a leave has overdrawn belong to no term. */
export const showTerm = (term: Term | null): string => (term ? shortTerm(term) : 'OWED');

export const showSource = ({ code, fromTerm }: Activity): string => (code ? showTerm(fromTerm) : '');

export const unlessZero = (amount: Points): Shown => asPoints(amount || null);
