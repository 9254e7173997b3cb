import { expect, test } from 'vitest';
import { balanceTotals, listBalances } from '#domain/work-study/earnings/balances';
import { greenbar } from '#test/command';
import { exported } from '#test/files';
import { signedOn } from '#test/operator';
import { emptySite, moveClock } from '#test/site';
import { spooledText } from '#test/spool';
import { storeSetting } from '#test/users';
import {
  AID_OFFICER,
  answers,
  CHEF,
  hire,
  HUGO,
  IN_DINING,
  LIBRARIAN,
  LIBRARY,
  loadEarnings,
  OLGA,
  onScreen,
  positionsIn,
  TESS,
  workStudySite,
} from '#test/sis/work-study';

const timeEntry = async (site, user, periodEnd) =>
  (await onScreen(site, user, 'FAO.U.CWTE')).after('Period End', answers(periodEnd));

test('the aid office sets up a year, led by its menu', async () => {
  const site = await emptySite('2010-08-02 09:00');
  const operator = await signedOn(site, AID_OFFICER);
  expect(operator.row('FAO.U.CWSU')).toContain("Next: The year's packages");
  await operator.go('FAO.U.CWYR');
  await operator.type('7/1/10<Tab>5/11/12<Tab>60<Enter>');
  expect(operator.message).toBe('The dates of AYR 2010 lie in 2010 and 2011');
  await operator.type('5/11/11<Enter>');
  await operator.type('<PF22>');
  expect(operator.row('FAO.U.CWSU')).toContain('Next: Departments');
  expect(await exported(site, 'work-study-years')).toContain('2010,A,2010-07-01,2011-05-11,60,\n');
});

test('the aid office approves jobs', async () => {
  const site = await workStudySite();
  await hire(site, TESS);
  const operator = await (await onScreen(site, AID_OFFICER, 'FAO.U.CWDT')).type(answers(LIBRARY));
  await operator.on('L303.TUT', '<Down>L101.LIB<Tab>Shelver<Tab>1<Tab>11<Tab>10<Tab>2<Enter>');
  expect(operator.message).toBe('L101.LIB is already approved. Change its own line');
  await operator.type('L404<Enter>');
  expect(operator.message).toBe('The maximum rate is below the minimum');
  await operator.type('13<Enter>');
  expect(await exported(site, 'work-study-jobs')).toContain(
    `${LIBRARY},L404.LIB,Shelver,1,11.00,13.00,2,N,,N,N,N,N\n`,
  );
  await operator.after('12.00', answers(0));
  expect(operator.message).toBe('L101.LIB has 1 open position. Close some before lowering the openings');
  await operator.matchesTranscript('work-study/approve-jobs');
});

test('the aid office enters awards, and cannot take back what is allocated', async () => {
  const site = await workStudySite();
  await hire(site, TESS, { allocation: 1000 });
  const operator = await (await onScreen(site, AID_OFFICER, 'FAO.U.CWAW')).type(answers(OLGA, '1200<Tab>y'));
  expect(await exported(site, 'work-study-awards')).toContain(`2010,${OLGA},A,1200.00,Y`);
  await operator.type(answers(TESS, 999));
  expect(operator.message).toBe('The award cannot go below the 1,000 already allocated');
  await operator.type(answers('1000<Tab>N'));
  expect(operator.message).toBe('The student holds a position under this award. Have it closed first');
  await operator.type(answers('Y'));
  expect(await exported(site, 'work-study-awards')).toContain(`2010,${TESS},A,1000.00,Y`);
  await operator.type('<PF5>');
  expect(operator.row('Job code')).toContain('L101.LIB');
  await operator.matchesTranscript('work-study/awards');
});

test("typed hours count at once, until payroll's amount replaces them", async () => {
  const site = await workStudySite();
  await hire(site, TESS);
  const operator = await (await timeEntry(site, LIBRARIAN, '9/15/10')).type(answers('10.25'));
  expect((await positionsIn(site))[0]).toMatch(/,112\.75,67\.65,45\.10,0\.00$/);
  await loadEarnings(site, ['2010-09-15', '110.00']);
  expect((await positionsIn(site))[0]).toMatch(/,110\.00,66\.00,44\.00,0\.00$/);
  await operator.type(answers('', 12));
  expect(operator.message).toBe('Payroll has paid 110.00 for this period. Ask payroll to correct it');
  await operator.matchesTranscript('work-study/time-entry');
});

test.each([
  ['8/31/10', 5, '08/31/2010 is outside the work period, 09/01/2010 to 05/11/2011'],
  ['4/13/11', 336, 'This pay period is in the future: it begins on 03/31/2011'],
  ['9/10/10', 121, 'That makes 121.00 hours in all jobs, in 5 days so far'],
  ['5/25/11', 5, '05/25/2011 is outside the work period, 09/01/2010 to 05/11/2011'],
  ['9/15/10', 337, 'A pay period of 14 days does not have that many hours'],
])('hours of %s, %d: %s', async (periodEnd, hours, message) => {
  const site = await workStudySite();
  await hire(site, TESS);
  expect((await (await timeEntry(site, LIBRARIAN, periodEnd)).type(answers(hours))).message).toBe(message);
});

test("a department sees neither another's time sheet nor its balances", async () => {
  const site = await workStudySite();
  await hire(site, TESS);
  const operator = await (await timeEntry(site, CHEF, '9/15/10')).type(answers(`<Home>${LIBRARY}`));
  expect(operator.message).toContain('is not one of yours');
  await operator.go('FAO.D.CWBR');
  await operator.type('<EraseEOF><Enter>');
  expect([operator.row('Department: All'), operator.row('Sorrel')]).toEqual(['Department: All', undefined]);
});

test('hours in all positions together bring a warning past the weekly limit', async () => {
  const site = await workStudySite();
  await hire(site, TESS, { allocation: 800 });
  await hire(site, TESS, { ...IN_DINING, number: 2, allocation: 800 }, CHEF);
  await moveClock(site, '2010-09-16 09:00');
  await (await timeEntry(site, LIBRARIAN, '9/15/10')).type(answers(30));
  const operator = await (await timeEntry(site, CHEF, '9/10/10')).type(answers(10));
  expect(operator.message).toBe('Hours saved for 1 position');
  await operator.type(answers(11));
  expect(operator.message).toBe('Saved. Warning: Sorrel, Tess is at 20.50 hours a week, over 20');
  expect((await signedOn(site, LIBRARIAN)).row('hours a week')).toBe(
    'FAO.D.CWBR 1 student works over 20 hours a week',
  );
  await storeSetting(site, 'work-study.weekly-hours', '25');
  expect((await operator.type(answers(12))).message).toBe('Hours saved for 1 position');
});

test('PF1 on Period End lists the pay periods so far, and a date beside one of them brings a warning', async () => {
  const site = await workStudySite();
  await hire(site, TESS);
  await loadEarnings(site, ['2010-09-15', 110]);
  await moveClock(site, '2010-09-28 09:00');
  const operator = await (await onScreen(site, LIBRARIAN, 'FAO.U.CWTE')).type('<PF1>');
  expect(operator.screen).toMatch(/09\/29\/2010 +Nothing entered yet.*\n.*09\/15\/2010 +Has earnings/);
  await operator.type(answers('', '', 10));
  expect(operator.message).toBe('Hours saved for 1 position');
  const early = await (await timeEntry(site, LIBRARIAN, '9/14/10')).type(answers(10));
  expect(early.message).toBe('Saved. Warning: Sorrel, Tess also has earnings for 09/15/2010');
});

test('balances are paged in the database, under totals of every page', async () => {
  const site = await workStudySite();
  await hire(site, TESS, { allocation: 800 });
  await hire(site, TESS, { ...IN_DINING, number: 2, allocation: 700 }, CHEF);
  await hire(site, HUGO, { ...IN_DINING, allocation: 2000 }, CHEF);
  const context = await site.read(AID_OFFICER);
  const totals = await balanceTotals(context, { year: 2010, department: null });
  const page = await listBalances(context, totals, { offset: 1, limit: 2 });
  expect([totals.allocation, ...page.map(({ allocation }) => allocation)]).toEqual([
    3500_00, 2000_00, 700_00,
  ]);
});

test('balances say when the money runs out, and the menu says so under four weeks before', async () => {
  const site = await workStudySite();
  await hire(site, TESS, { allocation: 1100 });
  // 440 in 28 days leaves 660, which is 60 hours and 42 days: until November 9.
  await loadEarnings(site, ['2010-09-14', 220], ['2010-09-28', 220]);
  await moveClock(site, '2010-10-12 09:00');
  expect((await signedOn(site, LIBRARIAN)).screen).not.toContain('four weeks');
  await moveClock(site, '2010-10-13 09:00');
  expect((await signedOn(site, CHEF)).screen).not.toContain('four weeks');
  const operator = await signedOn(site, LIBRARIAN);
  await operator.on('1 work-study allocation runs out in under four weeks', '<Enter>');
  expect(operator.row('Sorrel')).toBe('Sorrel, Tess 1 1,100.00 440.00 60.00 11/09/10 10.00');
  await operator.on('11/09/10', '<PF1>');
  expect(operator.screen).toContain('440.00 was earned in the 28 days to 09/28/10.');

  await operator.type('<Enter><Enter>');
  await operator.type(`${answers('T', 1, '', '', '', '', 1654, '.', 'U')}<PF2>`);
  // 1,214 left at 440 in 28 days is 78 days.
  expect(operator.row('Sorrel')).toContain('12/15/10');
  await operator.matchesTranscript('work-study/balances');
});

test("a department's report holds its own positions only", async () => {
  const site = await workStudySite();
  await hire(site, TESS, { allocation: 800 });
  await hire(site, TESS, { ...IN_DINING, number: 2, allocation: 700 }, CHEF);
  const operator = await (await onScreen(site, CHEF, 'FAO.R.CWRP')).type('<Enter>');
  const text = await spooledText(site, 1);
  expect([/D101\.DIN/.test(text), /L101|Unallocated/.test(text)]).toEqual([true, false]);
  await operator.type(answers('<Home>U'));
  expect(operator.message).toBe('This needs the role aid-officer');
  await operator.matchesTranscript('work-study/reports');
});

test('the year totals count what was paid within From and To', async () => {
  const site = await workStudySite();
  await hire(site, TESS, { allocation: 1100 });
  await loadEarnings(site, ['2010-09-14', 220], ['2010-09-28', 110], ['2010-10-12', 825]);
  const totals = async (...dates) => {
    const words = ['report', 'FAO.R.CWRP', '--type', 'TOTALS', '--format', 'csv', ...dates];
    return (await greenbar(site.directory, words)).stdout.split('\n')[1].trim().split(',').slice(-5);
  };
  // The federal share is 60%. Of the 1,155 earned, 55 is past the allocation.
  expect(await totals()).toEqual(['1100.00', '1100.00', '660.00', '440.00', '55.00']);
  expect(await totals('--from', '2010-09-15', '--to', '2010-09-28')).toEqual([
    '1100.00',
    '110.00',
    '66.00',
    '44.00',
    '0.00',
  ]);
});
