import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { BOXES } from '#formats/efw2';
import { generateW2s } from '#reports/saas/w2';
import { greenbar } from '#test/command';
import { signedOn } from '#test/operator';
import { enroll, load, paid, SAAS_VIEWER, saasSite, staged, SUBMITTER, w2sOfYear } from '#test/saas/payroll';
import { emptySite } from '#test/site';
import { setSetting, spooledText, wordsOf } from '#test/spool';
import { ABSENT, ARRIVED, CLOTHED, correctGraduate, GRADUATE, january } from './january.ts';

async function boxesOf(site, year) {
  const w2s = await w2sOfYear(await site.read(SYSTEM), year);
  return Object.fromEntries(w2s.map((w2) => [w2.studentId, BOXES.map((box) => w2[box])]));
}

const w2FilesIn = (site) => readdirSync(site.folder('outbox').path).filter((name) => name.startsWith('W2'));
const recordsOf = (site, name) => readFileSync(join(site.folder('outbox').path, name), 'utf8').split('\r\n');

test("a W-2 is the year's finalized wages and taxes, without clothing or paydue", async () => {
  const site = await january();
  await staged(site, 'regular', 3);
  expect(await boxesOf(site, 2026)).toEqual({
    [CLOTHED]: [70_00, 0, 70_00, 4_34, 70_00, 1_02],
    [ABSENT]: [44_64, 0, 44_64, 2_77, 44_64, 64],
    [ARRIVED]: [25_00, 0, 25_00, 1_55, 25_00, 36],
    [GRADUATE]: [1_235_00, 64_35, 1_235_00, 76_57, 1_235_00, 17_91],
  });
});

test('the bank effective date gives the year, an opening balance counts, and a year below zero is left out', async () => {
  const site = await saasSite();
  for (const id of [CLOTHED, ABSENT]) await enroll(site, id, { enrollment_date: '2025-11-01' });
  const before = {
    paid_through: '2025-12-05',
    ytd_wages: '100.00',
    ytd_fit: '1.00',
    ytd_soc: '6.20',
    ytd_med: '1.45',
  };
  await load(
    site,
    'opening-balances',
    [CLOTHED, ABSENT].map((id) => ({ student_id: id, ...before })),
  );
  await paid(site, 'regular', -1);
  await load(site, 'daily-status', [{ student_id: ABSENT, status: 'UA', start_date: '2025-12-06' }]);
  await paid(site, 'regular', 0);
  expect((await boxesOf(site, 2025))[ABSENT]).toEqual([125_00, 1_00, 125_00, 7_75, 125_00, 1_81]);
  expect(await boxesOf(site, 2026)).toEqual({
    [CLOTHED]: [25_00, 0, 25_00, 1_55, 25_00, 36],
    [ABSENT]: [-25_00, 0, -25_00, -1_55, -25_00, -36],
  });
  const { message, warnings } = await generateW2s(site, SUBMITTER, 2026);
  expect(message).toContain('Wrote W2REPORT-2026.mmf, 1 W-2.');
  expect(warnings.at(-1)).toMatch(new RegExp(`^Left out .* 1 student: ${ABSENT}$`));
});

test('the command writes one file, and another only when a backout has changed the year', async () => {
  const site = await january();
  const w2 = () => greenbar(site.directory, ['w2', '--year', '2026']);
  expect(await w2()).toMatchObject({
    status: 0,
    stdout: 'Wrote W2REPORT-2026.mmf, 4 W-2s. Spool 1-2; 3 warnings in 2\n',
    stderr: expect.stringContaining('Before filing, set employer.address'),
  });
  const records = recordsOf(site, 'W2REPORT-2026.mmf');
  expect(records.map((record) => record.slice(0, 2)).join(' ')).toBe('RA RE RW RW RW RW RT RF ');
  expect(records[2].slice(0, 47)).toBe(`RW90${CLOTHED}${'LUKASZ'.padEnd(30)}DVORAK`);
  expect(records[6].slice(0, 39)).toBe('RT0000004000000000137464000000000006435');
  const copies = await spooledText(site, 1);
  expect(copies).not.toContain(`90${CLOTHED}`);
  expect(wordsOf(copies)).toEqual(
    expect.arrayContaining([
      'Łukasz Dvořák',
      '|3 Social security wages 70.00|4 Social security tax withheld 4.34|',
    ]),
  );

  expect((await w2()).stdout).toContain('W2REPORT-2026.mmf is up to date');
  expect(w2FilesIn(site)).toHaveLength(1);
  await (
    await correctGraduate(site)
  )();
  expect((await w2()).stderr).toContain('It differs from W2REPORT-2026.mmf');
  expect(recordsOf(site, 'W2REPORT-2026-2.mmf').at(-3).slice(0, 24)).toBe('RT0000003000000000013964');
});

test('it is refused to a viewer, without the employer, and for a year without wages', async () => {
  const site = await saasSite();
  await expect(generateW2s(site, SAAS_VIEWER, 2026)).rejects.toThrow('This needs the role');
  await expect(generateW2s(site, SUBMITTER, 2026)).rejects.toThrow('Nobody has wages in tax year 2026');
  await expect(generateW2s(await emptySite(), SUBMITTER, 2026)).rejects.toThrow('employer.name is not set');
});

test("W2: PF10 generates the year typed, and ENTER prints one student's copies", async () => {
  const site = await january();
  const admin = await signedOn(site, SUBMITTER);
  await admin.go('SA.UT.W2');
  await admin.type('2025<PF10>');
  expect(admin.message).toBe('Nobody has wages in tax year 2025');
  await admin.type('2026<PF10>');
  expect(admin.row('made 2026')).toBe('W2REPORT-2026.mmf made 2026-02-02 09:00, sent');
  await admin.after('Student ID', `${GRADUATE}<Enter>`);
  expect(admin.message).toBe('SA.UT.W2 is spool file 3, 2 pages. SP shows it');
  await admin.matchesTranscript('saas/w2');

  await setSetting(site, 'spool.background-megabytes', '0');
  await admin.type('<PF10>');
  expect(admin.message).toContain('is up to date');
});

const copiesIn = (site) => readdirSync(site.folder('spool').path).filter((name) => name.includes('W2Copies'));

/** Dies between the commit of the copies and that of the file. */
async function cutShort(site) {
  let changes = 0;
  const change = (...given) => (changes++ < 2 ? site.change(...given) : Promise.reject(new Error('Killed')));
  await expect(generateW2s({ ...site, change }, SUBMITTER, 2026)).rejects.toThrow('Killed');
  expect([copiesIn(site), w2FilesIn(site)]).toEqual([['000001-W2Copies_2026.txt'], []]);
}

test('two at once, after one that was killed, make one file and one set of copies', async () => {
  const site = await january();
  await cutShort(site);
  const both = await Promise.all([1, 2].map(() => generateW2s(site, SUBMITTER, 2026)));
  expect(both.map(({ message }) => message.split(/[.,] /)[0]).sort()).toEqual([
    'W2REPORT-2026.mmf is up to date',
    'Wrote W2REPORT-2026.mmf',
  ]);
  expect([copiesIn(site), w2FilesIn(site)]).toEqual([['000001-W2Copies_2026.txt'], ['W2REPORT-2026.mmf']]);
});

test('the copies of a killed run go when the year has changed since', async () => {
  const site = await january();
  await cutShort(site);
  await paid(site, 'regular', 3);
  await generateW2s(site, SUBMITTER, 2026);
  expect(copiesIn(site)).toEqual(['000002-W2Copies_2026.txt']);
});
