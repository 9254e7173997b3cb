// Release 1.0 kept no records beside its files of W-2s, so they are read from the file when it is marked filed.
import { findRow, insertNumbered } from '#db/rows';
import { insertRows } from '#db/statements';
import type { Db } from '#db/store';
import { type Earner, earnersIn, employerIn } from '#formats/efw2';
import { streamInBatchesOf } from '#values/batches';
import { refuse } from '#values/refusal';
import { searchKey } from '#values/text';
import type { Change } from '../../site/context.ts';
import { storedParts } from '../../site/outbox-parts.ts';
import type { StoredFile } from '../../site/outbox.ts';
import { corpsName } from '../types.ts';
import { figureW2s, hasAmounts, STUDENTS_A_BATCH, type W2 } from './wages.ts';

const nameKey = (earner: Earner): string => searchKey(corpsName(earner));

async function studentsLike(db: Db, year: number, earners: readonly Earner[]): Promise<W2[]> {
  const ssns = earners.flatMap(({ ssn }) => ssn ?? []);
  const students = await db
    .selectFrom('corpsStudents')
    .select('studentId')
    .where((where) => where('ssn', 'in', ssns).or('searchKey', 'in', earners.map(nameKey)))
    .execute();
  const ids = students.map(({ studentId }) => studentId);
  return figureW2s(db, year, ids);
}

/** By SSN, or where that has since been changed or erased, by a name that only one student has. */
function studentOf(earner: Earner, students: readonly W2[]): W2 | undefined {
  const holders = students.filter(({ ssn }) => ssn !== null && ssn === earner.ssn);
  if (holders.length > 0) return holders.find(hasAmounts) ?? holders[0];
  const [namesake, another] = students.filter((student) => nameKey(student) === nameKey(earner));
  return another ? undefined : namesake;
}

/** Gives the id of its row in `w2Files`. */
export async function recordEarlierFile({ db }: Change, { name, sha256, made }: StoredFile): Promise<number> {
  const { id } = (await findRow(db, 'outboxFiles', { name })) ?? refuse(`There is no file ${name}`);
  const { year, ein } = await employerIn(storedParts(db, id));
  const file = { taxYear: year, kind: 'original', name, sha256, ein, madeDay: made.day } as const;
  const fileId = await insertNumbered(db, 'w2Files', file);
  // The file is in order of student id, which tells apart two students with one SSN.
  let last = '';
  for await (const earners of streamInBatchesOf(STUDENTS_A_BATCH, earnersIn(storedParts(db, id)))) {
    const students = await studentsLike(db, year, earners);
    const records = earners.map((earner) => {
      const later = students.filter(({ studentId }) => studentId > last);
      const student = studentOf(earner, later);
      last =
        student?.studentId ?? refuse(`No student has the SSN or name of ${corpsName(earner)} in ${name}`);
      return { ...earner, fileId, studentId: last };
    });
    await insertRows(db, 'w2Records', records);
  }
  return fileId;
}
