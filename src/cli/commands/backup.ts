import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import type { Command } from 'commander';
import { SYSTEM } from '#domain/access/actor';
import { formatMoment } from '#values/moment';
import { refuse } from '#values/refusal';
import { type Acting, dataDirectory, onSite, withSite } from '../options.ts';

async function backUp({ site }: Acting, file: string): Promise<void> {
  const { backUpTo } = await import('#site/backups');
  await backUpTo(site, file);
  console.log(`Wrote ${file}, and it verifies`);
}

async function restoreFrom(
  file: string,
  options: { database?: string; keyFile?: string },
  command: Command,
): Promise<void> {
  const { restore } = await import('#site/restore');
  const { describeRestore } = await import('#domain/control/files');
  const { lastRestore } = await import('#domain/site/restores');

  const { backupAt, keptAs, received, isUnproven } = await restore(
    dataDirectory(command),
    file,
    options.database,
    options.keyFile,
  );
  console.log(`Restored ${file}, whose last change is of ${formatMoment(backupAt)}`);
  if (keptAs) console.log(`The database that it replaces is kept as ${keptAs}`);
  if (isUnproven)
    console.error(
      `greenbar: warning: ${file} has no keyed seal, so anyone who could write it could have altered it`,
    );
  const { keyFileOf } = await import('#site/key-file');
  const how = keyFileOf(dataDirectory(command)) ? '"greenbar decrypt"' : 'move';
  if (received.length > 0)
    console.log([`To post these again, ${how} them from inbox/done/ to inbox/:`, ...received].join('\n  '));
  const restored = await withSite(command, async (site) => lastRestore(await site.read(SYSTEM)));
  if (restored?.reviewed === false)
    console.log(
      [...describeRestore(restored).slice(1), 'See PC.FL, or "greenbar outbox --help".'].join('\n'),
    );
  if (options.keyFile)
    console.log(
      'The database is encrypted. "greenbar encrypt" does the same for any other files in its folder',
    );
}

export default function declare(program: Command): void {
  program
    .command('backup <file>')
    .description('copy the database while it is in use, and verify the copy')
    .action(onSite(backUp));
  program
    .command('restore <file>')
    .description('put a backup that verifies in the place of the database')
    .option('--database <url>', 'move the site into this PostgreSQL database')
    .option('--key-file <file>', "the backup's key, and the site's from now on (default: the site's own)")
    .action(restoreFrom);

  program
    .command('verify [backup]')
    .description('check the database, or a backup of it, and that every ledger adds up')
    .option('--key-file <file>', "the backup's key (default: the site's own)")
    .action(async (backup: string | undefined, { keyFile }: { keyFile?: string }, command: Command) => {
      if (backup !== undefined) {
        const { verifyBackup } = await import('#site/backups');
        const directory = dataDirectory(command);
        const report = await verifyBackup(backup, existsSync(directory) ? directory : tmpdir(), keyFile);
        return console.log(report.join('\n'));
      }
      const { verify } = await import('#domain/audit/verify');
      const { report, faults } = await withSite(command, verify);
      console.log(report.join('\n'));
      if (faults[0])
        refuse(
          `The database does not verify. ${faults[0]}\nPay nobody until it is put right, or restore a backup`,
        );
    });
}
