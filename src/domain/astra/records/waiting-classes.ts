// Nobody watches the nightly feed, and one refused class would hold up all its other news. So what a class's
// assignments do not allow waits for a coordinator, and the rest is stored.
import { deleteRows, findRow, findRows, insertRow, type Row, updateRows } from '#db/rows';
import { groupBy } from '#values/groups';
import { formatHundredths, type Points, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { counted } from '#values/text';
import { requireQual, requireRole, worksInQual } from '../../access/actor.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { classLabel } from '../assignments/assignment.ts';
import { COORDINATORS } from '../roles.ts';
import {
  type CheckedClass,
  checkClasses,
  type GivenClass,
  objectionsTo,
  saveClasses,
  storeClass,
} from './store-class.ts';
import type { Class } from './types.ts';

const FACTS = ['qual', 'points', 'startDate', 'endDate'] as const;
type News = Pick<Row<'waitingClasses'>, (typeof FACTS)[number]>;

const MOST_NAMED = 10;

const describe = ({ qual, points, startDate, endDate }: News): string =>
  [
    points !== null && `${formatHundredths(points)} points`,
    qual && `qual ${qual}`,
    endDate && `${startDate} to ${endDate}`,
  ]
    .filter(Boolean)
    .join(', ');

const withNews = (section: Class, news: News): Class => ({
  ...section,
  qual: news.qual ?? section.qual,
  points: news.points ?? section.points,
  startDate: news.startDate ?? section.startDate,
  endDate: news.endDate ?? section.endDate,
});

interface SplitClass extends CheckedClass {
  /** What was taken out of `row`, to wait. */
  readonly news?: News;
}

async function split(change: Change, checked: CheckedClass): Promise<SplitClass> {
  const { stored, row } = checked;
  const objections = await objectionsTo(change, checked);
  if (!stored || objections.length === 0) return checked;
  const allowed = { ...row };
  const news: News = { qual: null, points: null, startDate: null, endDate: null };
  for (const { field } of objections) {
    if (field === 'qual') [news.qual, allowed.qual] = [row.qual, stored.qual];
    else if (field === 'points') [news.points, allowed.points] = [row.points, stored.points];
    else {
      [news.startDate, allowed.startDate] = [row.startDate, stored.startDate];
      [news.endDate, allowed.endDate, allowed.endTerm] = [row.endDate, stored.endDate, stored.endTerm];
    }
  }
  return { stored, row: allowed, news };
}

/** Stores classes for the feed, whose latest word on a class replaces any that waits. */
export async function feedClasses(
  change: Change,
  classes: readonly GivenClass[],
  remark?: (text: string) => void,
): Promise<Outcome[]> {
  const { db, now } = change;
  const sections: SplitClass[] = [];
  for (const checked of await checkClasses(change, classes)) sections.push(await split(change, checked));
  const outcomes = await saveClasses(change, sections);

  const earlier = new Map((await findRows(db, 'waitingClasses', {})).map((each) => [each.classId, each]));
  const waiting: string[] = [];
  for (const { stored, news } of sections) {
    if (!stored) continue;
    const before = earlier.get(stored.id);
    const isRepeated = before && news && describe(before) === describe(news);
    if (news && !(isRepeated && before.declinedBy)) waiting.push(classLabel(stored));
    if (isRepeated) continue;
    if (before) await deleteRows(db, 'waitingClasses', { classId: stored.id });
    if (!news) continue;
    await insertRow(db, 'waitingClasses', { ...news, classId: stored.id, receivedOn: now.day });
    change.audit('set aside', `class ${classLabel(stored)}`, describe(news));
  }
  if (waiting.length > 0) {
    const named = waiting.slice(0, MOST_NAMED).join(', ') + (waiting.length > MOST_NAMED ? ' ...' : '');
    const text = `${counted(waiting.length, 'class waits', 'classes wait')} for a coordinator on AO.SY.WC: ${named}`;
    // Said only after the commit, since a later row may yet get the whole file rejected.
    change.afterCommit(() => Promise.resolve(remark?.(text)));
  }
  return outcomes;
}

export interface WaitingClass extends Class, Pick<Row<'waitingClasses'>, 'receivedOn'> {
  readonly news: string;
  readonly assigned: Points;
  readonly instructors: readonly string[];
}

/** Those in the user's quals, oldest first. A class that was changed by hand to agree waits no longer. */
export async function listWaitingClasses({ db, actor }: Context): Promise<WaitingClass[]> {
  requireRole(actor, COORDINATORS);
  const waiting = await findRows(db, 'waitingClasses', { declinedBy: null }, 'receivedOn', 'classId');
  if (waiting.length === 0) return [];
  const ids = db.selectFrom('waitingClasses').select('classId').where('declinedBy', 'is', null);
  const classes = await db.selectFrom('classes').selectAll().where('id', 'in', ids).execute();
  const classOf = new Map(classes.map((section) => [section.id, section]));
  const assignments = db.selectFrom('assignments').select(['classId', 'employeeId', 'points']);
  const staffOf = groupBy(
    await assignments.where('classId', 'in', ids).orderBy('id').execute(),
    (each) => each.classId,
  );
  return waiting.flatMap((news) => {
    const section = classOf.get(news.classId);
    if (!section || !worksInQual(actor, section.qual)) return [];
    const wanted = withNews(section, news);
    if (FACTS.every((fact) => wanted[fact] === section[fact])) return [];
    const staff = staffOf.get(section.id) ?? [];
    return {
      ...section,
      receivedOn: news.receivedOn,
      news: describe(news),
      assigned: sumOf(staff, (each) => each.points),
      instructors: [...new Set(staff.map((each) => each.employeeId))],
    };
  });
}

async function requireWaiting({ db, actor }: Change, classId: number): Promise<[Class, News]> {
  requireRole(actor, COORDINATORS);
  const news = await findRow(db, 'waitingClasses', { classId, declinedBy: null });
  const section = await findRow(db, 'classes', { id: classId });
  if (!news || !section) refuse('This class no longer waits');
  requireQual(actor, section.qual);
  return [section, news];
}

/** Refused, as on AO.SY.CL, until the assignments allow it. */
export async function applyNews(change: Change, classId: number): Promise<void> {
  const [section, news] = await requireWaiting(change, classId);
  await storeClass(change, withNews(section, news));
  await deleteRows(change.db, 'waitingClasses', { classId });
}

export async function declineNews(change: Change, classId: number): Promise<void> {
  const [section, news] = await requireWaiting(change, classId);
  await updateRows(change.db, 'waitingClasses', { classId }, { declinedBy: change.actor.userId });
  change.audit('decline', `class ${classLabel(section)}`, describe(news));
}
