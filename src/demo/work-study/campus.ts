import type { Change } from '#domain/site/context';
import { storeAccount } from '#domain/work-study/setup/accounts';
import { storeAward } from '#domain/work-study/setup/awards';
import { storeDepartment } from '#domain/work-study/setup/departments';
import { storeJob } from '#domain/work-study/setup/jobs';
import { storePackage } from '#domain/work-study/setup/packages';
import type { Award } from '#domain/work-study/types';
import { dayOf } from '#values/day';
import { cents } from '#values/hundredths';
import { ayrOfDay } from '#values/sis-term';
import { SIGNERS } from '../astra/college.ts';
import { cycled } from '../names.ts';
import { STUDENTS } from '../students/students.ts';

const FIRST_DAY = dayOf(2025, 7, 1);
export const YEAR = ayrOfDay(FIRST_DAY);

export const LIBRARY = {
  department: '5000000001',
  name: 'Library',
  glAccount: '1100000001',
  supervisorId: SIGNERS.preparer.employeeId,
  phone: '2135550101',
  job: {
    jobCode: 'L101',
    title: 'Library Assistant I',
    level: '1',
    minRate: cents(16_00),
    maxRate: cents(17_50),
  },
};
const LABORATORY = {
  department: '5000000002',
  name: 'Biology Laboratories',
  glAccount: '1100000002',
  supervisorId: SIGNERS.level1.employeeId,
  phone: '2135550102',
  job: {
    jobCode: 'B202',
    title: 'Laboratory Aide II',
    level: '2',
    minRate: cents(17_00),
    maxRate: cents(19_00),
  },
};
const COMMUNITY = {
  department: '5000000003',
  name: 'Community Service',
  glAccount: '1100000003',
  supervisorId: SIGNERS.level2.employeeId,
  phone: '2135550103',
  job: {
    jobCode: 'C303',
    title: 'Food Bank Helper',
    level: '1',
    minRate: cents(16_00),
    maxRate: cents(18_00),
    offCampus: true,
  },
};
export const EMPLOYERS = [LIBRARY, LABORATORY, COMMUNITY];

const AWARDED = 30;
/** The last two have declined, and have not answered. */
const acceptance = (index: number): Award['accepted'] =>
  index < AWARDED - 2 ? 'Y' : cycled(['N', null], index);

/** What the aid office sets up before anyone is hired. */
export async function setUpYear(change: Change): Promise<void> {
  const shares = { year: YEAR, federalPercent: 75, offCampusFederalPercent: 50 };
  const fallAndSpring = { ...shares, startDate: FIRST_DAY, endDate: dayOf(2026, 5, 13) };
  await storePackage(change, { ...fallAndSpring, package: 'A' });
  await storePackage(change, { ...fallAndSpring, package: 'B' });
  await storePackage(change, {
    ...shares,
    package: 'SUMMER',
    startDate: dayOf(2026, 5, 14),
    endDate: dayOf(2026, 8, 21),
  });

  for (const { department, name, glAccount, job } of EMPLOYERS) {
    await storeDepartment(change, { department, name });
    await storeAccount(change, { account: glAccount, name: `${name} wages` });
    await storeJob(change, { ...job, year: YEAR, department, openings: 10 });
  }
  await storeAccount(change, { account: '1100000009', name: 'Expired grant', status: 'F' });
  const tutor = { jobCode: 'L205', title: 'Reading Tutor', level: '2', openings: 2, federalPercent: 100 };
  await storeJob(change, { ...LIBRARY.job, ...tutor, year: YEAR, department: LIBRARY.department });

  for (const [index, { studentId }] of STUDENTS.slice(0, AWARDED).entries()) {
    const award = { year: YEAR, studentId, accepted: acceptance(index) };
    await storeAward(change, { ...award, package: 'A', amount: cents(cycled([3000_00, 2400_00], index)) });
    if (index % 6 === 0) await storeAward(change, { ...award, package: 'SUMMER', amount: cents(1200_00) });
  }
}
