import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import {
  addToSpool,
  deleteSpoolFile,
  holdSpoolFile,
  purgeSpool,
  spoolFile,
  spoolFiles,
} from '#domain/spool/spool-files';
import { findText } from '#domain/spool/contents';
import { ON_POSTGRES } from '#test/postgres';
import { saveTask } from '#tasks/declarations/spool';
import { inBackground } from '#tasks/task';
import { spoolListing, readyMade } from '#spool/listing';
import { printSpoolFile } from '#spool/print';
import { greenbar } from '#test/command';
import { emptySite, moveClock, person, scratchFolder } from '#test/site';
import { recordingPrinter, setSetting } from '#test/spool';

const clerk = (userId, quals = []) => person(userId, ['astra-clerk'], { quals });
const FILE = { code: 'XX.PAY', title: 'Pay', roles: ['astra-clerk'], pages: ['one', 'two\n  Dvořák'] };
const add = (site, more = {}, actor = SYSTEM) =>
  site.change(actor, (change) => addToSpool(change, { ...FILE, ...more }));
const onDisk = (site) => readdirSync(site.folder('spool').path);
const seenBy = async (site, actor, slice) =>
  (await spoolFiles(await site.read(actor), slice)).map((file) => file.id);
const stored = async (site, id) => spoolFile(await site.read(SYSTEM), id);

describe('a spool file', () => {
  test('appears in spool/ only once its change has committed', async () => {
    const site = await emptySite();
    const abandoned = site.change(SYSTEM, async (change) => {
      await addToSpool(change, FILE);
      throw new Error('abandoned');
    });
    await expect(abandoned).rejects.toThrow('abandoned');
    expect(onDisk(site)).toEqual([]);
    await Promise.all([add(site), add(site), add(site)]);
    // PostgreSQL does not give out the abandoned file's number again.
    const numbers = ON_POSTGRES ? [2, 3, 4] : [1, 2, 3];
    expect(onDisk(site)).toEqual(numbers.map((number) => `00000${number}-XX.PAY.txt`));
    expect(readFileSync(join(site.folder('spool').path, '000002-XX.PAY.txt'), 'utf8')).toBe(
      'one\n\ftwo\n  Dvořák\n',
    );
  });

  test('that was committed but never written is written by the next command', async () => {
    const site = await emptySite();
    rmSync(site.folder('spool').path, { recursive: true });
    writeFileSync(site.folder('spool').path, 'in the way');
    await expect(add(site)).rejects.toThrow('Spool file 1 is saved, but');
    rmSync(site.folder('spool').path);
    const { stdout } = await greenbar(site.directory, ['spool', 'list']);
    expect(stdout).toBe(`1\tXX.PAY\tPay\t2\t2006-01-03 09:00\t${SYSTEM.userId}\tready\n`);
    expect(onDisk(site)).toEqual(['000001-XX.PAY.txt']);
  });

  test('is seen only by those whose role, quals and departments cover it', async () => {
    const site = await emptySite();
    await add(site);
    await add(site, { quals: ['W1000A', 'W2000A'] });
    await add(site, {}, clerk('ANN', ['W1****']));
    await spoolListing(site, clerk('ANN', ['W1****']), {
      code: 'L',
      title: 'List',
      headings: [],
      lines: ['a'],
    });
    await add(site, { roles: ['cws-department'] }, person('DEE', ['cws-department'], { departments: ['1'] }));
    expect(await seenBy(site, clerk('ALL'))).toEqual([3, 2, 1]);
    expect(await seenBy(site, clerk('ALL'), { offset: 1, limit: 1 })).toEqual([2]);
    expect(await seenBy(site, clerk('WES', ['W*****']))).toEqual([3, 2]);
    expect(await seenBy(site, clerk('ANN', ['W1****']))).toEqual([4, 3]);
    expect(await seenBy(site, clerk('ONE', ['W1000A']))).toEqual([]);
    expect(await seenBy(site, person('ADM', ['admin', 'operator']))).toEqual([]);
    expect(await seenBy(site, person('D1', ['cws-department'], { departments: ['1', '2'] }))).toEqual([5]);
    expect(await seenBy(site, person('D2', ['cws-department'], { departments: ['2'] }))).toEqual([]);
    await expect(printSpoolFile(site, clerk('ONE', ['W1000A']), 2)).rejects.toThrow(
      'There is no spool file 2',
    );
  });

  test('is deleted only by its maker, never while held, and its number is not used again', async () => {
    const site = await emptySite();
    const ann = clerk('ANN');
    await add(site, {}, ann);
    const remove = (actor) => site.change(actor, (change) => deleteSpoolFile(change, 1));
    await expect(remove(clerk('BOB'))).rejects.toThrow('Only ANN or an operator');
    await site.change(ann, (change) => holdSpoolFile(change, 1, true));
    await expect(remove(ann)).rejects.toThrow('is held');
    await site.change(ann, (change) => holdSpoolFile(change, 1, false));
    await remove(ann);
    expect(onDisk(site)).toEqual([]);
    expect(await add(site)).toBe(2);
  });

  test("is purged after 90 days unless held; other people's files in spool/ stay", async () => {
    const site = await emptySite('2006-01-01 09:00');
    await add(site);
    await add(site);
    await site.change(SYSTEM, (change) => holdSpoolFile(change, 2, true));
    writeFileSync(join(site.folder('spool').path, 'notes.txt'), 'mine');
    await moveClock(site, '2006-04-01 08:59');
    expect(await site.change(SYSTEM, purgeSpool)).toBe(0);
    await moveClock(site, '2006-04-01 09:00');
    expect((await greenbar(site.directory, ['spool', 'purge'])).stdout).toBe('Purged 1 spool file\n');
    expect(onDisk(site)).toEqual(['000002-XX.PAY.txt', 'notes.txt']);
  });

  test('is searched without regard to case or accents', async () => {
    const site = await emptySite();
    const file = await stored(site, await add(site, { pages: [...Array(30).fill('none'), ...FILE.pages] }));
    const context = await site.read(SYSTEM);
    expect(await findText(context, file, 'DVORAK', { page: 1, line: 0 })).toEqual({
      page: 32,
      line: 1,
      column: 2,
    });
    expect(await findText(context, file, 'DVORAK', { page: 32, line: 2 })).toBeUndefined();
  });

  test('is shown in each form that it has', async () => {
    const site = await emptySite();
    await add(site);
    await site.change(SYSTEM, (change) =>
      addToSpool(change, readyMade(change, { ...FILE, name: 'Download', csv: 'a,b\n1,2\n' })),
    );
    const show = (...words) => greenbar(site.directory, ['spool', 'show', ...words]);
    const pdf = join(scratchFolder(), 'pay.pdf');
    const [text, download, lacking, absent] = await Promise.all([
      show('1'),
      show('2'),
      show('1', '--format', 'csv'),
      show('3'),
      show('1', '-o', pdf),
    ]);
    expect(text.stdout).toBe('one\n\ftwo\n  Dvořák\n');
    expect(download.stdout).toBe('a,b\n1,2\n');
    expect(lacking).toMatchObject({ status: 1, stderr: 'greenbar: Spool file 1 has no csv form\n' });
    expect(absent).toMatchObject({ status: 1, stderr: 'greenbar: There is no spool file 3\n' });
    expect(readFileSync(pdf, 'latin1')).toMatch(/^%PDF-/);
    expect(onDisk(site)).toEqual(['000001-XX.PAY.txt', '000002-Download.csv']);
  });

  test("is handled in a child process with its user's rights", async () => {
    const site = await emptySite();
    await add(site);
    const input = { id: 1, format: 'pdf' };
    await expect(inBackground(site, clerk('ONE', ['W1000A']), saveTask, input)).rejects.toThrow(
      'There is no spool file 1',
    );
    expect(await inBackground(site, clerk('ALL'), saveTask, input)).toBe(
      `Saved as spool/000001-XX.PAY.pdf in ${site.directory}`,
    );
  });
});

describe('printing', () => {
  test('hands lp a title full of shell characters as one word of text', async () => {
    const site = await emptySite();
    const { folder, received } = recordingPrinter();
    const title = `"Pay"; touch ${folder}/ran $(touch ${folder}/ran) \`id\` | & > * '$& {file}`;
    await add(site, { title });
    const env = { PATH: `${folder}:${process.env.PATH}` };
    expect((await greenbar(site.directory, ['spool', 'print', '1'], { env })).stdout).toBe(
      'Spool file 1 went to printer SYSTEM\n',
    );
    const options = ['-o', 'landscape', '-o', 'cpi=14', '-o', 'lpi=8.5'];
    expect(received()).toEqual([
      '-t',
      title,
      ...options,
      join(site.folder('spool').path, '000001-XX.PAY.txt'),
    ]);
    expect(existsSync(join(folder, 'ran'))).toBe(false);
    expect(await stored(site, 1)).toMatchObject({ status: 'printed', note: 'SYSTEM' });
  });

  test('shrinks a wide PDF to the sheet, and prints a check at its own size', async () => {
    const site = await emptySite();
    const { program, received } = recordingPrinter();
    await setSetting(site, 'printer.command', `${program} {lp-options} {pdf}`);
    await add(site);
    await add(site, { format: 'pdf', pdf: Buffer.from('%PDF') });
    for (const id of [1, 2]) await printSpoolFile(site, SYSTEM, id);
    expect(received().filter((word) => !word.endsWith('.pdf'))).toEqual([
      '-o',
      'fit-to-page',
      '-o',
      'print-scaling=none',
      '-o',
      'sides=one-sided',
    ]);
  });

  test.each(['{file}', '{pdf}'])('prints forms on one side of the sheet, from %s', async (placeholder) => {
    const site = await emptySite();
    const { program, received } = recordingPrinter();
    await setSetting(site, 'printer.command', `${program} {lp-options} ${placeholder}`);
    await add(site, { paper: 'plain' });
    await printSpoolFile(site, SYSTEM, 1);
    expect(received()).toContain('sides=one-sided');
  });

  test('keeps the default printer among the named ones', async () => {
    const site = await emptySite();
    await setSetting(site, 'printer.named', `LASER=sh -c 'pr "$0" | lp'`);
    await setSetting(site, 'printer.default', 'laser');
    await expect(setSetting(site, 'printer.named', '')).rejects.toThrow('LASER is the default printer');
  });

  test('goes to a named printer, as PDF if its command asks for that, and never while held', async () => {
    const site = await emptySite();
    const { program, received } = recordingPrinter();
    await setSetting(site, 'printer.named', `laser=${program} -d "Room; 12" {pdf}; LINE=${program}`);
    await setSetting(site, 'printer.default', 'line');
    await add(site);
    await printSpoolFile(site, SYSTEM, 1, 'Laser');
    await printSpoolFile(site, SYSTEM, 1);
    await expect(printSpoolFile(site, SYSTEM, 1, 'attic')).rejects.toThrow(
      'no printer ATTIC. Choose LASER, LINE, SYSTEM',
    );
    await site.change(SYSTEM, (change) => holdSpoolFile(change, 1, true));
    await expect(printSpoolFile(site, SYSTEM, 1)).rejects.toThrow('is held');
    const path = join(site.folder('spool').path, '000001-XX.PAY');
    expect(received()).toEqual(['-d', 'Room; 12', `${path}.pdf`, `${path}.txt`]);
  });

  test.each([
    ['complains', 'echo "out of paper" >&2; exit 3', 'SYSTEM: out of paper'],
    ['fails silently', 'exit 3', 'ended with status 3'],
    ['hangs', 'sleep 600', 'SYSTEM: stopped after 1 second without an answer'],
    ['is missing', null, 'is not installed'],
  ])('leaves the file with the reason when the command %s', async (_, script, reason) => {
    const site = await emptySite();
    const { program } = recordingPrinter(script);
    if (script === null) rmSync(program);
    await setSetting(site, 'printer.command', program);
    if (script === 'sleep 600') await setSetting(site, 'printer.timeout-seconds', '1');
    await expect(printSpoolFile(site, SYSTEM, await add(site))).rejects.toThrow(reason);
    expect(await stored(site, 1)).toMatchObject({ status: 'failed', note: expect.stringContaining(reason) });
    expect(onDisk(site)).toEqual(['000001-XX.PAY.txt']);
  });

  test.each([
    ['lp -d laser', 'Enter NAME=command'],
    ['A=lp "x', 'not closed'],
    ['A=lp; a=lpr', 'already a printer A'],
    ['A=cat {file} | lp', 'No shell reads the command'],
    ['A=cat >/dev/lp0', 'No shell reads the command'],
    ['A=lp {fil}', '{fil} is not filled in'],
    ['A=', 'Begin the command with a program'],
    ['A={title}', 'Begin the command with a program'],
  ])('refuses the printers %s', async (value, message) => {
    await expect(setSetting(await emptySite(), 'printer.named', value)).rejects.toThrow(message);
  });
});
