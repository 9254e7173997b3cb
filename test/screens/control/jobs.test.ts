import { rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { jobNamed } from '#jobs/job-list';
import { runJobNow } from '#test/jobs';
import { signedOn } from '#test/operator';
import { holdAllBut, oneZoneSite, pausedStep, runsOf } from '#test/schedule';
import { moveClock, person } from '#test/site';

const OPERATOR = person('OPER', ['operator']);

/** Types a letter beside a job. */
function beside(operator, job, keys) {
  const row = operator.screen.split('\n').findIndex((line) => line.includes(` ${job} `));
  return operator.type(`<MoveCursor(${row},1)>${keys}`);
}

async function atSchedule(time = '2026-02-02 12:00') {
  const site = await oneZoneSite(time);
  return { site, operator: await (await signedOn(site, OPERATOR)).go('PC.JS') };
}

test('a job is held, released and given other times', async () => {
  const { site, operator } = await atSchedule();
  const row = () => operator.row(' MAINTENANCE  ');
  expect(row()).toBe('_ MAINTENANCE 05:00 weekdays ready 02/03 05:00');
  await beside(operator, 'MAINTENANCE', 'H<Enter>');
  expect(row()).toBe('_ MAINTENANCE 05:00 weekdays held');
  await moveClock(site, '2026-02-03 06:00');
  await operator.type('<Enter>');
  await beside(operator, 'MAINTENANCE', 'R<Enter>');
  expect([operator.message, row()]).toEqual([
    'MAINTENANCE is released. Its run of 2026-02-03 will be made up',
    '_ MAINTENANCE 05:00 weekdays due 02/03 05:00',
  ]);

  await beside(operator, 'MAINTENANCE', 'T<Enter>23:30<Tab><Tab><EraseEOF>someday<Enter>');
  expect(operator.message).toBe('Days: Enter daily, weekdays, or days such as MON,WED-FRI');
  await operator.type('<EraseEOF>sat<Tab>Y<Enter>');
  expect([operator.message, row()]).toEqual([
    'MAINTENANCE runs at 23:30 SAT except holidays, due by 01:30',
    '_ MAINTENANCE 23:30 SAT ready 02/07 23:30',
  ]);
  await beside(operator, 'MAINTENANCE', 'T<Enter><EraseEOF><Enter>');
  expect(row()).toContain('05:00 weekdays');
});

test("a run that fails shows on the menu and in the history, and is restarted in the operator's name", async () => {
  const { site, operator } = await atSchedule();
  rmSync(site.folder('backups').path, { recursive: true });
  writeFileSync(site.folder('backups').path, 'in the way');
  await beside(operator, 'MAINTENANCE', 'X<Enter><PF10>');
  expect(operator.message).toContain('MAINTENANCE failed at "Back up, and verify the backup"');
  await operator.type('<PF22><PF22>');
  expect(operator.row('PC.JS')).toBe('PC.JS MAINTENANCE failed');

  await operator.go('PC.JH');
  expect(operator.row('MAINTENANCE')).toMatch(/^1 MAINTENANCE 02\/02\/26 12:00 failed [\d.]+ s OPER$/);
  await operator.on('MAINTENANCE', '<Enter>');
  expect(operator.screen).toMatch(
    /1\. Back up, and verify the backup: failed[^]*cannot be[^]*2\. Check the database file: not begun/,
  );

  rmSync(site.folder('backups').path);
  await beside(await operator.go('PC.JS'), 'MAINTENANCE', 'S<Enter>');
  expect(operator.message).toContain('MAINTENANCE is done');
  await beside(await operator.type('<Enter>'), 'MAINTENANCE', 'V<Enter>');
  expect(operator.row('Started:')).toBe('Started: 02/02/26 12:00 By: restart of 1 by OPER');
  expect((await operator.type('<PF22>')).row('PC.JS')).toBeUndefined();
});

test('PF6 moves a training clock to the next morning, through the jobs of the night', async () => {
  const { site, operator } = await atSchedule();
  await holdAllBut(site, 'NIGHTLY-FEED', 'ASTRA-PAYROLL');
  await operator.type('<PF6><PF10>');
  expect(operator.message).toContain("The night's work is done");
  expect((await site.read(SYSTEM)).now).toMatchObject({ day: '2026-02-03', time: '08:00:00' });
  expect(operator.row('ASTRA-PAYROLL')).toBeDefined();
  expect((await runsOf(site)).map(({ job, started }) => `${job} ${started.time}`)).toEqual([
    'NIGHTLY-FEED 01:00:00',
    'ASTRA-PAYROLL 02:00:00',
  ]);
  await (await operator.go('PC.JH')).type('astra-payroll<Enter>');
  expect([operator.row('schedule'), operator.row('NIGHTLY')]).toEqual([
    expect.stringMatching(/^2 ASTRA-PAYROLL/),
    undefined,
  ]);
});

test("late and held jobs show on operators' menus only, and maintenance on everyone's", async () => {
  const site = await oneZoneSite('2026-02-02 12:00');
  await holdAllBut(site, 'NIGHTLY-FEED', 'ASTRA-PAYROLL');
  const [operator, clerk] = [
    await signedOn(site, OPERATOR),
    await signedOn(site, person('CLERK', ['astra-clerk'])),
  ];
  await moveClock(site, '2026-02-03 04:00');
  expect((await operator.type('<Enter>')).row('late')).toBe('PC.JS NIGHTLY-FEED is late');
  await moveClock(site, '2026-02-03 05:00');
  expect((await operator.type('<Enter>')).row('late')).toBe('PC.JS NIGHTLY-FEED and ASTRA-PAYROLL are late');
  expect(operator.row('held past')).toBeDefined();

  const pause = pausedStep();
  const running = runJobNow(site, {
    ...jobNamed('MAINTENANCE'),
    steps: [{ title: 'Wait', run: pause.step }],
  });
  await pause.begun;
  await clerk.type('<Enter>');
  expect([clerk.row('Maintenance'), clerk.row('late')]).toEqual([
    'Maintenance is under way. You may go on working',
    undefined,
  ]);
  pause.finish();
  await running;
  expect((await clerk.type('<Enter>')).row('Maintenance')).toBeUndefined();
});

test('holidays are added, renamed and deleted', async () => {
  const { operator } = await atSchedule();
  await operator.go('PC.HO');
  await operator.type('7/3/26<Tab>Independance Day<Tab><Tab>2026-05-25<Tab>Memorial Day<Enter>');
  await operator.type('<Tab>D<EraseEOF>Independence Day<Enter>');
  expect([operator.row('2026-05-25'), operator.row('2026-07-03')]).toEqual([
    undefined,
    expect.stringContaining('Independence Day'),
  ]);
});
