import {
  batchCorrections,
  unsentBatches,
  writeBatch,
  yearsWithEntries,
} from '#domain/aid/corrections/batches';
import { formatAidYear } from '#values/sis-term';
import { counted } from '#values/text';
import { defineJob, type JobRun } from '../job.ts';

async function gather({ site, actor, say, count }: JobRun): Promise<void> {
  for (const aidYear of await yearsWithEntries(await site.read(actor))) {
    const fields = await site.change(actor, (change) => batchCorrections(change, aidYear));
    say(`${formatAidYear(aidYear)}: ${counted(fields, 'field')} corrected`);
    count('fields corrected', fields);
  }
}

async function write({ site, actor, say, count }: JobRun): Promise<void> {
  const batches = await unsentBatches(await site.read(actor));
  for (const batch of batches.filter(({ content }) => content === null)) {
    const { records, remarks } = await site.change(actor, (change) => writeBatch(change, batch));
    say(`${formatAidYear(batch.aidYear)}: ${counted(records, 'record')} prepared for FA-EXPORT`);
    for (const remark of remarks) say(`  ${remark}`);
    count('records prepared', records);
  }
}

export default defineJob({
  name: 'ISIR-CORRECTIONS',
  title: 'Prepare ISIR corrections and signatures',
  schedule: { at: '15:45', days: 'weekdays' },
  steps: [
    { title: 'FAPCOR00: Process ISIR Corrections', run: gather },
    { title: 'FA_OUTBOUND: Create Federal Data Files', run: write },
  ],
});
