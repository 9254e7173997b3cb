import { buildDemo } from '#demo/build';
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
