import { expect, onTestFinished, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { answerRequests, requestRelease, requestResend, requestReturn } from '#domain/saas/ach/requests';
import { openClaims, settleClaim } from '#domain/saas/checks/bank/claims';
import { acceptException, rejectException } from '#domain/saas/checks/bank/exceptions';
import { explainLine, statementLines } from '#domain/saas/checks/bank/statement-lines';
import { finishBatch, startBatch } from '#domain/saas/checks/batches/issue';
import { expireSome } from '#domain/saas/checks/register/store';
import { generateLedger } from '#domain/saas/ledger/ledger-files';
import { answerMonth, storeBalances, submitMonth } from '#domain/saas/month/close';
import { proofOf } from '#domain/saas/month/proof';
import { unclaimedPay } from '#domain/saas/unclaimed/items';
import { recordLetters } from '#domain/saas/unclaimed/letters';
import { answerSettlement, requestSettlement } from '#domain/saas/unclaimed/requests';
import { bankFileReader } from '#intake/bank/import-bank-file';
import { receiveFile } from '#intake/receive';
import { faultsIn } from '#test/books';
import { fileWith } from '#test/files';
import { mirrorOf } from '#test/mirror';
import { returnFile, returnsReceived } from '#test/saas/ach';
import { ART, exceptionsOf, reissued, SUE } from '#test/saas/checks';
import { enrollmentOf, load, paid, periodOf, saasSite } from '#test/saas/payroll';
import { moveClock } from '#test/site';
import { storeSetting } from '#test/users';
import { Books, centsOf, plusDays, total } from '../../simulation/auditor/books.ts';
import money, { payByStudent } from '../../simulation/auditor/money.ts';
import { Dice } from '../../simulation/dice.ts';
import { Bank, OPENING_BALANCE } from './bank.ts';

const SEED = process.env.GREENBAR_SEED ?? '3270';
const METHODS = ['CASH', 'CHECK', 'CHECK', 'CHECK', 'DEPOSIT', 'DEPOSIT', 'DEPOSIT'];
const PAYDAYS = 24;
const MONTH_ENDS = Array.from({ length: 12 }, (_, month) =>
  new Date(Date.UTC(2026, month + 1, 0)).toISOString().slice(0, 10),
);

async function openOffice() {
  const site = await saasSite();
  const settings = {
    'checks.next-number': '2000001',
    'checks.expiry-days': '60',
    'unclaimed.dormancy-days': '180',
  };
  for (const [name, value] of Object.entries(settings)) await storeSetting(site, name, value);
  const students = METHODS.map((pay_method, index) => enrollmentOf(`900000${index + 1}`, { pay_method }));
  await load(site, 'corps-students', students);
  const accounts = students
    .filter(({ pay_method }) => pay_method === 'DEPOSIT')
    .map(({ student_id }) => ({
      student_id,
      routing_number: '999000014',
      account_number: student_id,
      type: 'CHECKING',
    }));
  await load(site, 'deposit-accounts', accounts);
  return site;
}

const print = (site, kind) =>
  site.change(SUE, async (change) => finishBatch(change, await startBatch(change, { kind })));

/** One asks and another approves. */
const byTwo = (site, ask, approve) =>
  site.change(SUE, async (change) => {
    await ask(change);
    await approve({ ...change, actor: ART });
  });

/** A return that no file tells of is an exception until the bank is asked, a fortnight later. */
async function takeReturns({ site, bank, dice, today, seen }) {
  const due = bank.returns.filter(({ day, file, done }) => !done && plusDays(day, file ? 0 : 14) < today);
  for (const each of due) {
    each.done = true;
    const { db } = await site.read(SYSTEM);
    const { id } = await db
      .selectFrom('achEntries')
      .select('id')
      .where('trace', '=', each.trace)
      .executeTakeFirst();
    const request = (ask) => byTwo(site, ask, (change) => answerRequests(change, [id], 'approve'));
    if (each.file) await returnsReceived(site, returnFile([each], each.day.slice(2).replaceAll('-', '')));
    else await request((change) => requestReturn(change, id, each.code, each.day));
    const entry = await db.selectFrom('achEntries').selectAll().where('id', '=', id).executeTakeFirst();
    if (entry.stopsAccount) await request((change) => requestRelease(change, id));
    if (today > '2026-12' || dice.chance(50)) continue;
    await request((change) => requestResend(change, id));
    seen.add('sent again');
  }
}

async function reconcile({ site, bank, dice, today, seen }) {
  await receiveFile(site, SYSTEM, bankFileReader, fileWith(bank.statement(today)), {});
  for (const { id, kind } of await exceptionsOf(site)) {
    seen.add(kind);
    const resolve = kind === 'Duplicate' ? rejectException : acceptException;
    const isOpen = (await exceptionsOf(site)).some((each) => each.id === id && each.kind === kind);
    if (isOpen && kind !== 'ACH Return') await site.change(ART, (change) => resolve(change, id, 'Seen'));
  }
  await site.change(ART, async (change) => {
    for (const { id, kind, text } of await statementLines(
      change,
      { from: null, to: null },
      { offset: 0, limit: 999 },
    ))
      if (kind === 'new' && /FUNDING|CHARGE/.test(text))
        await explainLine(change, id, { kind: text === 'FUNDING' ? 'deposit' : 'fee' });
    for (const { id, amount } of await openClaims(change)) {
      if (amount !== 100_00 || dice.chance(60)) continue;
      const how = seen.has('refund') && dice.chance(60) ? 'write-off' : 'refund';
      await settleClaim(change, id, { how, amount, day: today, reason: 'Agreed' });
      if (how === 'refund') bank.post(today, 'ADJUSTMENT', amount);
      seen.add(how);
    }
  });
}

async function chaseUnclaimed({ site, dice, today, seen }) {
  await site.change(SYSTEM, expireSome);
  for (const item of await unclaimedPay(await site.read(SUE))) {
    if (!item.letterDay) {
      await site.change(SUE, (change) => recordLetters(change, [item]));
      if (item.kind === 'ach' || today > '2026-11' || dice.chance(60)) continue;
      await reissued(site, item.itemId);
      await print(site, 'Reissue');
      seen.add('reissued');
    } else if (item.age >= 180 && plusDays(item.letterDay, 60) <= today) {
      const ask = (change) => requestSettlement(change, item, 'escheat', 'No answer');
      await byTwo(site, ask, (change) => answerSettlement(change, item, 'approve'));
      seen.add(`${item.kind} escheated`);
    }
  }
}

test('a year against a bank that errs: every month closes, and every dollar is accounted for', async () => {
  const site = await openOffice();
  const mirror = await mirrorOf(site.directory);
  onTestFinished(mirror.close);
  const books = new Books(site.directory, mirror.database);
  const dice = new Dice(SEED);
  const bank = new Bank(books, dice);
  for (const end of MONTH_ENDS) {
    bank.post(`${end.slice(0, 8)}15`, 'FUNDING', 500_00);
    bank.post(end, 'SERVICE CHARGE', -12_00);
  }

  const [unclosed, seen] = [[...MONTH_ENDS], new Set()];
  for (let period = 1; unclosed.length > 0; period++) {
    const today = periodOf(period).periodEnd;
    const office = { site, bank, dice, today, seen };
    await moveClock(site, `${today} 09:00`);
    if (period > 1) await reconcile(office);
    await takeReturns(office);
    if (unclosed[0] < today) {
      const end = unclosed.shift();
      const submit = async (change) => {
        await storeBalances(change, end, { openingBalance: OPENING_BALANCE, balance: bank.balanceOn(end) });
        await submitMonth(change, end);
      };
      await byTwo(site, submit, (change) => answerMonth(change, end, 'approve'));
      await generateLedger(site, SUE, 'monthly', end);
    }
    if (period <= PAYDAYS) {
      await chaseUnclaimed(office);
      await paid(site, 'regular', period);
      await print(site, 'Regular');
      await generateLedger(site, SUE, 'weekly');
    }
    bank.readOutbox(today);
    await mirror.refresh();
    for (const [rule, breaches] of Object.entries(money))
      expect(breaches(books), `${today}: ${rule}`).toEqual([]);
  }

  if (SEED === '3270')
    expect([...seen].sort()).toEqual([
      'ACH Return',
      'Date',
      'Dollar/Amount',
      'Duplicate',
      'ach escheated',
      'check escheated',
      'refund',
      'reissued',
      'sent again',
      'write-off',
    ]);
  expect(await exceptionsOf(site)).toEqual([]);
  expect(await faultsIn(site)).toEqual([]);

  // 182 days at 25.00 a fortnight and 154 at 35.00, less taxes.
  const students = payByStudent(books);
  expect(students.map(({ earned }) => earned)).toEqual(METHODS.map(() => 13 * 23_09 + 11 * 32_32));
  expect(students.slice(-3).map(({ studentId, received }) => [studentId, received])).toEqual(
    [...bank.deposited].sort(),
  );

  const ledger = books.csv(/^(reg|reimb_|journal_)\d/).filter(({ account }) => account === '100000000');
  const { bookBalance } = await proofOf(await site.read(SUE), MONTH_ENDS.at(-1));
  expect(OPENING_BALANCE + total(ledger, ({ amount }) => centsOf(amount))).toBe(bookBalance);
});
