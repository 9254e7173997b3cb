import { buffer } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { owedAgainOn } from '#domain/saas/ach/movements';
import { backoutJournal } from '#domain/saas/ledger/journal';
import { markFile } from '#domain/saas/w2/marking';
import { w2Differences } from '#domain/saas/w2/views';
import { fileAreaOf } from '#intake/file-area';
import { generateW2s } from '#reports/saas/w2';
import { faultsIn } from '#test/books';
import { signedOn } from '#test/operator';
import { entriesSent, returnFile, returnsReceived, sentFile } from '#test/saas/ach';
import {
  APPROVER,
  debtsOf,
  enrollSenior,
  load,
  paid,
  payOf,
  rowsOf,
  saasSite,
  SUBMITTER,
  SUPERUSER,
} from '#test/saas/payroll';
import { moveClock } from '#test/site';

const [LEAVER, ABSENT] = ['9000001', '9000002'];
const at = async (site, person, code) => (await signedOn(site, person)).go(code);

async function askBackout(site, studentId) {
  const submitter = await at(site, SUBMITTER, 'SA.UT.DC');
  await submitter.after('Student ID:', `${studentId}<Enter>`);
  await submitter.after('Ticket Number:', 'T1<Tab>Not earned<PF4>');
  return submitter;
}

test('pay that came back and was never earned is backed out, and comes off the filed W-2', async () => {
  // Fourteen days pay 35.00, less 2.17 and 0.51 of tax.
  const site = await saasSite();
  for (const id of [LEAVER, ABSENT]) {
    await enrollSenior(site, id, 200, { pay_method: 'DEPOSIT' });
    await load(site, 'deposit-accounts', [
      { student_id: id, routing_number: '999000014', account_number: id, type: 'CHECKING' },
    ]);
  }
  await paid(site, 'regular', 1);
  expect((await askBackout(site, LEAVER)).message).toMatch(/^No returned deposit/);
  await moveClock(site, '2026-01-30 09:00');
  await paid(site, 'regular', 2);
  await moveClock(site, '2026-02-13 09:00');
  const deposits = entriesSent(sentFile(site, 'ALTH1ACH.013026'));
  const returned = deposits.map((entry) => ({ ...entry, code: 'R02' }));
  await returnsReceived(site, returnFile(returned, '260210'));
  await load(site, 'separations', [
    { reference: 'S', student_id: LEAVER, date: '2026-01-16', type: 'DEATH' },
  ]);
  await paid(site, 'regular', 3);
  await generateW2s(site, SUBMITTER, 2026);
  await markFile(site, SUBMITTER, 'mark', 'W2REPORT-2026.mmf');

  await paid(site, 'termination', 3);
  expect((await rowsOf(site, 'payroll-exceptions')).map(({ cause }) => cause)).toContain(
    'Pay is taken back, but 32.32 never arrived. See PF4 on SA.UT.DC',
  );
  expect(await debtsOf(site, LEAVER)).toEqual(['NCVR 32.32']);
  await load(site, 'daily-status', [
    { student_id: ABSENT, start_date: '2026-01-17', end_date: '2026-01-23', status: 'UA' },
  ]);
  for (const id of [LEAVER, ABSENT]) {
    const submitter = await askBackout(site, id);
    expect(submitter.screen).toContain('Period ending 01/30/26: gross 35.00, net 32.32, in 2026');
    await submitter.type('<PF10>');
    const approver = await (await at(site, APPROVER, 'SA.UT.DC')).type('<PF6>A<Enter>');
    expect(approver.screen).toContain('This changes 2026, whose W-2s are filed');
    await approver.type('<PF10>');
  }
  const context = await site.read(SYSTEM);
  const boxOne = (await w2Differences(context, 2026, null)).filter(({ box }) => box === '1');
  expect(boxOne.map(({ studentId, reported, correct }) => `${studentId} ${reported} ${correct}`)).toEqual([
    `${LEAVER} 70.00 35.00`,
    `${ABSENT} 105.00 70.00`,
  ]);
  expect([await debtsOf(site, LEAVER), await owedAgainOn(context, '2026-02-13')]).toEqual([[], []]);
  const journal = await backoutJournal(context, { from: null, to: null });
  expect(journal.filter(({ account }) => account === '100000000')).toMatchObject([{ amount: 64_64 }]);

  // The seven days that were earned are paid with the next fourteen, and the leaver has nothing coming.
  await moveClock(site, '2026-02-27 09:00');
  await paid(site, 'regular', 4);
  expect((await rowsOf(site, 'pay')).map(({ gross }) => gross)).toEqual(['52.50']);
  await paid(site, 'termination', 4);
  expect([await payOf(site, LEAVER), await faultsIn(site)]).toEqual([{ net: '0.00' }, []]);
});

test('the W-2 and ledger files are copied to the file area of whoever may read them', async () => {
  const site = await saasSite();
  await enrollSenior(site, LEAVER);
  await paid(site, 'regular', 1);
  await generateW2s(site, SUBMITTER, 2026);
  const fetched = async ({ userId }, name) => {
    const download = await fileAreaOf(site, userId, 'test').open('spool', name);
    return String(await buffer(download.content()).finally(() => download.close()));
  };
  const copyW2s = async (person) =>
    (await (await at(site, person, 'SA.UT.WC')).type('<PF4>C<Enter>')).message;
  expect(await copyW2s(SUBMITTER)).toBe('This needs the role saas-superuser');
  expect(await copyW2s(SUPERUSER)).toBe('spool/W2REPORT-2026.mmf is ready to fetch');
  expect(await fetched(SUPERUSER, 'W2REPORT-2026.mmf')).toBe(sentFile(site, 'W2REPORT-2026.mmf'));

  const submitter = await (await at(site, SUBMITTER, 'SA.UT.GL')).type('Weekly<PF5>');
  await submitter.on('reg011626.csv', '<PF6>');
  expect(submitter.message).toBe('spool/reg011626.csv is ready to fetch');
  expect(await fetched(SUBMITTER, 'reg011626.csv')).toContain('501011901,35.00');
});
