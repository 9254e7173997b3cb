import { departmentType } from '#domain/access/grants';
import { type Posting, standing } from '#domain/work-study/earnings/postings';
import { formatShares, paidOf } from '#domain/work-study/earnings/split';
import type { Position } from '#domain/work-study/positions/position';
import { searchDepartments } from '#domain/work-study/setup/departments';
import { asDay, field } from '#forms/kit';
import { type Day, dayType } from '#values/day';
import { type Cents, formatHundredths, formatMoney, sumOf } from '#values/hundredths';
import type { ValueType } from '#values/value-type';

/** Wide enough for a ten-digit number typed with its dashes. */
export const DASHED_WIDTH = 12;

export const departmentField = field('Department', departmentType, {
  width: DASHED_WIDTH,
  carry: 'department',
  initial: ({ actor }) => (actor.departments.length === 1 ? actor.departments.join() : ''),
  search: {
    title: 'Departments',
    prompt: 'Name or number',
    find: async (context, text) =>
      (await searchDepartments(context, text)).map(({ department, name }) => ({
        value: department,
        label: name,
      })),
  },
});

/** Shown the way in which operators type it. */
export const longDayType: ValueType<Day> = { ...dayType, format: (day) => asDay(day, 'MM/DD/YYYY') };

const across = (start: string, cells: readonly string[]): string =>
  start.padEnd(30) + cells.map((cell) => cell.padStart(10)).join('');

function sourceOf({ source, reverses }: Posting): string {
  if (reverses !== null) return 'reversed';
  return source === 'hours' ? 'typed' : 'payroll';
}

/** For PF1 on Paid to date: each posting and its split. */
export function explainPaid(position: Position, postings: readonly Posting[]): string[] {
  if (postings.length === 0) return ['Nothing has been earned in this position yet.'];
  const amounts = (rows: readonly Posting[]): string[] =>
    (['amount', 'federal', 'departmentShare', 'overage'] as const).map((part) =>
      formatMoney(sumOf(rows, (row): Cents => row[part])),
    );
  const lines = postings.map((posting) => {
    const hours = posting.hours === null ? '' : formatHundredths(posting.hours);
    return across(
      `${asDay(posting.periodEnd)}   ${sourceOf(posting).padEnd(9)}${hours.padStart(8)}`,
      amounts([posting]),
    );
  });
  const shares = [...new Set(standing(postings).map((posting) => formatShares(posting.federalPercent)))];
  return [
    across('Period end Source      Hours', ['Earned', 'Federal', 'Dept', 'Overage']),
    ...lines,
    across('Total', amounts(postings)),
    '',
    `Paid to date is federal + dept = ${formatMoney(paidOf(position))}, split ${shares.join(' and ')}.`,
    'Overage is earned beyond the allocation, and the department pays it all.',
  ];
}
