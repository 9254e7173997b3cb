import { formatHundredths, type Points } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { academicYearOf, type Term } from '#values/term';
import type { Change } from '../../site/context.ts';
import type { Setting } from '../../site/setting.ts';
import type { Employee } from '../records/types.ts';
import {
  administrativeLimit,
  fullTimeTermLimit,
  overloadLimit,
  partTimeLimit,
  partTimeTermLimit,
} from '../settings.ts';
import { loadTotals, type Totals } from './totals.ts';

interface Limit {
  readonly kind: 'overload' | 'partTime' | 'administrative' | 'term';
  readonly label: string;
  readonly usual: Setting<Points>;
  counted(totals: Totals): Points;
}

function limitsOf({ payClass }: Employee): Limit[] {
  const usualForTerm = payClass === 'P1' ? partTimeTermLimit : fullTimeTermLimit;
  const limits: Limit[] = [
    { kind: 'term', label: 'term', usual: usualForTerm, counted: ({ term }) => term.total },
    { kind: 'overload', label: 'overload', usual: overloadLimit, counted: ({ year }) => year.overload },
    {
      kind: 'administrative',
      label: 'admin',
      usual: administrativeLimit,
      counted: ({ year }) => year.administrative,
    },
    { kind: 'partTime', label: 'part-time', usual: partTimeLimit, counted: ({ year }) => year.partTime },
  ];
  return limits.filter(({ kind }) => kind !== 'partTime' || payClass !== 'P1');
}

/**
 * Runs `work` and refuses it if it takes the employee past a limit, or leaves more designated than there is overload.
 * Someone who is past a limit already may still be given fewer points.
 */
export async function withinLimits<T>(
  change: Change,
  employee: Employee,
  term: Term,
  work: () => Promise<T>,
): Promise<T> {
  const before = await loadTotals(change, employee, term);
  const result = await work();
  const after = await loadTotals(change, employee, term);
  const exceptions = await change.db
    .selectFrom('employeeLimits')
    .selectAll()
    .where('employeeId', '=', employee.employeeId)
    .where('year', '=', academicYearOf(term))
    .execute();
  for (const { kind, label, usual, counted } of limitsOf(employee)) {
    const limit = exceptions.find((exception) => exception.kind === kind)?.points ?? change.setting(usual);
    if (counted(after) > limit && counted(after) > counted(before)) {
      refuse(
        `Employee Reached LIMIT of ${formatHundredths(limit)} ${label} points: the total would be ${formatHundredths(counted(after))}`,
        'points',
      );
    }
  }
  const { designated, overload } = after.term;
  if (designated > overload && overload < before.term.overload) {
    refuse(
      `${formatHundredths(designated)} points are designated but overload would be ${formatHundredths(overload)}. Undesignate first`,
      'points',
    );
  }
  return result;
}
