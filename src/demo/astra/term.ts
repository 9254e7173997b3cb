import { SYSTEM } from '#domain/access/actor';
import { assignClass } from '#domain/astra/assignments/assign-class';
import { type GivenClass, storeClass } from '#domain/astra/records/store/class';
import { loadRoster } from '#domain/astra/rosters/roster';
import { signRoster } from '#domain/astra/rosters/signatures/signing';
import type { Change, Site } from '#domain/site/context';
import { jobNamed } from '#jobs/job-list';
import { runJob } from '#jobs/run-job';
import type { Period } from '#values/term';
import { SIGNERS, type Teacher } from './college.ts';
import type { Department } from './departments.ts';
import { CLERK } from '../staff.ts';

export function assignClasses(site: Site, teachers: readonly Teacher[]): Promise<void> {
  return site.change(CLERK, async (change) => {
    for (const { employee, classes } of teachers) {
      for (const { term, campus, reference } of classes) {
        await assignClass(change, { term, campus, reference, employeeId: employee.employeeId });
      }
    }
  });
}

/** Puts a class on the schedule and gives it to an instructor. Gives the assignment's id. */
export async function addAndAssign(
  change: Change,
  section: GivenClass,
  employeeId: string,
  points = section.points,
): Promise<number> {
  await storeClass(change, section);
  return (await assignClass(change, { ...section, employeeId, points })).assignmentId;
}

async function sign(change: Change, period: Period, { qual, signatures }: Department): Promise<void> {
  const { preparer, level1, level2 } = SIGNERS;
  const pins = { preparer: preparer.pin, level1: level1.pin, level2: signatures === 2 ? level2.pin : null };
  for (const payClass of ['P1', 'L1'] as const) {
    const key = { period, qual, payClass };
    const { fingerprint, lines } = await loadRoster(change, key);
    if (lines.length > 0) await signRoster(change, { ...key, pins, fingerprint });
  }
}

export async function signRosters(
  site: Site,
  period: Period,
  departments: readonly Department[],
): Promise<void> {
  for (const department of departments)
    await site.change(CLERK, (change) => sign(change, period, department));
}

export function runPayroll(site: Site): Promise<void> {
  return runJob(jobNamed('ASTRA-PAYROLL'), { site, actor: SYSTEM, say: () => undefined });
}
