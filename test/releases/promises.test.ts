import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { exportDifferences, sentDifferences } from '#test/releases/differences';
import { macroDifferences } from '#test/releases/macros';
import { nameDifferences, names } from '#test/releases/names';
import { RELEASES } from '#test/releases/record';
import { exportsOf, filesSentBy, headersOf, reading, run, textsOf } from '#test/releases/sites';
import { lostData } from '#test/releases/tables';
import { databaseOption, onEngine, scratchFolder } from '#test/site';
import { CORRECTIONS } from './corrections.ts';

describe.each(RELEASES.map((release) => [release.name, release]))('release %s', (_name, release) => {
  /** Every difference needs a correction, and every correction a difference. */
  function expectOnlyCorrections(check, differences) {
    const patterns = CORRECTIONS.filter(
      (each) => each.release === release.name && each.checks.includes(check),
    ).map(({ difference }) => difference);
    const unexplained = differences.filter((line) => !patterns.some((pattern) => pattern.test(line)));
    const unused = patterns.filter((pattern) => !differences.some((line) => pattern.test(line)));
    expect.soft(unexplained, `The check "${check}" differs. See docs/releases.md`).toEqual([]);
    expect.soft(unused, `These corrections of "${check}" match nothing`).toEqual([]);
  }

  async function expectExports(directory, check, archive) {
    const recorded = release.texts(archive);
    const today = await exportsOf(directory, Object.keys(recorded));
    expectOnlyCorrections(check, exportDifferences(recorded, today));
  }

  async function expectWhole(directory, archive) {
    await run(directory, 'verify');
    const data = await release.data(archive);
    expectOnlyCorrections('data', await reading(directory, ({ db }) => lostData(db, data)));
    await expectExports(directory, 'exports', 'exports.zip');
  }

  test('no name has gone', () => {
    expectOnlyCorrections('names', nameDifferences(release.names, names()));
  });

  test('its site upgrades whole, and the work in flight sends the same files', async () => {
    const directory = await onEngine(release.unpack('site.zip'));
    await expectWhole(directory, 'site.zip');

    const sent = textsOf(await filesSentBy(directory, release.work));
    expectOnlyCorrections('files sent', sentDifferences(release.texts('sent.zip'), sent));
    // No correction excuses a changed header.
    expect(headersOf(sent)).toEqual(expect.arrayContaining(release.outboxHeaders));
    await expectExports(directory, 'exports after work', 'exports-after-work.zip');
    await run(directory, 'verify');
  });

  test('its backup restores whole', async () => {
    const directory = scratchFolder();
    await run(directory, [
      'restore',
      join(release.unpack('backup.zip'), 'backup.db'),
      ...(await databaseOption()),
    ]);
    await expectWhole(directory, 'backup.zip');
  });

  test.each(release.macros.map((macro) => [macro.name, macro]))(
    'the macro %s stores the same',
    async (name, macro) => expectOnlyCorrections(name, await macroDifferences(macro, release)),
  );
});
