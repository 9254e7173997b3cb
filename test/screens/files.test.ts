import { readdirSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { findRows, insertRow } from '#db/rows';
import { firstIsirs, SCHOOL } from '#demo/aid-applicants';
import { ROLES, SYSTEM } from '#domain/access/actor';
import { storedFile } from '#domain/file-area/stored-files';
import { fileAreaOf } from '#intake/file-area';
import { allExports, allImports } from '#intake/registry';
import { kindsFor, ownPartOf } from '#intake/rights';
import { exportedRows } from '#intake/export-file';
import { exportTask, importTask } from '#tasks/declarations/files';
import { signedOn } from '#test/operator';
import { returnFile } from '#test/saas/ach';
import { emptySite, person } from '#test/site';
import { storeSetting, storeUser } from '#test/users';

const upload = (site, { userId }, name, content) =>
  fileAreaOf(site, userId, 'test').receive(name, [Buffer.from(content)]);
const fetched = async (site, { userId }, name) =>
  text((await fileAreaOf(site, userId, 'test').open('spool', name)).content());

/** Does the screen's task in this process, and gives the lines that it would show. */
async function imported(site, actor, kind, content, options = {}) {
  await upload(site, actor, 'file', content);
  const file = await storedFile(await site.read(actor), 'upload', 'file');
  return (await importTask.run({ site, actor }, { kind, file, options })).lines;
}

test('IM shows a dry run, has the columns and dates settled, and stores on PF10; EX gives the records back', async () => {
  const site = await emptySite();
  const olive = person('OLIVE', ['operator']);
  const operator = await signedOn(site, olive);
  await operator.on('Import a File', '<Enter>');
  await upload(site, olive, 'days off.csv', 'Date;Feast;Notes\n03/04/2026;Founders Day;x\n');
  await operator.type('<Enter>quals');
  await operator.on('Cmd', '<Tab>I<Enter>');
  expect(operator.message).toBe('To import quals needs astra-coordinator or astra-payroll');
  await operator.after('Kind:', 'holidays');
  await operator.after('Columns:', 'Feast=name<Enter><PF10>');
  expect(operator.screen.replace(/\s+/g, ' ')).toContain('Give Dates mdy or Dates dmy');
  await operator.type('<PF2>');
  await operator.after('Dates:', 'dmy<Enter>');
  const { db } = await site.read(SYSTEM);
  const foundersDay = () => findRows(db, 'holidays', { name: 'Founders Day' });
  expect([operator.row('added'), await foundersDay()]).toEqual(['1 added, 0 changed, 0 unchanged', []]);
  await operator.type('<PF10>');
  expect(await foundersDay()).toMatchObject([{ day: '2026-04-03' }]);
  expect(await findRows(db, 'auditTrail', { action: 'import' })).toMatchObject([{ userId: 'OLIVE' }]);
  expect(readdirSync(site.directory).filter((name) => name.startsWith('.'))).toEqual([]);

  await operator.type('<PF2>');
  await operator.on('Cmd', '<Tab>D<Enter><PF10>');
  expect(await findRows(db, 'areaFiles', {})).toEqual([]);
  await operator.go('EX');
  await operator.type('holidays<Enter>');
  expect(await fetched(site, olive, 'holidays.csv')).toContain('2026-04-03,Founders Day');
  await operator.matchesTranscript('files/import-and-export');
});

test("files are loaded and written under the user's own quals, and only as they were checked", async () => {
  const site = await emptySite();
  const [all, one] = [
    person('ALL', ['astra-coordinator']),
    person('ONE', ['astra-coordinator'], { quals: ['B1100*'] }),
  ];
  for (const { userId, roles, quals } of [all, one]) await storeUser(site, userId, roles, { quals });
  const quals = 'qual,name,campus\nB1100A,MATHEMATICS,300\nK2200A,MUSIC,200\n';
  expect(await imported(site, one, 'quals', quals)).toEqual([
    'file has 1 bad row. Nothing was stored',
    expect.stringMatching(/line 3.*Qual K2200A is not one of yours/),
  ]);
  await imported(site, all, 'quals', quals);
  const header = 'employee_id,last_name,first_name,pay_class,home_qual';
  await imported(
    site,
    all,
    'employees',
    `${header}\nT00000001,ALDER,ADA,J1,B1100A\nT00000002,BIRCH,BO,J1,K2200A\n`,
  );
  await exportTask.run(
    { site, actor: one },
    { kind: 'employees', format: 'csv', isTemplate: false, options: {} },
  );
  expect((await fetched(site, one, 'employees.csv')).match(/T0+\d/g)).toEqual(['T00000001']);
  await expect(fetched(site, all, 'employees.csv')).rejects.toThrow('There is no file');
  await site.change(SYSTEM, ({ db }) =>
    insertRow(db, 'userGrants', { userId: 'ONE', kind: 'quals', value: 'W*****' }),
  );
  await expect(fetched(site, one, 'employees.csv')).rejects.toThrow('There is no file');

  const checked = await storedFile(await site.read(all), 'upload', 'file');
  const importChecked = async (actor) =>
    (await importTask.run({ site, actor }, { kind: 'quals', file: checked, options: {} })).lines;
  await upload(site, all, 'file', quals);
  for (const actor of [all, one])
    expect(await importChecked(actor)).toEqual(['file has been replaced. Press PF2, and check it again']);
});

test('ISIRs, bank files and ACH returns come in the same way, and a menu keeps its own IM', async () => {
  const site = await emptySite('2026-02-02 09:00');
  const clerk = person('CLERK', ['aid-officer', 'saas-submitter']);
  const operator = await signedOn(site, clerk);
  for (const [name, value] of Object.entries(SCHOOL)) await storeSetting(site, name, value);
  expect((await imported(site, clerk, 'isirs', firstIsirs()))[0]).toMatch(
    /^([1-9]\d*) ISIRs: \1 staged, 0 held already$/,
  );
  await imported(
    site,
    clerk,
    'checks',
    'check_number,type,payee,amount,issue_date\n0900001,Regular,Tess Sorrel,32.32,2026-01-09\n',
  );
  await imported(site, clerk, 'bank-file', 'Date,Check Number,Amount\n2026-01-16,900001,-32.32\n');
  const checks = allExports.find(({ name }) => name === 'checks');
  expect(await site.snapshot(clerk, (snapshot) => exportedRows(snapshot, checks, {}))).toMatchObject([
    { status: 'Reconciled' },
  ]);
  expect((await imported(site, clerk, 'ach-returns', returnFile([])))[0]).toBe(
    '0 returns, 0 changes, 0 unmatched',
  );

  for (const code of ['IM', 'EX']) {
    await operator.go('SA.RC');
    await operator.after('Direct command:', `${code}<Enter>`);
    expect(operator.code).toBe(`SA.RC.${code}`);
  }
});

test('every kind is offered to some role, and no export to one that the domain would refuse', async () => {
  const site = await emptySite();
  expect(kindsFor(person('ALL', ROLES), 'import', allImports)).toEqual(allImports);
  expect(kindsFor(person('ALL', ROLES), 'export', allExports)).toEqual(allExports);
  const rowsOf = (actor, kind) =>
    site.snapshot(actor, (snapshot) => exportedRows(snapshot, ownPartOf(kind), {}));
  for (const role of ROLES) {
    const actor = person('ONE', [role]);
    for (const kind of kindsFor(actor, 'export', allExports))
      expect(await rowsOf(actor, kind).then(() => '', String), `${role} ${kind.name}`).not.toContain('role');
  }
  const students = allExports.find(({ name }) => name === 'students');
  await expect(rowsOf(person('NORTH', ['aid-officer'], { campuses: ['NORTH'] }), students)).rejects.toThrow(
    'This export covers all campuses, and yours are only NORTH',
  );
});
