// The four types of payroll: whom each pays, and what.
import type { Db } from '#db/store';
import { dayNumber } from '#values/day';
import { sortedBy } from '#values/groups';
import { type Cents, cents } from '#values/hundredths';
import { type PostedItem, IS_OPEN } from '../items/outstanding.ts';
import {
  allowanceLine,
  allowanceToDate,
  figureAllowance,
  unpaidDaysOf,
  unpaidPeriod,
} from '../pay/allowance.ts';
import type { PayLine } from '../pay/basis.ts';
import {
  type Enrollment,
  paidDaysThrough,
  type PayHistory,
  type Status,
  unpaidDays,
  withTransfers,
  liveEnrollments,
} from '../pay/history.ts';
import { figureNet, type Withholding } from '../pay/net.ts';
import { transitionToDate } from '../pay/transition.ts';
import {
  byStudent,
  type CorpsStudent,
  studentIdsOf,
  loadEnrollmentRecords,
} from '../records/corps-students.ts';
import { loadWithholding } from '../records/withholding.ts';
import type { Run } from '../runs/runs.ts';
import {
  checkPayment,
  isDue,
  type LastPayment,
  loadHistories,
  loadOpenItems,
  loadPastChanges,
  type Payroll,
  type RunInputs,
  type StagedPayment,
  wagesBefore,
  loadMaritalStatuses,
  loadWithholdingOn,
} from './inputs.ts';
import type { SelectQueryBuilder } from 'kysely';
import type { Tables } from '#db/tables';
import { allotmentEnd, allotmentPay } from '../pay/allotment.ts';

type Active = Pick<Enrollment, 'id' | 'studentId' | 'currentCenter'> &
  Pick<CorpsStudent, 'maritalStatus' | 'payMethod'>;

/** A student's allowances in this run, and their running totals. */
interface Earnings {
  readonly earnings: readonly PayLine[];
  readonly paidDays: number | null;
  readonly yearWagesBefore: Cents;
  readonly first: boolean;
}

/** A student who separates on the period's last day is paid by its Termination run. */
function activeStudents(db: Db, { periodEnd }: Run): Promise<Active[]> {
  return db
    .selectFrom('corpsEnrollments')
    .innerJoin('corpsStudents', 'corpsStudents.studentId', 'corpsEnrollments.studentId')
    .select(['id', 'corpsEnrollments.studentId', 'currentCenter', 'maritalStatus', 'payMethod'])
    .where('cancelled', '=', 0)
    .where('startDate', '<=', periodEnd)
    .where((eb) =>
      eb.or([
        eb('endDate', 'is', null),
        eb('endDate', '>', periodEnd),
        eb.and({ endDate: periodEnd, ending: 'transfer' }),
      ]),
    )
    .execute();
}

async function statusesDuring(db: Db, { periodBegin, periodEnd }: Run): Promise<Map<string, Status[]>> {
  const statuses = await db
    .selectFrom('dailyStatuses')
    .select(['studentId', 'startDate', 'lastDay', 'status'])
    .where('lastDay', '>=', periodBegin)
    .execute();
  const begun = statuses.filter((status) => status.startDate <= periodEnd);
  return byStudent(sortedBy(begun, (status) => [status.startDate]));
}

/** Figures every period again, for a student who is new to the payroll or whose past changed. */
function earningsFromHistory(
  { run, basis, rateOn }: RunInputs,
  history: PayHistory,
  enrollmentId: number,
): Earnings {
  const enrollment = history.enrollments.find((each) => each.id === enrollmentId);
  if (!enrollment) throw new Error(`Enrollment ${enrollmentId} is missing from its student's history`);
  const unpaid = unpaidDaysOf(history, basis, run);
  const cancelled = history.enrollments.filter((each) => each.cancelled && !each.inError);
  const earnings = [...cancelled, ...withTransfers(history, enrollment)].flatMap((each) => [
    ...allowanceToDate(history, each, unpaid, rateOn, run),
    // Takes back transition pay whose separation was cancelled.
    ...(each.ending === null || each.ending === 'transfer'
      ? transitionToDate(history, each, basis, rateOn)
      : []),
  ]);
  const paidAhead =
    (history.opening !== undefined && history.opening.paidThrough > run.periodEnd) ||
    history.paidPeriods.some((period) => period.throughDay > run.periodEnd) ||
    [...history.wagesByYear.keys()].some((year) => year > run.taxYear);
  return {
    earnings,
    paidDays: paidAhead ? null : paidDaysThrough(history, enrollment, unpaid, dayNumber(run.periodEnd)),
    yearWagesBefore: wagesBefore(history, run),
    first: !history.opening && history.wagesByYear.size === 0,
  };
}

function figureStudent(
  { run, taxTables }: RunInputs,
  student: Active,
  { maritalStatus, w4 }: Withholding,
  earned: Earnings,
  open: readonly PostedItem[],
): StagedPayment {
  const { earnings, yearWagesBefore } = earned;
  const items = open.filter((item) => item.treatment !== 'bonus' && isDue(item, run));
  const pay = figureNet(taxTables, { maritalStatus, w4, yearWagesBefore, earnings, items, last: false });
  const payment = checkPayment(student, maritalStatus, pay, yearWagesBefore);
  const method = student.payMethod === 'CHECK' ? payment.method : 'cash';
  return Object.assign(payment, { method, paidDays: earned.paidDays, first: earned.first });
}

/** Pays the students who are active at the period's end. Most are figured from the running totals of the last run. */
export async function regularPayroll(inputs: RunInputs): Promise<Payroll> {
  const { db, run, last, basis, rateOn } = inputs;
  const [begin, end] = [dayNumber(run.periodBegin), dayNumber(run.periodEnd)];
  // A run that was paid late may be in a later tax year than this one, and its totals are of that year.
  const follows =
    last !== undefined && dayNumber(last.periodEnd) + 1 === begin && last.taxYear <= run.taxYear;
  const active = new Map((await activeStudents(db, run)).map((student) => [student.studentId, student]));
  const statuses = follows ? await statusesDuring(db, run) : undefined;
  const pastChanged = await loadPastChanges(db, last);
  const nobodysHistory = await loadHistories(db, []);

  function earningsFromLastRun(
    { id, studentId }: Active,
    before: LastPayment | undefined,
  ): Earnings | undefined {
    if (!statuses || before?.enrollmentId !== id || before.paidDays === null || pastChanged(studentId))
      return undefined;
    const unpaid = unpaidDays(statuses.get(studentId) ?? [], basis.unpaidStatuses, begin, end);
    const due = figureAllowance(rateOn, unpaid, begin, end, before.paidDays);
    return {
      earnings: [allowanceLine(due, unpaidPeriod(id, begin, end))],
      paidDays: before.paidDays + due.days,
      yearWagesBefore: last?.taxYear === run.taxYear ? before.yearWages : cents(0),
      first: false,
    };
  }

  return {
    population: () => Promise.resolve([...active.keys()].sort()),
    async figure(ids, lastPayments) {
      const students = ids.map((id) => active.get(id)).filter((student) => student !== undefined);
      const continued = students.map((student) =>
        earningsFromLastRun(student, lastPayments.get(student.studentId)?.[0]),
      );
      const fromStart = studentIdsOf(students.filter((_, index) => !continued[index]));
      const historyOf = fromStart.length > 0 ? await loadHistories(db, fromStart) : nobodysHistory;
      const items = await loadOpenItems(db, ids);
      const withholdingOf = await loadWithholding(db, ids, run.effectiveDate);
      return students.map((student, index) => {
        const earned =
          continued[index] ?? earningsFromHistory(inputs, historyOf(student.studentId), student.id);
        const withholding = withholdingOf(student.studentId, student.maritalStatus);
        return figureStudent(inputs, student, withholding, earned, items.get(student.studentId) ?? []);
      });
    },
  };
}

// The Termination, Allotment and Bonus payrolls always pay by check.

const studentsWithOpenItems = (db: Db): SelectQueryBuilder<Tables, 'payItems', { studentId: string }> =>
  db.selectFrom('payItems').select('studentId').distinct().where(IS_OPEN);

const hasLeftBy = (
  { endDate, ending }: Pick<Enrollment, 'endDate' | 'ending'>,
  { periodEnd }: Run,
): boolean => endDate !== null && endDate <= periodEnd && ending !== 'transfer';

function finalPayOf(
  inputs: RunInputs,
  history: PayHistory,
  { maritalStatus, w4 }: Withholding,
  open: readonly PostedItem[],
): StagedPayment[] {
  const { run, basis, rateOn, taxTables } = inputs;
  const live = liveEnrollments(history);
  const ended = live.filter((each) => hasLeftBy(each, run));
  const cancelled = history.enrollments.filter((each) => each.cancelled && !each.inError);
  const enrollment = ended.at(-1) ?? cancelled.at(-1);
  // Without an earlier separation, nobody knows what transition pay was earned before.
  if (!enrollment || live.some((each) => each.ending === 'unreported')) return [];

  const settled = [...cancelled, ...ended.flatMap((each) => withTransfers(history, each))];
  const unpaid = unpaidDaysOf(history, basis, run);
  const earnings = settled.flatMap((each) => [
    ...allowanceToDate(history, each, unpaid, rateOn, run),
    ...transitionToDate(history, each, basis, rateOn),
  ]);
  // What belongs to a later enrollment is the Regular run's.
  const next = live.find((each) => !settled.includes(each));
  const items = open.filter(
    (item) => item.treatment !== 'bonus' && (!next || item.date < next.enrollmentDate),
  );
  const yearWagesBefore = wagesBefore(history, run);
  const pay = figureNet(taxTables, { maritalStatus, w4, yearWagesBefore, earnings, items, last: true });

  const owedStatement = enrollment.ending === 'separation' && !history.terminated.has(enrollment.id);
  if (!owedStatement && pay.lines.every((line) => line.amount === 0)) return [];
  const separation = history.separations.find((each) => each.reference === enrollment.separationReference);
  const payment = checkPayment(enrollment, maritalStatus, pay, yearWagesBefore);
  return [{ ...payment, separationType: separation?.type ?? null }];
}

/** Pays off students who have left, and reopens those for whom something has changed since. */
export function terminationPayroll(inputs: RunInputs): Payroll {
  const { db, run, last } = inputs;
  return {
    async population() {
      const pastChanged = await loadPastChanges(db, last);
      const open = new Set(studentIdsOf(await studentsWithOpenItems(db).execute()));
      const ended = await db
        .selectFrom('corpsEnrollments')
        .select(['studentId', 'endDate'])
        .where((eb) => eb.or([eb('endDate', '<=', run.periodEnd), eb('cancelled', '=', 1)]))
        .execute();
      const due = ended.filter(
        ({ studentId, endDate }) =>
          pastChanged(studentId) || open.has(studentId) || (endDate ?? '') > (last?.periodEnd ?? ''),
      );
      return studentIdsOf(due).sort();
    },
    async figure(ids) {
      const historyOf = await loadHistories(db, ids);
      const withholdingOf = await loadWithholdingOn(db, ids, run.effectiveDate);
      const items = await loadOpenItems(db, ids);
      return ids.flatMap((id) => finalPayOf(inputs, historyOf(id), withholdingOf(id), items.get(id) ?? []));
    },
  };
}

/** Prepays every allotment that is in force on some day of the period. */
export function allotmentPayroll({ db, run }: RunInputs): Payroll {
  const { periodBegin, periodEnd } = run;
  const inForce = db
    .selectFrom('allotments')
    .where('cancelled', '=', 0)
    .where('startDate', '<=', periodEnd)
    .where((eb) => eb.or([eb('endDate', 'is', null), eb('endDate', '>=', periodBegin)]))
    .orderBy('studentId');
  return {
    population: async () => studentIdsOf(await inForce.select('studentId').execute()),
    async figure(ids) {
      const allotments = await inForce.selectAll().where('studentId', 'in', ids).orderBy('id').execute();
      const recordsOf = await loadEnrollmentRecords(db, ids);
      const maritalStatusOf = await loadMaritalStatuses(db, ids);
      return allotments.flatMap((allotment) => {
        const records = recordsOf(allotment.studentId);
        const enrollment = liveEnrollments(records).findLast((each) => each.startDate <= periodEnd);
        const ends = [allotmentEnd(allotment, records), enrollment?.endDate];
        const covered = records.opening !== undefined && records.opening.paidThrough >= periodEnd;
        if (!enrollment || covered || ends.some((end) => end && end < periodBegin)) return [];
        const maritalStatus = maritalStatusOf(allotment.studentId);
        const payment = checkPayment(enrollment, maritalStatus, allotmentPay(allotment), cents(0));
        return [{ ...payment, allotmentId: allotment.id }];
      });
    },
  };
}

/** Pays the survey bonuses dated up to the period's end, less debts. Allotments are left to the run that covers them. */
export function bonusPayroll({ db, run, taxTables }: RunInputs): Payroll {
  return {
    population: async () =>
      studentIdsOf(await studentsWithOpenItems(db).where('treatment', '=', 'bonus').execute()).sort(),
    async figure(ids) {
      const historyOf = await loadHistories(db, ids);
      const withholdingOf = await loadWithholdingOn(db, ids, run.effectiveDate);
      const open = await loadOpenItems(db, ids);
      return ids.flatMap((id) => {
        const history = historyOf(id);
        const enrollment = liveEnrollments(history).at(-1) ?? history.enrollments.at(-1);
        const items = (open.get(id) ?? []).filter(
          (item) =>
            isDue(item, run) &&
            (item.treatment === 'bonus' || (item.treatment === 'debt' && item.source !== 'allotment')),
        );
        if (!enrollment || !items.some((item) => item.treatment === 'bonus' && item.amount !== item.earned))
          return [];
        const [{ maritalStatus, w4 }, yearWagesBefore] = [withholdingOf(id), wagesBefore(history, run)];
        const due = { maritalStatus, w4, yearWagesBefore, earnings: [], items, last: false };
        const pay = figureNet(taxTables, due);
        return [checkPayment(enrollment, maritalStatus, pay, yearWagesBefore)];
      });
    },
  };
}
