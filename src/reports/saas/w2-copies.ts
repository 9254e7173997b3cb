// A student's copies, printed again.
import { requireRole } from '#domain/access/actor';
import { requireCorpsStudent } from '#domain/saas/records/corps-students';
import { ADMINS } from '#domain/saas/roles';
import { corpsIdType } from '#domain/saas/types';
import { filerOf } from '#domain/saas/w2/employer';
import { filedOriginals, madeFiles } from '#domain/saas/w2/filed-years';
import { type Statement } from '#domain/saas/w2/records';
import { filedW2s, issuedW2cs, unlikeEarlier } from '#domain/saas/w2/views';
import {
  canBeFiled,
  eachW2,
  isUnspelled,
  STUDENTS_A_BATCH,
  taxYearType,
  usualTaxYear,
  type W2,
} from '#domain/saas/w2/wages';
import type { Context } from '#domain/site/context';
import { BOXES, type Employer } from '#formats/efw2';
import type { Part } from '#spool/pages';
import { inBatchesOf } from '#values/batches';
import { Packed } from '#values/packed';
import { refuse } from '#values/refusal';
import { flatMapped, mapped, type Rows } from '#values/rows';
import { column, defineDocument, optionalParameter, parameter, records, sheet } from '../report.ts';
import { BOX_LABELS, type Mark, sheetsOf } from './w2-forms.ts';

/** Each student has two full sheets. */
const MOST_STUDENTS = 2000;

const PARAMETERS = {
  year: parameter('Tax year', taxYearType, usualTaxYear),
  student: optionalParameter('Student', corpsIdType),
  first: optionalParameter('From student', corpsIdType),
};

interface Copies {
  readonly employer: Employer;
  readonly statements: Rows<Statement>;
  readonly markOf: (w2: W2) => Mark;
}

function copiesFrom(first: string | null, year: number, { employer, statements, markOf }: Copies): Part[] {
  const ids = Array.from(statements, ({ correct }) => correct.studentId).filter((id) => id >= (first ?? ''));
  const next = [...new Set(ids)].sort()[MOST_STUDENTS];
  const isWanted = ({ studentId }: W2): boolean =>
    studentId >= (first ?? '') && (next === undefined || studentId < next);
  const copies = flatMapped(statements, (statement) =>
    isWanted(statement.correct) ? sheetsOf(year, employer, statement, markOf(statement.correct)) : [],
  );
  return [
    ...(next
      ? [sheet([`These are the first ${MOST_STUDENTS} students. For the next, give --first ${next}`])]
      : []),
    { blocks: flatMapped(copies, ({ blocks }) => blocks) },
  ];
}

const asStatement = (correct: W2): Statement => ({ reported: null, correct });
const reissued = (): Mark => 'REISSUED STATEMENT';

/** Until the year is filed they show today's figures, marked where a file had others. */
async function unfiledCopies(context: Context, year: number, student: string | null): Promise<Copies> {
  requireRole(context.actor, ADMINS);
  const w2s = new Packed<W2>();
  for await (const w2 of eachW2(context.db, year, student)) {
    if (student && isUnspelled(w2))
      refuse(`Student ${student} has no W-2 without a Latin spelling`, 'student');
    if (canBeFiled(w2)) w2s.push(w2);
  }
  const files = await madeFiles(context.db, year);
  const corrected = new Set<string>();
  for (const batch of inBatchesOf(STUDENTS_A_BATCH, w2s))
    for (const studentId of await unlikeEarlier(context.db, files, batch)) corrected.add(studentId);
  const markOf = ({ studentId }: W2): Mark => (corrected.has(studentId) ? 'CORRECTED' : '');
  return { employer: filerOf(context), statements: mapped(w2s, asStatement), markOf };
}

export const w2Copies = defineDocument({
  code: 'SA.UT.W2',
  title: 'W-2 Copies',
  roles: ADMINS,
  paper: 'plain',
  parameters: PARAMETERS,
  async query(context, { year, student }): Promise<Copies> {
    if (student) await requireCorpsStudent(context, student);
    const [filed] = await filedOriginals(context.db, year);
    if (!filed) return unfiledCopies(context, year, student);
    const statements = mapped(await filedW2s(context, year, student), asStatement);
    return { employer: filerOf(context, filed), statements, markOf: reissued };
  },
  fileName: ({ year }) => `W2Copies_${year}`,
  parts: (copies, { year, first }) => [
    ...copiesFrom(first, year, copies),
    records(
      mapped(copies.statements, ({ correct }) => correct),
      {
        studentId: column.text('Student', 7),
        lastName: column.text('Last Name', 30),
        firstName: column.text('First Name', 30),
        ...Object.fromEntries(BOXES.map((box) => [box, column.money(BOX_LABELS[box])])),
      },
    ),
  ],
});

export const w2cCopies = defineDocument({
  code: 'SA.UT.WC',
  title: 'W-2c Copies',
  roles: ADMINS,
  paper: 'plain',
  parameters: PARAMETERS,
  async query(context, { year, student }): Promise<Copies> {
    if (student) await requireCorpsStudent(context, student);
    const [filed] = await filedOriginals(context.db, year);
    const statements = await issuedW2cs(context, year, student);
    return { employer: filerOf(context, filed), statements, markOf: reissued };
  },
  fileName: ({ year }) => `W2cCopies_${year}`,
  parts: (copies, { year, first }) => copiesFrom(first, year, copies),
});
