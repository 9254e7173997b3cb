import { expect, test } from 'vitest';
import { requestReissue, requestStop } from '#domain/saas/checks/register/requests';
import {
  ADDRESS,
  approvedManualCheck,
  ART,
  bankPaid,
  OLD_CHECKS,
  printed,
  reissued,
  siteWithChecks,
  statuses,
  stopped,
  SUE,
  VIC,
} from '#test/saas/checks';
import { dropInInbox } from '#test/jobs';
import { signedOn } from '#test/operator';

const at = async (site, who, code) => (await signedOn(site, who)).go(code);
const numbers = (operator) => operator.screen.match(/(?<=^ [_ ] )\d{7}/gm) ?? [];
/** Types a line command beside the row that holds `text`. */
const beside = (operator, text, keys) => operator.on(text, `<BackTab>${keys}`);

test('a lost check is stopped, reissued to a new address and printed', async () => {
  const site = await siteWithChecks();
  const [sue, art] = [await at(site, SUE, 'SA.CR'), await signedOn(site, ART)];
  await beside(sue, '1000002', 'I<Enter>');
  expect(sue.message).toBe('Check 1000002 is Open Not Cashed; it must be Stopped or Returned');
  await sue.type('S<Enter>');
  await sue.type('Lost in the mail<PF10>');
  await beside(sue, '1000002', 'A<Enter>');
  expect(sue.message).toContain('needs the role saas-approver');

  await art.go('SA');
  expect(art.row('stop request')).toContain('1 stop request to approve');
  await art.go('SA.CR');
  await art.after('Status:', 'stop p<Enter>');
  await art.type('S<Enter>');
  await art.type('A<PF10>');
  expect(art.message).toBe('Check 1000002 is Stopped. I on SA.CR asks for its reissue');

  await sue.type('<EraseEOF>');
  await sue.go('SA.CR');
  await beside(sue, '1000002', 'I<Enter>');
  await sue.type('7 Sample Way<Tab><Tab>Testville<Tab>TX780<PF10>');
  expect(sue.message).toBe('Zip code: Enter 5 or 9 digits');
  await sue.type('78000<PF10>');
  await art.after('Status:', 'reissue p<Enter>');
  await art.type('A<Enter>');
  await art.type('A<PF10>');

  await sue.go('SA.RI');
  await sue.type('<PF10>');
  await sue.type('<PF10>');
  expect(sue.message).toBe('1 check 2000001 for 1,108.20: print spool 1-2 on SP');
  await sue.go('SA.CR');
  await sue.on('1000002', '<Enter>');
  await sue.type('<PF5>');
  expect(sue.row('Address:')).toBe('Address: 7 Sample Way, Testville, TX 78000');
  await sue.matchesTranscript('saas/checks-submitter');
  await art.matchesTranscript('saas/checks-approver');
});

test('PF4 shows an approver each waiting request, and a frozen reissue can be rejected', async () => {
  const site = await siteWithChecks();
  await site.change(SUE, (change) => requestStop(change, 1000001, 'Lost'));
  await stopped(site, 1000003);
  await site.change(SUE, (change) => requestReissue(change, 1000003));
  await bankPaid(site, '1000003,30,2026-03-10');
  const art = await at(site, ART, 'SA.CR');
  await art.type('<PF4>A<PF10>A<PF10>');
  expect(art.message).toContain('frozen by an exception on 1000003');
  await art.after('Action:', 'R<PF10>');
  expect(await statuses(site)).toMatchObject({ 1000001: 'Stopped', 1000003: 'Stopped' });
  expect((await art.type('<PF4>')).message).toBe('No request waits for your approval');
});

test("the inbox's one bank file is offered", async () => {
  const site = await siteWithChecks();
  await dropInInbox(site, 'advances.csv', 'reference,student_id\n');
  await dropInInbox(site, 'export.csv', 'Date,Description,Amount\n3/10/26,CHECK 1000001,-32.32\n');
  const sue = await at(site, SUE, 'SA.RC.IM');
  expect((await sue.type('<PF10>')).message).toMatch(/^1 check reconciled/);
});

test.each(['0000003', '1000030', '9001000003'])('%s is taken for check 1000003', async (number) => {
  const site = await siteWithChecks();
  await bankPaid(site, `${number},30,2026-03-10`);
  const sue = await at(site, SUE, 'SA.RC.EX');
  await sue.type('R<Enter><Tab>Misread<PF10>');
  expect(sue.message).toBe('Check 1000003 is Reconciled');
});

test('the register is filtered and sorted', async () => {
  const site = await siteWithChecks();
  await reissued(site, 1000001);
  await printed(site, 'Reissue');
  const vic = await at(site, VIC, 'SA.CR');
  const finds = async (...filters) => {
    await vic.type('<PF12>');
    await vic.go('SA.CR');
    for (const [label, text] of filters) await vic.after(label, text);
    return numbers(await vic.type('<Enter>'))
      .map((number) => number[0] + number[6])
      .join(' ');
  };
  expect(await finds(['Payee:', 'ste'])).toBe('12 21 11');
  expect(await finds(['Payee:', 'dvorak'])).toBe('13');
  expect(await finds(['Payee:', 'marste'])).toBe('');
  expect(await finds(['Payee:', 'ng'])).toBe('14');
  expect(await finds(['Payee:', '"%_ OR'])).toBe('');
  expect(await finds(['Payee:', 'ste'], ['Type:', 'term'])).toBe('12');
  expect(await finds(['Payee:', 'marsh'], ['Student ID:', '9000001'], ['Status:', 'open'])).toBe('21');
  expect(await finds(['Original:', '1000001'])).toBe('21 11');
  expect(await finds(['Check No:', '1000003'])).toBe('13');
  expect(await finds(['Amount:', '30'])).toBe('13');
  expect(await finds(['Type:', 'reg'], ['Status:', 'reissued'])).toBe('11');
  expect(await finds(['Issue Date:', '3/2/26'])).toBe('21 13 12 11');
  expect(await finds(['SSN:', '900000000'])).toBe('');
  await finds();
  expect(numbers(await vic.on('Amount Status', '<PF6>'))).toEqual([
    '1000003',
    '1000001',
    '2000001',
    '1000004',
    '1000002',
  ]);
  expect(numbers(await vic.type('<PF6>'))[0]).toBe('1000002');
  expect(vic.message).toBe('Sorted by Amount, descending');
  await beside(vic, '1000002', 'R<Enter>');
  expect(vic.message).toContain('needs the role');
});

test('checks are returned, received and reprinted, several at a time', async () => {
  const site = await siteWithChecks();
  const sue = await at(site, SUE, 'SA.CR');
  await sue.type('<Home>RPDP<Enter>');
  await sue.type('MOVE<PF10>');
  await sue.type('<PF10>');
  expect(sue.message).toBe('3 commands done');
  expect(Object.values(await statuses(site))).toEqual([
    'Open Not Cashed',
    'Open Student Received',
    'Open Not Cashed',
    'Returned',
  ]);
  await sue.matchesTranscript('saas/checks-return-reprint');
});

test('a manual check is requested, approved, printed, spoiled and printed again', async () => {
  const site = await siteWithChecks('');
  const sue = await at(site, SUE, 'SA.CP.MC');
  await sue.type('<PF5>');
  await sue.type('900000000<Enter>');
  expect(sue.message).toBe('No student has this SSN');
  await sue.type('<EraseEOF><Enter>');
  await sue.type('.34<Tab>Pat Example<Tab>7 Sample Way<Tab><Tab>Testville<Tab>TX78000<Tab>Bus fare<PF10>');
  expect(sue.row('Pat Example')).toBe('_ Pat Example 0.34 Pending 03/16/26 SUE Bus fare');
  const art = await at(site, ART, 'SA.CP.MC');
  await art.type('A<Enter>');
  await art.type('A<PF10>');
  await sue.go('SA.CP.DB');
  await sue.type('<PF4>');
  await sue.type('-3<Enter>');
  await sue.type('<PF10>');
  expect(sue.message).toBe('1 check 2000001 for 0.34: print spool 2-3 on SP');
  await sue.type('<PF10>');
  expect(sue.message).toBe('There is nothing in the queue for Manual checks. SA.CP.MC approves them');
  await sue.type('<PF5>');
  await sue.type('20000012000001Paper jam<PF10>');
  expect(await statuses(site)).toEqual({ 2000001: 'Void', 2000002: 'Open Not Cashed' });
  await sue.matchesTranscript('saas/checks-manual');
});

test('an approver takes a reissue off the queue, and a filter limits what is printed', async () => {
  const site = await siteWithChecks();
  for (const number of [1000001, 1000002, 1000003]) await reissued(site, number, ADDRESS);
  const art = await at(site, ART, 'SA.RI');
  await art.type('R<Enter>');
  await art.after('Type:', 'allot<Enter>');
  await art.type('<PF10><PF10>');
  expect(await statuses(site)).toMatchObject({
    1000001: 'Stopped',
    1000002: 'Reissued',
    2000001: 'Open Not Cashed',
  });
  expect(art.message).toContain('1 check 2000001 for 30.00');
});

test('a doubtful bank file is mapped, reconciled, and its exceptions resolved', async () => {
  const site = await siteWithChecks();
  const rows = ['1000001,32.32', '1000001,32.32', '1000002,1108.02', '1000093,30.00'];
  await dropInInbox(site, 'march.csv', rows.map((row) => `03/02/2026,03/10/2026,${row}\n`).join(''));
  const art = await at(site, ART, 'SA.RC.IM');
  await art.type('../greenbar.db<Enter>');
  expect(art.message).toBe('There is no such file in inbox/. PF1 lists them');
  await art.type('<EraseEOF>MARCH.CSV<Enter>');
  await art.type('<PF10>');
  expect(art.message).toBe('Not posted: the columns are in doubt. PF5 maps them');
  await art.type('<PF5>');
  await art.after('Date:', 'b<PF10>');
  await art.type('<PF2>');
  await art.type('<PF10>');
  expect(art.message).toBe('1 check reconciled, 3 exceptions, 0 other rows passed over');
  await art.go('SA.RC.EX');
  await art.type('<PF9>');
  await art.type('JRR<Enter>');
  await art.type('Presented twice<PF10>');
  await art.type('The bank will adjust 0.18<PF10>');
  expect(art.row('like number')).toContain('1000003');
  await art.type('<Tab>Misread<PF10>');
  expect(Object.values(await statuses(site))).toEqual([
    'Reconciled',
    'Reconciled',
    'Reconciled',
    'Open Not Cashed',
  ]);
  await art.matchesTranscript('saas/checks-reconcile');
});

test('a clerk explains an unknown status, and imports the same file again', async () => {
  const site = await siteWithChecks();
  const rows = '1000001,3/10/26,32.32,Paid\n1000003,3/10/26,30.00,Matched';
  await dropInInbox(site, 'bank.csv', `Check,Date,Amount,Status\n${rows}`);
  const sue = await at(site, SUE, 'SA.RC.IM');
  expect(sue.message).toBe('"matched" is an unknown status. PF6 says what it means');
  await sue.type('<PF6>');
  await sue.type('<PF2>');
  await sue.type('<PF10>');
  await sue.type('<Enter>');
  expect((await statuses(site))[1000003]).toBe('Open Not Cashed');
  await sue.go('SA.RC.IM');
  expect(sue.message).toContain('Explain "matched" on SA.RC.BS');
  await sue.go('SA.RC.BS');
  await sue.type('Matched<PF10>');
  await sue.go('SA.RC.IM');
  await sue.type('<PF10>');
  expect(sue.message).toBe('1 check reconciled, 0 exceptions, 1 seen before, 0 other rows passed over');
  await sue.matchesTranscript('saas/bank-statuses');
});

test('a duplicate is reconciled under two numbers', async () => {
  const site = await siteWithChecks(`${OLD_CHECKS}1000007,Regular,Pat,32.32,2026-03-02,\n`);
  await bankPaid(site, '1000001,32.32,2026-03-10', '1000001,32.32,2026-03-11');
  const sue = await at(site, SUE, 'SA.RC.EX');
  await sue.type('R<Enter><Tab>1000007Misread<PF10>');
  expect(sue.message).toBe('Check 1000007 is Reconciled');
});

test('a long batch and a large bank file go to another process', async () => {
  const site = await siteWithChecks('');
  for (let count = 0; count < 21; count++) await approvedManualCheck(site, 'Pat', 100);
  const sue = await at(site, SUE, 'SA.CP.DB');
  await sue.type('<PF10>');
  expect((await statuses(site))[2000021]).toBe('Open Not Cashed');
  await dropInInbox(
    site,
    'big.csv',
    `Date,Description,Amount\n3/16/26,CHECK 2000021,-1.00\n${'3/16/26,DEPOSIT,5.00\n'.repeat(5000)}`,
  );
  await sue.go('SA.RC.IM');
  await sue.type('big.csv<Enter><PF10>');
  expect(sue.row('2000021')).toContain('check paid');
  await sue.type('<PF10>');
  expect((await statuses(site))[2000021]).toBe('Reconciled');
});

test.each(['AC', 'AP', 'RX', 'CR', 'RI', 'RC', 'TS', 'OC'])(
  'SA.RP.%s prints from its screen',
  async (code) => {
    const vic = await at(await siteWithChecks(), VIC, `SA.RP.${code}`);
    expect((await vic.type('<Enter>')).message).toBe(`SA.RP.${code} is spool file 1, 1 page. SP shows it`);
  },
);

test('the reconciling screens open no file of another import, whatever its name', async () => {
  const site = await siteWithChecks();
  const feed = 'Student No,SSN,Last Name,Pay Method\n9000001,900000201,Teasel,CHECK\n';
  for (const name of ['corps-students.csv', 'bank.csv']) dropInInbox(site, name, `Export of 2026\n${feed}`);
  dropInInbox(site, 'rpas-march.csv', '1000001,03/10/2026,21.50\n');
  for (const code of ['SA.RC.MP', 'SA.RC.IM']) {
    for (const name of ['corps-students.csv', 'bank.csv', 'rpas-march.csv']) {
      const sue = await at(site, SUE, code);
      await sue.after('File:', `${name}<Enter>`);
      expect(sue.message).toContain('That is no bank file');
      expect(sue.screen).not.toMatch(/900000201|Teasel|21\.50/);
    }
  }
  dropInInbox(site, 'bare.csv', '9000001,900-00-0201,03/10/2026\n9000002,900000202,03/10/2026\n');
  const sue = await at(site, SUE, 'SA.RC.MP');
  await sue.after('File:', 'bare.csv<Enter>');
  expect(sue.screen).toMatch(/\*{5}0201 +\*{5}0202/);
});
