import type { Change } from '#domain/site/context';
import { storeEarnings, storeHours } from '#domain/work-study/earnings/post';
import { requirePosition } from '#domain/work-study/positions/position';
import { closingAllocation } from '#domain/work-study/positions/rules';
import type { GivenPosition } from '#domain/work-study/positions/checks';
import { storePosition } from '#domain/work-study/positions/store-position';
import type { Day } from '#values/day';
import { cents, type Hours, hours, plus } from '#values/hundredths';
import { cycled } from '../names.ts';
import { STUDENTS } from '../students/students.ts';
import { EMPLOYERS, LIBRARY, YEAR } from './campus.ts';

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

export async function hireStudents(change: Change): Promise<void> {
  for (const each of HIRES) await storePosition(change, each);
}

export async function typeHours(change: Change, periodEnd: Day): Promise<void> {
  for (const each of HIRES) await storeHours(change, each, periodEnd, each.hoursAPeriod);
}

export async function loadEarnings(change: Change, periodEnd: Day): Promise<void> {
  for (const { hoursAPeriod, ...position } of HIRES) {
    const amount = cents((hoursAPeriod * position.hourlyRate) / 100);
    await storeEarnings(change, { ...position, periodEnd, amount, hours: hoursAPeriod });
  }
}

/** Closes a position and opens another at a higher rate. Both wait for tonight's transfer. */
export async function giveRaise(change: Change): Promise<void> {
  const allocation = closingAllocation((await requirePosition(change, DUE_A_RAISE)).paid);
  await storePosition(change, { ...DUE_A_RAISE, allocation });
  await storePosition(change, {
    ...DUE_A_RAISE,
    position: 2,
    allocation: cents(DUE_A_RAISE.allocation - allocation),
    hourlyRate: plus(DUE_A_RAISE.hourlyRate, cents(75)),
  });
}
