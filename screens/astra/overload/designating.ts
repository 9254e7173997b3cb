// Marking courses and tasks as overload for the bank or for pay.
import {
  ALL_DESIGNATED,
  allotLast,
  type BankOrPay,
  designateOverload,
  type LoadRow,
  NO_OVERLOAD,
  type OverloadSplit,
  requireWholeSplit,
  undesignated,
} from '#domain/astra/overload/designate';
import { CLERKS } from '#domain/astra/roles';
import { ask, asPoints, changeEach, field, letter, optional, tabAfter, type Visit } from '#forms/kit';
import { formatHundredths, type Points, points, pointsType } from '#values/hundredths';
import { type OverloadView, showOverload } from './overload-parts.ts';

interface Marked {
  readonly row: LoadRow;
  readonly rowId: string;
  readonly choice: 'B' | 'P' | 'S' | null;
}

function askSplit(visit: Visit, row: LoadRow, available: Points): Promise<OverloadSplit | null> {
  return ask(visit, {
    title: 'Split Overload Point Distribution',
    picture: `
{title                               }
Points to designate: {points}

Bank: {bank  }    Pay: {pay   }`,
    fields: { bank: tabAfter(optional(field('Bank', pointsType))), pay: optional(field('Pay', pointsType)) },
    show: { title: `${row.reference ?? row.taskCode} ${row.title}`, points: asPoints(available) },
    accept: ({ bank, pay }) =>
      requireWholeSplit({ bank: bank ?? points(0), pay: pay ?? points(0) }, available),
  });
}

/** Asks for every split first, so that all the marked rows are stored together or not at all. */
async function save(
  visit: Visit,
  edits: readonly Marked[],
  { totals }: OverloadView,
): Promise<string | undefined> {
  const chosen: { row: LoadRow; rowId: string; choice: BankOrPay }[] = [];
  for (const { row, rowId, choice: typed } of edits) {
    if (!typed) continue;
    const earlier = chosen.map((each) => each.row);
    const choice = typed === 'S' ? await askSplit(visit, row, allotLast(totals.term, earlier, row)) : typed;
    if (!choice) return 'Nothing was designated';
    chosen.push({ row, rowId, choice });
  }
  const made = await changeEach(visit, chosen, (change, { row, choice }) =>
    designateOverload(change, row.assignmentId, choice),
  );
  const lacking = chosen.find((_, index) => made[index]?.missingRpa);
  return lacking && `Designated, but the points wait for an L1 RPA in qual ${lacking.row.qual}`;
}

function leftToDesignate({ totals }: OverloadView): string {
  if (totals.term.overload === 0) return NO_OVERLOAD;
  const left = undesignated(totals.term);
  return left === 0 ? ALL_DESIGNATED : `${formatHundredths(left)} overload points remain to be designated`;
}

export const showDistribution = {
  label: 'Dist',
  async run(
    visit: Visit,
    { subject, row }: { subject: OverloadView; row: LoadRow | undefined },
  ): Promise<void> {
    const rows = row?.designatedOn ? [row] : subject.rows;
    const bankOnly = rows.some((each) => each.bank > 0) && rows.every((each) => each.pay === 0);
    await visit.open(bankOnly ? 'AO.OL.DB' : 'AO.OL.DP');
  },
};

/** What the screens that designate courses and tasks have in common. */
export const DESIGNATING = {
  roles: CLERKS,
  help: `Type B beside a line to bank its overload, P to have it paid, or S to split it in a window, and press ENTER.
    A line takes its own points or the overload that is left, whichever is less. Checks that have closed by today
    are caught up in the next open one.

    PF5 goes between courses and tasks, and PF6 shows the points check by check. PF1 on a figure at the top shows
    its arithmetic. To take a designation back, use UA.`,
  show: (view: OverloadView) =>
    showOverload(view, "'B' for Banking, 'P' for Payment,", "'S' for Split Bank/Payment."),
  identify: (row: LoadRow) => row.assignmentId,
  inputs: { choice: optional(letter('Place', 'B', 'P', 'S')) },
  editable: (row: LoadRow) => row.changeable,
  hint: leftToDesignate,
  save,
};
