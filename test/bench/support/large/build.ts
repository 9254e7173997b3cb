import { buildDemo } from '#demo/build';
import { SUBMIT } from '#demo/part';
import { markFile } from '#domain/saas/w2/marking';
import { openSite } from '#site/installation';
import { growAstra } from './astra.ts';
import { growPayroll, growRegister, postUnmatched } from './saas.ts';
import { growAid, growWorkStudy } from './sis.ts';

/** At scale 1. */
export const SIZES = {
  teachers: 10_000,
  corpsStudents: 60_000,
  oldChecks: 300_000,
  unmatchedBankRows: 3500,
  students: 20_000,
  workStudyJobs: 5000,
};

/** On SQLite. It passes `greenbar verify`. */
export async function buildLargeSite(directory: string, scale: number): Promise<void> {
  const size = (name: keyof typeof SIZES): number => Math.round(SIZES[name] * scale);
  await buildDemo(directory);
  const site = await openSite(directory);
  try {
    // The demo has filed the year, whose W-2s are to be made again for everyone.
    await markFile(site, SUBMIT, 'unmark', 'W2REPORT-2025.mmf');
    await growAid(site, size('students'));
    await growWorkStudy(site, size('workStudyJobs'));
    await growPayroll(site, size('corpsStudents'));
    await growRegister(site, size('oldChecks'));
    await postUnmatched(site, size('unmatchedBankRows'));
    await growAstra(site, size('teachers'));
  } finally {
    await site.close();
  }
}
