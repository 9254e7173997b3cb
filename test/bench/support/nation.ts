import { inBatches } from '#db/statements';
import { SYSTEM } from '#domain/access/actor';
import { storeAdvances } from '#domain/saas/items/reported';
import { storeCenters } from '#domain/saas/ach/account-changes';
import { storeEnrollments } from '#domain/saas/records/enrollments';
import { storeOpenings } from '#domain/saas/records/opening-balances';
import { storeSeparations } from '#domain/saas/records/separations';
import { storeStatuses } from '#domain/saas/records/daily-statuses';
import type { Site } from '#domain/site/context';
import { addDays } from '#values/day';

const CENTERS = 120;
const ADVANCES = [
  ['CLOT', 125_00],
  ['TTRN', 179_50],
  ['PADV', 50_00],
  ['FINE', 5_00],
];

const idOf = (index) => String(1_000_000 + index);
const centerOf = (index) => String(980_000 + (index % CENTERS) * 100);

/**
 * A national student body of steady size. Each period 3% leave and as many arrive, 10% are absent, 10% get an
 * advance, and for 1% an absence is reported after its period was paid.
 */
export class Nation {
  #site: Site;
  #active: number[];
  #next: number;
  #checkShare: number;

  /** `checkShare` of them are paid by check, and the rest in cash. */
  constructor(site: Site, size: number, checkShare = 0) {
    this.#checkShare = checkShare;
    [this.#site, this.#active, this.#next] = [site, Array.from({ length: size }, (_, index) => index), size];
  }

  #store(store, rows) {
    return this.#site.change(SYSTEM, async (change) => {
      for (const batch of inBatches(rows)) await store(change, batch);
    });
  }

  #enroll(students, enrollmentDate) {
    const address = { address1: '1 Example Lane', city: 'Sampleton', state: 'NY', zip: '10001' };
    const rowOf = (index) => ({
      reference: `N${index}`,
      studentId: idOf(index),
      ssn: `90${idOf(index)}`,
      lastName: `Example ${index}`,
      firstName: 'Ada',
      ...((index % 101) / 101 < this.#checkShare && { payMethod: 'CHECK' }),
    });
    return this.#store(
      storeEnrollments,
      students.map((index) => ({ ...rowOf(index), ...address, enrollmentDate, center: centerOf(index) })),
    );
  }

  /** `yearToDate` is what the old system had paid each. */
  async moveIn(paidThrough, yearToDate = {}) {
    const bank = { type: 'CONTRACT', routingNumber: '999999992', accountNumber: '100' };
    await this.#store(
      storeCenters,
      Array.from({ length: CENTERS }, (_, index) => ({
        center: centerOf(index),
        name: `Center ${index}`,
        ...bank,
      })),
    );
    await this.#enroll(this.#active, addDays(paidThrough, -300));
    await this.#store(
      storeOpenings,
      this.#active.map((index) => ({
        studentId: idOf(index),
        paidThrough,
        paidDays: index % 300,
        ...yearToDate,
      })),
    );
  }

  async report(period, end) {
    const percent = (share, salt) =>
      this.#active.filter(
        (index) => (Math.imul(index + period * 7919 + salt, 0x9e3779b1) >>> 8) % 100 < share,
      );
    const absence = (index, startDate) => ({
      studentId: idOf(index),
      status: 'UA',
      startDate,
      endDate: addDays(startDate, 1),
    });
    await this.#store(storeStatuses, [
      ...percent(10, 1e6).map((index) => absence(index, addDays(end, -5))),
      ...percent(1, 2e6).map((index) => absence(index, addDays(end, -22))),
    ]);
    const leavers = new Set(percent(3, 3e6));
    const arrivals = Array.from(leavers, () => this.#next++);
    const advances = [
      ...percent(10, 4e6).map((index) => [index, ...ADVANCES[index % 4]]),
      ...arrivals.map((index) => [index, 'APAY', 25_00]),
    ];
    await this.#enroll(arrivals, addDays(end, -10));
    await this.#store(
      storeAdvances,
      advances.map(([index, code, amount]) => ({
        reference: `N${period}-${index}`,
        studentId: idOf(index),
        code,
        amount,
        date: addDays(end, -3),
      })),
    );
    await this.#store(
      storeSeparations,
      [...leavers].map((index) => ({
        reference: `N${index}`,
        studentId: idOf(index),
        date: addDays(end, -2),
        type: 'ORDINARY',
        hsd: true,
      })),
    );
    this.#active = [...this.#active.filter((index) => !leavers.has(index)), ...arrivals];
  }
}
