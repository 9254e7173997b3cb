import { readdirSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { addToSpool } from '#domain/spool/spool-files';
import { createHost } from '#forms/dispatch/host';
import { Registry } from '#forms/dispatch/registry';
import { REPORTS } from '#reports/catalog';
import { column, defineReport, parameter } from '#reports/report';
import { spoolReport } from '#reports/run';
import { registry } from '#screens/host';
import { reportScreen, routedReportScreen } from '#screens/printing/report-screen';
import { eventually } from '#test/eventually';
import { signedOn } from '#test/operator';
import { emptySite, person } from '#test/site';
import { recordingPrinter, setSetting, spooledText } from '#test/spool';
import { termType } from '#values/term';
import { upperText } from '#values/value-type';

const ANN = person('ANN', ['astra-clerk']);

const sample = defineReport({
  code: ['XP', 'XR'],
  title: 'Sample Pay',
  roles: ['astra-clerk'],
  parameters: { term: parameter('Year/Term', termType), scope: parameter('Scope', upperText(9), () => 'A') },
  query: async () =>
    Array.from({ length: 70 }, (_, index) => ({
      name: index === 64 ? 'Dvořák, Łukasz' : `Teacher ${index + 1}`,
      rate: 1_234_50,
      gross: 10_00,
    })),
  columns: {
    name: column.text('Name', 70),
    rate: column.money('Rate', 10),
    gross: column.money('Gross', 48),
  },
  totals: ['gross'],
});

// A report's task finds it by its code.
beforeAll(() => void REPORTS.push(sample));
afterAll(() => void REPORTS.pop());

/** Only this process knows the sample, so the report must not go to another. */
async function siteWithSample() {
  const site = await emptySite();
  await setSetting(site, 'spool.background-megabytes', '1000');
  return site;
}

const help = 'A sample of pay for seventy teachers.';
const screens = [
  registry.get('MENU'),
  registry.get('SP'),
  reportScreen(sample, { help }),
  routedReportScreen(sample, { help, code: 'XR' }),
];
const sampleHost = (site, hooks) => createHost({ site, registry: new Registry(screens), ...hooks });
const impatientHost = (site, hooks) => sampleHost(site, { ...hooks, waitsForWork: false });
const spoolSample = (site) => spoolReport(site, ANN, sample, { typed: { term: '20052' } });

test('the request screens fit the frame', () => {
  expect(screens.flatMap((screen) => screen.problems())).toEqual([]);
});

test('a report is asked for, and read in the spool', async () => {
  const ann = await signedOn(await siteWithSample(), ANN, sampleHost);
  await ann.type('XP<Enter>');
  await ann.type('<Enter>');
  expect(ann.message).toBe('Year/Term is required');
  await ann.type('20052<Enter>');
  expect(ann.message).toBe('XP is spool file 1, 2 pages. SP shows it');
  await ann.type('<PF2>SP<Enter>');
  expect(ann.row('Sample Pay')).toBe('_ 1 XP Sample Pay 2 01/03/06 09:00 ready');
  await ann.type('V<Enter>');
  expect(ann.row('Teacher 1 ')).toBe('Teacher 1 *****');
  await ann.type('<PF11>');
  expect(ann.row('1,234.50')).toBe('1,234.50 10.00');
  await ann.type('<PF7>');
  expect(ann.message).toBe('This is the top of the file');
  await ann.type('<PF10><PF8><PF8><PF8><PF8>');
  expect(ann.row('Find:')).toContain('Page 2/2 Lines 1-18/24');
  await ann.type('<PF7>');
  expect(ann.row('Find:')).toContain('Page 1/2 Lines 55-60/60');
  // 54 rows fit under six lines of heading, so the 65th is line 17 of the second page.
  await ann.type('dvorak<Enter>');
  expect(ann.message).toBe('Found on page 2, line 17. PF5 finds the next');
  await ann.type('700.00<Enter>');
  expect(ann.row('700.00')).toBe('700.00');
  await ann.type('<EraseEOF>nobody<PF5>');
  expect(ann.message).toBe('"nobody" is not in this file');
  await ann.type('<Tab>3<Enter>');
  expect(ann.message).toBe('Spool file 1 has no page 3');
  await ann.type('<PF2>');
  await ann.matchesTranscript('spool/read-a-report');
});

test('the routing screen names who receives a report, and its printer', async () => {
  const site = await siteWithSample();
  const { program, received } = recordingPrinter('echo "out of paper" >&2; exit 1');
  await setSetting(site, 'printer.named', `LASER=${program} {title}`);
  const ann = await signedOn(site, ANN, sampleHost);
  await ann.type('XR<Enter>');
  await ann.type('dean of arts<Tab>A. Example<Tab>50100<Tab><Tab>attic<Enter>');
  expect(ann.message).toBe('There is no printer ATTIC. Choose LASER, SYSTEM');
  await ann.type('<PF1>');
  await ann.type('<Enter><Enter>');
  await ann.type('20052<Enter>');
  expect([ann.code, ann.message]).toEqual(['MENU', 'XR is spool file 1, 2 pages, for printer LASER']);
  expect(await spooledText(site, 1)).toContain('Deliver to: dean of arts, A. Example, 50100, 2006-01-03');
  await eventually(() => expect(ann.message).toContain('Spool file 1 did not print on LASER: out of paper'));
  expect(received()[0]).toBe('Sample Pay');
  await ann.type('SP<Enter><PF11>');
  expect(ann.row('LASER')).toBe('_ 1 LASER: out of paper');
  await ann.matchesTranscript('spool/route-a-report');
});

test('a file is held, released and deleted, and is hidden from other roles', async () => {
  const site = await emptySite();
  await spoolSample(site);
  await site.change(SYSTEM, (change) =>
    addToSpool(change, { code: 'W2', title: 'Wages', roles: ['saas-viewer'], pages: ['x'] }),
  );
  const ann = await signedOn(site, ANN, sampleHost);
  await ann.type('SP<Enter>H<Enter>');
  expect(ann.screen).not.toContain('Wages');
  await ann.type('D<Enter>');
  expect(ann.message).toBe('Spool file 1 is held. Release it first');
  await ann.type('R<Enter>D<Enter>');
  await ann.type('<PF10>');
  expect(ann.message).toBe('Spool file 1 is deleted');
  expect(readdirSync(site.folder('spool').path)).toEqual(['000002-W2.txt']);
  await ann.matchesTranscript('spool/hold-and-delete');
});

test('a file is printed again and saved as PDF', async () => {
  const site = await emptySite();
  const { program, received } = recordingPrinter();
  await setSetting(site, 'printer.command', program);
  await spoolSample(site);
  const ann = await signedOn(site, ANN, sampleHost);
  await ann.type('SP<Enter>S<Enter>');
  expect(ann.message).toContain('Saved as spool/000001-XP.pdf');
  expect(received()).toEqual([]);
  await ann.type('P<Enter><Enter>');
  expect(ann.message).toContain('Spool file 1 went to printer SYSTEM');
  expect(received()).toEqual([`${site.folder('spool').path}/000001-XP.txt`]);
});

test('a slow printer lets the operator work on, and reports later', async () => {
  const site = await emptySite();
  const { program, folder } = recordingPrinter('until [ -e "$(dirname "$0")/go" ]; do sleep 0.1; done');
  await setSetting(site, 'printer.command', program);
  await spoolSample(site);
  const ann = await signedOn(site, ANN, impatientHost);
  await ann.type('SP<Enter>P<Enter><Enter>');
  expect(ann.message).toBe('Spool file 1 is printing on SYSTEM. You may go on working');
  await ann.type('<PF2>');
  writeFileSync(`${folder}/go`, '');
  await eventually(() => expect(ann.message).toContain('Spool file 1 went to printer SYSTEM'));
});
