import { readdirSync, writeFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { nextDelayFactor } from '#domain/access/sign-on';
import { finalizeRun, verifyRun } from '#domain/saas/runs/finalize';
import { runPayroll } from '#domain/saas/runs/run-payroll';
import { scheduleRun } from '#domain/saas/runs/schedule';
import { attachSite } from '#site/installation';
import { faultsIn } from '#test/books';
import { greenbar, lacksClient } from '#test/command';
import { eventually } from '#test/eventually';
import { macro } from '#test/operator';
import { Cluster, createDatabase, lacksPostgres, query } from '#test/postgres';
import {
  APPROVER,
  enrollSenior,
  paid,
  periodOf,
  rowsOf,
  saasSite,
  staged,
  SUBMITTER,
} from '#test/saas/payroll';
import { serve } from '#test/serve';
import { moveClock, scratchDatabase, scratchFolder } from '#test/site';
import { S3270 } from '#test/terminals/s3270-client';
import { storeSetting, storeUser, USER_PASSWORD } from '#test/users';
import { balancerFor } from './balancer.ts';

const POLL_MILLISECONDS = 200;

/** Two machines of one installation. Its one student earns 32.32 a period. */
async function twoMachines(database) {
  const first = await saasSite('2026-01-16 09:00', { database });
  await enrollSenior(first, '9000001');
  const second = await attachSite(scratchFolder(), database);
  onTestFinished(() => second.close());
  return [first, second];
}

const sentBy = (...sites) => sites.flatMap((site) => readdirSync(site.folder('outbox').path));

async function clusterOf(making) {
  const cluster = await making;
  onTestFinished(() => cluster.remove());
  return cluster;
}

describe.skipIf(lacksPostgres())('two servers', () => {
  test('that finalize at once pay once', async () => {
    const sites = await twoMachines(await scratchDatabase());
    await storeUser(sites[0], 'APPROVE', ['saas-approver']);
    await staged(sites[0], 'regular', 1);
    await sites[0].change(SUBMITTER, verifyRun);
    const finalize = ({ directory }) => greenbar(directory, ['payroll', 'finalize', '--user', 'APPROVE']);
    const tries = await Promise.all(sites.map(finalize));
    expect(tries.map(({ status }) => status).sort()).toEqual([0, 1]);
    expect(await rowsOf(sites[1], 'transfers')).toMatchObject([{ sent: '32.32' }]);
    expect(sentBy(...sites)).toEqual(['ALTH1ACH.011626']);
    expect(await faultsIn(sites[1])).toEqual([]);
  });

  test('run each job once, and one sees that the other was killed during a job', async () => {
    const sites = await twoMachines(await scratchDatabase());
    const { db } = await sites[0].read(SYSTEM);
    const runsOf = (job) =>
      db.selectFrom('jobRuns').selectAll().where('job', '=', job).orderBy('id').execute();
    // The job waits this long for a new file to lie still.
    await storeSetting(sites[0], 'inbox.quiet-seconds', '600');
    for (const site of sites)
      writeFileSync(site.folder('inbox').pathOf('holidays.csv'), 'date,name\n2027-01-01,New Year\n');
    await moveClock(sites[0], '2026-01-17 00:30');
    const servers = await Promise.all(sites.map((site) => serve(site.directory, ['--ssh-port', 'off'])));
    await moveClock(sites[0], '2026-01-17 02:00');
    await eventually(
      async () => expect(await runsOf('NIGHTLY-FEED')).toMatchObject([{ status: 'running' }]),
      POLL_MILLISECONDS,
    );

    const [{ processId }] = await runsOf('NIGHTLY-FEED');
    const owner = servers.findIndex((server) => server.isParentOf(processId));
    const dying = servers[owner].stop('SIGKILL');
    process.kill(processId, 'SIGKILL');
    await dying;
    await eventually(
      async () => expect(await runsOf('NIGHTLY-FEED')).toMatchObject([{ status: 'killed' }]),
      POLL_MILLISECONDS,
    );

    const survivor = sites[1 - owner];
    await storeSetting(survivor, 'inbox.quiet-seconds', '0');
    expect(await greenbar(survivor.directory, ['job', 'restart', 'NIGHTLY-FEED'])).toMatchObject({
      status: 0,
    });
    expect(await rowsOf(survivor, 'holidays')).toEqual([{ date: '2027-01-01', name: 'New Year' }]);
    expect(await runsOf('FA-TERM-BUILD')).toMatchObject([{ status: 'done', scheduledDay: '2026-01-17' }]);
    expect((await servers[1 - owner].stop()).status).toBe(0);
  });

  test.skipIf(lacksClient('s3270'))('share users, delays and notices, and report on themselves', async () => {
    const [first, second] = await twoMachines(await scratchDatabase());
    await storeUser(first, 'SUBMIT', ['saas-submitter']);
    await storeSetting(first, 'access.failure-delay-ms', '0');
    const { ports } = await serve(second.directory, ['--no-scheduler', '--metrics-port', '0']);
    const terminal = await S3270.connect(ports.TN3270);
    await terminal.play(macro(`NOBODY<Tab>wrong<Enter>`));
    expect(await first.change(SYSTEM, (change) => nextDelayFactor(change, 'NOBODY'))).toBe(2);

    await terminal.play(macro(`<Home><EraseEOF>SUBMIT<Tab>${USER_PASSWORD}<Enter>`));
    await staged(first, 'regular', 1);
    expect((await terminal.play('Enter\nAscii')).join('\n')).toMatch(/SA\.UT\.PR .*verif/);
    const metrics = await (await fetch(`http://127.0.0.1:${ports.Metrics}/metrics`)).text();
    for (const line of [
      'sessions 1',
      'key_seconds_count 3',
      'database_up 1',
      'job_failed{name="MAINTENANCE"} 0',
    ])
      expect(metrics).toContain(`\ngreenbar_${line}\n`);
    expect(metrics).toMatch(/^greenbar_lock_wait_seconds_count [1-9]/m);

    await greenbar(first.directory, ['user', 'disable', 'SUBMIT']);
    await terminal.play('Enter');
    expect(await terminal.message()).toContain('Your user has been disabled');
  });

  test('tell a load balancer when the database is away', async () => {
    const balancer = await balancerFor(await scratchDatabase());
    const [site] = await twoMachines(balancer.url);
    const { ports } = await serve(site.directory, ['--metrics-port', '0']);
    const health = async () => (await fetch(`http://127.0.0.1:${ports.Metrics}/healthz`)).status;
    expect(await health()).toBe(200);
    balancer.setDown(true);
    expect(await health()).toBe(503);
    balancer.setDown(false);
    expect(await health()).toBe(200);
  });

  test('pay once when PostgreSQL is killed during a payroll', async () => {
    const cluster = await clusterOf(Cluster.create());
    const [first, second] = await twoMachines(await createDatabase({ server: cluster.url() }));
    await first.change(SUBMITTER, (change) => scheduleRun(change, { type: 'regular', ...periodOf(1) }));
    const crash = () => cluster.killAll();
    await expect(runPayroll(first, SUBMITTER, { onProgress: crash })).rejects.toThrow('The database');
    await cluster.stop();
    await cluster.start();

    await runPayroll(second, SUBMITTER);
    await second.change(SUBMITTER, verifyRun);
    const finalizeAndCrash = async (change) => crash(await finalizeRun(change));
    const finalizing = first.change(APPROVER, finalizeAndCrash).catch((error) => error);
    await cluster.ended;
    await cluster.start();
    expect((await finalizing).message).toContain('cannot be reached');
    expect(sentBy(first, second)).toEqual([]);

    await first.change(APPROVER, finalizeRun);
    expect(await rowsOf(second, 'pay')).toMatchObject([{ net: '32.32' }]);
    expect(sentBy(first, second)).toEqual(['ALTH1ACH.011626']);
    expect(await faultsIn(second)).toEqual([]);
  });

  describe('when a streaming replica is promoted', () => {
    async function withReplica() {
      const primary = await clusterOf(Cluster.create());
      const balancer = await balancerFor(await createDatabase({ server: primary.url() }));
      const sites = await twoMachines(balancer.url);
      const replica = await clusterOf(primary.replica());
      await query(primary.url(), "alter system set synchronous_standby_names = '*'");
      await query(primary.url(), 'select pg_reload_conf()');
      const standbys = () => query(primary.url(), 'select sync_state from pg_stat_replication');
      await eventually(
        async () => expect(await standbys()).toEqual([{ sync_state: 'sync' }]),
        POLL_MILLISECONDS,
      );
      async function failOver() {
        primary.killAll();
        await primary.ended;
        balancer.port = replica.port;
        const complaint = () => sites[1].read(SYSTEM).catch(String);
        await eventually(
          async () => expect(await complaint()).toContain('a replica that has not been promoted'),
          POLL_MILLISECONDS,
        );
        await replica.run('pg_ctl', ['promote', '--pgdata', replica.data]);
      }
      return { primary, replica, sites, failOver };
    }

    test('nothing that was confirmed is lost under synchronous replication', async () => {
      const { sites, failOver } = await withReplica();
      await paid(sites[0], 'regular', 1);
      await failOver();
      await expect(sites[1].change(APPROVER, finalizeRun)).rejects.toThrow('Payroll is not running');
      expect(await rowsOf(sites[1], 'pay')).toMatchObject([{ net: '32.32' }]);
      expect(sentBy(...sites)).toEqual(['ALTH1ACH.011626']);
      expect(await faultsIn(sites[0])).toEqual([]);
    });

    test('a payroll that it had not heard of is not sent again', async () => {
      const { primary, replica, sites, failOver } = await withReplica();
      await staged(sites[0], 'regular', 1);
      await sites[0].change(SUBMITTER, verifyRun);
      await query(primary.url(), 'alter system reset synchronous_standby_names');
      await query(primary.url(), 'select pg_reload_conf()');
      await replica.stop();
      await sites[0].change(APPROVER, finalizeRun);
      primary.killAll();
      await replica.start();
      await failOver();

      await sites[1].change(APPROVER, finalizeRun);
      expect([sentBy(sites[0]), sentBy(sites[1])]).toEqual([['ALTH1ACH.011626'], []]);
      const { stdout } = await greenbar(sites[0].directory, ['outbox', 'list']);
      expect(stdout).toMatch(/ALTH1ACH\.011626.*held|held.*ALTH1ACH\.011626/);
    });
  });
});
