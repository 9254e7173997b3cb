import { storeEnrollments } from '#domain/saas/records/store/enrollments';
import type { Change } from '#domain/site/context';
import { addDays, type Day, dayOf } from '#values/day';
import { cycled, madeUpName } from '../names.ts';

export const SENIORS = 240;
export const ARRIVALS_A_PERIOD = 8;

// No bank has a routing number that begins with 99.
export const CENTERS = [
  {
    center: '990100',
    name: 'Cedar Hollow',
    type: 'CONTRACT',
    routingNumber: '999999992',
    accountNumber: '100200300',
  },
  {
    center: '990200',
    name: 'Heron Lake',
    type: 'CONTRACT',
    routingNumber: '999000014',
    accountNumber: '00400500',
  },
  {
    center: '990300',
    name: 'Maple Ford',
    type: 'CONTRACT',
    routingNumber: '999000027',
    accountNumber: '600700',
  },
  {
    center: '990400',
    name: 'Tamarack Ridge',
    type: 'CCC',
    routingNumber: '999000030',
    accountNumber: '8009001000',
  },
] as const;

export const corpsId = (index: number): string => String(9_000_001 + index);
export const indexes = (from: number, count: number, step = 1): number[] =>
  Array.from({ length: count }, (_, each) => from + each * step);
export const addressOf = (index: number): { address1: string; city: string; state: string; zip: string } => ({
  address1: `${index + 1} Example Lane`,
  city: 'Sampleton',
  state: 'NY',
  zip: '10001',
});

/** Arrives in the third period, never collects the pay, and is then submitted as an enrollment in error. */
export const NO_SHOW = SENIORS + 2 * ARRIVALS_A_PERIOD + 1;

export function enroll(
  change: Change,
  students: readonly number[],
  arrival: (index: number) => Day,
): Promise<unknown> {
  return storeEnrollments(
    change,
    students.map((index) => ({
      reference: `E-${1001 + index}`,
      studentId: corpsId(index),
      ssn: String(900_100_001 + index),
      ...madeUpName(index + 700),
      ...addressOf(index),
      enrollmentDate: arrival(index),
      center: cycled(CENTERS, index).center,
      payMethod: index % 40 === 7 ? 'CHECK' : 'CASH',
      birthDate: addDays(dayOf(2004, 1, 1), index * 5),
      gender: cycled(['F', 'M'], index >> 2),
      cellPhone: `555-01${String(index % 100).padStart(2, '0')}`,
      hsdStatus: 'Enrolled',
      vocationStatus: 'Enrolled',
    })),
  );
}
