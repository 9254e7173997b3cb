import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { submitAdvanceCorrection, submitEnrollmentInError } from '#domain/saas/corrections/corrections';
import { eraseSsn } from '#domain/saas/corrections/ssn-erasure';
import { requestManualCheck } from '#domain/saas/checks/manual';
import { fileEntries } from '#domain/control/files';
import { payDateWarnings } from '#domain/saas/runs/pay-date';
import { markFile } from '#domain/saas/w2/marking';
import { w2Differences } from '#domain/saas/w2/views';
import { noticesFor } from '#domain/site/notice-list';
import { sendFile } from '#domain/site/outbox';
import { readEfw2File } from '#formats/efw2';
import { reportCoded } from '#reports/catalog';
import { generateCorrections, generateW2s } from '#reports/saas/w2';
import { faultsIn, tamper } from '#test/books';
import { imported } from '#test/files';
import { signedOn } from '#test/operator';
import { ADDRESS, outboxFile, printed } from '#test/saas/checks';
import {
  APPROVER,
  enroll,
  enrollmentOf,
  finalizeCurrent,
  load,
  SAAS_VIEWER,
  saasSite,
  staged,
  SUBMITTER,
} from '#test/saas/payroll';
import { moveClock } from '#test/site';
import { composed, setSetting, spooledText, textOfPdf, wordsOf } from '#test/spool';
import { ABSENT, ARRIVED, CLOTHED, GRADUATE, january } from '../../reports/saas/january.ts';

const NEWCOMER = '9000005';
const mark = (site, name, marking = 'mark') => markFile(site, SUBMITTER, marking, name);
const correct = async (site) => (await generateCorrections(site, SUBMITTER, 2026)).message;

async function listed(site, year = 2026) {
  const lines = await w2Differences(await site.read(SYSTEM), year, null);
  return lines.map(({ studentId, box, reported, correct }) => `${studentId} ${box} ${reported} ${correct}`);
}

async function notices(site) {
  const all = await noticesFor(site, await site.read(SUBMITTER));
  return all.filter(({ code }) => code === 'SA.UT.WC').map(({ text }) => text);
}

const copies = async (site, code, student) =>
  composed(await site.read(SYSTEM), reportCoded(code), { typed: { year: '2026', student } });

/** Each RCW record's SSN, and box 1 as reported and as correct. */
const wagesIn = (site, name) =>
  outboxFile(site, name)
    .split('\r\n')
    .filter((record) => record.startsWith('RCW'))
    .map((record) => [record.slice(12, 21), Number(record.slice(243, 254)), Number(record.slice(254, 265))]);

async function warningsOfImport(site, kind, row) {
  const warnings = [];
  const csv = [Object.keys(row), Object.values(row)].join('\n');
  await imported(site, kind, csv, { onWarning: (text) => warnings.push(text) });
  return warnings;
}

const TOLD = 'This changes 2026, whose W-2s are filed. SA.UT.WC corrects them.';

async function backOutFinalPay(site) {
  const request = {
    ticket: 'T1',
    reason: 'Left out',
    incorrect: null,
    correct: { code: 'PADV', amount: 100_00 },
  };
  await site.change(SUBMITTER, (change) =>
    submitAdvanceCorrection(change, { ...request, studentId: GRADUATE }),
  );
  const approver = await (await signedOn(site, APPROVER)).go('SA.UT.DC');
  await approver.type('<PF6>A<Enter>');
  expect(approver.screen).toContain(TOLD);
  await approver.type('<PF10>');
}

test('a filed year is corrected twice, and its duplicates stay as filed', async () => {
  const site = await january();
  await expect(correct(site)).rejects.toThrow('2026 is not marked filed');
  await generateW2s(site, SUBMITTER, 2026);
  await expect(markFile(site, SAAS_VIEWER, 'mark', 'W2REPORT-2026.mmf')).rejects.toThrow('needs the role');
  const admin = await (await signedOn(site, SUBMITTER)).go('SA.UT.WC');
  await admin.type('<PF4>');
  await admin.type('F<Enter>');
  await admin.type('<PF10>');
  expect(admin.message).toBe('W2REPORT-2026.mmf is marked filed');
  await expect(generateW2s(site, SUBMITTER, 2026)).rejects.toThrow('2026 is filed, as W2REPORT-2026.mmf');
  expect(await correct(site)).toBe('The W-2s of 2026 are as they were filed');

  await backOutFinalPay(site);
  expect(await notices(site)).toEqual(['1 W-2 of 2026 to correct']);
  await admin.type('<PF2>');
  expect(admin.row('64.35')).toBe(`${GRADUATE} Teasel 04, Robin 2 64.35 0.00 -64.35`);
  const duplicate = wordsOf(textOfPdf(await (await copies(site, 'SA.UT.W2', GRADUATE)).as('pdf')));
  expect(duplicate.filter((line) => /^(Form W-2 W|1 Wages)/.test(line))).toEqual(
    Array(3)
      .fill([
        'Form W-2 Wage and Tax Statement 2026 REISSUED STATEMENT',
        '1 Wages, tips, other comp. 1235.00 2 Federal income tax withheld 64.35',
      ])
      .flat(),
  );

  await admin.type('<PF5>');
  expect(admin.message).toMatch(/^Wrote W2CREPORT-2026.mmf, 1 W-2c. Spool 3-4/);
  await admin.matchesTranscript('saas/w2-corrections');
  expect(wagesIn(site, 'W2CREPORT-2026.mmf')).toEqual([[`90${GRADUATE}`, 1235_00, 0]]);
  expect(wordsOf(await spooledText(site, 3))).toContain('|6 Medicare tax withheld | 17.91| -0-|');
  expect(wordsOf(await spooledText(site, 4))).toContain('1 Wages, tips, other comp. 1,235.00 0.00');
  expect(await correct(site)).toContain('W2CREPORT-2026.mmf is up to date');

  // A late run pays the graduate again.
  expect(await payDateWarnings(await site.read(SYSTEM), await staged(site, 'termination', 2))).toContain(
    TOLD,
  );
  await finalizeCurrent(site);
  await expect(correct(site)).rejects.toThrow('First mark W2CREPORT-2026.mmf filed, or discard it');
  expect(await notices(site)).toEqual(['W2CREPORT-2026.mmf is not marked filed']);
  expect(await mark(site, 'W2CREPORT-2026.mmf')).toBe('W2CREPORT-2026.mmf is marked filed. 1 W-2 to correct');
  await correct(site);
  expect(wagesIn(site, 'W2CREPORT-2026-2.mmf')).toEqual([[`90${GRADUATE}`, 0, 1235_00]]);
  await expect(mark(site, 'W2CREPORT-2026.mmf', 'unmark')).rejects.toThrow(
    'W2CREPORT-2026-2.mmf starts from',
  );
  await mark(site, 'W2CREPORT-2026-2.mmf', 'discard');
  expect(await correct(site)).toContain('Wrote W2CREPORT-2026-3.mmf');
  await mark(site, 'W2CREPORT-2026-3.mmf');
  expect([await listed(site), await notices(site), await faultsIn(site)]).toEqual([[], [], []]);
  expect((await copies(site, 'SA.UT.WC', GRADUATE)).pages).toHaveLength(4);

  await otherDoors(site);
  await enrollmentInError(site);
  tamper(site, `update w2Records set wages = 1 where studentId = '${ARRIVED}'`);
  expect(await faultsIn(site)).toEqual([
    'SAAS filed W-2s: The records of W2REPORT-2026.mmf do not give its totals',
    `SAAS filed W-2s: The 2026 W-2 of ${ARRIVED} is not as filed, and not on SA.UT.WC`,
  ]);
});

/** A manual check, an opening balance and a name. */
async function otherDoors(site) {
  const check = {
    ...ADDRESS,
    payee: 'Robin Teasel',
    memo: '',
    studentId: ABSENT,
    amount: 100_00,
    isWages: true,
  };
  await site.change(SUBMITTER, (change) => requestManualCheck(change, check));
  const approver = await (await signedOn(site, APPROVER)).go('SA.CP.MC');
  await approver.type('A<Enter>');
  expect(approver.screen).toContain(TOLD);
  await approver.type('<Enter>A<PF10>');
  await setSetting(site, 'checks.next-number', '2000001');
  await printed(site, 'Manual');

  await enroll(site, NEWCOMER, { enrollment_date: '2025-12-01' });
  const opening = { student_id: NEWCOMER, paid_through: '2026-01-02', ytd_wages: '10.00' };
  expect(await warningsOfImport(site, 'opening-balances', opening)).toEqual([TOLD]);
  const student = enrollmentOf(CLOTHED, { enrollment_date: '2025-05-06', first_name: 'Łukasz' });
  const moved = { ...student, last_name: 'DVORAK', city: 'Elsewhere' };
  expect(await warningsOfImport(site, 'corps-students', moved)).toEqual([]);
  expect(await warningsOfImport(site, 'corps-students', { ...student, last_name: 'Novak' })).toEqual([TOLD]);
  expect((await listed(site)).filter((line) => / (1|Name) /.test(line))).toEqual([
    `${CLOTHED} Name Łukasz Dvořák Łukasz Novak`,
    `${ABSENT} 1 44.64 144.64`,
    `${NEWCOMER} 1 No W-2 10.00`,
  ]);
  expect(await correct(site)).toMatch(
    /^Wrote W2CREPORT-2026-4.mmf, 2 W-2cs.*\nWrote W2LATE-2026.mmf, 1 W-2\./,
  );
  for (const name of ['W2LATE-2026.mmf', 'W2CREPORT-2026-4.mmf']) await mark(site, name);
  expect(await listed(site)).toEqual([]);
}

/** Its W-2c needs the SSN that approval erases. */
async function enrollmentInError(site) {
  const [studentId, ssn] = ['9000006', '909000006'];
  await enroll(site, studentId, { enrollment_date: '2026-01-31' });
  await staged(site, 'regular', 3);
  await finalizeCurrent(site);
  await correct(site);
  for (const name of ['W2LATE-2026-2.mmf', 'W2CREPORT-2026-5.mmf']) await mark(site, name);
  await load(site, 'uncollected-pay', [{ student_id: studentId, period_end: '2026-02-13', amount: '23.09' }]);
  await site.change(SUBMITTER, (change) =>
    submitEnrollmentInError(change, { studentId, ticket: 'T', reason: 'R' }),
  );
  const approver = await (await signedOn(site, APPROVER)).go('SA.UT.EE');
  await approver.type('<PF6>A<Enter>');
  expect(approver.screen).toContain(TOLD);
  await approver.type('<PF10>');
  await correct(site);
  expect(wagesIn(site, 'W2CREPORT-2026-6.mmf')).toEqual([[ssn, 25_00, 0]]);
  await mark(site, 'W2CREPORT-2026-6.mmf');
  const { db } = await site.read(SYSTEM);
  const records = await db.selectFrom('w2Records').select('ssn').execute();
  const files = await db.selectFrom('outboxFiles').select('content').execute();
  expect([...records.map((row) => row.ssn), ...files.map((row) => row.content)].join()).not.toContain(ssn);
  expect([await listed(site), await faultsIn(site)]).toEqual([[], []]);
}

const opened = (ids, wages = '100.00') =>
  ids.map((id) => ({ student_id: id, paid_through: '2025-12-05', ytd_wages: wages }));

test('problems are listed before filing, copies go to the latest address, and a file of release 1.0 can be marked', async () => {
  const site = await saasSite();
  const ids = ['9000001', '9000002', '9000003'];
  const since = { enrollment_date: '2025-11-01' };
  const students = [
    enrollmentOf(ids[0], {
      ...since,
      ssn: '666000000',
      state: 'ZZ',
      address_1: '12345 Martin Luther King Blvd',
    }),
    enrollmentOf(ids[1], { ...since, ssn: '123010001', state: 'New York', zip: 'K1A 0B1' }),
    enrollmentOf(ids[2], { ...since, ssn: '123010002' }),
  ];
  await load(site, 'corps-students', students);
  const forwarding = { address_1: '7 Forward Way', city: 'Newtown', state: 'OH', zip: '43001' };
  await load(site, 'separations', [
    { reference: 'S1', student_id: ids[2], date: '2025-12-01', type: 'ORDINARY', ...forwarding },
  ]);
  await load(site, 'opening-balances', opened(ids));
  await setSetting(site, 'employer.ein', '070000001');
  expect((await generateW2s(site, SUBMITTER, 2025)).warnings.slice(1)).toEqual([
    'No EIN begins with 07. Check employer.ein',
    'The SSN is one that is never issued, 1 student: 9000001',
    'The state is no postal abbreviation, 2 students: 9000001 9000002',
    'The ZIP code is not 5 or 9 digits, and is left blank, 1 student: 9000002',
    'The address is cut in the file, 1 student: 9000001',
  ]);
  expect(await spooledText(site, 2)).toMatch(/9000001 .* 12345 MARTIN LUTHER KI$/m);
  const file = outboxFile(site, 'W2REPORT-2025.mmf');
  expect((await readEfw2File([Buffer.from(file)])).earners.map(({ state }) => state)).toEqual([
    'ZZ',
    '',
    'OH',
  ]);
  const window = async (id) => (await spooledText(site, id)).match(/^ {7}Robin Teasel 03\n.*/m)[0];
  expect(await window(1)).toContain('7 Forward Way');
  expect(await notices(site)).toEqual(['W2REPORT-2025.mmf is not marked filed']);

  await moveClock(site, '2026-01-20 09:00');
  await load(site, 'corps-students', [{ ...students[2], address_1: '9 Later Road', ssn: '123010003' }]);
  await load(site, 'opening-balances', opened([ids[0]], '120.00'));
  await generateW2s(site, SUBMITTER, 2025);
  expect(await window(3)).toContain('9 Later Road');
  expect((await spooledText(site, 3)).match(/ CORRECTED$/gm)).toHaveLength(6);

  const old = { name: 'W2REPORT-2025-3.mmf', kind: 'W-2', content: file.replace('98EXAMPLE', '99EXAMPLE') };
  await site.change(SYSTEM, (change) => sendFile(change, old));
  await mark(site, old.name);
  await expect(mark(site, 'W2REPORT-2025.mmf')).rejects.toThrow('2025 is already filed');
  expect(await listed(site, 2025)).toEqual([
    ...[1, 3, 5].map((box) => `9000001 ${box} 100.00 120.00`),
    '9000003 SSN ***-**-0002 ***-**-0003',
  ]);
  expect(await faultsIn(site)).toEqual([]);
  await mark(site, old.name, 'unmark');
  expect(await listed(site, 2025)).toEqual([]);
});

test('a file of several parts is delivered, measured, verified and erased from as one', async () => {
  const site = await saasSite();
  const ids = Array.from({ length: 501 }, (_, index) => String(9_000_001 + index));
  const students = ids.map((id) => enrollmentOf(id, { enrollment_date: '2025-11-01' }));
  await load(site, 'corps-students', students);
  await load(site, 'opening-balances', opened(ids));
  expect((await generateW2s(site, SUBMITTER, 2025)).message).toContain('501 W-2s. Spool 1-3');
  const { earners } = await readEfw2File([Buffer.from(outboxFile(site, 'W2REPORT-2025.mmf'))]);
  expect(earners.map(({ ssn }) => ssn)).toEqual(students.map(({ ssn }) => ssn));
  expect(await fileEntries(await site.read(SYSTEM), [], { offset: 0, limit: 9 })).toMatchObject([
    { bytes: 505 * 514 },
  ]);

  const lastPart = async () => {
    const { db } = await site.read(SYSTEM);
    return String((await db.selectFrom('outboxParts').select('content').executeTakeFirstOrThrow()).content);
  };
  expect(await lastPart()).toMatch(/^RW909000501/);
  await site.change(SYSTEM, (change) => eraseSsn(change, '9000501', '909000501'));
  expect([(await lastPart()).slice(0, 11), await faultsIn(site)]).toEqual(['RW000000000', []]);
});
