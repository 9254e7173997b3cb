import type { Term } from '#values/term';
import type { Context } from '../../site/context.ts';
import { listPayPeriods } from './calendar.ts';
import { chooseRpa, listRpas, type Work } from './rpas.ts';
import type { Rpa } from './types.ts';

/** Those that are in force on some work day of the term. */
export async function inForceDuring(context: Context, term: Term, rpas: readonly Rpa[]): Promise<Rpa[]> {
  const periods = await listPayPeriods(context, term);
  return rpas.filter((rpa) =>
    periods.some(({ beginDate, endDate }) => rpa.startDate <= endDate && rpa.endDate >= beginDate),
  );
}

export async function activeRpas(context: Context, employeeId: string, term: Term): Promise<Rpa[]> {
  return inForceDuring(context, term, await listRpas(context, { employeeId }));
}

/** Whether an RPA could pay the job on some work day of the term. */
export async function hasRpaInTerm(
  context: Context,
  term: Term,
  job: Omit<Work, 'beginDate' | 'endDate'>,
): Promise<boolean> {
  const rpas = await listRpas(context, job);
  return (await listPayPeriods(context, term)).some((dates) => chooseRpa(rpas, { ...job, ...dates }));
}
