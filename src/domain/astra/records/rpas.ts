import type { Expression, ExpressionBuilder, SqlBool } from 'kysely';
import { deleteRows, findRow, findRows, findRowsBy } from '#db/rows';
import type { Tables } from '#db/tables';
import type { Day } from '#values/day';
import { groupBy } from '#values/groups';
import { cents, rateType } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { type Period, PERIODS_A_YEAR, type Term } from '#values/term';
import { requireQual, requireRole, worksInQual } from '../../access/actor.ts';
import {
  forOne,
  type Given,
  merged,
  outcomeOf,
  recordType,
  saveRecord,
  saveRecords,
} from '../../records/saving.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { RECORD_KEEPERS, VIEWERS } from '../roles.ts';
import { listPayPeriods } from './calendar.ts';
import { employeeName, requireEmployee } from './employees.ts';
import { knownQuals } from './quals.ts';
import type { RosterClass, Rpa } from './types.ts';

interface PayableWork {
  readonly employeeId: string;
  readonly qual: string;
  readonly payClass: RosterClass;
  readonly glCode: string;
  readonly beginDate: Day;
  readonly endDate: Day;
}

/** The RPA that pays for the work: the latest to start, and of two that start together, the one naming its GL. */
export function chooseRpa(rpas: readonly Rpa[], work: PayableWork): Rpa | undefined {
  const rank = (rpa: Rpa): string => rpa.startDate + (rpa.glCode ?? '');
  return rpas
    .filter(
      (rpa) =>
        rpa.employeeId === work.employeeId &&
        rpa.qual === work.qual &&
        rpa.payClass === work.payClass &&
        (rpa.glCode ?? work.glCode) === work.glCode &&
        rpa.startDate <= work.endDate &&
        rpa.endDate >= work.beginDate,
    )
    .sort((first, second) => (rank(first) < rank(second) ? 1 : -1))[0];
}

type OfShare = ExpressionBuilder<Tables, 'assignments' | 'portions' | 'payPeriods'>;

/** `chooseRpa`'s rule as a condition on the `payPeriods` of the query around it. */
function periodHasRpa({ exists, selectFrom }: OfShare): Expression<SqlBool> {
  return exists(
    selectFrom('rpas')
      .select('rpas.id')
      .whereRef('rpas.employeeId', '=', 'assignments.employeeId')
      .whereRef('rpas.qual', '=', 'assignments.qual')
      .whereRef('rpas.payClass', '=', 'portions.payClass')
      .whereRef(({ fn }) => fn.coalesce('rpas.glCode', 'portions.glCode'), '=', 'portions.glCode')
      .whereRef('rpas.startDate', '<=', 'payPeriods.endDate')
      .whereRef('rpas.endDate', '>=', 'payPeriods.beginDate'),
  );
}

/**
 * Whether a share, joined to its portion, assignment and pay period, is sure of a rate: an RPA covers that period, or
 * else RPAs cover every period of the work.
 */
export function shareHasRpa(share: OfShare): Expression<SqlBool> {
  const worked = share
    .selectFrom('payPeriods')
    .select('payPeriods.period')
    .whereRef('payPeriods.term', '=', 'assignments.term')
    .where('payPeriods.period', 'not like', `%-${PERIODS_A_YEAR}` as Period)
    .where(({ not, exists, selectFrom }) =>
      not(
        exists(
          selectFrom('classes')
            .select('classes.id')
            .whereRef('classes.id', '=', 'assignments.classId')
            .where(({ or, eb, fn, ref }) =>
              or([
                eb(fn.coalesce('assignments.firstDay', 'classes.startDate'), '>', ref('payPeriods.endDate')),
                eb(fn.coalesce('assignments.lastDay', 'classes.endDate'), '<', ref('payPeriods.beginDate')),
              ]),
            ),
        ),
      ),
    );
  const uncovered = worked.where((where) => where.not(periodHasRpa(where)));
  const isWork = share('portions.bankRate', '=', cents(0));
  return share.or([
    periodHasRpa(share),
    share.and([isWork, share.exists(worked), share.not(share.exists(uncovered))]),
  ]);
}

export function listRpas(
  { db, actor }: Context,
  filter: { readonly employeeId?: string; readonly qual?: string } = {},
): Promise<Rpa[]> {
  requireRole(actor, VIEWERS);
  const { employeeId, qual } = filter;
  const match = { ...(employeeId && { employeeId }), ...(qual && { qual }) };
  return findRows(db, 'rpas', match, 'employeeId', 'qual', 'startDate', 'id');
}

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
  job: Omit<PayableWork, 'beginDate' | 'endDate'>,
): Promise<boolean> {
  const rpas = await listRpas(context, job);
  return (await listPayPeriods(context, term)).some((dates) => chooseRpa(rpas, { ...job, ...dates }));
}

export type GivenRpa = Given<
  Rpa,
  'employeeId' | 'qual' | 'payClass' | 'startDate' | 'endDate' | 'hourlyRate',
  'id'
>;

export const rpaLabel = ({ employeeId, qual, payClass, startDate, glCode }: GivenRpa): string =>
  `RPA ${employeeId} ${qual} ${payClass} ${startDate} ${glCode ?? 'any GL'}`;

const RPA = recordType('rpas', {
  key: ['id'],
  name: rpaLabel,
  columns: { hourlyRate: rateType },
});

/** An RPA is known by its employee, qual, pay class, start date and GL code. */
const isSameRpa = (first: GivenRpa, second: GivenRpa): boolean => rpaLabel(first) === rpaLabel(second);

function requireAnothersRpa({ actor }: Change, employeeId: string): void {
  if (actor.employeeId === employeeId) refuse('Someone else must change your own RPAs', 'employeeId');
}

export async function storeRpas(change: Change, rpas: readonly GivenRpa[]): Promise<Outcome[]> {
  const { db, actor } = change;
  requireRole(actor, RECORD_KEEPERS);
  const employeeIds = rpas.map(({ employeeId }) => employeeId);
  const employees = await findRowsBy(db, 'employees', 'employeeId', employeeIds);
  const knownQual = await knownQuals(
    change,
    rpas.map(({ qual }) => qual),
  );
  const onFile = groupBy(await findRows(db, 'rpas', { employeeId: employeeIds }, 'id'), rpaLabel);
  const rows = [];
  for (const given of rpas) {
    const { employeeId, qual, payClass, glCode = null, startDate, endDate, hourlyRate } = given;
    requireQual(actor, qual);
    if (!employees.has(employeeId)) await requireEmployee(change, employeeId);
    knownQual(qual);
    if (endDate < startDate) refuse(`The end date is before the start date, ${startDate}`, 'endDate');
    if (hourlyRate <= 0) refuse('Enter an hourly rate above zero', 'hourlyRate');

    const stored = onFile.get(rpaLabel(given))?.[0];
    const { position, title } = merged<Pick<Rpa, 'position' | 'title'>>(
      { position: null, title: null },
      stored,
      given,
    );
    const row = { position, title, employeeId, qual, payClass, glCode, startDate, endDate, hourlyRate };
    if (outcomeOf(RPA, { stored, row }) !== 'unchanged') requireAnothersRpa(change, employeeId);
    rows.push({ stored, row });
  }
  return saveRecords(change, RPA, rows);
}

export const storeRpa = forOne(storeRpas);

export interface EmployeeRpas {
  readonly employeeId: string;
  readonly name: string;
  readonly homeQual: string | null;
  readonly fullTime: boolean;
  /** Those in the user's quals. */
  readonly rpas: readonly Rpa[];
}

export async function rpasOfEmployee(context: Context, employeeId: string): Promise<EmployeeRpas> {
  requireRole(context.actor, RECORD_KEEPERS);
  const employee = await requireEmployee(context, employeeId);
  const rpas = (await listRpas(context, { employeeId })).filter(({ qual }) =>
    worksInQual(context.actor, qual),
  );
  const { homeQual, payClass } = employee;
  return { employeeId, name: employeeName(employee), homeQual, fullTime: payClass === 'J1', rpas };
}

/** The first period in which a signed roster line took its rate from the RPA. */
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

async function requireChangeableRpa(change: Change, id: number): Promise<Rpa> {
  requireRole(change.actor, RECORD_KEEPERS);
  const rpa = (await findRow(change.db, 'rpas', { id })) ?? refuse('This RPA is no longer on file');
  requireQual(change.actor, rpa.qual);
  requireAnothersRpa(change, rpa.employeeId);
  return rpa;
}

/** Allowed even after it has paid someone, as a change of its end or its rate is: an adjustment follows. */
async function moveStart(change: Change, id: number, startDate: Day): Promise<void> {
  const stored = await requireChangeableRpa(change, id);
  await saveRecord(change, RPA, { stored, row: { ...stored, startDate } });
}

/** Deletes an RPA entered by mistake. One that has paid someone is kept, since it explains the rate. */
export async function removeRpa(change: Change, { id }: Pick<Rpa, 'id'>): Promise<void> {
  const rpa = await requireChangeableRpa(change, id);
  const period = await firstPeriodPaid(change, rpa);
  if (period) refuse(`The roster of ${period} rests on this RPA. End it, and add another`);
  await deleteRows(change.db, 'rpas', { id });
  change.audit('delete', rpaLabel(rpa));
}

/** Adds an RPA, or puts it in the place of `old`. It refuses to overwrite any other RPA. */
export async function replaceRpa(change: Change, old: Rpa | null, given: GivenRpa): Promise<void> {
  const same = (await listRpas(change, given)).find((rpa) => isSameRpa(rpa, given));
  if (same && same.id !== old?.id)
    refuse(`An RPA of this qual, class and GL already starts on ${given.startDate}`, 'startDate');
  if (old && !same) {
    if (isSameRpa(old, { ...given, startDate: old.startDate }))
      await moveStart(change, old.id, given.startDate);
    else await removeRpa(change, old);
  }
  await storeRpa(change, given);
}
