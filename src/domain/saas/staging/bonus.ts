import { IS_OPEN } from '../items/outstanding.ts';
import { liveEnrollments } from '../pay/history.ts';
import { figureNet } from '../pay/net.ts';
import { checkPayment, type Figuring, type Payroll, wagesBefore } from './figuring.ts';
import { loadHistories, loadMaritalStatuses, loadOpenItems } from './histories.ts';
import { isDue } from './regular.ts';

/** Pays the survey bonuses dated up to the period's end, less debts. Allotments are left to the run that covers them. */
export function bonusPayroll({ db, run, taxTables }: Figuring): Payroll {
  return {
    async population() {
      const bonuses = await db
        .selectFrom('payItems')
        .select('studentId')
        .distinct()
        .where(IS_OPEN)
        .where('treatment', '=', 'bonus')
        .execute();
      return bonuses.map((bonus) => bonus.studentId).sort();
    },
    async figure(ids) {
      const historyOf = await loadHistories(db, ids);
      const maritalStatusOf = await loadMaritalStatuses(db, ids);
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
        const [maritalStatus, yearWagesBefore] = [maritalStatusOf(id), wagesBefore(history, run)];
        const pay = figureNet(taxTables, {
          maritalStatus,
          yearWagesBefore,
          earnings: [],
          items,
          last: false,
        });
        return [checkPayment(enrollment, maritalStatus, pay, yearWagesBefore)];
      });
    },
  };
}
