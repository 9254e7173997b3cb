import { standingPayments } from '#domain/saas/corrections/backout';
import { storeAdvances, storeBonuses, storeUncollectedPay } from '#domain/saas/items/reported';
import { storePlacements } from '#domain/saas/records/store/contacts';
import { storeSeparations } from '#domain/saas/records/store/separations';
import { storeStatuses } from '#domain/saas/records/store/statuses';
import type { Change } from '#domain/site/context';
import { addDays, type Day } from '#values/day';
import { cents, hours } from '#values/hundredths';
import { cycled } from '../names.ts';
import { ARRIVALS_A_PERIOD, corpsId, enroll, indexes, SENIORS } from './students.ts';

const LEAVERS_A_PERIOD = 8;

/** What the centers report during the period, counted from 0, that ends on `end`. */
export async function reportPeriod(change: Change, period: number, end: Day): Promise<void> {
  const arrivals = indexes(SENIORS + period * ARRIVALS_A_PERIOD, ARRIVALS_A_PERIOD);
  await enroll(change, arrivals, () => addDays(end, -10));

  // The last absence belongs to a period that has been paid.
  const absent = indexes(period * 3, 12, 19);
  await storeStatuses(
    change,
    absent.map((index, each) => {
      const startDate = addDays(end, each === absent.length - 1 && period > 0 ? -17 : -11 + (each % 5));
      return {
        studentId: corpsId(index),
        status: cycled(['UA', 'ALWOP', 'PTO'], each),
        startDate,
        endDate: addDays(startDate, each % 3),
      };
    }),
  );

  const advances = [
    ...arrivals.map((index) => [index, 'APAY', 25_00] as const),
    ...indexes(period, 5, 43).map((index) => [index, 'CLOT', 125_00] as const),
    ...indexes(period * 2, 3, 61).map((index) => [index, 'TTRN', 179_50] as const),
    [period * 24, 'PADV', 50_00] as const,
    [period + 90, 'FINE', 5_00] as const,
  ];
  await storeAdvances(
    change,
    advances.map(([index, code, amount], each) => ({
      reference: `A-${period + 1}${String(each).padStart(3, '0')}`,
      studentId: corpsId(index),
      code,
      date: addDays(end, -4),
      amount: cents(amount),
    })),
  );

  const leavers = indexes(150 + period * LEAVERS_A_PERIOD, LEAVERS_A_PERIOD);
  await storeSeparations(
    change,
    leavers.map((index, each) => ({
      reference: `S-${4001 + index}`,
      studentId: corpsId(index),
      date: addDays(end, -each),
      type: cycled(
        ['ORDINARY', 'ORDINARY', 'ORDINARY', 'MSWR', 'ORDINARY', 'RESIGNATION', 'ORDINARY', 'ZT1'],
        each,
      ),
      hsd: each % 2 === 0,
      ctt: each < 3,
      ...(each % 4 === 0
        ? { sendTo: 'PLACER', placementAgency: 'Example Placement' }
        : { sendTo: 'STUDENT' }),
    })),
  );
  if (period === 0) return;

  const graduates = indexes(150 + (period - 1) * LEAVERS_A_PERIOD, 3);
  await storePlacements(
    change,
    graduates.map((index) => ({
      studentId: corpsId(index),
      placedDate: addDays(end, -4),
      type: 'Full-time job',
      status: 'Placed',
      jobTitle: cycled(['Welder', 'Nursing assistant', 'Carpenter'], index),
      hours: hours(40_00),
      hourlyWage: cents(21_50),
    })),
  );
  await storeBonuses(
    change,
    graduates.map((index) => ({
      reference: `B-${5001 + index}`,
      studentId: corpsId(index),
      date: end,
      amount: cents(20_00),
    })),
  );
}

/** The center hands back the cash that a student did not pick up. */
export async function reportUncollected(change: Change, index: number, periodEnd: Day): Promise<void> {
  const studentId = corpsId(index);
  const payment = (await standingPayments(change, studentId)).find(
    (each) => each.periodEnd === periodEnd && each.method === 'cash',
  );
  await storeUncollectedPay(change, payment ? [{ studentId, periodEnd, amount: payment.paid }] : []);
}
