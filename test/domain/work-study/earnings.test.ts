import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { storeEarnings, storeHours } from '#domain/work-study/earnings/post-earnings';
import { postingsOf, withoutReversals } from '#domain/work-study/earnings/postings';
import { requirePosition } from '#domain/work-study/positions/position';
import { storePosition } from '#domain/work-study/positions/store-position';
import { storePackage } from '#domain/work-study/setup/packages';
import { workStudyReports } from '#reports/sis/work-study';
import { faultsIn, tamper } from '#test/books';
import { exported, imported } from '#test/files';
import { reportPages, wordsOf } from '#test/spool';
import {
  CHEF,
  hire,
  HUGO,
  IN_DINING,
  LIBRARIAN,
  LIBRARY,
  loadEarnings,
  positionsIn,
  TESS,
  workStudySite,
} from '#test/sis/work-study';
import { addDays } from '#values/day';

const KEY = { year: 2010, studentId: TESS, position: 1 };
const TERMS = {
  ...{ package: 'A', department: LIBRARY, jobCode: 'L101.LIB', glAccount: '1100000001', allocation: 1654_00 },
  ...{ hourlyRate: 11_00, supervisorId: 'T00000001', phone: null, toPayroll: true, closed: false },
};

const store = (site, terms = {}, actor = SYSTEM) =>
  site.change(actor, (change) => storePosition(change, { ...KEY, ...TERMS, ...terms }));

async function hired(terms) {
  const site = await workStudySite();
  await store(site, terms);
  return site;
}

/** Paid, federal, department share and overage. */
const moneyIn = async (site) => (await positionsIn(site))[0].split(',').slice(-4).join(' ');

test("one file pays several students' periods, the earliest first in whatever order they stand", async () => {
  const site = await hired();
  await hire(site, HUGO, { ...IN_DINING, allocation: 100 }, CHEF);
  const rows = [
    `${TESS},2010-09-29,110.00`,
    `${HUGO},2010-09-15,60.00`,
    `${TESS},2010-09-15,1600.00`,
    `${HUGO},2010-09-29,50.00`,
  ];
  const file = `student_id,period_end,amount,year,position\n${rows.map((row) => `${row},2010,1\n`).join('')}`;
  const refused = imported(site, 'work-study-earnings', `${file}${HUGO},2012-01-01,5.00,2010,1`);
  await expect(refused).rejects.toThrow(/1 bad row.*\n +line 6, column period_end, value "2012-01-01"/);
  expect(await imported(site, 'work-study-earnings', file)).toMatchObject({ added: 4 });
  const money = (await positionsIn(site)).map((line) => line.split(',').slice(-4).join(' '));
  expect(money.sort()).toEqual(['100.00 60.00 40.00 10.00', '1654.00 992.40 661.60 56.00']);
  expect(await faultsIn(site)).toEqual([]);
});

test('with 1,654 allocated at 60/40 and 1,600.00 paid, 110.00 more is 32.40, 21.60 and 56.00', async () => {
  const site = await hired();
  await loadEarnings(site, ['2010-09-15', '1600.00']);
  await loadEarnings(site, ['2010-09-29', '110.00']);
  const [, second] = await postingsOf(await site.read(SYSTEM), 1);
  expect(second).toMatchObject({ federal: 32_40, departmentShare: 21_60, overage: 56_00 });
  expect(await moneyIn(site)).toBe('1654.00 992.40 661.60 56.00');

  expect(await loadEarnings(site, ['2010-09-29', '110.00'])).toEqual({ added: 0, changed: 0, unchanged: 1 });
  expect(await moneyIn(site)).toBe('1654.00 992.40 661.60 56.00');
});

test('the federal part is rounded down', async () => {
  const site = await hired();
  await loadEarnings(site, ['2010-09-15', '10.03']);
  expect(await moneyIn(site)).toBe('10.03 6.01 4.02 0.00');
});

test('money that a correction frees goes to the overage of other periods', async () => {
  const site = await hired({ allocation: 100_00 });
  await loadEarnings(site, ['2010-09-15', 100], ['2010-09-29', 50]);
  await loadEarnings(site, ['2010-09-15', 60]);
  expect([await moneyIn(site), await faultsIn(site)]).toEqual(['100.00 60.00 40.00 10.00', []]);
  expect(await exported(site, 'work-study-earnings')).toMatch(/2010-09-15,60\.00,\n.*2010-09-29,50\.00,\n$/);
});

test('earnings that come late take their money from later periods', async () => {
  const site = await hired({ allocation: 100_00 });
  await loadEarnings(site, ['2010-10-13', '50.01'], ['2010-09-29', '49.99']);
  await loadEarnings(site, ['2010-09-15', '60.00']);
  // 60.00 and 40.00 of the 49.99 fill it. In the order of arrival, the federal part would be 30.00 + 29.99.
  expect([await moneyIn(site), await faultsIn(site)]).toEqual(['100.00 60.00 40.00 60.00', []]);
  const periods = withoutReversals(await postingsOf(await site.read(SYSTEM), 1));
  expect(periods.map(({ overage }) => overage)).toEqual([0, 9_99, 50_01]);
});

test("what was charged stays charged when the allocation, the account or the year's share changes", async () => {
  const site = await hired({ allocation: 100_00 });
  await loadEarnings(site, ['2010-09-15', 150]);
  await store(site, { allocation: 300_00, glAccount: '1100000002' });
  await imported(
    site,
    'work-study-years',
    'year,package,start_date,end_date,federal_percent\n2010,A,7/1/2010,5/11/2011,75%',
  );
  await loadEarnings(site, ['2010-09-29', 100]);
  expect(await moneyIn(site)).toBe('200.00 135.00 65.00 50.00');
  const [page] = await reportPages(site, workStudyReports, { type: 'CHARGES' });
  expect(wordsOf(page.join('\n'))).toEqual(
    expect.arrayContaining([
      '11-0000-0001 Library wages 5000-00-0001 150.00 60.00 40.00 50.00',
      '11-0000-0002 Dining wages 5000-00-0001 100.00 75.00 25.00 0.00',
    ]),
  );
});

test('a file with earnings outside the work period, or of no position, stores nothing', async () => {
  const site = await hired();
  const loading = loadEarnings(site, ['2010-09-15', 10], ['2010-08-31', 10], ['2010-09-15', 10, HUGO]);
  await expect(loading).rejects.toThrow(
    /08\/31\/2010 is outside the work period, 09\/01\/2010 to 05\/11\/2011[^]*Student 9000-0000-02 has no position 1 in AYR 2010/,
  );
  expect(await moneyIn(site)).toBe('0.00 0.00 0.00 0.00');
});

test("a package's dates cannot leave out posted earnings", async () => {
  const site = await hired();
  await loadEarnings(site, ['2011-05-11', 10]);
  const shorter = {
    year: 2010,
    package: 'A',
    startDate: '2010-07-01',
    endDate: '2011-05-10',
    federalPercent: 60,
  };
  await expect(site.change(SYSTEM, (change) => storePackage(change, shorter))).rejects.toThrow(
    'Earnings of 05/11/2011 are posted',
  );
});

test('the rules hold for whoever calls them', async () => {
  const site = await hired();
  const as = (actor, work) => expect(site.change(actor, work)).rejects;
  await as(CHEF, (change) => storeHours(change, KEY, '2010-09-15', 100)).toThrow('not one of yours');
  await expect(store(site, { ...IN_DINING, jobCode: IN_DINING.job }, CHEF)).rejects.toThrow(
    'not one of yours',
  );
  await as(LIBRARIAN, (change) =>
    storeEarnings(change, { ...KEY, periodEnd: '2010-09-15', amount: 1 }),
  ).toThrow('aid-officer');
  await store(site, { allocation: 0 });
  await as(LIBRARIAN, (change) => storeHours(change, KEY, '2010-09-15', 100)).toThrow(
    'This position is closed',
  );
});

/** Each period's federal part, had they come once each and in the order of their dates. */
function filledByDate(amountByPeriod, allocation, percent) {
  let left = allocation;
  return [...amountByPeriod]
    .sort(([first], [second]) => first - second)
    .map(([, amount]) => {
      const paid = Math.min(amount, left);
      left -= paid;
      return Math.floor((paid * percent) / 100);
    });
}

test('in any order, the parts add up to what was earned and are those of filling the allocation by date', async () => {
  const site = await workStudySite();
  const arrivals = fc.array(fc.tuple(fc.nat(5), fc.nat(600_00)), { minLength: 1, maxLength: 10 });
  class RollBack extends Error {}

  const property = fc.asyncProperty(
    fc.integer({ min: 1, max: 1654 }),
    fc.nat(100),
    arrivals,
    async (dollars, percent, posted) => {
      const trial = site.change(SYSTEM, async (change) => {
        const allocation = dollars * 100;
        const dates = { startDate: '2010-07-01', endDate: '2011-05-11' };
        await storePackage(change, { year: 2010, package: 'A', ...dates, federalPercent: percent });
        await storePosition(change, { ...KEY, ...TERMS, allocation });
        const latest = new Map();
        for (const [period, amount] of posted) {
          await storeEarnings(change, { ...KEY, periodEnd: addDays('2010-09-15', period * 14), amount });
          latest.set(period, amount);
          const earned = [...latest.values()].reduce((sum, each) => sum + each);
          const { id, federal, departmentShare, overage } = await requirePosition(change, KEY);
          expect(federal + departmentShare + overage).toBe(earned);
          expect(federal + departmentShare).toBe(Math.min(earned, allocation));
          expect(federal * 100).toBeLessThanOrEqual(Math.min(earned, allocation) * percent);
          const federalParts = withoutReversals(await postingsOf(change, id)).map(
            (posting) => posting.federal,
          );
          expect(federalParts).toEqual(filledByDate(latest, allocation, percent));
        }
        throw new RollBack();
      });
      await trial.catch((error) => {
        if (!(error instanceof RollBack)) throw error;
      });
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 100 });
});

test.each([
  ['update workStudyPositions set federal = federal - 1', 'federal is 59.99, but its postings give 60.00'],
  [
    'update workStudyPostings set federal = 6100, departmentShare = 3900',
    'federal of 2010-09-15 is 61.00, not 60.00',
  ],
  ['update workStudyAwards set amount = 100000', '1,654.00 is allocated of 1,000.00'],
  ['update workStudyJobs set openings = 0', '1 positions fill 0 openings'],
])('the books catch: %s', async (statement, fault) => {
  const site = await hired();
  await loadEarnings(site, ['2010-09-15', 100]);
  expect(await faultsIn(site)).toEqual([]);
  tamper(site, statement);
  expect((await faultsIn(site)).join('\n')).toContain(fault);
});

test('the four reports', async () => {
  const site = await hired();
  await hire(site, HUGO, { ...IN_DINING, allocation: 2000 }, CHEF);
  await loadEarnings(site, ['2010-09-15', 1600], ['2010-09-29', 110], ['2010-09-29', 200, HUGO]);
  const text = (await reportPages(site, workStudyReports)).flat().join('\n');
  expect(wordsOf(text)).toEqual(
    expect.arrayContaining([
      `${TESS} Sorrel, Tess 1 A L101.LIB 11.00 to send 1,654.00 1,654.00 0.00 56.00`,
      'Grand total 3,654.00 1,854.00 1,800.00 56.00',
      `${HUGO} Sorrel, Hugo A Y 2,500.00 2,000.00 500.00`,
      'Total 4,300.00 2,000.00 2,300.00',
      'Total 1,910.00 1,112.40 741.60 56.00 0.00',
      'Pack A 4 2 6,154.00 4,154.00 3,654.00 1,854.00 1,112.40 741.60 56.00',
    ]),
  );
  const late = await reportPages(site, workStudyReports, { type: 'c', from: '9/16/10', scope: LIBRARY });
  expect(wordsOf(late.flat().join('\n'))).toContain('Total 110.00 32.40 21.60 56.00 0.00');
});
