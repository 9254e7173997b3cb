import type { Context } from '#domain/site/context';
import { paceOf } from '#domain/work-study/earnings/pace';
import { type Posting, postingsOf, standing } from '#domain/work-study/earnings/postings';
import { formatShares, paidOf } from '#domain/work-study/earnings/split';
import type { Position } from '#domain/work-study/positions/position';
import { payPeriodDays } from '#domain/work-study/settings';
import { asDay } from '#forms/kit';
import { type Cents, formatHundredths, formatMoney, sumOf } from '#values/hundredths';

const across = (start: string, cells: readonly string[]): string =>
  start.padEnd(30) + cells.map((cell) => cell.padStart(10)).join('');

function sourceOf({ source, reverses }: Posting): string {
  if (reverses !== null) return 'reversed';
  return source === 'hours' ? 'typed' : 'payroll';
}

/** For PF1 on Paid to date: each posting and its split. */
export async function explainPaid(context: Context, position: Position): Promise<string[]> {
  const postings = await postingsOf(context, position.id);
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

/** For PF1 on Runs Out. */
export async function explainPace(context: Context, position: Position): Promise<string[]> {
  const pace = paceOf(position, await postingsOf(context, position.id), context.setting(payPeriodDays));
  if (!pace) return ['There are no recent earnings to judge the pace by.'];
  return [
    `${formatMoney(pace.amount)} was earned in the ${pace.days} days to ${asDay(pace.through)}.`,
    `At that pace the ${formatMoney(position.left)} left lasts until ${asDay(pace.runsOutOn)}.`,
    `The work period ends on ${asDay(position.workEnd)}.`,
  ];
}
