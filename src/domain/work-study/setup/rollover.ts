import { findRow, findRows } from '#db/rows';
import { type Day, dayOf, monthOf, yearOf } from '#values/day';
import { type Cents, cents, divideHalfUp } from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { Ayr } from '#values/sis-term';
import { requireRole } from '../../access/actor.ts';
import { recordType, saveRecord } from '../../records/saving.ts';
import { AID_OFFICERS } from '../../records/students.ts';
import type { Change, Context } from '../../site/context.ts';
import { type Package, raisePercentType, type WorkStudyJob } from '../types.ts';
import { worksInDepartment } from './departments.ts';
import { addJob, asGiven } from './jobs.ts';
import { listPackages, requireYear, storePackage } from './packages.ts';

const WHOLE = 100_00;

const ROLLOVER = recordType('workStudyRollovers', {
  key: ['year'],
  name: ({ year }) => `work-study rollover ${year}`,
  columns: {},
  detail: ({ raiseBasisPoints }) => `raise ${raisePercentType.format(raiseBasisPoints)}%`,
});

export const yearBefore = (year: Ayr): Ayr => (year - 1) as Ayr;

export const raised = (rate: Cents, basisPoints: number): Cents =>
  cents(divideHalfUp(rate * (WHOLE + basisPoints), WHOLE));

function aYearLater(day: Day): Day {
  const [month, dayOfMonth] = [monthOf(day), Number(day.slice(8))];
  return dayOf(yearOf(day) + 1, month, month === 2 ? Math.min(dayOfMonth, 28) : dayOfMonth);
}

/** In hundredths of a percent. Null for a year that was not rolled over. */
export async function rolloverRaise({ db }: Context, year: Ayr): Promise<number | null> {
  return (await findRow(db, 'workStudyRollovers', { year }))?.raiseBasisPoints ?? null;
}

interface Copies {
  readonly packages: readonly Package[];
  readonly jobs: readonly WorkStudyJob[];
}

/** What the year before has and `year` lacks. A job that was withdrawn, and so has no openings, stays behind. */
export async function leftToCopy(context: Context, year: Ayr): Promise<Copies> {
  const { db, actor } = context;
  requireRole(actor, AID_OFFICERS);
  const last = yearBefore(year);
  const nameOf = ({ department, jobCode }: WorkStudyJob): string => `${department} ${jobCode}`;
  const dated = new Set((await listPackages(context, year)).map((pack) => pack.package));
  const approved = new Set((await findRows(db, 'workStudyJobs', { year })).map(nameOf));
  const packages = (await requireYear(context, last)).filter((pack) => !dated.has(pack.package));
  const jobs = (await findRows(db, 'workStudyJobs', { year: last }, 'department', 'jobCode')).filter(
    (job) => job.openings > 0 && !approved.has(nameOf(job)) && worksInDepartment(actor, job.department),
  );
  if (packages.length + jobs.length === 0) refuse(`AYR ${year} already has every package and job of ${last}`);
  return { packages, jobs };
}

/** Copies dates a year on, and jobs with their pay ranges raised. What the year already has stays as it is. */
export async function rollOver(change: Change, year: Ayr, raiseBasisPoints: number): Promise<Copies> {
  const copies = await leftToCopy(change, year);
  for (const pack of copies.packages) {
    await storePackage(change, {
      ...pack,
      year,
      startDate: aYearLater(pack.startDate),
      endDate: aYearLater(pack.endDate),
    });
  }
  for (const job of copies.jobs) {
    const range = {
      minRate: raised(job.minRate, raiseBasisPoints),
      maxRate: raised(job.maxRate, raiseBasisPoints),
    };
    await addJob(change, { ...asGiven(job), ...range, year });
  }
  const stored = await findRow(change.db, 'workStudyRollovers', { year });
  await saveRecord(change, ROLLOVER, { stored, row: { year, raiseBasisPoints } });
  return copies;
}
