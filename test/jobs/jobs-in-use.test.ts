import { expect, onTestFinished, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { storeQual } from '#domain/astra/records/quals';
import { holdJob } from '#domain/control/schedule';
import { listsAllJobs } from '#domain/control/settings';
import { JOBS } from '#jobs/job-list';
import { listedRuns, listedStatuses } from '#jobs/jobs-in-use';
import { runDue } from '#jobs/scheduler';
import { openSite } from '#site/installation';
import { signedOn } from '#test/operator';
import { RELEASES } from '#test/releases/record';
import { emptySite, moveClock, person } from '#test/site';
import { storeSetting } from '#test/users';

const ASTRA_JOBS = ['NIGHTLY-FEED', 'ASTRA-PAYROLL', 'MAINTENANCE'];

const listed = async (site) => (await listedStatuses(await site.read(SYSTEM))).map(({ job }) => job.name);

async function astraSite() {
  const site = await emptySite();
  expect(await listed(site)).toHaveLength(JOBS.length);
  await site.change(SYSTEM, (change) => storeQual(change, { qual: 'B1100A', name: 'MATH', campus: '300' }));
  return site;
}

test("a site with only ASTRA is shown another application's job only while it is held, or when it asks", async () => {
  const site = await astraSite();
  expect(await listed(site)).toEqual(ASTRA_JOBS);
  const operator = await (await signedOn(site, person('OPS', ['operator']))).go('PC.DB');
  expect(operator.screen).toContain('ASTRA payrolls');
  expect(operator.screen).not.toMatch(/saas|ISIR/i);

  await site.change(SYSTEM, (change) => holdJob(change, 'FA-IMPORT', true));
  expect(await listed(site)).toEqual([...ASTRA_JOBS, 'FA-IMPORT']);
  await storeSetting(site, 'schedule.list-all-jobs', 'Y');
  expect(await listed(site)).toHaveLength(JOBS.length);
});

test('a job that is not shown still runs, raises no alert for being late, and is shown when it fails', async () => {
  const site = await astraSite();
  await storeSetting(site, 'alert.command', 'true');
  const [transfer, expiry] = ['CWS-TRANSFER', 'CHECK-EXPIRY'].map((name) =>
    JOBS.find((job) => job.name === name),
  );
  await moveClock(site, '2006-01-04 18:00');
  await runDue(site, [transfer]);
  const context = await site.read(SYSTEM);
  const runs = (job) => listedRuns(context, job, { offset: 0, limit: 9 });
  expect(await runs('CWS-TRANSFER')).toMatchObject([{ status: 'done', late: true }]);
  expect(await runs(null)).toEqual([]);
  expect(await context.db.selectFrom('jobAlerts').selectAll().execute()).toEqual([]);

  await runDue(site, [{ ...expiry, steps: [{ title: 'Fail', run: () => Promise.reject(new Error('No')) }] }]);
  expect(await listed(site)).toContain('CHECK-EXPIRY');
  expect(await runs(null)).toMatchObject([{ job: 'CHECK-EXPIRY', status: 'failed' }]);
});

test('a site that is upgraded from 1.0 lists every job, since its macros count rows', async () => {
  const release = RELEASES.find(({ name }) => name === '1.0');
  const site = await openSite(release.unpack('site.zip'), { isScratchCopy: true });
  onTestFinished(() => site.close());
  expect((await site.read(SYSTEM)).setting(listsAllJobs)).toBe(true);
});
