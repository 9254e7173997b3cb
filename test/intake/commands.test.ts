import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { importFile } from '#intake/import-file';
import { kindNamed } from '#intake/registry';
import { greenbar } from '#test/command';
import { exported, fileWith, imported } from '#test/files';
import { emptySite, moveClock, person, scratchFolder } from '#test/site';
import { progressBar } from '../../src/cli/input-output.ts';
import { rowsRead } from './reading.ts';
import { runVictim } from '../faults/victim.ts';

const NO_QUALS = 'qual,name,campus,signatures\n';
const QUALS = `${NO_QUALS}B1100A,MATH,300,1\nB1200A,'=MUSIC,300,2\n`;
const CLASS_HEADER = 'term,campus,reference,course,title,qual,points,start_date,end_date\n';
const classLine = (reference, qual = 'B1100A', end = '2006-04-28') =>
  `20052,300,${reference},MTH101,ALGEBRA,${qual},12,2006-01-04,${end}\n`;
const classLines = (count) => Array.from({ length: count }, (_, index) => classLine(index + 1));

test('a file is tried, loaded, loaded again, changed and exported', async () => {
  const site = await emptySite();
  const run = (...words) => greenbar(site.directory, words);
  const file = fileWith(QUALS);
  expect((await run('import', 'quals', file, '--dry-run')).stdout).toBe(
    'quals: 2 added, 0 changed, 0 unchanged (dry run: nothing was stored)\n',
  );
  expect(await exported(site, 'quals')).toBe(NO_QUALS);
  expect(await run('import', 'quals', file)).toEqual({
    status: 0,
    stdout: 'quals: 2 added, 0 changed, 0 unchanged\n',
    stderr: '',
  });
  expect((await run('export', 'quals')).stdout).toBe(QUALS);

  const workbook = join(scratchFolder(), 'quals.xlsx');
  await run('export', 'quals', '--format', 'xlsx', '-o', workbook);
  expect(await importFile(site, SYSTEM, kindNamed('quals'), workbook)).toEqual({
    added: 0,
    changed: 0,
    unchanged: 2,
  });
  expect(await imported(site, 'quals', QUALS.replace('MATH', 'ART'))).toEqual({
    added: 0,
    changed: 1,
    unchanged: 1,
  });

  const { db } = await site.read(SYSTEM);
  expect(await db.selectFrom('auditTrail').select('detail').where('action', '=', 'import').execute()).toEqual(
    [
      { detail: 'file.csv: 2 added, 0 changed, 0 unchanged' },
      { detail: 'file.csv: 0 added, 1 changed, 1 unchanged' },
    ],
  );
});

test('one run names every bad row, whatever finds it, and stores none of the good ones', async () => {
  const site = await emptySite();
  await imported(site, 'quals', QUALS);
  const lines = classLines(1200);
  lines[3] = classLine(4, 'Z9999Z');
  lines[600] = classLine(601, 'B1100A', 'soon\x1b[2J');
  lines[601] = classLine('000001');
  lines[1199] = classLine(1200, 'B1100A', '2006-01-03');
  const file = fileWith(CLASS_HEADER + lines.join(''));
  const { status, stdout, stderr } = await greenbar(site.directory, ['import', 'classes', file]);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr.trimEnd().split('\n')).toEqual([
    `greenbar: ${file} has 4 bad rows. Nothing was stored`,
    expect.stringMatching(/^ {2}line 5, column qual, value "Z9999Z": .*Z9999Z/),
    '  line 602, column end_date, value "soon?[2J": Enter a date, such as 2026-01-31',
    '  line 603: Line 2 has the same term, campus, reference',
    expect.stringMatching(/^ {2}line 1201, column end_date, value "2006-01-03": .*before the start/),
  ]);
  expect((await exported(site, 'classes')).trimEnd().split('\n')).toHaveLength(1);
});

test('a file that comes before those it rests on names them', async () => {
  const site = await emptySite();
  const file = fileWith('term,campus,Section,Instructor ID\n20052,300,1,T00000001');
  const { stderr } = await greenbar(site.directory, [
    'import',
    'assignments',
    file,
    '--column',
    'Section=reference',
  ]);
  expect(stderr).toMatch(/due before assignments: pay-periods, quals, employees, rpas, classes\n$/);
});

test('a class without a time loads', async () => {
  const site = await emptySite();
  await imported(site, 'quals', QUALS);
  const file = `${CLASS_HEADER.trim()},start_time,end_time\n${classLine(1).trim()},TBA,TBA\n${classLine(2).trim()},2:30 PM,1520`;
  await imported(site, 'classes', file);
  expect(await exported(site, 'classes')).toMatch(/open,,,,,\n.*open,,14:30,15:20,,\n/);
});

test('a secret is not repeated in an error', async () => {
  await expect(rowsRead(await emptySite(), 'employee_id,pin\n1,48213')).rejects.toThrow(
    /line 2, column pin: Enter 4 digits$/,
  );
});

test('an import needs the role that the screens need', async () => {
  const site = await emptySite();
  const viewer = person('VERA', ['astra-viewer']);
  await expect(importFile(site, viewer, kindNamed('quals'), fileWith(QUALS))).rejects.toThrow(
    'needs the role',
  );
});

test('the kinds and templates need no installation, and wrong usage says what to do', async () => {
  const run = (...words) => greenbar(scratchFolder(), words);
  expect((await run('import', '--list')).stdout).toMatch(/^quals +Department accounts$[^]*^employees /m);
  expect((await run('import', 'quals', '--template')).stdout).toBe(`${NO_QUALS}B1100A,MATHEMATICS,300,1\n`);
  expect(await run('import', 'quals')).toMatchObject({
    status: 2,
    stderr: 'error: name the file to import\n',
  });
  expect(await run('import', 'cats', 'x')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--list'),
  });
  expect((await run('import', 'employee', 'x')).stderr).toContain('Did you mean employees?');
  await expect(exported(await emptySite(), 'quals', { run: 1 })).rejects.toThrow('takes no --run');
});

test('-o writes through a link instead of replacing it', async () => {
  const target = fileWith('');
  symlinkSync(target, `${target}.link`);
  await greenbar(scratchFolder(), ['import', 'quals', '--template', '-o', `${target}.link`]);
  expect(readFileSync(target, 'utf8')).toContain(NO_QUALS);
});

test('others write while a file is read and checked', async () => {
  const site = await emptySite();
  const order = [];
  let writing;
  const onProgress = (stage) => {
    order.push(stage);
    writing ??= moveClock(site, '2006-01-04 09:00').then(() => order.push('written'));
  };
  await imported(site, 'quals', QUALS, { onProgress });
  expect(order.filter((step) => step !== 'Checking')).toEqual(['Reading', 'written', 'Storing']);
});

test('a kill while rows are being stored leaves nothing, and the next import works', async () => {
  const site = await emptySite();
  await imported(site, 'quals', QUALS);
  const file = fileWith(CLASS_HEADER + classLines(2000).join(''));
  const stored = async () =>
    (await site.read(SYSTEM)).db.selectFrom('classes').select('id').limit(1).execute();
  const after = /^insert into "?classes\b/;
  expect(await runVictim(site.directory, ['import', 'classes', file], { after })).toMatchObject({
    killed: true,
  });

  expect(await stored()).toEqual([]);
  expect(await imported(site, 'classes', CLASS_HEADER + classLines(3).join(''))).toMatchObject({ added: 3 });
});

test('the progress bar draws on a terminal, once for each change, and cleans up', () => {
  const drawnOn = (isTTY) => {
    const written = [];
    const bar = progressBar({ isTTY, columns: 80, write: (text) => written.push(text) }, 'xterm');
    bar.show('Reading', 0.5);
    bar.show('Reading', 0.501);
    bar.clear();
    return written;
  };
  expect(drawnOn(true)).toEqual([`\r\x1b[KReading    [${'#'.repeat(15)}${'.'.repeat(15)}] 50%`, '\r\x1b[K']);
  expect(drawnOn(false)).toEqual([]);
});
