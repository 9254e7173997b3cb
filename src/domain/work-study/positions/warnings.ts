// Terms that release 1.0 took. Each brings a warning, and has a setting that makes it a refusal.
import { type Day, earlier, later, longDay } from '#values/day';
import { type Cents, cents, formatHundredths } from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { Context } from '../../site/context.ts';
import { minimumWages, refuseLowRates, refuseOtherAccounts } from '../settings.ts';
import { formatDepartment } from '../types.ts';
import type { Position } from './position.ts';

export type WorkPeriod = Pick<Position, 'workStart' | 'workEnd'>;

export const minimumWageOn = (context: Context, day: Day): Cents =>
  context.setting(minimumWages).findLast(({ from }) => from <= day)?.rate ?? cents(0);

/** Today, or the nearest day of the work period. */
const presentDay = ({ now }: Context, { workStart, workEnd }: WorkPeriod): Day =>
  earlier(later(now.day, workStart), workEnd);

const under = (rate: Cents, wage: Cents): string =>
  `${formatHundredths(rate)} is under the minimum wage of ${formatHundredths(wage)}`;

/** It also tells of a higher minimum that comes before the work period ends. */
export function wageWarning(context: Context, rate: Cents, period: WorkPeriod): string | undefined {
  const day = presentDay(context, period);
  const wage = minimumWageOn(context, day);
  if (rate < wage) return under(rate, wage);
  const coming = context
    .setting(minimumWages)
    .find((each) => each.from > day && each.from <= period.workEnd && rate < each.rate);
  return coming && `${under(rate, coming.rate)} from ${longDay(coming.from)}`;
}

export function checkMinimumWage(context: Context, rate: Cents, period: WorkPeriod): void {
  const wage = minimumWageOn(context, presentDay(context, period));
  if (rate < wage && context.setting(refuseLowRates)) refuse(under(rate, wage), 'hourlyRate');
}

export function accountWarning(account: Position['account'], department: string): string | undefined {
  if (account.department === null || account.department === department) return undefined;
  return `The account belongs to department ${formatDepartment(account.department)}`;
}

export function checkAccountOwner(context: Context, account: Position['account'], department: string): void {
  const warning = accountWarning(account, department);
  if (warning && context.setting(refuseOtherAccounts)) refuse(warning, 'glAccount');
}

/** None once the position is closed or its work period is over. */
export function warningsOn(context: Context, position: Position): string[] {
  if (position.closedOn || position.workEnd < context.now.day) return [];
  return [
    wageWarning(context, position.hourlyRate, position),
    accountWarning(position.account, position.department),
  ].flatMap((warning) => (warning ? `Warning on ${position.position}: ${warning}` : []));
}
