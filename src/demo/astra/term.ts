import { type Actor, type Role, SYSTEM } from '#domain/access/actor';
import { assignClass } from '#domain/astra/assignments/assign-class';
import { loadRoster } from '#domain/astra/rosters/roster';
import { signRoster } from '#domain/astra/rosters/signing';
import type { Change, Site } from '#domain/site/context';
import { jobNamed, runJob } from '#jobs/job-list';
import type { Period } from '#values/term';
import { SIGNERS, type Teacher } from './college.ts';
import type { Department } from './departments.ts';

export const CLERK_ROLES: readonly Role[] = ['astra-clerk'];
const CLERK: Actor = { ...SYSTEM, userId: 'CLERK', system: false, roles: CLERK_ROLES };

export function assignClasses(site: Site, teachers: readonly Teacher[]): Promise<void> {
  return site.change(CLERK, async (change) => {
    for (const { employee, classes } of teachers) {
      for (const { term, campus, reference } of classes) {
        await assignClass(change, { term, campus, reference, employeeId: employee.employeeId });
      }
    }
  });
}

async function sign(change: Change, period: Period, { qual, signatures }: Department): Promise<void> {
  const key = { period, qual, payClass: 'P1' } as const;
  const { fingerprint } = await loadRoster(change, key);
  const { preparer, level1, level2 } = SIGNERS;
  const pins = { preparer: preparer.pin, level1: level1.pin, level2: signatures === 2 ? level2.pin : null };
  await signRoster(change, { ...key, pins, fingerprint });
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
