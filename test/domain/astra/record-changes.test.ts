import { describe, expect, test } from 'vitest';
import { assignClass } from '#domain/astra/assignments/assign-class';
import { eachShare } from '#domain/astra/distribution/views';
import { generateCalendar } from '#domain/astra/records/calendar';
import { requireClass } from '#domain/astra/records/classes';
import { requireEmployee } from '#domain/astra/records/employees';
import { storeClass } from '#domain/astra/records/store-class';
import { storeEmployee } from '#domain/astra/records/store-employee';
import { storePayPeriods } from '#domain/astra/records/store-calendar';
import { storeRpa } from '#domain/astra/records/rpas';
import { loadRoster } from '#domain/astra/rosters/roster';
import {
  ADA,
  CALENDAR_2005,
  college,
  COORDINATOR,
  ENGLISH,
  FELIX,
  MATH,
  PINS,
  SPRING,
  storePayPeriod,
} from '#test/astra/college';
import { runPayroll, sign } from '#test/astra/pay';
import { moveClock } from '#test/site';
import { listOf } from '#values/groups';

const ALGEBRA = { term: SPRING, campus: '300', reference: '100001' };

async function teaching(employeeId, key = ALGEBRA) {
  const site = await college();
  await site.change(COORDINATOR, (change) => assignClass(change, { ...key, employeeId }));
  return site;
}

const changeClass = (site, fields, key = ALGEBRA) =>
  site.change(COORDINATOR, async (change) =>
    storeClass(change, { ...(await requireClass(change, key)), ...fields }),
  );

const shares = async (site) =>
  (await listOf(eachShare(await site.read(COORDINATOR)))).map((share) => share.points);

describe('an assigned class', () => {
  test('keeps its qual and at least the points that are assigned', async () => {
    const site = await teaching(ADA);
    await expect(changeClass(site, { points: 11_99 })).rejects.toThrow(
      '12.00 points of this class are assigned',
    );
    await expect(changeClass(site, { qual: ENGLISH })).rejects.toMatchObject({ field: 'qual' });
    expect(await changeClass(site, { points: 15_00, status: 'cancelled' })).toBe('changed');
    expect(await changeClass(site, { points: 12_00 })).toBe('changed');
  });

  test('that ends sooner is paid sooner, in open periods only', async () => {
    const site = await teaching(ADA);
    await moveClock(site, '2006-01-25');
    await changeClass(site, { endDate: '2006-02-17' });
    // 3.00 a period over 10-13; 10 and 11 are frozen at 1.33, so 12 gets 9.00 - 2.66.
    expect(await shares(site)).toEqual([1_33, 1_33, 6_34, 3_00]);
  });

  test('keeps to the summers that pay it', async () => {
    const summer = { term: '20053', campus: '300', reference: '100010' };
    const site = await teaching(ADA, summer);
    await expect(changeClass(site, { endDate: '2006-06-16' }, summer)).rejects.toThrow('which summers');
  });
});

describe('the pay calendar', () => {
  test('reschedules open points when work dates move', async () => {
    const site = await teaching(ADA);
    await site.change(COORDINATOR, (change) =>
      storePayPeriod(change, { ...CALENDAR_2005[9], endDate: '2006-01-03' }),
    );
    expect(await shares(site)).toEqual(Array(8).fill(1_50));
  });

  test('can move as a whole by more than a period', async () => {
    const site = await college();
    const outcomes = await site.change(COORDINATOR, (change) =>
      storePayPeriods(change, generateCalendar(2005, '2005-10-07')),
    );
    expect(outcomes).toEqual(Array(25).fill('changed'));
  });
});

test('a full-timer with classes in load cannot become part-time and go unpaid for them', async () => {
  const site = await teaching(FELIX);
  const changeFelix = (fields) =>
    site.change(COORDINATOR, async (change) =>
      storeEmployee(change, { ...(await requireEmployee(change, FELIX)), ...fields }),
    );
  await expect(changeFelix({ payClass: 'P1' })).rejects.toThrow('would go unpaid');
  expect(await changeFelix({ contract: 'F/S/SUMB' })).toBe('changed');
});

describe('under a signed roster', () => {
  const key = { period: '2005-10', qual: MATH, payClass: 'P1' };
  const raise = {
    employeeId: ADA,
    qual: MATH,
    payClass: 'P1',
    glCode: '56000',
    startDate: '2005-08-20',
    endDate: '2006-08-18',
    hourlyRate: 50_00,
  };

  async function raisedAfterSigning(pins) {
    const site = await teaching(ADA);
    await moveClock(site, '2006-01-09');
    await sign(site, key, pins);
    await site.change(COORDINATOR, (change) => storeRpa(change, raise));
    return site;
  }

  test("a new rate clears the preparer's signature", async () => {
    const site = await raisedAfterSigning({ preparer: PINS.preparer });
    const roster = await loadRoster(await site.read(COORDINATOR), key);
    expect([roster.signatures, roster.lines[0].gross]).toEqual([{}, 266_00]);
  });

  test('the rate that was authorized is paid, and the released period cannot move', async () => {
    const site = await raisedAfterSigning({ preparer: PINS.preparer, level1: PINS.level1 });
    await moveClock(site, '2006-01-11');
    expect(await runPayroll(site)).toContain('gross 199.50');
    const move = (change) => storePayPeriod(change, { ...CALENDAR_2005[9], checkDate: '2006-01-19' });
    await expect(site.change(COORDINATOR, move)).rejects.toThrow(
      'released on 2006-01-11 and cannot be moved',
    );
  });
});
