import { formatMoney } from '#values/hundredths';
import type { BooksCheck } from '../../audit/verify.ts';
import { finalizedRuns } from '../runs/runs.ts';
import { studentBatches } from '../w2/wages.ts';
import { daysOfYear, liabilityOf, totalPaid, wagesPaid } from '../wages/paid.ts';

/** Form 941 reads the totals that each run stored, and the W-2s read its payments. */
const quarters: BooksCheck = {
  title: 'SAAS quarterly tax',
  async check({ db }, findings) {
    const runs = await finalizedRuns(db).orderBy('taxYear').execute();
    for (const year of new Set(runs.map(({ taxYear }) => taxYear))) {
      const byDay = totalPaid(await wagesPaid(db, daysOfYear(year), 'day'));
      let byStudent = totalPaid([]);
      for await (const ids of studentBatches(db))
        byStudent = totalPaid([byStudent, ...(await wagesPaid(db, daysOfYear(year), 'studentId', ids))]);
      for (const [what, returns, students] of [
        ['wages', byDay.wages, byStudent.wages],
        ['Social Security wages', byDay.socialWages, byStudent.socialWages],
        ['income tax', byDay.fit, byStudent.fit],
        ['tax', liabilityOf(byDay), liabilityOf(byStudent)],
      ] as const) {
        if (returns !== students)
          findings.fault(
            `The quarters of ${year} have ${what} of ${formatMoney(returns)}, but the students have ${formatMoney(students)}`,
          );
      }
    }
  },
};

export default quarters;
