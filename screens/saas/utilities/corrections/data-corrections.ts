import { CORRECTABLE_CODES, payCode } from '#domain/saas/codes';
import { advancesOf, backoutsForAdvances } from '#domain/saas/corrections/advances';
import { submitAdvanceCorrection, submitBackout } from '#domain/saas/corrections/corrections';
import { returnedPayToBackOut } from '#domain/saas/corrections/returned-pay';
import { VIEWERS } from '#domain/saas/roles';
import { corpsName, maskedSsn } from '#domain/saas/types';
import { asDay, asMoney, bright, browseList, choices, confirm, field, optional } from '#forms/kit';
import { type Cents, formatMoney, signedMoneyType } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { oneOf } from '#values/value-type';
import { corpsStudentField } from '../../fields.ts';
import { ENTER_STUDENT, GROUNDS, obstacleTo } from './parts.ts';
import { reviewCorrections } from './review.ts';

const search = choices(
  'Types',
  Object.fromEntries(CORRECTABLE_CODES.map((code) => [code, payCode(code).title])),
);

function pair(
  code: string | null,
  amount: Cents | null,
  name: string,
): { code: string; amount: Cents } | null {
  if (code !== null && amount !== null) return { code, amount };
  return code === null && amount === null
    ? null
    : refuse('Enter both a type and its amount', `${name}${code === null ? 'Type' : 'Amount'}`);
}

export default browseList({
  code: 'SA.UT.DC',
  title: 'Data Corrections',
  roles: VIEWERS,
  help: `Incorrect Type is the type that the center got wrong, and its Amount the right full total of that type.
    Correct Type is the type that it should have entered, or left out, and its Amount is added to that type. Fill in
    either or both, and press PF5 to submit. PF6 lists the corrections that wait for approval.

    For a separated student the list shows the final pay, which approval backs out for the next Termination run to
    pay again. Its check must be Stopped or Returned.

    PF4 asks to back out pay that came back and was never earned: the student's latest returned deposit, or stopped or
    returned check. It needs only the ticket and the reason. The next run pays whatever part was earned.`,
  picture: `
{student                                  } {finalPay                         }
...
Incorrect Type: {incorrectType} Amount: {incorrectAmount}
Correct Type:   {correctType  } Amount: {correctAmount  }
Ticket Number: {ticket              }
Reason: {reason                                                        }
        {reason                                                        }
        {reason                                                        }
        {reason                                                        }
Student ID: {studentId}`,
  keys: { studentId: optional(corpsStudentField) },
  fields: {
    incorrectType: optional(field('Incorrect Type', oneOf(...CORRECTABLE_CODES), { search })),
    incorrectAmount: optional(
      field('Amount', signedMoneyType, { help: 'The right full total of the incorrect type.' }),
    ),
    correctType: optional(field('Correct Type', oneOf(...CORRECTABLE_CODES), { search })),
    correctAmount: optional(
      field('Amount', signedMoneyType, { help: 'What the center meant to enter as this type.' }),
    ),
    ...GROUNDS,
  },
  async load(context, { studentId }) {
    const advances = studentId === null ? undefined : await advancesOf(context, studentId);
    return {
      advances,
      obstacle: advances && (await obstacleTo(() => backoutsForAdvances(context, advances))),
    };
  },
  fixed: ({ advances }) => advances === undefined,
  show: ({ advances }) => ({
    student: advances ? bright(`${corpsName(advances.student)}  ${maskedSsn(advances.student.ssn)}`) : '',
    finalPay: advances?.finalPay
      ? `Separated: final pay of ${asDay(advances.finalPay.periodEnd)}`
      : advances
        ? `Enrolled ${asDay(advances.enrollment.startDate)}`
        : '',
  }),
  rows: ({ advances }) => advances?.deductions ?? [],
  columns: [
    ['Type', 4, (deduction) => deduction.code],
    ['Description', 29, (deduction) => payCode(deduction.code).title],
    ['Paid to Date', 13, (deduction) => asMoney(deduction.paid)],
    ['Outstanding', 13, (deduction) => asMoney(deduction.outstanding)],
    ['Total', 13, (deduction) => asMoney(deduction.total)],
  ],
  hint: ({ advances, obstacle }) =>
    obstacle ?? (advances ? 'Fill in the correction and press PF5 to submit it' : ENTER_STUDENT),
  actions: {
    PF4: {
      label: 'bkout',
      async submit(visit, { ticket, reason, incorrectType, correctType }, { advances }) {
        const studentId = advances?.student.studentId ?? refuse(ENTER_STUDENT, 'studentId');
        if (incorrectType ?? correctType)
          refuse('A backout changes no type. PF5 corrects one', 'incorrectType');
        const lines = (await returnedPayToBackOut(visit.context, studentId)).map(
          ({ periodEnd, gross, net, taxYear }) =>
            `Period ending ${asDay(periodEnd)}: gross ${formatMoney(gross)}, net ${formatMoney(net)}, in ${taxYear}`,
        );
        if (!(await confirm(visit, 'Back Out Returned Pay', lines))) return 'Not submitted';
        const id = await visit.change((change) => submitBackout(change, { studentId, ticket, reason }));
        return `Correction ${id} is submitted for approval by another admin`;
      },
    },
    PF5: {
      label: 'submt',
      async submit(visit, values, { advances }) {
        const studentId = advances?.student.studentId ?? refuse(ENTER_STUDENT, 'studentId');
        const incorrect = pair(values.incorrectType, values.incorrectAmount, 'incorrect');
        const correct = pair(values.correctType, values.correctAmount, 'correct');
        const id = await visit.change((change) =>
          submitAdvanceCorrection(change, { ...values, studentId, incorrect, correct }),
        );
        return `Correction ${id} is submitted for approval by another admin`;
      },
    },
    PF6: { label: 'revw', run: (visit) => visit.open(reviewCorrections) },
  },
});
