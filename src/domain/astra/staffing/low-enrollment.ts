import { inBatches } from '#db/statements';
import { type Explanation, table } from '#values/explanation';
import { groupBy } from '#values/groups';
import { divideHalfUp, formatHundredths as show, type Points, points, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { requireRole } from '../../access/actor.ts';
import type { Change, Context } from '../../site/context.ts';
import { type Assignment, classLabel } from '../assignments/assignment.ts';
import { changePointsTogether } from '../assignments/change-points.ts';
import { addAutomaticComment } from '../assignments/comments.ts';
import { crossListingsOf } from '../assignments/cross-lists.ts';
import { requireAccessibleTerm } from '../records/calendar.ts';
import { type ClassKey, requireClass } from '../records/classes.ts';
import { employeeName } from '../records/employees.ts';
import { readScope } from '../records/report-scope.ts';
import type { Class } from '../records/types.ts';
import type { TermAndScope } from '../reporting/workloads.ts';
import { COORDINATORS } from '../roles.ts';
import { leastProRataPercent, minimumEnrollment } from '../settings.ts';
import { shareOut } from './share-out.ts';

interface Staff extends Assignment {
  readonly name: string;
}

export interface LowClass extends Class {
  /** For a cross-listed class, `students` and `staff` cover all its listings. */
  readonly students: number;
  readonly staff: readonly Staff[];
  readonly assigned: Points;
  readonly proRata: Points;
  /** Why there is nothing to apply, in a few words. */
  readonly note: string | null;
}

function proRataOf(context: Context, whole: Points, students: number): Points {
  const earned = divideHalfUp(whole * students, context.setting(minimumEnrollment));
  return points(Math.max(earned, divideHalfUp(whole * context.setting(leastProRataPercent), 100)));
}

function noteOn(
  { students, staff, assigned, proRata }: Omit<LowClass, 'note'>,
  all: readonly Staff[],
): string | null {
  if (staff.length === 0) return 'Unassigned';
  if (students === 0) return 'No students';
  // Pro-rating applies to whole classes, and someone taught only part of this one.
  if (all.some((each) => each.wholePoints !== null || (each.discontinuedOn && each.points > 0)))
    return 'Part term';
  return assigned > proRata ? null : 'Pro-rated';
}

async function staffOf({ db }: Context, classIds: readonly number[]): Promise<Map<number | null, Staff[]>> {
  const staff: Staff[] = [];
  for (const batch of inBatches(classIds)) {
    const rows = await db
      .selectFrom('assignments')
      .innerJoin('employees', 'employees.employeeId', 'assignments.employeeId')
      .selectAll('assignments')
      .select(['lastName', 'firstName'])
      .where('classId', 'in', batch)
      .orderBy('assignments.id')
      .execute();
    staff.push(...rows.map((row) => ({ ...row, name: employeeName(row) })));
  }
  return groupBy(staff, (each) => each.classId);
}

/** A class counts once however it is listed, and not at all while the enrollment of any listing is unknown. */
async function lowAmong(context: Context, classes: readonly Class[]): Promise<LowClass[]> {
  const crossListing = await crossListingsOf(context, classes);
  const low = classes.flatMap((section) => {
    const { others, leads } = crossListing(section);
    const listings = [section, ...others.filter(({ status }) => status !== 'cancelled')];
    const students = listings.reduce((total, { enrolled }) => total + (enrolled ?? Infinity), 0);
    const isLow = leads && section.status !== 'cancelled' && students < context.setting(minimumEnrollment);
    return isLow ? { section, students, ids: listings.map(({ id }) => id) } : [];
  });
  const byClass = await staffOf(
    context,
    low.flatMap(({ ids }) => ids),
  );
  return low.map(({ section, students, ids }) => {
    const all = ids.flatMap((id) => byClass.get(id) ?? []);
    const staff = all.filter((each) => !each.discontinuedOn);
    const assigned = sumOf(staff, (each) => each.points);
    const line = {
      ...section,
      students,
      staff,
      assigned,
      proRata: proRataOf(context, section.points, students),
    };
    return { ...line, note: noteOn(line, all) };
  });
}

/** The classes that begin in the term with fewer students than the site's minimum, by qual. */
export async function lowClasses(
  context: Context,
  { term, scope: typed }: TermAndScope,
): Promise<LowClass[]> {
  requireRole(context.actor, COORDINATORS);
  await requireAccessibleTerm(context, term);
  const scope = await readScope(context, typed);
  const classes = await context.db
    .selectFrom('classes')
    .selectAll()
    .where('term', '=', term)
    .where('enrolled', '<', context.setting(minimumEnrollment))
    .orderBy('qual')
    .orderBy('campus')
    .orderBy('reference')
    .execute();
  const low = await lowAmong(
    context,
    classes.filter(({ qual }) => scope.covers(qual, scope.employeeId ?? undefined)),
  );
  return low.filter(
    ({ staff }) => !scope.employeeId || staff.some((each) => each.employeeId === scope.employeeId),
  );
}

export function explainProRata(
  context: Context,
  { points: whole, students, proRata, staff, note }: LowClass,
): Explanation {
  const [minimum, least] = [context.setting(minimumEnrollment), context.setting(leastProRataPercent)];
  const floor = least > 0 ? `, or ${least}% of the points if that is more,` : '';
  return [
    `${show(whole)} points x ${students} students / the minimum of ${minimum}${floor} is ${show(proRata)}.`,
    ...(note ? [] : [table(shareOut(proRata, staff).map((each) => [show(each.points), each.name]))]),
  ];
}

/** Lowers the instructors' points in proportion, and says why in each one's comments. */
export async function applyProRata(change: Change, key: ClassKey): Promise<Points> {
  requireRole(change.actor, COORDINATORS);
  const [low] = await lowAmong(change, [await requireClass(change, key)]);
  if (!low) refuse(`Class ${key.reference} is not under the minimum`);
  if (low.note) refuse(`Class ${key.reference} is not changed: ${low.note.toLowerCase()}. PF1 says more`);
  const lowered = shareOut(low.proRata, low.staff);
  await changePointsTogether(
    change,
    lowered.map(({ id, points }) => ({ assignmentId: id, points })),
  );
  const why = `${low.students} of ${change.setting(minimumEnrollment)} students`;
  for (const each of lowered)
    await addAutomaticComment(
      change,
      each,
      'pointsChanged',
      `Course ${classLabel(low)} pro-rated for ${why}`,
    );
  change.audit(
    'pro-rate',
    `class ${classLabel(low)}`,
    `${why}, points ${show(low.assigned)} -> ${show(low.proRata)}`,
  );
  return low.proRata;
}
