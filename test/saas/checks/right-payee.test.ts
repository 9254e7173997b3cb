// One site through January 2026. Each step goes on from the one before.
import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { startSpoiled } from '#domain/saas/checks/batches/issue';
import { answerManualRequest, manualRequests, requestManualCheck } from '#domain/saas/checks/manual';
import { addressesFor, requestNewPayee, returnCheck } from '#domain/saas/checks/register/requests';
import { checkInfo } from '#domain/saas/checks/register/store';
import { enrollmentInError } from '#domain/saas/corrections/enrollment-in-error';
import { journalEvents } from '#domain/saas/ledger/events';
import { placerAddress } from '#domain/saas/payee';
import { allRuns } from '#domain/saas/runs/runs';
import { runPayroll } from '#domain/saas/runs/run-payroll';
import { scheduleRun, scheduleYear } from '#domain/saas/runs/schedule';
import { wagesPaid } from '#domain/saas/wages/paid';
import { payStatements } from '#reports/saas/handouts';
import { printBatch } from '#reports/saas/print-checks';
import { signedOn } from '#test/operator';
import { ADDRESS, approvedManualCheck, ART, printed, spooled, SUE } from '#test/saas/checks';
import { enroll, finalizeCurrent, load, paid, rowsOf, saasSite, staged, w2sOfYear } from '#test/saas/payroll';
import { faultsIn } from '#test/books';
import { reportBody, reportPages, textOfPdf, wordsOf } from '#test/spool';
import { storeSetting } from '#test/users';

const [SENIOR, NEW, PLACED, DIED, SHORT] = ['9000001', '9000002', '9000003', '9000004', '9000005'];
let site;
const read = () => site.read(SYSTEM);
const exceptions = async () =>
  (await rowsOf(site, 'payroll-exceptions')).map((row) => `${row.student_id} ${row.cause}`.trim());

async function moveIn() {
  site = await saasSite();
  await storeSetting(site, 'checks.next-number', '2000001');
  await enroll(site, SENIOR, { enrollment_date: '2025-05-06', last_name: 'Yarrow' });
  for (const id of [NEW, PLACED, DIED, SHORT]) await enroll(site, id);
  const year = { ytd_wages: '70.00', ytd_fit: '1.00', ytd_soc: '4.34', ytd_med: '1.02' };
  await load(site, 'opening-balances', [
    { student_id: SENIOR, paid_through: '2026-01-02', paid_days: 200, ...year },
  ]);
  const left = (id, more) => ({
    reference: id,
    student_id: id,
    date: '2026-01-16',
    type: 'ORDINARY',
    ...more,
  });
  const placer = { send_to: 'PLACER', placement_agency: 'Example Placement' };
  await load(site, 'separations', [
    left(PLACED, { ...placer, placement_address: '2 Example Road, Suite 4, Testville, TX 78000' }),
    left(DIED, { type: 'DEATH' }),
    left(SHORT, { ...placer, hsd: 'Y' }),
  ]);
}

test.each([
  ['9 Elm St, New Town TX 78000-1234', ['9 Elm St', 'New Town', 'TX', '78000-1234']],
  ['PO Box 4,Testville,tx,78000', ['PO Box 4', 'Testville', 'TX', '78000']],
  ['2 Example Road, Sampleton', ['2 Example Road, Sampleton', '', '', '']],
])("the placer's address %s is read", (placementAddress, parts) => {
  expect(Object.values(placerAddress({ placementAgency: 'Jobs', placementAddress }))).toEqual([
    'c/o Jobs',
    ...parts,
  ]);
});

/** A death, a graduate with no transition pay and a placer's address are seen. */
async function finalPay() {
  await paid(site, 'termination', 1);
  expect(await exceptions()).toEqual([
    `${DIED} DEATH separation of 2026-01-16. N on SA.CR reissues a check to the estate`,
    `${SHORT} A graduate gets no transition pay. Separated 2026-01-16 (ORDINARY) after 14 days, fewer than 60`,
    `${SHORT} There is no placement_address, so the placer's check will bear the student's address`,
  ]);
  await printed(site, 'Termination');
  await site.change(SUE, (change) => returnCheck(change, 2000001, 'Returned by the agency'));
  const check = await checkInfo(await read(), 2000001);
  expect(check).toMatchObject({
    payee: 'Robin Teasel 03',
    address1: 'c/o Example Placement',
    address2: '2 Example Road, Suite 4',
    city: 'Testville',
    zip: '78000',
  });
  expect((await addressesFor(await read(), check)).proposed.address1).toBe('1 Example Lane');
}

/** A reissue to the estate shows its approver both payees. */
async function newPayee() {
  await site.change(SUE, (change) => returnCheck(change, 2000002, 'Other'));
  const ask = (payee) =>
    site.change(SUE, (change) => requestNewPayee(change, 2000002, { payee, reason: 'x' }));
  await expect(ask('Robin Teasel 04')).rejects.toThrow('That is the old payee');
  await expect(ask('Иван')).rejects.toThrow('Latin letters');

  const sue = await (await signedOn(site, SUE)).go('SA.CR');
  await sue.on('2000002', '<BackTab>N<Enter>');
  await sue.type(
    'Estate of Robin Teasel<Tab>7 Sample Way<Tab><Tab>Testville<Tab>TX78000<Tab>Letters seen<PF10>',
  );
  await expect(printed(site, 'Reissue')).rejects.toThrow('nothing in the queue');
  const art = await (await signedOn(site, ART)).go('SA.CR');
  await art.type('<PF4>');
  expect(art.screen).toContain('Payee Robin Teasel 04 -> Estate of Robin Teasel: Letters seen');
  await art.type('A<PF10>');
  await printed(site, 'Reissue');
  await site.change(SUE, (change) => returnCheck(change, 2000004, 'Payee moved'));
  const check = await checkInfo(await read(), 2000004);
  // 25.00 less 1.55 and 0.36.
  expect(check).toMatchObject({ payee: 'Estate of Robin Teasel', amount: 23_09, studentId: DIED });
  expect((await addressesFor(await read(), check)).proposed.address1).toBe('7 Sample Way');
  await sue.matchesTranscript('saas/checks-new-payee');
  await art.matchesTranscript('saas/checks-new-payee-approver');
}

/** Manual wages are taxed, and reach the stub, the journal and the W-2 once. */
async function manualWages() {
  const sue = await (await signedOn(site, SUE)).go('SA.CP.MC');
  await sue.type('<PF5><Tab><Tab>508044XXXY<Enter>');
  expect(sue.message).toBe('Wages need a student. Enter the SSN or Student ID');
  await sue.type(`${SENIOR}<Enter>`);
  await sue.type('1000<PF10>');
  await sue.type('<PF10>');
  const art = await (await signedOn(site, ART)).go('SA.CP.MC');
  await art.type('A<Enter>');
  // 26,000 a year is 9,900 above 16,100. At 10%, / 26 = 38.08.
  expect(art.screen).toContain('Wages 1,000.00 less FIT 38.08, SOC 62.00, MED 14.50');
  await art.type('A<PF10>');
  await approvedManualCheck(site, 'Robin Yarrow', 12_00, { studentId: SENIOR });
  expect(await w2sOfYear(await read(), 2026, SENIOR)).toMatchObject([{ wages: 70_00 }]);

  await printed(site, 'Manual');
  const spoiled = { first: 2000005, last: 2000005, reason: 'Jam' };
  await printBatch(site, SUE, await site.change(SUE, (change) => startSpoiled(change, spoiled)));
  expect(wordsOf(textOfPdf(spooled(site, '2000007.pdf')))).toEqual(
    expect.arrayContaining([
      'Manual Check Wages 1,000.00 1,000.00',
      'Opening Balance Wages 0.00 70.00',
      'Federal Withholding Tax -38.08 -39.08',
    ]),
  );
  const events = await journalEvents(await read(), { from: null, to: null });
  expect(events.map((each) => `${each.debitNumber} ${each.creditNumber} ${each.amount}`)).toEqual([
    '508044901 100000000 88542',
    '508044901 300001000 3808',
    '508044901 300002000 6200',
    '508044901 300003000 1450',
    '510052901 300002000 6200',
    '510052901 300003000 1450',
    '597000000 100000000 1200',
  ]);
  expect(await w2sOfYear(await read(), 2026, SENIOR)).toMatchObject([
    { wages: 1070_00, socialWages: 1070_00, incomeTax: 39_08, socialTax: 66_34, medicareTax: 15_52 },
  ]);
  await sue.matchesTranscript('saas/checks-manual-wages');
}

/** Wages whose tax has changed since approval are not printed. */
async function changedTax() {
  await approvedManualCheck(site, 'Robin Teasel', 1000_00, { studentId: NEW, isWages: true });
  await enroll(site, NEW, { marital_status: 'MARRIED' });
  await expect(printed(site, 'Manual')).rejects.toThrow(`The tax on student ${NEW}'s check has changed`);
  const [{ id }] = await manualRequests(await read());
  await site.change(ART, (change) => answerManualRequest(change, id, 'reject'));
  expect(await w2sOfYear(await read(), 2026, NEW)).toEqual([]);
}

async function wrongAccounts() {
  for (const [account, cause] of [
    ['100000000', 'other than the bank'],
    ['123456789', 'There is no ledger account'],
    ['508044XXX', 'needs a student'],
  ]) {
    const face = { ...ADDRESS, payee: 'Pat', amount: 100, memo: '', studentId: null, account };
    await expect(site.change(SUE, (change) => requestManualCheck(change, face))).rejects.toThrow(cause);
  }
}

/** The statement, Pay History and the totals to date agree on the year. */
async function yearToDate() {
  await staged(site, 'regular', 1);
  expect(await reportBody(site, 'SA.RP.PD')).toContain('FIT Federal Withholding Tax 0.00 38.08 38.08 39.08');
  expect(await reportBody(site, 'SA.RP.PE')).toContain('OPEN Opening Balance Wages 0.00 0.00 0.00 70.00');
  const statement = async () =>
    wordsOf((await reportPages(site, payStatements, { student: SENIOR })).flat().join('\n'));
  expect(await statement()).toContain('NOT FINALIZED. These amounts may change.');
  await finalizeCurrent(site);
  expect(await statement()).toEqual(
    expect.arrayContaining([
      'Living Allowance 35.00 35.00',
      'Total earnings 35.00 1,105.00',
      'Social Security Tax -2.17 -68.51',
      'NET PAY Cash 32.32',
    ]),
  );

  const sue = await (await signedOn(site, SUE)).go('SA.SI.PH');
  await sue.type(`${SENIOR}<Enter>`);
  expect(sue.row('2000007')).toBe('01/16/26 Man 990100 1,000.00 114.58 885.42 2000007');
  expect(sue.row('2000006')).toBe('01/16/26 Man 0.00 0.00 12.00 2000006');
  await sue.on('Reg ', '<Enter>');
  expect(sue.row('Social Security')).toBe('Tax SOC Social Security Tax 2.17 68.51');
  expect(sue.row('OPEN')).toBe('Earning OPEN Opening Balance Wages 70.00');
  await sue.matchesTranscript('saas/pay-history-manual');
  expect(await faultsIn(site)).toEqual([]);
}

/** Wages and tax are given by the day on which they were paid. */
async function wagesByDay() {
  const byDay = async (from, to) =>
    (await wagesPaid((await read()).db, { from, to }, 'day'))
      .map(({ key, source, wages, soc, employerSoc }) => [key, source, wages, soc, employerSoc].join(' '))
      .sort();
  // Two runs paid four students 25.00 and one 35.00, and each run has a row.
  expect(await byDay('2026-01-01', '2026-03-31')).toEqual([
    '2026-01-09 opening 7000 434 434',
    '2026-01-16 manual 100000 6200 6200',
    '2026-01-23 runs 6000 372 372',
    '2026-01-23 runs 7500 465 465',
  ]);
  expect(await byDay('2026-01-10', '2026-01-22')).toHaveLength(1);
}

/** The roster lists a center by name, and takes the finalized run. */
async function roster() {
  await staged(site, 'regular', 2);
  const roster = (await reportBody(site, 'SA.RP.PR')).map((line) => line.replace(/_+/g, '_'));
  expect(roster.slice(0, 5)).toEqual([
    '990100 Example Ridge',
    'Teasel 02, Robin 9000002 Cash 23.09 23.09 _',
    'Yarrow, Robin 9000001 Cash 32.32 32.32 _',
    'Total 990100 55.41 55.41',
    '2 students',
  ]);
  expect(await reportBody(site, 'SA.RP.PR', { center: '990200' })).toEqual(['Nothing matched.']);
  await expect(reportBody(site, 'SA.RP.PR', { center: '990900' })).rejects.toThrow('not on file');
  await finalizeCurrent(site);
}

/** A student with manual wages was not enrolled in error. */
async function notInError() {
  await approvedManualCheck(site, 'Robin Teasel', 10_00, { studentId: NEW, isWages: true });
  await printed(site, 'Manual');
  await expect(enrollmentInError(await read(), NEW)).rejects.toThrow('manual check of 2026-01-16 paid wages');
}

/** A skipped Allotment period and a long one are exceptions. */
async function allotmentPeriods() {
  await paid(site, 'allotment', 2);
  expect(await exceptions()).toEqual([]);
  const late = { type: 'allotment', periodBegin: '2026-02-14', periodEnd: '2026-02-28' };
  await site.change(SUE, (change) => scheduleRun(change, late));
  await runPayroll(site, SUE);
  expect(await exceptions()).toEqual([
    'Allotment period 2026-01-31 to 2026-02-13 was skipped. Only a run of its own pays it',
    'The period has 15 days, but each allotment is paid once, as for 14',
  ]);
  await finalizeCurrent(site);
}

/** A year's runs are scheduled whole, or not at all. */
async function yearOfRuns() {
  const scheduled = async () => (await allRuns(await read())).filter(({ status }) => status === 'scheduled');
  const year = (plan) =>
    site.change(SUE, (change) =>
      scheduleYear(change, { type: null, periodBegin: null, through: null, ...plan }),
    );
  await expect(year({ periodBegin: '2026-01-31' })).rejects.toThrow('covers some of those days');
  await expect(year({ through: '2036-12-31' })).rejects.toThrow('more than a year');
  await expect(year({ through: '2026-01-01' })).rejects.toThrow('No further period');
  expect(await scheduled()).toEqual([]);

  const sue = await (await signedOn(site, SUE)).go('SA.UT.PR');
  await sue.type('<PF10><Enter>');
  await sue.type('<PF10>');
  expect(sue.message).toBe('104 runs scheduled');
  const regular = (await scheduled()).filter(({ type }) => type === 'regular');
  expect([regular[0].periodBegin, regular.at(-1).periodEnd]).toEqual(['2026-01-31', '2027-01-29']);
  await sue.matchesTranscript('saas/schedule-year');
}

test('pay reaches the right payee, and every record of the year', async () => {
  for (const step of [moveIn, finalPay, newPayee, manualWages, changedTax, wrongAccounts]) await step();
  for (const step of [yearToDate, wagesByDay, roster, notInError, allotmentPeriods, yearOfRuns]) await step();
});
