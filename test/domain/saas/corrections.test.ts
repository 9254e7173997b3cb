import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import {
  approveCorrection,
  rejectCorrection,
  submitAdvanceCorrection,
  submitEnrollmentInError,
} from '#domain/saas/corrections/corrections';
import { backoutJournal } from '#domain/saas/ledger/journal';
import { finalizeRun, verifyRun } from '#domain/saas/runs/finalize';
import { runPayroll } from '#domain/saas/runs/run-payroll';
import { faultsIn } from '#test/books';
import {
  APPROVER,
  debtsOf,
  enroll,
  enrollSenior,
  finalizeCurrent,
  load,
  paid,
  payOf,
  rowsOf,
  saasSite,
  staged,
  SUBMITTER,
  SUPERUSER,
  w2sOfYear,
} from '#test/saas/payroll';
import { moveClock } from '#test/site';

const ID = '9000001';
const GROUNDS = { studentId: ID, ticket: 'T-1', reason: 'Entered wrongly' };
const TTRN = { reference: 'A1', student_id: ID, date: '2026-01-06', code: 'TTRN', amount: '500.00' };
const MISTYPED = {
  ...GROUNDS,
  incorrect: { code: 'TTRN', amount: 400_00 },
  correct: { code: 'PADV', amount: 100_00 },
};

const submit = (site, request, actor = SUBMITTER) =>
  site.change(actor, (change) => submitAdvanceCorrection(change, request));
const submitInError = (site) => site.change(SUBMITTER, (change) => submitEnrollmentInError(change, GROUNDS));
const approve = (site, id, actor = APPROVER) => site.change(actor, (change) => approveCorrection(change, id));
const uncollected = (site, end, amount) =>
  load(site, 'uncollected-pay', [{ student_id: ID, period_end: end, amount }]);

test("a separated student's correction backs out the final pay, which the next Termination run pays again", async () => {
  const site = await saasSite();
  await enrollSenior(site, ID);
  await load(site, 'advances', [TTRN]);
  await load(site, 'separations', [
    { reference: 'S1', student_id: ID, date: '2026-01-16', type: 'ORDINARY', ctt: 'Y' },
  ]);
  await paid(site, 'regular', 1);
  await paid(site, 'termination', 1);
  await approve(site, await submit(site, MISTYPED));
  expect(await w2sOfYear(await site.read(SYSTEM), 2026)).toEqual([]);

  // Wages of 1,185.00: (1,240.00 + 12% of (30,810 - 28,500)) / 26 = 58.35.
  await paid(site, 'termination', 2);
  expect(await payOf(site, ID)).toEqual({
    LA: '35.00',
    VOC: '750.00',
    TTRN: '400.00',
    '-TTRN': '400.00',
    '-PADV': '100.00',
    FIT: '58.35',
    SOC: '73.47',
    MED: '17.18',
    net: '536.00',
  });
  await paid(site, 'regular', 2);
  expect(await rowsOf(site, 'transfers')).toMatchObject([{ reimbursements: '0.00' }]);

  expect(await load(site, 'advances', [TTRN])).toMatchObject({ unchanged: 1 });
  await expect(load(site, 'advances', [{ ...TTRN, amount: '400.00' }])).rejects.toThrow(
    'corrected under ticket T-1',
  );
  expect(await faultsIn(site)).toEqual([]);
});

test('a correction of a staged student withdraws the verification, and blocks the run until it is recalculated', async () => {
  const site = await saasSite('2026-01-20 09:00');
  await enrollSenior(site, ID);
  await staged(site, 'regular', 1);
  await site.change(SUBMITTER, verifyRun);
  const id = await submit(
    site,
    { ...GROUNDS, incorrect: null, correct: { code: 'AFIT', amount: 2_32 } },
    SUPERUSER,
  );
  await expect(approve(site, id, SUPERUSER)).rejects.toThrow('another admin');
  await expect(approve(site, id, SUBMITTER)).rejects.toThrow('role');
  expect(await approve(site, id)).toBe(1);
  await expect(approve(site, id)).rejects.toThrow('no longer pending');
  for (const step of [verifyRun, finalizeRun])
    await expect(site.change(SUPERUSER, step)).rejects.toThrow('Recalculate it');
  await runPayroll(site, SUPERUSER, { figure: 'recalculate' });
  await finalizeCurrent(site);
  expect(await payOf(site, ID)).toMatchObject({ '-AFIT': '2.32', net: '30.00' });
});

test('a correction whose amounts have changed since is not approved, and a rejected one posts nothing', async () => {
  const site = await saasSite();
  await enrollSenior(site, ID);
  await load(site, 'advances', [TTRN]);
  const id = await submit(site, MISTYPED);
  await expect(submit(site, MISTYPED)).rejects.toThrow('waits for approval');
  await load(site, 'advances', [{ ...TTRN, amount: '450.00' }]);
  await expect(approve(site, id)).rejects.toThrow('has changed since');
  await site.change(APPROVER, (change) => rejectCorrection(change, id));
  expect(await debtsOf(site, ID)).toEqual([]);
});

test('a correction after a transfer is settled with the center that made the advance', async () => {
  const site = await saasSite();
  await enrollSenior(site, ID);
  await load(site, 'advances', [TTRN]);
  await paid(site, 'regular', 1);
  await enroll(site, ID, { enrollment_date: '2025-05-06', center: '990200' });
  await approve(site, await submit(site, { ...MISTYPED, correct: null }));
  await paid(site, 'regular', 2);
  expect((await rowsOf(site, 'transfers')).map((row) => row.reimbursements)).toEqual(['-100.00', '0.00']);
});

test('only a new student who has arrived can have been enrolled in error', async () => {
  const site = await saasSite();
  await enroll(site, ID, { arrival_date: '2026-01-20' });
  await expect(submitInError(site)).rejects.toThrow('has not arrived');
  await enroll(site, ID, { arrival_date: '', enrollment_type: 'RE-ENROLLED' });
  await expect(submitInError(site)).rejects.toThrow('Only a New Student');
});

test('an enrollment in error backs out uncollected pay and erases the SSN for good', async () => {
  const site = await saasSite();
  const row = { ssn: '900555777' };
  await enroll(site, ID, row);
  await load(site, 'advances', [{ ...TTRN, code: 'APAY', amount: '25.00' }]);
  await paid(site, 'regular', 1);
  await expect(submitInError(site)).rejects.toThrow('has not reported the 21.17');
  await uncollected(site, '2026-01-16', '21.17');
  const id = await submitInError(site);

  await paid(site, 'regular', 2);
  await expect(approve(site, id)).rejects.toThrow('has not reported the 44.26');
  await uncollected(site, '2026-01-30', '44.26');
  await moveClock(site, '2026-02-03 09:00');
  await approve(site, id);
  expect(await enroll(site, ID, row)).toMatchObject({ unchanged: 1 });
  expect(await uncollected(site, '2026-01-30', '44.26')).toMatchObject({ unchanged: 1 });

  const files = readdirSync(site.directory, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const holders = files.filter((file) => readFileSync(join(file.parentPath, file.name)).includes(row.ssn));
  expect(holders.map((file) => file.name)).toEqual([]);

  for (const type of ['termination', 'regular']) {
    await paid(site, type, 3);
    expect(await rowsOf(site, 'pay')).toEqual([]);
  }
  expect(await rowsOf(site, 'transfers')).toMatchObject([{ uncollected: '44.26', carried_out: '-44.26' }]);
  const context = await site.read(SYSTEM);
  expect(await w2sOfYear(context, 2026)).toEqual([]);
  expect(await backoutJournal(context, '2026-02-01', '2026-02-28')).toContainEqual(
    expect.objectContaining({ account: '501011901', amount: -50_00 }),
  );
  expect(await faultsIn(site)).toEqual([]);
});
