import { SYSTEM } from '#domain/access/actor';
import { assignClass } from '#domain/astra/assignments/assign-class';
import { eachShare } from '#domain/astra/distribution/views';
import { loadRoster } from '#domain/astra/rosters/roster';
import { signRoster } from '#domain/astra/rosters/signing';
import { jobNamed } from '#jobs/job-list';
import { runJob } from '#jobs/run-job';
import { listOf } from '#values/groups';
import { CLERK, SPRING } from './college.ts';
import { moveClock } from '../site.ts';

export function assign(site, employeeId, reference, more = {}) {
  return site.change(CLERK, (change) =>
    assignClass(change, { term: SPRING, campus: '300', reference, employeeId, ...more }),
  );
}

/** `10:133* 11:133R 12:133`: each share's period number, hundredths and mark. */
export async function sharesOf(site, employeeId) {
  const marks = { released: 'R', paid: '*' };
  return (await listOf(eachShare(await site.read(SYSTEM))))
    .filter((share) => share.employeeId === employeeId)
    .map((share) => `${share.period.slice(5)}:${share.points}${marks[share.state] ?? ''}`)
    .join(' ');
}

/** Signs with `pins`, such as `{ preparer: '1111' }`, a roster as it stands now. */
export async function sign(site, key, pins, actor = CLERK) {
  const { fingerprint } = await loadRoster(await site.read(SYSTEM), key);
  return site.change(actor, (change) => signRoster(change, { ...key, pins, fingerprint }));
}

/** Runs ASTRA-PAYROLL and gives its log. */
export async function runPayroll(site) {
  const log = [];
  await runJob(jobNamed('ASTRA-PAYROLL'), { site, actor: SYSTEM, say: (line) => log.push(line) });
  return log.join('\n');
}

/** Runs ASTRA-PAYROLL in the night before `day`. */
export async function payrollOn(site, day) {
  await moveClock(site, `${day} 02:00`);
  return runPayroll(site);
}
