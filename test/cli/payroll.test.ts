import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { verifyRun } from '#domain/saas/runs/finalize';
import { runPayroll } from '#domain/saas/runs/run-payroll';
import { allRuns } from '#domain/saas/runs/runs';
import { scheduleRun } from '#domain/saas/runs/schedule';
import { launcherPath } from '#machine/commands';
import { deliverFiles } from '#domain/site/outbox';
import { faultsIn } from '#test/books';
import { greenbar } from '#test/command';
import { acceptedAch } from '#test/saas/nacha';
import { APPROVER, enrollmentOf, load, periodOf, rowsOf, saasSite, SUBMITTER } from '#test/saas/payroll';
import { storeUser } from '#test/users';

async function siteOf(count) {
  const site = await saasSite();
  for (const { userId, roles } of [SUBMITTER, APPROVER]) await storeUser(site, userId, roles);
  await load(
    site,
    'corps-students',
    Array.from({ length: count }, (_, index) => enrollmentOf(String(9_000_001 + index))),
  );
  return site;
}

const eftFiles = (site) =>
  readdirSync(site.folder('outbox').path).filter((name) => name.startsWith('ALTH1ACH'));

test('a payroll from the command line, where repeating a step pays nothing again', async () => {
  const site = await siteOf(2);
  const said = async (line) => {
    const { status, stdout, stderr } = await greenbar(site.directory, line.split(' '));
    return `${status} ${stdout}${stderr}`.trim();
  };
  expect(await said('payroll schedule --type regular --begin 2026-01-03 --end 1/16/26')).toBe(
    '0 Run 1: Regular 2026-01-03 to 2026-01-16, Scheduled for 2026-01-16',
  );
  expect(await said('payroll run --user SUBMIT')).toContain(
    'Waiting for verification\n2 payments, gross 50.00, paid 46.18, 1 exception',
  );
  const newAccount = 'greenbar: warning: New account 999999992 100200300 gets 46.18, for center 990100';
  expect(await said('payroll verify --user SUBMIT')).toContain(
    `Verified\nPay date 2026-01-23, in 2026 Q1\n${newAccount}`,
  );
  expect(await said('payroll finalize --user APPROVE')).toMatch(
    /^0 Run 1.*Wrote outbox\/ALTH1ACH.011626\ngreenbar: warning: The account.*warning: New account/s,
  );
  expect(await said('payroll finalize --user APPROVE')).toMatch(/^1 greenbar: Payroll is not running/);
  expect(await said('payroll eft --user APPROVE')).toBe('0 Run 1: a copy of ALTH1ACH.011626 is spool file 1');
  expect(await said('payroll status --format csv')).toContain(
    '1,regular,2026-01-03,2026-01-16,2026-01-16,2026-01-23,Finalized,SUBMIT,APPROVE',
  );
  expect(eftFiles(site)).toHaveLength(1);
});

test('a mistyped year is warned of before anyone can finalize it', async () => {
  const site = await siteOf(1);
  const run = (line) => greenbar(site.directory, line.split(' '));
  await run('clock set 2026-01-16');
  await run('payroll schedule --type regular --begin 2027-01-03 --end 2027-01-16');
  for (const step of ['run', 'verify']) {
    expect(await run(`payroll ${step} --user SUBMIT`)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('greenbar: warning: It pays through 2027-01-16: 365 days from now.\n'),
    });
  }
});

/** Loaded into the command's process, it sends that process SIGKILL at its Nth moment: before or after a commit. */
const KILLER = `data:text/javascript,${encodeURIComponent(`
  import { createRequire } from 'node:module';
  const Sqlite = createRequire(process.argv[1])('better-sqlite3');
  const statement = Object.getPrototypeOf(new Sqlite(':memory:').prepare('select 1'));
  const { run } = statement;
  let left = Number(process.env.MOMENT);
  const moment = () => --left === 0 && process.kill(process.pid, 'SIGKILL');
  statement.run = function (...values) {
    if (this.source !== 'commit' || this.database.readonly) return run.apply(this, values);
    moment();
    const result = run.apply(this, values);
    moment();
    return result;
  };
  const client = createRequire(process.argv[1])('pg').Client.prototype;
  const { query } = client;
  client.query = function (config) {
    if (!config.text.endsWith('commit')) return query.call(this, config);
    moment();
    return query.call(this, config).finally(moment);
  };`)}`;

function killedAt(site, moment, ...words) {
  const command = ['--import', KILLER, launcherPath(), '--data', site.directory, 'payroll', ...words];
  const { signal, status, stderr } = spawnSync(process.execPath, command, {
    env: { ...process.env, MOMENT: String(moment) },
  });
  if (!signal) expect(status, String(stderr)).toBe(0);
  return signal === 'SIGKILL';
}

const statusOf = async (site) => (await allRuns(await site.read(SYSTEM))).at(-1).status;

async function paidTotal(site) {
  const payments = await (await site.read(SYSTEM)).db.selectFrom('finalPayments').select('paid').execute();
  return payments.reduce((total, { paid }) => total + paid, 0);
}

test('kill -9 at each commit of running or finalizing pays everyone once or nobody, with one EFT file', async () => {
  // More students than one commit holds.
  const [students, net] = [501, 23_09];
  const site = await siteOf(students);
  const schedule = (period) =>
    site.change(SUBMITTER, (change) => scheduleRun(change, { type: 'regular', ...periodOf(period) }));
  await schedule(1);

  // A kill before a commit leaves what a kill after the one before leaves, but for the locks.
  let kills = 0;
  while ((await statusOf(site)) === 'scheduled' && killedAt(site, 2 * kills + 2, 'run', '--user', 'SUBMIT')) {
    kills++;
    expect(await paidTotal(site)).toBe(0);
  }
  expect(kills).toBeGreaterThan(4);

  // Its commit, then the two that deliver the file. Each moment past the commit needs a run of its own.
  for (let [moment, period] = [1, 1]; moment <= 5; moment++) {
    if ((await statusOf(site)) === 'finalized')
      await schedule(++period).then(() => runPayroll(site, SUBMITTER));
    if ((await statusOf(site)) === 'waiting') await site.change(SUBMITTER, verifyRun);
    expect(killedAt(site, moment, 'finalize', '--user', 'APPROVE')).toBe(true);
    const finalized = moment === 1 ? 0 : period;
    expect(await paidTotal(site)).toBe(finalized * students * net);
    expect(eftFiles(site).length).toBeLessThanOrEqual(finalized);
    await deliverFiles(site);
    expect(eftFiles(site)).toHaveLength(finalized);
  }
  for (const name of eftFiles(site)) {
    expect(acceptedAch(readFileSync(join(site.folder('outbox').path, name), 'utf8')).entries).toMatchObject([
      { amount: students * net },
    ]);
  }
  expect(await rowsOf(site, 'pay', { run: 1 })).toHaveLength(students);
  expect(await faultsIn(site)).toEqual([]);
});
