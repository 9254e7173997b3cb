import type { TaxCode } from '#db/tables/saas-pay';
import { dayFromNumber } from '#values/day';
import { type Cents, cents, formatHundredths, formatMoney as money, minus, plus } from '#values/hundredths';
import { counted } from '#values/text';
import { payCode } from '../codes.ts';
import { type AllowanceWorking, DAYS_A_PERIOD } from '../pay/allowance.ts';
import type { Basis } from '../pay/basis.ts';
import { PERIODS_A_YEAR, type Slice, slicesOf, taxTables } from '../pay/taxes.ts';
import type { TransitionWorking } from '../pay/transition.ts';
import type { PayItem, PayLine, Payment } from './payments.ts';

// Each of these retells what a run kept of its arithmetic. None figures pay again from today's records.

function allowance(
  { fromDay, throughDay, amount }: PayLine,
  [from, daysBefore, paidBefore, stretches]: AllowanceWorking,
): string[] {
  let [day, paidDays] = [from, daysBefore];
  const days = stretches.map(([count, rate]) => {
    const dates = `  ${dayFromNumber(day)} to ${dayFromNumber(day + count - 1)}`;
    day += count;
    if (typeof rate === 'string') return `${dates}  ${counted(count, 'day')} ${rate}, unpaid`;
    paidDays += count;
    return `${dates}  paid days ${paidDays - count + 1}-${paidDays} at ${money(rate)} per ${DAYS_A_PERIOD}`;
  });
  const terms = stretches.flatMap(([count, rate]) =>
    typeof rate === 'string' ? [] : `${count} x ${money(rate)}`,
  );
  const due = plus(amount, paidBefore);
  return [
    `For the period ${fromDay} to ${throughDay}:`,
    ...days,
    terms.length > 0
      ? `  (${terms.join(' + ')}) / ${DAYS_A_PERIOD} = ${money(due)}, rounded once`
      : '  No day of it is paid.',
    ...(paidBefore === 0
      ? []
      : [`  Made good: ${money(due)} due - ${money(paidBefore)} paid before = ${money(amount)}`]),
  ];
}

function transition(
  { amount }: PayLine,
  { reason, rate, earlierEnrollments, paidBefore }: TransitionWorking,
): string[] {
  return [
    `${reason}.`,
    `  Rate ${money(rate)}`,
    ...(earlierEnrollments === 0
      ? []
      : [`  less ${money(earlierEnrollments)} earned in earlier enrollments`]),
    ...(paidBefore === 0 ? [] : [`  less ${money(paidBefore)} paid before`]),
    ...(amount === rate ? [] : [`  = ${money(amount)}`]),
  ];
}

const RULES: Readonly<Record<PayItem['treatment'], string>> = {
  equal: 'Already handed over, so it is an earning and an equal deduction.',
  debt: 'A debt. Debts take what is left after taxes: NCVR, ALLT, then the oldest.',
  bonus: 'Paid by a Bonus run.',
  paydue: 'Pay that was not collected. It is added to the net, untaxed.',
  void: 'It has since been backed out.',
};

function ofItem({ source, reference, date, amount, treatment }: PayItem): string[] {
  const what = source === 'net' ? 'negative net' : [source, reference].filter(Boolean).join(' ');
  return [`From ${what}, dated ${date}, which now stands at ${money(amount)}.`, RULES[treatment]];
}

const atRate = ({ wages, rate }: Slice): string => `  ${money(wages)} x ${formatHundredths(cents(rate))}%`;

function tax(
  { wages, yearWages, maritalStatus, effectiveDate }: Payment,
  { kind, code, amount }: PayLine,
  basis: Basis,
): string[] {
  const tables = taxTables(basis.taxes);
  const taxed = `Taxed pay is ${money(wages)}, at the rates in force on ${effectiveDate}.`;
  if (code === 'FIT') {
    const annual: Cents = cents(wages * PERIODS_A_YEAR);
    const brackets = tables[maritalStatus];
    return [
      taxed,
      `x ${PERIODS_A_YEAR} = ${money(annual)} a year. ${maritalStatus} is taxed above ${money(brackets[0]?.threshold ?? cents(0))}:`,
      ...slicesOf(brackets, 0, annual).map(atRate),
      `  added up, / ${PERIODS_A_YEAR} = ${money(amount)}`,
    ];
  }
  const brackets = tables[code as Exclude<TaxCode, 'FIT'>];
  const matched = kind === 'employer' && code === 'MED' ? brackets.slice(0, 1) : brackets;
  return [
    taxed,
    ...slicesOf(matched, minus(yearWages, wages), yearWages).map(atRate),
    `  = ${money(amount)}, rounded half up`,
  ];
}

function steps(payment: Payment, line: PayLine, basis: Basis): string[] {
  if (line.kind === 'tax' || line.kind === 'employer') return tax(payment, line, basis);
  if (line.working === null) {
    return line.item
      ? ofItem(line.item)
      : [`Paid to the allottee for ${payment.periodBegin} to ${payment.periodEnd}.`];
  }
  const working: unknown = JSON.parse(line.working);
  return line.code === 'LA'
    ? allowance(line, working as AllowanceWorking)
    : transition(line, working as TransitionWorking);
}

export function explainLine(payment: Payment, line: PayLine, basis: Basis): string[] {
  const { title, taxed } = payCode(line.code);
  const untaxed =
    line.kind === 'earning' && !taxed && payment.type !== 'allotment' ? ['It is not taxed.'] : [];
  return [`${line.code} ${title}: ${money(line.amount)}`, ...steps(payment, line, basis), ...untaxed];
}
