import type { MaritalStatus } from '#db/tables/saas-records';
import { IS_OPEN, type PostedItem } from '../items/outstanding.ts';
import { type Enrollment, type History, liveEnrollments, withTransfers } from '../pay/history.ts';
import { allowanceToDate, unpaidDaysOf } from '../pay/look-back.ts';
import { figureNet } from '../pay/net.ts';
import { transitionToDate } from '../pay/transition.ts';
import type { Run } from '../runs/runs.ts';
import { checkPayment, type Figured, type Figuring, type Payroll, wagesBefore } from './figuring.ts';
import { loadHistories, loadMaritalStatuses, loadOpenItems, loadPastChanges } from './histories.ts';

const hasLeftBy = (
  { endDate, ending }: Pick<Enrollment, 'endDate' | 'ending'>,
  { periodEnd }: Run,
): boolean => endDate !== null && endDate <= periodEnd && ending !== 'transfer';

function figureStudent(
  figuring: Figuring,
  history: History,
  maritalStatus: MaritalStatus,
  open: readonly PostedItem[],
): Figured[] {
  const { run, basis, rateOn, taxTables } = figuring;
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
  const pay = figureNet(taxTables, { maritalStatus, yearWagesBefore, earnings, items, last: true });

  const owedStatement = enrollment.ending === 'separation' && !history.terminated.has(enrollment.id);
  if (!owedStatement && pay.lines.every((line) => line.amount === 0)) return [];
  const separation = history.separations.find((each) => each.reference === enrollment.separationReference);
  return [
    {
      ...checkPayment(enrollment, maritalStatus, pay, yearWagesBefore),
      separationType: separation?.type ?? null,
    },
  ];
}

/** Pays off students who have left, and reopens those for whom something has changed since. */
export function terminationPayroll(figuring: Figuring): Payroll {
  const { db, run, last } = figuring;
  return {
    async population() {
      const pastChanged = await loadPastChanges(figuring);
      const withItems = await db
        .selectFrom('payItems')
        .select('studentId')
        .distinct()
        .where(IS_OPEN)
        .execute();
      const open = new Set(withItems.map((item) => item.studentId));
      const ended = await db
        .selectFrom('corpsEnrollments')
        .select(['studentId', 'endDate'])
        .where((eb) => eb.or([eb('endDate', '<=', run.periodEnd), eb('cancelled', '=', 1)]))
        .execute();
      const due = ended.filter(
        ({ studentId, endDate }) =>
          pastChanged(studentId) || open.has(studentId) || (endDate ?? '') > (last?.periodEnd ?? ''),
      );
      return [...new Set(due.map((each) => each.studentId))].sort();
    },
    async figure(ids) {
      const historyOf = await loadHistories(db, ids);
      const maritalStatusOf = await loadMaritalStatuses(db, ids);
      const items = await loadOpenItems(db, ids);
      return ids.flatMap((id) =>
        figureStudent(figuring, historyOf(id), maritalStatusOf(id), items.get(id) ?? []),
      );
    },
  };
}
