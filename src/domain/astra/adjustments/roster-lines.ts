// How approved adjustments reach a roster, and leave it paid.
import { findRows, type Row } from '#db/rows';
import { groupBy, sortedBy } from '#values/groups';
import { atRate, type Cents, cents, divideHalfUp, hours, type Hours, minus, sumOf } from '#values/hundredths';
import type { Change, Context } from '../../site/context.ts';
import { employeeName } from '../records/employees.ts';
import { shareHasRpa } from '../records/rpas.ts';
import { type MaybeHeld, shareIsNotHeld, withHolds } from '../rosters/holds.ts';
import { adjustmentLine, type RosterKey, type RosterLine } from '../rosters/lines.ts';
import { recoveryLimit } from '../settings.ts';
import { adjustmentsDueIn, backPayDueIn } from './paying-period.ts';

type Adjustment = Row<'adjustments'>;
type Installment = Pick<RosterLine, 'hours' | 'hourlyRate' | 'gross'>;

const ONE_HOUR = hours(100);

/**
 * As much of `owed` as fits in `room`, in hours at the adjustment's difference in rate. A last amount that no number
 * of hours gives to the cent is one hour at that amount, so that hours times rate is always the gross.
 */
function installmentOf(adjustment: Adjustment, owed: Cents, room = Infinity): Installment {
  const rate = cents(Math.abs(adjustment.dueRate - adjustment.paidRate));
  const [size, sign] = [Math.abs(owed), Math.sign(owed)];
  const line = (count: number, hourlyRate: Cents): Installment => {
    const signed: Hours = hours(sign * count);
    return { hours: signed, hourlyRate, gross: atRate(signed, hourlyRate) };
  };
  if (size > room) return line(Math.floor((room * ONE_HOUR) / rate), rate);
  const count = owed === adjustment.amount ? adjustment.hours : divideHalfUp(size * ONE_HOUR, rate);
  return atRate(count, rate) === size ? line(count, rate) : line(ONE_HOUR, cents(size));
}

/** What is outstanding of each adjustment and on no signed roster yet. */
export async function unsignedBalances(
  { db }: Context,
  adjustments: readonly Adjustment[],
): Promise<Map<number, Cents>> {
  const signed = await db
    .selectFrom('adjustmentLines')
    .innerJoin('rosters', 'rosters.id', 'adjustmentLines.rosterId')
    .select(['adjustmentId', 'gross'])
    .where(
      'adjustmentId',
      'in',
      adjustments.map(({ id }) => id),
    )
    .where('outcome', 'is', null)
    .execute();
  const linesOf = groupBy(signed, (line) => line.adjustmentId);
  return new Map(
    adjustments.map(({ id, outstanding }) => [
      id,
      minus(
        outstanding,
        sumOf(linesOf.get(id) ?? [], (line) => line.gross),
      ),
    ]),
  );
}

/**
 * The overpaid employees from whom this roster recovers money. In each period, one roster takes all of a person's
 * recoveries, so that neither the limit nor the check depends on which other rosters get signed. That roster is the one
 * that overpaid them, if it still pays them.
 */
async function recoveredHere(
  context: Context,
  key: RosterKey,
  debts: readonly Adjustment[],
): Promise<string[]> {
  const { db } = context;
  const debtors = groupBy(debts, (debt) => debt.employeeId);
  const ids = [...debtors.keys()];
  const paying = await db
    .selectFrom('assignments')
    .crossJoin('portions')
    .crossJoin('shares')
    .innerJoin('payPeriods', 'payPeriods.period', 'shares.period')
    .select(['employeeId', 'qual', 'payClass'])
    .whereRef('portions.assignmentId', '=', 'assignments.id')
    .whereRef('shares.portionId', '=', 'portions.id')
    .where('employeeId', 'in', ids)
    .where('shares.period', '=', key.period)
    .where('rosterQual', 'is not', null)
    .where((where) =>
      where.or([
        where('rosterLineId', 'is not', null),
        where.and([shareHasRpa(where), shareIsNotHeld(where)]),
      ]),
    )
    .execute();
  const taken = await db
    .selectFrom('adjustments')
    .innerJoin('adjustmentLines', 'adjustmentLines.adjustmentId', 'adjustments.id')
    .innerJoin('rosters', 'rosters.id', 'adjustmentLines.rosterId')
    .select('employeeId')
    .where('employeeId', 'in', ids)
    .where('period', '=', key.period)
    .whereRef('dueRate', '<', 'paidRate')
    .execute();
  const nameOf = ({ qual, payClass }: Pick<RosterKey, 'qual' | 'payClass'>): string => qual + payClass;
  return [...debtors].flatMap(([employeeId, [oldest]]) => {
    const rosters = paying
      .filter((each) => each.employeeId === employeeId)
      .map(nameOf)
      .sort();
    const chosen = rosters.includes(nameOf(oldest)) ? nameOf(oldest) : (rosters[0] ?? nameOf(key));
    return chosen === nameOf(key) && !taken.some((each) => each.employeeId === employeeId) ? employeeId : [];
  });
}

async function recoveries(
  context: Context,
  key: RosterKey,
  paid: readonly RosterLine[],
): Promise<RosterLine[]> {
  if (paid.length === 0) return [];
  const payees = groupBy(paid, (line) => line.employeeId);
  const debts = await adjustmentsDueIn(context, key.period)
    .selectAll()
    .where('employeeId', 'in', [...payees.keys()])
    .whereRef('dueRate', '<', 'paidRate')
    .orderBy('id')
    .execute();
  if (debts.length === 0) return [];
  const owed = await unsignedBalances(context, debts);
  const here = await recoveredHere(context, key, debts);
  return [...payees].flatMap(([employeeId, lines]) => {
    let room = Math.min(
      sumOf(lines, (line) => line.gross),
      context.setting(recoveryLimit) ?? Infinity,
    );
    return debts.flatMap((debt) => {
      const balance = owed.get(debt.id);
      if (debt.employeeId !== employeeId || !here.includes(employeeId) || !balance) return [];
      const installment = installmentOf(debt, balance, room);
      room += installment.gross;
      return installment.gross < 0 ? adjustmentLine(debt, { ...installment, name: lines[0].name }) : [];
    });
  });
}

/** The back pay and recoveries of a roster that level 1 has yet to sign, and that pays `work`. */
export async function adjustmentLines(
  context: Context,
  key: RosterKey,
  work: readonly RosterLine[],
): Promise<MaybeHeld[]> {
  const due = await backPayDueIn(context, key.period)
    .innerJoin('employees', 'employees.employeeId', 'adjustments.employeeId')
    .selectAll('adjustments')
    .select(['lastName', 'firstName'])
    .where('qual', '=', key.qual)
    .where('adjustments.payClass', '=', key.payClass)
    .execute();
  const owed = due.map((each) =>
    adjustmentLine(each, { ...installmentOf(each, each.outstanding), name: employeeName(each) }),
  );
  const backPay = await withHolds(context, key, owed);
  const recovered = await recoveries(context, key, [...work, ...backPay.filter(({ hold }) => !hold)]);
  const lines = [...backPay, ...(await withHolds(context, key, recovered))];
  return sortedBy(lines, ({ adjustment }) => [String(adjustment?.id).padStart(12)]);
}

/** Takes a released roster's lines off what is outstanding. */
export async function markAdjustmentsReleased({ db }: Change, rosterId: number): Promise<void> {
  for (const { adjustmentId, gross } of await findRows(db, 'adjustmentLines', { rosterId })) {
    await db
      .updateTable('adjustments')
      .set((column) => ({ outstanding: column('outstanding', '-', gross) }))
      .where('id', '=', adjustmentId)
      .execute();
  }
}
