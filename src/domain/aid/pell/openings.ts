// Pell that the site's former system released, so that Greenbar does not release it again.
import type { Row } from '#db/rows';
import { moneyType } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { aidYearOfTerm } from '#values/sis-term';
import { requireRole } from '../../access/actor.ts';
import { type Given, recordType, type RowToSave, saveRecords } from '../../records/saving.ts';
import { AID_OFFICERS } from '../../records/students.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { buildStudents } from '../aid-terms.ts';
import { atOwnCampus } from '../campuses/own-campuses.ts';
import { type OnFile, studentsByYear, withOnFile } from './on-file.ts';
import { isPaid, OPENING, sentDisbursements } from './reporting.ts';

type Opening = Row<'pellOpenings'>;
type GivenOpening = Given<Opening, 'studentId' | 'term' | 'amount' | 'day', 'aidYear' | 'adjustable'>;

const PELL_OPENING = recordType('pellOpenings', {
  key: ['studentId', 'term'],
  name: ({ studentId }) => `student ${studentId}`,
  columns: { amount: moneyType },
  label: ({ term, amount }) => `Pell of ${moneyType.format(amount)} for ${term}, released before the move`,
});

function checked(
  change: Change,
  given: GivenOpening,
  onFile: OnFile,
  number: number,
): RowToSave<'pellOpenings'> {
  const { studentId, term, amount, day } = given;
  if (day > change.now.day) refuse('That day has not come. Give only what has been released', 'date');
  const stored = onFile.openings.find((each) => each.term === term);
  const sequence = given.sequence ?? stored?.sequence ?? 1;
  const isSame = stored?.amount === amount && stored.day === day && stored.sequence === sequence;
  const ours = onFile.reports.filter(({ id }) => id !== OPENING);
  if (!isSame && sentDisbursements(ours, number).some(isPaid))
    refuse(`Greenbar has itself released this student's Pell for ${term}`, 'term');
  const aidYear = aidYearOfTerm(term);
  return {
    stored,
    row: { studentId, term, aidYear, amount, day, sequence, adjustable: isSame ? stored.adjustable : 0 },
  };
}

/** Checks every row before it writes any. */
export async function storePellOpenings(
  change: Change,
  openings: readonly GivenOpening[],
): Promise<Outcome[]> {
  const rows = (await withOnFile(change, openings)).map(({ given, onFile, dates }) =>
    checked(change, given, onFile, dates.number),
  );
  const outcomes = await saveRecords(change, PELL_OPENING, rows);
  for (const [aidYear, studentIds] of studentsByYear(openings))
    await buildStudents(change, aidYear, studentIds);
  return outcomes;
}

export function listPellOpenings({ db, actor }: Context): Promise<Opening[]> {
  requireRole(actor, AID_OFFICERS);
  return db
    .selectFrom('pellOpenings as own')
    .innerJoin('enrollments', (join) =>
      join.onRef('enrollments.studentId', '=', 'own.studentId').onRef('enrollments.term', '=', 'own.term'),
    )
    .selectAll('own')
    .where(atOwnCampus(actor, 'enrollments.campus'))
    .orderBy('own.studentId')
    .orderBy('own.term')
    .execute();
}
