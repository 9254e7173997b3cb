import { jobsOnFile, storeJob } from '#domain/work-study/setup/jobs';
import { jobTitleType, levelType, openingsType } from '#domain/work-study/types';
import { rateType } from '#values/hundredths';
import { column, optional } from '../../columns.ts';
import { defineKind } from '../../kind.ts';
import { department, jobCode, percent, year } from './shared-columns.ts';

export default defineKind({
  name: 'work-study-jobs',
  about: 'The job codes approved for each department',
  after: ['departments', 'work-study-years'],
  key: ['year', 'department', 'jobCode'],
  columns: {
    year,
    department,
    jobCode,
    title: column.text(jobTitleType, 'Library Assistant I', { aliases: ['job title'] }),
    level: column.code(levelType, '1', { aliases: ['job level'] }),
    minRate: column.amount(rateType, '15.50', { aliases: ['minimum rate'] }),
    maxRate: column.amount(rateType, '17.00', { aliases: ['maximum rate'] }),
    openings: column.amount(openingsType, '4'),
    offCampus: optional(column.flag('N')),
    federalPercent: optional(percent('100', "Overrides the year's share")),
  },
  store: storeJob,
  rows: async (context) =>
    (await jobsOnFile(context)).map((job) => ({ ...job, offCampus: job.offCampus === 1 })),
});
