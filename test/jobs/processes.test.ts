import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { blockOn } from '#domain/control/running-jobs';
import { launcherPath } from '#machine/commands';
import { jobNamed } from '#jobs/job-list';
import { greenbar } from '#test/command';
import { eventually } from '#test/eventually';
import { exported } from '#test/files';
import { dropInInbox, runJobNow } from '#test/jobs';
import { holdAllBut, madeUpJob, oneZoneSite, pausedStep, runsOf } from '#test/schedule';
import { serve } from '#test/serve';
import { moveClock } from '#test/site';
import { storeSetting } from '#test/users';
import { runVictim } from '../faults/victim.ts';

const QUALS = 'qual,name,campus\nB1100A,MATHEMATICS,300\n';
const SSH_OFF = ['--ssh-port', 'off'];

const outcomes = async (site) => (await runsOf(site)).map(({ job, status }) => `${job} ${status}`);
const reach = (site, expected) => eventually(async () => expect(await outcomes(site)).toEqual(expected));
const rowsOf = async (site, table) => (await site.read(SYSTEM)).db.selectFrom(table).selectAll().execute();

/** A server whose job is under way, watching a new file for `seconds` before it takes it. */
async function serverDuring(job, name, content, seconds) {
  const site = await oneZoneSite('2026-02-02 12:00');
  await holdAllBut(site, job);
  await storeSetting(site, 'inbox.quiet-seconds', String(seconds));
  const server = await serve(site.directory, SSH_OFF);
  writeFileSync(join(site.folder('inbox').path, name), content);
  await moveClock(site, `2026-02-03 ${jobNamed(job).schedule.at}`);
  await eventually(async () => expect(await rowsOf(site, 'jobRuns')).toMatchObject([{ job }]));
  return { site, server };
}

const serverDuringFeed = (seconds) => serverDuring('NIGHTLY-FEED', 'quals.csv', QUALS, seconds);

function startJob(site, job) {
  const child = spawn(process.execPath, [launcherPath(), '--data', site.directory, 'job', 'run', job]);
  return { child, closed: once(child, 'close') };
}

test('two servers on one installation run each job once, in order, and a third without a scheduler none', async () => {
  const site = await oneZoneSite('2026-02-02 12:00');
  await holdAllBut(site, 'NIGHTLY-FEED', 'ASTRA-PAYROLL', 'MAINTENANCE');
  const servers = await Promise.all(
    [[], [], ['--no-scheduler']].map((more) => serve(site.directory, [...SSH_OFF, ...more])),
  );
  await moveClock(site, '2026-02-03 06:00');
  const expected = ['NIGHTLY-FEED done', 'ASTRA-PAYROLL done', 'MAINTENANCE done'];
  await reach(site, expected);
  const stopped = await Promise.all(servers.map((server) => server.stop()));
  expect(await outcomes(site)).toEqual(expected);
  expect(stopped.map(({ status, log }) => [status, log.includes('job failed')])).toEqual(
    Array(3).fill([0, false]),
  );
  expect(stopped[2].log).not.toContain('job due');
});

test('beside a server, clock set starts no job, and job run then does the work', async () => {
  const site = await oneZoneSite('2026-02-02 12:00');
  const server = await serve(site.directory, SSH_OFF);
  await greenbar(site.directory, ['clock', 'set', '2026-02-04 02:00']);
  expect((await greenbar(site.directory, ['job', 'run', 'ASTRA-PAYROLL'])).status).toBe(0);
  // Anything still owed would go before this.
  await moveClock(site, '2026-02-04 03:00');
  await reach(site, ['ASTRA-PAYROLL done', 'CHECK-EXPIRY done']);
  await server.stop();

  await greenbar(site.directory, ['clock', 'set', '2026-02-04 06:00']);
  expect((await greenbar(site.directory, ['job', 'run-due'])).stdout).toContain('MAINTENANCE of 2026-02-04');
});

test('job run waits for a run that is under way, unless it is told not to', async () => {
  const site = await oneZoneSite('2026-02-02 12:00');
  const pause = pausedStep();
  const first = runJobNow(site, madeUpJob('ASTRA-PAYROLL', '02:00', [pause.step]));
  await pause.begun;
  expect(await greenbar(site.directory, ['job', 'run', 'ASTRA-PAYROLL', '--no-wait'])).toMatchObject({
    status: 1,
    stderr: 'greenbar: ASTRA-PAYROLL is already running, as run 1\n',
  });
  const { child, closed } = startJob(site, 'ASTRA-PAYROLL');
  expect(String(await once(child.stderr, 'data'))).toContain('as run 1. Waiting for it to end');
  pause.finish();
  await first;
  expect([(await closed)[0], await outcomes(site)]).toEqual([0, Array(2).fill('ASTRA-PAYROLL done')]);
});

test('kill -9 of a job ends its block, and the server records it and raises an alert', async () => {
  const { site } = await serverDuring('CL4-IMPORT', 'roster.txt', `${'@H'.padEnd(61)}E004`, 600);
  const [{ processId }] = await rowsOf(site, 'jobRuns');
  const block = await blockOn(await site.read(SYSTEM), 'Loan origination');
  process.kill(processId, 'SIGKILL');
  expect(block).toMatchObject({ message: 'Loan origination is blocked by CL4-IMPORT since 07:15' });
  await eventually(async () => expect(await rowsOf(site, 'jobRuns')).toMatchObject([{ status: 'killed' }]));
  expect(await blockOn(await site.read(SYSTEM), 'Loan origination')).toBeUndefined();
  expect(await rowsOf(site, 'jobAlerts')).toMatchObject([
    { message: 'CL4-IMPORT run 1 was killed: Its process ended before the job did' },
  ]);
});

test('kill -9 of a server lets its job finish, and a server that is told to stop waits for its job', async () => {
  const [killed, stopped] = await Promise.all([
    serverDuringFeed(4).then(async ({ site, server }) => (await server.stop('SIGKILL'), site)),
    serverDuringFeed(4).then(async ({ site, server }) => [
      (await server.stop()).status,
      await outcomes(site),
    ]),
  ]);
  expect(stopped).toEqual([0, ['NIGHTLY-FEED done']]);
  await reach(killed, ['NIGHTLY-FEED done']);
  expect(await exported(killed, 'quals')).toContain('B1100A');
});

test('kill -9 while a file is posted leaves none of it, and a restart posts it whole', async () => {
  const site = await oneZoneSite('2026-02-02 12:00');
  const rows = Array.from({ length: 2000 }, (_, index) => `${9_000_000_000 + index},Sample,Pat\n`);
  dropInInbox(site, 'students.csv', `student_id,last_name,first_name\n${rows.join('')}`);
  await runVictim(site.directory, ['job', 'run', 'NIGHTLY-FEED'], { after: /^insert into "?students\b/ });
  expect(await rowsOf(site, 'inboxFiles')).toMatchObject([{ status: 'staging' }]);
  expect([
    await rowsOf(site, 'students'),
    existsSync(join(site.folder('inbox').path, 'students.csv')),
  ]).toEqual([[], true]);
  expect(await greenbar(site.directory, ['job', 'history', '--failed'])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(
      /^1\tNIGHTLY-FEED\t2026-02-02 12:00\tkilled\t.*\tIts process ended before the job did\n$/,
    ),
  });

  expect((await greenbar(site.directory, ['job', 'restart', 'nightly-feed'])).stdout).toContain('2000 added');
  expect(await rowsOf(site, 'inboxFiles')).toMatchObject([{ status: 'taken' }]);
  expect(await outcomes(site)).toEqual(['NIGHTLY-FEED killed', 'NIGHTLY-FEED done']);
  expect(await greenbar(site.directory, ['job', 'history', '--failed'])).toEqual({
    status: 0,
    stdout: '',
    stderr: '',
  });
});

test('a job goes on when nobody reads its log', async () => {
  const site = await oneZoneSite('2026-02-02 12:00');
  const { child, closed } = startJob(site, 'MAINTENANCE');
  child.stdout.destroy();
  await closed;
  expect(await outcomes(site)).toEqual(['MAINTENANCE done']);
});
