import { loadIsirs, yearsWaiting } from '#domain/aid/isirs/load';
import { parityOf } from '#domain/aid/setting-types';
import { formatAidYear } from '#values/sis-term';
import { evenThenOdd } from '../aid-steps.ts';
import { defineJob } from '../job.ts';

export default defineJob({
  name: 'ISIR-LOAD',
  title: 'Load staged ISIRs onto students',
  schedule: { at: '20:00', days: 'weekdays' },
  steps: evenThenOdd('Load ISIRs', async ({ site, actor, say, count }, parity) => {
    const years = await yearsWaiting(await site.read(actor));
    for (const aidYear of years.filter((year) => parityOf(year) === parity)) {
      const { loaded, suspended } = await loadIsirs(site, actor, aidYear);
      say(`${formatAidYear(aidYear)}: ${loaded} loaded, ${suspended} put in suspense`);
      count('loaded', loaded);
      count('suspended', suspended);
    }
  }),
});
