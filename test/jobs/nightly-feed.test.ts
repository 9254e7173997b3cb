import {
  appendFileSync,
  closeSync,
  openSync,
  readdirSync,
  readFileSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { rejectedFiles } from '#domain/control/files';
import { exported } from '#test/files';
import { dropInInbox, runJobNow } from '#test/jobs';
import { enroll, enrollmentOf, saasSite } from '#test/saas/payroll';
import { signedOn } from '#test/operator';
import { emptySite } from '#test/site';
import { storeSetting } from '#test/users';

const QUALS = 'qual,name,campus\nB1100A,MATHEMATICS,300\n';
const EMPLOYEES = 'employee_id,last_name,first_name,pay_class,home_qual\nT00000001,SAMPLE,PAT,P1,B1100A\n';

const feed = (site) => runJobNow(site, 'NIGHTLY-FEED');
const namesIn = (site, folder = '') => readdirSync(join(site.folder('inbox').path, folder));

test('files are imported after those that they refer to, and any other file is left alone', async () => {
  const site = await emptySite();
  dropInInbox(site, 'Employees 2006-01-03.csv', EMPLOYEES);
  dropInInbox(site, 'quals.csv', QUALS);
  for (const name of ['qualsheet.csv', 'quals.csv.part', 'notes.txt']) dropInInbox(site, name, QUALS);
  expect((await feed(site)).split('\n').slice(1)).toEqual([
    '  quals.csv taken: 1 added, 0 changed, 0 unchanged',
    '  Employees 2006-01-03.csv taken: 1 added, 0 changed, 0 unchanged',
    '  files taken: 2',
  ]);
  expect(await exported(site, 'employees')).toContain('T00000001');
  expect(namesIn(site)).toEqual(['done', 'notes.txt', 'quals.csv.part', 'qualsheet.csv']);
});

test('a bad file is set aside with its line and cause, posts nothing and holds up no other', async () => {
  const site = await emptySite();
  const good = 'qual,name,campus\nB1200A,ENGLISH,300\n';
  dropInInbox(site, 'quals-1.csv', `${good}B1300A,HISTORY,North\n`);
  dropInInbox(site, 'quals-2.csv', '');
  dropInInbox(site, 'quals-3.csv', QUALS);
  expect(await feed(site)).toContain('files rejected: 2, files taken: 1');
  expect(await exported(site, 'quals')).not.toContain('B1200A');
  expect(readFileSync(join(site.folder('inbox').path, 'rejected', 'quals-1.csv.why'), 'utf8')).toBe(
    'quals-1.csv has 1 bad row. Nothing was stored\n  line 3, column campus, value "North": Enter 3 digits\n',
  );

  dropInInbox(site, 'quals-1.csv', good);
  await feed(site);
  expect((await rejectedFiles(await site.read(SYSTEM))).map(({ name }) => name)).toEqual(['quals-2.csv']);
});

const csvOf = (row) => `${Object.keys(row)}\n${Object.values(row)}\n`;
const separation = (reference, date) => csvOf({ reference, student_id: '9000001', date, type: 'ORDINARY' });

async function returning() {
  const site = await saasSite();
  await enroll(site, '9000001', { reference: 'E1', enrollment_date: '2025-06-05' });
  dropInInbox(
    site,
    'corps-students.csv',
    csvOf(enrollmentOf('9000001', { reference: 'E2', enrollment_date: '2026-01-05' })),
  );
  return site;
}

test("a student's separation and next enrollment may come on one night", async () => {
  const site = await returning();
  dropInInbox(site, 'separations-1.csv', separation('S1', '2025-12-01'));
  dropInInbox(site, 'separations-2.csv', separation('S2', '2026-01-09'));
  expect(await feed(site)).toMatch(
    /separations-1.csv taken[^]*corps-students.csv taken[^]*separations-2.csv taken/,
  );
  expect(namesIn(site)).toEqual(['done']);
});

test('an enrollment that overlaps even after the separations is rejected', async () => {
  const site = await returning();
  dropInInbox(site, 'separations-1.csv', separation('S1', '2026-01-09'));
  dropInInbox(site, 'separations-2.csv', separation('S2', 'soon'));
  expect(await feed(site)).toContain('files taken: 1, files rejected: 2');
  expect(await exported(site, 'corps-students')).not.toContain('E2');
});

test('a file seen before is passed over under any name, and so undoes nothing', async () => {
  const site = await emptySite();
  dropInInbox(site, 'quals-9.csv', QUALS);
  dropInInbox(site, 'quals-10.csv', QUALS.replace('MATHEMATICS', 'STATISTICS'));
  await feed(site);
  dropInInbox(site, 'quals-10.csv', QUALS);
  expect(await feed(site)).toContain(
    'quals-10.csv passed over: Seen before, as quals-9.csv on 2006-01-03 09:00',
  );
  expect(await exported(site, 'quals')).toContain('STATISTICS');
  expect(namesIn(site, 'done')).toEqual(['quals-10.2.csv', 'quals-10.csv', 'quals-9.csv']);
});

test('a file that still grows is left for next time', async () => {
  const site = await emptySite();
  await storeSetting(site, 'inbox.quiet-seconds', '1');
  const path = join(site.folder('inbox').path, 'quals.csv');
  writeFileSync(path, QUALS);
  // Its time lies ahead, so that no stall of this process can make it look quiet.
  const ahead = Date.now() / 1000 + 3600;
  const grow = () => (appendFileSync(path, '\n'), utimesSync(path, ahead, ahead));
  grow();
  const writer = setInterval(grow, 20);
  const log = await feed(site).finally(() => clearInterval(writer));
  expect(log).toContain('quals.csv left for next time: It is still being written');
  expect(await feed(site)).toContain('quals.csv taken: 1 added');
});

test.skipIf(process.platform !== 'linux')('so is one that a stalled transfer holds open', async () => {
  const site = await emptySite();
  dropInInbox(site, 'quals.csv', QUALS);
  const transfer = openSync(join(site.folder('inbox').path, 'quals.csv'), 'a');
  expect(await feed(site).finally(() => closeSync(transfer))).toContain('files left for next time: 1');
  expect(namesIn(site)).toEqual(['quals.csv']);
});

test('the log of a bad file holds no SSN, also where its columns have slipped', async () => {
  const site = await emptySite();
  const rows = [
    '9000000001,Sample,Pat,900-10-00012,2003-01-15',
    '9000000002,Sample,Lee,2003-01-15,900-10-0002',
  ];
  dropInInbox(site, 'students.csv', ['student_id,last_name,first_name,ssn,birth_date', ...rows].join('\n'));
  const log = await feed(site);
  expect(log).toContain('line 3, column birth_date');
  expect(log + (await rejectedFiles(await site.read(SYSTEM)))[0].note).not.toContain('900-10');
});

test("a rejected file shows, with its bad rows, to the people who own its data and to no other application's", async () => {
  const site = await emptySite();
  dropInInbox(site, 'quals.csv', 'qual,name,campus\nB1300A,HISTORY,North\n');
  dropInInbox(site, 'centers.csv', 'center\n');
  dropInInbox(site, 'departments.csv', 'department,name\nArt,ART\n');
  await feed(site);
  for (const [userId, role, notice, badRow, quals] of [
    [
      'PAYROLL',
      'astra-payroll',
      'AO.DI.RF 1 file was rejected: quals',
      'line 2, column campus, value "North": Enter 3',
    ],
    [
      'CLERK',
      'astra-clerk',
      'AO.DI.RF 1 file was rejected: quals',
      'line 2, column campus: Enter 3',
      ['B1100A'],
    ],
    ['SUBMIT', 'saas-submitter', 'SA.UT.RF 1 file was rejected: centers', 'has no column name'],
    [
      'AID',
      'aid-officer',
      'FAO.D.FILE 1 file was rejected: departments',
      'line 2, column department, value "Art"',
    ],
  ]) {
    const owner = await signedOn(site, { userId, roles: [role], quals });
    expect(owner.row('rejected')).toBe(notice);
    await owner.on(notice.split(' ')[0], '<Enter>');
    expect(owner.screen.match(/^ _ +\w+\.csv/gm)).toHaveLength(1);
    await owner.type('V<Enter>');
    expect(owner.screen).toContain(badRow);
  }
  expect((await signedOn(site, { userId: 'VIEWER', roles: ['saas-viewer'] })).screen).not.toContain(
    'rejected',
  );
});
