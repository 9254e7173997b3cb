import type { SpoolFormat } from '#db/tables/site';
import { type StoredFile, storeFile } from '#domain/file-area/stored-files';
import { nameOnDisk } from '#domain/spool/contents';
import { spoolFile } from '#domain/spool/spool-files';
import { copyOf } from '#reports/spool-copy';
import { defineTask } from '../task.ts';

/** Makes a spool file's copy for one download. None is kept, since a check in it may be void by the next. */
export const downloadTask = defineTask<{ id: number; format: SpoolFormat }, StoredFile>({
  name: 'download',
  growsWithSite: true,
  async run({ site, actor }, { id, format }) {
    const context = await site.read(actor);
    const file = await spoolFile(context, id);
    const content = await copyOf(context, file, format);
    return storeFile(site, actor, { folder: 'transit', name: nameOnDisk(file, format) }, content);
  },
});
