import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { finishBatch, startBatch } from '#domain/saas/checks/batches/issue';
import { abortRun, finalizeRun, verifyRun } from '#domain/saas/runs/finalize';
import { runPayroll } from '#domain/saas/runs/run-payroll';
import { changePayDate, modifyRun, scheduleRun } from '#domain/saas/runs/schedule';
import { faultsIn } from '#test/books';
import { greenbar } from '#test/command';
import { signedOn } from '#test/operator';
import {
  APPROVER,
  enroll,
  finalizeCurrent,
  rowsOf,
  saasSite,
  SUBMITTER,
  w2sOfYear,
} from '#test/saas/payroll';
import { moveClock } from '#test/site';
import { setSetting } from '#test/spool';
import { storeUser } from '#test/users';

const EARLY = { type: 'regular', periodBegin: '2026-11-28', periodEnd: '2026-12-11' };
const CHRISTMAS = { type: 'regular', periodBegin: '2026-12-12', periodEnd: '2026-12-25' };

async function siteOn(time, arrival) {
  const site = await saasSite(time);
  await setSetting(site, 'checks.next-number', '2000001');
  await enroll(site, '9000001', { enrollment_date: arrival, pay_method: 'CHECK' });
  await enroll(site, '9000002', { enrollment_date: arrival });
  return site;
}

const schedule = (site, plan) => site.change(SUBMITTER, (change) => scheduleRun(change, plan));
const print = (site, checkDate) =>
  site.change(SUBMITTER, async (change) =>
    finishBatch(change, await startBatch(change, { kind: 'Regular', checkDate })),
  );
const wagesIn = async (site, year) =>
  (await w2sOfYear(await site.read(APPROVER), year)).map(({ wages }) => wages);
const eftDate = (site, name) =>
  readFileSync(join(site.folder('outbox').path, name), 'utf8')
    .split('\n')[1]
    .slice(69, 75);

test('the period that ends on Christmas is taxed and its checks are dated on 12-31', async () => {
  const site = await siteOn('2026-12-28 09:00', '2026-12-12');
  await schedule(site, CHRISTMAS);
  await runPayroll(site, SUBMITTER);
  await finalizeCurrent(site);
  await expect(print(site, '2027-01-01')).rejects.toThrow(
    'Run 1 is taxed in 2026. Enter a check date from 2026-12-25 to 2026-12-31',
  );
  await print(site);
  expect(await rowsOf(site, 'checks')).toMatchObject([{ issue_date: '2026-12-31' }]);
  expect(await wagesIn(site, 2026)).toEqual([25_00, 25_00]);
});

test('a run that misses its year is paid in the next, with its EFT file and checks', async () => {
  const site = await siteOn('2026-12-30 09:00', '2026-12-12');
  await schedule(site, CHRISTMAS);
  await runPayroll(site, SUBMITTER);
  await site.change(SUBMITTER, verifyRun);
  await moveClock(site, '2027-01-04 09:00');
  await expect(site.change(APPROVER, finalizeRun)).rejects.toThrow('Run 1 is taxed in 2026, which is over');
  await expect(site.change(SUBMITTER, (change) => changePayDate(change, 1, '2027-01-05'))).rejects.toThrow(
    'Abort it first',
  );
  await abortRun(site, APPROVER);

  const operator = await (await signedOn(site, SUBMITTER)).go('SA.UT.PR');
  await operator.type('P<Enter>01/01/2027<Enter>');
  expect(operator.message).toBe('No EFT settles on 2027-01-01. The banking day before is 2026-12-31');
  await operator.type('01/05/2028<Enter>');
  expect(operator.message).toBe('Enter a pay date from 2026-12-12 to 2027-02-04');
  await operator.type('01/05/2027<Enter>');
  expect(operator.message).toBe('Run 1 is changed. Pay date 2027-01-05, in 2027 Q1');
  await site.change(SUBMITTER, (change) => modifyRun(change, 1, { ...CHRISTMAS, runDate: '2027-01-04' }));
  await runPayroll(site, SUBMITTER);
  expect((await operator.type('<PF4>')).screen).toContain('Pay date 01/05/27');
  await finalizeCurrent(site);

  expect(eftDate(site, 'ALTH1ACH.010427')).toBe('270105');
  await expect(print(site, '2026-12-31')).rejects.toThrow('Run 1 is taxed in 2027');
  await print(site);
  expect(await rowsOf(site, 'checks')).toMatchObject([{ issue_date: '2027-01-05' }]);
  expect([await wagesIn(site, 2026), await wagesIn(site, 2027)]).toEqual([[], [25_00, 25_00]]);
});

test('a past pay date is said, and a setting refuses it', async () => {
  const site = await siteOn('2027-01-04 09:00', '2026-11-14');
  await storeUser(site, 'APPROVE', APPROVER.roles);
  const plans = [
    { type: 'regular', periodBegin: '2026-11-14', periodEnd: '2026-11-27' },
    { ...EARLY, payDate: '2027-01-05' },
  ];
  for (const plan of plans) {
    await schedule(site, plan);
    await runPayroll(site, SUBMITTER);
    await finalizeCurrent(site);
  }
  await schedule(site, CHRISTMAS);
  await runPayroll(site, SUBMITTER);
  await site.change(SUBMITTER, verifyRun);
  const approver = await (await signedOn(site, APPROVER)).go('SA.UT.PR');
  expect((await approver.type(`<PF4>${'<PF6>'.repeat(8)}<PF4>`)).screen).toContain(
    'The pay date 2026-12-31 is past',
  );

  await setSetting(site, 'payroll.refuse-past-pay-date', 'Y');
  await expect(site.change(APPROVER, finalizeRun)).rejects.toThrow(
    'The pay date 2026-12-31 is past. Abort run 3',
  );
  await setSetting(site, 'payroll.refuse-past-pay-date', 'N');
  const { status, stderr } = await greenbar(site.directory, 'payroll finalize --user APPROVE'.split(' '));
  expect([status, stderr]).toEqual([
    0,
    expect.stringContaining('Its wages count in 2026 Q4, but pay made today belongs in 2027 Q1'),
  ]);
  // The year's running total went on from the first run, and not from the one paid in 2027.
  expect(await faultsIn(site)).toEqual([]);
});
