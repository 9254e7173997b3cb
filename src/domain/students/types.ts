import type { StudentTables } from '#db/tables/students';
import { digits, text, upperText } from '#values/value-type';
import type { Role } from '../access/actor.ts';

export type Student = StudentTables['students'];
/** What a department may know of any student. */
export type StudentName = Pick<Student, 'studentId' | 'lastName' | 'firstName'>;

export const AID_OFFICERS: readonly Role[] = ['aid-officer'];
export const SIS_USERS: readonly Role[] = ['cws-department', ...AID_OFFICERS];

export const studentIdType = digits(10);
export const studentNameType = text(60);
export const addressLineType = text(60);
export const stateType = upperText(30);
export const postalCodeType = upperText(13);

/** `1234-5678-90` */
export const formatStudentId = (id: string): string => `${id.slice(0, 4)}-${id.slice(4, 8)}-${id.slice(8)}`;

/** `Alder, Ada` */
export function studentName({ lastName, firstName }: Pick<Student, 'lastName' | 'firstName'>): string {
  return firstName ? `${lastName}, ${firstName}` : lastName;
}
