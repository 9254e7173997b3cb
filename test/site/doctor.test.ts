import { chmodSync, truncateSync, utimesSync, statfsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { revealSsn } from '#domain/astra/records/employees';
import { auditEntries } from '#domain/audit/trail';
import { revealSsn as revealStudentSsn } from '#domain/saas/student/records';
import { noticesFor } from '#domain/site/notice-list';
import { maintenance } from '#jobs/declarations/maintenance';
import { backUpTo } from '#site/backups';
import { examineSite } from '#site/doctor';
import { openSite } from '#site/installation';
import { noteServing } from '#site/serving';
import { greenbar, lacksClient } from '#test/command';
import { runJobNow } from '#test/jobs';
import { signedOn } from '#test/operator';
import { serve } from '#test/serve';
import { demoIn, emptySite, moveClock, newSite, person, scratchFolder } from '#test/site';
import { reportBody } from '#test/spool';
import { certificateFiles } from '#test/terminals/tn3270-server';
import { storeSetting, storeUser } from '#test/users';

async function findings(site, subject) {
  const results = await examineSite(await site.read(person('KIM', ['admin'])));
  return results.flatMap((each) => (each.isFinding && each.subject === subject ? each.text : []));
}

const saying = (...texts) => texts.map((text) => expect.stringContaining(text));

test('a production site is told what is off, until it has done as it was told', async () => {
  const site = await newSite({ training: false, timeZone: 'UTC' });
  const kim = await signedOn(site, person('KIM', ['admin']));
  const pat = await signedOn(site, person('PAT', ['operator']));
  await storeUser(site, 'SAM', ['cws-student']);
  expect(kim.row('Still off')).toBe('SM.DR Still off: encryption, second factor, address limits');
  expect(pat.row('Still off')).toBeUndefined();
  await expect(examineSite(await site.read(person('PAT', ['operator'])))).rejects.toThrow('role admin');
  await kim.go('SM.DR');
  expect(kim.row('Second factor')).toMatch(/^FIX Second factor A password is all/);
  const before = await greenbar(site.directory, ['doctor']);
  expect(before.status).toBe(1);
  expect(before.stdout.match(/(?<=^FIX +)\w+/gm)).toEqual([
    'Encryption',
    'Second',
    'Address',
    'Address',
    'Backup',
    'Time',
    'Time',
  ]);

  await storeSetting(site, 'sign-on.second-factor-roles', 'admin');
  expect(await findings(site, 'Second factor')).toEqual(saying('Users who hold operator need only'));
  for (const [name, value] of Object.entries({
    'sign-on.second-factor-roles': 'admin operator',
    'serve.connections-per-address': '50',
    'serve.failures-per-address': '20',
    'site.time-zone': 'America/Denver',
    'schedule.time-zone': 'America/Chicago',
  }))
    await storeSetting(site, name, value);
  await backUpTo(site, join(scratchFolder(), 'copy.db'));
  const after = await greenbar(site.directory, ['doctor']);
  expect(after.stdout).toMatch(/^FIX +Encryption.*\n1 thing to fix\n$/s);
  expect(await noticesFor(site, await site.read(person('KIM', ['admin'])))).toEqual([
    { urgency: 'news', code: 'SM.DR', text: 'Still off: encryption' },
  ]);
});

test.skipIf(lacksClient('openssl'))(
  'it sees how the server was started, the modes of files and the disk',
  async () => {
    const site = await emptySite();
    expect((await signedOn(site, person('KIM', ['admin']))).row('Still off')).toBeUndefined();
    const { certFile, keyFile } = certificateFiles();
    const web = ['--web-port', '0', '--web-origin', 'https://pay.example.edu'];
    await (
      await serve(site.directory, [...web, '--tls-cert', certFile, '--tls-key', keyFile, '--no-scheduler'])
    ).stop();
    expect(await findings(site, 'Ports')).toEqual(saying('serve.web-proxies'));
    expect(await findings(site, 'Certificate')).toEqual(saying(`Renew ${certFile}`));

    expect(await findings(site, 'File modes')).toEqual([]);
    const [outbox, hostKey] = ['outbox', 'ssh_host_ed25519_key'].map((name) => join(site.directory, name));
    chmodSync(outbox, 0o770);
    chmodSync(keyFile, 0o644);
    chmodSync(hostKey, 0o640);
    expect(await findings(site, 'File modes')).toEqual(
      saying(`chmod o-rw ${keyFile}`, `chmod go-rw ${hostKey}`),
    );

    const tls = { certFile, keyFile, expiresEpochMilliseconds: Date.now() + 22 * 86_400_000 };
    await noteServing(site.directory, {
      address: '192.0.2.1',
      plain: ['TN3270'],
      isBehindWebProxy: false,
      tls,
    });
    expect(await findings(site, 'Ports')).toEqual(saying('TN3270 on 192.0.2.1 is not encrypted'));
    expect(await findings(site, 'Certificate')).toEqual([]);
    writeFileSync(join(site.directory, 'serving.json'), '{');
    expect(await findings(site, 'Ports')).toEqual(saying('could not be checked'));

    // A file with no blocks, as large as the free space.
    const [large, { bavail, bsize }] = [
      site.folder('backups').pathOf('large.db'),
      statfsSync(site.directory),
    ];
    writeFileSync(large, '');
    truncateSync(large, bavail * bsize);
    expect(await findings(site, 'Disk space')).toEqual(saying('Make room'));
  },
);

test('MAINTENANCE keeps the backup fresh, and removes posted files only when told and when they are old', async () => {
  const site = await emptySite('2006-01-03 09:00');
  const [done, rejected] = ['done', 'rejected'].map((name) => site.folder('inbox').subfolder(name));
  for (const folder of [done, rejected]) await folder.write('quals.csv', 'qual\n');
  utimesSync(done.pathOf('quals.csv'), 0, 0);
  const start = Date.now();
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  for (const [kept, age, left] of [
    ['0', 999, 1],
    ['30', 29, 1],
    ['30', 31, 0],
  ]) {
    await storeSetting(site, 'inbox.done-days', kept);
    vi.setSystemTime(start + age * 86_400_000);
    await runJobNow(site, maintenance);
    expect(done.names()).toHaveLength(left);
  }
  expect(rejected.names()).toEqual(['quals.csv']);
  const trail = await auditEntries(
    await site.read(SYSTEM),
    { record: 'inbox/done' },
    { offset: 0, limit: 9 },
  );
  expect(trail).toMatchObject([{ action: 'purge', record: 'file quals.csv' }]);

  await moveClock(site, '2006-01-07 09:00');
  expect(await findings(site, 'Backup')).toEqual([]);
  await moveClock(site, '2006-01-08 09:00');
  expect(await findings(site, 'Backup')).toEqual(saying('2006-01-03, 5 days ago'));
});

test("on the demo, the access report names who saw whose SSN, and the year's end asks for tables", async () => {
  const directory = scratchFolder();
  await demoIn(directory);
  const site = await openSite(directory);
  onTestFinished(() => site.close());
  expect(await findings(site, 'Yearly tables')).toEqual([]);

  await moveClock(site, '2026-12-10 09:00');
  const roles = ['astra-coordinator', 'saas-superuser'];
  const quals = Array.from({ length: 9 }, (_, index) => `B110${index}A`);
  await storeUser(site, 'ZED', roles, { quals });
  const ssns = await site.change(person('ZED', roles), async (change) => {
    change.audit('download', 'file 7', 'employees.csv');
    return [await revealSsn(change, 'T00000022'), await revealStudentSsn(change, '9000001')];
  });
  const body = await reportBody(site, 'SM.AC');
  expect(body).toEqual(
    expect.arrayContaining([
      `In full: astra-coordinator saas-superuser; quals ${quals.join(' ')}`,
      'ZED 2026-12-10 09:00 employee T00000022',
      'ZED 2026-12-10 09:00 corps student 9000001',
      'ZED 2026-12-10 09:00 download file 7 employees.csv',
    ]),
  );
  expect(body.join('\n')).toMatch(/^ZED active never astra-coordinator/m);
  for (const ssn of ssns) expect(body.join()).not.toContain(ssn);
  expect((await reportBody(site, 'SM.AC', { to: '2026-12-09' })).join()).not.toContain('T00000022');
  await expect(reportBody(site, 'SM.AC', {}, person('ZED', roles))).rejects.toThrow('role admin');

  expect((await findings(site, 'Yearly tables')).join()).not.toContain('tax settings');
  await moveClock(site, '2026-12-11 09:00');
  expect((await findings(site, 'Yearly tables')).join()).toMatch(
    /tax settings .* from a draft.*ISIRs of 2027-28/,
  );
  await moveClock(site, '2027-06-10 09:00');
  expect((await findings(site, 'Yearly tables')).join()).toMatch(
    /Work-study's pay calendar.*Pell .* 2027-28/,
  );
  await moveClock(site, '2027-07-10 09:00');
  expect((await findings(site, 'Yearly tables')).join()).toContain(
    "ASTRA's pay calendar runs out on 2027-08",
  );
});
