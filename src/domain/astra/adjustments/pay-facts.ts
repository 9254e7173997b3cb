import { flag } from '#db/columns';
import { findRows, type Row } from '#db/rows';
import { groupBy } from '#values/groups';
import { cents, plus, points } from '#values/hundredths';
import { overlapsOf } from '#values/sums';
import { academicYearOf, periodOf, type Term, termOf, termOfPeriod } from '#values/term';
import type { Context } from '../../site/context.ts';
import { CODES } from '../bank/ledger.ts';
import { EARNING_COLUMNS, type PricedPoints } from '../distribution/earning.ts';
import { currentTerm, listPayPeriods } from '../records/calendar.ts';
import { absencesAmong, HOURS_A_POINT, ownPeriod } from '../rosters/line-parts.ts';
import type { PaidHours, PaidPoints, PaidWork, PayFacts } from './due-less-paid.ts';

type PartsByLine = ReadonlyMap<number | null, readonly Row<'lineParts'>[]>;

interface Whose {
  readonly employeeIds: readonly string[];
  readonly firstTerm: Term;
}

async function loadParts({ db }: Context, { employeeIds }: Whose): Promise<PartsByLine> {
  const parts = await db
    .selectFrom('rosterLines')
    .innerJoin('lineParts', 'lineParts.rosterLineId', 'rosterLines.id')
    .selectAll('lineParts')
    .where('employeeId', 'in', employeeIds)
    .orderBy('rosterLineId')
    .orderBy('sequence')
    .execute();
  return groupBy(parts, (part) => part.rosterLineId);
}

type BankedShare = Pick<Row<'bankEntries'>, 'employeeId' | 'term' | 'qual' | 'period'> &
  Pick<PricedPoints, 'points'>;

/** Gives a function that hands each banked share, in the order of posting, its rates from the ledger. */
async function bankedRates(
  { db }: Context,
  { employeeIds }: Whose,
): Promise<(share: BankedShare) => PricedPoints[]> {
  const keyOf = ({ employeeId, term, qual, period }: Omit<BankedShare, 'points'>): string =>
    [employeeId, term, qual, period].join();
  const posted = groupBy(
    await findRows(db, 'bankEntries', { employeeId: employeeIds, code: CODES.banked }, 'id'),
    keyOf,
  );
  const taken = new Map<string, number>();
  return (share) => {
    const before = taken.get(keyOf(share)) ?? 0;
    taken.set(keyOf(share), before + share.points);
    return overlapsOf(posted.get(keyOf(share)) ?? [], (entry) => entry.banked, before, share.points).map(
      ([{ rate }, banked]) => ({ points: banked, hourlyRate: cents(rate / HOURS_A_POINT) }),
    );
  };
}

async function loadWork(context: Context, whose: Whose, parts: PartsByLine): Promise<PaidWork[]> {
  const shares = await context.db
    .selectFrom('assignments')
    // Cross joins fix the order: some employees' assignments are far fewer than a period's shares.
    .crossJoin('portions')
    .crossJoin('shares')
    .leftJoin('classes', 'classes.id', 'assignments.classId')
    .leftJoin('rosterLines', 'rosterLines.id', 'shares.rosterLineId')
    .select(EARNING_COLUMNS)
    .select(['portionId', 'kind', 'reference', 'taskCode', 'status'])
    .select(['period', 'shares.points', 'rosterLineId', 'paidBefore', 'hourlyRate'])
    .whereRef('portions.assignmentId', '=', 'assignments.id')
    .whereRef('shares.portionId', '=', 'portions.id')
    .where('assignments.employeeId', 'in', whose.employeeIds)
    .where('assignments.term', '>=', whose.firstTerm)
    .where('portions.bankRate', '=', cents(0))
    .where((where) => where.or([where('released', '=', 1), where('rosterLineId', 'is not', null)]))
    .orderBy('portionId')
    .orderBy('period')
    .execute();
  const banked = await bankedRates(context, whose);
  const runsOf = (share: (typeof shares)[number]): PricedPoints[] => {
    if (share.hourlyRate === null) return share.paidBefore ? [] : banked(share);
    const own = parts.get(share.rosterLineId)?.filter((part) => part.portionId === share.portionId);
    return (
      own?.map(({ hours, hourlyRate }) => ({ points: points(hours / HOURS_A_POINT), hourlyRate })) ?? [
        { points: share.points, hourlyRate: share.hourlyRate },
      ]
    );
  };

  return [...groupBy(shares, (share) => share.portionId).values()].map((own) => {
    const payments: PaidPoints[] = [];
    let before = points(0);
    for (const share of own) {
      // The earlier system's rates are not known. Its points are not priced, and only count as paid before the others.
      if (share.paidBefore) before = plus(before, share.points);
      const { period, rosterLineId } = share;
      for (const { points: paid, hourlyRate } of runsOf(share)) {
        payments.push({ points: paid, hourlyRate, before, period, rosterLineId });
        before = plus(before, paid);
      }
    }
    const { kind, reference, taskCode, status, ...work } = own[0];
    const label = reference ? `Class ${reference}` : `Task ${taskCode}`;
    return { label, banked: flag(kind === 'bank'), cancelled: status === 'cancelled', payments, ...work };
  });
}

async function loadHours(
  { db }: Context,
  { employeeIds, firstTerm }: Whose,
  parts: PartsByLine,
): Promise<PaidHours[]> {
  const entries = await db
    .selectFrom('rosterLines')
    .crossJoin('rosterHours')
    .selectAll('rosterHours')
    .select(['rosterLines.id as rosterLineId', 'absentHours', 'hourlyRate'])
    .whereRef('rosterHours.rosterLineId', '=', 'rosterLines.id')
    .where('rosterLines.employeeId', 'in', employeeIds)
    .where('period', '>=', periodOf(academicYearOf(firstTerm), 1))
    .orderBy('rosterHours.id')
    .execute();
  return [...groupBy(entries, (entry): number => entry.rosterLineId)]
    .flatMap(([rosterLineId, own]) =>
      [...absencesAmong(own, 0, own[0].absentHours), ...own.filter(({ kind }) => kind === 'substitute')].map(
        (entry) => {
          const period = ownPeriod(entry);
          const part = parts
            .get(rosterLineId)
            ?.find((each) => each.kind === entry.kind && each.period === period);
          return {
            ...entry,
            rosterLineId,
            period,
            paidIn: entry.period,
            hourlyRate: (part ?? entry).hourlyRate,
          };
        },
      ),
    )
    .filter(({ period }) => termOfPeriod(period) >= firstTerm);
}

/**
 * What `dueLessPaid` needs for up to some hundreds of employees, in every qual, for the terms that can still be opened.
 * The caller checks who may see the result.
 */
export async function loadPayFacts(context: Context, employeeIds: readonly string[]): Promise<PayFacts> {
  const { db } = context;
  const whose = { employeeIds, firstTerm: termOf(academicYearOf(await currentTerm(context)) - 1, 1) };
  const parts = await loadParts(context, whose);
  const adjustments = await findRows(db, 'adjustments', { employeeId: employeeIds }, 'id');
  return {
    calendar: await listPayPeriods(context),
    rpas: await findRows(db, 'rpas', { employeeId: employeeIds }),
    work: await loadWork(context, whose, parts),
    hours: await loadHours(context, whose, parts),
    adjustments: adjustments.filter(({ term }) => term >= whose.firstTerm),
  };
}
