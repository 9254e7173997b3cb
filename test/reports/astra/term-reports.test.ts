import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { storeEmployee } from '#domain/astra/records/store-employee';
import { reportCoded } from '#reports/catalog';
import { ADA, CLERK, college, ENGLISH, FELIX, GRETA, LUKASZ, MATH, NORA } from '#test/astra/college';
import { assign } from '#test/astra/pay';
import { person } from '#test/site';
import { composed, reportBody, setSetting, textOfPdf, wordsOf } from '#test/spool';
import { changeClass, giveTask, midSpring } from './spring.ts';

const [IN_MATH, IN_ENGLISH] = [`${MATH} - MATHEMATICS`, `${ENGLISH} - ENGLISH`];
const [ada, lukasz, felix, greta] = [
  `${ADA} ALDER, ADA`,
  `${LUKASZ} Dvořák, Łukasz`,
  `${FELIX} FERN, FELIX`,
  `${GRETA} GORSE, GRETA`,
];
const NOTHING = ['Nothing matched.'];

/** A report of one row in MATH, whose totals repeat its figures. */
const onlyInMath = (start, figures) => [
  IN_MATH,
  `${start} ${figures}`,
  `Total ${MATH} ${figures}`,
  `Grand total ${figures}`,
];

// Ada keeps 1.33 paid and 1.33 frozen of the class that she gave up. Six points are 0.66 a period; 0.66 points are
// 2.64 hours, or 148.50 at 56.25.
const MID_SPRING = {
  'AO.RP.FA': [
    IN_MATH,
    `${ada} P1 0.00 0.00 0.00 14.66 0.00 14.66`,
    `${lukasz} P1 0.00 0.00 0.00 3.00 4.50 7.50`,
    `${felix} J1 60.00 60.00 18.00 0.00 0.00 78.00`,
    `Total ${MATH} 60.00 60.00 18.00 17.66 4.50 100.16`,
    IN_ENGLISH,
    `${greta} J1 60.00 15.00 0.00 0.00 0.00 15.00`,
    `Total ${ENGLISH} 60.00 15.00 0.00 0.00 0.00 15.00`,
    'Grand total 120.00 75.00 18.00 17.66 4.50 115.16',
  ],
  'AO.RP.AL': [
    `ALDER, ADA ${ADA} P1 ${MATH} MATHEMATICS 14.66`,
    `Dvořák, Łukasz ${LUKASZ} P1 ${MATH} MATHEMATICS 7.50`,
    `FERN, FELIX ${FELIX} J1 ${MATH} MATHEMATICS 78.00`,
    `GORSE, GRETA ${GRETA} J1 ${ENGLISH} ENGLISH 15.00`,
    'Total 115.16',
    '4 instructors',
  ],
  'AO.RP.SO': [
    IN_ENGLISH,
    `${greta} 60.00 15.00 45.00`,
    `Total ${ENGLISH} 60.00 15.00 45.00`,
    'Grand total 60.00 15.00 45.00',
  ],
  'AO.RP.UO': onlyInMath(felix, '18.00 6.00 6.00 6.00'),
  'AO.RP.PT': onlyInMath(`${lukasz} Task 2.1-1 CTD WORKSHOPS A 53100`, '4.50'),
  'AO.RP.FT': onlyInMath(`${felix} Task 4.2-1 CURRICULUM DEVELOPMENT (COURSES) R 52002`, '12.00'),
  'AO.RP.AT': onlyInMath(`${lukasz} Task 2.1-1 CTD WORKSHOPS`, '4.50 3.50 0.50 0.00 0.50 80.00'),
  'AO.RP.IC': onlyInMath(`${lukasz} 300 100004 MTH090 MATH LAB 56000`, '3.00'),
  'AO.DA.TO': onlyInMath(`${felix} 300 100002`, '12.00 6.00 6.00 9.36 1.32 0.00 1.32 148.50'),
  'AO.RP.BA': onlyInMath(felix, '20.66 0.00 0.00 20.66 4,148.50 5.34'),
  'AO.RP.BI': NOTHING,
  'AO.RP.FR': onlyInMath(felix, '20.66 5.34 26.00'),
  'AO.DA.UB': onlyInMath(felix, '20.66 5.34 26.00'),
  'AO.RP.PD': [
    IN_MATH,
    `${ada} 1 56000 assignment deleted 2006-01-23 proposed -199.50 -199.50`,
    `${lukasz} 2 56000 class cancelled 2006-01-23 proposed -52.80 -52.80`,
    `Total ${MATH} -252.30 -252.30`,
    'Grand total -252.30 -252.30',
  ],
  'AO.RP.UC': [
    IN_MATH,
    '300 100001 MTH101 ALGEBRA 2006-01-04 12.00 9.34',
    '300 100005 MTH091 MATH TUTORIAL 2006-01-04 1.50 1.50',
    `Total ${MATH} 13.50 10.84`,
    'H2100A - NURSING',
    '400 300001 NUR101 PATIENT CARE 2006-01-04 12.00 12.00',
    'Total H2100A 12.00 12.00',
    'Grand total 25.50 22.84',
  ],
};

test('the reports of a term under way', async () => {
  const site = await midSpring();
  for (const [code, lines] of Object.entries(MID_SPRING))
    expect.soft(await reportBody(site, code), code).toEqual(lines);

  expect(await reportBody(site, 'AO.RP.FP', { scope: ADA })).toEqual([
    IN_MATH,
    `ALDER, ADA ${ADA} P1`,
    '300 100001 MTH101 ALGEBRA 56000 2.66 0.00 0.00 2006-01-03 Discontinued 2006-01-23',
    `Total ${ADA} 2.66 0.00 0.00`,
    `Total ${MATH} 2.66 0.00 0.00`,
    IN_ENGLISH,
    `ALDER, ADA ${ADA} P1`,
    '300 200001 ENG101 COMPOSITION 56000 12.00 0.00 0.00 2006-01-03',
    `Total ${ADA} 12.00 0.00 0.00`,
    `Total ${ENGLISH} 12.00 0.00 0.00`,
    'Grand total 14.66 0.00 0.00',
  ]);
  expect((await reportBody(site, 'AO.RP.FP')).at(-1)).toBe('Grand total 115.16 6.00 6.00');
  expect(await reportBody(site, 'AO.RP.PY')).toEqual(NOTHING);
  expect(await reportBody(site, 'AO.RP.PY', { term: '20062' })).toEqual(
    onlyInMath(`${felix} 20052`, '18.00 6.00 6.00 6.00'),
  );
  expect(await reportBody(site, 'AO.RP.BA', { term: '20051' })).toEqual(
    onlyInMath(felix, '20.00 0.00 0.00 20.00 4,000.00 0.00'),
  );
  expect(
    (await reportBody(site, 'AO.RP.DE', { scope: ENGLISH })).filter((line) => !line.includes('___')),
  ).toEqual([
    IN_ENGLISH,
    '300 200001 ENG101 COMPOSITION 12.00 0.00 ALDER, ADA',
    '300 200002 ENG201 POETRY 15.00 0.00 GORSE, GRETA',
  ]);
});

test("a retired teacher's bank moves to the inactive list, and a frozen one is not over 24", async () => {
  const site = await midSpring();
  await site.change(SYSTEM, async (change) => {
    await storeEmployee(change, {
      employeeId: FELIX,
      lastName: 'FERN',
      firstName: 'FELIX',
      payClass: 'J1',
      homeQual: MATH,
      status: 'inactive',
    });
    await change.db
      .insertInto('bankAccounts')
      .values({ employeeId: FELIX, frozen: 1, auditDate: '2006-01-20' })
      .execute();
  });
  expect(await reportBody(site, 'AO.RP.BA')).toEqual(NOTHING);
  expect(await reportBody(site, 'AO.RP.BI')).toContain(
    `${felix} 20.66 0.00 0.00 20.66 4,148.50 5.34 FROZEN 2006-01-20`,
  );
  expect(await reportBody(site, 'AO.RP.FR')).toEqual(NOTHING);
});

test('a scope is a campus, division, qual or employee, within the quals of whoever asks', async () => {
  const site = await midSpring();
  const total = async (scope, actor) => (await reportBody(site, 'AO.RP.FP', { scope }, actor)).at(-1);
  for (const campus of ['B', '3', '300']) expect(await total(campus)).toBe('Grand total 115.16 6.00 6.00');
  expect(await total('H')).toBe(NOTHING[0]);
  expect(await total('B1200')).toBe('Grand total 27.00 0.00 0.00');
  expect(await total('t00-00-0002')).toBe('Grand total 7.50 0.00 0.00');

  const englishClerk = person('ENG', ['astra-clerk'], { quals: [ENGLISH] });
  expect(await total('A', englishClerk)).toBe('Grand total 27.00 0.00 0.00');
  expect(await total(FELIX, englishClerk)).toBe(NOTHING[0]);
  expect(await reportBody(site, 'AO.RP.BA', {}, englishClerk)).toEqual(NOTHING);
  await expect(total(MATH, englishClerk)).rejects.toThrow('not one of yours');
  await expect(total('Z')).rejects.toThrow('There is no campus Z');
  await expect(reportBody(site, 'AO.DA.TO', {}, CLERK)).rejects.toThrow('astra-coordinator');
});

test('30 of overload and 40 of administration are not too many, but 96 part-time points are', async () => {
  const site = await college();
  await giveTask(site, FELIX, '4.2', 84_00);
  await giveTask(site, FELIX, '4.2', 30_00, { term: '20053' });
  await giveTask(site, LUKASZ, '2.1', 40_00);
  await giveTask(site, LUKASZ, '4.2', 55_99);
  for (const code of ['AO.RP.J1', 'AO.RP.AD', 'AO.RP.P1'])
    expect(await reportBody(site, code)).toEqual(NOTHING);

  await giveTask(site, FELIX, '4.3', 1, { term: '20054' });
  await giveTask(site, LUKASZ, '2.2', 1);
  expect(await reportBody(site, 'AO.RP.J1')).toEqual(onlyInMath(felix, '0.00 24.00 6.00 0.01 30.01'));
  expect(await reportBody(site, 'AO.RP.AD')).toEqual(
    onlyInMath(`${lukasz} P1`, '0.00 40.01 0.00 0.00 40.01'),
  );
  expect(await reportBody(site, 'AO.RP.P1')).toEqual(onlyInMath(lukasz, '55.99 40.01 96.00'));
});

test('classes conflict when days, hours and dates overlap, and the locator says where they meet', async () => {
  const site = await college();
  const meetings = {
    100001: { days: 'MW', startTime: '09:00', endTime: '10:00', room: 'B-1', enrolled: 0 },
    100002: { days: 'MW', startTime: '10:00', endTime: '11:00', enrolled: 5 },
    100006: { days: 'TR', startTime: '09:00', endTime: '10:00' },
    200001: { days: 'MF', startTime: '08:30', endTime: '09:01' },
  };
  for (const [reference, meets] of Object.entries(meetings)) {
    await changeClass(site, reference, meets);
    await assign(site, ADA, reference);
  }
  // Classes begin on a Wednesday, so the first Monday is the 9th.
  expect(await reportBody(site, 'AO.DA.SC')).toEqual([
    IN_MATH,
    `${ada} 300 100001 MTH101 MW 09:00-10:00 300 200001 ENG101 MF 08:30-09:01 2006-01-09`,
    '1 conflict',
  ]);
  expect((await reportBody(site, 'AO.RP.IL')).slice(0, 2)).toEqual([
    `${ada} 300 100001 MTH101 ALGEBRA MW 09:00-10:00 B-1`,
    `${ada} 300 100002 MTH102 GEOMETRY MW 10:00-11:00`,
  ]);
  expect(await reportBody(site, 'AO.DA.NS')).toEqual(onlyInMath(`300 100001 MTH101 ${ada}`, '12.00'));
});

test('hours of service add up by month over all quals, and 130 is full-time', async () => {
  const site = await college();
  // Wednesdays: four in January and four in February. Each class has 24 hours in each month.
  const eightWeeks = { days: 'W', hours: 48_00, endDate: '2006-02-22' };
  for (const reference of ['100001', '200001']) {
    await changeClass(site, reference, eightWeeks);
    await assign(site, ADA, reference);
  }
  // Spring's work dates are 126 days: 8 in December, then 31, 28, 31 and 28. So 31.50 points are an hour a day.
  await giveTask(site, NORA, '2.1', 31_50, { qual: ENGLISH });
  await giveTask(site, ADA, '2.1', 23_63);
  await assign(site, FELIX, '100002');
  const lines = await reportBody(site, 'AO.RP.AC');
  // Ada's 94.52 task hours run to 6.00, 29.26 and 50.26 by the ends of December, January and February.
  expect(lines.slice(1, 4)).toEqual([
    `${ada} 2005-12 0.00 0.00 6.00 6.00 1.35`,
    `${ada} 2006-01 48.00 108.00 23.26 131.26 29.64 FULL-TIME`,
    `${ada} 2006-02 48.00 108.00 21.00 129.00 32.25`,
  ]);
  expect(lines).toContain(`${NORA} NUTMEG, NORA 2006-03 0.00 0.00 31.00 31.00 7.00`);
  expect(lines.at(-1)).toBe('Grand total 96.00 216.00 220.52 436.52');
  await setSetting(site, 'astra.aca.full-time-hours', '129');
  expect((await reportBody(site, 'AO.RP.AC'))[3]).toMatch(/FULL-TIME$/);
});

test('a PDF holds the text of the report, and CSV its rows', async () => {
  const site = await midSpring();
  const compose = async (code) => composed(await site.read(SYSTEM), reportCoded(code), { typed: {} });
  for (const code of ['AO.RP.PD', 'AO.RP.NA']) {
    const printout = await compose(code);
    expect(wordsOf(textOfPdf(await printout.as('pdf')))).toEqual(wordsOf(printout.pages.join('\n')));
  }
  expect((await compose('AO.RP.SO')).csv.trim().split(/\r?\n/)).toEqual([
    'qual,employee_id,name,load,in_load,short',
    `${ENGLISH},${GRETA},"GORSE, GRETA",60.00,15.00,45.00`,
  ]);
});
