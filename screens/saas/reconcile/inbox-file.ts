import { field, type TaskStarter } from '#forms/kit';
import { bankFilesTask } from '#tasks/declarations/inbox';
import { text } from '#values/value-type';
import { resultOf } from '../../background.ts';

export async function bankFilesIn(visit: TaskStarter): Promise<{ name: string; likely: boolean }[]> {
  return visit.site.folder('inbox').names().length === 0 ? [] : resultOf(visit, bankFilesTask, null);
}

export const inboxFile = field('File', text(255), {
  carry: 'bank file',
  search: {
    title: 'Files in inbox/',
    find: async (_context, _text, _carried, visit) =>
      (await bankFilesIn(visit)).map(({ name, likely }) => ({
        value: name,
        label: likely ? 'Looks like a bank file' : '',
      })),
  },
});
