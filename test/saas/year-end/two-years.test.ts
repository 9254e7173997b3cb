import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { journalEvents } from '#domain/saas/ledger/events';
import { backoutJournal, journalOfRun } from '#domain/saas/ledger/journal';
import { markQuarterFiled } from '#domain/saas/quarter/filings';
import { markFile } from '#domain/saas/w2/marking';
import { BOXES } from '#formats/efw2';
import { generateCorrections, generateW2s } from '#reports/saas/w2';
import { faultsIn } from '#test/books';
import { approvedManualCheck, outboxFile, printed } from '#test/saas/checks';
import { APPROVER, load, paid, rowsOf, saasSite, SUBMITTER, w2sOfYear } from '#test/saas/payroll';
import { moveClock } from '#test/site';
import { setSetting } from '#test/spool';
import { Year } from '../../domain/saas/year-events.ts';
import { centsOf, dateOf, total } from '../../domain/saas/year-model.ts';
import { Dice } from '../../simulation/dice.ts';

const SEEDS = Array.from({ length: Number(process.env.GREENBAR_SEEDS ?? 1) }, (_, index) => index + 1);
const QUARTERS = [1, 2, 3, 4];
const ALL_DAYS = { from: null, to: null };

/** The periods that are paid, each making good those before it. 25 and 51 are the last of their tax years. */
const PERIODS = { 2026: [4, 10, 17, 25], 2027: [30, 36, 43, 51] };

/** Income tax, Social Security and Medicare Payable. */
const TAX_ACCOUNTS = ['300001000', '300002000', '300003000'];

/** The office, and what its journals have credited to the tax accounts for each tax year. */
class Office {
  booked = { 2026: [0, 0, 0], 2027: [0, 0, 0] };
  backoutsAfterFiling = 0;
  #filed = new Set();
  #marked = new Set();

  constructor(site, dice) {
    [this.site, this.dice, this.centers] = [site, dice, new Year(site, dice)];
  }

  read = () => this.site.read(SYSTEM);

  #book(year, entries) {
    TAX_ACCOUNTS.forEach((number, index) => {
      this.booked[year][index] -= total(entries, ({ account, amount }) => (account === number ? amount : 0));
    });
  }

  async pay(type, period) {
    const run = await paid(this.site, type, period);
    this.#book(run.taxYear, await journalOfRun(await this.read(), run));
  }

  async manualCheck(year) {
    const [student] = this.centers.students;
    const before = (await journalEvents(await this.read(), ALL_DAYS)).length;
    const charge = { studentId: student.id, isWages: true };
    await approvedManualCheck(this.site, 'Robin Teasel', this.dice.between(700_00, 900_00), charge);
    await printed(this.site, 'Manual');
    const events = (await journalEvents(await this.read(), ALL_DAYS)).slice(before);
    this.#book(
      year,
      events.map(({ creditNumber, amount }) => ({ account: creditNumber, amount: -amount })),
    );
  }

  /** Corrects someone whose final pay was in `year`, which backs it out. */
  async backOut(year) {
    const context = await this.read();
    const payments = await context.db.selectFrom('finalPayments').selectAll().orderBy('id').execute();
    const hasLeft = ({ id, stays }) => {
      const last = payments.findLast(({ studentId, type }) => studentId === id && type !== 'bonus');
      const isFinal = last?.type === 'termination' && last.reversesId === null;
      return stays.at(-1).separation && isFinal && last.taxYear === year && last.wages > 0;
    };
    const student = this.dice.oneOf(this.centers.students.filter(hasLeft));
    if (!student) return;
    const before = await backoutJournal(context, ALL_DAYS);
    await this.centers.correct(student);
    const undone = before.map((entry) => ({ ...entry, amount: -entry.amount }));
    this.#book(year, [...(await backoutJournal(context, ALL_DAYS)), ...undone]);
    if (this.#filed.has(year)) this.backoutsAfterFiling++;
  }

  /** Files whatever is due for the year: its 941s or 941-Xs, and its W-2s or their corrections. */
  async file(year) {
    const { site } = this;
    for (const quarter of QUARTERS) {
      const lines = await rowsOf(site, 'form-941', { year, quarter });
      if (!this.#filed.has(year) || lines.some(({ line }) => line.startsWith('X ')))
        await site.change(APPROVER, (change) => markQuarterFiled(change, { year, quarter }));
    }
    await (this.#filed.has(year) ? generateCorrections : generateW2s)(site, SUBMITTER, year);
    this.#filed.add(year);
    for (const name of readdirSync(site.folder('outbox').path))
      if (name.startsWith('W2') && !this.#marked.has(name)) {
        await markFile(site, SUBMITTER, 'mark', name);
        this.#marked.add(name);
      }
  }

  /** Boxes 1 to 6 by SSN, as Social Security would post the files. A W-2c must start from what it has. */
  posted(year) {
    const bySsn = new Map();
    const names = [...this.#marked].filter((name) => name.includes(`-${year}`));
    for (const record of names.flatMap((name) => outboxFile(this.site, name).split('\r\n'))) {
      const amountAt = (column) => record.slice(column - 1, column + 10).trim();
      if (record.startsWith('RW')) {
        expect(bySsn.has(record.slice(2, 11)), 'A second W-2').toBe(false);
        bySsn.set(
          record.slice(2, 11),
          BOXES.map((_, box) => Number(amountAt(188 + 11 * box))),
        );
      }
      if (!record.startsWith('RCW')) continue;
      const boxes = bySsn.get(record.slice(12, 21));
      for (const box of boxes.keys()) {
        if (amountAt(244 + 22 * box) === '') continue;
        expect(Number(amountAt(244 + 22 * box))).toBe(boxes[box]);
        boxes[box] = Number(amountAt(255 + 22 * box));
      }
    }
    return [...bySsn.values()];
  }

  async expectAgreement(year) {
    const context = await this.read();
    // No W-2 can say that a year only took pay back, but its 941s do.
    const w2s = await w2sOfYear(context, year);
    const belowZero = w2s.map((w2) => BOXES.map((box) => Math.min(w2[box], 0)));
    const all = [...this.posted(year), ...belowZero];
    const [wages, fit, socialWages, soc, medicareWages, med] = BOXES.map((_, box) =>
      total(all, (boxes) => boxes[box]),
    );
    const lines = [];
    for (const quarter of QUARTERS) lines.push(...(await rowsOf(this.site, 'form-941', { year, quarter })));
    const reported = (name) => total(lines, ({ line, amount }) => (line === name ? centsOf(amount) : 0));
    expect(lines.filter(({ line }) => line.startsWith('X '))).toEqual([]);
    expect(['2', '3', '5a wages', '5c wages', '12'].map(reported)).toEqual([
      wages,
      fit,
      socialWages,
      medicareWages,
      fit + 2 * soc + 2 * med,
    ]);
    expect(this.booked[year]).toEqual([fit, 2 * soc, 2 * med]);
    expect(fit).toBeGreaterThan(0);
  }
}

test.each(SEEDS)(
  'two years of late runs, backouts and corrections keep 941s, W-2s and journals in agreement (seed %i)',
  async (seed) => {
    const [site, dice] = [await saasSite(), new Dice(seed)];
    const office = new Office(site, dice);
    const { centers } = office;
    await setSetting(site, 'checks.next-number', '2000001');
    while (centers.students.length < 10) centers.admit(-dice.below(300));

    for (const year of [2026, 2027]) {
      for (const period of PERIODS[year]) {
        await moveClock(site, `${dateOf(period * 14)} 09:00`);
        for (const back of [28, 14, 0]) {
          centers.live(period * 14 - back);
          await centers.send();
        }
        await office.pay('regular', period);
        if (period !== PERIODS[year].at(-1)) await office.pay('termination', period);
        if (period === PERIODS[year][1]) await office.manualCheck(year);
        await office.backOut(dice.oneOf([2026, year]));
        if (year === 2027 && dice.chance(50)) await office.file(2026);
      }
      const [last, [{ id }]] = [PERIODS[year].at(-1), centers.students];
      await moveClock(site, `${year + 1}-01-20 09:00`);
      await office.file(year);
      await office.backOut(year);
      await office.file(year);
      // Both are dated in December, and run after its returns were filed.
      await load(site, 'bonuses', [
        { reference: `L${year}`, student_id: id, date: dateOf(last * 14), amount: '20.00' },
      ]);
      for (const type of ['termination', 'bonus']) await office.pay(type, last);
      await office.file(year);
      await office.expectAgreement(year);
    }
    await office.file(2026);
    await office.expectAgreement(2026);
    expect(office.backoutsAfterFiling).toBeGreaterThan(0);
    expect(await faultsIn(site)).toEqual([]);
  },
);
