import { setAccount } from '#domain/astra/bank/account';
import { adjustBank } from '#domain/astra/bank/adjust';
import { storeOpeningBalance } from '#domain/astra/bank/opening';
import { type Choice, designateOverload } from '#domain/astra/overload/designate';
import { storeEmployee } from '#domain/astra/records/store/employee';
import { storeRpa } from '#domain/astra/records/store/rpa';
import { assignTask } from '#domain/astra/tasks/assign-task';
import type { Change } from '#domain/site/context';
import { cents, points } from '#values/hundredths';
import { termOf } from '#values/term';
import { SPRING, springClass, teacher, teacherOf } from './college.ts';
import { COMPUTING, type Department, ENGLISH, HISTORY, MATHEMATICS, MUSIC } from './departments.ts';
import { addAndAssign } from './term.ts';

/** A department, which of its full-timers, a class number that suits their hours, and where its points go. */
const OVERLOAD: readonly (readonly [Department, number, number, Choice | null])[] = [
  [MATHEMATICS, 0, 65, 'P'],
  [MATHEMATICS, 0, 66, { bank: points(6_00), pay: points(6_00) }],
  [MATHEMATICS, 1, 63, 'B'],
  [MATHEMATICS, 2, 68, null],
  [COMPUTING, 0, 65, 'P'],
  [COMPUTING, 0, 66, 'P'],
  // Meets at the same hour as another of this instructor's classes.
  [COMPUTING, 0, 64, 'B'],
  [ENGLISH, 1, 63, 'B'],
  [MUSIC, 2, 68, 'P'],
];

export async function giveOverload(change: Change): Promise<void> {
  for (const [department, index, number, choice] of OVERLOAD) {
    const id = await addAndAssign(
      change,
      springClass(department, number, true),
      teacherOf(department, index),
    );
    if (choice) await designateOverload(change, id, choice);
  }
}

/** Spends the spring on banked points, of which there are more than today's limit allows. */
const ON_LEAVE = teacher(HISTORY, 21, true, []);

/** An employee, a year and season, points, and the rate of one point. */
const OPENING_BALANCES = [
  [teacherOf(MATHEMATICS, 1), 2024, 1, 12_00, 210_00],
  [teacherOf(MATHEMATICS, 1), 2024, 2, 18_00, 210_00],
  [teacherOf(ENGLISH, 1), 2025, 1, 6_00, 225_00],
  [ON_LEAVE.employee.employeeId, 2022, 1, 48_00, 195_00],
  [ON_LEAVE.employee.employeeId, 2023, 2, 48_00, 200_00],
] as const;

export async function fillBank(change: Change): Promise<void> {
  await storeEmployee(change, ON_LEAVE.employee);
  await storeRpa(change, ON_LEAVE.rpa);
  for (const [employeeId, year, season, balance, rate] of OPENING_BALANCES) {
    const term = termOf(year, season);
    await storeOpeningBalance(change, { employeeId, term, points: points(balance), rate: cents(rate) });
  }
  const audited = teacherOf(MATHEMATICS, 1);
  const correction = {
    term: termOf(2024, 2),
    points: points(1_50),
    rate: null,
    reason: 'LAB HOURS LEFT OUT',
  };
  await adjustBank(change, { employeeId: audited, ...correction });
  await setAccount(change, audited, { frozen: false, auditDate: change.now.day });
  const { employeeId, qual } = ON_LEAVE.rpa;
  await assignTask(change, { employeeId, term: SPRING, qual, taskCode: '9.8', points: points(60_00) });
}
