import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { updateRows } from '#db/rows';
import { SYSTEM } from '#domain/access/actor';
import { markFile } from '#domain/saas/w2/marking';
import { openSite } from '#site/installation';
import { greenbar } from '#test/command';
import { SUBMITTER } from '#test/saas/payroll';
import { demoIn } from '#test/site';
import { storeUser } from '#test/users';
import { REPORTS } from '#reports/catalog';
import { generateCorrections, generateW2s } from '#reports/saas/w2';
import { Refusal } from '#values/refusal';

// By the name of the parameter. Those that a report refuses are passed over.
const VALUES = {
  term: ['20252', '20251', '20261', '20141'],
  period: ['2025-13', '2025-12', '2025-10'],
  scope: ['A', 'B1100A', 'B1200B', '5000000001', '5000000002', 'MAIN', 'NORTH'],
  from: ['2025-07-01', '2026-02-01', '2026-06-01'],
  to: ['2026-06-30', '2026-02-01', '2025-07-01'],
  year: ['2025', '2026', '2024'],
  quarter: ['1', '2'],
  run: ['2', '1', '3', '4', '5', '6'],
  batch: ['1', '2', '3', '4', '5', '6'],
  payClass: ['P1', 'L1'],
  employee: ['T00000022', 'T00000023'],
  qual: ['B1100A', 'B1200B'],
  glCode: ['56000', '57000'],
  item: ['900001', '1000002'],
  correction: ['1', '2', '3'],
  student: ['9000001', '9000002', '9000000001', '9000000002', '9000000012'],
  first: ['9000001', '9000002'],
  center: ['990100', '990200'],
  type: 'regular termination allotment assignments rosters bank positions unallocated charges totals awards bursar'.split(
    ' ',
  ),
};

/** These choose what kind of thing is listed, and may leave another parameter nothing to do. */
const CHOOSERS = ['type', 'run', 'batch'];

/** The demo has written no correction. */
async function correctTwoW2s() {
  await generateW2s(site, SUBMITTER, 2026);
  await markFile(site, SUBMITTER, 'mark', 'W2REPORT-2026.mmf');
  await site.change(SYSTEM, ({ db }) =>
    updateRows(db, 'corpsStudents', { studentId: VALUES.student }, { middleName: 'Lee' }),
  );
  await generateCorrections(site, SUBMITTER, 2026);
}

const directory = mkdtempSync(join(tmpdir(), 'greenbar-test-'));
let site;
beforeAll(async () => {
  await demoIn(directory);
  site = await openSite(directory);
  await storeUser(site, 'narrow', ['astra-clerk'], { quals: ['B1100A'] });
  await correctTwoW2s();
});
afterAll(async () => {
  await site.close();
  rmSync(directory, { recursive: true });
});

/** The heading and what stands under it, or nothing when the values are refused. */
async function printed(report, typed) {
  try {
    const { subtitle, parts } = await report.draft(await site.read(SYSTEM), typed);
    const lines = parts.flatMap(({ blocks }) => [...blocks].flatMap((block) => block.lines));
    return { subtitle, body: lines.join('\n') };
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** What the values of one parameter do to the report. */
async function effectOf(report, others, name) {
  const [subtitles, bodies] = [new Set(), new Set()];
  for (const value of VALUES[name]) {
    const printout = await printed(report, { ...others, [name]: value });
    if (!printout) continue;
    subtitles.add(printout.subtitle);
    if (bodies.add(printout.body).size > 1) return 'changes the result';
  }
  if (bodies.size === 0) return 'refused';
  if (bodies.has('')) return 'no rows';
  return subtitles.size > 1 ? 'printed and ignored' : 'not printed';
}

test.each(REPORTS.map((report) => [report.codes[0], report]))(
  'each parameter that %s prints changes its result',
  async (_, report) => {
    const names = Object.keys(report.parameters);
    const required = Object.fromEntries(
      names.filter((name) => !report.parameters[name].fallback).map((name) => [name, VALUES[name][0]]),
    );
    for (const name of names) expect(await effectOf(report, required, name), name).toBe('changes the result');

    for (const chooser of names.filter((name) => CHOOSERS.includes(name)))
      for (const value of VALUES[chooser])
        for (const name of names.filter((each) => each !== chooser))
          expect(
            await effectOf(report, { ...required, [chooser]: value }, name),
            `${name} with ${chooser} ${value}`,
          ).not.toBe('printed and ignored');
  },
);

test('an option that is outranked is named on standard error', async () => {
  const words = 'report SA.RP.CR --batch 1 --from 2026-02-01 --no-spool'.split(' ');
  expect(await greenbar(directory, words)).toEqual({
    status: 0,
    stdout: expect.not.stringContaining('From:'),
    stderr: expect.stringContaining('--from is ignored'),
  });
});
