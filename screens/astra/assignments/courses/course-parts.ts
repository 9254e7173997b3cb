import {
  assignClass,
  checkSplit,
  type ClassRequest,
  equalSplit,
  type SummerSplit,
} from '#domain/astra/assignments/assign-class';
import { clashesWith } from '#domain/astra/assignments/clashes';
import type { CourseAssignment } from '#domain/astra/assignments/views';
import { employeeName, findEmployee } from '#domain/astra/records/employees';
import { ask, asPoints, changeEach, type Column, field, optional, tabAfter, type Visit } from '#forms/kit';
import { formatHundredths as show, minus, notBelowZero, type Points, pointsType } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { andMore } from '#values/text';
import { offerRpaForms } from '../offer-rpa-form.ts';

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

/** Asks how an instructor's points in a class over both summers are split. */
export async function askSummerSplit(visit: Visit, employeeId: string, total: Points): Promise<SummerSplit> {
  const equal = equalSplit(total);
  const employee = await findEmployee(visit.context, employeeId);
  // Saving refuses an unknown employee, with the cursor on their line.
  if (!employee) return equal;
  const rest = (other: Points): Points => notBelowZero(minus(total, other));
  const split = await ask(visit, {
    title: 'Split Summer A/Summer B',
    picture: `
{id     } {name                        }

  POINTS    SMRA       SMRB
{points}    {summerA}  {summerB}`,
    fields: {
      summerA: tabAfter(optional(field('SMRA', pointsType))),
      summerB: optional(field('SMRB', pointsType)),
    },
    show: { id: employeeId, name: employeeName(employee), points: asPoints(total) },
    hint: `Type each summer's points, or only ENTER for ${show(equal.summerA)} and ${show(equal.summerB)}`,
    accept({ summerA, summerB }) {
      const first = summerA ?? (summerB === null ? equal.summerA : rest(summerB));
      return checkSplit(total, { summerA: first, summerB: summerB ?? rest(first) });
    },
  });
  return split ?? refuse('Nothing was added. Press ENTER to go on');
}

const ADDED = 'Course(s) has been successfully added';
const MESSAGE_WIDTH = 79;

/** Assigns every line or none, and offers the RPA forms. The message warns of a clash in time. */
export async function assignCourses(
  visit: Visit,
  lines: readonly (ClassRequest & { readonly rowId: string })[],
  note = '',
): Promise<string> {
  const assigned = await changeEach(visit, lines, async (change, line) => {
    const { section, glCode, missingRpa } = await assignClass(change, line);
    const { employeeId } = line;
    return {
      ...section,
      employeeId,
      glCode,
      missingRpa,
      clashes: await clashesWith(change, employeeId, section),
    };
  });
  const clashing = assigned.filter(({ clashes }) => clashes.length > 0);
  const pairs = clashing.flatMap(({ reference, clashes }) => clashes.map((other) => `${reference}/${other}`));
  const more = andMore(pairs.length - 1);
  const warning = pairs.length > 0 ? `. Warning: time clash ${pairs[0]}${more}` : '';
  const unpaid = assigned.filter((each) => each.missingRpa);
  const notes = note + warning + (await offerRpaForms(visit, unpaid));
  return (ADDED.length + notes.length > MESSAGE_WIDTH ? 'Added' : ADDED) + notes;
}
