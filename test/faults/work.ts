import { verifyRun } from '#domain/saas/runs/finalize';
import { fileWith, imported } from '#test/files';
import { dropInInbox } from '#test/jobs';
import { SUBMITTER } from '#test/saas/payroll';

const lines = (header, count, line) =>
  [header, ...Array.from({ length: count }, (_, index) => line(index))].join('\n');

/** Checks from 5000000 on. The first 1,200 are old enough to expire. */
const OLD_CHECKS = lines(
  'check_number,type,payee,amount,issue_date',
  1600,
  (index) => `${5_000_000 + index},Bonus,Pat Sample,20.00,${index < 1200 ? '2025-08-01' : '2026-02-02'}`,
);

const paidChecks = (first) =>
  lines('Check Number,Amount,Paid Date', 200, (index) => `${first + index},20.00,2026-02-20`);

async function feedsCome(site) {
  await imported(site, 'checks', OLD_CHECKS);
  const students = lines(
    'student_id,last_name,first_name',
    600,
    (index) => `${9_100_000_000 + index},Sample,Pat`,
  );
  dropInInbox(site, 'students.csv', students);
  dropInInbox(site, 'quals.csv', 'qual,name,campus\nB1900B,GEOLOGY,North\n');
  dropInInbox(site, 'bank-file-0223.csv', paidChecks(5_001_200));
}

const job = (name, at, more = {}) => ({ title: name, job: name, at, words: ['job', 'run', name], ...more });
const command = (line, more = {}) => ({ title: line.split(' --')[0], words: line.split(' '), ...more });

/**
 * The demo's next two days, each piece on what those before it left. `changes` names a table or folder that shows that it had
 * work to do. `repeated` is what a command answers when it is given again after its work was stored.
 * One that `printsAgain` then spools its totals once more.
 */
export const WORK = [
  job('ISIR-CORRECTIONS', '2026-02-23 16:45', { changes: 'isirCorrections' }),
  job('CL4-EXPORT', '2026-02-23 17:00', { changes: 'outboxFiles' }),
  job('FA-EXPORT', '2026-02-23 17:30', { changes: 'outboxFiles' }),
  job('ISIR-LOAD', '2026-02-23 21:00', { changes: 'isirs' }),
  job('CWS-TRANSFER', '2026-02-23 23:00', { changes: 'outboxFiles' }),
  job('FA-TERM-BUILD', '2026-02-24 01:00', { changes: 'pellAwards' }),
  job('NIGHTLY-FEED', '2026-02-24 02:00', { changes: 'students', prepare: feedsCome }),
  job('CHECK-EXPIRY', '2026-02-24 04:00', { changes: 'checks' }),
  job('MAINTENANCE', '2026-02-24 06:00', { changes: 'backups' }),
  job('FA-IMPORT', '2026-02-24 08:00', { changes: 'isirs' }),
  job('CL4-IMPORT', '2026-02-24 08:15', { changes: 'loans' }),
  command('payroll finalize --user APPROVE', {
    changes: 'outboxFiles',
    prepare: (site) => site.change(SUBMITTER, verifyRun),
    repeated: /Payroll is not running/,
  }),
  command('checks print --type bonus --user SUBMIT', { changes: 'checks', repeated: /nothing in the queue/ }),
  command('ledger --type weekly --user SUBMIT', { changes: 'outboxFiles' }),
  command('import bank-file', {
    changes: 'checks',
    file: () => fileWith(paidChecks(5_001_400), 'paid.csv'),
    repeated: /already/,
  }),
  job('ASTRA-PAYROLL', '2026-02-25 03:00', { changes: 'outboxFiles' }),
  command('w2 --year 2026 --user SUBMIT', { changes: 'w2Records', printsAgain: true }),
];
