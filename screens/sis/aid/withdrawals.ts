import { creditsType } from '#domain/aid/enrollments';
import { removeWithdrawal, storeWithdrawals } from '#domain/aid/withdrawals/enter';
import { formatTenths, totalOf } from '#domain/aid/withdrawals/return-of-funds';
import { explainReturn } from '#domain/aid/withdrawals/explain';
import { viewWithdrawal } from '#domain/aid/withdrawals/views';
import { type Deadline, deadlinesOf, worksheetOf } from '#domain/aid/withdrawals/worksheet';
import { AID_OFFICERS } from '#domain/records/students';
import { asDay, asMoney, bright, confirm, explanationLines, field, form, optional, tell } from '#forms/kit';
import { withdrawalWorksheet } from '#reports/sis/withdrawal-worksheet';
import { formatMoney, moneyType } from '#values/hundredths';
import { sisTermType } from '#values/sis-term';
import { fit } from '#values/text';
import { yesNo } from '#values/value-type';
import { orderReport } from '../../printing/order-report.ts';
import { longDayType, studentField } from '../fields.ts';
import { showYear, YEAR_HEAD } from './parts.ts';

const NONE = 'No withdrawal is entered';

const deadlineLine = ({ task, amount, due, done }: Deadline): string =>
  `${fit(task, 13)}${fit(formatMoney(amount), 10, true)}  by ${asDay(due)}  ${done ? `done ${asDay(done)}` : ''}`;

export default form({
  code: 'FAO.U.WDRW',
  title: 'Withdrawals',
  roles: AID_OFFICERS,
  help: `Type the day on which the student withdrew and the term's charges, and press ENTER. The return of funds is worked
    out from the term's Pell and the federal aid in the package, and the next FA-EXPORT tells COD. PF4 shows each step, and
    PF9 prints the worksheet.

    The work list shows the next deadline until you type the day on which it was met. If the amount
    changes after that, it shows the difference until you type a new day. The worksheet does not change by
    itself: when the work list says that the aid or the term's dates have, PF6 works it out again. PF11 removes a
    withdrawal that was entered in error or taken back.`,
  picture: `${YEAR_HEAD}
Campus:  {campus  }   Term: {dates             }   Break: {recess            }

Withdrew: {date      }   Charges: {charges     }   Determined: {determinedDate}
Attended: {attended} Credits begun: {credits}   Pell paid late: {paidLate}
Told: {noticeDate}   Funds moved: {fundsDate }    Settled: {settledDate}
Pell repaid by the student: {repaid      }

Days: {days      }  Earned: {percent}  {earned    }  Still to pay: {toPay     }
School returns: {school   }  Student owes: {student  }  Pell left: {pell      }

...
USCID: {studentId}    Term: {term  }`,
  keys: { studentId: studentField, term: field('Term', sisTermType, { carry: 'sis term' }) },
  fields: {
    date: field('Withdrew', longDayType, {
      help: 'The day of notice, or of last attendance. Without either, the midpoint of the term.',
    }),
    charges: field('Charges', moneyType, {
      help: "The term's tuition, fees, housing and food, as they stood before the withdrawal.",
    }),
    determinedDate: optional(
      field('Determined', longDayType, {
        help: 'When the school learned of it. Deadlines run from then. Blank is today.',
      }),
    ),
    attended: field('Attended', yesNo, { help: 'N if the student began no class. All aid then goes back.' }),
    credits: optional(
      field('Credits begun', creditsType, {
        help: 'Only where they differ from those enrolled before leaving.',
      }),
    ),
    paidLate: field('Pell paid late', yesNo, {
      help: 'Y if Pell reached the account after attendance ended. It then counts as payable, not as paid.',
    }),
    noticeDate: optional(
      field('Told', longDayType, { help: 'When the student was told of a grant debt, or offered a loan.' }),
    ),
    fundsDate: optional(
      field('Funds moved', longDayType, {
        help: "When the school's share went back, or the grant still due was paid.",
      }),
    ),
    settledDate: optional(
      field('Settled', longDayType, {
        help: 'When the debt was repaid, arranged or referred, or the loan paid or declined.',
      }),
    ),
    repaid: optional(
      field('Pell repaid', moneyType, { help: 'What the student has paid the school. COD is told of it.' }),
    ),
  },
  load: (context, keys) => viewWithdrawal(context, keys),
  show(view) {
    const { campus, periodStart, periodEnd, breakStart, breakEnd, withdrawal } = view;
    const sheet = withdrawal && worksheetOf(withdrawal);
    const why = sheet ? () => explainReturn(sheet) : undefined;
    return {
      ...showYear(view),
      campus,
      dates: `${asDay(periodStart)} to ${asDay(periodEnd)}`,
      recess: breakStart ? `${asDay(breakStart)} to ${asDay(breakEnd)}` : 'none',
      days: sheet?.attended ? { text: `${sheet.daysCompleted} of ${sheet.daysInTerm}`, why } : '',
      percent: sheet && { text: `${formatTenths(sheet.percent)}%`, why },
      earned: asMoney(sheet && sheet.earned, why),
      toPay: bright(asMoney(sheet && totalOf(sheet.postWithdrawal), why)),
      school: bright(asMoney(sheet && totalOf(sheet.schoolReturns), why)),
      student: bright(asMoney(sheet && totalOf(sheet.studentOwes), why)),
      pell: asMoney(sheet && sheet.pellKept, why),
    };
  },
  values: ({ withdrawal }) => ({
    ...withdrawal,
    attended: withdrawal?.attended !== 0,
    paidLate: withdrawal?.paidLate === 1,
    repaid: withdrawal?.repaid || null,
  }),
  lines: ({ withdrawal, notices }) => [
    ...notices.map(bright),
    ...(withdrawal ? deadlinesOf(withdrawal).map(deadlineLine) : []),
  ],
  hint: ({ withdrawal }) => (withdrawal ? undefined : "Type the day and the term's charges, and press ENTER"),
  actions: {
    PF4: {
      label: 'steps',
      keepsInput: true,
      run: (visit, { subject: { withdrawal } }) =>
        withdrawal
          ? tell(visit, 'Return of Funds', explanationLines(explainReturn(worksheetOf(withdrawal))))
          : NONE,
    },
    PF6: {
      label: 'again',
      async run(visit, { subject: { withdrawal } }) {
        if (!withdrawal) return NONE;
        const { studentId, term, date, charges } = withdrawal;
        await visit.change((change) => storeWithdrawals(change, [{ studentId, term, date, charges }], true));
        return "Worked out again from today's aid and dates";
      },
    },
    PF9: {
      label: 'print',
      run: (visit, { subject: { studentId, term, withdrawal } }) =>
        withdrawal ? orderReport(visit, withdrawalWorksheet, { typed: { student: studentId, term } }) : NONE,
    },
    PF11: {
      label: 'remov',
      async run(visit, { subject }) {
        if (!subject.withdrawal) return NONE;
        const question = "Remove it? The term's Pell then follows the student's credits again.";
        const done = deadlinesOf(subject.withdrawal).filter((deadline) => deadline.done);
        const left =
          done.length > 0 ? ['', 'Removing it undoes none of these:', ...done.map(deadlineLine)] : [];
        if (!(await confirm(visit, 'Remove Withdrawal', [question, ...left]))) return 'Not removed';
        await visit.change((change) => removeWithdrawal(change, subject));
        return 'Removed, and the award is up to date';
      },
    },
  },
  async save(visit, typed, { studentId, term }) {
    const [outcome] = await visit.change((change) =>
      storeWithdrawals(change, [{ studentId, term, ...typed }]),
    );
    return outcome === 'unchanged'
      ? 'Nothing was changed'
      : 'Saved. PF4 shows the steps, and PF9 prints them';
  },
});
