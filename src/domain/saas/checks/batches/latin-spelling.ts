// No check is made out to a name, or sent to an address, that would print as question marks.
import type { CheckFace } from '#db/tables/saas-checks';
import { hasOtherLetters, isLatin, spelled, withLatinName } from '#values/latin';
import { refuse } from '#values/refusal';
import { andMore } from '#values/text';
import type { Context } from '../../../site/context.ts';
import { addressLines } from '../types.ts';

type PayeeOfCheck = Pick<CheckFace, 'payee' | 'studentId'>;

/** For a check that is in the register under a name in another script: the spelling that its student's records give. */
async function latinPayee({ db }: Context, { payee, studentId }: PayeeOfCheck): Promise<string> {
  if (isLatin(payee) || studentId === null) return payee;
  const student = await db
    .selectFrom('corpsStudents')
    .select(['lastName', 'firstName', 'latinLastName', 'latinFirstName'])
    .where('studentId', '=', studentId)
    .executeTakeFirst();
  if (student && payee === `${student.firstName} ${student.lastName}`) {
    const { firstName, lastName } = withLatinName(student);
    return `${firstName} ${lastName}`;
  }
  const allotment = await db
    .selectFrom('allotments')
    .select('latinAllottee')
    .where('studentId', '=', studentId)
    .where('allottee', '=', payee)
    .where('latinAllottee', 'is not', null)
    .orderBy('id')
    .executeTakeFirst();
  return spelled(payee, allotment?.latinAllottee ?? null);
}

export async function withLatinPayees<Face extends PayeeOfCheck>(
  context: Context,
  faces: readonly Face[],
): Promise<Face[]> {
  const all: Face[] = [];
  for (const face of faces) all.push({ ...face, payee: await latinPayee(context, face) });
  return all;
}

export const isPrintable = (face: CheckFace): boolean =>
  isLatin(face.payee) && !hasOtherLetters(addressLines(face).join());

/** For a payee and address that someone typed. */
export function requirePrintable(face: CheckFace): void {
  if (!isLatin(face.payee)) refuse('Spell the payee in Latin letters', 'payee');
  if (!isPrintable(face)) refuse('Spell the address in Latin letters', 'address1');
}

/** Names the first, for a screen's one line. */
export function whyHeld([first, ...others]: readonly CheckFace[]): string | null {
  if (!first) return null;
  const whose = first.studentId ? `student ${first.studentId}` : first.payee;
  const more = andMore(others.length);
  return `Held until the ${isLatin(first.payee) ? 'address' : 'payee'} has a Latin spelling: ${whose}${more}`;
}
