// The assignments and classes behind one account's figures.
import { groupBy } from '#values/groups';
import {
  atRate,
  type Cents,
  cents,
  formatHundredths as show,
  formatMoney,
  minus,
  type Points,
  sumOf,
} from '#values/hundredths';
import type { Term } from '#values/term';
import type { Context } from '../../site/context.ts';
import { PAY_OUT } from '../distribution/views.ts';
import { employeeName } from '../records/employees.ts';
import { HOURS_A_POINT } from '../rosters/line-parts.ts';
import type { BudgetKey } from './budgets.ts';
import { termsIn, unstaffedClasses, type UsualRate, usualRates } from './estimates.ts';
import { outstandingAdjustments, unsignedWork } from './scheduled.ts';
import { budgetStatus, type Figures, totalLine } from './status.ts';

export interface AccountLine extends Pick<Figures, 'paid' | 'scheduled' | 'unstaffed'> {
  readonly name: string;
  /** A class's reference or a task's code. */
  readonly reference?: string;
  readonly term?: Term;
  readonly points?: Points;
  readonly employeeId?: string;
  readonly isTask?: boolean;
  /** Says how, where the line's cost is estimated. */
  readonly estimate?: string | undefined;
}

const NOTHING = { paid: cents(0), scheduled: cents(0), unstaffed: cents(0) };

async function assignmentLines(
  context: Context,
  key: BudgetKey,
  usualRate: UsualRate,
): Promise<AccountLine[]> {
  const { year, qual, glCode } = key;
  const work = context.db
    .selectFrom('assignments')
    .crossJoin('portions')
    .whereRef('portions.assignmentId', '=', 'assignments.id')
    .where('assignments.qual', '=', qual)
    .where('assignments.term', 'in', termsIn(year))
    .where('portions.glCode', '=', glCode)
    .where('portions.kind', '<>', 'bank');
  const portions = await work
    .innerJoin('employees', 'employees.employeeId', 'assignments.employeeId')
    .leftJoin('classes', 'classes.id', 'assignments.classId')
    .select([
      'portions.id',
      'portions.points',
      'portions.payClass',
      'assignments.term',
      'reference',
      'taskCode',
    ])
    .select(['employees.employeeId', 'lastName', 'firstName'])
    .orderBy('employees.searchKey')
    .orderBy('employees.employeeId')
    .orderBy('assignments.term')
    .orderBy('portions.id')
    .execute();
  const signed = await work
    .crossJoin('shares')
    .innerJoin('rosterLines', 'rosterLines.id', 'shares.rosterLineId')
    .leftJoin('lineParts', (on) =>
      on
        .onRef('lineParts.rosterLineId', '=', 'rosterLines.id')
        .onRef('lineParts.portionId', '=', 'portions.id'),
    )
    .select(['portions.id', 'released', 'shares.points', 'rosterLines.hourlyRate'])
    .select(['lineParts.hours as partHours', 'lineParts.hourlyRate as partRate'])
    .whereRef('shares.portionId', '=', 'portions.id')
    .execute();
  const { lines, estimated } = await unsignedWork(context, { year, quals: [qual] }, usualRate);

  const signedOf = groupBy(signed, (share) => share.id);
  const unsignedOf = groupBy(
    lines.flatMap((line) => line.parts),
    (part) => part.portionId,
  );
  const signedFor = (id: number, released: number): Cents =>
    sumOf(signedOf.get(id)?.filter((share) => share.released === released) ?? [], (share) =>
      atRate(share.partHours ?? share.points * HOURS_A_POINT, share.partRate ?? share.hourlyRate),
    );
  return portions.map(({ id, payClass, reference, taskCode, ...portion }) => ({
    ...NOTHING,
    ...portion,
    name: employeeName(portion),
    reference: reference ?? taskCode ?? PAY_OUT,
    isTask: taskCode !== null,
    paid: signedFor(id, 1),
    scheduled: cents(
      signedFor(id, 0) + sumOf(unsignedOf.get(id) ?? [], (part) => atRate(part.hours, part.hourlyRate)),
    ),
    estimate: estimated.has(id)
      ? `Points that wait for an RPA are counted at the average rate, ${formatMoney(usualRate({ qual, payClass, glCode }))}.`
      : undefined,
  }));
}

interface AccountLines {
  readonly figures: Figures;
  /** They add up to the figures. */
  readonly lines: readonly AccountLine[];
}

export async function accountLines(context: Context, key: BudgetKey): Promise<AccountLines> {
  const { year, qual, glCode } = key;
  const ofAccount = <Each extends { glCode: string }>(all: readonly Each[]): Each[] =>
    all.filter((each) => each.glCode === glCode);
  const figures = totalLine(qual, '', ofAccount(await budgetStatus(context, { year, scope: qual })));
  const asked = { year, quals: [qual] };
  const usualRate = await usualRates(context, year);
  const assigned = await assignmentLines(context, key, usualRate);
  const unstaffed = ofAccount(await unstaffedClasses(context, asked, usualRate)).map((section) => ({
    ...NOTHING,
    ...section,
    name: `(${section.course})`,
    unstaffed: section.gross,
    estimate: `${show(section.points)} points x ${HOURS_A_POINT} hours at the average rate, ${formatMoney(section.hourlyRate)}.`,
  }));
  const adjusting = sumOf(ofAccount(await outstandingAdjustments(context, asked)), (each) => each.gross);
  const rest = (figure: 'paid' | 'scheduled'): Cents =>
    minus(
      figures[figure],
      sumOf(assigned, (line) => line[figure]),
    );
  const others = [
    { ...NOTHING, name: 'Adjustments to come', scheduled: adjusting },
    {
      ...NOTHING,
      name: 'Hours and other',
      paid: rest('paid'),
      scheduled: minus(rest('scheduled'), adjusting),
    },
  ].filter(({ paid, scheduled }) => paid !== 0 || scheduled !== 0);
  return { figures, lines: [...assigned, ...unstaffed, ...others] };
}
