import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { reportCoded } from '#reports/catalog';
import { signedOn } from '#test/operator';
import { load, paid, SAAS_VIEWER, staged } from '#test/saas/payroll';
import { person } from '#test/site';
import { composed, reportBody } from '#test/spool';
import { CLOTHED, correctGraduate, GRADUATE, january } from './january.ts';

const [RIDGE, FALLS] = ['990100 Example Ridge', '990200 Sample Falls'];
const NOTHING = ['Nothing matched.'];

const compose = async (site, code, typed = {}) =>
  composed(await site.read(SYSTEM), reportCoded(code), { typed });

test('earnings and deductions are given by code, for the run and to date', async () => {
  const site = await january();
  const earnings = await reportBody(site, 'SA.RP.PE');
  expect(earnings.slice(0, 10)).toEqual([
    RIDGE,
    'CLOT Clothing Allowance 0.00 0.00 125.00 125.00',
    'LA Living Allowance 35.00 35.00 105.00 105.00',
    'TRAW Transition Graduate Allowance 0.00 0.00 1,200.00 1,200.00',
    'Total 990100 35.00 35.00 1,430.00 1,430.00',
    FALLS,
    'APAY Arrival Pay 0.00 0.00 25.00 25.00',
    'LA Living Allowance 25.00 25.00 44.64 44.64',
    'Total 990200 25.00 25.00 69.64 69.64',
    'Grand total 60.00 60.00 1,499.64 1,499.64',
  ]);
  expect(earnings).toEqual(
    expect.arrayContaining([
      'LA Living Allowance 60.00 60.00 149.64 149.64',
      'Contract centers 35.00 35.00 1,430.00 1,430.00',
      'CCC centers 25.00 25.00 69.64 69.64',
    ]),
  );
  // 2.17 + 76.57 at one center and 1.22 + 1.55 at the other; February is left out of January's run.
  expect(await reportBody(site, 'SA.RP.PD', { run: '1' })).toEqual(
    expect.arrayContaining([
      'FIT Federal Withholding Tax 0.00 64.35 64.35 64.35',
      'SOC Social Security Tax 4.94 81.51 81.51 81.51',
      'All centers 156.09 314.92 314.92 314.92',
    ]),
  );
});

test("a new quarter starts afresh, and an allottee's pay is no earning of the student", async () => {
  const site = await january();
  const address = { address_1: '2 Example Lane', city: 'Sampleton', state: 'NY', zip: '10001' };
  const parts = { student_portion: '5.00', matched_portion: '25.00' };
  await load(site, 'allotments', [
    {
      reference: 'L1',
      student_id: CLOTHED,
      allottee: 'Kit Teasel',
      type: 'I',
      start_date: '2026-01-31',
      ...parts,
      ...address,
    },
  ]);
  await paid(site, 'allotment', 3);
  for (const period of [3, 4, 5, 6]) await paid(site, 'regular', period);
  // Period 6 ends on 03-27, and is effective in April.
  expect(await reportBody(site, 'SA.RP.PE')).toEqual(
    expect.arrayContaining([
      'LA Living Allowance 35.00 35.00 35.00 245.00',
      'GPAL Govt Portion of Allotment 0.00 0.00 0.00 25.00',
    ]),
  );
  expect(await reportBody(site, 'SA.RP.PE', { type: 'allotment' })).toContain(
    'Grand total 30.00 30.00 30.00 30.00',
  );
});

test('verification, taxes and the transfers of a run', async () => {
  const site = await january();
  const first = { to: '2026-01-29' };
  expect(await reportBody(site, 'SA.RP.PV', first)).toEqual([
    `${RIDGE} 160.00 35.00 0.00 0.51 2.17 127.68`,
    `${FALLS} 44.64 44.64 0.00 0.64 2.77 28.41`,
    'Contract centers 160.00 35.00 0.00 0.51 2.17 127.68',
    'CCC centers 44.64 44.64 0.00 0.64 2.77 28.41',
    'All centers 204.64 79.64 0.00 1.15 4.94 156.09',
    'Paydue and net pay',
    'Center Name Pay Due Ck Pay Due Cash (-) Net Ck (-) Net Cash (+) Net Ck (+) Net Cash',
    `${RIDGE} 0.00 0.00 0.00 0.00 0.00 32.32`,
    `${FALLS} 0.00 0.00 0.00 -1.91 0.00 18.14`,
    'Contract centers 0.00 0.00 0.00 0.00 0.00 32.32',
    'CCC centers 0.00 0.00 0.00 -1.91 0.00 18.14',
    'All centers 0.00 0.00 0.00 -1.91 0.00 50.46',
    'Gross 204.64 - deductions 156.09 + paydue 0.00 = positive nets 50.46 + negative nets -1.91',
  ]);
  expect(await reportBody(site, 'SA.RP.PT', { type: 'termination' })).toEqual(
    expect.arrayContaining([
      `${RIDGE} 1,235.00 1,235.00 1,235.00 64.35 17.91 76.57`,
      'Employee 1,235.00 1.45 17.91 1,235.00 6.20 76.57 64.35',
      'Employer 1,235.00 1.45 17.91 1,235.00 6.20 76.57',
      'Total deposit: 253.31',
    ]),
  );
  expect((await reportBody(site, 'SA.RP.BC', first)).slice(0, 3)).toEqual([
    `${RIDGE} 999999992 100200300 32.32 125.00 0.00 0.00 157.32 0.00`,
    `${FALLS} 999000014 00400500 18.14 25.00 0.00 0.00 43.14 0.00`,
    'Total 50.46 150.00 0.00 0.00 200.46 0.00',
  ]);
  expect((await reportBody(site, 'SA.RP.EF'))[0]).toBe(
    `${RIDGE} 999999992 100200300 64.64 0.00 32.32 0.00 32.32 0.00`,
  );
  expect((await compose(site, 'SA.RP.PV')).csv.trim().split(/\r?\n/).slice(1)).toEqual([
    '990100,Example Ridge,35.00,35.00,0.00,0.51,2.17,2.68,0.00,32.32,0.00,0.00,0.00,64.64',
    '990200,Sample Falls,25.00,25.00,0.00,0.36,1.55,1.91,0.00,0.00,0.00,0.00,0.00,23.09',
  ]);
});

test('a report names its run, and says when there is none or it is not finalized', async () => {
  const site = await january();
  expect(await reportBody(site, 'SA.RP.PV', { type: 'bonus' })).toEqual(NOTHING);
  expect(await reportBody(site, 'SA.RP.PT', { from: '2026-01-17', to: '2026-01-29' })).toEqual(NOTHING);
  await expect(compose(site, 'SA.RP.PE', { run: '9' })).rejects.toThrow('Payroll run 9 has not been run');
  await expect(reportBody(site, 'SA.RP.PE', {}, person('CLERK', ['astra-clerk']))).rejects.toThrow(
    'saas-viewer',
  );
  await staged(site, 'regular', 3);
  const { name, pages } = await compose(site, 'SA.RP.PT');
  expect(name).toBe('PayrollCtrTax_2026-02-02');
  expect(pages[0]).toContain(
    'run 4   Pay period 2026-01-31 to 2026-02-13   Pay date 2026-02-20   NOT FINALIZED',
  );
});

test('a backout is previewed, then listed, and leaves the totals to date', async () => {
  const site = await january();
  const listed = [
    `${GRADUATE} ***-**-0004 Teasel 04, Robin termination 1,235.00 76.57 17.91 2026-01-16 2026-02-02`,
    'Total 1,235.00 76.57 17.91',
  ];
  const approve = await correctGraduate(site);
  expect(await reportBody(site, 'SA.RP.PB')).toEqual(listed);
  expect(await reportBody(site, 'SA.RP.PB', { correction: '2' })).toEqual(NOTHING);
  expect(await reportBody(site, 'SA.RP.BO')).toEqual(NOTHING);
  await approve();
  expect(await reportBody(site, 'SA.RP.PB')).toEqual(NOTHING);
  expect(await reportBody(site, 'SA.RP.BO')).toEqual(listed);
  expect(await reportBody(site, 'SA.RP.BO', { to: '2026-02-01' })).toEqual(NOTHING);
  expect(await reportBody(site, 'SA.RP.PE')).toContain('Total 990100 35.00 35.00 195.00 195.00');
});

test('each report prints from its screen', async () => {
  const viewer = await signedOn(await january(), SAAS_VIEWER);
  await viewer.go('SA.RP.PV');
  await viewer.type('<EraseEOF>termination<Enter>');
  expect(viewer.message).toBe('SA.RP.PV is spool file 1, 1 page. SP shows it');
  await viewer.matchesTranscript('saas/payroll-report');
  for (const code of ['PE', 'BC', 'PD', 'PT', 'EF', 'PB', 'BO']) {
    await viewer.go(`SA.RP.${code}`);
    await viewer.type('<Enter>');
    expect(viewer.message).toContain(`SA.RP.${code} is spool file`);
  }
});
