import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { spoolFiles } from '#domain/spool/spool-files';
import { reportTask } from '#tasks/declarations/spool';
import { CLERK, college, ENGLISH, LUKASZ, MATH } from '#test/astra/college';
import { greenbar } from '#test/command';
import { signedOn } from '#test/operator';
import { scratchFolder } from '#test/site';
import { setSetting, spooledText } from '#test/spool';
import { inBackground } from '#tasks/task';

const spooled = async (site) =>
  (await spoolFiles(await site.read(SYSTEM))).map((file) => `${file.code} ${file.userId}`);

test('the command writes a report in the form asked for, and spools a copy unless told not to', async () => {
  const site = await college();
  const report = (...words) => greenbar(site.directory, ['report', ...words]);
  const pdf = join(scratchFolder(), 'form.pdf');
  const [text, csv] = await Promise.all([
    report('ao.ta.pr', '--pay-class', 'L1', '--period', '2005-12', '--scope', MATH),
    report('AO.TA.PR', '--period=2005-12', '--run', '3', '--format', 'csv', '--no-spool'),
    report('RPA', `--employee=${LUKASZ}`, '--qual', MATH, '--gl-code', '56000', '-o', pdf, '--no-spool'),
  ]);
  expect(text.stdout).toMatch(/Payroll class: L1 .* B1100A .* 200512\n\nNothing matched\.\n$/);
  expect(csv.stdout).toContain('employee_id,name,gl_code,points');
  expect(csv.stderr).toContain('--run is ignored');
  expect(readFileSync(pdf, 'latin1')).toMatch(/^%PDF-/);
  expect(await spooled(site)).toEqual([`AO.TA.PR ${SYSTEM.userId}`]);
});

test('the command names the option at fault, and spools nothing', async () => {
  const site = await college();
  const cases = [
    [['AO.XX'], 1, 'There is no report AO.XX'],
    [['AO.TA.PR', '--payclass', 'P1'], 2, 'unknown option --payclass. AO.TA.PR takes --pay-class'],
    [['AO.TA.PR', '--period', '2005-26'], 2, '--period 2005-26 is invalid'],
    [['RPA'], 1, '--employee: Enter the employee'],
    [['AO.TA.PR', '-o', join(scratchFolder(), 'absent', 'roster.txt')], 1, 'no such file or directory'],
  ];
  const results = await Promise.all(cases.map(([words]) => greenbar(site.directory, ['report', ...words])));
  expect(results).toEqual(
    cases.map(([, status, message]) => ({ status, stdout: '', stderr: expect.stringContaining(message) })),
  );
  expect(await spooled(site)).toEqual([]);
});

test("on a large database a screen's report runs in a child process, as its user", async () => {
  const site = await college();
  await setSetting(site, 'spool.background-megabytes', '0');
  const clerk = await signedOn(site, CLERK);
  await clerk.go('AO.TA.PR');
  await clerk.after('Campus or qual', 'A<Enter>');
  expect(clerk.message).toContain('AO.TA.PR is spool file 1');
  expect(await spooled(site)).toEqual(['AO.TA.PR CLERK']);
  expect(await spooledText(site, 1)).toContain('Payroll Roster');
});

test('a refusal in the child process keeps its field', async () => {
  const request = { code: 'RPA', typed: { employee: 'T99999999', qual: ENGLISH, glCode: '56000' } };
  await expect(inBackground(await college(), CLERK, reportTask, request)).rejects.toMatchObject({
    name: 'Refusal',
    field: 'employee',
  });
});
