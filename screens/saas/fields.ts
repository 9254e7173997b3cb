import { searchCorpsStudents } from '#domain/saas/records/search';
import { corpsIdType, corpsName, maskedSsn } from '#domain/saas/types';
import { field } from '#forms/kit';

/** Carries over from screen to screen. */
export const corpsStudentField = field('Student ID', corpsIdType, {
  carry: 'corps student',
  search: {
    title: 'Students',
    prompt: 'Last name, first; or SSN',
    find: async (context, text) =>
      (await searchCorpsStudents(context, text)).map((student) => ({
        value: student.studentId,
        label: `${corpsName(student)}  ${maskedSsn(student.ssn)}`,
      })),
  },
});
