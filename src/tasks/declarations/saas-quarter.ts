import { tieYear } from '#domain/saas/quarter/year-tie';
import { defineTask } from '../task.ts';

export const yearTieTask = defineTask({
  name: 'year-tie',
  growsWithSite: true,
  run: ({ site, actor }, year: number) =>
    site.snapshot(actor, async (snapshot) => (await tieYear(snapshot, year)).verdict),
});
