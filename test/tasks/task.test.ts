import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { scheduleRun } from '#domain/saas/runs/schedule';
import { jobTask } from '#tasks/declarations/jobs';
import { payrollTask } from '#tasks/declarations/saas';
import { inBackground } from '#tasks/task';
import { TASKS } from '#tasks/worker';
import { enrollmentOf, load, saasSite, SUBMITTER } from '#test/saas/payroll';
import { emptySite } from '#test/site';

test('no two tasks have one name', () => {
  expect(new Set(TASKS.map(({ name }) => name)).size).toBe(TASKS.length);
});

test('a task acts as whoever started it, and reports its progress', async () => {
  const site = await saasSite();
  await load(site, 'corps-students', [enrollmentOf('9000001')]);
  await site.change(SUBMITTER, (change) =>
    scheduleRun(change, { type: 'regular', periodBegin: '2026-01-03', periodEnd: '2026-01-16' }),
  );
  const progress = [];
  const onProgress = (step, fraction) => progress.push([step, fraction]);
  const input = { figure: 'run', expectedId: 1 };
  expect(await inBackground(site, SUBMITTER, payrollTask, input, { onProgress })).toContain(
    'Run 1 is waiting',
  );
  expect(progress.at(-1)).toEqual(['Figuring', 1]);
  const { db } = await site.read(SYSTEM);
  expect(await db.selectFrom('payRuns').select('ranBy').execute()).toEqual([{ ranBy: 'SUBMIT' }]);
});

test('cancelling ends the process', async () => {
  const site = await emptySite();
  const cancelling = new AbortController();
  const work = inBackground(site, SYSTEM, jobTask, { job: 'CHECK-EXPIRY', how: 'run' }, cancelling);
  cancelling.abort();
  await expect(work).rejects.toThrow('The work was cancelled');
  const { db } = await site.read(SYSTEM);
  expect(await db.selectFrom('jobRuns').select('id').execute()).toEqual([]);
});

test('what was cached before a task is read again after it', async () => {
  const site = await emptySite();
  const runs = () => site.cached('runs', (db) => db.selectFrom('jobRuns').select('job').execute());
  await site.read(SYSTEM);
  expect(await runs()).toEqual([]);
  await inBackground(site, SYSTEM, jobTask, { job: 'CHECK-EXPIRY', how: 'run' });
  expect(await runs()).toEqual([{ job: 'CHECK-EXPIRY' }]);
});
