import type { Screen } from '#forms/kit';
import { registry } from '#screens/host';
import { addressOf } from '#terminal/display';
import { Browser } from './support/browser.ts';
import { Bystanders } from './support/bystanders.ts';
import { type Benchmark, type Figure, millisecondsOf } from './support/figure.ts';
import { FULLEST, largeSite, QUICK_SCALE } from './support/large-site.ts';
import { serveDemo } from './support/servers.ts';

const SLOWEST_SHOWN = 5;

/** By the label of the key field. The others keep what the screen offers. */
const KEYS: Record<string, string> = {
  'Employee Id': FULLEST.teacher,
  "Substitute's Employee Id": FULLEST.partTimer,
  'Qual-1': FULLEST.qual,
  'Campus or qual': FULLEST.campus,
  Campus: FULLEST.campus,
  'Ref#': FULLEST.classReference,
  Name: 'NAME',
  ACTION: 'D',
  Data: 'A',
  USCID: FULLEST.student,
  Term: FULLEST.sisTerm,
  Department: FULLEST.department,
  'Period End': FULLEST.timesheetPeriodEnd,
  'Student ID': FULLEST.corpsStudent,
  'Name, Student ID or SSN': 'Example',
};

/** Work that a screen does only for certain keys. Each ends on a screen that shows its text. */
const MORE: Record<string, [code: string, work: (browser: Browser) => Promise<unknown>, shows: string]> = {
  'sorting the checks of a name by amount': [
    'SA.CR',
    async (browser) => {
      await browser.press('Enter', { Payee: FULLEST.payee });
      await browser.press('PF6', {}, browser.find('Amount'));
      await browser.press('Enter', { Payee: FULLEST.payee, Type: 'Termination' });
      await browser.press('PF9');
    },
    'Printed to the spool',
  ],
  'moving a work date': [
    'AO.SY.PC',
    (browser) => browser.press('Enter', { 'Work Ends': '2/21/26' }, browser.find('2025-13')),
    '1 period changed',
  ],
  'going through a payroll': [
    'SA.UT.PR',
    (browser) => pressAll(browser, 'PF4 PF8 PF9 Enter PF8 PF9 Enter PF8'),
    'SA.UT.PR',
  ],
  'searching students by name': [
    'FAO.U.CWJA',
    async (browser) => (await browser.press('Enter'), browser.press('Enter', { Name: 'A' })),
    'Names',
  ],
};

async function pressAll(browser: Browser, keys: string): Promise<void> {
  for (const key of keys.split(' ')) await browser.press(key);
}

async function fillKeys(browser: Browser, { keys = {} }: Screen): Promise<void> {
  const needed = Object.values(keys).filter(({ label, required }) => required && label in KEYS);
  if (needed.length > 0)
    await browser.press('Enter', Object.fromEntries(needed.map(({ label }) => [label, KEYS[label]])));
}

/** Opens the screen on its fullest keys, and pages, sorts and prints it. Then it tries its searches and its first lines. */
async function work(browser: Browser, screen: Screen): Promise<void> {
  await browser.press('Enter', { 'Direct command': screen.code });
  await fillKeys(browser, screen);
  const isList = browser.labelOf('PF9') === 'print';
  if (isList) await pressAll(browser, 'PF8 PF7 PF9');
  if (browser.labelOf('PF6') === 'sort') {
    const rule = browser.rows.findIndex((row) => row.includes('---- '));
    for (const { index } of browser.rows[rule].matchAll(/-+/g))
      await browser.press('PF6', {}, addressOf(rule - 1, index));
  }
  for (const { label, search } of Object.values(screen.keys ?? {})) {
    if (!search || browser.inputAt(label) === undefined) continue;
    await browser.press('PF1', {}, browser.inputAt(label));
    if (browser.inputAt('Search') !== undefined) await browser.press('Enter', { Search: 'A' });
    await browser.press('PF2');
  }
  const rule = browser.rows.findIndex((row) => row.includes('---- '));
  if (isList && rule > 0) await browser.press('Enter', {}, addressOf(rule + 1, 5));
}

export default {
  about: 'every screen of the large site opened, paged, sorted and printed, while others work',
  engines: ['sqlite', 'postgres'],
  async measure(run) {
    const site = await largeSite(run, run.quick ? QUICK_SCALE : 1);
    const served = await serveDemo(run, site, ['--web-port', '0', '--no-scheduler']);
    const browser = await Browser.signOn(run, served.webPort);
    const bystanders = await Bystanders.arrive(run, served);
    const own: Figure[] = [];
    const only = new RegExp(process.env.GREENBAR_SCREENS ?? '');
    const watch = async (label: string, keys: () => Promise<unknown>): Promise<void> => {
      if (!only.test(label)) return;
      await bystanders.during('the systems menu', () => browser.goToTop());
      const value = await bystanders.during(label, () => millisecondsOf(keys));
      own.push({ label: `all the keys of ${label}`, value: value / 1000, unit: 's' });
    };
    for (const screen of registry.screens.filter(({ releasedAt }) => !releasedAt))
      await watch(screen.code, () => work(browser, screen));
    const screens = own.length;
    for (const [label, [code, keys, shows]] of Object.entries(MORE))
      await watch(label, async () => {
        await browser.press('Enter', { 'Direct command': code });
        await keys(browser);
        browser.find(shows);
      });
    return [
      { label: 'screens and menus', value: screens, unit: 'opened' },
      ...bystanders.figures(),
      {
        label: "the server's peak memory",
        value: served.peakMegabytes(),
        unit: 'MB',
        target: { atMost: 250 },
      },
      ...own.sort((first, second) => second.value - first.value).slice(0, SLOWEST_SHOWN),
    ];
  },
} satisfies Benchmark;
