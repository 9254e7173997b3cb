import type { Command } from 'commander';
import { filesOfYear, markFile, type Marking } from '#domain/saas/w2/marking';
import { w2Differences } from '#domain/saas/w2/views';
import { taxYearType } from '#domain/saas/w2/wages';
import { generateCorrections } from '#reports/saas/w2';
import { printRow } from '../input-output.ts';
import { deliverLeftovers } from '../leftovers.ts';
import { type Acting, subcommandsOf, typed, warn, type Work } from '../options.ts';

interface Options {
  readonly year: number;
}

async function listFiles({ read }: Acting, { year }: Options): Promise<void> {
  for (const { name, holds, madeDay, status } of await filesOfYear(await read(), year))
    printRow(name, holds, madeDay, status);
}

async function listChanges({ site, actor }: Acting, { year }: Options): Promise<void> {
  for (const line of await site.snapshot(actor, (snapshot) => w2Differences(snapshot, year, null)))
    printRow(line.studentId, line.name, line.box, line.reported, line.correct);
}

async function correct({ site, actor }: Acting, { year }: Options): Promise<void> {
  await deliverLeftovers(site);
  const { message, warnings } = await generateCorrections(site, actor, year);
  for (const warning of warnings) warn(warning);
  console.log(message);
}

export default function declare(yearEnd: Command): void {
  const add = <Given extends unknown[]>(usage: string, about: string, work: Work<Given>): Command =>
    subcommandsOf(yearEnd)(usage, about, work).option('--user <id>', 'act as this user');
  const ofYear = (name: string, about: string, work: Work<[Options]>): Command =>
    add(name, about, work).requiredOption('--year <year>', 'the tax year', typed(taxYearType));
  const ofFile = (marking: Marking, about: string): Command =>
    add(`${marking} <file>`, about, async ({ site, actor }, name: string) =>
      console.log(await markFile(site, actor, marking, name)),
    );

  ofYear('files', "list a year's files for Social Security", listFiles);
  ofFile('mark', 'mark a file as filed');
  ofFile('unmark', 'take that mark back');
  ofFile('discard', 'discard late W-2s or W-2cs that were never filed');
  ofYear('changes', 'list each box that differs from what was filed: reported, then correct', listChanges);
  ofYear('correct', "write the W-2c file to outbox/, and spool the students' copies", correct);
}
