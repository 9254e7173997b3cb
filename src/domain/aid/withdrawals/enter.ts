import { flag } from '#db/columns';
import { deleteRows } from '#db/rows';
import { formatMoney, cents, hoursType, moneyType } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { aidYearOfTerm } from '#values/sis-term';
import { type Given, givenFlag, merged, recordType, saveRecords } from '../../records/saving.ts';
import type { Change, Outcome } from '../../site/context.ts';
import { buildStudents } from '../aid-terms.ts';
import type { CampusTerm } from '../campuses/calendar.ts';
import { type OnFile, studentsByYear, type StudentTerm, withOnFile } from '../pell/on-file.ts';
import { pellYearOf } from '../pell/year.ts';
import { formatTenths, totalOf } from './return-of-funds.ts';
import { amountsDoneAfter, type Withdrawal, worksheetOf } from './worksheet.ts';

export type GivenWithdrawal = Given<
  Withdrawal,
  'studentId' | 'term' | 'date' | 'charges',
  'aidYear' | 'attended' | 'paidLate' | 'lastReportId' | 'worksheet' | 'doneFor'
> & { readonly attended?: boolean | null; readonly paidLate?: boolean | null };

function inWords(withdrawal: Pick<Withdrawal, 'worksheet' | 'repaid'>): string {
  const { percent, schoolReturns, studentOwes } = worksheetOf(withdrawal);
  const [school, student] = [schoolReturns, studentOwes].map((amounts) => formatMoney(totalOf(amounts)));
  return `${formatTenths(percent)}% earned, school returns ${school}, student owes ${student}`;
}

const WITHDRAWAL = recordType('withdrawals', {
  key: ['studentId', 'term'],
  name: ({ studentId }) => `student ${studentId}`,
  columns: {
    charges: moneyType,
    credits: hoursType,
    repaid: moneyType,
    worksheet: 'secret',
    doneFor: 'derived',
  },
  label: (row) => `withdrawal from ${row.term} on ${row.date}, ${inWords(row)}`,
});

/** What the return is worked out from. A change to anything else leaves the worksheet as it is. */
const GROUNDS = ['date', 'charges', 'attended', 'credits', 'paidLate'] as const;

function checkDates({ now }: Change, row: Withdrawal, { periodStart, periodEnd }: CampusTerm): void {
  const { date } = row;
  if (date > periodEnd) refuse(`The term ended on ${periodEnd}`, 'date');
  if (date < periodStart && row.attended)
    refuse(`The term began on ${periodStart}. For a student who never came, Attended is N`, 'date');
  for (const name of ['date', 'determinedDate', 'noticeDate', 'fundsDate', 'settledDate'] as const) {
    const day = row[name] ?? date;
    if (day > now.day) refuse(`${day} has not come yet`, name);
    if (day < date) refuse(`${day} is before the withdrawal`, name);
  }
}

function rowOf(
  change: Change,
  given: GivenWithdrawal,
  stored: Withdrawal | undefined,
  onFile: OnFile,
): Withdrawal {
  const { studentId, term, date, charges } = given;
  const blank = { credits: null, noticeDate: null, fundsDate: null, settledDate: null };
  const defaults: Pick<Withdrawal, keyof typeof blank | 'determinedDate' | 'repaid'> = {
    ...blank,
    determinedDate: stored?.determinedDate ?? change.now.day,
    repaid: cents(0),
  };
  const row = {
    ...{ studentId, term, aidYear: aidYearOfTerm(term), date, charges },
    ...merged(defaults, stored, given),
    attended: given.attended === undefined ? (stored?.attended ?? 1) : flag(given.attended !== false),
    paidLate: givenFlag(given.paidLate, stored?.paidLate),
    lastReportId: stored?.lastReportId ?? onFile.reports.at(-1)?.id ?? 0,
    worksheet: '',
    doneFor: '{}',
  };
  if (row.credits === 0) refuse('For a student who began no class, Attended is N', 'credits');
  return row;
}

function factsToday(change: Change, row: Withdrawal, onFile: OnFile): string {
  const withdrawals = [...onFile.withdrawals.filter(({ term }) => term !== row.term), row];
  return JSON.stringify(pellYearOf(change, { ...onFile, withdrawals }).facts.get(row.term));
}

/**
 * Enters or corrects some hundreds of withdrawals, and builds their Pell at once. Checks every one before it writes any.
 * With `reworks`, a worksheet takes up today's aid and term dates.
 */
export async function storeWithdrawals(
  change: Change,
  withdrawals: readonly GivenWithdrawal[],
  reworks = false,
): Promise<Outcome[]> {
  const rows = (await withOnFile(change, withdrawals)).map(({ given, onFile, dates }) => {
    const stored = onFile.withdrawals.find(({ term }) => term === given.term);
    const entered = rowOf(change, given, stored, onFile);
    checkDates(change, entered, dates);
    const isAsBefore = stored && !reworks && GROUNDS.every((name) => entered[name] === stored[name]);
    const row = {
      ...entered,
      worksheet: isAsBefore ? stored.worksheet : factsToday(change, entered, onFile),
    };
    const owed = worksheetOf(row).studentOwes.pell;
    if (row.repaid > owed) refuse(`The student owes ${formatMoney(owed)} of Pell`, 'repaid');
    return { stored, row: { ...row, doneFor: amountsDoneAfter(row, stored) } };
  });
  const outcomes = await saveRecords(change, WITHDRAWAL, rows);
  for (const [aidYear, studentIds] of studentsByYear(withdrawals))
    await buildStudents(change, aidYear, studentIds);
  return outcomes;
}

/** For one that was entered in error, or that the student has taken back. */
export async function removeWithdrawal(change: Change, { studentId, term }: StudentTerm): Promise<void> {
  const key = { studentId, term };
  const [found] = await withOnFile(change, [key]);
  const stored =
    found?.onFile.withdrawals.find((each) => each.term === term) ?? refuse('No withdrawal is entered');
  await deleteRows(change.db, 'withdrawals', key);
  change.audit(
    'delete',
    `student ${studentId}`,
    `withdrawal from ${term} on ${stored.date}, ${inWords(stored)}`,
  );
  await buildStudents(change, stored.aidYear, [studentId]);
}
