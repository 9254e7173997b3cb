import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { openClaims, settleClaim } from '#domain/saas/checks/bank/claims';
import { acceptException, rejectException } from '#domain/saas/checks/bank/exceptions';
import { addLine, explainLine, statementLines, undoLine } from '#domain/saas/checks/bank/statement-lines';
import { returnCheck } from '#domain/saas/checks/register/requests';
import { journalEvents } from '#domain/saas/ledger/events';
import { answerMonth, storeBalances, submitMonth } from '#domain/saas/month/close';
import { proofOf } from '#domain/saas/month/proof';
import { answerSettlement, requestSettlement } from '#domain/saas/unclaimed/requests';
import { saysAchReturn } from '#formats/bank/wording';
import { bankFileReader } from '#intake/bank/import-bank-file';
import { receiveFile } from '#intake/receive';
import { outstandingReport } from '#reports/saas/check-lists';
import { reconciliationReport } from '#reports/saas/reconciliation';
import { unclaimedReport } from '#reports/saas/unclaimed-pay';
import { faultsIn, tamper } from '#test/books';
import { fileWith, imported } from '#test/files';
import { signedOn } from '#test/operator';
import {
  ART,
  bankPaid,
  exceptionsOf,
  linesOf,
  SAM,
  siteWithChecks,
  statuses,
  stopped,
  SUE,
  VIC,
} from '#test/saas/checks';
import { moveClock } from '#test/site';
import { spooledText, wordsOf } from '#test/spool';
import { storeSetting } from '#test/users';

const HEADER = 'check_number,type,payee,amount,issue_date,address_1,city,state,zip';
const CHECKS = `${HEADER}
1000001,Regular,Stella Marsh,64.64,2026-03-02,,,,
1000002,Termination,Esteban Quill,1000.00,2026-03-02,,,,
1000003,Allotment,Ana Dvořák,30.00,2026-03-02,7 Sample Way,Testville,TX,78000
1000004,Bonus,Li Ng,60.00,2026-02-10,,,,
1000005,Regular,Omar Early,200.00,2026-04-03,,,,`;
const [MARCH, APRIL, EVER] = ['2026-03-31', '2026-04-30', { from: null, to: null }];

async function statement(site, ...rows) {
  const path = fileWith(['Posting Date,Description,Amount', ...rows].join('\n'));
  return (await receiveFile(site, SYSTEM, bankFileReader, path, {})).split('\n');
}

async function resolveAll(site) {
  for (const { id, kind } of (await exceptionsOf(site)).filter(({ itemId }) => itemId))
    await site.change(ART, (change) =>
      (kind === 'Duplicate' ? rejectException : acceptException)(change, id, 'Seen'),
    );
}

const journalOf = async (site) =>
  (await journalEvents(await site.read(SYSTEM), EVER)).map(
    ({ day, debit, credit, amount }) => `${day} ${debit} ${credit} ${amount}`,
  );

test('a month is proved, submitted and closed, and what comes later counts in the next', async () => {
  const site = await siteWithChecks(CHECKS);
  await moveClock(site, '2026-04-02 09:00');
  const deposit = '03/03/2026,TREASURY FUNDING,5000.00';
  expect(
    await statement(
      site,
      deposit,
      '03/05/2026,CHECK 1000001,-164.64',
      '03/06/2026,CHECK 1000002,-1000.00',
      '03/09/2026,CHECK 1000002,-1000.00',
      '03/20/2026,ACH RETURN R03,32.32',
      '03/30/2026,CHECK 1000005,-200.00',
      '03/31/2026,SERVICE CHARGE,-35.00',
    ),
  ).toEqual(
    expect.arrayContaining([
      '  ACH Return exception, line 6: 32.32 came back on 2026-03-20, but no return of that amount is on SA.RC.AC',
      '  Date exception, line 7: check 1000005 cleared for 200.00 on 2026-03-30, but it is dated 2026-04-03',
    ]),
  );
  await resolveAll(site);
  expect(await linesOf(site, outstandingReport, { to: MARCH })).toEqual(
    expect.arrayContaining([
      'Issued 4 1,154.64',
      'Paid before their date 1 200.00',
      'Cleared 3 1,264.64',
      'Unaccounted for 0 0.00',
    ]),
  );

  // The bank: 2,000.00 + 5,000.00 - 164.64 - 2,000.00 + 32.32 - 200.00 - 35.00.
  const sue = await signedOn(site, SUE);
  await sue.type('SA.RC.ST<Enter>');
  await sue.after('Opening balance:', '2000<Tab>4632.68<Enter>');
  expect(sue.message).toBe('2 lines of the statement to explain, on SA.RC.SL');
  await sue.type('<PF5>');
  await sue.type('D<Tab><Tab>F<Enter>');
  await sue.type('<PF6>D03/31/2026700<Tab>Wire<Tab>Y<PF10>');
  await sue.type('<PF5>');
  // The books: 2,000.00 - 60.00 outstanding in February + 5,700.00 - 1,094.64 - 35.00.
  expect(sue.row('Adjusted balance')).toBe('Adjusted balance 6,510.36 Book balance 6,510.36');
  await sue.on('1,100.00', '<PF1>');
  await sue.type('<Enter><PF6>');
  await sue.type('<PF2><PF10>');
  await sue.matchesTranscript('saas/prove-the-month');

  const asApprover = { ...SUE, roles: ['saas-superuser'] };
  await expect(site.change(asApprover, (change) => answerMonth(change, MARCH, 'approve'))).rejects.toThrow(
    'You submitted this month, so someone else must close it',
  );
  const close = () => site.change(ART, (change) => answerMonth(change, MARCH, 'approve'));
  const line = { kind: 'deposit', day: MARCH, amount: 1_00, text: 'Late', inTransit: true };
  const { id } = await site.change(SUE, (change) => addLine(change, line));
  await expect(close()).rejects.toThrow('The books changed after this month was submitted');
  await site.change(SUE, (change) => undoLine(change, id));
  const art = await signedOn(site, ART);
  await art.type('SA<Enter>');
  expect(art.screen).toContain('The month that ends on 2026-03-31 waits to be closed');
  await (await art.go('SA.RC.ST')).type('<PF10><PF10>');
  expect(art.message).toBe('The books are closed through 2026-03-31');
  await expect(site.change(SUE, (change) => addLine(change, line))).rejects.toThrow(
    'closed before 2026-04-01',
  );
  expect(await linesOf(site, reconciliationReport, { to: MARCH })).toEqual(
    expect.arrayContaining([
      '2026-03-05 1000001 64.64 paid as 164.64 100.00',
      'Total 90.00',
      'Difference 0.00',
    ]),
  );

  // April: an old check turns up, 60.00 of one claim is refunded, and the other is written off and then reversed.
  await moveClock(site, '2026-05-04 09:00');
  await imported(site, 'checks', `${HEADER}\n1000006,Bonus,Ida Late,15.00,2026-03-15,,,,`);
  const [misread, duplicate] = await openClaims(await site.read(SYSTEM));
  const settle = (actor, claim, how, amount, day = '2026-04-10') =>
    site.change(actor, (change) => settleClaim(change, claim.id, { how, amount, day, reason: 'Agreed' }));
  await expect(settle(SUE, misread, 'refund', 100_01)).rejects.toThrow('Enter 100.00, or a part of it');
  await expect(settle(SUE, misread, 'refund', 60_00, MARCH)).rejects.toThrow('closed before');
  await expect(settle(SUE, duplicate, 'write-off', 1000_00)).rejects.toThrow(/saas-approver/);
  await settle(ART, duplicate, 'write-off', 1000_00);
  await statement(
    site,
    deposit,
    '04/01/2026,INCOMING WIRE,700.00',
    '04/10/2026,ENCODING ADJUSTMENT,60.00',
    '04/15/2026,CHECK 1000004,-60.00',
    '04/16/2026,IRS USATAXPYMT,-80.00',
    '05/01/2026,CHECK 1000002 REVERSAL,1000.00',
  );
  expect(await settle(SUE, misread, 'refund', 60_00)).toBe('40.00 of the claim is still open');
  const lines = await statementLines(await site.read(SYSTEM), EVER, { offset: 0, limit: 99 });
  expect(lines.map(({ kind }) => kind)).toEqual([
    'deposit',
    'unknown return',
    'fee',
    'deposit',
    'refund',
    'new',
  ]);
  await site.change(SAM, async (change) => {
    await explainLine(change, lines[5].id, { kind: 'other', account: '300001000' });
    await storeBalances(change, APRIL, { balance: 5252_69 });
  });
  await expect(site.change(SAM, (change) => submitMonth(change, APRIL))).rejects.toThrow('differ by 0.01');
  await site.change(SAM, (change) => storeBalances(change, APRIL, { balance: 5252_68 }));
  expect(await proofOf(await site.read(VIC), APRIL)).toMatchObject({
    bank: { inTransit: 0, outstanding: -45_00, claims: -960_00, disputed: 1000_00, unknownReturns: -32_32 },
    books: { issued: -215_00, writtenOff: -1000_00, other: -80_00 },
    difference: 0,
  });
  expect(await openClaims(await site.read(SYSTEM))).toMatchObject([{ amount: 40_00 }]);
  expect((await journalOf(site)).slice(-3)).toEqual([
    '2026-04-10 bankLosses bank 100000',
    '2026-04-16 incomeTax bank 8000',
    '2026-05-01 bank bankLosses 100000',
  ]);

  await (await art.go('SA.RC.EX')).type('R<Enter>');
  expect(art.message).toMatch(/^Import or record the return on SA.RC.AC/);
  await art.type('J<Enter>A refund from a vendor<PF10>');
  expect(await exceptionsOf(site)).toEqual([]);
  // March is closed, so April explains that credit.
  expect(await proofOf(await site.read(VIC), APRIL)).toMatchObject({ unexplained: 1, difference: 32_32 });
  await art.go('SA.RC.SL');
  await art.after('Statement Date:', '2026-04-30<Enter>');
  for (const command of 'DUD') await art.type(`<Home>${command}<Enter>`);
  expect((await journalOf(site)).filter((line) => line.endsWith('3232'))).toEqual([
    '2026-04-01 bank funding 3232',
    '2026-04-01 funding bank 3232',
    '2026-04-01 bank funding 3232',
  ]);
  expect(await proofOf(await site.read(VIC), APRIL)).toMatchObject({ unexplained: 0, difference: 0 });

  expect(await faultsIn(site)).toEqual([]);
  tamper(site, `update statementLines set amount = -3400 where kind = 'fee'`);
  tamper(site, `update statements set balance = balance + 5 where closedBy = 'ART'`);
  expect(await faultsIn(site)).toEqual([
    expect.stringContaining('is closed with a difference of 0.05'),
    expect.stringContaining('is for -34.00, but the journal has -35.00'),
  ]);
});

test('unclaimed pay is aged, told of by letter, and escheated or cancelled by a second person', async () => {
  const site = await siteWithChecks(CHECKS);
  const address = { address: '1 Payroll Plaza', city: 'Sampleton', state: 'NY', zip: '10001' };
  for (const [name, value] of Object.entries(address)) await storeSetting(site, `employer.${name}`, value);
  await site.change(SUE, (change) => returnCheck(change, 1000003, 'Payee moved'));
  for (const number of [1000001, 1000004]) await stopped(site, number);
  expect(await linesOf(site, outstandingReport)).toEqual(
    expect.arrayContaining(['Voided 0 0.00', 'Still owed 3 154.64']),
  );

  const key = (itemId) => ({ kind: 'check', itemId });
  const ask = (number, action) =>
    site.change(SAM, (change) => requestSettlement(change, key(number), action, 'No word'));
  const approve = (number, actor = ART) =>
    site.change(actor, (change) => answerSettlement(change, key(number), 'approve'));
  await expect(ask(1000002, 'cancel')).rejects.toThrow('This pay is no longer unclaimed');
  await expect(ask(1000004, 'escheat')).rejects.toThrow('may claim it until 2027-02-10');
  await ask(1000001, 'cancel');
  await expect(approve(1000001, SAM)).rejects.toThrow('someone else must answer it');
  await bankPaid(site, '1000001,64.64,2026-03-16');
  await expect(approve(1000001)).rejects.toThrow('The bank says that it paid this');
  const [{ id }] = await exceptionsOf(site);
  await site.change(ART, (change) => rejectException(change, id, 'Forged'));
  expect(await approve(1000001)).toBe('64.64 is cancelled');

  await moveClock(site, '2027-02-15 09:00');
  await expect(ask(1000003, 'escheat')).rejects.toThrow('The payee has had no letter');
  const sue = await signedOn(site, SUE);
  await sue.type('SA.RC.UP<Enter>');
  await sue.type('<PF5>');
  const letter = wordsOf(await spooledText(site, Number(/file (\d+)/.exec(sue.message)[1]))).join(' ');
  expect(letter).toContain('Ana Dvořák 7 Sample Way Testville, TX 78000');
  expect(letter).toContain('owes you $30.00, which was payable on 03/02/2026');
  expect(letter).toContain('before 04/16/2027');
  await sue.type('<PF5>');
  expect(sue.message).toMatch(/^No pay that is 90 days old waits for a letter/);
  await sue.type('E<Enter>');
  await sue.type('No address<PF10>');
  await sue.matchesTranscript('saas/unclaimed-pay');
  const art = await signedOn(site, ART);
  await art.type('SA<Enter>');
  expect(art.screen).toContain('1 request to escheat or cancel pay');
  await (await art.go('SA.RC.UP')).type('A<Enter>A<PF10>');
  expect(art.message).toBe('60.00 is escheated');

  await moveClock(site, '2027-04-15 09:00');
  await expect(ask(1000003, 'escheat')).rejects.toThrow('may claim it until 2027-04-16');
  expect(await linesOf(site, unclaimedReport)).toEqual(
    expect.arrayContaining(['Over 365 days 1 30.00', 'State: unknown']),
  );
  expect(await statuses(site)).toMatchObject({ 1000001: 'Void', 1000003: 'Returned', 1000004: 'Void' });
  expect(await journalOf(site)).toEqual([
    '2026-03-16 bank cancelledPay 6464',
    '2027-02-15 bank escheatedPay 6000',
  ]);

  expect(await faultsIn(site)).toEqual([]);
  tamper(site, `delete from journalEvents where kind = 'escheat'`);
  expect(await faultsIn(site)).toEqual([
    expect.stringContaining('1000004 is for -60.00, but the journal has 0.00'),
  ]);
});

test.each([
  ['ACH RETURN R03', true],
  ['RETURN SETTLE', true],
  ['DIRECT DEPOSIT RETURNED', true],
  ['RETURNED ITEM FEE REFUND', false],
  ['RETURNED CHECK 2656', false],
  ['TREASURY FUNDING', false],
])('a credit that says %s is a return: %s', (text, isReturn) => {
  expect(saysAchReturn(text)).toBe(isReturn);
});
