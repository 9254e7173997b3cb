import { findRows } from '#db/rows';
import { refuse } from '#values/refusal';
import { academicYearOf, seasonOf, type Term, termOf } from '#values/term';
import { requireRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { VIEWERS } from '../roles.ts';
import { campusNumbers } from './quals.ts';
import { EVERYTHING, nameOrCode } from '../../records/search.ts';
import type { Class } from './types.ts';

export interface ClassKey {
  readonly term: Term;
  /** Three digits, or the campus letter. */
  readonly campus: string;
  readonly reference: string;
}

export async function findClass(context: Context, key: ClassKey): Promise<Class | undefined> {
  const { term, reference } = key;
  const campus = key.campus.length > 1 ? key.campus : await campusNumbers(context, key.campus);
  const found = await findRows(context.db, 'classes', { term, reference, campus }, 'campus');
  if (found.length > 1) {
    const campuses = found.map((section) => section.campus).join(' or ');
    refuse(`Several campuses have class ${key.reference}. Enter campus ${campuses}`, 'campus');
  }
  return found[0];
}

export async function requireClass(context: Context, key: ClassKey): Promise<Class> {
  return (
    (await findClass(context, key)) ??
    refuse(`Class ${key.campus} ${key.reference} not found in term ${key.term}`, 'reference')
  );
}

const SUMMER_B = 4;

/** A class over both summers is filed under summer A, and is found under either. */
export async function classTaughtIn(context: Context, key: ClassKey): Promise<Class> {
  if (seasonOf(key.term) === SUMMER_B && !(await findClass(context, key))) {
    const summerA = termOf(academicYearOf(key.term), SUMMER_B - 1);
    const earlier = await findClass(context, { ...key, term: summerA });
    if (earlier?.endTerm === key.term) return earlier;
  }
  return requireClass(context, key);
}

interface ClassFilter {
  readonly term?: Term;
  readonly qual?: string;
  /** Part of a course or title, or the start of a reference. */
  readonly text?: string;
}

export function searchClasses(
  { db, actor }: Context,
  { term, qual, text }: ClassFilter = {},
  slice = EVERYTHING,
): Promise<Class[]> {
  requireRole(actor, VIEWERS);
  let query = db.selectFrom('classes').selectAll();
  if (term) query = query.where('term', '=', term);
  if (qual) query = query.where('qual', '=', qual);
  if (text) query = query.where(nameOrCode(text, 'reference'));
  return query
    .orderBy('term')
    .orderBy('campus')
    .orderBy('reference')
    .limit(slice.limit)
    .offset(slice.offset)
    .execute();
}

export function eachClass({ db, actor }: Context, term?: Term): AsyncIterable<Class> {
  requireRole(actor, VIEWERS);
  const all = db.selectFrom('classes').selectAll().orderBy('term').orderBy('campus').orderBy('reference');
  return (term ? all.where('term', '=', term) : all).stream();
}
