import { expect, test } from 'vitest';
import { imported } from '#test/files';
import { runJobNow } from '#test/jobs';
import { moveClock } from '#test/site';
import { storeSetting } from '#test/users';
import {
  answers,
  CHEF,
  hire,
  HUGO,
  IN_DINING,
  LIBRARIAN,
  LIBRARY,
  lineOf,
  loadEarnings,
  onScreen,
  positionsIn,
  TESS,
  workStudySite,
} from '#test/sis/work-study';

test('adding a position, prompt by prompt', async () => {
  const site = await workStudySite();
  const operator = await onScreen(site, LIBRARIAN);
  await operator.type(answers(TESS));
  await operator.type(answers(1, 'A', LIBRARY, 'l101.lib'));
  await operator.type(answers('1100000001', 1654, '4.00'));
  expect(operator.message).toBe('The minimum rate for this position is 10.00.');
  await operator.type(answers('25.00'));
  expect(operator.message).toBe('The maximum rate for this position is 12.00.');
  await operator.type(answers(11, 'alder, ada'));
  expect(operator.row('ENTER takes')).toContain('(213) 555-0101');
  await operator.type(answers('0199'));
  await operator.type(answers('Y', '.'));
  expect(await positionsIn(site)).toEqual([]);

  await operator.type(answers('U'));
  expect(operator.row('Pack Yr')).toBe(
    'Pack Yr: 1. A Sems: FS Authorized Work Period: 09/01/2010 to 05/11/2011',
  );
  expect(operator.row('Supervisor')).toBe('Supervisor: Alder, Ada T00000001 Phone (213) 740-0199');
  expect(operator.row('60/40')).toBe('A 09/01/2010 FAO 60/40 09/01/2010 LIB1 09/01/2010 LIB1 Y');
  expect(await positionsIn(site)).toEqual([
    `2010,${TESS},1,${LIBRARY},L101.LIB,1654.00,11.00,0.00,0.00,0.00,0.00`,
  ]);

  await runJobNow(site, 'CWS-TRANSFER');
  await moveClock(site, '2010-09-02 09:00');
  await operator.type(answers(TESS));
  expect(operator.row('Employee No')).toBe(
    'CWSP award accepted Y Total CWSP positions 1 Employee No 1000001',
  );
  expect(operator.row('60/40')).toMatch(/ Y 09\/01\/2010$/);
  await operator.matchesTranscript('work-study/add');
});

test('a second department sees whom to call, and takes what is left', async () => {
  const site = await workStudySite();
  await hire(site, TESS, { allocation: 1000 });
  const operator = await onScreen(site, CHEF);
  await operator.type(answers(TESS));
  expect(operator.screen).toMatch(/Library[^]*1,000[^]*Alder, Ada +Phone \(213\) 740-0199/);
  expect(operator.screen).not.toMatch(/L101|11\.00|11-0000|T00000001|LIB1/);
  for (const attempt of [1, '\\']) {
    await operator.type(answers(attempt));
    expect(operator.message).toContain('Position 1 belongs to another department');
  }
  await operator.type(answers(...lineOf({ ...IN_DINING, number: 2, allocation: 654 }), '.', 'U'));
  expect([operator.message, operator.row('for allocation')]).toEqual([
    'Updated. Position 2 added',
    'for allocation 0 0 0 Available to pay 654',
  ]);
  await operator.matchesTranscript('work-study/second-position');
});

test('changing a position replaces only what is typed', async () => {
  const site = await workStudySite();
  await hire(site, TESS);
  await moveClock(site, '2010-10-04 09:00');
  const operator = await onScreen(site, LIBRARIAN);
  await operator.type(answers(TESS, '.', 'T', '', '', '', '', ''));
  expect(operator.beforeCursor).toBe('Allocation:');
  await operator.type(answers(90, '', 'Birch'));
  await operator.type(answers(2, '3105550142', '.', 'U'));
  expect(operator.row('Supervisor')).toBe('Supervisor: Birch, Birgit T00000003 Phone (310) 555-0142');
  expect(operator.row('Work Period')).toContain('09/01/2010 to');
  expect(operator.row('60/40')).toBe('A 10/04/2010 FAO 60/40 09/01/2010 LIB1 10/04/2010 LIB1 Y');
  expect((await positionsIn(site))[0]).toContain('L101.LIB,90.00,11.00');
  await operator.matchesTranscript('work-study/change');
});

test('a raise closes one position and gives its money and its only opening to the next', async () => {
  const site = await workStudySite();
  await hire(site, TESS);
  await runJobNow(site, 'CWS-TRANSFER');
  await moveClock(site, '2011-03-07 09:00');
  await loadEarnings(site, ['2010-09-15', '600.40']);
  const operator = await onScreen(site, LIBRARIAN);
  await operator.type(answers(TESS));
  await operator.on('600.40', '<PF1>');
  expect(operator.row('09/15/10')).toContain('09/15/10 payroll 600.40 360.24 240.16 0.00');
  await operator.type('<Enter><Home>');
  await operator.type(answers('T', '', '', '', '', '', 601));
  await operator.type(answers('', '', '', ''));
  expect(operator.row('Pack Yr:')).toContain(
    '2__ A Sems: FS Authorized Work Period: 03/07/2011 to 05/11/2011',
  );
  await operator.type(answers(...lineOf({ number: '', allocation: 1053, rate: 12 }), 'U'));
  expect(operator.message).toBe('Updated. Position 1 closed. Position 2 added');
  await operator.matchesTranscript('work-study/close');
});

test('deleting a line', async () => {
  const site = await workStudySite();
  await hire(site, TESS);
  const operator = await onScreen(site, LIBRARIAN);
  await operator.type(answers(TESS, 1, 'A', '='));
  await operator.type(answers('\\'));
  expect(await positionsIn(site)).toHaveLength(1);
  await operator.type(answers('.', 'U'));
  expect([operator.message, await positionsIn(site)]).toEqual(['Updated. Position 1 deleted', []]);
  await operator.matchesTranscript('work-study/delete');
});

test('searching by name', async () => {
  const operator = await onScreen(await workStudySite(), LIBRARIAN);
  await operator.type(answers('', 'Nobody, At All'));
  expect(operator.message).toBe('Sorry, ALTERNATE-KEY Could NOT Find a Record.');
  await operator.type(answers('', 'nettle,noel'));
  expect(operator.row('USCID')).toBe('USCID 9000-0000-04 Name Nettle, Noël AYR 2010');
  await operator.type(answers('=', '', 'Sorrel'));
  await operator.type(answers(2));
  expect(operator.row('USCID')).toContain('Sorrel, Tess');

  await operator.type(answers('=', '', 'Sorrel,', 'A'));
  expect([operator.row('USCID'), operator.beforeCursor]).toEqual([
    expect.stringContaining('Hugo'),
    'Command:',
  ]);
  await operator.type(answers('', '9000-0000-05'));
  expect(operator.row('USCID')).toContain('Olga');
  await operator.type(answers('.', 'N'));
  expect(operator.row('USCID')).toContain('Tess');
  await operator.type(answers('Q', '', 'Sorrel, T', 'E'));
  expect(operator.beforeCursor).toBe('USCID');
  await operator.matchesTranscript('work-study/search-by-name');
});

test('ENTER pages through a long list of names, and round to its start', async () => {
  const site = await workStudySite();
  const many = Array.from({ length: 13 }, (_, index) => `90000001${10 + index},Yarrow,Yara`);
  await imported(site, 'students', ['student_id,last_name,first_name', ...many].join('\n'));
  const operator = await onScreen(site, LIBRARIAN);
  await operator.type(answers('', 'Yarrow, Yara', ''));
  expect(operator.message).toBe('Names 13 to 13 of 13');
  await operator.type(answers('', 14));
  expect([operator.message, operator.row(' 1  Yarrow')]).toEqual([
    'Enter a number from 1 to 13, or E to exit',
    expect.stringContaining('9000000110'),
  ]);
  await operator.type(answers(13));
  expect(operator.row('USCID')).toContain('9000-0001-22');
});

test('= goes back one prompt at a time, as far as AYR', async () => {
  const operator = await onScreen(await workStudySite(), LIBRARIAN);
  await operator.type(answers(TESS, ...lineOf()));
  const labels = [];
  for (let step = 0; step < 12; step++)
    labels.push((await operator.type(answers('='))).beforeCursor.split(/ {2,}/).at(-1));
  expect(labels).toEqual([
    '60/40',
    'Phone',
    'Supervisor:',
    'Hourly Rate:',
    'Allocation:',
    'GL Account:',
    'Job code:',
    'Department:',
    '1.',
    'Pack Yr:',
    'USCID',
    'AYR',
  ]);
  await operator.type(answers(2011, 'Y'));
  expect(operator.row('Name')).toMatch(/AYR 2011$/);
  expect(operator.row('Amount awarded')).toBe('Amount awarded 0 0 0 Amount allocated');
});

test('leaving with changes asks first', async () => {
  const site = await workStudySite();
  const operator = await onScreen(site, LIBRARIAN);
  await operator.type(answers(TESS, ...lineOf(), '.', '', HUGO));
  expect(operator.screen).toContain('Your entries for Sorrel, Tess are not saved.');
  await operator.type(answers('N'));
  expect(operator.row('Allocation:')).toContain('1,654');
  await operator.type('<PF2>');
  expect([operator.code, operator.message]).toEqual(['FAO.U.CWJA', expect.stringContaining('not saved')]);
  await operator.type('<PF2>');
  expect([operator.code, await positionsIn(site)]).toEqual(['MENU', []]);
});

test('one macro hires student after student, with the shares and dates of each job', async () => {
  const site = await workStudySite();
  await storeSetting(site, 'work-study.area-code', '305');
  await storeSetting(site, 'work-study.phone-prefix', '555');
  const operator = await hire(site, TESS, { job: 'L202.OFF' });
  expect([operator.row('FAO 5'), operator.row('Off Campus'), operator.row('Phone')]).toEqual([
    expect.stringContaining('50/50'),
    expect.stringMatching(/Y$/),
    expect.stringContaining('(305) 555-0199'),
  ]);
  await operator.type(
    answers(HUGO, ...lineOf({ pack: 'Summer', job: 'L303.TUT', allocation: 800 }), '.', 'U'),
  );
  expect(operator.row('Pack Yr')).toContain(
    'Summer Sems: SU Authorized Work Period: 05/12/2011 to 08/21/2011',
  );
  expect(operator.screen).toContain('100/0');
});

test('PF1 lists the jobs of the department typed', async () => {
  const operator = await onScreen(await workStudySite(), LIBRARIAN);
  await operator.type(`${answers(TESS, '', '', '')}<PF1>`);
  expect(operator.row('L101.LIB')).toContain('Library Assistant III 10.00-12.00, 0 of 1 filled');
  expect(operator.screen).not.toContain('D101');
  await operator.type('<Enter><Enter><PF1>dining<Enter><Enter><Enter>');
  expect(operator.row('GL Account')).toContain('11-0000-0002 Dining wages');
});

test('a raise needs only the new allocation and rate, since ENTER repeats the line before', async () => {
  const site = await workStudySite();
  const operator = await hire(site, TESS);
  await operator.type(answers('T', '', '', '', '', '', 0, '', '', '', '', '', '', '', '', ''));
  expect(operator.message).toBe('Enter Allocation in whole dollars, up to 1,654');
  await operator.type(answers(1654));
  expect(operator.message).toBe('Enter Hourly Rate, from 10.00 to 12.00');
  await operator.type(answers(12, '', '', 'Y', 'U'));
  expect((await positionsIn(site))[1]).toBe(
    `2010,${TESS},2,${LIBRARY},L101.LIB,1654.00,12.00,0.00,0.00,0.00,0.00`,
  );
});

test('once Pack A has ended, the package offered is Summer', async () => {
  const operator = await onScreen(await workStudySite('2011-06-01 09:00'), LIBRARIAN);
  await operator.type(answers(HUGO, 1, ''));
  expect(operator.row('Pack Yr')).toBe(
    'Pack Yr: 1. Summer Sems: SU Authorized Work Period: 06/01/2011 to 08/21/2011',
  );
});
