import { expect, onTestFinished, test } from 'vitest';
import { chartsFor } from '#forms/charts';
import { CharacterTerminal } from '#frontends/character/character-terminal';
import { hostFor } from '#screens/host';
import { tamper } from '#test/books';
import { ADA, college, ENGLISH, MATH, PINS } from '#test/astra/college';
import { imported } from '#test/files';
import { eventually } from '#test/eventually';
import { signedOn } from '#test/operator';
import { assign, payrollOn, sign } from '#test/astra/pay';
import { holdAllBut } from '#test/schedule';
import { moveClock, person } from '#test/site';
import { openXterm } from '#test/terminals/xterm';

const BARS = [3, 6, 0].map((value, index) => ({ label: `Bar ${index}`, value, text: `${value},000` }));

test('bars are to scale from zero, in blocks or on a 3270 in plain marks', async () => {
  const [blocks, plain] = [await chartsFor('character'), await chartsFor('3270')];
  const handlers = ['uncaughtException', 'SIGTERM', 'SIGINT', 'exit'].map((event) => [
    event,
    process.listenerCount(event),
  ]);
  expect(blocks.bars(BARS, 39, 6).map((line) => line.trimEnd())).toEqual([
    '          ████████',
    '          ████████',
    '████████  ████████',
    '████████  ████████',
    '3,000     6,000     0,000',
    'Bar 0     Bar 1     Bar 2',
  ]);
  expect(blocks.trend([800, 0, 800, 700], 1600, 6)).toBe('  █▁█▇');
  expect(handlers.map(([event]) => [event, process.listenerCount(event)])).toEqual(handlers);
  expect(plain.bars(BARS, 20, 6)).toEqual(['Bar 0 3,000 ####', 'Bar 1 6,000 ########', 'Bar 2 0,000 ']);
  expect(plain.trend([800, 400], 1600, 12)).toBe('###');
});

test('the dashboard shows job times, roster states and payroll totals on both kinds of terminal', async () => {
  const site = await college();
  await holdAllBut(site);
  await assign(site, ADA, '100001');
  await assign(site, ADA, '200001');
  const { preparer, level1 } = PINS;
  await moveClock(site, '2006-01-09 09:00');
  await sign(site, { period: '2005-10', qual: MATH, payClass: 'P1' }, { preparer, level1 });
  await payrollOn(site, '2006-01-11');
  await moveClock(site, '2006-01-23 09:00');
  await sign(site, { period: '2005-11', qual: ENGLISH, payClass: 'P1' }, { preparer, level1 });
  tamper(site, 'update jobRuns set elapsedMilliseconds = 2500');

  const operator = await (await signedOn(site, person('OPER', ['operator']))).go('PC.DB');
  expect(operator.row('ASTRA-PAYROLL')).toMatch(/^ASTRA-PAYROLL +held ############/);
  expect(
    ['Unsigned', 'Prepared', 'Level 1', 'Complete'].map((label) =>
      operator.row(label).split(label)[1].trim(),
    ),
  ).toEqual([`1 ${'#'.repeat(28)}`, '0', `1 ${'#'.repeat(28)}`, '0']);
  // 1.33 points of 4 hours each at 37.50 are 199.50.
  expect(operator.row('2005-10')).toMatch(/2005-10 200 #+$/);
  await imported(site, 'pay-rates', 'code,effective_date,from_paid_day,amount\nLA,2005-01-01,1,25.00\n');
  expect((await operator.type('<Enter><PF5>')).screen).toMatch(/SAAS payrolls, gross dollars\n.*None/);

  const screen = openXterm(25);
  const line = {
    term: 'xterm',
    colored: true,
    size: { rows: 25, columns: 80 },
    write: (text) => void screen.write(text),
  };
  const terminal = new CharacterTerminal(hostFor(site), { origin: 'local', userId: 'OPER' }, line);
  onTestFinished(() => terminal.close());
  const shows = (pattern) => eventually(() => expect(screen.rows().join('\n')).toMatch(pattern));
  await shows(/Direct command/);
  terminal.receive(Buffer.from('\tPC.DB\r'));
  await shows(/████████ {12}████████ +\n.* 1 {9}0 {9}1 {9}0 +\n.* Unsigned {2}Prepared/);
});
