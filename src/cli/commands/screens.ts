import type { Command } from 'commander';

export default function declare(program: Command): void {
  program
    .command('screens')
    .description('list every screen: its code, a tab, its title')
    .action(async () => {
      const { registry } = await import('#screens/host');
      for (const { code, title, menu } of registry.screens) if (!menu) console.log(`${code}\t${title}`);
    });
}
