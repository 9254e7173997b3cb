import type { Command } from 'commander';
import { SYSTEM } from '#domain/access/actor';
import { withSite } from '../installation.ts';

export default function declare(program: Command): void {
  const job = program.command('job').description('list and run batch jobs');
  job
    .command('list')
    .description("every job's name and title, tab-separated")
    .action(async () => {
      const { JOBS } = await import('#jobs/job-list');
      for (const { name, title } of JOBS) console.log(`${name}\t${title}`);
    });
  job
    .command('run <name>')
    .description('run a job now')
    .action(async (name: string, _options: unknown, command: Command) => {
      const { jobNamed } = await import('#jobs/job-list');
      const { runJob } = await import('#jobs/run-job');
      const chosen = jobNamed(name);
      await withSite(command, (site) =>
        runJob(chosen, { site, actor: SYSTEM, say: (line) => console.log(line) }),
      );
    });
}
