import { expect, test } from 'vitest';
import { ADA, CLERK, college, ENGLISH, LUKASZ, MATH, NORA, PINS } from '#test/college';
import { greenbar } from '#test/command';
import { signedOn } from '#test/operator';
import { assign, runPayroll, sign } from '#test/pay';
import { moveClock } from '#test/site';

async function frozenPeriod() {
  const site = await college();
  for (const [employeeId, reference] of [
    [ADA, '100001'],
    [LUKASZ, '100003'],
    [NORA, '100002'],
    [ADA, '200001'],
  ]) {
    await assign(site, employeeId, reference);
  }
  await moveClock(site, '2006-01-09 09:00');
  return site;
}

async function atRosterScreen(site, code, qual) {
  const clerk = await signedOn(site, CLERK);
  await clerk.go('AO');
  await clerk.type('TA<Enter>');
  return clerk.type(`${code}P1${qual}<Tab>2005 10<Enter>`);
}

test('SP shows who is scheduled, who lacks an RPA, and the totals', async () => {
  const clerk = await atRosterScreen(await frozenPeriod(), 'SP', MATH);
  expect(clerk.row('ALDER')).toBe('T00000001 ALDER, ADA 56000 12.00 1.33');
  expect(clerk.row('NUTMEG')).toBe('T00000003 NUTMEG, NORA 56000 12.00 1.33 NO RPA');
  await clerk.type('<PF4>');
  expect(clerk.row('for the term')).toContain('39.00');
  expect(clerk.row('paid this period')).toContain('2.99');
  await clerk.type('<Enter>');
  await clerk.on('1.66', '<PF1>');
  expect(clerk.screen).toContain("6.64 hours at the RPA's rate of 40.00 = 265.60 gross");
  await clerk.matchesTranscript('astra/scheduled-for-payment');
});

test('RE takes a PIN and PF10 for each place, with TAB between them', async () => {
  const site = await frozenPeriod();
  const clerk = await atRosterScreen(site, 'RE', MATH);
  expect(clerk.row('ALDER')).toBe('T00000001 56000 ALDER, ADA 1.33 5.32');
  await clerk.type('<PF4>');
  expect(clerk.row('465.10')).toMatch(/2 11.96 2.99 0.00 0.00 465.10/);
  await clerk.type('<Enter>');
  await clerk.type(`${PINS.preparer}<PF10>`);
  expect(clerk.row('Prepared By')).toMatch(/yes .*POPLAR, PAT/);
  await clerk.type(`<Tab>${PINS.level1}<PF10>`);
  expect(clerk.message).toBe('Roster is authorized');
  await moveClock(site, '2006-01-11 09:00');
  expect(await runPayroll(site)).toContain('2 lines, gross 465.10');
  await clerk.type('<Enter>');
  expect(clerk.row('Status')).toBe('Status: Released');
  await clerk.matchesTranscript('astra/roster-review');
});

test('RE counts wrong PINs, never shows one, and goes on to level 2', async () => {
  const clerk = await atRosterScreen(await frozenPeriod(), 'RE', ENGLISH);
  await clerk.type('9876');
  expect(clerk.screen).not.toContain('9876');
  await clerk.type('<PF10>');
  expect(clerk.message).toContain('Tries left: 4');
  await clerk.type('9876<PF10>');
  expect(clerk.message).toContain('Tries left: 3');
  await clerk.type(`${PINS.preparer}<PF10>`);
  await clerk.type(`<Tab>${PINS.level1}<PF10>`);
  expect(clerk.row('Status')).toBe('Status: Awaits level 2');
  await clerk.type(`<Tab>${PINS.level2}<PF10>`);
  expect(clerk.message).toBe('Roster is authorized');
});

test('a right PIN typed with a wrong one signs nothing and does not restart the count', async () => {
  const clerk = await atRosterScreen(await frozenPeriod(), 'RE', MATH);
  for (const left of [4, 3]) {
    await clerk.after('Prepared By', `${PINS.preparer}<Tab>9876<PF10>`);
    expect(clerk.message).toBe(`PIN is not valid for level 1 of B1100A P1. Tries left: ${left}`);
  }
  await clerk.after('Prepared By', `${PINS.preparer}<Tab>${PINS.level1}<PF10>`);
  expect(clerk.message).toBe('Roster is authorized');
});

test('the printed roster has a page for each qual, its signatures and who is left off', async () => {
  const site = await frozenPeriod();
  await sign(
    site,
    { period: '2005-10', qual: MATH, payClass: 'P1' },
    { preparer: PINS.preparer, level1: PINS.level1 },
  );
  const report = (scope) =>
    greenbar(site.directory, ['report', 'AO.TA.PR', '--period', '2005-10', '--scope', scope]);
  const [campus, qual, unknown] = await Promise.all(['300', ENGLISH, 'Z99999'].map(report));
  const [math, english, total] = campus.stdout.replace(/ +/g, ' ').split('\f');
  expect(math).toContain('T00000002 Dvořák, Łukasz 56000 1.66 6.64 0.00 0.00 40.00 265.60');
  expect(math).toContain('Total B1100A P1 2.99 11.96 0.00 0.00 465.10');
  expect(math).toContain('NUTMEG, NORA, 1.33 points, no RPA');
  expect(math).toContain('1st level: CEDAR, CHRIS on 2006-01-09, signed on as CLERK');
  expect(english).toContain('2nd level: not signed');
  expect(total).toContain('Grand total 4.32 17.28 0.00 0.00 664.60');
  expect(qual.stdout).not.toContain(MATH);
  expect(unknown).toMatchObject({ status: 1, stderr: expect.stringContaining('Z99999 not found') });
});

test('PR spools the roster of the qual typed on the menu', async () => {
  const site = await frozenPeriod();
  const clerk = await atRosterScreen(site, 'PR', MATH);
  await clerk.type('<Enter>');
  expect(clerk.message).toContain('AO.TA.PR is spool file 1, 1 page');
  await clerk.matchesTranscript('astra/print-roster');
});
