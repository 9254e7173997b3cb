import { relative } from 'node:path';
import type { SpoolFormat } from '#db/tables/site';
import { reportCoded } from '#reports/catalog';
import { type ReportRequest, spoolReport } from '#reports/run';
import { copyOf } from '#reports/spool-copy';
import { printSpoolFile, saveAs } from '#spool/print';
import { defineTask } from '../task.ts';

export const reportTask = defineTask({
  name: 'report',
  growsWithSite: true,
  run: ({ site, actor }, request: ReportRequest & { code: string }) =>
    spoolReport(site, actor, reportCoded(request.code), request),
});

export const printTask = defineTask({
  name: 'print',
  run: ({ site, actor }, { id, printer }: { id: number; printer: string }) =>
    printSpoolFile(site, actor, id, printer),
});

export const saveTask = defineTask({
  name: 'save',
  async run({ site, actor }, { id, format }: { id: number; format: SpoolFormat }) {
    const path = await saveAs(site, actor, id, format, copyOf);
    return `Saved as ${relative(site.directory, path)} in ${site.directory}`;
  },
});
