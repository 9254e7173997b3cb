import { expect, test } from 'vitest';
import { imported } from '#test/files';
import { runJobNow } from '#test/jobs';
import { moveClock } from '#test/site';
import {
  answers,
  CHEF,
  DINING,
  hire,
  HUGO,
  IN_DINING,
  LIBRARIAN,
  lineOf,
  loadEarnings,
  MIRA,
  NOEL,
  OLGA,
  onScreen,
  positionsIn,
  TESS,
  workStudySite,
} from '#test/sis/work-study';

const [TO_PACKAGE, TO_ALLOCATION] = [[1], [1, '', '', '', '']];
const upTo = (count) => lineOf().slice(0, count);

test.each([
  [['9999999999'], 'Sorry, ALTERNATE-KEY Could NOT Find a Record.'],
  [['12345'], 'USCID: Enter 10 digits'],
  [['U'], 'Enter a USCID or a name first'],
  [[TESS, 2], 'Pack Yr: Enter 1 for a new line'],
  [[TESS, 1, 'C'], 'Package: Enter A, B or Summer'],
  [[OLGA, 1, 'A'], 'The student has no work-study award in Pack A. Ask the aid office'],
  [[TESS, 1, 'B'], 'The student has no work-study award in Pack B. Ask the aid office'],
  [[MIRA, 1, 'A'], 'The award is not accepted: it was declined. Ask the aid office'],
  [[NOEL, 1, 'A'], 'The award is not accepted: the student has yet to answer. Ask the aid office'],
  [['=', 2011, TESS, 1, 'A'], 'AYR 2011 has no dates for Pack A. The aid office sets them on FAO.U.CWYR'],
  [[TESS, ...upTo(2), '5000000009'], 'Department 5000-00-0009 not found'],
  [[TESS, ...upTo(2), DINING], 'Department 5000-00-0002 is not one of yours (5000-00-0001)'],
  [
    [TESS, ...upTo(3), 'D101.DIN'],
    'Job D101.DIN is not approved for 5000-00-0001 in 2010. Ask the aid office',
  ],
  [[TESS, ...upTo(4), '1100000005'], 'Sorry, alternate-key could not find a record.'],
  [[TESS, ...upTo(4), '11-0000-0009'], 'GL account 11-0000-0009 has status F. Enter one with status A'],
  [[TESS, ...upTo(5), 1655], 'Only 1,654 of the award is available for allocation'],
  [[TESS, ...upTo(5), '100.50'], 'Allocation: Enter whole dollars, such as 1000'],
  [[TESS, ...upTo(5), 0], 'A new position needs an allocation above 0'],
  [[TESS, ...upTo(6), '9.99'], 'The minimum rate for this position is 10.00.'],
  [[TESS, ...upTo(6), '12.01'], 'The maximum rate for this position is 12.00.'],
  [[TESS, ...upTo(7), 'Sorrel, Hugo'], 'The supervisor must be an active employee, and Sorrel, Hugo is not'],
  [[TESS, ...upTo(7), 'Gorse, Greta'], 'The supervisor must be an active employee, and Gorse, Greta is not'],
  [[TESS, ...upTo(8), '12345'], 'Enter a phone of 4, 7 or 10 digits'],
  [[TESS, ...upTo(4), '\\'], 'A line is deleted at Pack Yr. Go back to it with ='],
  [[TESS, ...upTo(4), '.', 'U'], 'GL Account is required'],
  [[TESS, '.', 'X'], 'Enter T for the top or U to update. PF2 leaves'],
])('%j: %s', async (typed, message) => {
  const site = await workStudySite();
  const operator = await (await onScreen(site, LIBRARIAN)).type(answers(...typed));
  expect([operator.message, await positionsIn(site)]).toEqual([message, []]);
});

test('ENTER after a refusal only clears it, even where there is an old value to keep', async () => {
  const operator = await hire(await workStudySite(), TESS);
  await operator.type(answers('T', 1, '', '', '', '1100000005', '', '1100000002'));
  expect([operator.row('GL Account'), operator.beforeCursor]).toEqual([
    expect.stringContaining('Dining wages'),
    'Allocation:',
  ]);
});

test('a job has only so many openings, and summer has them anew', async () => {
  const site = await workStudySite();
  const operator = await hire(site, TESS);
  await operator.type(answers(HUGO, ...upTo(4)));
  expect(operator.message).toBe('L101.LIB has no opening left (1 of 1 filled). Ask the aid office');
  await operator.type(answers('=', '=', ...lineOf({ pack: 'S', allocation: 800 }).slice(1), '.', 'U'));
  expect(operator.message).toBe('Updated. Position 1 added');
});

test('closing frees the opening, and opening again needs one', async () => {
  const site = await workStudySite();
  const operator = await hire(site, TESS);
  await operator.type(answers('T', ...TO_ALLOCATION, 0, '.', 'U', HUGO, ...lineOf(), '.', 'U'));
  expect(operator.message).toBe('Updated. Position 1 added');
  await operator.type(answers(TESS, ...TO_ALLOCATION, 500, '.', 'U'));
  expect(operator.message).toContain('L101.LIB has no opening left');
});

test('nobody is hired once the package has ended', async () => {
  const operator = await onScreen(await workStudySite('2011-05-12 09:00'), LIBRARIAN);
  await operator.type(answers(TESS, 1, 'A'));
  expect(operator.message).toBe('Pack A of AYR 2010 ended on 05/11/2011');
});

test.each([
  [['\\'], 'This line has gone to payroll. Close it instead: set Allocation to 601'],
  [[...TO_ALLOCATION, 600], 'The allocation cannot go below paid to date, 600.40. 601 closes it'],
  [[...TO_ALLOCATION, '', 12], 'This has gone to payroll, so a new rate needs a new position'],
  [[...TO_PACKAGE, '', '', 'L202.OFF'], 'This has gone to payroll, so a new job code needs a new position'],
  [[...TO_ALLOCATION, '', '', '', '', 'N'], 'This has gone to payroll. To stop it, close it'],
])('after payroll, %j: %s', async (typed, message) => {
  const site = await workStudySite();
  const operator = await hire(site, TESS);
  await runJobNow(site, 'CWS-TRANSFER');
  await loadEarnings(site, ['2010-09-15', '600.40']);
  expect((await operator.type(answers(TESS, ...typed))).message).toBe(message);
});

test.each([
  [['\\'], 'This line has gone to payroll'],
  [[...TO_ALLOCATION, '', 12], 'a new rate needs a new position'],
])('U refuses %j when the transfer ran while it was typed', async (typed, message) => {
  const site = await workStudySite();
  const operator = await (await hire(site, TESS)).type(answers('T', ...typed, '.'));
  await runJobNow(site, 'CWS-TRANSFER');
  expect((await operator.type(answers('U'))).message).toContain(message);
});

test('closing warns of hours that payroll has not posted', async () => {
  const site = await workStudySite();
  await hire(site, TESS);
  await (await onScreen(site, LIBRARIAN, 'FAO.U.CWTE')).after('Period End', answers('9/15/10', '10.5'));
  const operator = await (await onScreen(site, LIBRARIAN)).type(answers(TESS, ...TO_ALLOCATION, 116));
  expect(operator.message).toBe(
    'Warning: U closes this position, but 10.50 hours are still unposted by payroll',
  );
  expect((await operator.type(answers('.', 'U'))).message).toBe(
    'Updated. Position 1 closed with 10.50 hours unposted',
  );
});

test('an allocation that is used up closes only when it is typed again', async () => {
  const site = await workStudySite();
  const operator = await hire(site, TESS);
  await loadEarnings(site, ['2010-09-15', 1654]);
  await operator.type(answers(TESS, ...TO_ALLOCATION, '', '', '', '0123', '.', 'U'));
  expect(operator.message).toBe('Updated. Position 1 changed');
  await operator.type(answers('T', ...TO_ALLOCATION, 1654, '.', 'U'));
  expect(operator.message).toBe('Updated. Position 1 closed');
});

test('with its account frozen, a position is not verified and takes no more money, but gives money back', async () => {
  const site = await workStudySite();
  const operator = await hire(site, TESS, { allocation: 1000 });
  await imported(site, 'gl-accounts', 'account,name,status\n1100000001,Library wages,F');
  await moveClock(site, '2010-10-04 09:00');
  await operator.type(answers(TESS, ...TO_ALLOCATION, 1200, '.', 'U'));
  expect([operator.message, operator.beforeCursor]).toEqual([
    expect.stringContaining('has status F'),
    'GL Account:',
  ]);
  await operator.type(answers('', 900, '.', 'U'));
  expect(operator.message).toContain('Position 1 changed. Position 1 not verified: GL account');
  expect(operator.row('60/40')).toMatch(/^A 09\/01\/2010 FAO/);
});

test('of two departments that both typed line 1, the second gets line 2 and only what is left', async () => {
  const site = await workStudySite();
  const late = await (
    await onScreen(site, CHEF)
  ).type(answers(TESS, ...lineOf({ ...IN_DINING, allocation: 1000 }), '.'));
  await hire(site, TESS, { allocation: 1000 });
  await late.type(answers('U'));
  expect([late.message, late.beforeCursor]).toEqual([
    'Only 654 of the award is available for allocation',
    'Allocation:',
  ]);
  expect((await late.type(answers(654, '.', 'U'))).message).toBe('Updated. Position 2 added');
});

test('a line changed meanwhile is shown again with what was typed', async () => {
  const site = await workStudySite();
  const late = await (await hire(site, TESS)).type(answers('T', ...TO_ALLOCATION, 900, '.'));
  await (await onScreen(site, LIBRARIAN)).type(answers(TESS, ...TO_ALLOCATION, '', 12, '.', 'U'));
  await late.type(answers('U'));
  expect(late.message).toBe('Not saved: someone else changed Pack Yr 1. Check it and try again');
  await late.type(answers('.', 'U'));
  expect((await positionsIn(site))[0]).toContain('900.00,12.00');
});
