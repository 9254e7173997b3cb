import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { changeOwnPassword, checkPassword } from '#domain/access/sign-on';
import { rightsOf } from '#domain/access/users';
import { holdLine } from '#domain/astra/rosters/store-holds';
import { loadRoster } from '#domain/astra/rosters/roster';
import { signRoster } from '#domain/astra/rosters/signing';
import { auditEntries } from '#domain/audit/trail';
import { deleteSpoolFile } from '#domain/spool/spool-files';
import { fileAreaOf } from '#intake/file-area';
import { importFile } from '#intake/import-file';
import { kindOf } from '#intake/inbox';
import { kindNamed } from '#intake/registry';
import { jobNamed } from '#jobs/job-list';
import { runJob } from '#jobs/run-job';
import { reportCoded } from '#reports/catalog';
import { spoolReport } from '#reports/run';
import { registry } from '#screens/host';
import { printSpoolFile } from '#spool/print';
import { exportTask } from '#tasks/declarations/files';
import { ADA, CLERK, college, ENGLISH, MATH, NORA, PINS } from '#test/astra/college';
import { assign } from '#test/astra/pay';
import { exported, fileWith, imported } from '#test/files';
import { signedOn } from '#test/operator';
import { emptySite, moveClock, person } from '#test/site';
import { storeUser, USER_PASSWORD } from '#test/users';

const AUDITOR = person('AUDITOR', ['auditor']);
const REFUSED = 'An auditor reads everything and changes nothing';
const WHOLE = { offset: 0, limit: Infinity };

test('an auditor reads, prints and exports, and changes nothing by any door', async () => {
  const site = await college();
  await assign(site, ADA, '100001');
  const { id: clerks } = await spoolReport(site, CLERK, reportCoded('AO.RP.FA'), { typed: {} });
  const auditor = await signedOn(site, AUDITOR);
  const context = await site.read(AUDITOR);
  expect(registry.screens.filter((screen) => !registry.allows(AUDITOR, screen))).toEqual([]);

  await auditor.go('AO.ME');
  await auditor.go('AO.AS.AE');
  await auditor.after('Employee Id:', `${ADA}<Enter>300100002<Enter>`);
  expect(auditor.message).toBe(REFUSED);
  const area = fileAreaOf(site, 'AUDITOR', 'test');
  for (const attempt of [
    () => importFile(site, AUDITOR, kindNamed('holidays'), fileWith('date,name\n2006-07-04,Fourth\n')),
    () => runJob(jobNamed('ASTRA-PAYROLL'), { site, actor: AUDITOR }),
    () => area.receive('a.csv', ['a']),
    () => site.change(AUDITOR, (change) => deleteSpoolFile(change, clerks)),
    () => printSpoolFile(site, AUDITOR, clerks),
  ])
    await expect(attempt()).rejects.toThrow(REFUSED);

  await spoolReport(site, AUDITOR, reportCoded('AO.RP.NA'), { typed: {} });
  expect(await context.db.selectFrom('noticeLines').selectAll().execute()).toEqual([]);
  await exportTask.run(
    { site, actor: AUDITOR },
    { kind: 'rpas', format: 'csv', isTemplate: false, options: {} },
  );
  for (const name of ['rpas.csv', `${clerks}.txt`]) await (await area.open('spool', name)).close();
  await changeOwnPassword(site, AUDITOR, { current: USER_PASSWORD, next: 'another password' });
  const own = await auditEntries(context, { userId: 'AUDITOR' }, WHOLE);
  expect(own.map(({ action, record }) => `${action} ${record}`).reverse()).toEqual([
    'add spool file 2',
    'export file AUDITOR/spool/rpas.csv',
    'download file AUDITOR/spool/rpas.csv',
    'download spool file 1',
    'change user AUDITOR',
  ]);
  await expect(storeUser(site, 'BOTH', ['auditor', 'operator'])).rejects.toThrow('can have no other role');
});

test("a signer only signs, and a coordinator sees their quals' trail and is told what they hide", async () => {
  const site = await college();
  await assign(site, ADA, '100001');
  await assign(site, ADA, '200002');
  await moveClock(site, '2006-01-09 09:00');
  const [dean, key] = [person('DEAN', ['astra-signer']), { period: '2005-10', qual: MATH, payClass: 'P1' }];
  const { fingerprint, lines } = await loadRoster(await site.read(dean), key);
  await expect(site.change(dean, (change) => holdLine(change, key, lines[0], 'WHY'))).rejects.toThrow(
    'needs the role',
  );
  const pins = { preparer: PINS.preparer, level1: PINS.level1 };
  expect(
    await site.change(dean, (change) => signRoster(change, { ...key, fingerprint, pins })),
  ).toMatchObject({ authorized: true });
  const beyondViewer = ({ menu, roles }) =>
    !menu && roles.includes('astra-signer') && !roles.includes('astra-viewer');
  expect(registry.screens.filter(beyondViewer).map(({ code }) => code)).toEqual(['AO.TA.CA']);

  const chair = person('CHAIR', ['astra-coordinator'], { quals: [MATH] });
  const operator = await signedOn(site, chair);
  const trail = (await auditEntries(await site.read(chair), {}, WHOLE)).map(({ record }) => record);
  expect(trail).toEqual(
    expect.arrayContaining(['assignment 1', `employee ${ADA}`, `qual ${MATH}`, `roster 2005-10 ${MATH} P1`]),
  );
  expect(trail.join('\n')).not.toMatch(new RegExp(`assignment 2|user |200002|${ENGLISH}|${NORA}`));
  await operator.go('AO.SY.AU');
  expect(operator.screen).toContain(`roster 2005-10 ${MATH} P1`);
  await operator.go('AO.DI.PT');
  await operator.after('Employee Id:', `${ADA}<Enter>`);
  expect(operator.screen).toContain('15.00 more in other quals');
  await operator.go('AO.DI.PP');
  expect(operator.screen).toContain('15.00 more in other quals');
});

test('users come from a file, but never from the inbox, and PF11 grants the roles that have no box', async () => {
  const site = await emptySite();
  const warnings = [];
  const load = (rows) =>
    imported(site, 'users', `user_id,roles,employee_id,password\n${rows}\n`, {
      onWarning: (text) => warnings.push(text),
    });
  const rows = `ada,astra-faculty,${ADA},First-password-1\ndean,astra-signer astra-faculty,,`;
  await expect(load(`${rows}\nbo,astra-faculty,${NORA},short`)).rejects.toThrow(
    'A first password needs 12 characters',
  );
  expect(await exported(site, 'users')).not.toContain('ADA');
  expect(await load(rows)).toMatchObject({ added: 2 });
  expect(warnings).toEqual([
    'DEAN has no employee id, and so no page of their own',
    'DEAN works in all quals, since none is named',
    '1 user has no password yet. R on SM.US gives one',
  ]);
  expect(await load(rows.replace('password-1', 'password-2'))).toMatchObject({ unchanged: 2 });
  expect(await checkPassword(site, { userId: 'ada', password: 'First-password-1', origin: 'test' })).toBe(
    'ADA',
  );
  expect(await exported(site, 'users')).not.toMatch(/password|scrypt/i);
  expect(kindOf({ name: 'users.csv', head: '' })).toBeUndefined();

  const admin = await signedOn(site, person('ROOT', ['admin']));
  await admin.go('SM.US');
  await admin.type('<PF6>ADA<Enter><PF11><Tab>X<Enter>');
  await admin.after('Quals:', 'B*<Enter>');
  expect(await rightsOf(await site.read(SYSTEM), 'ADA')).toMatchObject({
    roles: ['astra-faculty', 'astra-signer'],
    employeeId: ADA,
    quals: ['B*****'],
  });
});
