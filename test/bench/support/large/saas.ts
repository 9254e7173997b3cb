import { APPROVE, madeUpName, SUBMIT } from '#demo/part';
import { postBankFile } from '#domain/saas/checks/bank/post';
import { abortRun, finalizeRun, verifyRun } from '#domain/saas/runs/finalize';
import { runPayroll } from '#domain/saas/runs/run-payroll';
import { scheduleRun } from '#domain/saas/runs/schedule';
import type { Site } from '#domain/site/context';
import { addDays } from '#values/day';
import { Nation } from '../nation.ts';
import { withRawSql } from './raw-sql.ts';

export const FIRST_OLD_CHECK = 100_001;
/** Of the old checks, one in twenty has cleared and one in twenty is due to expire. The rest are outstanding. */
const ONE_IN = 20;
const WAGES_OF_2025 = { taxYear: 2025, ytdWages: 800_00, ytdFit: 12_00, ytdSoc: 49_60, ytdMed: 11_60 };

/** The period that ends on 02/20 is finalized, with half its pay in checks that wait. The next waits for its verifier. */
export async function growPayroll(site: Site, students: number): Promise<void> {
  await abortRun(site, APPROVE);
  const nation = new Nation(site, students, 0.52);
  await nation.moveIn('2026-02-06', WAGES_OF_2025);
  await nation.report(1, '2026-02-20');
  await runPayroll(site, SUBMIT);
  await site.change(SUBMIT, verifyRun);
  await site.change(APPROVE, finalizeRun);
  const next = { type: 'regular', periodBegin: '2026-02-21', periodEnd: '2026-03-06', runDate: '2026-02-19' };
  await site.change(SUBMIT, (change) => scheduleRun(change, next));
  await runPayroll(site, SUBMIT);
}

/** As if imported from the old system. Each payee has ten. */
export function growRegister(site: Site, count: number): Promise<void> {
  return withRawSql(site, (database) => {
    database.function('payee', (person) => {
      const { firstName, lastName } = madeUpName(person);
      return `${firstName.normalize('NFD').replace(/\W/g, '')} ${lastName} ${madeUpName(Math.floor(person / 1421)).lastName}`;
    });
    database.exec(`
      insert into checks (number, originalNumber, type, payee, payeeKey, studentId, amount, issueDate, status, clearedDate,
          address1, address2, city, state, zip, memo)
        with recursive numbers(n) as (select 0 union all select n + 1 from numbers where n + 1 < ${count})
        select number, number, iif(n % 3, 'Regular', 'Termination'), name, ' ' || name, printf('%d', 1000000 + person),
          2000 + n * 7919 % 30000, iif(n % ${ONE_IN} = 1, '2025-07-11', date('2025-10-03', printf('+%d days', n * 9 / ${count} * 14))),
          iif(n % ${ONE_IN}, 'Open Not Cashed', 'Reconciled'), iif(n % ${ONE_IN}, null, '2026-02-02'),
          '1 Example Lane', '', 'Sampleton', 'NY', '10001', ''
        from (select n, ${FIRST_OLD_CHECK} + n number, n % ${Math.ceil(count / 10)} person, payee(n % ${Math.ceil(count / 10)}) name from numbers);
      insert into checkEvents (number, move, status, day, epochMilliseconds, userId, reason)
        select number, 'import', status, issueDate, 1767621000000, 'BENCH', '' from checks
        where number between ${FIRST_OLD_CHECK} and ${FIRST_OLD_CHECK + count - 1};`);
  });
}

/** The bank has paid checks that the register does not have. */
export async function postUnmatched(site: Site, count: number): Promise<void> {
  const rows = Array.from({ length: count }, (_, index) => ({
    line: index + 2,
    text: 'CHECK',
    account: null,
    day: addDays('2026-02-10', index % 10),
    number: String(5_000_000 + index),
    amount: -(400_00 + index),
  }));
  const file = { name: 'paid-checks-strange.csv', format: 'CSV', digest: 'large', rows, warnings: [] };
  await site.change(SUBMIT, (change) => postBankFile(change, file));
}
