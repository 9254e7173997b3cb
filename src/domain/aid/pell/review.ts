// A student's Pell as an aid officer sees it, and the officer's decisions on it.
import { deleteRows, findRow, findRows, type Row, updateRows } from '#db/rows';
import type { StudentYear } from '#db/tables/financial-aid';
import type { Day } from '#values/day';
import { type Explanation, storedExplanation } from '#values/explanation';
import { groupBy } from '#values/groups';
import { type Cents, formatHundredths, formatMoney } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { formatAidYear, type SisTerm } from '#values/sis-term';
import type { ValueType } from '#values/value-type';
import { recordType, saveRecord } from '../../records/saving.ts';
import type { Change, Context } from '../../site/context.ts';
import { buildStudents } from '../aid-terms.ts';
import { requireOwnCampus } from '../campuses/own-campuses.ts';
import { type NamedYear, namedYear, transactionsOf } from '../isirs/transactions.ts';
import { isCurrentYear, paymentPeriods } from '../years.ts';
import { NO_REVIEW, type Review, type StoredAward } from './award.ts';
import { formatPercent } from './calculate.ts';
import { codFigures } from './cod-figures.ts';
import { ownSchoolCodes, sharesUsed } from './other-schools.ts';
import {
  type Answered,
  isPaid,
  type ReportingState,
  reportingStates,
  reportsOfStudents,
  sentDisbursements,
} from './reporting.ts';

export interface DisbursementView {
  readonly term: SisTerm;
  readonly intensity: number;
  readonly amount: Cents;
  readonly day: Day;
  /** What COD holds as released. */
  readonly paid: Cents | null;
  readonly status: string;
}

interface PellView extends NamedYear {
  readonly review: Review;
  readonly award: StoredAward | null;
  /** Where the award stands with COD, or why there is none. */
  readonly status: string;
  readonly disbursements: readonly DisbursementView[];
}

const ANSWERS = { A: 'Accepted', R: 'Rejected', D: 'Duplicate', C: 'Accepted, corrected' };

const inWords = ({ code, edits }: Answered): string =>
  code === null ? 'Sent, not answered' : [ANSWERS[code], edits].filter(Boolean).join(': ');

function statusOf(context: Context, { award, history, due }: ReportingState): string {
  const last = history.at(-1);
  if (!due) return last ? inWords(last) : 'Nothing to send';
  const when = isCurrentYear(context, award.aidYear)
    ? 'the next FA-EXPORT'
    : `FA-EXPORT --year ${award.aidYear}`;
  return `${last ? 'A change goes' : 'Goes'} out with ${when}`;
}

function disbursementsOf(
  context: Context,
  { award, lines, history, due }: ReportingState,
): DisbursementView[] {
  return paymentPeriods(context, award.aidYear).flatMap(({ number, term }, index) => {
    const sent = sentDisbursements(history, number);
    const [planned, last, paid] = [lines[index], sent.at(-1), sent.findLast(isPaid)];
    if (!planned || (planned.intensity === 0 && !last)) return [];
    const status = due?.lines.some((line) => line.number === number)
      ? 'To be sent'
      : last
        ? inWords(last)
        : '';
    const { intensity, amount, plannedDay, hold } = planned;
    const shown = hold && !paid ? 'Held for academic progress' : status;
    return [
      { term, intensity, amount, day: paid?.day ?? plannedDay, paid: paid?.amount ?? null, status: shown },
    ];
  });
}

async function whyNoAward(context: Context, key: StudentYear): Promise<string> {
  if ((await transactionsOf(context, key)).length === 0) return 'No ISIR is loaded for this year';
  const enrollments = await findRows(context.db, 'enrollments', key);
  return enrollments.length > 0 ? 'Not built yet. ENTER builds it now' : 'No enrollment in this year';
}

export async function viewPell(context: Context, { studentId, aidYear }: StudentYear): Promise<PellView> {
  const key = { studentId, aidYear };
  const head = { ...(await namedYear(context, key)), review: await reviewOf(context, key) };
  const [state] = await reportingStates(context, aidYear, [studentId]);
  if (!state) return { ...head, award: null, status: await whyNoAward(context, key), disbursements: [] };
  const disbursements = disbursementsOf(context, state);
  return { ...head, award: state.award, status: statusOf(context, state), disbursements };
}

export function explainAward({ award, status }: PellView): Explanation {
  return award ? storedExplanation.read(award.reasons) : [status];
}

/** A percentage to three places, held in thousandths. */
export const lifetimeUsedType: ValueType<number> = {
  width: 7,
  parse(typed) {
    const [, units, decimals = ''] = /^(\d{1,3})(?:\.(\d{0,3}))?%?$/.exec(typed) ?? [];
    return units
      ? Number(units + decimals.padEnd(3, '0'))
      : refuse('Enter a percentage such as 450 or 533.333');
  },
  format: (thousandths) => String(thousandths / 1000),
};

async function reviewOf({ db }: Context, key: StudentYear): Promise<Review> {
  const review = db
    .selectFrom('pellReviews')
    .select(['held', 'verification', 'cFlagResolved', 'otherGrants', 'lifetimeUsed']);
  return (await review.where((where) => where.and(key)).executeTakeFirst()) ?? NO_REVIEW;
}

const REVIEW = recordType('pellReviews', {
  key: ['studentId', 'aidYear'],
  name: ({ studentId, aidYear }) => `student ${studentId} Pell ${formatAidYear(aidYear)}`,
  columns: { otherGrants: { format: formatMoney }, lifetimeUsed: { format: formatPercent } },
});

/** Stores what the officer has decided, and builds the student's terms and award at once. */
export async function reviewPell(
  change: Change,
  { studentId, aidYear }: StudentYear,
  review: Review,
): Promise<void> {
  const key = { studentId, aidYear };
  await namedYear(change, key);
  const stored = { ...key, ...(await reviewOf(change, key)) };
  // A first review is audited as a change from the blank one, so that the entry says what was decided.
  await change.db
    .insertInto('pellReviews')
    .values(stored)
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  await saveRecord(change, REVIEW, { stored, row: { ...key, ...review } });
  await buildStudents(change, aidYear, [studentId]);
}

const DECISIONS = recordType('pellDecisions', {
  key: ['studentId', 'aidYear'],
  name: ({ studentId, aidYear }) => `student ${studentId} Pell ${formatAidYear(aidYear)}`,
  columns: {},
  detail: ({ usedElsewhere, codHeededAfter }, stored) =>
    codHeededAfter !== (stored?.codHeededAfter ?? 0)
      ? "COD's figures set aside"
      : `used at other schools: ${formatPercent(usedElsewhere ?? 0)}`,
});

async function decide(
  change: Change,
  key: StudentYear,
  decided: Partial<Row<'pellDecisions'>>,
): Promise<void> {
  const stored = await findRow(change.db, 'pellDecisions', key);
  const row = { ...key, usedElsewhere: null, shownElsewhere: null, codHeededAfter: 0, ...stored, ...decided };
  await saveRecord(change, DECISIONS, { stored, row });
  await buildStudents(change, key.aidYear, [key.studentId]);
}

/** For an award whose rejection or correction was put right outside Greenbar. COD's next answer counts again. */
export async function resendPell(change: Change, { studentId, aidYear }: StudentYear): Promise<void> {
  const { db } = change;
  const key = { studentId, aidYear };
  await namedYear(change, key);
  const history = (await reportsOfStudents(change, aidYear, [studentId])).get(studentId) ?? [];
  const cod = codFigures(history, (await findRow(db, 'pellDecisions', key))?.codHeededAfter ?? 0);
  const hasFigures = cod.lifetime !== null || cod.awards.size + cod.disbursements.size > 0;
  const latest = [...groupBy(history, ({ campus }) => campus).values()].flatMap((own) => own.slice(-1));
  if (!hasFigures && !latest.flatMap((last) => [last, ...last.lines]).some(({ code }) => code === 'R'))
    refuse('Nothing was rejected or corrected, so nothing need go again');
  if (hasFigures) await decide(change, key, { codHeededAfter: history.at(-1)?.id ?? 0 });
  await updateRows(db, 'pellAwards', key, { resend: 1 });
  await deleteRows(db, 'aidAlerts', { ...key, topic: ['Pell rejected', 'COD figure'] });
  change.audit('resend', `student ${studentId}`, `Pell ${formatAidYear(aidYear)}`);
}

/** Records what other schools have paid of the year's award, once an officer has checked it, and so ends the wait. */
export async function confirmUsedElsewhere(
  change: Change,
  { studentId, aidYear }: StudentYear,
  usedElsewhere: number,
): Promise<void> {
  const key = { studentId, aidYear };
  await namedYear(change, key);
  const isir = (await transactionsOf(change, key)).at(-1) ?? refuse('No ISIR is loaded for this year');
  const shownElsewhere = sharesUsed(isir, await ownSchoolCodes(change)).elsewhere;
  await decide(change, key, { usedElsewhere, shownElsewhere });
}

/** Pays a term on today's credits, whatever the census or the former system made of it. */
export async function recountTerm(
  change: Change,
  { studentId, aidYear }: StudentYear,
  term: SisTerm,
): Promise<void> {
  const { db, now, actor } = change;
  await namedYear(change, { studentId, aidYear });
  const key = { studentId, aidYear, term };
  const { credits, campus } =
    (await findRow(db, 'enrollments', key)) ?? refuse(`No enrollment in ${term} this year`, 'term');
  requireOwnCampus(actor, campus, 'term');
  if (credits === 0 || (await findRow(db, 'withdrawals', key)))
    refuse('The student has left that term. FAO.U.WDRW settles it', 'term');
  await buildStudents(change, aidYear, [studentId]);
  await updateRows(db, 'aidTerms', key, { firstCalculated: now.day, firstCredits: credits });
  await updateRows(db, 'pellOpenings', key, { adjustable: 1 });
  change.audit('recount', `student ${studentId}`, `term ${term}: ${formatHundredths(credits)} credits`);
  await buildStudents(change, aidYear, [studentId]);
}
