import { existsSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { JOBS } from '#jobs/job-list';
import { advanceTo } from '#test/jobs';
import { runsOf } from '#test/schedule';
import { emptySite } from '#test/site';

// 2026 begins on a Thursday, so it has 52 weeks and one weekday more. Central time springs forward at 02:00 on
// March 8 and falls back at 02:00 on November 1, both Sundays.
const [DAYS, WEEKDAYS] = [365, 52 * 5 + 1];
const LINES = {
  'FA-TERM-BUILD': ['00:00', DAYS],
  'NIGHTLY-FEED': ['01:00', DAYS],
  'ASTRA-PAYROLL': ['02:00', DAYS],
  'CHECK-EXPIRY': ['03:00', DAYS],
  MAINTENANCE: ['05:00', WEEKDAYS],
  'FA-IMPORT': ['07:00', WEEKDAYS],
  'CL4-IMPORT': ['07:15', WEEKDAYS],
  'ISIR-CORRECTIONS': ['15:45', WEEKDAYS],
  'CL4-EXPORT': ['16:00', WEEKDAYS],
  'FA-EXPORT': ['16:30', WEEKDAYS],
  'ISIR-LOAD': ['20:00', WEEKDAYS],
  'CWS-TRANSFER': ['22:00', DAYS],
};

test('in a year with both clock changes, each job runs as often as its line says, at its time', async () => {
  // Some 11,000 commits need not each wait for a disk.
  if (existsSync('/dev/shm')) vi.stubEnv('TMPDIR', '/dev/shm');
  // The site is in Eastern time, an hour ahead of the schedule.
  const site = await emptySite('2026-01-01 00:30').finally(() => vi.unstubAllEnvs());
  // The jobs keep their declared times, and one step that notes the clock stands in for their work.
  const clocks = [];
  const run = async () => void clocks.push((await site.read(SYSTEM)).now.epochMilliseconds);
  const jobs = JOBS.map((job) => ({ ...job, steps: [{ title: 'Note the time', run }] }));
  await advanceTo(site, '2027-01-01 00:30', jobs);

  const runs = await runsOf(site);
  for (const { name } of JOBS) {
    const [at, count] = LINES[name];
    const own = runs.filter(({ job }) => job === name).map(({ started }) => started);
    expect([name, own.length, new Set(own.map(({ day }) => day)).size]).toEqual([name, count, count]);
    const offTime = own.filter(({ time }) => time !== `${at}:00`).map(({ day, time }) => `${day} ${time}`);
    expect(offTime).toEqual(at === '02:00' ? ['2026-03-08 03:00:00'] : []);
    const onWeekends = own.filter(({ day }) => new Date(day).getUTCDay() % 6 === 0);
    expect(onWeekends).toHaveLength(count - WEEKDAYS);
  }
  expect(runs.filter(({ status, late }) => status !== 'done' || late)).toEqual([]);
  expect(clocks).toHaveLength(runs.length);
  expect(clocks).toEqual(clocks.toSorted((first, second) => first - second));
});
