// A student's terms and Pell for a year, worked out from what is on file. It stores nothing.
import type { Row } from '#db/rows';
import { addDays, type Day, formatDay } from '#values/day';
import { type Cents, cents, formatHundredths, formatMoney, hours, least, plus } from '#values/hundredths';
import type { Context } from '../../site/context.ts';
import type { AlertKey } from '../alerts.ts';
import type { CampusTerm } from '../campuses/calendar.ts';
import { type Enrollment, intensityOf, isBelowHalfTime } from '../enrollments.ts';
import * as settings from '../settings.ts';
import { loansAtRisk } from '../withdrawals/loans.ts';
import { LOANS, totalOf } from '../withdrawals/return-of-funds.ts';
import {
  deadlinesOf,
  type Facts,
  factsOf,
  tasksDoneInExcess,
  type Withdrawal,
  worksheetOf,
} from '../withdrawals/worksheet.ts';
import { type Award, awardFrom, type BuiltAward, HELD_BY_OFFICER, noAward } from './award.ts';
import type { PellTerm } from './calculate.ts';
import { creditsCounted } from './census.ts';
import { codFigures, releasedIn } from './cod-figures.ts';
import type { OnFile } from './on-file.ts';
import { firstPaidDay, isPaid, sentDisbursements, type SentReport } from './reporting.ts';

export type BuiltTerm = Omit<Row<'aidTerms'>, 'builtDate'>;

/** Something about a term for the work list. It is raised again only when its text changes. */
export type TermNotice = Required<Pick<AlertKey, 'topic' | 'reference'>> & { readonly text: string };

export const noticesOf = (term: Pick<BuiltTerm, 'notices'> | undefined): TermNotice[] =>
  JSON.parse(term?.notices ?? '[]') as TermNotice[];

/** A term before its Pell is worked out. */
interface Term extends Pick<PellTerm, 'kept' | 'note'> {
  readonly row: Omit<BuiltTerm, 'pell' | 'notices'>;
  readonly dates: CampusTerm;
  readonly released: Cents;
  readonly withdrawal: Withdrawal | undefined;
  /** The credits went to 0 after Pell was released or the term began, and no withdrawal says why. */
  readonly hasLeft: boolean;
}

function loadOf(
  context: Context,
  enrollment: Enrollment,
): Enrollment & Pick<BuiltTerm, 'fullTimeCredits' | 'intensity'> {
  const isGraduate = enrollment.career === 'GRAD';
  const fullTimeCredits = hours(
    context.setting(isGraduate ? settings.graduateFullTimeCredits : settings.fullTimeCredits) * 100,
  );
  const load = { credits: enrollment.credits, fullTimeCredits };
  const cost = enrollment.costOfAttendance ?? context.setting(settings.standardCost);
  const ceiling: Cents | null = isBelowHalfTime(load) ? context.setting(settings.lessThanHalfTimeCost) : null;
  const costOfAttendance = ceiling === null ? cost : least(cost ?? ceiling, ceiling);
  return { ...enrollment, costOfAttendance, fullTimeCredits, intensity: intensityOf(load) };
}

function termOf(
  context: Context,
  onFile: OnFile,
  history: readonly SentReport[],
  enrollment: Enrollment,
): Term {
  const { term, campus, credits: enrolled } = enrollment;
  const today = context.now.day;
  const isOwn = (each: { term: string }): boolean => each.term === term;
  const dates = onFile.calendar(campus, term);
  const released = releasedIn(history, dates.number);
  const withdrawal = onFile.withdrawals.find(isOwn);
  const changes = onFile.creditChanges.filter(isOwn);
  const { firstCalculated = null, firstCredits = null } = onFile.built.find(isOwn) ?? {};
  const isFirst = firstCalculated === null && enrolled > 0 && onFile.transactions.length > 0;
  const first = isFirst
    ? { firstCalculated: today, firstCredits: enrolled }
    : { firstCalculated, firstCredits };

  const creditHistory = { enrolled, changes, censusDate: dates.censusDate, ...first };
  const counted = creditsCounted(creditHistory, withdrawal ? addDays(withdrawal.date, -1) : today);
  const isDropped = enrolled === 0 && !withdrawal;
  const credits = isDropped && released === 0 ? enrolled : (withdrawal?.credits ?? counted);
  const hasLeft = isDropped && (released > 0 || changes.some(({ day }) => day >= dates.periodStart));
  const stays = (isDropped && released > 0) || onFile.openings.find(isOwn)?.adjustable === 0;
  const standing = withdrawal ? 'withdrawn' : stays ? 'waits' : 'usual';

  const kept = {
    withdrawn: withdrawal?.worksheet
      ? { amount: worksheetOf(withdrawal).pellKept, why: 'after the withdrawal' }
      : undefined,
    waits: {
      amount: released,
      why: isDropped ? 'until an officer enters the withdrawal' : 'as paid before the move',
    },
    usual: undefined,
  }[standing];
  const ground =
    withdrawal || isDropped ? 'as before leaving' : `as fixed by the census of ${dates.censusDate}`;
  const note = credits === enrolled ? undefined : `${formatHundredths(credits)} credits count, ${ground}`;
  const row = { ...loadOf(context, { ...enrollment, credits }), ...first, standing } as const;
  return { row, dates, released, withdrawal, hasLeft, kept, note };
}

function pellOf(
  context: Context,
  onFile: OnFile,
  history: readonly SentReport[],
  terms: readonly Term[],
): BuiltAward | undefined {
  const { transactions, decisions, formerAward } = onFile;
  const current = transactions.at(-1);
  if (!current || terms.length === 0)
    return formerAward && noAward(formerAward.isirId, 'The student no longer has an ISIR for this year');
  const cod = codFigures(history, decisions?.codHeededAfter ?? 0);
  return awardFrom(current, {
    ...onFile,
    terms: terms.map(({ row, dates, kept, note }) => {
      return { ...row, cost: row.costOfAttendance, codKept: cod.disbursements.get(dates.number), kept, note };
    }),
    cod,
    amounts: context.setting(settings.pellAmounts).get(current.aidYear),
    wholeDollars: context.setting(settings.pellInWholeDollars),
    firstPaid: firstPaidDay(onFile.reports),
    hasReleased: terms.some(({ released }) => released > 0),
  });
}

/** The texts of a term's notices, each under a key that names the notice. */
type Texts = Readonly<Record<string, string | false | undefined>>;

function pellNotices(
  onFile: OnFile,
  { row, released, hasLeft }: Term,
  due: Cents,
  award: Award | undefined,
): Texts {
  const [was, is] = [formatMoney(released), formatMoney(due)];
  return {
    move: row.standing === 'waits' && !hasLeft && award && due !== released && `${is} due, ${was} paid`,
    held:
      row.standing === 'usual' &&
      (award?.waitsFor ?? onFile.progressHold(row.studentId, row.term)) !== null &&
      due < released &&
      `${is} due, ${was} held`,
  };
}

const hadIsirBy = ({ transactions }: OnFile, day: Day): boolean =>
  transactions.some(({ sai, processedDate }) => sai !== null && (processedDate ?? day) <= day);

function withdrawalNotices(
  context: Context,
  onFile: OnFile,
  { dates, released }: Term,
  withdrawal: Withdrawal,
  facts: Facts,
  award: Award | undefined,
): Texts {
  const sheet = worksheetOf(withdrawal);
  const next = deadlinesOf(withdrawal).find(({ done }) => done === null);
  const by = next && `${next.due < context.now.day ? 'LATE' : 'by'} ${formatDay(next.due, 'MM/DD')}`;
  const loans = loansAtRisk(onFile.instalments, dates, withdrawal.date);
  const unpaid = plus(loans.unpaid, totalOf(facts.payable, LOANS));
  const firstPaid = sentDisbursements(onFile.reports, dates.number).find(isPaid);
  const mayBeLate = facts.attended && facts.paid.pell > 0 && firstPaid && firstPaid.day > withdrawal.date;
  const isIsirLate = facts.attended && (award?.scheduled ?? 0) > 0 && !hadIsirBy(onFile, withdrawal.date);
  const overdone = tasksDoneInExcess(withdrawal).map(
    ({ task, amount }) => [`${task} excess`, `${task}: ${formatMoney(amount)} too much`] as const,
  );
  return {
    ...Object.fromEntries(overdone),
    changed: JSON.stringify(facts) !== withdrawal.worksheet && 'aid or dates changed since',
    deadline: next && `${next.task} ${formatMoney(next.amount)} ${by}`,
    held: award?.waitsFor === HELD_BY_OFFICER && sheet.pellKept !== released && 'Hold keeps it from COD',
    'late Pell': mayBeLate && 'Pell paid after leaving?',
    'late ISIR': isIsirLate && 'no ISIR from before leaving',
    loans: unpaid > 0 && `${formatMoney(unpaid)} of loans unpaid`,
    'late loans': loans.paidLate > 0 && `${formatMoney(loans.paidLate)} of loans came late`,
  };
}

interface BuiltYear {
  readonly terms: readonly BuiltTerm[];
  readonly award: Award | undefined;
  /** Today's facts for each term's withdrawal. */
  readonly facts: ReadonlyMap<string, Facts>;
}

export function pellYearOf(context: Context, onFile: OnFile): BuiltYear {
  const ssn = onFile.transactions.at(-1)?.ssn;
  // Reports that were sent under another SSN are left out, since they are being taken back.
  const history = onFile.reports.filter((report) => !ssn || !report.ssn || report.ssn === ssn);
  const terms = onFile.enrollments.map((enrollment) => termOf(context, onFile, history, enrollment));
  const pell = pellOf(context, onFile, history, terms);
  const award = pell?.award;
  const facts = new Map<string, Facts>();

  const built = terms.map((each, index): BuiltTerm => {
    const { row, dates, withdrawal, hasLeft } = each;
    const { term } = row;
    const due = pell?.calculated[index];
    const listed = (topic: TermNotice['topic'], texts: Texts): TermNotice[] =>
      Object.entries(texts).flatMap(([name, text]) =>
        text ? { topic, reference: `${term} ${name}`, text: `${term}: ${text}` } : [],
      );
    const isEligible = each.released > 0 || (award?.scheduled ?? 0) > 0;
    const notices = [
      ...listed('Pell waits', pellNotices(onFile, each, due ?? cents(0), award)),
      ...listed('Withdrawal', { left: hasLeft && isEligible && '0 credits. Withdrawn?' }),
    ];
    if (withdrawal) {
      const before = history.filter(({ id }) => id <= withdrawal.lastReportId);
      const today = factsOf(withdrawal, dates, {
        pellReleased: releasedIn(before, dates.number),
        pellDue: row.credits > 0 ? (due ?? null) : null,
        hadIsir: hadIsirBy(onFile, withdrawal.date),
        others: onFile.otherAid.filter((other) => other.term === term),
      });
      facts.set(term, today);
      if (withdrawal.worksheet)
        notices.push(
          ...listed('Withdrawal', withdrawalNotices(context, onFile, each, withdrawal, today, award)),
        );
    }
    return { ...row, pell: pell?.disbursements[index] ?? cents(0), notices: JSON.stringify(notices) };
  });
  return { terms: built, award, facts };
}
