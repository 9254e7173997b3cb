import { statSync } from 'node:fs';
import type { FileEntry } from '#domain/control/files';
import { scheduleTimeZone } from '#domain/control/settings';
import type { Context } from '#domain/site/context';
import { kindOf, previewOf } from '#intake/inbox';
import { momentAt } from '#values/moment';
import { cleanText } from '#values/text';
import { JOBS } from './job-list.ts';

const NOBODY =
  "No job takes it. Begin the name of a table with its kind, as in students-0223.csv. A bank's file waits for SA.RC.IM";

/** The files that lie in the inbox, each with the job that will take it. */
export async function unreadFiles(context: Context): Promise<FileEntry[]> {
  const inbox = context.folder('inbox');
  const entries: FileEntry[] = [];
  for (const name of inbox.names()) {
    const kind = kindOf(await previewOf(inbox, name)) ?? '';
    const job = JOBS.find(({ reads }) => reads?.some((reader) => reader.kind === kind));
    const stats = statSync(inbox.pathOf(name), { throwIfNoEntry: false });
    if (!stats) continue;
    const came = Math.min(Math.floor(stats.mtimeMs), context.now.epochMilliseconds);
    entries.push({
      key: `unread ${name}`,
      way: 'in',
      name: cleanText(name),
      kind,
      state: job ? 'waiting' : 'unknown',
      bytes: stats.size,
      at: momentAt(came, context.setting(scheduleTimeZone)),
      note: job ? `It waits for ${job.name}` : NOBODY,
      open: false,
    });
  }
  return entries;
}
