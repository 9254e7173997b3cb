import { searchStudents } from '#domain/students/students';
import { studentIdType, studentName } from '#domain/students/types';
import { field } from '#forms/kit';
import { ayrOfDay, ayrType } from '#values/sis-term';

// The key fields that work-study and financial aid share. Each carries over from screen to screen.

/** More than anyone pages through; a longer list is narrowed by typing. */
export const SEARCHED = { offset: 0, limit: 500 };

export const studentField = field('USCID', studentIdType, {
  carry: 'sis student',
  runsOn: /^\d{4}-\d{4}-\d\d/,
  search: {
    title: 'Students',
    prompt: 'Last name, first',
    find: async (context, text) =>
      (await searchStudents(context, text, SEARCHED)).map((student) => ({
        value: student.studentId,
        label: studentName(student),
      })),
  },
});

export const ayrField = field('AYR', ayrType, {
  carry: 'ayr',
  initial: (context) => String(ayrOfDay(context.now.day)),
  help: 'The academic year, by the year of its fall. AYR 2025 holds the terms 20253, 20261 and 20262.',
});
