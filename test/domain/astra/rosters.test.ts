import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { hashPassword } from '#domain/access/passwords';
import { addUser } from '#domain/access/users';
import { storeAssignment } from '#domain/astra/assignments/assign-class';
import { distributionOf, explainShare, eachShare } from '#domain/astra/distribution/views';
import { currentPeriod, generateCalendar } from '#domain/astra/records/calendar';
import { storeEmployee } from '#domain/astra/records/store-employee';
import { storeRpa } from '#domain/astra/records/rpas';
import { priceLine } from '#domain/astra/rosters/lines';
import { loadRoster } from '#domain/astra/rosters/roster';
import { signRoster } from '#domain/astra/rosters/signing';
import { storeSigner } from '#domain/astra/signers/maintain';
import {
  ADA,
  CALENDAR_2005,
  CLERK,
  college,
  ENGLISH,
  LUKASZ,
  MATH,
  NORA,
  PINS,
  SIGNERS,
  SPRING,
  VIEWER,
  storePayPeriod,
} from '#test/astra/college';
import { greenbar } from '#test/command';
import { assign, runPayroll, sharesOf, sign } from '#test/astra/pay';
import { moveClock, person } from '#test/site';
import { addDays } from '#values/day';
import { listOf } from '#values/groups';
import { Refusal } from '#values/refusal';

// Period 10 is open through 01-06, due on 01-10 and paid on 01-20; each later one two weeks after.
const math = (number = 10) => ({ period: `2005-${number}`, qual: MATH, payClass: 'P1' });
const english = { ...math(), qual: ENGLISH };
const BOTH = { preparer: PINS.preparer, level1: PINS.level1 };

const rosterOf = async (site, key = math()) => loadRoster(await site.read(VIEWER), key);
const files = (site) => readdirSync(site.folder('outbox').path).sort();
const fileOf = (site, number) =>
  readFileSync(join(site.folder('outbox').path, `astra-payroll-2005-${number}.csv`), 'utf8');
const paidIn = (site, number) =>
  fileOf(site, number)
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').slice(-6).join(' '));
const system = (site, work, record) => site.change(SYSTEM, (change) => work(change, record));
const giveRpa = (site, employeeId, hourlyRate, startDate = '2006-01-01') =>
  system(site, storeRpa, {
    employeeId,
    qual: MATH,
    payClass: 'P1',
    hourlyRate,
    startDate,
    endDate: '2006-12-31',
  });
const reportHours = (site, employeeId, kind, hours) =>
  site.change(SYSTEM, ({ db }) =>
    db
      .insertInto('rosterHours')
      .values({ ...math(), employeeId, glCode: '56000', kind, hours })
      .execute(),
  );

async function frozen(...more) {
  const site = await college();
  for (const [employeeId, reference] of [[ADA, '100001'], ...more]) await assign(site, employeeId, reference);
  await moveClock(site, '2006-01-09');
  return site;
}

async function payrollOn(site, day) {
  await moveClock(site, day);
  return runPayroll(site);
}

describe('lines', () => {
  test('gross is rounded half up, once', () => {
    const gross = (points, hourlyRate, absentHours = 0, substituteHours = 0) =>
      priceLine({ points, hourlyRate, absentHours, substituteHours }).gross;
    expect(gross(133, 3750)).toBe(199_50);
    expect(gross(0, 3750, 0, 1)).toBe(38); // 0.375
    expect(gross(133, 3333, 150, 25)).toBe(135_65); // 4.07 hours, 135.6531
  });

  test("one line holds all of an employee's classes, at the latest RPA that overlaps the period", async () => {
    const site = await frozen([ADA, '100003'], [NORA, '100002']);
    await giveRpa(site, ADA, 40_00, '2006-01-06');
    await giveRpa(site, ADA, 99_00, '2006-01-07');
    expect(await rosterOf(site)).toMatchObject({
      lines: [{ employeeId: ADA, points: 299, hours: 1196, gross: 478_40 }],
      unpaid: [{ employeeId: NORA, points: 133 }],
    });
  });
});

describe('signing', () => {
  test('only between the final deadline and the due date', async () => {
    const site = await frozen();
    await moveClock(site, '2006-01-06');
    await expect(sign(site, math(), BOTH)).rejects.toThrow(
      'still open. Come back from 2006-01-07 to 2006-01-10',
    );
    await moveClock(site, '2006-01-11');
    await expect(sign(site, math(), BOTH)).rejects.toThrow('was due on 2006-01-10');
    await moveClock(site, '2006-01-10 23:59');
    expect(await sign(site, math(), BOTH)).toMatchObject({
      authorized: true,
      signatures: { level1: { signerId: SIGNERS.level1, userId: 'CLERK' } },
    });
  });

  test('two levels go in order, an alternate may stand in, and one person fills one place', async () => {
    const site = await frozen([ADA, '200001']);
    await expect(sign(site, english, { level1: PINS.level1 })).rejects.toThrow(
      'first be signed by the preparer',
    );
    await sign(site, english, { preparer: PINS.preparer });
    await expect(sign(site, english, { level2: PINS.level2 })).rejects.toThrow('first be signed by level 1');
    await expect(sign(site, english, { level1: PINS.level2 })).rejects.toThrow('not valid for level 1');
    expect((await sign(site, english, { level1: PINS.alternate })).authorized).toBe(false);
    await expect(sign(site, english, { level2: PINS.alternate })).rejects.toThrow('Another person must sign');
    expect((await sign(site, english, { level2: PINS.level2 })).authorized).toBe(true);
    await expect(sign(site, english, { level1: PINS.level1 })).rejects.toThrow('already signed by level 1');
  });

  test.each(['level1', 'level2'])(
    'a level 2 signer authorizes a one-level qual, typing at %s',
    async (place) => {
      expect(
        (await sign(await frozen(), math(), { preparer: PINS.preparer, [place]: PINS.level2 })).authorized,
      ).toBe(true);
    },
  );

  test('nobody authorizes their own pay', async () => {
    const site = await frozen([SIGNERS.level1, '100002']);
    await giveRpa(site, SIGNERS.level1, 30_00);
    await expect(sign(site, math(), BOTH)).rejects.toThrow('This roster pays you');
  });

  test('a job, a viewer, a clerk of another qual and a disabled signer cannot sign', async () => {
    const site = await frozen();
    await expect(sign(site, math(), BOTH, SYSTEM)).rejects.toThrow('Only a named user');
    await expect(sign(site, math(), BOTH, VIEWER)).rejects.toThrow('needs the role');
    await expect(
      sign(site, math(), BOTH, person('E', ['astra-clerk'], { quals: [ENGLISH] })),
    ).rejects.toThrow('not one of yours');
    await system(site, storeSigner, {
      employeeId: SIGNERS.preparer,
      qualRange: 'B*****',
      status: 'disabled',
    });
    await expect(sign(site, math(), BOTH)).rejects.toThrow('PIN is not valid');
  });

  test('five wrong PINs in a row stop the user, and a right one starts the count again', async () => {
    const site = await frozen();
    const passwordHash = await hashPassword('correct horse');
    await system(site, addUser, {
      userId: 'CLERK',
      roles: ['astra-clerk'],
      passwordHash,
      mustChangePassword: false,
    });
    const guess = (place, message) =>
      expect(sign(site, math(), { [place]: '9999' })).rejects.toMatchObject({
        message: expect.stringContaining(message),
        field: place,
      });
    await guess('preparer', 'Tries left: 4');
    await sign(site, math(), { preparer: PINS.preparer });
    for (const left of [4, 3, 2, 1]) await guess('level1', `Tries left: ${left}`);
    await guess('level1', '5 wrong PINs in a row');
    await expect(sign(site, math(), { level1: PINS.level1 })).rejects.toThrow('5 wrong PINs in a row');
    const trail = await (
      await site.read(SYSTEM)
    ).db
      .selectFrom('auditTrail')
      .selectAll()
      .where('userId', '=', 'CLERK')
      .execute();
    expect(trail.filter((entry) => entry.action === 'wrong PIN')).toHaveLength(6);
    expect(trail.map((entry) => entry.detail).join()).not.toMatch(/9999|1111/);
  });

  test("a change clears the preparer's signature, and a PIN signs only what was shown", async () => {
    const site = await frozen();
    const { fingerprint } = await sign(site, math(), { preparer: PINS.preparer });
    await reportHours(site, ADA, 'absent', 100);
    expect((await rosterOf(site)).signatures).toEqual({});
    await expect(
      site.change(CLERK, (change) => signRoster(change, { ...math(), pins: BOTH, fingerprint })),
    ).rejects.toThrow('changed since it was shown');
    expect((await sign(site, math(), BOTH)).lines).toMatchObject([{ absentHours: 100, gross: 162_00 }]);
  });
});

describe('release', () => {
  test('pays a signed roster once, after its due date, and marks it paid on the check date', async () => {
    const site = await frozen();
    await sign(site, math(), BOTH);
    await payrollOn(site, '2006-01-10');
    expect(files(site)).toEqual([]);
    expect(await payrollOn(site, '2006-01-11')).toContain('2005-10: 1 roster, 1 line, gross 199.50');
    expect(fileOf(site, 10)).toBe(
      'period,check_date,pay_class,qual,employee_id,name,gl_code,points,hours,absent_hours,substitute_hours,hourly_rate,gross\n' +
        '2005-10,2006-01-20,P1,B1100A,T00000001,"ALDER, ADA",56000,1.33,5.32,0.00,0.00,37.50,199.50\n',
    );
    expect(await sharesOf(site, ADA)).toMatch(/^10:133R 11:133 /);
    expect(await payrollOn(site, '2006-01-20')).toMatch(/0 periods released.*1 period marked paid/s);
    expect(await sharesOf(site, ADA)).toMatch(/^10:133\* 11:133 /);
    expect(files(site)).toHaveLength(1);
  });

  test('what was signed is paid, whatever rate or RPA arrives afterwards', async () => {
    const site = await frozen([NORA, '100002']);
    await sign(site, math(), BOTH);
    await giveRpa(site, ADA, 50_00);
    await giveRpa(site, NORA, 30_00);
    await payrollOn(site, '2006-01-11');
    expect(paidIn(site, 10)).toEqual(['1.33 5.32 0.00 0.00 37.50 199.50']);
    await moveClock(site, '2006-01-23');
    await sign(site, math(11), BOTH);
    await payrollOn(site, '2006-01-25');
    expect(paidIn(site, 11)).toEqual([
      '1.33 5.32 0.00 0.00 50.00 266.00',
      '2.66 10.64 0.00 0.00 30.00 319.20',
    ]);
  });

  test('a signed share stays frozen when the deadline is moved', async () => {
    const site = await frozen();
    await sign(site, math(), BOTH);
    await system(site, storePayPeriod, { ...CALENDAR_2005[9], finalDeadline: '2006-01-09' });
    await assign(site, LUKASZ, '100002');
    await system(site, storeAssignment, {
      term: SPRING,
      campus: '300',
      reference: '100001',
      employeeId: ADA,
      points: 900,
    });
    await payrollOn(site, '2006-01-11');
    expect(paidIn(site, 10)).toEqual(['1.33 5.32 0.00 0.00 37.50 199.50']);
    expect(await sharesOf(site, ADA)).toMatch(/^10:133R 11:67 12:100/);
    expect(await sharesOf(site, LUKASZ)).toMatch(/^11:266 /);
  });

  test('a roster that lacks a level rolls forward with its hours, and the share says so', async () => {
    const site = await frozen([ADA, '200001']);
    await reportHours(site, ADA, 'absent', 200);
    await sign(site, english, BOTH);
    expect(await payrollOn(site, '2006-01-11')).toContain(
      '1.33 points of roster 2005-10 B1200A P1 moved to 2005-11',
    );
    expect(files(site)).toEqual([]);
    expect((await rosterOf(site, math(11))).lines).toMatchObject([
      { points: 266, absentHours: 200, gross: 324_00 },
    ]);
    const context = await site.read(VIEWER);
    const { rows } = await distributionOf(context, ADA, SPRING);
    expect((await explainShare(context, rows[1].portionId, '2005-11')).join(' ')).toContain(
      'Rolled forward: share set to 2.66. 1.33 added from 2005-10',
    );
  });

  test('absence beyond the line carries on, and a substitute gets a line of their own', async () => {
    const site = await frozen();
    await reportHours(site, ADA, 'absent', 800);
    await reportHours(site, LUKASZ, 'substitute', 800);
    await sign(site, math(), BOTH);
    await payrollOn(site, '2006-01-11');
    await runPayroll(site);
    expect(paidIn(site, 10)).toEqual(['1.33 5.32 5.32 0.00 37.50 0.00', '0.00 0.00 0.00 8.00 40.00 320.00']);
    expect((await rosterOf(site, math(11))).lines).toMatchObject([{ absentHours: 268, gross: 99_00 }]);
  });

  test('a late run releases each period, and rolls past a roster that is already signed', async () => {
    const site = await frozen();
    for (const [day, number] of [
      ['2006-01-23', 11],
      ['2006-02-06', 12],
    ]) {
      await moveClock(site, day);
      await sign(site, math(number), BOTH);
    }
    await runPayroll(site);
    expect(files(site)).toEqual(['astra-payroll-2005-11.csv']);
    expect(await sharesOf(site, ADA)).toMatch(/^11:133\* 12:133 13:266 14:133/);
  });

  test('points wait for the next calendar rather than being lost', async () => {
    const site = await frozen();
    expect(await payrollOn(site, '2006-09-01')).toContain('wait for the next pay calendar');
    for (const period of generateCalendar(2006, '2006-09-15')) await system(site, storePayPeriod, period);
    await runPayroll(site);
    expect(await sharesOf(site, ADA)).toBe('01:1200');
  });

  test('a name that looks like a formula stays text in the file', async () => {
    const site = await frozen();
    await system(site, storeEmployee, {
      employeeId: ADA,
      lastName: '=1+1',
      firstName: 'ADA',
      payClass: 'P1',
    });
    await sign(site, math(), BOTH);
    await payrollOn(site, '2006-01-11');
    expect(fileOf(site, 10)).toContain(`"'=1+1, ADA"`);
  });

  test('two processes at once pay nobody twice', async () => {
    const site = await frozen([NORA, '100002']);
    await sign(site, math(), BOTH);
    await moveClock(site, '2006-01-11');
    const runs = await Promise.all(
      [1, 2].map(() => greenbar(site.directory, ['job', 'run', 'astra-payroll'])),
    );
    // The second either finds nothing left to do or is refused while the first runs.
    expect(runs.filter((run) => run.status !== 0 && !run.stderr.includes('running'))).toEqual([]);
    expect(runs.filter((run) => run.stdout.includes('astra-payroll-2005-10.csv'))).toHaveLength(1);
    expect(paidIn(site, 10)).toHaveLength(1);
    expect(await sharesOf(site, NORA)).toMatch(/^11:266 12:133/);
  });

  test('whatever is changed, signed or skipped, files hold exactly the released shares and no point is lost', async () => {
    const step = fc.record({
      points: fc.option(fc.integer({ min: 0, max: 1200 })),
      signs: fc.boolean(),
      runs: fc.boolean(),
    });
    const tolerant = (promise) =>
      promise.then(
        () => true,
        (error) => (error instanceof Refusal ? false : Promise.reject(error)),
      );
    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 12, maxLength: 24 }), async (steps) => {
        const site = await frozen();
        let assigned = 1200;
        for (const [week, { points, signs, runs }] of steps.entries()) {
          await moveClock(site, addDays('2006-01-09', week * 7));
          const record = { term: SPRING, campus: '300', reference: '100001', employeeId: ADA, points };
          if (points !== null && (await tolerant(system(site, storeAssignment, record)))) assigned = points;
          if (signs)
            await tolerant(
              sign(site, { ...math(), period: await currentPeriod(await site.read(SYSTEM)) }, BOTH),
            );
          if (runs) await runPayroll(site);
        }
        const shares = await listOf(eachShare(await site.read(SYSTEM)));
        expect(shares.reduce((sum, share) => sum + share.points, 0)).toBe(assigned);
        const inFiles = files(site)
          .map((name) => name.slice(19, 21))
          .map((number) => [
            `2005-${number}`,
            Number(paidIn(site, number)[0].split(' ')[0].replace('.', '')),
          ]);
        expect(
          shares
            .filter((share) => ['released', 'paid'].includes(share.state))
            .map((share) => [share.period, share.points]),
        ).toEqual(inFiles);
      }),
      { numRuns: 6 },
    );
  });
});
