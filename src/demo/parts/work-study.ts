import { changeRights } from '#domain/access/users';
import { MAIN_CAMPUS } from '#domain/aid/campuses/home';
import type { Change } from '#domain/site/context';
import { storeEarnings, storeHours } from '#domain/work-study/earnings/post-earnings';
import { requirePosition } from '#domain/work-study/positions/position';
import { closingAllocation, type GivenPosition } from '#domain/work-study/positions/rules';
import { storePosition } from '#domain/work-study/positions/store-position';
import { storeAccount } from '#domain/work-study/setup/accounts';
import { storeAllocation } from '#domain/work-study/setup/allocations';
import { storeAwards } from '#domain/work-study/setup/awards';
import { storeDepartment } from '#domain/work-study/setup/departments';
import { storeJob } from '#domain/work-study/setup/jobs';
import { storePackage } from '#domain/work-study/setup/packages';
import { rollOver } from '#domain/work-study/setup/rollover';
import type { Award } from '#domain/work-study/types';
import { addDays, type Day, dayOf } from '#values/day';
import { type Cents, cents, type Hours, hours, plus } from '#values/hundredths';
import { ayrOfDay } from '#values/sis-term';
import { SIGNERS } from '../astra-college.ts';
import { AID, cycled, type DemoPart, runJobs, step } from '../part.ts';
import { STUDENTS } from './students.ts';

const FIRST_DAY = dayOf(2025, 7, 1);
export const YEAR = ayrOfDay(FIRST_DAY);

const paying = (least: number, most: number): Record<'minRate' | 'maxRate', Cents> => ({
  minRate: cents(least),
  maxRate: cents(most),
});

export const LIBRARY = {
  department: '5000000001',
  name: 'Library',
  glAccount: '1100000001',
  supervisorId: SIGNERS.preparer.employeeId,
  phone: '2135550101',
  job: { jobCode: 'L101', title: 'Library Assistant I', level: '1', ...paying(16_00, 17_50) },
};
const LABORATORY = {
  department: '5000000002',
  name: 'Biology Laboratories',
  glAccount: '1100000002',
  supervisorId: SIGNERS.level1.employeeId,
  phone: '2135550102',
  job: { jobCode: 'B202', title: 'Laboratory Aide II', level: '2', ...paying(17_00, 19_00) },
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
    ...paying(16_00, 18_00),
    offCampus: true,
    communityService: true,
  },
};
const EMPLOYERS = [LIBRARY, LABORATORY, COMMUNITY];

const AWARDED = 30;
/** The last two have declined, and have not answered. */
const acceptance = (index: number): Award['accepted'] =>
  index < AWARDED - 2 ? 'Y' : cycled(['N', null], index);

/** What the aid office sets up before anyone is hired. */
async function setUpYear(change: Change): Promise<void> {
  const shares = { year: YEAR, federalPercent: 75, offCampusFederalPercent: 50 };
  const fallAndSpring = { ...shares, startDate: FIRST_DAY, endDate: dayOf(2026, 5, 13) };
  await storePackage(change, { ...fallAndSpring, package: 'A' });
  await storePackage(change, { ...fallAndSpring, package: 'B' });
  const summer = { ...shares, startDate: dayOf(2026, 5, 14), endDate: dayOf(2026, 8, 21) };
  await storePackage(change, { ...summer, package: 'SUMMER' });

  await storeAllocation(change, { year: YEAR, campus: MAIN_CAMPUS, amount: cents(40_000_00) });

  for (const { department, name, glAccount, job } of EMPLOYERS) {
    await storeDepartment(change, { department, name });
    await storeAccount(change, { account: glAccount, name: `${name} wages`, department });
    await storeJob(change, { ...job, year: YEAR, department, openings: 10 });
  }
  await storeAccount(change, { account: '1100000009', name: 'Expired grant', status: 'F' });
  const tutor = { jobCode: 'L205', title: 'Reading Tutor', level: '2', openings: 2, federalPercent: 100 };
  await storeJob(change, {
    ...LIBRARY.job,
    ...tutor,
    readingTutor: true,
    year: YEAR,
    department: LIBRARY.department,
  });

  const awards = STUDENTS.slice(0, AWARDED).flatMap(({ studentId }, index): Award[] => {
    const award = { year: YEAR, studentId, accepted: acceptance(index) };
    const summer: Award[] = index % 6 === 0 ? [{ ...award, package: 'SUMMER', amount: cents(1200_00) }] : [];
    return [{ ...award, package: 'A', amount: cents(cycled([3000_00, 2400_00], index)) }, ...summer];
  });
  await storeAwards(change, awards);
}

/** Next year is open, and three of the library's students have awards for it, so that they can be rehired. */
async function openNextYear(change: Change): Promise<void> {
  const year = ayrOfDay(dayOf(2026, 7, 1));
  await rollOver(change, year, 3_00);
  const award = { year, package: 'A', amount: cents(3000_00), accepted: 'Y' } as const;
  await storeAwards(
    change,
    [4, 7, 10].map((index) => ({ ...award, studentId: cycled(STUDENTS, index).studentId })),
  );
}

type Hire = GivenPosition & { readonly hoursAPeriod: Hours };

function hire(
  student: number,
  position: number,
  employer: (typeof EMPLOYERS)[number],
  dollars: number,
  wholeHours: number,
): Hire {
  const { job, ...unit } = employer;
  return {
    ...unit,
    year: YEAR,
    studentId: cycled(STUDENTS, student).studentId,
    position,
    package: 'A',
    jobCode: job.jobCode,
    hourlyRate: job.minRate,
    allocation: cents(dollars * 100),
    toPayroll: true,
    closed: false,
    hoursAPeriod: hours(wholeHours * 100),
  };
}

/** The first student is left for the visitor to hire. */
const DUE_A_RAISE = hire(1, 1, LIBRARY, 2400, 12);
const HIRES = [
  DUE_A_RAISE,
  // Two jobs, which together pass 20 hours a week.
  hire(2, 1, LIBRARY, 1500, 24),
  hire(2, 2, cycled(EMPLOYERS, 1), 1500, 20),
  // Has earned more than the allocation.
  hire(3, 1, LIBRARY, 900, 20),
  ...Array.from({ length: 16 }, (_, index) =>
    hire(4 + index, 1, cycled(EMPLOYERS, index), 2200, 8 + (index % 4) * 2),
  ),
];

async function hireStudents(change: Change): Promise<void> {
  for (const each of HIRES) await storePosition(change, each);
}

async function typeHours(change: Change, periodEnd: Day): Promise<void> {
  for (const each of HIRES) await storeHours(change, each, periodEnd, each.hoursAPeriod);
}

export async function loadEarnings(change: Change, periodEnd: Day): Promise<void> {
  for (const { hoursAPeriod, ...position } of HIRES) {
    const amount = cents((hoursAPeriod * position.hourlyRate) / 100);
    await storeEarnings(change, { ...position, periodEnd, amount, hours: hoursAPeriod });
  }
}

/** Closes a position and opens another at a higher rate. Both wait for tonight's transfer. */
async function giveRaise(change: Change): Promise<void> {
  const allocation = closingAllocation((await requirePosition(change, DUE_A_RAISE)).paid);
  await storePosition(change, { ...DUE_A_RAISE, allocation });
  await storePosition(change, {
    ...DUE_A_RAISE,
    position: 2,
    allocation: cents(DUE_A_RAISE.allocation - allocation),
    hourlyRate: plus(DUE_A_RAISE.hourlyRate, cents(75)),
  });
}

const PAID_PERIODS = [dayOf(2026, 1, 23), dayOf(2026, 2, 6)];

const workStudy: DemoPart = {
  users: { LIBRARY: ['cws-department'] },
  notice: ['Work-study: LIBRARY, AID, STUDENT. On FAO.U.CWJA hire 9000000001.'],
  steps: [
    step('2026-01-05 08:20', (change) =>
      changeRights(change, 'LIBRARY', { departments: [LIBRARY.department] }),
    ),
    step('2026-01-05 08:30', setUpYear, AID),
    step('2026-01-09 10:00', hireStudents, AID),
    { at: '2026-01-09 22:00', run: (site) => runJobs(site, 'CWS-TRANSFER') },
    ...PAID_PERIODS.map((end) =>
      step(`${addDays(end, 5)} 09:00`, (change) => loadEarnings(change, end), AID),
    ),
    step('2026-02-18 11:00', openNextYear, AID),
    step('2026-02-20 16:00', (change) => typeHours(change, dayOf(2026, 2, 20)), AID),
    step('2026-02-23 08:30', giveRaise, AID),
  ],
};

export default workStudy;
