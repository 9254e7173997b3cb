import { existsSync, readdirSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { approveAll } from '#domain/astra/adjustments/answer';
import { bankBalance } from '#domain/astra/bank/balance';
import { eachShare } from '#domain/astra/distribution/views';
import { designateOverload } from '#domain/astra/overload/designate';
import { storeClass } from '#domain/astra/records/store-class';
import { storeRpa } from '#domain/astra/records/rpas';
import { listRosters } from '#domain/astra/rosters/review';
import { assignTask } from '#domain/astra/tasks/assign-task';
import { costReport } from '#reports/astra/cost';
import { faultsIn } from '#test/books';
import {
  ADA,
  CALENDAR_2005,
  CLERK,
  college,
  ENGLISH,
  FELIX,
  LUKASZ,
  MATH,
  NORA,
  PAYROLL_OFFICER,
  PINS,
} from '#test/astra/college';
import { exportedRows } from '#test/astra/fall';
import { advanceTo } from '#test/jobs';
import { signedOn } from '#test/operator';
import { assign } from '#test/astra/pay';
import { payrollLines } from '#test/astra/rosters';
import { composed } from '#test/spool';
import { addDays } from '#values/day';
import { groupBy, listOf } from '#values/groups';

const FALL = {
  term: '20051',
  campus: '300',
  course: 'GEN101',
  title: 'GENERAL',
  startDate: '2005-08-24',
  endDate: '2005-12-16',
};

/** In cents, worked by hand: points x 4 x the rate, less absences, plus substitute hours. */
const OWED = {
  // Fall and summer classes of 12 at 37.50, absent 2 and 9 hours, and 1.25 as a substitute (46.875, rounded up).
  [`${ADA} ${MATH} 56000`]: 1800_00 + 1800_00 - 75_00 - 337_50 + 46_88,
  // A class of 12, raised to 39.00 with back pay.
  [`${ADA} ${ENGLISH} 56000`]: 1872_00,
  // A class of 15 and 2 hours as a substitute, corrected to 39.00 with a recovery; then a task of 5 at 40.00.
  [`${LUKASZ} ${MATH} 56000`]: 2340_00 + 78_00,
  [`${LUKASZ} ${MATH} 53100`]: 800_00,
  // A class of 12 at 42.25.
  [`${NORA} ${ENGLISH} 56000`]: 2028_00,
  // 6 of 18 points of overload at 56.25. The other 12 are banked.
  [`${FELIX} ${MATH} 52100`]: 1350_00,
};

const hundredths = (text) => Number(text.replace(/[.,]/g, ''));
const totalOf = (lines, column) => lines.reduce((total, line) => total + hundredths(line[column]), 0);
const totalsBy = (lines, keyOf, column) =>
  Object.fromEntries([...groupBy(lines, keyOf)].map(([key, group]) => [key, totalOf(group, column)]));

async function teachInFall(site, employeeId, reference, qual, points) {
  await site.change(SYSTEM, (change) => storeClass(change, { ...FALL, reference, qual, points }));
  return (await assign(site, employeeId, reference, { term: FALL.term })).assignmentId;
}

const giveTask = (site, employeeId, term, taskCode, points) =>
  site.change(CLERK, (change) => assignTask(change, { employeeId, term, qual: MATH, taskCode, points }));

async function correctRate(site, employeeId, qual) {
  const job = {
    employeeId,
    qual,
    payClass: 'P1',
    glCode: '56000',
    startDate: '2005-08-20',
    endDate: '2006-08-18',
  };
  await site.change(SYSTEM, (change) => storeRpa(change, { ...job, hourlyRate: 39_00 }));
  expect((await site.change(PAYROLL_OFFICER, approveAll)).approved).toHaveLength(1);
}

/** What is entered while each period is open. */
const ASSIGNING = {
  async '01'(site) {
    await teachInFall(site, ADA, '110001', MATH, 12_00);
    await teachInFall(site, NORA, '110002', ENGLISH, 12_00);
    await teachInFall(site, FELIX, '110003', MATH, 60_00);
    const banked = await teachInFall(site, FELIX, '110004', MATH, 12_00);
    const paid = await teachInFall(site, FELIX, '110005', MATH, 6_00);
    await site.change(CLERK, (change) => designateOverload(change, banked, 'B'));
    await site.change(CLERK, (change) => designateOverload(change, paid, 'P'));
  },
  '03': (site) => teachInFall(site, LUKASZ, '110006', MATH, 15_00),
  '06': (site) =>
    site.change(SYSTEM, (change) =>
      storeRpa(change, {
        employeeId: NORA,
        qual: ENGLISH,
        payClass: 'P1',
        hourlyRate: 42_25,
        startDate: '2005-08-20',
        endDate: '2006-08-18',
      }),
    ),
  '07': (site) => correctRate(site, LUKASZ, MATH),
  async 10(site) {
    await assign(site, ADA, '200001');
    for (const reference of ['100001', '100002', '100006', '100007']) await assign(site, FELIX, reference);
  },
  11: (site) => giveTask(site, FELIX, '20052', '9.7', 12_00),
  13: (site) => correctRate(site, ADA, ENGLISH),
  19: (site) => assign(site, ADA, '100010', { term: '20053' }),
  24: (site) => giveTask(site, LUKASZ, '20054', '2.1', 5_00),
};

/** Entered in MATH while each period is frozen. */
const HOURS = {
  '03': [
    ['AS', ADA, '2'],
    ['SH', LUKASZ, '2'],
  ],
  '04': [['AS', ADA, '9']],
  12: [['SH', ADA, '1.25']],
};

/** The first rolls on with Ada's long absence, and the second into the next term. */
const NEVER_AUTHORIZED = [`2005-04 ${MATH} P1`, `2005-18 ${ENGLISH} P1`];

async function open(operator, code, { payClass, qual, period }, employeeId = ADA) {
  await operator.go('AO.TA');
  await operator.type(`${code}${payClass}${qual}${employeeId}${period}<Enter>`);
}

async function enterHours(clerk, period) {
  for (const [code, employeeId, hours] of HOURS[period.slice(5)] ?? []) {
    await open(clerk, code, { payClass: 'P1', qual: MATH, period }, employeeId);
    await clerk.type(`${hours}<Enter>`);
  }
}

async function signRosters(site, clerk, period) {
  for (const roster of await listRosters(await site.read(CLERK), { period, scope: 'A' })) {
    if (roster.lines.length === 0) continue;
    const pins = Object.values(PINS).slice(0, roster.levelsNeeded + 1);
    if (NEVER_AUTHORIZED.includes(`${period} ${roster.qual} ${roster.payClass}`)) pins.pop();
    await open(clerk, 'RE', roster);
    await clerk.type(`${pins.join('<Tab>')}<PF10>`);
  }
}

const account = (line) => `${line.qual} ${line.gl_code}`;

const filedLines = (site) =>
  (existsSync(site.folder('outbox').path) ? readdirSync(site.folder('outbox').path) : []).flatMap((name) =>
    payrollLines(site, /\d{4}-\d\d/.exec(name)[0]),
  );

/** Checks that budget-status has paid what the files hold, and gives each account's paid and scheduled together. */
async function committed(site) {
  const status = await exportedRows(site, 'budget-status');
  const paid = status.filter((row) => hundredths(row.paid) !== 0);
  expect(totalsBy(paid, account, 'paid')).toEqual(totalsBy(filedLines(site), account, 'gross'));
  return Object.fromEntries(
    status.map((row) => [account(row), hundredths(row.paid) + hundredths(row.scheduled)]),
  );
}

/** In English nobody is absent, so what is scheduled is the distribution's unreleased points at their rates. */
async function expectEnglishToFollowItsDistribution(site) {
  // Until her RPA comes, Nora's points count at the qual's only other rate.
  const onFile = await exportedRows(site, 'rpas');
  const rateOf = ({ employee_id: id }) => {
    const rpas = onFile.filter(({ qual, pay_class: payClass }) => qual === ENGLISH && payClass === 'P1');
    return hundredths((rpas.find((rpa) => rpa.employee_id === id) ?? rpas[0]).hourly_rate);
  };
  const english = async (kind) => (await exportedRows(site, kind)).filter(({ qual }) => qual === ENGLISH);
  const unreleased = (await english('distribution')).filter(({ state }) =>
    ['open', 'frozen'].includes(state),
  );
  const worth = unreleased.reduce(
    (total, share) => total + (hundredths(share.points) * 4 * rateOf(share)) / 100,
    0,
  );
  expect(totalOf(await english('budget-status'), 'scheduled')).toBe(
    worth + totalOf(await english('adjustments'), 'outstanding'),
  );
}

test('over a whole year every point is paid or banked once, and files, budget, report and screens agree', async () => {
  const site = await college('2005-08-19 09:00');
  const clerk = await signedOn(site, CLERK);
  const goOnTo = (day) => advanceTo(site, `${day} 09:00`, ['ASTRA-PAYROLL']);
  let foreseen;
  for (const { period, finalDeadline } of CALENDAR_2005) {
    await goOnTo(finalDeadline);
    // Signing, releasing and rolling forward move money from scheduled to paid, and change no total.
    if (foreseen) expect(await committed(site)).toEqual(foreseen);
    await ASSIGNING[period.slice(5)]?.(site);
    await goOnTo(addDays(finalDeadline, 3));
    await enterHours(clerk, period);
    foreseen = await committed(site);
    await signRosters(site, clerk, period);
    await expectEnglishToFollowItsDistribution(site);
  }
  await goOnTo('2006-09-02');

  const paid = filedLines(site);
  expect(foreseen).toEqual(expect.objectContaining(totalsBy(paid, account, 'gross')));
  expect(await committed(site)).toEqual(totalsBy(paid, account, 'gross'));
  expect(totalsBy(paid, (line) => `${line.employee_id} ${line.qual} ${line.gl_code}`, 'gross')).toEqual(OWED);
  expect(totalsBy(paid, (line) => line.employee_id, 'points')).toEqual({
    [ADA]: 36_00,
    [LUKASZ]: 20_00,
    [NORA]: 12_00,
    [FELIX]: 6_00,
  });
  const rosterOf = (line) => `${line.period} ${line.qual} ${line.pay_class}`;
  expect(paid.filter((line) => NEVER_AUTHORIZED.includes(rosterOf(line)))).toEqual([]);
  const firstPay = (employeeId) => paid.find((line) => line.employee_id === employeeId);
  expect(firstPay(LUKASZ)).toMatchObject({ period: '2005-03', points: '4.98' });
  expect(firstPay(NORA)).toMatchObject({ period: '2005-06', points: '7.98' });

  const context = await site.read(SYSTEM);
  expect((await listOf(eachShare(context))).filter((share) => share.state !== 'paid')).toEqual([]);
  expect(await bankBalance(context, FELIX)).toMatchObject({
    banked: 12_00,
    used: 12_00,
    reserved: 0,
    available: 0,
  });
  expect(await faultsIn(site)).toEqual([]);

  const report = parse((await composed(context, costReport, { typed: {} })).csv, { columns: true });
  expect(totalsBy(report, account, 'gross')).toEqual(totalsBy(paid, account, 'gross'));

  const officer = await signedOn(site, PAYROLL_OFFICER);
  expect((await officer.go('AO.PR.CG')).row('Total')).toBe('Total 74.00 11.00 3.25 11,702.38');
  await officer.go('AO.PR.PF');
  expect((await officer.type('<PF8>')).row('Total')).toBe('Total 11,702.38');
  for (const lines of groupBy(paid, rosterOf).values()) {
    const [{ period, qual, pay_class: payClass }] = lines;
    await open(officer, 'AR', { period, qual, payClass });
    const [, gross] = /([\d,.]+) \|$/m.exec((await officer.type('<PF4>')).screen);
    expect(hundredths(gross)).toBe(totalOf(lines, 'gross'));
  }
});
