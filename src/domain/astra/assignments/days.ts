// An assignment that begins after its class does, or ends before it.
import { findRows } from '#db/rows';
import { addDays, type Day } from '#values/day';
import { formatHundredths as show, least, minus, type Points, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { Change } from '../../site/context.ts';
import { setEarnedPoints } from '../distribution/set-earned-points.ts';
import { cutToDays } from '../distribution/schedule.ts';
import { withdrawOverload } from '../overload/withdraw.ts';
import { listPayPeriods } from '../records/calendar.ts';
import { requireEmployee } from '../records/employees.ts';
import type { Class, PayPeriod } from '../records/types.ts';
import { type Assignment, assignmentsOfClass, classLabel, reviseAssignment } from './assignment.ts';
import { addAutomaticComment } from './comments.ts';
import { withinLimits } from './limits.ts';

export type Days = Pick<Assignment, 'firstDay' | 'lastDay'>;

/** An assignment with the points that it would have over the whole class. */
export type Stint = Days & Pick<Assignment, 'term'> & { readonly wholePoints: Points };

export const hasDays = ({ firstDay, lastDay }: Days): boolean => (firstDay ?? lastDay) !== null;
export const wholeOf = ({ wholePoints, points }: Assignment): Points => wholePoints ?? points;

/** Those whose last day is the day before this first day. */
export const predecessorsOf = (firstDay: Day | null, all: readonly Assignment[]): Assignment[] =>
  all.filter((each) => firstDay && each.lastDay === addDays(firstDay, -1) && !each.discontinuedOn);

export function checkDays({ firstDay, lastDay }: Days, { startDate, endDate }: Class): void {
  for (const [field, day] of Object.entries({ firstDay, lastDay })) {
    if (day && (day < startDate || day > endDate))
      refuse(`Enter a day of the class, from ${startDate} to ${endDate}`, field);
  }
  if (firstDay && lastDay && lastDay < firstDay)
    refuse(`The last day is before the first day, ${firstDay}`, 'lastDay');
}

/** Someone who takes over the next day gets the rest of the period, so that cutting to 0.01 loses nothing. */
export function pointsOverDays(
  stint: Stint,
  section: Class,
  all: readonly Assignment[],
  calendar: readonly PayPeriod[],
): Points {
  const { term, wholePoints, firstDay, lastDay } = stint;
  const earned = (days: Days): Points =>
    sumOf(cutToDays(wholePoints, { ...section, term, ...days }, calendar), (each) => each.points);
  const before = predecessorsOf(firstDay, all).find(
    (each) => each.term === term && each.wholePoints === wholePoints,
  );
  return before
    ? minus(earned({ firstDay: null, lastDay }), earned({ firstDay: null, lastDay: before.lastDay }))
    : earned({ firstDay, lastDay });
}

async function earn(change: Change, section: Class, assignment: Assignment, points: Points): Promise<void> {
  const { id, term, firstDay, lastDay } = assignment;
  const days = { firstDay, lastDay, wholePoints: hasDays(assignment) ? assignment.wholePoints : null };
  const span = `${firstDay ?? section.startDate} to ${lastDay ?? section.endDate}`;
  await reviseAssignment(change, id, { ...days, points });
  let room = points;
  for (const portion of await findRows(change.db, 'portions', { assignmentId: id }, 'kind')) {
    const earned = portion.kind === 'pay' ? points : least(minus(portion.points, portion.unearned), room);
    room = minus(room, earned);
    await setEarnedPoints(
      change,
      { ...section, ...days, term, id: portion.id, points: earned },
      `Teaches ${span}`,
    );
  }
  await withdrawOverload(change, assignment, 'always');
  await addAutomaticComment(
    change,
    assignment,
    'pointsChanged',
    `${classLabel(section)} taught ${span}: ${show(points)} points`,
  );
  change.audit('change', `assignment ${id}`, `${span}, points ${show(assignment.points)} -> ${show(points)}`);
}

/**
 * Gives each of the class's assignments the points that its days earn, after the days of `revised` have been put in
 * place, or the class's dates or the calendar have moved. The caller has checked who may change those in `revised`.
 */
export async function refitDays(
  change: Change,
  section: Class,
  revised: readonly (Assignment & Stint)[] = [],
): Promise<void> {
  const stored = await assignmentsOfClass(change, section.id);
  const all = stored.map((each) => revised.find(({ id }) => id === each.id) ?? each);
  const calendar = await listPayPeriods(change);
  const fitted = all.map((each) => {
    const { wholePoints, discontinuedOn } = each;
    const points =
      wholePoints === null || discontinuedOn
        ? each.points
        : pointsOverDays({ ...each, wholePoints }, section, all, calendar);
    return { each, points };
  });
  const total = sumOf(fitted, ({ points }) => points);
  if (revised.length > 0 && total > section.points && total > sumOf(stored, ({ points }) => points))
    refuse(
      `The instructors would have ${show(total)} points, and the class has ${show(section.points)}`,
      'lastDay',
    );

  for (const { each, points } of fitted) {
    const store = (): Promise<void> => earn(change, section, each, points);
    if (!stored.includes(each))
      await withinLimits(change, await requireEmployee(change, each.employeeId), each.term, store);
    else if (points !== each.points) await store();
  }
}
