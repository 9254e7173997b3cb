import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { finalizeRun, verifyRun } from '#domain/saas/runs/finalize';
import { signedOn } from '#test/operator';
import {
  APPROVER,
  enroll,
  enrollSenior,
  load,
  paid,
  SAAS_VIEWER,
  saasSite,
  staged,
  SUBMITTER,
  SUPERUSER,
} from '#test/saas/payroll';
import { moveClock } from '#test/site';

async function at(site, person, code) {
  return (await signedOn(site, person)).go(code);
}

async function secondPeriod() {
  const site = await saasSite();
  await enrollSenior(site, '9000001');
  await enrollSenior(site, '9000002', 100, { center: '990200' });
  await paid(site, 'regular', 1);
  await moveClock(site, '2026-01-30 09:00');
  await enroll(site, '9000003', { enrollment_date: '2025-09-06', pay_method: 'CHECK' });
  await load(site, 'advances', [
    { reference: 'A1', student_id: '9000002', date: '2026-01-20', code: 'TTRN', amount: '500.00' },
  ]);
  return site;
}

test('scheduling, modifying and deleting a payroll run', async () => {
  const operator = await at(await saasSite(), SUBMITTER, 'SA.UT.PR');
  await operator.type('<PF6>');
  await operator.type('01/03/202601/02/2026<Enter>');
  expect(operator.message).toBe('Pay Period Ending must be after Pay Period Beginning');
  await operator.type('01/16/2026<Enter>');
  await operator.type('<PF6>01/17/202601/30/2026<Tab><EraseEOF>allotment<Enter>');
  await operator.type('C<Enter>');
  await operator.after('Payroll Run Date:', '01/23/2026<Enter>');
  expect(operator.row('Regular')).toContain('01/23/26 01/03/26 01/16/26');
  await operator.type('<Tab>R<Enter>');
  expect(operator.message).toBe('Only the top run can be run, and that is run 2');
  await operator.type('D<Enter>');
  await operator.type('Y<Enter>');
  expect(operator.message).toBe('Run 1 is deleted');
  await operator.matchesTranscript('saas/schedule-payroll');
});

test('a refused line command still shows the status as it is now', async () => {
  const site = await secondPeriod();
  const operator = await at(site, SUBMITTER, 'SA.UT.PR');
  await operator.type('<PF6>02/14/2026<Enter>');
  expect(operator.screen).toContain('Payroll is not running');
  await staged(site, 'regular', 2);
  await operator.type('R<Enter>');
  expect(operator.row('Payroll Run Status')).toContain('Waiting for verification');
});

test("blank dates schedule the type's next period", async () => {
  const operator = await at(await saasSite(), SUBMITTER, 'SA.UT.PR');
  await operator.type('<PF6><Enter>');
  expect(operator.message).toBe('Enter the first day of the first period');
  await operator.type('01/03/2026<Enter>');
  expect(operator.message).toBe('Run 1 is scheduled: Regular 2026-01-03 to 2026-01-16');
  await operator.type('<PF6><Tab><Tab><Tab><EraseEOF>termination<Enter>');
  expect(operator.message).toBe('Run 2 is scheduled: Termination 2026-01-03 to 2026-01-16');
  await operator.type('<PF6><Tab><Tab><Tab><EraseEOF>allotment<Enter>');
  expect(operator.message).toBe('Run 3 is scheduled: Allotment 2026-01-17 to 2026-01-30');
  await operator.type('<PF6><Enter>');
  expect(operator.message).toBe('Run 4 is scheduled: Regular 2026-01-17 to 2026-01-30');
});

test('nobody is told to sign a run that waits for someone else', async () => {
  const site = await secondPeriod();
  await staged(site, 'regular', 2);
  expect((await at(site, APPROVER, 'SA.UT.PR')).message).toBe(
    'PF4 shows the run. A submitter verifies it next',
  );
  await site.change(SUPERUSER, verifyRun);
  const verifier = await at(site, SUPERUSER, 'SA.UT.PR');
  expect(verifier.message).toBe('PF4 shows the run. Another admin, an approver, finalizes it');
  await verifier.type(`<PF4>${'<PF6>'.repeat(8)}`);
  expect(verifier.message).toBe('Another admin, an approver, finalizes it. PF2 returns');
});

test('a name typed as a Student ID points to the search list', async () => {
  const operator = await at(await saasSite(), SAAS_VIEWER, 'SA.SI');
  await operator.type('IN<Enter>teasel<Enter>');
  expect(operator.message).toBe('Student ID: Enter 7 digits, or press PF1 to find a name');
});

test('running and recalculating a payroll, in a child process', async () => {
  const site = await secondPeriod();
  const operator = await at(site, SUPERUSER, 'SA.UT.PR');
  await operator.type('<PF6>01/17/202601/30/202601/29/2026<Enter>R<Enter><PF10>');
  expect(operator.screen).toContain('scheduled for 2026-01-29');
  await operator.type('Y<Enter>');
  expect(operator.screen).toContain('3 payments, gross 822.50');
  await load(site, 'daily-status', [{ student_id: '9000001', status: 'UA', start_date: '2026-01-30' }]);
  await operator.type('<PF5><PF10>');
  expect(operator.screen).toContain('3 payments, gross 820.00');
});

test('verifying and finalizing a payroll', async () => {
  const site = await secondPeriod();
  await staged(site, 'regular', 2);
  const submitter = await signedOn(site, SUBMITTER);
  await submitter.type('SA<Enter>');
  expect(submitter.screen).toContain('Regular payroll of 01/30/26 waits for verification');
  await submitter.go('SA.UT.PR');
  await submitter.type('<PF4>');
  for (let page = 2; page <= 9; page++) await submitter.type('<PF6>');
  await submitter.type('<PF11>');
  await submitter.type('<PF9>');
  expect(submitter.message).toContain('SA.RP.PV is spool file 1');
  await submitter.type('<PF5><PF6><PF4>');
  await submitter.matchesTranscript('saas/verify-payroll');

  const approver = await at(site, APPROVER, 'SA.UT.PR');
  await approver.type(`<PF4>${'<PF6>'.repeat(8)}<PF4>`);
  await approver.type('<PF10>');
  expect(approver.message).toBe('Run 2 is finalized. Wrote outbox/ALTH1ACH.013026. SA.CP.DB prints checks');
  await approver.go('SA.UT.EF');
  await approver.type('<PF5><PF10>');
  await approver.type('<PF6><PF10>');
  expect(readdirSync(site.folder('outbox').path)).toHaveLength(2);
  await approver.matchesTranscript('saas/finalize-payroll');
});

/** An approver at the question that comes before finalizing. */
async function aboutToFinalize(site) {
  await site.change(SUBMITTER, verifyRun);
  const approver = await at(site, APPROVER, 'SA.UT.PR');
  return approver.type(`<PF4>${'<PF6>'.repeat(8)}<PF4>`);
}

test('finalizing warns of days that have not come yet', async () => {
  const site = await secondPeriod();
  await staged(site, 'regular', 3);
  expect((await aboutToFinalize(site)).screen).toContain('It pays through 2026-02-13: 14 days from now.');
});

test('PF10 finalizes no other run than the one asked about', async () => {
  const site = await secondPeriod();
  await staged(site, 'regular', 2);
  const approver = await aboutToFinalize(site);
  await site.change(SUPERUSER, finalizeRun);
  await staged(site, 'regular', 3);
  await site.change(SUBMITTER, verifyRun);
  await approver.type('<PF10>');
  expect(approver.message).toMatch(/^Not saved: someone else changed this/);
  expect(readdirSync(site.folder('outbox').path)).toHaveLength(2);
});

test("a viewer follows a spot check to the student's pay, and only an approver aborts", async () => {
  const site = await secondPeriod();
  await staged(site, 'regular', 2);
  const viewer = await at(site, SAAS_VIEWER, 'SA.UT.PR');
  await viewer.type('<PF4><PF6>');
  await viewer.on('Taxable Transportation', '<Enter>');
  expect([viewer.code, viewer.screen]).toEqual(['SA.SI.PH', expect.stringContaining('9000002')]);
  await viewer.type('<PF2><PF2><PF11>');
  expect(viewer.message).toContain('saas-approver');

  const approver = await at(site, APPROVER, 'SA.UT.PR');
  await approver.type('<PF11>');
  await approver.type('<PF10>');
  await approver.matchesTranscript('saas/abort-payroll');
});

test('general ledger reports', async () => {
  const operator = await at(await secondPeriod(), SUBMITTER, 'SA.UT.GL');
  await operator.type('Weekly<PF5>');
  expect(operator.screen).toContain('reg011626.csv');
});

test('updating tax settings and pay rates', async () => {
  const operator = await at(await secondPeriod(), SUBMITTER, 'SA.UT.TX');
  await operator.type('FIT<Tab>16500<Tab>10<Tab>01/01/2027<PF5>');
  expect(operator.message).toBe('Marital Status is required for FIT');
  await operator.type('single<PF5>');
  expect(operator.message).toBe('Setting added. FIT SINGLE from 2027-01-01 has 1 bracket, but replaces 7');
  await operator.go('SA.UT.RT');
  await operator.type('LA<Tab>01/10/2026183<Tab>42<PF5>');
  expect(operator.message).toBe('Rate added. The next runs make good what was already paid');
  await operator.after('Cmd', 'D<Enter>');
  expect(operator.screen).not.toContain('GED');
  await operator.matchesTranscript('saas/taxes-and-rates');
});

test('submitting and approving a correction to an advance', async () => {
  const site = await secondPeriod();
  await paid(site, 'regular', 2);
  const submitter = await at(site, SUBMITTER, 'SA.UT.DC');
  await submitter.type('9000002<Enter>');
  await submitter.type(
    'TTRN400<Tab>PADV100<Tab>T-7<Tab>A separation advance was entered as transportation<PF5>',
  );
  expect(submitter.message).toContain('Correction 1 is submitted');
  await submitter.matchesTranscript('saas/submit-correction');

  const approver = await at(site, APPROVER, 'SA.UT.DC');
  await approver.type('<PF6>');
  await approver.type('A<Enter>');
  await approver.type('<PF10>');
  await approver.type('<PF2>9000002<Enter>');
  expect(approver.row('TTRN')).toContain('500.00 -100.00 400.00');
  await approver.matchesTranscript('saas/approve-correction');
});

test('correcting an enrollment in error', async () => {
  const site = await saasSite();
  await enroll(site, '9000001');
  await paid(site, 'regular', 1);
  const submitter = await at(site, SUBMITTER, 'SA.UT.EE');
  await submitter.type('9000001<Enter>');
  expect(submitter.message).toContain('has not reported the 23.09');
  await load(site, 'uncollected-pay', [{ student_id: '9000001', period_end: '2026-01-16', amount: '23.09' }]);
  await submitter.type('<Enter>');
  await submitter.type('T-8<Tab>Never arrived<PF5>');
  await submitter.matchesTranscript('saas/submit-enrollment-in-error');

  const approver = await at(site, APPROVER, 'SA.UT.EE');
  await approver.type('<PF6>P<Enter>');
  await approver.type('A<Enter>');
  await approver.type('<PF10>');
  expect(approver.message).toBe('Correction 1 is approved');
  await approver.matchesTranscript('saas/approve-enrollment-in-error');
});
