import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { approveAll } from '#domain/astra/adjustments/answer';
import { payOutOfBank } from '#domain/astra/bank/adjust';
import { bankBalance } from '#domain/astra/bank/balance';
import { designateOverload } from '#domain/astra/overload/designate';
import { costsByQualAndGl } from '#domain/astra/payroll/costs';
import { storeAbsence } from '#domain/astra/rosters/absences';
import { holdLine } from '#domain/astra/rosters/store-holds';
import { storeSubstitution } from '#domain/astra/rosters/substitutes';
import { changeSetting } from '#domain/site/setting-list';
import { paymentDiscrepancies } from '#reports/astra/assignments';
import { CLERK, COORDINATOR, ENGLISH, MATH, PAYROLL_OFFICER } from '#test/astra/college';
import {
  adjustmentsOf,
  checkOf,
  exportedRows,
  FALL,
  fallCollege,
  freeze,
  hire,
  offer,
  payPeriods,
  release,
  rpa,
  signAll,
  teach,
  teacherId,
  teacherWithClass,
} from '#test/astra/fall';
import { faultsIn, tamper } from '#test/books';
import { greenbar } from '#test/command';
import { exported, imported } from '#test/files';
import { dropInInbox, runJobNow } from '#test/jobs';
import { signedOn } from '#test/operator';
import { moveClock, person } from '#test/site';
import { reportPages } from '#test/spool';

// A 12-point class over nine periods at 37.50 pays 1.33 points, 5.32 hours and 199.50 a period.

const open = async (site, user, code, teacher) => {
  const operator = await signedOn(site, user);
  await operator.go(code);
  return operator.type(`${teacherId(teacher)}<Enter>`);
};

const approved = (site) => site.change(PAYROLL_OFFICER, approveAll);
const newRate = (site, teacher, hourlyRate, more) =>
  site.change(COORDINATOR, (change) => rpa(change, teacher, { hourlyRate, ...more }));

async function costOf(site, term, teacher) {
  const choice = { period: null, from: null, to: null, term, scope: teacher ? teacherId(teacher) : 'A' };
  const { rows } = await costsByQualAndGl(await site.read(PAYROLL_OFFICER), choice);
  return rows.map(({ qual, gross }) => `${qual} ${gross}`);
}

const discrepancies = async (site) =>
  (await reportPages(site, paymentDiscrepancies, { term: FALL })).flat().join('\n');

test('a raise from August after five periods is 39.90 of back pay, once a second person approves it', async () => {
  const site = await fallCollege((change) => teacherWithClass(change, 1));
  await payPeriods(site, 1, 5);
  const fifth = checkOf(site, 5, 1);
  const changer = await open(site, person('CHANGER', ['astra-payroll']), 'AO.SY.JB', 1);
  await changer.type('C<Enter>');
  await changer.after('Hourly Rate:', '39<Enter>');
  expect(changer.message).toBe('RPA has been changed. 39.90 of back pay is proposed on AO.PR.AD');
  expect(await exported(site, 'adjustments')).toContain(
    `adjustment,employee_id,qual,term,cause,amount,outstanding,state\n1,T00000001,${MATH},20251,rate 37.50 to 39.00,39.90,39.90,proposed`,
  );
  await changer.go('AO.PR.AD');
  await changer.type('A<Enter>');
  expect(changer.message).toBe('You made the change behind this, so someone else must answer it');
  await payPeriods(site, 6);
  expect(checkOf(site, 6, 1)).toEqual([`${MATH} 5.32 0.00 0.00 39.00 207.48`]);

  const officer = await signedOn(site, PAYROLL_OFFICER);
  expect(officer.row('AO.PR.AD')).toBe('AO.PR.AD 1 pay adjustment waits for approval');
  await officer.go('AO.PR.AD');
  await officer.on('39.90', '<PF1>');
  expect(officer.screen).toContain('26.60 hours x (39.00 due - 37.50 paid) = 39.90');
  await officer.type('<Enter><Home>A<Enter>');
  await freeze(site, 7);
  await officer.go('AO.TA');
  await officer.type(`REP1${MATH}<Enter>`);
  expect(officer.row('BACK PAY'), officer.screen).toContain('56000 TEACHER1, TAY 0.00 26.60');
  await officer.matchesTranscript('astra/back-pay');
  await payPeriods(site, 7, 8);
  expect(checkOf(site, 7, 1)).toEqual([
    `${MATH} 5.32 0.00 0.00 39.00 207.48`,
    `${MATH} 26.60 0.00 0.00 1.50 39.90`,
  ]);
  expect(checkOf(site, 8, 1)).toHaveLength(1);
  expect(checkOf(site, 5, 1)).toEqual(fifth);
  expect(await adjustmentsOf(site, 1)).toEqual(['rate 37.50 to 39.00 39.90 0.00 paid']);

  await newRate(site, 1, 40_00);
  expect((await adjustmentsOf(site, 1))[1]).toBe('rate 39.00 to 40.00 42.56 42.56 proposed');
  const { status, stdout } = await greenbar(site.directory, [
    'adjustments',
    'approve',
    '--all',
    '--user',
    'PAYROLL',
  ]);
  expect([status, stdout]).toEqual([0, expect.stringContaining('1 adjustment approved')]);
  expect(await faultsIn(site)).toEqual([]);
  tamper(site, 'update adjustments set outstanding = 1 where id = 1');
  expect(await faultsIn(site)).toEqual([
    'ASTRA adjustments: adjustment 1 has 0.01 outstanding, but should have 0.00',
  ]);
});

test('late RPAs and late classes are paid at the rate of the work, and cost their own term', async () => {
  const site = await fallCollege(async (change) => {
    for (const number of [1, 2, 3, 4]) await hire(change, number);
    await offer(change, 1, { startDate: '2025-08-25', endDate: '2025-10-17' });
    for (const number of [2, 3, 4]) await offer(change, number);
    for (const number of [1, 3]) await teach(change, number);
    for (const number of [2, 4]) await rpa(change, number);
    await rpa(change, 2, { startDate: '2026-01-01', hourlyRate: 40_00 });
    await rpa(change, 4, { startDate: '2025-11-01', hourlyRate: 40_00 });
  });
  await payPeriods(site, 1, 4);
  await moveClock(site, '2025-10-27 09:00');
  const coordinator = await open(site, COORDINATOR, 'AO.SY.JB', 1);
  await coordinator.type('<PF6>');
  await coordinator.after('Start Date', '2025-08-252025-10-1737.50<Enter>');
  // This one covers only the first two periods of its class.
  await newRate(site, 3, 37_50, { endDate: '2025-09-19' });
  await payPeriods(site, 5, 9);
  expect(checkOf(site, 5, 1)).toEqual([`${MATH} 48.00 0.00 0.00 37.50 1800.00`]);
  expect(checkOf(site, 5, 3)).toEqual([`${MATH} 10.64 0.00 0.00 37.50 399.00`]);

  await moveClock(site, '2026-01-05 09:00');
  const clerk = await signedOn(site, CLERK);
  await clerk.go('AO.AS');
  await clerk.type(`AE${teacherId(2)}<EraseEOF>2025 1${MATH}<Enter>300100002<Enter>`);
  await site.change(CLERK, (change) => teach(change, 4));
  await payPeriods(site, 10);
  expect(checkOf(site, 10, 2)).toEqual([`${MATH} 48.00 0.00 0.00 37.50 1800.00`]);
  expect(checkOf(site, 10, 4)).toEqual([
    `${MATH} 26.60 0.00 0.00 37.50 997.50`,
    `${MATH} 21.40 0.00 0.00 40.00 856.00`,
  ]);
  expect([await costOf(site, FALL, 2), await costOf(site, FALL), await costOf(site, '20252')]).toEqual([
    [`${MATH} 180000`],
    [`${MATH} ${1800_00 + 399_00 + 1800_00 + 1853_50}`],
    [],
  ]);
  expect([await exportedRows(site, 'adjustments'), await faultsIn(site)]).toEqual([[], []]);
});

test('a last day reported late: what each earns, and how the overpayment comes back', async () => {
  const site = await fallCollege(async (change) => {
    for (const number of [1, 2, 5]) await teacherWithClass(change, number);
    for (const number of [3, 4]) await hire(change, number).then(() => rpa(change, number));
    await rpa(change, 2, { qual: ENGLISH });
    await offer(change, 6, { qual: ENGLISH });
    await teach(change, 2, 6);
    await changeSetting(change, 'astra.recovery.limit', '150');
  });
  await payPeriods(site, 1, 5);
  await moveClock(site, '2025-11-06 09:00');
  const clerk = await open(site, CLERK, 'AO.AS.LD', 1);
  await clerk.type(`10/03/25<Tab>${teacherId(3)}<Enter>`);
  expect(clerk.screen).toMatch(/TEACHER1, TAY +3\.99 +6\.65 +-399\.00/);
  expect(clerk.row('TEACHER3')).toContain('TEACHER3, TAY 8.01 0.00 1,201.50');
  expect(await adjustmentsOf(site, 1)).toEqual([]);
  await clerk.type('<PF10>');
  expect(await adjustmentsOf(site, 1)).toEqual(['last day 2025-10-03 -399.00 -399.00 proposed']);
  await clerk.matchesTranscript('astra/last-day');

  const second = await open(site, CLERK, 'AO.AS.LD', 2);
  await second.type(`10/08/25<Tab>${teacherId(4)}<Enter>`);
  expect(second.screen).toMatch(/TEACHER2, TAY +4\.46 +6\.65 +-328\.50.*TEACHER4, TAY +7\.54/s);
  await second.type('<PF10>');
  expect(await imported(site, 'assignments', await exported(site, 'assignments'))).toMatchObject({
    added: 0,
    changed: 0,
  });
  const header = 'term,campus,reference,employee_id,points';
  expect(
    await imported(site, 'assignments', `${header}\n${FALL},300,100001,${teacherId(1)},12\n`),
  ).toMatchObject({ unchanged: 1 });
  await imported(site, 'assignments', `${header},last_day\n${FALL},300,100005,${teacherId(5)},,2025-10-03\n`);
  expect(await discrepancies(site)).toMatch(/-399\.00.*-328\.50.*-399\.00.*-1,126\.50/s);

  const officer = await signedOn(site, PAYROLL_OFFICER);
  await officer.go('AO.PR.AD');
  await officer.type('<PF5><PF10>');
  await payPeriods(site, 6, 7);
  expect([checkOf(site, 6, 1), checkOf(site, 6, 3)]).toEqual([[], [`${MATH} 15.96 0.00 0.00 37.50 598.50`]]);
  // Her other class pays it back, up to the limit, to the qual that overpaid.
  expect(checkOf(site, 6, 2)).toEqual([
    `${ENGLISH} 5.32 0.00 0.00 37.50 199.50`,
    `${MATH} -4.00 0.00 0.00 37.50 -150.00`,
  ]);
  await officer.type('<Enter>');
  await officer.on('TEACHER1', '<BackTab>R<Enter>100<Tab>CHECK 4711<PF10>');
  await officer.on('TEACHER1', '<BackTab>W<Enter><Tab>NOT WORTH PURSUING<PF10>');
  await payPeriods(site, 8);
  expect(checkOf(site, 8, 2)[1]).toBe(`${MATH} -0.76 0.00 0.00 37.50 -28.50`);
  expect([await adjustmentsOf(site, 1), await adjustmentsOf(site, 2)]).toEqual([
    ['last day 2025-10-03 -399.00 0.00 written off'],
    ['last day 2025-10-08 -328.50 0.00 recovered'],
  ]);
  expect(await costOf(site, FALL, 2)).toEqual([`${MATH} 66900`, `${ENGLISH} 159600`]);
  expect((await discrepancies(site)).match(/T0\d+/g)).toEqual([teacherId(5)]);

  // The last day was a mistake. She gets back what she repaid, and not what was written off.
  await officer.type('<Enter>');
  await officer.on('TEACHER5', '<BackTab>R<Enter>50<Tab>CASH<PF10>');
  await officer.on('TEACHER5', '<BackTab>W<Enter>200<Tab>HARDSHIP<PF10>');
  await (await open(site, CLERK, 'AO.AS.LD', 5)).type('<EraseEOF><Enter><PF10>');
  await approved(site);
  await payPeriods(site, 9);
  expect(checkOf(site, 9, 5)).toEqual([
    `${MATH} 21.40 0.00 0.00 37.50 802.50`,
    `${MATH} 1.00 0.00 0.00 50.00 50.00`,
  ]);
  expect(await faultsIn(site)).toEqual([]);
});

test('a docked no-show owes nothing, hours keep their rate, a held line is no back pay, and a cancellation is owed', async () => {
  const site = await fallCollege(async (change) => {
    for (const number of [1, 2, 3, 4]) await teacherWithClass(change, number);
    await rpa(change, 2, { startDate: '2025-09-06', hourlyRate: 40_00 });
  });
  await freeze(site, 1);
  const roster = { period: '2025-01', qual: MATH, payClass: 'P1' };
  const clerk = await signedOn(site, CLERK);
  await clerk.go('AO.TA');
  await clerk.type(`ASP1${MATH}${teacherId(1)}<Enter>5.32<Enter>`);
  await site.change(CLERK, async (change) => {
    await storeAbsence(change, { ...roster, employeeId: teacherId(2), glCode: '56000', absent: 7_32 });
    const substitution = { term: null, campus: null, reference: null, substitutedFor: null, dates: null };
    await storeSubstitution(
      change,
      { ...roster, employeeId: teacherId(3) },
      { ...substitution, hours: 2_00 },
    );
    await holdLine(change, roster, { employeeId: teacherId(3), glCode: '56000', bankRate: 0 }, 'ASK');
  });
  await payPeriods(site, 1);
  await (await open(site, CLERK, 'AO.AS.DC', 1)).type('D<Enter>');
  await newRate(site, 3, 39_00);
  expect(await exportedRows(site, 'adjustments')).toEqual([]);
  expect(await discrepancies(site)).not.toContain(teacherId(1));

  await freeze(site, 2);
  const columns = 'term,campus,reference,course,title,qual,points,start_date,end_date,status';
  dropInInbox(
    site,
    'classes.csv',
    `${columns}\n${FALL},300,100004,MTH101,ALGEBRA,${MATH},12,2025-08-23,2025-12-26,cancelled\n`,
  );
  await runJobNow(site, 'NIGHTLY-FEED');
  expect(await adjustmentsOf(site, 4)).toEqual(['class cancelled -199.50 -199.50 proposed']);
  await signAll(site, 2);
  expect(await adjustmentsOf(site, 4)).toEqual(['class cancelled -399.00 -399.00 proposed']);
  await release(site, 2);
  expect(checkOf(site, 2, 2)).toEqual([
    `${MATH} 5.32 0.00 0.00 40.00 212.80`,
    `${MATH} 0.00 2.00 0.00 37.50 -75.00`,
  ]);
  expect(await faultsIn(site)).toEqual([]);
});

test('overload that is gone is overpaid, and banked points are revalued', async () => {
  const site = await fallCollege(async (change) => {
    for (const [number, choice] of [
      [1, 'P'],
      [2, 'B'],
      [3, 'B'],
    ]) {
      await hire(change, number, { payClass: 'J1', load1: 12_00 });
      await rpa(change, number, { payClass: 'L1', hourlyRate: 56_25 });
      for (const section of [number, number + 10]) await offer(change, section);
      await teach(change, number);
      await designateOverload(change, (await teach(change, number, number + 10)).assignmentId, choice);
    }
  });
  await payPeriods(site, 1, 2);
  await site.change(COORDINATOR, async (change) => {
    await offer(change, 1, { status: 'cancelled' });
    await payOutOfBank(change, { employeeId: teacherId(2), qual: MATH, points: 1_00, reason: 'ASKED' });
  });
  const clerk = await (await open(site, CLERK, 'AO.AS.DC', 1)).type('D<Enter>');
  expect([clerk.message, clerk.row('100001')]).toEqual([
    'Course(s) has been successfully deleted. Overload was cut: see AO.RP.PD',
    undefined,
  ]);
  expect(await adjustmentsOf(site, 1)).toEqual(['less overload -598.50 -598.50 proposed']);

  await (await open(site, CLERK, 'AO.AS.DC', 3)).type('D<Enter>');
  await newRate(site, 2, 60_00, { payClass: 'L1' });
  await approved(site);
  const bankOf = async (teacher) => bankBalance(await site.read(SYSTEM), teacherId(teacher));
  expect([await bankOf(2), await bankOf(3)]).toMatchObject([
    { available: 1_66, value: 398_40 },
    { available: 0, value: 0 },
  ]);
  // The point that was paid out at 225.00 is now worth 240.00.
  await payPeriods(site, 3);
  expect([checkOf(site, 3, 1), checkOf(site, 3, 2)]).toEqual([
    [],
    [`${MATH} 4.00 0.00 0.00 56.25 225.00`, `${MATH} 4.00 0.00 0.00 3.75 15.00`],
  ]);
  expect(await faultsIn(site)).toEqual([]);
});

test('what was dismissed, or was there before an upgrade, is not proposed again and is not taken for paid', async () => {
  const site = await fallCollege(async (change) => {
    for (const number of [1, 2]) await teacherWithClass(change, number);
  });
  await payPeriods(site, 1);
  tamper(site, `update rpas set hourlyRate = 3900 where employeeId = '${teacherId(2)}'`);
  tamper(site, 'update installation set inheritsPay = 1');
  await newRate(site, 1, 375_00);
  const officer = await signedOn(site, PAYROLL_OFFICER);
  await officer.go('AO.PR.AD');
  await officer.type('D<Enter>MISTYPED<Enter>');
  for (const [teacher, rate] of [
    [1, 375_00],
    [2, 39_00],
  ])
    await newRate(site, teacher, rate, { title: 'LECTURER' });
  await newRate(site, 1, 37_50);
  const dismissed = 'rate 37.50 to 375.00 1795.50 0.00 dismissed';
  expect([await adjustmentsOf(site, 1), await adjustmentsOf(site, 2)]).toEqual([[dismissed], []]);
  await newRate(site, 1, 375_00);
  expect(await adjustmentsOf(site, 1)).toEqual([dismissed, 'rate 37.50 to 375.00 1795.50 1795.50 proposed']);
  await newRate(site, 1, 37_50);
  expect([await adjustmentsOf(site, 1), await faultsIn(site)]).toEqual([[dismissed], []]);
});
