import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { whileImporting } from '#domain/control/inbox/receipts';
import { generateLedger } from '#domain/saas/ledger/ledger-files';
import { abortRun, finalizeRun, verifyRun } from '#domain/saas/runs/finalize';
import { changesByCenter, changesByStudent, spotChecksOf } from '#domain/saas/runs/results';
import { runPayroll } from '#domain/saas/runs/run-payroll';
import { unfinishedRuns } from '#domain/saas/runs/runs';
import { scheduleRun, unscheduleRun } from '#domain/saas/runs/schedule';
import { faultsIn, tamper } from '#test/books';
import { acceptedAch } from '#test/saas/nacha';
import {
  APPROVER,
  debtsOf,
  enroll,
  enrollmentOf,
  enrollSenior,
  finalizeCurrent,
  load,
  paid,
  payOf,
  periodOf,
  rowsOf,
  SAAS_VIEWER,
  saasSite,
  staged,
  SUBMITTER,
  SUPERUSER,
} from '#test/saas/payroll';
import { emptySite } from '#test/site';
import { storeSetting } from '#test/users';

const ID = '9000001';
const PADV = { reference: 'A1', student_id: ID, date: '2026-01-06', code: 'PADV', amount: '100.00' };

const schedule = (site, type, period) =>
  site.change(SUBMITTER, (change) => scheduleRun(change, { type, ...period }));
const outbox = (site, name) => readFileSync(join(site.folder('outbox').path, name), 'utf8');
const statuses = async (site) => (await unfinishedRuns(await site.read(SYSTEM))).map((run) => run.status);

async function withStudent() {
  const site = await saasSite();
  await enrollSenior(site, ID);
  return site;
}

test('each step takes its role and its turn, and the finalizer is never the verifier', async () => {
  const site = await withStudent();
  await expect(
    site.change(SAAS_VIEWER, (change) => scheduleRun(change, { type: 'regular', ...periodOf(1) })),
  ).rejects.toThrow('role');
  await schedule(site, 'regular', periodOf(1));
  await schedule(site, 'bonus', periodOf(1));
  await expect(site.change(SUBMITTER, verifyRun)).rejects.toThrow('not running');
  await expect(runPayroll(site, APPROVER)).rejects.toThrow('role');
  await expect(runPayroll(site, SUBMITTER, { expectedId: 2 })).rejects.toThrow('Only the top run');
  await runPayroll(site, SUBMITTER);
  await expect(runPayroll(site, SUBMITTER)).rejects.toThrow('Finalize or abort it first');
  await expect(runPayroll(site, SUBMITTER, { figure: 'recalculate' })).rejects.toThrow('saas-superuser');
  await expect(schedule(site, 'regular', periodOf(0))).rejects.toThrow('pays everything due');
  await expect(abortRun(site, SUBMITTER)).rejects.toThrow('role');
  await expect(unscheduleRun(site, SUBMITTER, 1)).rejects.toThrow('Abort it first');
  await expect(site.change(APPROVER, finalizeRun)).rejects.toThrow('Verify it first');
  await expect(site.change(SYSTEM, verifyRun)).rejects.toThrow('named user');
  await site.change(SUPERUSER, verifyRun);
  await expect(site.change(SUPERUSER, finalizeRun)).rejects.toThrow('another admin');
  await expect(site.change(SUBMITTER, finalizeRun)).rejects.toThrow('role');
  await site.change(APPROVER, finalizeRun);
  await expect(site.change(APPROVER, finalizeRun)).rejects.toThrow('not running');
  await expect(
    schedule(site, 'regular', { periodBegin: '2026-01-16', periodEnd: '2026-01-29' }),
  ).rejects.toThrow('covers some of those days');
  await expect(schedule(site, 'regular', periodOf(0))).rejects.toThrow('pays everything due');
});

test('a run names the rates or the setting that it lacks, and stays as it was', async () => {
  const empty = await emptySite('2026-01-16 09:00');
  await schedule(empty, 'regular', periodOf(1));
  await expect(runPayroll(empty, SUBMITTER)).rejects.toThrow('SA.UT.RT');

  const site = await withStudent();
  await enroll(site, '9000002', { enrollment_date: '2023-12-30' });
  await expect(staged(site, 'regular', 1)).rejects.toThrow('No LA rate is in force on 2023-12-30');
  expect(await statuses(site)).toEqual(['scheduled']);
  await enroll(site, '9000002');
  await runPayroll(site, SUBMITTER);
  await storeSetting(site, 'bank.routing-number', '');
  await expect(finalizeCurrent(site)).rejects.toThrow('bank.routing-number');
  expect(await statuses(site)).toEqual(['verified']);
});

test('data that arrives after staging waits for the next run', async () => {
  const site = await withStudent();
  await staged(site, 'regular', 1);
  await load(site, 'advances', [PADV]);
  await load(site, 'daily-status', [
    { student_id: ID, status: 'UA', start_date: '2026-01-05', end_date: '2026-01-06' },
  ]);
  await finalizeCurrent(site);
  expect(await payOf(site, ID)).toMatchObject({ net: '32.32' });
  await paid(site, 'regular', 2);
  expect(await payOf(site, ID)).toMatchObject({ LA: '30.00', '-PADV': '27.70' });
});

test('recalculating reads current data for the same students, and withdraws the verification', async () => {
  const site = await withStudent();
  await staged(site, 'regular', 1);
  await site.change(SUBMITTER, verifyRun);
  await load(site, 'advances', [PADV]);
  await enroll(site, '9000002');
  await runPayroll(site, SUPERUSER, { figure: 'recalculate' });
  expect(await statuses(site)).toEqual(['waiting']);
  expect(await rowsOf(site, 'pay')).toMatchObject([{ student_id: ID, net: '0.00' }]);
  await finalizeCurrent(site);
  await paid(site, 'regular', 2);
  expect(await payOf(site, '9000002')).toMatchObject({ LA: '50.00' });
});

test('a student whom a recalculated Termination run left out is paid by the next', async () => {
  const site = await withStudent();
  await staged(site, 'termination', 1);
  await load(site, 'separations', [
    { reference: 'S1', student_id: ID, date: '2026-01-09', type: 'RESIGNATION' },
  ]);
  await runPayroll(site, SUPERUSER, { figure: 'recalculate' });
  await finalizeCurrent(site);
  await paid(site, 'termination', 2);
  expect(await payOf(site, ID)).toMatchObject({ LA: '17.50' });
});

test('aborting leaves no trace, and the run can be run again or deleted', async () => {
  const site = await withStudent();
  await load(site, 'advances', [PADV]);
  await staged(site, 'regular', 1);
  expect(await debtsOf(site, ID)).toEqual(['PADV 100.00']);
  await abortRun(site, APPROVER);
  expect(await rowsOf(site, 'pay')).toEqual([]);
  await runPayroll(site, SUBMITTER);
  await abortRun(site, APPROVER);
  await unscheduleRun(site, SUBMITTER);
  await paid(site, 'regular', 1);
  expect(await debtsOf(site, ID)).toEqual(['PADV 67.68']);
  expect(await rowsOf(site, 'transfers')).toMatchObject([{ reimbursements: '100.00' }]);
});

test('staging waits for an import, and lists large nets, waiting feeds and old taxes as exceptions', async () => {
  const site = await saasSite();
  await schedule(site, 'regular', periodOf(27));
  writeFileSync(join(site.folder('inbox').path, 'advances-0108.csv'), '');
  let running;
  await whileImporting(site, async () => {
    const step = await new Promise((onProgress) => (running = runPayroll(site, SUBMITTER, { onProgress })));
    expect(step).toBe('Waiting for an import');
    await enroll(site, ID, { enrollment_date: '2026-08-29' });
  });
  await running;
  expect((await rowsOf(site, 'payroll-exceptions')).map((row) => `${row.student_id} ${row.cause}`)).toEqual([
    ' The tax settings for SOC, MED, FIT are from a draft. Confirm them on SA.UT.TX',
    ' Feed file advances-0108.csv still waits in the inbox',
    ' New account 999999992 100200300 gets 230.87, for center 990100',
    '9000001 Net regular pay of 230.87 exceeds 200.00',
  ]);
});

test('the verifier gets at least 30 records, and the largest changes first', async () => {
  const site = await saasSite();
  const ids = Array.from({ length: 600 }, (_, index) => String(9_000_001 + index));
  await load(
    site,
    'corps-students',
    ids.map((id, index) => enrollmentOf(id, { center: index % 2 ? '990200' : '990100' })),
  );
  await paid(site, 'regular', 1);
  await load(site, 'separations', [
    { reference: 'S1', student_id: ids[599], date: '2026-01-16', type: 'UA' },
  ]);
  await load(site, 'advances', [{ ...PADV, code: 'TTRN' }]);
  const run = await staged(site, 'regular', 2);

  const context = await site.read(SAAS_VIEWER);
  const drawn = await spotChecksOf(context, run);
  expect(new Set(drawn.map((each) => each.studentId)).size).toBe(30);
  expect(drawn[0]).toMatchObject({ category: 'Taxable Transportation', studentId: ID });
  expect(await changesByStudent(context, run)).toMatchObject([
    { studentId: ids[599], lastNet: 23_09, net: null },
    { studentId: ID, change: -7_65 },
  ]);
  expect(await changesByCenter(context, run)).toMatchObject([
    { center: '990200', lastStudents: 300, students: 299, change: -23_09 },
    { center: '990100', change: -7_65 },
  ]);
});

test('two Regular runs of one day have EFT files with their own names and ids', async () => {
  const site = await withStudent();
  await paid(site, 'regular', 1);
  await paid(site, 'regular', 2);
  const names = readdirSync(site.folder('outbox').path).sort();
  expect(names).toEqual(['ALTH1ACH.011626', 'ALTH1ACH.011626B']);
  const files = names.map((name) => acceptedAch(outbox(site, name)));
  expect(files.map(({ file, batches }) => `${file.idModifier} ${batches[0].effectiveDate}`)).toEqual([
    'A 260123',
    'B 260206',
  ]);
  expect(files[0].entries).toMatchObject([
    { dfiAccount: '100200300', amount: 32_32, identificationNumber: '990100' },
  ]);
});

test("the ledger's files hold the journal and the balances, and are made once", async () => {
  const site = await withStudent();
  await enroll(site, '9000002', { center: '990200' });
  await load(site, 'daily-status', [{ student_id: '9000002', status: 'UA', start_date: '2026-01-03' }]);
  await load(site, 'advances', [
    PADV,
    { ...PADV, reference: 'A2', student_id: '9000002', code: 'APAY', amount: '25.00', date: '2026-01-10' },
  ]);
  await paid(site, 'regular', 1);
  expect(await generateLedger(site, SUBMITTER, 'weekly')).toEqual([
    'Run 1: Wrote outbox/reg011626.csv',
    'Run 1: Wrote outbox/reimb_011626.csv',
  ]);
  expect(outbox(site, 'reg011626.csv').trim().split('\n')).toEqual([
    'account,amount,center,student_id',
    '200050000,1.91,,',
    '200054000,-57.32,,',
    '300002000,-7.44,,',
    '300003000,-1.74,,',
    '501011901,35.00,990100,',
    '501022902,25.00,990200,',
    '510052901,2.68,990100,',
    '510052902,1.91,990200,',
  ]);
  expect(outbox(site, 'reimb_011626.csv')).toContain('100000000,-125.00,,\n300006000,125.00');
  expect((await generateLedger(site, SUBMITTER, 'weekly'))[0]).toContain('was made before');
  expect((await generateLedger(site, SUBMITTER, 'regular'))[0]).toContain('reg011626.csv was made before');
  await expect(generateLedger(site, SUBMITTER, 'bonus', '2026-01-16')).rejects.toThrow('No finalized bonus');

  await paid(site, 'regular', 2);
  await paid(site, 'regular', 3);
  expect(await generateLedger(site, SUBMITTER, 'monthly')).toHaveLength(16);
  expect(outbox(site, 'act_debt_013126.csv')).toContain(
    '9000001,Robin,,Teasel 01,PADV,35.36\n990200,Sample Falls,9000002,Robin,,Teasel 02,NCVR,1.91',
  );
  expect(outbox(site, 'population_013126.csv')).toBe('center,students\n990100,1\n990200,1\n');
  await generateLedger(site, SUBMITTER, 'mas200');
  expect(outbox(site, 'mas200_011626.csv')).toBe(
    'amount,description,account\n25.00,APAY-9000002-990200,200054000\n-25.00,APAY-9000002-990200,300006000\n',
  );
});

test('verify catches an altered amount', async () => {
  const site = await withStudent();
  await load(site, 'advances', [{ ...PADV, amount: '10.00' }]);
  await paid(site, 'regular', 1);
  await paid(site, 'regular', 2);
  expect(await faultsIn(site)).toEqual([]);
  for (const [change, fault] of [
    [
      "payLines set amount = amount + # where code = 'LA' and paymentId = 1",
      'the gross of student 9000001 is 35.00, but its rows give 35.01',
    ],
    ["payTotals set amount = amount + # where code = 'LA'", 'the journal is out of balance by 0.01'],
    ['transfers set sent = sent + #, cash = cash + #', 'the EFT credit of center 990100'],
    ['payments set paidDays = paidDays + #', 'has 229 paid days, but the statuses give 228'],
    ['payItems set amount = amount + #', 'runs have not posted its 10.01'],
  ]) {
    tamper(site, `update ${change.replaceAll('#', '1')}`);
    expect((await faultsIn(site)).join('\n')).toContain(fault);
    tamper(site, `update ${change.replaceAll('#', '-1')}`);
  }
});
