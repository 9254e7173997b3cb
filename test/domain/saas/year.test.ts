import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { eftFileOf } from '#domain/saas/eft';
import { backoutJournal } from '#domain/saas/ledger/journal';
import { abortRun } from '#domain/saas/runs/finalize';
import { runPayroll } from '#domain/saas/runs/run-payroll';
import { faultsIn } from '#test/books';
import { acceptedAch } from '#test/saas/nacha';
import {
  APPROVER,
  finalizeCurrent,
  load,
  rowsOf,
  saasSite,
  staged,
  SUBMITTER,
  SUPERUSER,
  w2sOfYear,
} from '#test/saas/payroll';
import { moveClock } from '#test/site';
import { Dice } from '../../simulation/dice.ts';
import { Year } from './year-events.ts';
import { allowanceOf, centsOf, dateOf, taxesOn, total, transitionOf } from './year-model.ts';

// The last period's pay is effective on 2026-12-24, so that all of it falls in one tax year.
const PERIODS = 25;
const SEEDS = Array.from({ length: Number(process.env.GREENBAR_SEEDS ?? 1) }, (_, index) => index + 1);

const column = (rows, name) => total(rows, (row) => centsOf(row[name]));

async function expectBalanced(site, run) {
  const [pay, lines, journal, transfers] = await Promise.all(
    ['pay', 'pay-lines', 'journal', 'transfers'].map((kind) => rowsOf(site, kind)),
  );
  const negative = column(
    pay.filter((row) => row.net.startsWith('-')),
    'net',
  );
  expect(column(pay, 'gross') - column(pay, 'deductions') + column(pay, 'paydue')).toBe(
    column(pay, 'paid') + negative,
  );
  expect(column(journal, 'debit')).toBe(column(journal, 'credit'));
  for (const { student_id: id } of run.type === 'allotment' ? [] : pay) {
    const own = (kind, holds) =>
      column(
        lines.filter((line) => line.student_id === id && line.kind === kind && holds(line.code)),
        'amount',
      );
    const taken = Object.fromEntries(
      ['FIT', 'SOC', 'MED'].map((tax) => [tax, own('tax', (code) => code === tax)]),
    );
    expect(taken).toEqual(taxesOn(own('earning', (code) => code !== 'CLOT')));
  }
  const file = await eftFileOf(await site.read(SYSTEM), run);
  const entries = file
    ? acceptedAch(readFileSync(join(site.folder('outbox').path, file.name), 'utf8')).entries
    : [];
  expect(entries.map((entry) => [entry.identificationNumber, entry.amount])).toEqual(
    transfers.filter((row) => row.sent !== '0.00').map((row) => [row.center, centsOf(row.sent)]),
  );
  return { pay, transfers };
}

async function liveThroughYear(site, year, dice) {
  const sent = [];
  async function payroll(type, period, lively) {
    await staged(site, type, period);
    if (lively && dice.chance(8)) await abortRun(site, APPROVER).then(() => runPayroll(site, SUBMITTER));
    if (lively && type === 'regular' && dice.chance(20)) {
      year.live(period * 14);
      await year.send();
      if (dice.chance(50)) await runPayroll(site, SUPERUSER, { figure: 'recalculate' });
    }
    const { pay, transfers } = await expectBalanced(site, await finalizeCurrent(site));
    sent.push(...transfers);
    return pay;
  }

  for (let period = 1; period <= PERIODS; period++) {
    const [today, lively] = [period * 14, period < PERIODS];
    await moveClock(site, `${dateOf(today)} 09:00`);
    if (period === 15) {
      year.raise = today - dice.between(15, 60);
      await load(site, 'pay-rates', [
        { code: 'LA', effective_date: dateOf(year.raise), from_paid_day: 183, amount: '42.00' },
      ]);
    }
    if (lively) year.live(today);
    await year.send();
    if (lively) await payroll('allotment', period + 1, lively);
    if (period % 5 === 0) await payroll('bonus', period, lively);

    for (const type of dice.chance(50) ? ['regular', 'termination'] : ['termination', 'regular']) {
      if (lively && dice.chance(6)) continue;
      const noShow = lively && type === 'regular' && dice.chance(15) ? year.admit(today - 3) : undefined;
      if (noShow) noShow.erased = true;
      await year.send();
      for (const row of lively
        ? await payroll(type, period, lively)
        : await payroll(type, period).then(() => [])) {
        const student = year.students.find(({ id }) => id === row.student_id);
        if (row.method === 'cash' && (student === noShow || dice.chance(4)))
          year.leaveUncollected(student, today, centsOf(row.paid));
        if (student !== noShow && dice.chance(type === 'termination' ? 20 : 1)) await year.correct(student);
      }
      await year.send();
      if (noShow) await year.erase(noShow);
    }
  }
  return sent;
}

test.each(SEEDS)(
  'a random year pays each student what a day-by-day calculation gives (seed %i)',
  async (seed) => {
    const [site, dice] = [await saasSite(), new Dice(seed)];
    const year = new Year(site, dice);
    while (year.students.length < 20) year.admit(-dice.below(300));
    await year.send();
    const transfers = await liveThroughYear(site, year, dice);

    const context = await site.read(SYSTEM);
    const payments = await context.db.selectFrom('finalPayments').selectAll().execute();
    const lines = await context.db.selectFrom('payLines').selectAll().execute();
    const [debts, w2s] = [await rowsOf(site, 'debts'), await w2sOfYear(context, 2026)];
    const advanced = (student, ...codes) =>
      total(
        student.advances.filter((each) => codes.includes(each.code) && !each.cancelled),
        (each) => each.amount,
      );

    for (const student of year.students) {
      const own = payments.filter(({ studentId }) => studentId === student.id);
      const ids = new Set(own.filter(({ type }) => type !== 'allotment').map(({ id }) => id));
      const posted = (kind, ...codes) =>
        total(
          lines.filter((line) => ids.has(line.paymentId) && line.kind === kind && codes.includes(line.code)),
          (line) => line.amount,
        );
      const paid = (holds) => total(own.filter(holds), (payment) => payment.paid);
      const w2 = w2s.find(({ studentId }) => studentId === student.id);
      if (student.erased) {
        expect([paid(() => true), w2]).toEqual([0, undefined]);
        continue;
      }
      const [allowance, transition, bonuses] = [
        allowanceOf(student, PERIODS * 14, year.raise),
        transitionOf(student),
        student.bonuses * 20_00,
      ];
      const matched = posted('earning', 'GPAL');
      const taxes = posted('tax', 'FIT', 'SOC', 'MED');
      const owing = column(
        debts.filter((debt) => debt.student_id === student.id),
        'outstanding',
      );
      const charged =
        advanced(student, 'PADV', 'PRAD', 'FINE', 'TRAN') +
        student.corrections +
        paid(({ type }) => type === 'allotment') -
        matched;
      expect(
        {
          allowance: posted('earning', 'LA'),
          transition: posted('earning', 'GED', 'VOC', 'TRAW'),
          received: paid(({ type }) => type !== 'allotment') - student.uncollected,
          wages: w2?.wages ?? 0,
          taxes: w2 ? w2.incomeTax + w2.socialTax + w2.medicareTax : 0,
        },
        JSON.stringify(student),
      ).toEqual({
        allowance,
        transition,
        received: allowance + transition + bonuses - taxes - charged + owing,
        wages: allowance + transition + bonuses + matched + advanced(student, 'APAY', 'TTRN'),
        taxes,
      });
    }

    const handedOver = total(
      year.students,
      (student) => advanced(student, 'APAY', 'CLOT', 'TTRN', 'PADV', 'PRAD') + student.corrections,
    );
    expect(column(transfers, 'reimbursements')).toBe(handedOver);
    expect(column(transfers, 'uncollected')).toBe(total(year.students, (student) => student.uncollected));
    expect(payments.filter((payment) => payment.reversesId !== null).length).toBeGreaterThan(2);
    expect(total(await backoutJournal(context, '2026-01-01', '2026-12-31'), (entry) => entry.amount)).toBe(0);
    expect(await faultsIn(site)).toEqual([]);
  },
);
