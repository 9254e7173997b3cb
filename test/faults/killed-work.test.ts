import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { unsentFiles, withholdFile } from '#domain/control/files';
import { lastRun, restartOf } from '#domain/control/run-history';
import { jobNamed, JOBS } from '#jobs/job-list';
import { jobNotices } from '#jobs/job-notices';
import { runJob } from '#jobs/run-job';
import { faultsIn } from '#test/books';
import { greenbar } from '#test/command';
import { copySite, demoIn, moveClock } from '#test/site';
import { collect, stateOf, using } from './state.ts';
import { killRepeatedly, KILLS, runVictim } from './victim.ts';
import { WORK } from './work.ts';

const scratch = mkdtempSync(join(tmpdir(), 'greenbar-test-'));
/** The installation that is never harmed, what it was before the work in hand, and the copy that is killed. */
const [SOUND, BEFORE, HARMED] = ['sound', 'before', 'harmed'].map((name) => join(scratch, name));

beforeAll(() => demoIn(SOUND));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** As the manual says: a killed job is restarted, unless it never began. */
async function finishJob(site, job, runBefore) {
  const context = await site.read(SYSTEM);
  const last = await lastRun(context, job.name);
  if (last?.id === runBefore?.id) return runJob(job, { site, actor: SYSTEM });
  if (last.status === 'done') return;
  expect(last).toMatchObject({ status: 'killed', cause: 'Its process ended before the job did' });
  expect(await jobNotices(context)).toContainEqual(
    expect.objectContaining({ code: 'PC.JS', text: `${job.name} failed` }),
  );
  const titles = job.steps.map(({ title }) => title);
  await runJob(job, { site, actor: SYSTEM, ...(await restartOf(context, job.name, titles)) });
}

async function finishCommand(site, words, repeated) {
  const { status, stderr } = await greenbar(site.directory, words);
  if (status !== 0) expect(stderr).toMatch(repeated ?? /^$/);
}

/** Gives the files that left. The transfer program comes by before the operator does. */
async function recover(site, work, { words, runBefore }) {
  expect(await faultsIn(site)).toEqual([]);
  const received = collect(site);
  await (work.job
    ? finishJob(site, jobNamed(work.job), runBefore)
    : finishCommand(site, words, work.repeated));
  for (const { name, state } of await unsentFiles(await site.read(SYSTEM))) {
    expect([state, received.map((file) => file.name)]).toEqual(['held', expect.arrayContaining([name])]);
    await site.change(SYSTEM, (change) => withholdFile(change, name));
  }
  return [...received, ...collect(site)];
}

/** Does the work undisturbed, and gives what every killed try must come to. */
async function rehearse(work) {
  const start = await using(SOUND, async (site) => {
    if (work.at) await moveClock(site, work.at);
    await work.prepare?.(site);
    const words = [...work.words, ...(work.file ? [work.file()] : [])];
    collect(site);
    return {
      words,
      state: await stateOf(site),
      runBefore: await lastRun(await site.read(SYSTEM), work.job ?? ''),
    };
  });
  await copySite(SOUND, BEFORE);
  const { status, complaint, moments } = await runVictim(SOUND, start.words);
  expect(status, complaint).toBe(0);
  const end = await using(SOUND, async (site) => ({ sent: byName(collect(site)), ...(await stateOf(site)) }));
  expect(end[work.changes]).not.toEqual(start.state[work.changes]);
  if (!work.printsAgain) return { ...start, moments, ends: [end] };
  expect((await greenbar(SOUND, start.words)).status).toBe(0);
  return { ...start, moments, ends: [end, { sent: end.sent, ...(await using(SOUND, stateOf)) }] };
}

const byName = (files) => files.toSorted((first, second) => first.name.localeCompare(second.name));

/** Recovers, and gives whatever then differs from the rehearsal's end, or the nearer of its two. */
async function departures(site, work, rehearsal) {
  const end = { sent: byName(await recover(site, work, rehearsal)), ...(await stateOf(site)) };
  const [nearest] = rehearsal.ends
    .map((sound) =>
      Object.keys({ ...end, ...sound })
        .filter((name) => !isDeepStrictEqual(end[name], sound[name]))
        .map((name) => [name, { is: end[name], not: sound[name] }]),
    )
    .sort((first, second) => first.length - second.length);
  return Object.fromEntries(nearest);
}

test('every job is among the work', () => {
  expect(WORK.flatMap(({ job }) => job ?? []).sort()).toEqual(JOBS.map(({ name }) => name).sort());
});

test.for(WORK)(
  'kill -9 of $title: once it is finished, all is as if it had never been killed',
  { timeout: 600_000 * KILLS },
  async (work) => {
    const rehearsal = await rehearse(work);
    await killRepeatedly(
      work.title,
      { last: rehearsal.moments },
      async (when) => runVictim(await copySite(BEFORE, HARMED), rehearsal.words, when),
      async (_result, replay) => {
        const found = using(HARMED, (site) => departures(site, work, rehearsal));
        await expect.soft(found, replay).resolves.toEqual({});
      },
    );
  },
);
