import type { LineKind } from '#db/tables/saas-pay';
import { formatMoney as money } from '#values/hundredths';
import { fit } from '#values/text';
import type { Context } from '../../site/context.ts';
import type { Basis } from '../pay/basis.ts';
import { runTypeTitle } from '../types.ts';
import { explainLine } from './explain-line.ts';
import { type PayLine, type Payment, type Posting, studentPay, totalPosted } from './payments.ts';

export type PaymentFigure = 'gross' | 'deductions' | 'paydue' | 'net';

const KINDS: Readonly<Record<PaymentFigure, readonly LineKind[]>> = {
  gross: ['earning'],
  deductions: ['tax', 'deduction'],
  paydue: ['paydue'],
  net: ['earning', 'tax', 'deduction', 'paydue'],
};

/** A backout is explained by the payment that it reverses. */
async function explainLines(
  context: Context,
  payment: Payment,
  chosen: (line: PayLine) => boolean,
): Promise<string[]> {
  const { studentId, reversesId, backoutDate, runId } = payment;
  const original =
    reversesId === null
      ? undefined
      : (await studentPay(context, studentId)).payments.find(({ id }) => id === reversesId);
  if (original)
    return [
      '',
      `Backed out on ${backoutDate}. It reverses this:`,
      ...(await explainLines(context, original, chosen)),
    ];
  const run = await context.db
    .selectFrom('payRuns')
    .select('basis')
    .where('id', '=', runId)
    .executeTakeFirstOrThrow();
  const basis = JSON.parse(run.basis ?? '{}') as Basis;
  return payment.lines.filter(chosen).flatMap((line) => ['', ...explainLine(payment, line, basis)]);
}

export async function whyLine(context: Context, { payment, line }: Posting): Promise<string[]> {
  return (await explainLines(context, payment, (each) => each.line === line.line)).slice(1);
}

export async function whyFigure(
  context: Context,
  payment: Payment,
  figure: PaymentFigure,
): Promise<string[]> {
  const { gross, deductions, paydue, net, reversesId } = payment;
  const counts = (line: PayLine): boolean => KINDS[figure].includes(line.kind);
  const terms = payment.lines.filter(counts).map((line) => `${line.code} ${money(line.amount)}`);
  const sum =
    figure === 'net'
      ? `${money(gross)} earnings - ${money(deductions)} deductions + ${money(paydue)} paydue = ${money(net)}`
      : `${terms.join(' + ') || 'None'} = ${money(payment[figure])}`;
  const belowZero = figure === 'net' && net < 0 && reversesId === null;
  return [
    sum,
    ...(belowZero ? ['A net below zero is paid as zero, and becomes the debt NCVR.'] : []),
    ...(await explainLines(context, payment, counts)),
  ];
}

/** A total over several payments: each one's part, oldest first. */
export function whyTotal(postings: readonly Posting[]): string[] {
  const row = (label: string, amount: string): string => fit(label, 44) + fit(amount, 12, true);
  return [
    ...postings
      .toReversed()
      .map(({ payment: { type, periodEnd, reversesId }, line }) =>
        row(
          `${periodEnd} ${runTypeTitle(type)} ${line.code}${reversesId === null ? '' : ', backed out'}`,
          money(line.amount),
        ),
      ),
    row('Total', money(totalPosted(postings))),
    '',
    'Pay History shows the days, rates and rules of each.',
  ];
}
