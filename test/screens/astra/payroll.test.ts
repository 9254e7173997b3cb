import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { storeAbsence } from '#domain/astra/rosters/absences';
import { costReport } from '#reports/astra/cost';
import { download } from '#reports/astra/download';
import { faultsIn, tamper } from '#test/books';
import { ADA, CLERK, COORDINATOR, ENGLISH, MATH, PAYROLL_OFFICER, PINS, VIEWER } from '#test/astra/college';
import { signedOn } from '#test/operator';
import { designate, overloadedCollege } from '#test/astra/overload';
import { runPayroll, sign } from '#test/astra/pay';
import { frozenPeriod, payrollLines, rosterKey } from '#test/astra/rosters';
import { moveClock } from '#test/site';
import { composed, reportPages, spooledText, wordsOf } from '#test/spool';

const BOTH = { preparer: PINS.preparer, level1: PINS.level1 };

/** Period 10 pays MATH 427.60, with Ada absent an hour. Period 11 pays MATH 465.10, and ENGLISH 399.00 for both. */
async function twoPeriodsPaid() {
  const site = await frozenPeriod();
  const absence = { ...rosterKey(MATH), employeeId: ADA, glCode: '56000', absent: 1_00 };
  await site.change(CLERK, (change) => storeAbsence(change, absence));
  await sign(site, rosterKey(MATH), BOTH);
  await moveClock(site, '2006-01-23 09:00');
  await runPayroll(site);
  await sign(site, rosterKey(MATH, 11), BOTH);
  await sign(site, rosterKey(ENGLISH, 11), { ...BOTH, level2: PINS.level2 });
  await moveClock(site, '2006-01-25 09:00');
  await runPayroll(site);
  return site;
}

const csvOf = async (site, typed, actor = SYSTEM) =>
  (await composed(await site.read(actor), download, { typed })).csv.trim().split('\n');

test('RL releases nothing before the due date has passed, then releases once', async () => {
  const site = await frozenPeriod();
  await runPayroll(site);
  await sign(site, rosterKey(MATH), BOTH);
  const officer = await (await signedOn(site, PAYROLL_OFFICER)).go('AO.PR.RL');
  expect(officer.row('Rosters:')).toBe('Rosters: 2 Authorized: 1 Gross to pay: 465.10');
  await officer.type('<PF10>');
  expect(officer.message).toBe(
    'Period 2005-10 can be signed through 2006-01-10 and released from 2006-01-11',
  );
  await moveClock(site, '2006-01-11 01:00');
  await officer.type('<PF22>');
  await officer.on('Period 2005-10 is past due', '<Enter>');
  await officer.type('<PF10>');
  expect(readdirSync(site.folder('outbox').path)).toEqual(['astra-payroll-2005-10.csv']);
  expect(officer.message).toContain('Released');
  expect(payrollLines(site, '2005-10').map((line) => line.gross)).toEqual(['199.50', '265.60']);
  expect((await officer.type('<Enter><PF10>')).message).toContain('Period 2005-11 can be signed');
});

test('a payroll user of some quals neither releases nor reads the files, and sees only their own costs', async () => {
  const officer = await signedOn(await twoPeriodsPaid(), { ...PAYROLL_OFFICER, quals: [ENGLISH] });
  for (const code of ['AO.PR.RL', 'AO.PR.PF'])
    expect((await officer.go(code)).message).toContain('covers every qual');
  expect((await officer.go('AO.PR.CG')).row('Total')).toBe('Total 2.66 0.00 0.00 399.00');
});

test('PF lists the files and their lines', async () => {
  const officer = await (await signedOn(await twoPeriodsPaid(), PAYROLL_OFFICER)).go('AO.PR.PF');
  expect(officer.row('2005-11')).toBe('astra-payroll-2005-11.csv 01/25/06 02/03/06 2 3 864.10');
  expect(officer.row('Total')).toBe('Total 1,291.70');
  await officer.on('astra-payroll-2005-10', '<Enter>');
  expect(officer.row('ALDER')).toBe('B1100A P1 T00000001 ALDER, ADA 56000 1.33 4.32 37.50 162.00');
  await officer.matchesTranscript('astra/payroll-files');
});

test('CG adds up a year, a period or a range of checks, on screen and on paper', async () => {
  const site = await twoPeriodsPaid();
  const officer = await (await signedOn(site, PAYROLL_OFFICER)).go('AO.PR.CG');
  expect(officer.row('MATHEMATICS')).toBe('B1100A MATHEMATICS 56000 P1 5.98 1.00 892.70');
  await officer.type('2005 11<Enter>');
  expect(officer.row('Total')).toBe('Total 5.65 0.00 0.00 864.10');
  await officer.type('<PF9>');
  expect(wordsOf(await spooledText(site, 1))).toEqual(
    expect.arrayContaining([
      '56000 P1 2 2.99 11.96 0.00 0.00 465.10',
      'Grand total 5.65 22.60 0.00 0.00 864.10',
    ]),
  );
  await officer.matchesTranscript('astra/cost-by-qual');
  const january = (await reportPages(site, costReport, { from: '1/1/06', to: '1/31/06' })).flat().join('\n');
  expect(wordsOf(january)).toContain('Grand total 2.99 11.96 1.00 0.00 427.60');
});

test("DW puts a term's rosters in the spool as CSV, within the user's quals", async () => {
  const site = await twoPeriodsPaid();
  const viewer = await (await signedOn(site, { ...VIEWER, quals: [ENGLISH] })).go('AO.DW');
  await viewer.type('R<Enter>');
  await viewer.matchesTranscript('astra/download');
  const [name] = readdirSync(site.folder('spool').path);
  const lines = readFileSync(join(site.folder('spool').path, name), 'utf8')
    .trim()
    .split('\n');
  expect([name, ...lines.slice(0, 2), lines.length]).toEqual([
    expect.stringMatching(/rosters-20052\.csv$/),
    expect.stringContaining(
      'period,check_date,pay_class,qual,employee_id,name,gl_code,points,hours,absent_hours',
    ),
    '2005-11,2006-02-03,P1,B1200A,T00000001,"ALDER, ADA",56000,2.66,10.64,0.00,0.00,37.50,399.00,Released',
    9,
  ]);
});

test('DW gives assignments and bank entries', async () => {
  const site = await overloadedCollege();
  await designate(site, '100001', 'B');
  await moveClock(site, '2006-01-11');
  await runPayroll(site);
  expect((await csvOf(site, { type: 'a' }))[1]).toBe(
    '20052,B1100A,T00000004,"FERN, FELIX",J1,300,100001,MTH101,,ALGEBRA,12.00,0.00,12.00,2006-01-03,',
  );
  expect((await csvOf(site, { type: 'bank' })).slice(1)).toEqual([
    '20052,T00000004,"FERN, FELIX",2006-01-11,10,BKD OVLD-CURR TERM,20052,2005-10,B1100A,1.33,0.00,0.00,225.00,',
  ]);
  expect(await csvOf(site, { type: 'bank' }, { ...CLERK, quals: [ENGLISH] })).toHaveLength(1);
});

test("the menu counts the rosters that the user's quals have yet to sign", async () => {
  const site = await frozenPeriod();
  const notice = async (user) => (await signedOn(site, user)).row('AO.TA.DR');
  expect(await notice(CLERK)).toBe('AO.TA.DR 2 rosters of 2005-10 must be signed by 01/10/06');
  expect(await notice(VIEWER)).toBeUndefined();
  await sign(site, rosterKey(MATH), BOTH);
  await sign(site, rosterKey(ENGLISH), BOTH);
  await moveClock(site, '2006-01-10');
  expect(await notice(CLERK)).toBe('AO.TA.DR 1 roster of 2005-10 must be signed today');
  expect(await notice({ ...CLERK, userId: 'MATH', quals: [MATH] })).toBeUndefined();
  await moveClock(site, '2006-07-01');
  expect((await signedOn(site, COORDINATOR)).row('AO.SY.PC')).toBe(
    'AO.SY.PC The pay calendar ends on 08/18/06. Set up 2006',
  );
});

test.each([
  [
    'update rosterLines set gross = gross + 1 where id = 1',
    'T00000001 GL 56000 has gross 162.01, but should have 162.00',
  ],
  [
    'update rosterLines set hourlyRate = 5000, gross = 21600 where id = 1',
    '2005-10 B1100A P1 is not what was signed',
  ],
  ['update rosterHours set hours = 50', 'has absent hours 1.00, but should have 0.50'],
  ['update shares set points = 134 where rosterLineId = 1', 'has points 1.33, but should have 1.34'],
  ['update shares set released = 0 where rosterLineId = 1', 'has points that could be paid again'],
  [
    "delete from rosterSignatures where place = 'level2'",
    '2005-11 B1200A P1 was released without authorization',
  ],
  ['update payrollFiles set gross = 1', 'astra-payroll-2005-10.csv has gross 0.01, but should have 427.60'],
  [
    "delete from payrollFiles where period = '2005-11'",
    'period 2005-11 has released rosters and no payroll file',
  ],
  [
    "update outboxFiles set content = cast(replace(cast(content as text), '162.00', '262.00') as blob)",
    'astra-payroll-2005-10.csv differs from the released lines',
  ],
])('verify catches: %s', async (statement, fault) => {
  const site = await twoPeriodsPaid();
  expect(await faultsIn(site)).toEqual([]);
  tamper(site, statement);
  expect((await faultsIn(site)).join('\n')).toContain(fault);
});
