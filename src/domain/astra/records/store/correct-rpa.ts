import { refuse } from '#values/refusal';
import { requireQual, requireRole, worksInQual } from '../../../access/actor.ts';
import type { Change, Context } from '../../../site/context.ts';
import { RECORD_KEEPERS } from '../../roles.ts';
import { employeeName, requireEmployee } from '../employees.ts';
import { chooseRpa, listRpas } from '../rpas.ts';
import type { Rpa } from '../types.ts';
import { type GivenRpa, isSameRpa, requireAnothersRpa, rpaLabel, storeRpa } from './rpa.ts';

export interface Jobs {
  readonly employeeId: string;
  readonly name: string;
  readonly homeQual: string | null;
  readonly fullTime: boolean;
  /** Those in the user's quals. */
  readonly rpas: readonly Rpa[];
}

export async function jobsOf(context: Context, employeeId: string): Promise<Jobs> {
  requireRole(context.actor, RECORD_KEEPERS);
  const employee = await requireEmployee(context, employeeId);
  const rpas = (await listRpas(context, { employeeId })).filter(({ qual }) =>
    worksInQual(context.actor, qual),
  );
  const { homeQual, payClass } = employee;
  return { employeeId, name: employeeName(employee), homeQual, fullTime: payClass === 'J1', rpas };
}

/** The first period in which a signed roster line rests on the RPA. */
async function firstPeriodPaid(context: Context, rpa: Rpa): Promise<string | undefined> {
  const { employeeId, qual, payClass } = rpa;
  const rpas = await listRpas(context, { employeeId, qual });
  const lines = await context.db
    .selectFrom('rosterLines')
    .innerJoin('rosters', 'rosters.id', 'rosterLines.rosterId')
    .innerJoin('payPeriods', 'payPeriods.period', 'rosters.period')
    .select(['rosters.period', 'glCode', 'hourlyRate', 'beginDate', 'endDate'])
    .where((where) => where.and({ employeeId, qual, payClass }))
    .orderBy('rosters.period')
    .execute();
  // A line signed before this RPA was entered bears the rate of another.
  const restsOnIt = (line: (typeof lines)[number]): boolean =>
    chooseRpa(rpas, { ...line, employeeId, qual, payClass })?.id === rpa.id &&
    !rpas.some(
      (other) =>
        other.id !== rpa.id &&
        other.hourlyRate === line.hourlyRate &&
        chooseRpa([other], { ...line, employeeId, qual, payClass }),
    );
  return lines.find(restsOnIt)?.period;
}

/** For one entered by mistake. One that has paid someone stays as the record of why. */
export async function removeRpa(change: Change, { id }: Pick<Rpa, 'id'>): Promise<void> {
  const { db, actor } = change;
  requireRole(actor, RECORD_KEEPERS);
  const rpa = await db.selectFrom('rpas').selectAll().where('id', '=', id).executeTakeFirst();
  if (!rpa) refuse('This RPA is no longer on file');
  requireQual(actor, rpa.qual);
  requireAnothersRpa(change, rpa.employeeId);
  const period = await firstPeriodPaid(change, rpa);
  if (period) refuse(`The roster of ${period} rests on this RPA. End it, and add another`);
  await db.deleteFrom('rpas').where('id', '=', id).execute();
  change.audit('delete', rpaLabel(rpa));
}

/** Adds an RPA, or puts it in the place of `old`. Never overwrites a third. */
export async function replaceRpa(change: Change, old: Rpa | null, given: GivenRpa): Promise<void> {
  const same = (await listRpas(change, given)).find((rpa) => isSameRpa(rpa, given));
  if (same && same.id !== old?.id)
    refuse(`An RPA of this qual, class and GL already starts on ${given.startDate}`, 'startDate');
  if (old && !same) await removeRpa(change, old);
  await storeRpa(change, given);
}
