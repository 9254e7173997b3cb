import { findRow, findRows, type Row } from '#db/rows';
import { groupBy } from '#values/groups';
import { rateType } from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { Ayr } from '#values/sis-term';
import { counted } from '#values/text';
import { mapInTurns } from '#values/turns';
import { requireRole } from '../../access/actor.ts';
import { forOne, givenFlag, merged, outcomeOf, recordType, saveRecords } from '../../records/saving.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { AID_OFFICERS } from '../../records/students.ts';
import { requireDepartments, requireOwnDepartment } from './departments.ts';
import { resendChanged } from '../positions/position.ts';
import { formatDepartment, type WorkStudyJob, type PackageCode } from '../types.ts';
import { requireYear } from './packages.ts';

type JobKey = Pick<WorkStudyJob, 'year' | 'department' | 'jobCode'>;
type JobFlag = 'offCampus' | 'communityService' | 'readingTutor' | 'mathTutor' | 'forProfit';
type GivenJob = Omit<WorkStudyJob, JobFlag | 'federalPercent'> &
  Partial<Record<JobFlag, boolean | null>> & { readonly federalPercent?: number | null };

/** A stored job in the form in which one is given. */
export const asGiven = (job: WorkStudyJob): Omit<WorkStudyJob, JobFlag> & Record<JobFlag, boolean> => ({
  ...job,
  offCampus: job.offCampus === 1,
  communityService: job.communityService === 1,
  readingTutor: job.readingTutor === 1,
  mathTutor: job.mathTutor === 1,
  forProfit: job.forProfit === 1,
});

/** Tutoring children is community service, whether or not it is marked as such. */
export const isCommunityService = (job: Pick<WorkStudyJob, JobFlag>): boolean =>
  job.communityService + job.readingTutor + job.mathTutor > 0;

/** An open position under a job code. */
type JobHolder = Pick<Row<'workStudyPositions'>, 'studentId' | 'position' | 'package'>;

const jobName = ({ year, department, jobCode }: JobKey): string =>
  `work-study job ${year} ${department} ${jobCode}`;

const JOB = recordType('workStudyJobs', {
  key: ['year', 'department', 'jobCode'],
  name: jobName,
  columns: { minRate: rateType, maxRate: rateType },
});

function findJob({ db }: Context, { year, department, jobCode }: JobKey): Promise<WorkStudyJob | undefined> {
  return findRow(db, 'workStudyJobs', { year, department, jobCode });
}

export async function requireApprovedJob(context: Context, key: JobKey): Promise<WorkStudyJob> {
  const { year, department, jobCode } = key;
  return (
    (await findJob(context, key)) ??
    refuse(
      `Job ${jobCode} is not approved for ${formatDepartment(department)} in ${year}. Ask the aid office`,
      'jobCode',
    )
  );
}

export function holdersOf({ db }: Context, { year, department, jobCode }: JobKey): Promise<JobHolder[]> {
  return findRows(db, 'workStudyPositions', { year, department, jobCode, closedOn: null }, 'id');
}

/** Packages A and B share a job's openings. Summer follows them, and has the openings to itself. */
export function filledIn(pack: PackageCode, held: readonly Pick<JobHolder, 'package'>[]): number {
  return held.filter((each) => (each.package === 'SUMMER') === (pack === 'SUMMER')).length;
}

export function mostFilled(held: readonly Pick<JobHolder, 'package'>[]): number {
  return Math.max(filledIn('A', held), filledIn('SUMMER', held));
}

export async function jobsOfDepartment(
  context: Context,
  year: Ayr,
  department: string,
): Promise<(WorkStudyJob & { readonly filled: number })[]> {
  requireOwnDepartment(context.actor, department);
  const jobs = await findRows(context.db, 'workStudyJobs', { year, department }, 'jobCode');
  return mapInTurns(jobs, async (job) => ({ ...job, filled: mostFilled(await holdersOf(context, job)) }));
}

export function jobsOnFile({ db, actor }: Context): Promise<WorkStudyJob[]> {
  requireRole(actor, AID_OFFICERS);
  return db
    .selectFrom('workStudyJobs')
    .selectAll()
    .orderBy('year')
    .orderBy('department')
    .orderBy('jobCode')
    .execute();
}

function checkedRow(
  given: GivenJob,
  stored: WorkStudyJob | undefined,
  held: readonly Pick<JobHolder, 'package'>[],
): WorkStudyJob {
  const { year, department, jobCode, title, level, minRate, maxRate, openings, offCampus } = given;
  if (minRate === 0) refuse('The minimum rate must be above 0', 'minRate');
  if (maxRate < minRate) refuse('The maximum rate is below the minimum', 'maxRate');
  const filled = mostFilled(held);
  if (openings < filled) {
    refuse(
      `${jobCode} has ${counted(filled, 'open position')}. Close some before lowering the openings`,
      'openings',
    );
  }

  const row: WorkStudyJob = {
    year,
    department,
    jobCode,
    title,
    level,
    minRate,
    maxRate,
    openings,
    offCampus: givenFlag(offCampus, stored?.offCampus),
    communityService: givenFlag(given.communityService, stored?.communityService),
    readingTutor: givenFlag(given.readingTutor, stored?.readingTutor),
    mathTutor: givenFlag(given.mathTutor, stored?.mathTutor),
    forProfit: givenFlag(given.forProfit, stored?.forProfit),
    ...merged<Pick<WorkStudyJob, 'federalPercent'>>({ federalPercent: null }, stored, given),
  };
  if (row.forProfit && !row.offCampus) refuse('Only an off-campus job can be for profit', 'forProfit');
  if (row.forProfit && isCommunityService(row))
    refuse('Work for a business is not community service or tutoring', 'forProfit');
  return row;
}

/** A new pay range holds for new positions only, and a new share for earnings posted from now on. */
export async function storeJobs(change: Change, jobs: readonly GivenJob[]): Promise<Outcome[]> {
  const { db, actor } = change;
  requireRole(actor, AID_OFFICERS);
  const years = [...new Set(jobs.map(({ year }) => year))];
  for (const year of years) await requireYear(change, year);
  const department = [...new Set(jobs.map((job) => job.department))];
  await requireDepartments(change, department);
  const onFile = groupBy(await findRows(db, 'workStudyJobs', { year: years, department }), jobName);
  const held = groupBy(
    await findRows(db, 'workStudyPositions', { year: years, department, closedOn: null }),
    jobName,
  );
  const rows = jobs.map((given) => {
    const stored = onFile.get(jobName(given))?.[0];
    return { stored, row: checkedRow(given, stored, held.get(jobName(given)) ?? []) };
  });
  const save = (): Promise<Outcome[]> => saveRecords(change, JOB, rows);
  // A new job has no positions yet.
  const departments = rows.flatMap((each) => (outcomeOf(JOB, each) === 'changed' ? each.row.department : []));
  const year = years.length === 1 ? years[0] : undefined;
  return departments.length === 0 ? save() : resendChanged(change, { year, departments }, save);
}

export const storeJob = forOne(storeJobs);

/** Never overwrites a job that is already approved. */
export async function addJob(change: Change, given: GivenJob): Promise<Outcome> {
  if (await findJob(change, given))
    refuse(`${given.jobCode} is already approved. Change its own line`, 'jobCode');
  return storeJob(change, given);
}
