import { flag } from '#db/columns';
import type { Day } from '#values/day';
import { refuse } from '#values/refusal';
import { requireQual, requireRole } from '../../access/actor.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { requireEmployee } from '../records/employees.ts';
import type { Employee } from '../records/types.ts';
import { RECORD_KEEPERS } from '../roles.ts';

/** The employee whose bank this user may correct: one of their own quals, and not themselves. */
export async function requireAccountKeeper(context: Context, employeeId: string): Promise<Employee> {
  const { actor } = context;
  requireRole(actor, RECORD_KEEPERS);
  const employee = await requireEmployee(context, employeeId);
  if (employee.homeQual) requireQual(actor, employee.homeQual, 'employeeId');
  if (actor.employeeId === employeeId) refuse('Someone else must change your own bank', 'employeeId');
  return employee;
}

export interface AccountState {
  readonly frozen: boolean;
  readonly auditDate: Day | null;
}

export async function accountOf({ db }: Context, employeeId: string): Promise<AccountState> {
  const account = await db
    .selectFrom('bankAccounts')
    .selectAll()
    .where('employeeId', '=', employeeId)
    .executeTakeFirst();
  return { frozen: account?.frozen === 1, auditDate: account?.auditDate ?? null };
}

export async function requireUnfrozen(context: Context, employeeId: string): Promise<void> {
  if ((await accountOf(context, employeeId)).frozen)
    refuse("This employee's bank is frozen. Have it unfrozen on AO.BK.AJ first", 'points');
}

/** A frozen account takes no new designation, leave, adjustment or pay-out. What is scheduled is still posted. */
export async function setAccount(change: Change, employeeId: string, wanted: AccountState): Promise<Outcome> {
  await requireAccountKeeper(change, employeeId);
  const { frozen, auditDate } = wanted;
  if (auditDate && auditDate > change.now.day) refuse('The audit date cannot be after today', 'auditDate');
  const stored = await accountOf(change, employeeId);
  if (stored.frozen === frozen && stored.auditDate === auditDate) return 'unchanged';
  const values = { frozen: flag(frozen), auditDate };
  await change.db
    .insertInto('bankAccounts')
    .values({ employeeId, ...values })
    .onConflict((conflict) => conflict.column('employeeId').doUpdateSet(values))
    .execute();
  const record = `bank ${employeeId}`;
  if (stored.frozen !== frozen) change.audit(frozen ? 'freeze' : 'unfreeze', record);
  if (stored.auditDate !== auditDate)
    change.audit('change', record, `audit date ${stored.auditDate ?? '(none)'} -> ${auditDate ?? '(none)'}`);
  return 'changed';
}
