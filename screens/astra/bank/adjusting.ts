import { type AccountState, setAccount } from '#domain/astra/bank/account';
import { adjustBank, planAdjustment } from '#domain/astra/bank/adjust';
import { cancelPayOut, payOutOfBank, planCancellation, planPayOut } from '#domain/astra/bank/pay-out';
import type { Change } from '#domain/site/context';
import { asDay, confirm, type Visit } from '#forms/kit';
import { type Cents, formatHundredths as show, formatMoney, type Points, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { Term } from '#values/term';

export const ACTIONS = {
  A: "Adjust a term's balance",
  P: 'Pay points out on the L1 roster',
  C: 'Cancel the latest pay-out',
};

interface Typed extends AccountState {
  readonly employeeId: string;
  readonly term: Term;
  readonly action: keyof typeof ACTIONS | null;
  readonly points: Points | null;
  readonly rate: Cents | null;
  readonly qual: string | null;
  readonly reason: string | null;
}

/** What the operator confirms, the work that follows, and the message after it. */
interface Posting {
  readonly lines: readonly string[];
  post(change: Change): Promise<unknown>;
  readonly done: string;
}

async function postingFor({ context }: Visit, typed: Typed): Promise<Posting> {
  const { employeeId, term, action } = typed;
  const reason = typed.reason ?? '';
  if (action === 'C') {
    const { points } = await planCancellation(context, employeeId, reason);
    return {
      lines: [`Put the pay-out of ${show(points)} points back in the bank.`],
      post: (change) => cancelPayOut(change, employeeId, reason),
      done: 'Pay-out has been cancelled',
    };
  }
  const request = { ...typed, reason, points: typed.points ?? refuse('Points is required', 'points') };
  if (action === 'A') {
    const rate = await planAdjustment(context, request);
    return {
      lines: [`Adjust term ${term} by ${show(request.points)} points at ${formatMoney(rate)} a point.`],
      post: (change) => adjustBank(change, request),
      done: 'Bank balance has been adjusted',
    };
  }
  if (typed.rate !== null) refuse('A pay-out is paid at the banked rates. Leave Rate blank', 'rate');
  const payOut = { ...request, qual: typed.qual ?? refuse('Qual-1 Charged is required', 'qual') };
  const { period, lines } = await planPayOut(context, payOut);
  const where = `the ${payOut.qual} L1 roster of period ${period.period}`;
  return {
    lines: [
      `Pay ${show(payOut.points)} points on ${where}.`,
      ...lines.map(
        (line) =>
          `  ${show(line.points)} points banked at ${formatMoney(line.hourlyRate)} an hour: ${formatMoney(line.gross)}`,
      ),
      `The check of ${asDay(period.checkDate)} pays ${formatMoney(sumOf(lines, (line) => line.gross))} for them.`,
    ],
    post: (change) => payOutOfBank(change, payOut),
    done: `${show(payOut.points)} points are on ${where}`,
  };
}

export async function postToAccount(visit: Visit, typed: Typed): Promise<string> {
  const { employeeId, action, points, rate, reason } = typed;
  if (!action) {
    if ((points ?? rate ?? reason) !== null) refuse('Enter A, P or C to say what to do', 'action');
    const outcome = await visit.change((change) => setAccount(change, employeeId, typed));
    return outcome === 'changed' ? 'Bank account has been updated' : 'Nothing was changed';
  }
  const { lines, post, done } = await postingFor(visit, typed);
  if (!(await confirm(visit, ACTIONS[action], lines))) refuse('Nothing was posted. Press ENTER to go on');
  await visit.change(async (change) => {
    await post(change);
    await setAccount(change, employeeId, typed);
  });
  return done;
}
