import type { Address, CheckFace } from '#db/tables/saas-checks';
import { requireRole } from '../../../access/actor.ts';
import type { Context } from '../../../site/context.ts';
import { VIEWERS } from '../../roles.ts';
import { type Check, RETURN_REASONS } from '../types.ts';

const WRONG_ADDRESS: readonly string[] = [RETURN_REASONS.ADDR, RETURN_REASONS.MOVE];

type Addressee = Address & Pick<CheckFace, 'payee' | 'studentId'>;

/** The name and address on record, by `ssn` or `studentId`. */
export async function studentAsPayee(
  { db, actor }: Context,
  key: 'ssn' | 'studentId',
  value: string,
): Promise<Addressee | undefined> {
  requireRole(actor, VIEWERS);
  const student = await db.selectFrom('corpsStudents').selectAll().where(key, '=', value).executeTakeFirst();
  if (!student) return undefined;
  const { studentId, firstName, lastName, address1, address2, city, state, zip } = student;
  return {
    studentId,
    payee: `${firstName} ${lastName}`,
    address1,
    address2: address2 ?? '',
    city,
    state,
    zip,
  };
}

const addressOf = ({ address1, address2, city, state, zip }: Address): Address => ({
  address1,
  address2,
  city,
  state,
  zip,
});

/** A replacement goes where its check went, unless that is unknown or proved wrong and the student has an address. */
export async function addressesFor(
  context: Context,
  check: Check,
): Promise<{ proposed: Address; onRecord?: Address }> {
  // An allottee does not live where the student does.
  const ownPay = check.type !== 'Allotment' && check.type !== 'Manual';
  const onRecord =
    ownPay && check.studentId ? await studentAsPayee(context, 'studentId', check.studentId) : undefined;
  const returned = await context.db
    .selectFrom('checkEvents')
    .select(['move', 'reason'])
    .where('number', '=', check.number)
    .execute();
  const wrong =
    !check.address1 ||
    returned.some(({ move, reason }) => move === 'return' && WRONG_ADDRESS.includes(reason));
  return { proposed: addressOf((wrong && onRecord) || check), onRecord };
}
