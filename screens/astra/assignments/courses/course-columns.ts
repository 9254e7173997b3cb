import type { CourseAssignment } from '#domain/astra/assignments/views';
import { asPoints, type Column } from '#forms/kit';

/** What tells one of an instructor's courses from the others. */
export const COURSE_COLUMNS = [
  ['Qual-1', 6, (course) => course.qual],
  ['G/L', 5, (course) => course.glCode],
  ['Cmp', 3, (course) => course.campus],
  ['Ref#', 6, (course) => course.reference],
  ['TT', 2, (course) => (course.teamTaught ? 'X' : '')],
  ['Course', 29, (course) => `${course.course} ${course.title}`],
  ['Course\nPoints', 6, (course) => asPoints(course.classPoints)],
  ['Assgn\nPoints', 6, (course) => asPoints(course.points)],
] as const satisfies readonly Column<CourseAssignment>[];
