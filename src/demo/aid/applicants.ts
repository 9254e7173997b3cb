import type { GivenEnrollment } from '#domain/aid/terms/enrollments';
import type { IsirFields } from '#formats/federal-aid/isir-record';
import { addDays, dayOf } from '#values/day';
import { cents, hours } from '#values/hundredths';
import type { SisTerm } from '#values/sis-term';
import { cycled } from '../names.ts';
import { type DemoStudent, STUDENTS } from '../students/students.ts';
import { isirFile, madeUpIsir } from './isirs.ts';

/** By the last digits of the id: 1 is 9000000001. */
export const student = (number: number): DemoStudent => cycled(STUDENTS, number - 1);
const students = (first: number, last: number): DemoStudent[] => STUDENTS.slice(first - 1, last);

const CREDITS = [12, 15, 9, 12, 13, 6, 12, 11, 4];

export const enrollment = ({ studentId }: DemoStudent, term: string, credits: number): GivenEnrollment => ({
  studentId,
  term: term as SisTerm,
  credits: hours(credits * 100),
  costOfAttendance: cents(24_000_00),
});

export const ENROLLMENTS = STUDENTS.flatMap((each, index) => [
  enrollment(each, '20253', cycled(CREDITS, index)),
  enrollment(each, '20261', cycled(CREDITS, index * 2)),
]);

const CASES: readonly Partial<IsirFields>[] = [
  { sai: 1004 },
  { sai: -1500, maxPellIndicator: '1' },
  { sai: 2750 },
  { sai: 7100, minPellIndicator: '3' },
  { sai: 0 },
  { sai: 4318 },
  { sai: 15_200, pellEligibilityFlag: '' },
];

const SPECIAL_CASES: Readonly<Record<number, Partial<IsirFields>>> = {
  8: { selectedForVerification: 'Y', verificationTrackingFlag: 'V1' },
  9: { pellLifetimeUsed: '0550000' },
  10: {
    sai: null,
    pellEligibilityFlag: '',
    dependencyModel: 'X',
    rejectCodes: ['15'],
    transactionStatus: 'Processed with Action Required',
  },
  31: { lastName: `${student(31).lastName}-Fern` },
  32: { birthDate: addDays(student(32).birthDate, 1) },
};

const STRANGER = { lastName: 'Teasel', firstName: 'Orla', ssn: '900199001', birthDate: dayOf(2006, 6, 6) };

export const firstIsirs = (): string =>
  isirFile(2026, [
    ...students(1, 32).map((each, index) =>
      madeUpIsir(2026, each, { ...cycled(CASES, index), ...SPECIAL_CASES[index + 1] }),
    ),
    madeUpIsir(2026, STRANGER),
  ]);

/** Late applicants, and a second transaction that lowers an SAI. */
export const laterIsirs = (): string =>
  isirFile(2026, [
    ...students(33, 36).map((each, index) => madeUpIsir(2026, each, cycled(CASES, index))),
    madeUpIsir(2026, student(3), { transactionNumber: 2, sai: 1900 }),
  ]);

export const nextYearsIsirs = (): string =>
  isirFile(
    2027,
    students(1, 12).map((each, index) => madeUpIsir(2027, each, cycled(CASES, index))),
  );
