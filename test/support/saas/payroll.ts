import { parse } from 'csv-parse/sync';
import { SYSTEM } from '#domain/access/actor';
import { finalizeRun, verifyRun } from '#domain/saas/runs/finalize';
import { runPayroll } from '#domain/saas/runs/run-payroll';
import { scheduleRun } from '#domain/saas/runs/schedule';
import { eachW2 } from '#domain/saas/w2/wages';
import { changeSetting } from '#domain/site/setting-list';
import { addDays } from '#values/day';
import { listOf } from '#values/groups';
import { exported, imported } from '../files.ts';
import { emptySite, person } from '../site.ts';

export const SUBMITTER = person('SUBMIT', ['saas-submitter']);
export const APPROVER = person('APPROVE', ['saas-approver']);
export const SUPERUSER = person('SUPER', ['saas-superuser']);
export const SAAS_VIEWER = person('LOOK', ['saas-viewer']);

const SAAS_SETTINGS = {
  'bank.name': 'Example Trust',
  'bank.routing-number': '999999992',
  'bank.account-number': '700800900',
  'employer.name': 'Example Corps',
  'employer.ein': '990000001',
};

const CENTERS = `center,name,type,routing_number,account_number
990100,Example Ridge,CONTRACT,999999992,100200300
990200,Sample Falls,CCC,999000014,00400500`;

const RATES = `code,effective_date,from_paid_day,amount
LA,2024-01-01,1,25.00
LA,2024-01-01,183,35.00
GED,2024-01-01,1,250.00
VOC,2024-01-01,1,750.00
TRAW,2024-01-01,1,1200.00`;

/** The last day of a 14-day period. Period 1 is 2026-01-03 to 2026-01-16, and period 0 ends on 2026-01-02. */
const periodEnd = (number) => addDays('2026-01-02', 14 * number);
export const periodOf = (number) => ({
  periodBegin: addDays(periodEnd(number), -13),
  periodEnd: periodEnd(number),
});

/** Imports rows given as objects, whose keys are the headers. */
export function load(site, kind, rows) {
  const header = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const lines = rows.map((row) => header.map((name) => `"${row[name] ?? ''}"`).join());
  return imported(site, kind, [header.join(), ...lines].join('\n'));
}

export async function rowsOf(site, kind, options = {}) {
  return parse(await exported(site, kind, options), { columns: true });
}

/** A row of `corps-students`, by default arriving on the first day of period 1. */
export function enrollmentOf(id, more = {}) {
  return {
    reference: `E${id}`,
    student_id: id,
    enrollment_date: '2026-01-03',
    ssn: `90${id}`,
    last_name: `Teasel ${id.slice(-2)}`,
    first_name: 'Robin',
    center: '990100',
    address_1: '1 Example Lane',
    city: 'Sampleton',
    state: 'NY',
    zip: '10001',
    ...more,
  };
}

export const enroll = (site, id, more) => load(site, 'corps-students', [enrollmentOf(id, more)]);

/** A student who had been paid for `paidDays` days, through period 0, when the site moved in. */
export async function enrollSenior(site, id, paidDays = 200, more = {}) {
  await enroll(site, id, { enrollment_date: '2025-05-06', ...more });
  await load(site, 'opening-balances', [{ student_id: id, paid_through: periodEnd(0), paid_days: paidDays }]);
}

/** Two centers, the bank's settings, and LA at 25.00 and from paid day 183 at 35.00. */
export async function saasSite(localTime = '2026-01-16 09:00', details = {}) {
  const site = await emptySite(localTime, details);
  await site.change(SYSTEM, async (change) => {
    for (const [name, value] of Object.entries(SAAS_SETTINGS)) await changeSetting(change, name, value);
  });
  await imported(site, 'centers', CENTERS);
  await imported(site, 'pay-rates', RATES);
  return site;
}

/** Schedules and runs a payroll, which then waits for verification. */
export async function staged(site, type, period) {
  await site.change(SUBMITTER, (change) => scheduleRun(change, { type, ...periodOf(period) }));
  return runPayroll(site, SUBMITTER);
}

export async function finalizeCurrent(site) {
  await site.change(SUBMITTER, verifyRun);
  return site.change(APPROVER, finalizeRun);
}

/** A whole payroll, from scheduling to finalizing. Gives its run. */
export async function paid(site, type, period) {
  await staged(site, type, period);
  return finalizeCurrent(site);
}

/** A student's pay in the latest run: its lines but the employer's by code (a deduction as `-CODE`), and its net. */
export async function payOf(site, id) {
  const payment = (await rowsOf(site, 'pay')).find((row) => row.student_id === id);
  const lines = (await rowsOf(site, 'pay-lines')).filter(
    (row) => row.student_id === id && row.kind !== 'employer',
  );
  const amounts = lines.map(({ kind, code, amount }) => [kind === 'deduction' ? `-${code}` : code, amount]);
  return (
    payment && {
      ...Object.fromEntries(amounts),
      ...(payment.paydue !== '0.00' && { paydue: payment.paydue }),
      net: payment.net,
    }
  );
}

/** What a student still owes, by code. */
export async function debtsOf(site, id) {
  const debts = (await rowsOf(site, 'debts')).filter(
    (row) => row.student_id === id && row.outstanding !== '0.00',
  );
  return debts.map(({ code, outstanding }) => `${code} ${outstanding}`);
}

export const w2sOfYear = ({ db }, year, studentId?) => listOf(eachW2(db, year, studentId));
