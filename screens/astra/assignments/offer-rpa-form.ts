import { askYesNo, type Visit } from '#forms/kit';
import rpaForm from '#reports/astra/rpa-form';
import { spoolReport } from '#reports/run';
import type { Day } from '#values/day';

export interface MissingRpa {
  readonly employeeId: string;
  readonly qual: string;
  readonly glCode: string;
  readonly startDate?: Day;
  readonly endDate?: Day;
}

/** Offers the form once for each job that lacks an RPA. Gives what to add to the screen's message. */
export async function offerRpaForms(visit: Visit, missing: readonly MissingRpa[]): Promise<string> {
  const jobs = new Map(missing.map((job) => [`${job.employeeId} ${job.qual} ${job.glCode}`, job]));
  const spooled: number[] = [];
  for (const { employeeId, qual, glCode, startDate, endDate } of jobs.values()) {
    const lines = [
      `${employeeId} has no RPA in qual ${qual} for GL ${glCode}.`,
      'The assignment is saved, but is not paid without one.',
    ];
    if (!(await askYesNo(visit, 'Request for RPA', lines, 'Print an RPA form?'))) continue;
    const typed = { employee: employeeId, qual, glCode, from: startDate, to: endDate };
    spooled.push((await spoolReport(visit.site, visit.context.actor, rpaForm, { typed })).id);
  }
  if (spooled.length > 0) return `. RPA form in spool file ${spooled.join(', ')}`;
  return jobs.size > 0 ? '. Not paid until an RPA arrives' : '';
}
