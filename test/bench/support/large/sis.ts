import { closeSync, openSync, utimesSync, writeSync } from 'node:fs';
import { inBatches } from '#db/statements';
import { enrollment, madeUpIsir } from '#demo/aid-applicants';
import { AID, cycled, madeUpName, runJobs } from '#demo/part';
import { LIBRARY, YEAR } from '#demo/parts/work-study';
import { SYSTEM } from '#domain/access/actor';
import { storeEnrollments } from '#domain/aid/enrollments';
import { storeAidAwards } from '#domain/aid/packages/awards';
import { storeStudents } from '#domain/records/students';
import { setClock } from '#domain/site/clock';
import type { Site } from '#domain/site/context';
import { storeEarnings } from '#domain/work-study/earnings/post-earnings';
import { storePosition } from '#domain/work-study/positions/store-position';
import { storeAllocation } from '#domain/work-study/setup/allocations';
import { storeAwards } from '#domain/work-study/setup/awards';
import { storeJob } from '#domain/work-study/setup/jobs';
import { addDays } from '#values/day';
import { withRawSql } from './raw-sql.ts';

export const applicant = (index: number) => ({
  ...madeUpName(index),
  studentId: String(9_100_000_000 + index),
  ssn: String(910_000_000 + index),
  birthDate: addDays('2000-01-01', index % 2000),
  address1: `${index + 1} Example Lane`,
  city: 'Sampleton',
  state: 'NY',
  zip: '10001',
});

/** A file of one transaction for each of the first `count` applicants, old enough for a job to take it. */
export function writeIsirs(path: string, count: number, transactionNumber: number): void {
  const file = openSync(path, 'w');
  for (let index = 0; index < count; index++) {
    const fields = { transactionNumber, sai: (index * 7 + transactionNumber * 300) % 9000 };
    writeSync(file, `${madeUpIsir(2026, applicant(index), fields)}\r\n`);
  }
  closeSync(file);
  utimesSync(path, 0, 0);
}

async function storeAll(site: Site, store, rows): Promise<void> {
  for (const batch of inBatches(rows)) await site.change(AID, (change) => store(change, batch));
}

/** Each has two terms, an ISIR and a Pell award, and one in four a state grant. One ISIR in twenty-one is in suspense. */
export async function growAid(site: Site, count: number): Promise<void> {
  const students = Array.from({ length: count }, (_, index) => applicant(index));
  await storeAll(site, storeStudents, students);
  const terms = students.flatMap((each, index) =>
    ['20253', '20261'].map((term) => enrollment(each, term, cycled([12, 15, 9, 6], index))),
  );
  await storeAll(site, storeEnrollments, terms);
  const grants = students
    .filter((_, index) => index % 4 === 0)
    .map(({ studentId }) => ({ studentId, term: '20261', fund: 'STATE GRANT', amount: 900_00 }));
  await storeAll(site, storeAidAwards, grants);
  writeIsirs(site.folder('inbox').pathOf('IDAP26OP.100'), Math.round(count * 1.05), 1);
  await runJobs(site, 'FA-IMPORT', 'ISIR-LOAD', 'FA-TERM-BUILD');
}

/** All work in the library. They have earnings for two periods, and have submitted a timesheet for the third. */
export async function growWorkStudy(site: Site, count: number): Promise<void> {
  const { job, ...unit } = LIBRARY;
  const keys = Array.from({ length: count }, (_, index) => ({
    year: YEAR,
    studentId: applicant(index).studentId,
    position: 1,
  }));
  const each = (store) => async (change, batch) => {
    for (const row of batch) await store(change, row);
  };
  await site.change(SYSTEM, (change) => setClock(change, '2026-01-09 10:00'));
  await site.change(AID, async (change) => {
    await storeAllocation(change, { year: YEAR, campus: 'MAIN', amount: 40_000_00 + count * 2000_00 });
    await storeJob(change, {
      ...job,
      year: YEAR,
      department: unit.department,
      openings: Math.min(count + 10, 9999),
    });
  });
  const awards = keys.map(({ year, studentId }) => ({
    year,
    studentId,
    package: 'A',
    amount: 2400_00,
    accepted: 'Y',
  }));
  await storeAll(site, storeAwards, awards);
  const terms = {
    package: 'A',
    jobCode: job.jobCode,
    hourlyRate: 16_00,
    allocation: 2200_00,
    toPayroll: true,
    closed: false,
  };
  await storeAll(
    site,
    each(storePosition),
    keys.map((key) => ({ ...unit, ...key, ...terms })),
  );
  await site.change(SYSTEM, (change) => setClock(change, '2026-02-23 09:00'));
  for (const periodEnd of ['2026-01-23', '2026-02-06'])
    await storeAll(
      site,
      each(storeEarnings),
      keys.map((key) => ({ ...key, periodEnd, amount: 160_00, hours: 10_00 })),
    );
  await withRawSql(site, (database) =>
    database.exec(`
      create temp view hired as select id from workStudyPositions where studentId >= '${keys[0].studentId}';
      insert into timesheets (positionId, periodEnd, state, submittedBy, hours, certifiedHours, sentHours)
        select id, '2026-02-20', 'submitted', 'STUDENT', 900, 0, 0 from hired;
      insert into timesheetDays select hired.id, value, '2026-02-20', 225, 0
        from hired, json_each('["2026-02-10", "2026-02-12", "2026-02-17", "2026-02-19"]');`),
  );
}
