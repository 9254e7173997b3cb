import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { resumeSending } from '#domain/control/files';
import { whyUnsent } from '#domain/site/outbox';
import { backUpTo } from '#site/backups';
import { openSite } from '#site/installation';
import { restore } from '#site/restore';
import { faultsIn } from '#test/books';
import { entriesSent, returnFile, returnsReceived, sentFile } from '#test/saas/ach';
import { enrollSenior, paid, rowsOf, saasSite } from '#test/saas/payroll';
import { moveClock, scratchFolder } from '#test/site';
import { storeSetting } from '#test/users';

/** Two payrolls leave after the backup. Each file has a credit and its offset, so they take trace numbers 1 to 4. */
async function restoredAfterTwoPayrolls() {
  const before = await saasSite();
  await storeSetting(before, 'bank.balanced-eft', 'Y');
  await enrollSenior(before, '9000001');
  const backup = join(scratchFolder(), 'backup.db');
  await backUpTo(before, backup);
  await paid(before, 'regular', 1);
  await moveClock(before, '2026-01-30 09:00');
  await paid(before, 'regular', 2);
  const [second] = entriesSent(sentFile(before, 'ALTH1ACH.013026'));
  rmSync(before.folder('outbox').path, { recursive: true });
  await before.close();
  // The second must remember what the first lost.
  await restore(before.directory, backup);
  await restore(before.directory, backup);
  const site = await openSite(before.directory);
  onTestFinished(() => site.close());
  await site.change(SYSTEM, resumeSending);
  return { site, second };
}

const tracesOf = async (site) =>
  (await rowsOf(site, 'ach-entries')).map(({ trace }) => Number(trace.slice(8)));

test('a payroll that is done again is held under any name, and keeps the trace numbers that the bank has', async () => {
  const { site, second } = await restoredAfterTwoPayrolls();
  for (const period of [1, 2, 3]) {
    await moveClock(site, ['2026-01-17 09:00', '2026-01-30 09:00', '2026-02-13 09:00'][period - 1]);
    await paid(site, 'regular', period);
  }
  expect(await whyUnsent(await site.read(SYSTEM), 'ALTH1ACH.011726')).toContain(
    'It repeats ALTH1ACH.011626, which left before the restore',
  );
  expect(readdirSync(site.folder('outbox').path)).toEqual(['ALTH1ACH.021326']);
  expect(await tracesOf(site)).toEqual([1, 3, 5]);
  const [summary] = await returnsReceived(site, returnFile([{ ...second, code: 'R02' }], '260210'));
  expect(summary).toBe('1 return, 0 changes, 0 unmatched');
  expect(await faultsIn(site)).toEqual([]);
});

test('one that now pays other amounts is held too, and takes trace numbers that the bank has not had', async () => {
  const { site } = await restoredAfterTwoPayrolls();
  await enrollSenior(site, '9000002');
  await moveClock(site, '2026-01-17 09:00');
  await paid(site, 'regular', 1);
  expect(await whyUnsent(await site.read(SYSTEM), 'ALTH1ACH.011726')).toContain('It repeats ALTH1ACH.011626');
  expect(await tracesOf(site)).toEqual([5]);
});
