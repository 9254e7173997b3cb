import { findRows, type Row } from '#db/rows';
import { addDays, type Day, shortDay } from '#values/day';
import { formatMoney } from '#values/hundredths';
import { isSameQuarter, type Quarter, quarterBefore, quarterName, quarterOn } from '#values/quarter';
import { hasRole } from '../../access/actor.ts';
import { dueOn } from '../../site/notice-due.ts';
import type { Notice, NoticeSource } from '../../site/notice-list.ts';
import { ADMINS } from '../roles.ts';
import { totalAmount } from '../types.ts';
import { type DepositDue, dueForQuarter } from './deposit-dates.ts';
import { loadDepositor } from './depositor.ts';
import { applyDeposits } from './deposits.ts';
import { returnDue } from './form-941.ts';

const DAYS_OF_NOTICE = 7;

/** Deposits and returns of older quarters are passed over, since a site may have kept track of those elsewhere. */
const quarterNotices: NoticeSource = async (context) => {
  const { db, actor, now } = context;
  if (!hasRole(actor, ADMINS)) return [];
  const depositorIn = await loadDepositor(context);
  const filings = await findRows(db, 'quarterFilings', {}, 'id');
  const [current, soon] = [quarterOn(now.day), addDays(now.day, DAYS_OF_NOTICE)];
  const last = quarterBefore(current);
  const dueIn = (quarter: Quarter): DepositDue[] =>
    dueForQuarter(depositorIn(quarter.year).deposits, quarter);
  const latestFiling = (quarter: Quarter): Row<'quarterFilings'> | undefined =>
    filings.findLast((each) => isSameQuarter(each, quarter));

  const code = 'SA.UT.QT';
  const deadline = (what: string, due: Day): Notice => ({
    ...dueOn(context, due),
    code,
    text: `${what} ${due < now.day ? 'was' : 'is'} due on ${shortDay(due)}`,
  });

  const notices: Notice[] = [];
  // Look into the next quarter too, since a next-day deposit for its first days is known before it begins.
  const next = isSameQuarter(quarterOn(soon), current) ? [] : [quarterOn(soon)];
  for (const quarter of [last, current, ...next].filter((each) => !latestFiling(each))) {
    const deposits = applyDeposits(dueIn(quarter), await findRows(db, 'taxDeposits', quarter));
    // The one that can still be made in time comes before any that is overdue.
    const owing = deposits.flatMap(({ period, owed }) =>
      period && owed > 0 && period.due <= soon ? { ...period, owed } : [],
    );
    const first = owing.find(({ due }) => due >= now.day) ?? owing[0];
    if (first)
      notices.push(deadline(`${quarterName(quarter)} tax deposit of ${formatMoney(first.owed)}`, first.due));
  }
  if (!latestFiling(last) && dueIn(last).length > 0)
    notices.push(deadline(`Form 941 for ${quarterName(last)}`, returnDue(last)));
  const changed = filings.find(
    (each) => each === latestFiling(each) && each.payrollTax !== totalAmount(dueIn(each)),
  );
  if (changed)
    notices.push({
      urgency: 'wrong',
      code,
      text: `${quarterName(changed)} has changed since it was filed, and needs a 941-X`,
    });
  return notices;
};

export default quarterNotices;
