import { storeRate } from '#domain/saas/records/rates';
import { storeAllotments } from '#domain/saas/records/store/allotments';
import { storeCenters } from '#domain/saas/records/store/centers';
import { storeAlternateAddresses } from '#domain/saas/records/store/contacts';
import { storeOpenings } from '#domain/saas/records/store/openings';
import type { Change } from '#domain/site/context';
import { changeSetting } from '#domain/site/setting-list';
import { addDays, type Day, dayOf, daysBetween } from '#values/day';
import { cents, divideHalfUp } from '#values/hundredths';
import { madeUpName } from '../names.ts';
import { addressOf, CENTERS, corpsId, enroll, indexes, SENIORS } from './students.ts';

/** The last day that the old system paid. */
export const MOVED_IN = dayOf(2025, 12, 26);

const SETTINGS = {
  'bank.name': 'Example Trust',
  'bank.routing-number': '999999992',
  'bank.account-number': '700800900',
  'employer.name': 'Greenbar Demo Corps',
  'employer.ein': '990000001',
  'employer.address': '1 Example Plaza',
  'employer.city': 'Sampleton',
  'employer.state': 'NY',
  'employer.zip': '10001',
};

const RATES = [
  ['LA', 1, 25_00],
  ['LA', 183, 35_00],
  ['GED', 1, 250_00],
  ['VOC', 1, 750_00],
  ['TRAW', 1, 1_200_00],
] as const;

const seniorArrival = (index: number): Day => addDays(MOVED_IN, -3 - 7 * ((index * 11 + 26) % 48));

export async function moveIn(change: Change): Promise<void> {
  for (const [name, value] of Object.entries(SETTINGS)) await changeSetting(change, name, value);
  await storeCenters(change, CENTERS);
  for (const [code, fromPaidDay, amount] of RATES) {
    await storeRate(change, {
      code,
      fromPaidDay,
      amount: cents(amount),
      effectiveDate: dayOf(2025, 1, 1),
      note: 'Example only',
    });
  }
  const seniors = indexes(0, SENIORS);
  await enroll(change, seniors, seniorArrival);
  await storeOpenings(
    change,
    seniors.map((index) => {
      const paidDays = daysBetween(seniorArrival(index), MOVED_IN) + 1;
      const ytdWages = cents(divideHalfUp(paidDays * 25_00 + Math.max(0, paidDays - 182) * 10_00, 14));
      const [ytdSoc, ytdMed] = [
        cents(divideHalfUp(ytdWages * 620, 100_00)),
        cents(divideHalfUp(ytdWages * 145, 100_00)),
      ];
      return {
        studentId: corpsId(index),
        paidThrough: MOVED_IN,
        paidDays,
        taxYear: 2025,
        ytdWages,
        ytdSoc,
        ytdMed,
      };
    }),
  );
  const parents = indexes(0, 10, 24);
  const relative = (index: number): string => `JO ${madeUpName(index + 700).lastName}`;
  await storeAllotments(
    change,
    parents.map((index) => ({
      reference: `L-${3001 + index}`,
      studentId: corpsId(index),
      allottee: relative(index),
      type: 'I',
      startDate: addDays(MOVED_IN, 15),
      studentPortion: cents(5_00),
      matchedPortion: cents(25_00),
      ...addressOf(index + 500),
    })),
  );
  await storeAlternateAddresses(
    change,
    parents.map((index) => ({
      studentId: corpsId(index),
      contactName: relative(index),
      relation: 'Parent',
      ...addressOf(index + 500),
    })),
  );
}
